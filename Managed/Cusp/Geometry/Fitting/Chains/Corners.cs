using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Fitting.Chains;

/// <summary>
/// Finds the nodes of a chain where one smooth curve ends and the next begins. Where the file has a model point, the
/// curves are separate unless the nodes show them to be one; elsewhere they are one unless the nodes show a break.
/// </summary>
internal sealed class Corners
{
    // Gmsh gives a circle at least seven edges, which turn by 51 degrees, and a hexagon turns by 60.
    private const double SharpTurn = 55 * Math.PI / 180;
    private const double SharpTurnInEntity = 80 * Math.PI / 180;

    // A slighter corner is left to the uncertainty of the fit, since noise in the nodes can look the same.
    private const double SlightTurn = 0.02;

    private readonly Chain chain;
    private readonly Stretch nodes;
    private readonly double[] curvatures,
        curvatureErrors;

    private Corners(Chain chain, Stretch nodes, double noise)
    {
        (this.chain, this.nodes) = (chain, nodes);
        (curvatures, curvatureErrors) = (new double[nodes.Count], new double[nodes.Count]);
        foreach (int i in nodes.Inner)
        {
            (curvatures[i], curvatureErrors[i]) = (
                nodes.Curvature(i),
                4 * noise / (nodes.Chord(i - 1).Length() * nodes.Chord(i).Length())
            );
        }
    }

    /// <summary>
    /// The smooth stretches of a chain, in order. A closed chain with any break also breaks where it
    /// starts at a junction.
    /// </summary>
    public static List<Stretch> Split(Chain chain, NodePrecision precision, bool startsAtJunction)
    {
        var nodes = new Stretch(chain.Nodes, chain.Nodes[0] == chain.Nodes[^1]);
        var corners = new Corners(chain, nodes, precision.Noise);
        int[] ends = [.. nodes.Inner.Where(i => i % chain.Order == 0)];
        int[] breaks = [.. ends.Where(i => corners.IsModelPoint(i) ? !corners.JoinsSmoothly(i) : corners.Breaks(i))];

        // The tips of a coarse ellipse look like corners, but nothing else about it is a coincidence. Any
        // outline that is as thin as the nodes' noise is near some ellipse, so the fit must be close beside every edge.
        double shortest = Enumerable.Range(0, nodes.Count).Min(i => nodes.Chord(i).Length());
        if (
            breaks.Length > 0
            && nodes.Count >= 8
            && !ends.Any(i => corners.IsModelPoint(i) && corners.IsModelPoint(i + 1))
            && Conic.Ellipse(nodes)?.Residual <= Math.Min(precision.Tolerance, SlightTurn * shortest)
        )
        {
            breaks = [];
        }

        breaks = nodes.IsLoop && startsAtJunction && breaks is [> 0, ..] ? [0, .. breaks] : breaks;
        int[] stops =
            !nodes.IsLoop ? [0, .. breaks, nodes.Count]
            : breaks.Length > 0 ? [.. breaks, breaks[0] + nodes.Count]
            : [];
        Stretch Marked(Stretch stretch, int first) =>
            stretch with
            {
                IsOnModelCurve = chain.Order > 1 || corners.Entity(first) != 0,
                IsUnvouched = chain.Order == 1 && corners.Entity(first) == 0 && !chain.HasInnerNodes,
            };
        return stops.Length == 0
            ? [Marked(nodes, 0)]
            : [.. stops.Zip(stops.Skip(1), (first, last) => Marked(nodes.Between(first, last), first))];
    }

    private int Wrapped(int i) => (i % nodes.Count + nodes.Count) % nodes.Count;

    private double Curvature(int i) => curvatures[Wrapped(i)];

    private double CurvatureError(int i) => curvatureErrors[Wrapped(i)];

    private int Entity(int interval) => chain.Entities[Wrapped(interval) / chain.Order];

    private bool IsModelPoint(int i) =>
        !nodes.IsInner(i)
        || (
            Wrapped(i) % chain.Order == 0
            && (Entity(i - 1) != Entity(i) || chain.ModelPoints?[Wrapped(i) / chain.Order] == true)
        );

    // Whether the next few nodes on one side are inside one curve of the model, so that their curvatures are its own.
    private bool HasPlain(int i, int direction, int count) =>
        Enumerable.Range(1, count).All(k => !IsModelPoint(i + k * direction));

    private bool IsStraight(int i) => Math.Abs(Curvature(i)) <= CurvatureError(i);

    private bool Agree(int i, int j, double looseness = 1) =>
        Math.Abs(Curvature(i) - Curvature(j)) <= looseness * (CurvatureError(i) + CurvatureError(j));

    private bool JoinsSmoothly(int i)
    {
        bool straightBefore = !HasPlain(i, -1, 1) || IsStraight(i - 1),
            straightAfter = !HasPlain(i, 1, 1) || IsStraight(i + 1);

        // An edge as short as the nodes' noise hides any curvature, but not the turn at the end of a thin layer.
        if (straightBefore && straightAfter)
        {
            return IsStraight(i) && Math.Abs(nodes.Turn(i)) < SharpTurn;
        }

        if (!(HasPlain(i, -1, 1) && HasPlain(i, 1, 1) && Math.Abs(nodes.Turn(i)) < SharpTurnInEntity))
        {
            return false;
        }

        return (Agree(i, i - 1) && Agree(i, i + 1))
            || (
                HasPlain(i, -1, 2)
                && HasPlain(i, 1, 2)
                && !EndsExactCurve(i, -1)
                && !EndsExactCurve(i, 1)
                && !IsSpike(i, 2, 1e-6)
            );
    }

    private bool Breaks(int i)
    {
        bool inEntity = Entity(i) != 0;
        double turn = Math.Abs(nodes.Turn(i));
        if (turn > (inEntity ? SharpTurnInEntity : SharpTurn) || EndsExactCurve(i, -1) || EndsExactCurve(i, 1))
        {
            return true;
        }

        (bool hasBefore, bool hasAfter) = (HasPlain(i, -1, 1), HasPlain(i, 1, 1));
        if (hasBefore != hasAfter)
        {
            int neighbour = hasBefore ? i - 1 : i + 1;
            return !inEntity && IsStraight(neighbour) && !Agree(i, neighbour, 100);
        }

        bool standsOut =
            hasBefore
            && turn > SlightTurn
            && Math.Abs(Curvature(i)) > 4 * CurvatureError(i)
            && Math.Abs(Curvature(i))
                > (inEntity ? 20 : 5) * Math.Max(Math.Abs(Curvature(i - 1)), Math.Abs(Curvature(i + 1)));
        return standsOut || (HasPlain(i, -1, 2) && HasPlain(i, 1, 2) && IsSpike(i, inEntity ? 30 : 10, SlightTurn));
    }

    // Four nodes in line, or five on a circle, and then a sudden change. Fewer could be an accident of symmetry.
    private bool EndsExactCurve(int i, int direction)
    {
        (int first, int second, int third) = (i + direction, i + 2 * direction, i + 3 * direction);
        return HasPlain(i, direction, 2)
            && !Agree(i, first, 100)
            && (
                (IsStraight(first) && IsStraight(second))
                || (HasPlain(i, direction, 3) && Agree(first, second) && Agree(second, third))
            );
    }

    // A curvature outside the range of its neighbours', by far more than they vary. A mere jump in
    // curvature is inside it.
    private bool IsSpike(int i, double factor, double leastTurn)
    {
        (double before, double after) = (Curvature(i - 1), Curvature(i + 1));
        double excess = Math.Max(Curvature(i) - Math.Max(before, after), Math.Min(before, after) - Curvature(i));
        double variation = Math.Max(Math.Abs(before - Curvature(i - 2)), Math.Abs(after - Curvature(i + 2)));
        return excess > factor * variation + 2 * CurvatureError(i)
            && excess * (nodes[i + 1] - nodes[i - 1]).Length() / 2 > leastTurn;
    }
}
