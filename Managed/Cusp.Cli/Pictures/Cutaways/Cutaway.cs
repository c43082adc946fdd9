using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using ScottPlot;
using SkiaSharp;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>A shaded view of a 3D part that is cut open.</summary>
internal sealed class Cutaway : IFieldView
{
    /// <summary>In pixels: how near to the cut a point must be to be marked on it.</summary>
    private const double MarkReach = 4;

    /// <summary>From the front right first, and then from the other three sides; 27 degrees above the level.</summary>
    private static readonly Vector3D[] Views = [new(3, -4, 2.5), new(-3, -4, 2.5), new(4, 3, 2.5), new(-3, 4, 2.5)];

    private readonly Cut cut;
    private readonly Notch notch;
    private readonly SurfaceMesh[] meshes;

    public Cutaway(Geometry geometry, Viewpoint asked)
    {
        SurfaceMesh[] faces = SurfaceMesh.Of(geometry, asked.Hidden);
        if (faces.Length == 0)
        {
            throw new CuspException("what is left to draw is too small for a 3D view. Use --slice.");
        }

        var frame = PartFrame.Of(faces);
        Vector3D[] views = asked.Towards is { } towards ? [towards] : Array.ConvertAll(Views, frame.ToWorld);
        (cut, Vector3D view) =
            asked.Planes is { } planes ? (new Cut(PartFrame.World, planes), views[0])
            : asked.Corner is { } tip ? (new Cut(frame, frame.ToLocal(tip).ToArray().Index().ToDictionary()), views[0])
            : Cut.Choose(faces, frame, views);
        Camera = new Camera(faces, frame, view, asked.Towards is null ? frame : PartFrame.World);
        (meshes, notch) = (Array.ConvertAll(faces, Camera.Project), new Notch(cut, Camera));
        Buffer = new DepthBuffer(meshes, notch, Camera, geometry.Pieces.Length);
        if (!Buffer.Pieces.ContainsAnyExcept(Geometry.Outside))
        {
            throw new CuspException(
                "the cut leaves nothing to draw. Move it with --cut, or turn the view with --view."
            );
        }

        Lines = new Linework(meshes, notch, Buffer).All();
    }

    public Camera Camera { get; }

    public DepthBuffer Buffer { get; }

    public Line[] Lines { get; }

    public string Place => cut.Place;

    /// <summary>The name of the boundary that a pixel shows, if any.</summary>
    public string? BoundaryAt(int pixel) =>
        Buffer.Meshes[pixel] == DepthBuffer.OnCut ? null : meshes[Buffer.Meshes[pixel]].Boundary;

    /// <summary>The wall of the cut that a pixel shows, counted from 1; 0 for the outer surface.</summary>
    public int WallAt(int pixel) =>
        Buffer.Meshes[pixel] == DepthBuffer.OnCut && Buffer.PointAt(pixel) is var at
            ? 1 + notch.Floor(at.X, at.Y).Wall
            : 0;

    public double[] Sample(Func<int, Points, double[]> function, Workers workers)
    {
        // A hair below the surface, where rounding cannot put a point outside the domain.
        Points Lift(int[] pixels) =>
            Vector3D.Pack(
                Array.ConvertAll(pixels, pixel => Camera.Lift(Buffer.PointAt(pixel) - 1e-6 * Vector3D.Axis(2)))
            );
        return new PixelValues(Buffer, pixels =>
            Raster.Evaluate(pixels, Buffer.Pieces, Lift, function, workers)
        ).Compute();
    }

    public Complex? Find(Point point) =>
        Camera.Project(Vector3D.Of(point)) is var seen && Math.Abs(notch.DepthOf(seen)) < MarkReach
            ? new Complex(seen.X, seen.Y)
            : null;

    public Map Draw(double[] values, ColourScale colours, (string, string) heading, FieldStyle style)
    {
        double middle = (colours.Scale.Low + colours.Scale.High) / 2;
        var contours = new PixelContours(values, Buffer.Columns, style.Levels);
        Color ColourOf(int pixel) =>
            colours.ColourOf(values[pixel]) is var colour && contours.Coverage(pixel) is > 0 and var coverage
                ? colour.MixedWith(values[pixel] < middle ? Colors.White : Colors.Black, 0.3 * coverage)
                : colour;
        return Draw(heading, ColourOf, style.Interfaces, colours, null);
    }

    /// <summary>The shaded part with its lines and the triad, beside a colour bar or a key.</summary>
    public Map Draw(
        (string Title, string Caption) heading,
        Func<int, Color> colourOfPixel,
        Color interfaces,
        ColourScale? bar,
        Key? key
    )
    {
        var bounds = new Rectangle(-0.5, -0.5, Buffer.Columns - 0.5, Buffer.Rows - 0.5);
        var map = Map.OfPixels(Buffer.Extent(), heading, Camera.IsStretched, bar, key);
        map.Paint(bounds, Buffer.Columns, Buffer.Pieces, pixel =>
        {
            (Color colour, float light) = (colourOfPixel(pixel), Buffer.Light[pixel]);
            return new Color((byte)(light * colour.R), (byte)(light * colour.G), (byte)(light * colour.B));
        });
        map.Stroke(Lines.Where(line => line.IsInterface).Select(line => line.Ends), interfaces, 0.9f);
        map.Stroke(Lines.Where(line => !line.IsInterface).Select(line => line.Ends), Figure.Ink, 1.1f);
        map.Add((canvas, area) => Triad.Draw(canvas, new SKPoint(area.Left - 28, area.Bottom - 8), Camera));
        return map;
    }
}
