using Cusp.Geometries.Primitives;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>
/// A parallel projection that fits a part into a picture. In its coordinates, x runs to the right, y up and z towards
/// the viewer, all in pixels, and the centres of the pixels are at whole numbers from 0.
/// </summary>
internal sealed class Camera
{
    /// <summary>The clear pixels round the part.</summary>
    public const int Margin = 3;

    private const int MostColumns = 1440,
        MostRows = 1120;

    /// <summary>A part that is more slender than this is stretched until it is half as slender.</summary>
    private const double MostSlender = 24;

    private readonly PartFrame image;
    private readonly PartFrame rows;
    private readonly PartFrame columns;
    private readonly Vector3D origin;

    /// <param name="meshes">What it must show.</param>
    /// <param name="frame">The part's axes.</param>
    /// <param name="towards">The direction from the part to the viewer.</param>
    /// <param name="upright">Axes whose z is drawn upright; or whose y is, if the view is along z.</param>
    public Camera(SurfaceMesh[] meshes, PartFrame frame, Vector3D towards, PartFrame upright)
    {
        towards = towards.Unit;
        Vector3D right = (upright.Z.Cross(towards).Length > 1e-6 ? upright.Z : upright.Y).Cross(towards).Unit;
        image = new PartFrame(right, towards.Cross(right), towards);

        Box3D box = frame.BoxOf(meshes);
        Vector3D size = box.Upper - box.Lower;
        double longest = size[box.LongestAxis];
        double[] stretches =
        [
            .. size.ToArray().Select(side => longest / side / MostSlender).Select(k => k > 1 ? 2 * k : 1),
        ];
        IsStretched = stretches.Max() > 1;
        PartFrame Scaled(double scale, int power)
        {
            Vector3D Axis(int k) =>
                Enumerable
                    .Range(0, 3)
                    .Select(i => Math.Pow(scale * stretches[i], power) * frame[i].Dot(image[k]) * frame[i])
                    .Aggregate((sum, term) => sum + term);
            return new PartFrame(Axis(0), Axis(1), Axis(2));
        }

        Box3D seen = Scaled(1, 1).BoxOf(meshes);
        Vector3D span = seen.Upper - seen.Lower;
        double pixels = Math.Min(MostColumns / span.X, MostRows / span.Y);
        (rows, columns) = (Scaled(pixels, 1), Scaled(pixels, -1));
        origin = columns.ToWorld(pixels * seen.Lower - new Vector3D(Margin, Margin, 0));
        (Columns, Rows) = ((int)(pixels * span.X) + 2 * Margin + 1, (int)(pixels * span.Y) + 2 * Margin + 1);
    }

    public int Columns { get; }

    public int Rows { get; }

    public bool IsStretched { get; }

    public Vector3D Project(Vector3D point) => rows.ToLocal(point - origin);

    public Vector3D Lift(Vector3D seen) => origin + columns.ToWorld(seen);

    public Vector3D ProjectNormal(Vector3D normal) => columns.ToLocal(normal).Unit;

    /// <summary>A direction as the viewer sees it, with no change of length.</summary>
    public Vector3D Turn(Vector3D direction) => image.ToLocal(direction);

    public SurfaceMesh Project(SurfaceMesh mesh) =>
        mesh with
        {
            Points = Array.ConvertAll(mesh.Points, Project),
            Normals = Array.ConvertAll(mesh.Normals, ProjectNormal),
        };
}
