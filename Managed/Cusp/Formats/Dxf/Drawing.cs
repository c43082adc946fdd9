using System.Numerics;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Arrangements;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Primitives;

namespace Cusp.Formats;

/// <summary>
/// A drawing's curves and the faces that they enclose. It can be inspected even when its outlines do not close.
/// </summary>
internal sealed class Drawing
{
    // A gap wider than this share of the drawing is more likely a stray line than a slip.
    private const double WidestSlip = 0.02;

    private readonly string source;
    private readonly DxfScanner scanner;
    private readonly Arrangement arrangement;
    private readonly double scale;
    private readonly string[] repairs;

    public Drawing(
        string source,
        DxfScanner scanner,
        List<DrawnCurve> curves,
        Arrangement arrangement,
        double scale,
        List<string> notes
    )
    {
        (this.source, Curves, this.arrangement, this.scale) = (source, curves, arrangement, scale);
        repairs = [.. notes, .. Repairs()];
        Notes = [.. repairs, .. LeftOut()];
        this.scanner = scanner;
        Fault =
            arrangement.LooseEnds is [var first, ..] ? Explain(first)
            : arrangement.Areas.Length == 0
                ? $"{source}: the curves enclose no area. Draw a closed outline round the domain."
            : null;
    }

    public IReadOnlyList<DrawnCurve> Curves { get; }

    /// <summary>The low corner of the box round every curve.</summary>
    public double[] Lower => arrangement.Bounds.Lower;

    public double[] Upper => arrangement.Bounds.Upper;

    public string[] Notes { get; }

    /// <summary>Why it cannot be solved on as it stands, with the place and the remedy; null if it can.</summary>
    public string? Fault { get; }

    public IEnumerable<Complex> LooseEnds => arrangement.LooseEnds.Select(end => end.Point);

    /// <summary>The faces that do close, or null if there are none.</summary>
    public PlanarGeometry? Closed => field ??= arrangement.Areas.Length == 0 ? null : Naming(source, Build);

    public bool AreLooseEndsInside => Array.TrueForAll(arrangement.Loose, edge => edge.Left != Geometry.Outside);

    /// <summary>Puts the file's name before a message from code that knows only curves.</summary>
    public static T Naming<T>(string source, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (CuspException fault)
        {
            throw new CuspException($"{source}: {fault.Message}", fault.Kind, fault);
        }
    }

    /// <summary>Loose curves inside the faces are left for a problem to refuse, or to give conditions.</summary>
    public PlanarGeometry ToGeometry() =>
        AreLooseEndsInside && Closed is { } closed ? closed : throw new CuspException(Fault!);

    private PlanarGeometry Build()
    {
        string[] Layers(ArrangedEdge edge) => [.. edge.Sources.Select(curve => Curves[curve].Layer)];
        CurveEdge EdgeOf(ArrangedEdge edge) => new(edge.Curve, edge.Left, edge.Right, [.. Layers(edge).Distinct()]);
        string[][] faces = FaceNames.ByLayer(
            Array.ConvertAll(arrangement.Edges, edge => EdgeOf(edge) with { Names = Layers(edge) }),
            arrangement.Areas
        );
        PlanarGeometry geometry = PlanarBuilder.FromEdges(
            Array.ConvertAll(arrangement.Edges, EdgeOf),
            faces,
            notes: Notes
        );

        var inner = new InnerCurves(arrangement, EdgeOf);
        Opened? Open(IReadOnlySet<string> named, Func<int, bool> isHole) =>
            inner.Opened(named, isHole) is var edges
            && edges.SelectMany(edge => edge.Back ?? []).ToArray() is [_, ..] layers
                ? Opened.InOrder(
                    Naming(source, () =>
                        PlanarBuilder.FromEdges(edges, faces, notes: [.. repairs, InnerGroups.Note(layers)])
                    )
                )
                : null;
        Proviso ProvisoOf(string[] layers)
        {
            LooseEnd? own = Array.Find(arrangement.LooseEnds, end => layers.Contains(Curves[end.Source].Layer));
            return new Proviso(layers, () => own is null ? Fault! : Explain(own));
        }

        geometry.InnerGroups = new InnerGroups(
            inner.Measures(),
            [
                .. arrangement
                    .Loose.Select(edge => EdgeOf(edge).Names)
                    .DistinctBy(layers => string.Join('\n', layers))
                    .Select(ProvisoOf),
            ],
            Open
        );
        return geometry;
    }

    /// <summary>A place in the drawing's own units, where the user will look for it.</summary>
    private string Drawn(Complex point) => (point / scale).InWords();

    private IEnumerable<string> Repairs()
    {
        if (arrangement.Joined.MaxBy(end => end.Gap) is LooseEnd widest)
        {
            string size = $"{Words.Rough(widest.Gap / scale)} wide at {Drawn(widest.Point)}";
            yield return arrangement.Joined.Length == 1
                ? $"A gap was closed, {size}."
                : $"{arrangement.Joined.Length} gaps were closed, the widest {size}.";
        }
    }

    private IEnumerable<string> LeftOut()
    {
        if (arrangement.Loose.Length > 0 && AreLooseEndsInside)
        {
            IEnumerable<string> layers = arrangement.Loose.Select(edge => Curves[edge.Sources[0]].Layer).Distinct();
            yield return "These layers have loose ends, and are thin electrodes or walls if a problem gives each a "
                + $"condition: {Names.List(layers)}.";
        }

        if (arrangement is { Unused: [var first, ..], LooseCount: 0 })
        {
            yield return $"Parts of curves that separate nothing were left out: {arrangement.Unused.Length}, "
                + $"with one at {Drawn(first.Curve.Evaluate(0.5).Point)}.";
        }
    }

    private string Explain(LooseEnd end)
    {
        DrawnCurve curve = Curves[end.Source];
        string stop =
            $"{scanner.Place(curve.Entity.Offset)}: the outline does not close. "
            + $"This {curve.Entity.Type} on layer \"{curve.Layer}\" ends at {Drawn(end.Point)}";
        string reach = end.Nearest is Complex nearest
            ? $"{Words.Rough(end.Gap / scale)} from {Drawn(nearest)}"
            : "far from any other curve";

        // The two ends of one gap are both loose.
        LooseEnd[] others = [.. arrangement.LooseEnds.Where(other => other != end && other.Point != end.Nearest)];
        int more = arrangement.LooseCount - (arrangement.LooseEnds.Length - others.Length);
        string count =
            more == 0
                ? ""
                : $" {(more == 1 ? "Another end is" : $"{more} more ends are")} loose, "
                    + $"{(more == 1 ? "" : "one ")}at {Drawn(others[0].Point)}.";

        double widest = arrangement.LooseEnds[^1].Gap;
        string[] sound =
        [
            .. Curves
                .Select(drawn => drawn.Layer)
                .Except(arrangement.LooseEnds.Select(other => Curves[other.Source].Layer)),
        ];
        string remedy =
            widest <= WidestSlip * arrangement.Bounds.Diagonal
                ? "Close the gap in the drawing, "
                    + $"or set join_tolerance = {Words.Rough(1.1 * widest / scale)} under [geometry]."
            : sound.Length > 0
                ? "Complete or delete such curves, or read only the layers with no loose ends by listing them in "
                    + $"layers under [geometry]: {Names.List(sound)}."
            : "Complete or delete such curves, or move them to a layer that is off.";
        return $"{stop}, {reach}.{count} {remedy}";
    }
}
