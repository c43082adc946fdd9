using Cusp.Expressions;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Polygons;

/// <summary>
/// Cuts the parts of faces along the jumps and kinks of one formula. A polygon is halved until interval bounds decide a
/// switch on it, or show the switch to be monotone there, so that no loop of zeros can hide in it (after Plantinga and
/// Vegter, "Isotopic approximation of implicit curves and surfaces", 2004).
/// </summary>
internal sealed class FormulaCutter
{
    /// <summary>It gives up after this many halvings, beyond a few for each polygon that it was given.</summary>
    private const int MostHalvings = 30_000,
        HalvingsPerPolygon = 8;

    /// <summary>Polygons are halved off centre, so that the new edges miss the round numbers in formulas.</summary>
    private const double Middle = 0.4871;

    /// <summary>A curved side or polygon bulges by less than this share of its width.</summary>
    private const double MostBulge = 0.2;

    private readonly Branches branches = new(3);
    private readonly Dictionary<(SwitchFunction, Surface?), ZeroSheet> sheets = [];
    private readonly Box3D bounds;
    private readonly Lazy<Landmarks> landmarks;
    private readonly double allowance,
        negligible;
    private readonly Formula? whole;
    private int halvingsLeft = MostHalvings;

    /// <param name="expression">The formula.</param>
    /// <param name="isCondition">Whether only its truth matters. Its branches are then the numbers 0 and 1.</param>
    /// <param name="bounds">The geometry's.</param>
    /// <param name="parts">All the parts of its faces.</param>
    /// <param name="allowance">A zero set that follows a whole face within this distance stands for it.</param>
    public FormulaCutter(
        Expression expression,
        bool isCondition,
        Box3D bounds,
        IReadOnlyList<FacePart> parts,
        double allowance
    )
    {
        (this.bounds, this.allowance, negligible) = (bounds, allowance, ZeroSheet.Negligible(bounds));
        landmarks = new(() => new Landmarks(parts, bounds.Diagonal));
        whole = branches.Of(expression, Sides(bounds.Widened(negligible)));
        whole = isCondition ? whole?.Not().Not() : whole;
    }

    /// <summary>The greatest distance taken as room for rounding; 0 if that was negligible.</summary>
    public double Room => sheets.Values.Select(sheet => sheet.Room).Where(room => room > negligible).Append(0).Max();

    /// <summary>Where it last gave up.</summary>
    public Vector3D Failure { get; private set; }

    /// <summary>
    /// The parts of a part on which the formula has one smooth branch; null if its zeros could not be followed. Edges
    /// are split for all the polygons that share them.
    /// </summary>
    public (FacePart Part, Formula Branch)[]? Cut(FacePart part)
    {
        Failure = part.Polygons[0].Centre;
        if (whole is not Formula formula)
        {
            return null;
        }

        List<(Polygon Polygon, Formula Branch)> done = [];
        var pending = new Stack<(Polygon Polygon, Formula Formula)>(part.Polygons.Select(own => (own, formula)));
        halvingsLeft += HalvingsPerPolygon * pending.Count;
        while (pending.TryPop(out var next))
        {
            if (!branches.SwitchesOf(next.Formula).Any())
            {
                done.Add(next);
            }
            else if (!branches.IsFull && Narrow(next.Polygon, next.Formula) is { } narrowed)
            {
                Array.ForEach(narrowed, pending.Push);
            }
            else
            {
                Failure = next.Polygon.Centre;
                return null;
            }
        }

        IGrouping<Formula, Polygon>[] groups = [.. done.GroupBy(each => each.Branch, each => each.Polygon)];
        return groups is [var only]
            ? [(part, only.Key)]
            : Array.ConvertAll(groups, group => (part with { Polygons = [.. group] }, group.Key));
    }

    private static Interval[] Sides(Box3D box) =>
        [.. Enumerable.Range(0, 3).Select(k => new Interval(box.Lower[k], box.Upper[k]))];

    /// <summary>One step: some switch is decided on the polygon or on its parts, or else it is halved.</summary>
    private (Polygon, Formula)[]? Narrow(Polygon polygon, Formula formula)
    {
        Surface surface = polygon.Surface;
        HalfEdge[] curved = Array.FindAll(polygon.Sides, side => side.Edge.Track is { IsStraight: false });
        Vector3D[] corners =
        [
            .. polygon.Sides.Select(side => side.From.Position),
            .. curved
                .Select(side => side.Edge.Track!.Over(side.From.Position, side.To.Position, 0.5)[0])
                .Where(middle => double.IsFinite(middle.X)),
        ];
        var around = Box3D.Around(corners);
        double bent = surface.IsFlat ? curved.Select(side => side.Chord.Length).Append(0).Max() : around.Diagonal;
        Interval[] box = Sides(around.Widened(MostBulge * bent + surface.Uncertainty + negligible));

        // Bounds know the switches as they were written, and not as they have been moved.
        double room = branches.SwitchesOf(formula).Max(function => SheetOf(function, surface).Room);
        Interval[] wider = Array.ConvertAll(box, side => new Interval(side.Low - room, side.High + room));
        if (branches.Within(formula, wider) is var rest && rest != formula)
        {
            return [(polygon, rest)];
        }

        (SwitchFunction Function, ZeroSheet Sheet, Passage Passage)[] passages =
        [
            .. from function in branches.SwitchesOf(formula)
            let sheet = SheetOf(function, surface)
            let passage = sheet.Over(polygon, corners, box)
            orderby passage.Sign is null, !passage.IsMonotone, !function.IsAffine
            select (function, sheet, passage),
        ];
        (SwitchFunction best, ZeroSheet zeros, Passage how) = passages[0];
        if (how.Sign is int sign)
        {
            return [(polygon, branches.Taking(formula, best, sign))];
        }

        (Polygon Part, int Side)[]? parts = how.IsMonotone
            ? zeros.Slicer.Halve(polygon)
            : Halve(polygon, corners, how.Across);
        return parts is null
            ? null
            : Array.ConvertAll(parts, each =>
                (each.Part, how.IsMonotone ? branches.Taking(formula, best, each.Side) : formula)
            );
    }

    private (Polygon Part, int Side)[]? Halve(Polygon polygon, Vector3D[] corners, Vector3D? across)
    {
        Vector3D far = corners.MaxBy(corner => (corner - corners[0]).Length),
            way = across ?? (corners.MaxBy(corner => (corner - far).Length) - far).Unit;
        (double low, double high) = (corners.Min(at => way.Dot(at - far)), corners.Max(at => way.Dot(at - far)));
        return --halvingsLeft < 0 || !(high - low > 100 * negligible)
            ? null
            : new Slicer(far + double.Lerp(low, high, Middle) * way, way, negligible).Halve(polygon);
    }

    private ZeroSheet SheetOf(SwitchFunction function, Surface surface)
    {
        (SwitchFunction, Surface?) key = (function, function.UsesNormal ? surface : null);
        return sheets.TryGetValue(key, out ZeroSheet? sheet)
            ? sheet
            : sheets[key] = function.UsesNormal
                ? new ZeroSheet(function, bounds, surface)
                : new ZeroSheet(function, bounds, landmarks.Value, allowance);
    }
}
