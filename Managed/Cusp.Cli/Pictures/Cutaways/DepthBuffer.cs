using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>
/// What each pixel shows, row by row from the top. The faces behind a point on a wall of the notch, counted with their
/// signs, say which piece it is in, as in capping with a stencil buffer. If it is in none, the nearest face is seen.
/// </summary>
internal sealed class DepthBuffer
{
    /// <summary>In place of a mesh's number, where a wall of the notch is seen.</summary>
    public const int OnCut = -1;

    private const int Bands = 8;

    private readonly SurfaceMesh[] meshes;
    private readonly Notch notch;
    private readonly double[] floors;

    /// <param name="meshes">The faces, in the camera's coordinates.</param>
    /// <param name="notch">What is cut away.</param>
    /// <param name="camera">The size of the picture.</param>
    /// <param name="pieceCount">The number of pieces.</param>
    public DepthBuffer(SurfaceMesh[] meshes, Notch notch, Camera camera, int pieceCount)
    {
        (this.meshes, this.notch, Columns, Rows) = (meshes, notch, camera.Columns, camera.Rows);
        int count = Columns * Rows;
        (floors, Heights, Pieces, Meshes) = (new double[count], new double[count], new int[count], new int[count]);
        Light = new float[count];
        new Workers().Run(Bands, band =>
        {
            (int low, int high) = Workers.Share(Rows, band, Bands);
            Clear(low, high);
            for (int mesh = 0; mesh < meshes.Length; mesh++)
            {
                foreach ((int a, int b, int c) in meshes[mesh].Triangles)
                {
                    Fill(mesh, a, b, c, low, high);
                }
            }

            Cap(low, high, pieceCount);
        });
    }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>The z of what is seen; minus infinity for nothing.</summary>
    public double[] Heights { get; }

    public int[] Pieces { get; }

    /// <summary>The number of the mesh that is seen, or <see cref="OnCut"/>.</summary>
    public int[] Meshes { get; }

    /// <summary>The share of its full brightness that each pixel has.</summary>
    public float[] Light { get; }

    public Vector3D PointAt(int pixel) => new(pixel % Columns, Rows - 1 - pixel / Columns, Heights[pixel]);

    /// <summary>The box round the pixels that show something, with the camera's margin.</summary>
    public Rectangle Extent()
    {
        (int left, int bottom, int right, int top) = (Columns, Rows, 0, 0);
        for (int y = 0; y < Rows; y++)
        {
            ReadOnlySpan<int> row = Pieces.AsSpan(PixelAt(0, y), Columns);
            if (row.IndexOfAnyExcept(Geometry.Outside) is >= 0 and var first)
            {
                (left, right) = (Math.Min(left, first), Math.Max(right, row.LastIndexOfAnyExcept(Geometry.Outside)));
                (bottom, top) = (Math.Min(bottom, y), y);
            }
        }

        return new Rectangle(left, bottom, right, top).Widened(Camera.Margin + 0.5);
    }

    /// <summary>The nearest pixel.</summary>
    public int PixelAt(double x, double y) =>
        PixelAt((int)Math.Clamp(x + 0.5, 0, Columns - 1), (int)Math.Clamp(y + 0.5, 0, Rows - 1));

    /// <summary>Whether a point is in front of what is seen at one of the four pixels round it.</summary>
    public bool Shows(Vector3D point)
    {
        double Seen(double right, double up) => Heights[PixelAt(point.X + right, point.Y + up)];
        return point.Z
            >= Math.Min(Math.Min(Seen(-0.5, -0.5), Seen(0.5, -0.5)), Math.Min(Seen(-0.5, 0.5), Seen(0.5, 0.5)));
    }

    /// <summary>Lambert's law for a lamp over the left shoulder, with enough fill to read colours by.</summary>
    private static float Brightness(Vector3D normal)
    {
        const double Ambient = 0.64,
            Diffuse = 0.4;
        return (float)Math.Min(1, Ambient + Diffuse * Math.Max(0, normal.Unit.Dot(new Vector3D(-0.2, 0.55, 0.81))));
    }

    private int PixelAt(int x, int y) => (Rows - 1 - y) * Columns + x;

    private void Clear(int low, int high)
    {
        for (int y = low; y < high; y++)
        {
            for (int x = 0, pixel = PixelAt(0, y); x < Columns; x++, pixel++)
            {
                (floors[pixel], Heights[pixel]) = (notch.Floor(x, y).Z, double.NegativeInfinity);
                (Pieces[pixel], Meshes[pixel]) = (Geometry.Outside, OnCut);
            }
        }
    }

    /// <summary>
    /// Scans a triangle within some rows. Triangles that share a side find the same crossings on it, so each pixel
    /// there goes to just one of them.
    /// </summary>
    private void Fill(int index, int a, int b, int c, int low, int high)
    {
        SurfaceMesh mesh = meshes[index];
        (Vector3D[] points, Vector3D[] normals, bool isTurned) = (mesh.Points, mesh.Normals, false);
        (a, b, isTurned) = points[a].Y > points[b].Y ? (b, a, !isTurned) : (a, b, isTurned);
        (b, c, isTurned) = points[b].Y > points[c].Y ? (c, b, !isTurned) : (b, c, isTurned);
        (a, b, isTurned) = points[a].Y > points[b].Y ? (b, a, !isTurned) : (a, b, isTurned);
        for (int y = Math.Max(low, (int)Math.Ceiling(points[a].Y)); y < high && y < points[c].Y; y++)
        {
            (Vector3D Point, Vector3D Normal) Crossing(int from, int to)
            {
                double t = (y - points[from].Y) / (points[to].Y - points[from].Y);
                return (
                    points[from] + t * (points[to] - points[from]),
                    normals[from] + t * (normals[to] - normals[from])
                );
            }

            var (left, right) = (Crossing(a, c), y < points[b].Y ? Crossing(a, b) : Crossing(b, c));
            bool isFront = left.Point.X < right.Point.X != isTurned;
            (left, right) = left.Point.X < right.Point.X ? (left, right) : (right, left);
            int step = isFront ? mesh.Plus - mesh.Minus : mesh.Minus - mesh.Plus;
            for (int x = (int)Math.Ceiling(left.Point.X), pixel = PixelAt(x, y); x < right.Point.X; x++, pixel++)
            {
                double t = (x - left.Point.X) / (right.Point.X - left.Point.X),
                    z = left.Point.Z + t * (right.Point.Z - left.Point.Z);
                if (z < floors[pixel])
                {
                    Pieces[pixel] += step;
                    if (isFront && mesh.IsExposed && z > Heights[pixel])
                    {
                        (Heights[pixel], Meshes[pixel]) = (z, index);
                        Light[pixel] = Brightness(left.Normal + t * (right.Normal - left.Normal));
                    }
                }
            }
        }
    }

    private void Cap(int low, int high, int pieceCount)
    {
        // The walls have half the shade, so that they stand out and their colours are nearly those of the scale.
        float[] lights = Array.ConvertAll(notch.Walls, wall => (1 + Brightness(wall.Normal)) / 2);
        for (int y = low; y < high; y++)
        {
            for (int x = 0, pixel = PixelAt(0, y); x < Columns; x++, pixel++)
            {
                if (Pieces[pixel] >= 0 && Pieces[pixel] < pieceCount && double.IsFinite(floors[pixel]))
                {
                    (Heights[pixel], Meshes[pixel], Light[pixel]) = (
                        floors[pixel],
                        OnCut,
                        lights[notch.Floor(x, y).Wall]
                    );
                }
                else
                {
                    Pieces[pixel] = Meshes[pixel] == OnCut ? Geometry.Outside : meshes[Meshes[pixel]].Minus;
                }
            }
        }
    }
}
