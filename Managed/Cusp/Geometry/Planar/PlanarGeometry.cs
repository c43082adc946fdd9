using System.Numerics;
using Cusp.Foundation;
using Cusp.Geometries.LevelSets;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Planar;

/// <summary>Every 2D geometry, whatever it was read from: smooth curves that meet at vertices.</summary>
internal sealed class PlanarGeometry : Geometry
{
    public const string Tag = "planar";

    // Wide enough for coordinates that were printed with six digits.
    private const double Leniency = 1e-5;

    private readonly CurveLocator locator;
    private readonly Rectangle bounds;

    public PlanarGeometry(Piece[] pieces, CurveFace[] curves, Complex[] vertices, CurveLocator? locator = null)
        : this(BoundsOf(pieces), pieces, curves, vertices, locator ?? new CurveLocator(curves, pieces.Length)) { }

    private PlanarGeometry(
        Rectangle bounds,
        Piece[] pieces,
        CurveFace[] curves,
        Complex[] vertices,
        CurveLocator locator
    )
        : base(bounds.Lower, bounds.Upper, pieces, [.. curves])
    {
        (this.bounds, Curves, Vertices, this.locator) = (bounds, curves, vertices, locator);
        FindSlits();
    }

    internal override CurveFace[] Curves { get; }

    internal override Complex[] Vertices { get; }

    /// <summary>Reads what <see cref="Write"/> wrote after the tag.</summary>
    public static PlanarGeometry ReadBody(ArchiveReader reader)
    {
        Piece[] pieces = reader.ReadList(() => Piece.Read(reader, 2));
        Complex[] vertices = reader.ReadList(() => PlaneVectors.Of(reader.ReadDoubles(2)));
        CurveFace[] curves = reader.ReadList(() => CurveFace.Read(reader, pieces.Length, vertices));
        reader.Require(
            curves.Length > 0 && double.IsFinite(BoundsOf(pieces).Diagonal),
            "the geometry has no proper outline"
        );
        return new PlanarGeometry(pieces, curves, vertices)
        {
            Notes = reader.ReadList(reader.ReadString),
            LevelSet = reader.ReadBool() ? LevelSetArchive.Read(reader, 2) : null,
        };
    }

    /// <summary>
    /// The piece that holds a point, or <see cref="Geometry.Outside"/>. A point on a curve is in its minus piece.
    /// </summary>
    public int Locate(Complex point) => locator.Locate(point);

    /// <summary>The nearest place on any curve.</summary>
    public CurveFoot Nearest(Complex point) => locator.Nearest(point);

    internal override (PlaneCurve? Curve, double ArcLength) NearestOnCurves(Complex point)
    {
        CurveFoot foot = Nearest(point);
        return (foot.Curve, foot.ArcLength);
    }

    internal override double? DoubtOnSlit(Vector3D node) =>
        locator.DistanceToSlit(node.InPlane(), Leniency * bounds.Diagonal) + 1e-12 * bounds.Diagonal + bounds.Rounding;

    internal override PlanarGeometry SplitBoundary(BoundaryLabels labels)
    {
        var found = new BoundaryCuts([.. Curves.Where(curve => curve.IsBoundary)], labels, bounds);
        var network = new CurveNetwork(Vertices);
        bool changed = false;
        foreach (CurveFace curve in Curves)
        {
            double[] cuts = curve.IsBoundary ? found.On(curve) : [];
            if (cuts.Length == 0)
            {
                network.Add(curve.Minus, curve.Plus, curve.Names, curve.Panels, curve.StartVertex, curve.EndVertex);
                continue;
            }

            changed = true;
            (double At, int Vertex)[] stops = [.. cuts.Select(cut => (cut, network.AddVertex(curve.At(cut).Position)))];
            stops = curve.IsLoop
                ? [.. stops, (cuts[0] + curve.Measure, stops[0].Vertex)]
                : [(0, curve.StartVertex), .. stops, (curve.Measure, curve.EndVertex)];
            foreach ((var from, var to) in stops.Zip(stops.Skip(1)))
            {
                network.Add(
                    curve.Minus,
                    curve.Plus,
                    curve.Names,
                    curve.PanelsBetween(from.At, to.At),
                    from.Vertex,
                    to.Vertex
                );
            }
        }

        return changed ? With(Pieces, network.Finish(_ => false)) : this;
    }

    internal override PlanarGeometry Without(IReadOnlyDictionary<int, string> holes)
    {
        int[] kept = PiecesBesides(holes);
        return With([.. kept.Select(piece => Pieces[piece])], OutlineOf(kept, curve => curve.NamesBeside(holes)));
    }

    /// <summary>
    /// A copy with a region for each piece, or null for a hole. The pieces are sorted by region,
    /// and then largest first.
    /// </summary>
    public PlanarGeometry Renamed(string?[] regions, LevelSet? levelSet, string[] notes, bool keepCurveNames = true)
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, Pieces.Length)
                .Where(piece => regions[piece] is not null)
                .OrderBy(piece => regions[piece], StringComparer.Ordinal)
                .ThenByDescending(piece => Pieces[piece].Measure),
        ];
        (CurveFace[] curves, Complex[] vertices) = OutlineOf(kept, curve => keepCurveNames ? curve.Names : []);
        return new([.. kept.Select(piece => Pieces[piece] with { Names = [regions[piece]!] })], curves, vertices)
        {
            LevelSet = levelSet,
            Notes = notes,
        };
    }

    internal override void Locate(Points points, Span<int> pieces)
    {
        for (int i = 0; i < points.Count; i++)
        {
            Complex point = PlaneVectors.PointAt(points, i);
            pieces[i] = Complex.IsFinite(point) ? locator.Locate(point) : Outside;
        }
    }

    internal override void LocateLeniently(Points points, Span<int> pieces)
    {
        Locate(points, pieces);
        double margin = Leniency * bounds.Diagonal + bounds.Rounding;
        for (int i = 0; i < points.Count; i++)
        {
            Complex point = PlaneVectors.PointAt(points, i);
            pieces[i] = pieces[i] == Outside && Complex.IsFinite(point) ? locator.PieceNear(point, margin) : pieces[i];
        }
    }

    internal override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.WriteList(Pieces, piece => piece.Write(writer));
        writer.WriteList(Vertices, vertex => writer.Write([vertex.Real, vertex.Imaginary]));
        writer.WriteList(Curves, curve => curve.Write(writer));
        writer.WriteList(Notes, writer.Write);
        writer.Write(LevelSet is not null);
        LevelSet?.Write(writer);
    }

    private static Rectangle BoundsOf(Piece[] pieces) =>
        pieces.Aggregate(Rectangle.Empty, (box, piece) =>
            box.With(new Rectangle(piece.Lower[0], piece.Lower[1], piece.Upper[0], piece.Upper[1]))
        );

    // The curves round some of the pieces, which are numbered in the order given.
    private (CurveFace[] Curves, Complex[] Vertices) OutlineOf(int[] kept, Func<CurveFace, string[]> namesOf)
    {
        Dictionary<int, int> renumbered = kept.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var network = new CurveNetwork(Vertices);
        HashSet<int> touched = [];
        foreach (CurveFace curve in Curves)
        {
            (int minus, int plus) = (
                renumbered.GetValueOrDefault(curve.Minus, Outside),
                renumbered.GetValueOrDefault(curve.Plus, Outside)
            );
            network.Add(minus, plus, namesOf(curve), curve.Panels, curve.StartVertex, curve.EndVertex);
            if (minus == plus)
            {
                touched.UnionWith([curve.StartVertex, curve.EndVertex]);
            }
        }

        return network.Finish(touched.Contains);
    }

    private PlanarGeometry With(Piece[] pieces, (CurveFace[] Curves, Complex[] Vertices) outline) =>
        new(pieces, outline.Curves, outline.Vertices) { LevelSet = LevelSet, Notes = Notes };
}
