using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Adaptivity;

/// <summary>
/// hp-refinement beside 3D edges and vertices, where the geometry says how fast a patch can converge. A patch's
/// indicator then gives the size of what it has to follow, and that gives the cells and degrees that would reach the
/// goal, all in one stage. Cells shrink towards a vertex, and their degrees fall.
/// </summary>
/// <param name="partition">The patches.</param>
/// <param name="digits">The digits that are wanted in the end.</param>
/// <param name="hasTime">Whether there is time for more cells.</param>
internal sealed class EdgeRefinement(Partition partition, int digits, Func<bool> hasTime)
{
    /// <summary>The degrees that a patch may give up for each factor of ten in size.</summary>
    private const double DegreesPerDecade = 1.5;

    /// <summary>The most degrees by which a patch is raised as it is, and by which it may pass the highest.</summary>
    private const int MostSteps = 3;

    /// <summary>The most cuts that one stage makes in a slab, one within another.</summary>
    private const int MostCuts = 6;

    /// <summary>
    /// The digits that a cut gains where the rate is already this good. At half the rate it gains a quarter.
    /// </summary>
    private const double CutGain = 0.5,
        GoodRate = 0.3;

    /// <summary>About the unknowns that it takes to gain a first digit on a patch.</summary>
    private const int DigitAtVertex = 700,
        DigitElsewhere = 150;

    /// <summary>Below this measured rate a patch on a mild edge is held back by it.</summary>
    private const double SlowRate = 0.25;

    /// <summary>
    /// The least share of a wall's residual that is laid to each side, and the share that spills past a wall.
    /// </summary>
    private const double LeastBlame = 0.1,
        Spill = 0.1;

    private readonly Zoom zoom = new(partition);

    private readonly int lowest = Math.Min(digits + 1, SingularRates.VertexDegree);

    /// <summary>Above this degree dividing a patch costs less.</summary>
    private readonly int highest = Math.Min(digits, 6) + 3;

    /// <summary>
    /// Whether edges hold a patch back: severe ones always, and mild ones if it is slow or slender. Steps in the data
    /// do not, since their units leave only a smooth rest, at their ends too.
    /// </summary>
    public static bool Serves(PatchPlan plan) =>
        Array.Exists(plan.Patch.Edges, edge =>
            edge.Edge.Exponent == 0
                ? edge is { Touches: true, HasUnits: false }
                : edge.Edge.IsSevere || (edge.Touches && (edge.Edge.IsSlowing || plan.Rate < SlowRate))
        ) || (SingularRates.NeedsZoom(plan.Patch) && plan.Patch.Frame.Radius > 4 * plan.Patch.Frame.HalfWidths[1]);

    /// <summary>
    /// What each patch is to blame for. Beside edges, a wall's residual is laid to the side that is expected to follow
    /// u worse, and a patch is spared what its worst neighbour spills into it.
    /// </summary>
    public static double[] Indicators(PatchPlan[] plans, PatchResiduals[] residuals)
    {
        double[] expected = Array.ConvertAll(plans, plan =>
            Math.Sqrt(plan.Patch.Frame.Radius) * Math.Pow(10, -SingularRates.Digits(plan.Patch, plan.Degree))
        );
        double Share(int patch, int neighbour) =>
            neighbour < 0 || !Serves(plans[patch])
                ? 1
                : Math.Clamp(2 * expected[patch] / (expected[patch] + expected[neighbour]), LeastBlame, 1);
        double[] own =
        [
            .. residuals.Select((each, i) => each.Blames.Max(blame => blame.Size * Share(i, blame.BehindWall))),
        ];
        double Spilt(int patch) =>
            residuals[patch]
                .Blames.Max(blame =>
                    blame.BehindWall >= 0 && own[blame.BehindWall] > own[patch] ? Spill * own[blame.BehindWall] : 0
                );
        return
        [
            .. own.Select(
                (size, i) =>
                    Serves(plans[i]) && size < double.MaxValue ? Math.Max(LeastBlame * size, size - Spilt(i)) : size
            ),
        ];
    }

    /// <summary>
    /// A stage goes the whole way to its goal, so this raises a goal until that would add no more than so many
    /// unknowns.
    /// </summary>
    public static double Affordable(double goal, PatchPlan[] plans, double[] indicators, double unknowns)
    {
        (double Indicator, int Cost)[] served =
        [
            .. plans
                .Zip(indicators)
                .Where(each => Serves(each.First) && each.Second < double.MaxValue)
                .Select(each => (each.Second, each.First.Patch.Vertices.Length > 0 ? DigitAtVertex : DigitElsewhere)),
        ];

        // Further digits need both more cells and higher degrees.
        static double Effort(double digits) => digits * Math.Max(1, (digits * digits + 2) / 3);
        while (
            served.Sum(each => each.Indicator > goal ? each.Cost * Effort(Math.Log10(each.Indicator / goal)) : 0)
            > unknowns
        )
        {
            goal = Math.Max(1.1 * goal, 1e-16 * served.Max().Indicator);
        }

        return goal;
    }

    /// <summary>The first cells of a patch, on which no vertex or edge goes unseen.</summary>
    public List<(Patch Patch, int Degree)> First(Patch patch)
    {
        // Each follows the singular part of u nearly as well as the patch of a lone vertex does.
        return Plan(
            patch,
            SingularRates.RateAtVertex * (lowest - 0.5),
            0,
            new Origin(lowest, highest, patch.Frame.Radius, patch.Vertices.FirstOrDefault())
        );
    }

    /// <summary>
    /// The further degrees that would gain some digits on a patch as it is; null if that takes too many. A higher
    /// degree is sure to gain, while a part that is cut off may be worse than the whole was.
    /// </summary>
    public int? Steps(PatchPlan plan, double needed)
    {
        double steps = Math.Max(2, Math.Ceiling(needed / Math.Min(plan.Rate, SingularRates.Rate(plan.Patch))));
        return !SingularRates.NeedsZoom(plan.Patch) && steps <= MostSteps && plan.Degree + steps <= highest + MostSteps
            ? (int)steps
            : null;
    }

    /// <summary>The patches and degrees that should gain some digits.</summary>
    /// <param name="plan">The plan of the last stage.</param>
    /// <param name="worst">Where its residual was largest.</param>
    /// <param name="needed">The digits to gain.</param>
    public List<(Patch Patch, int Degree)> Refined(PatchPlan plan, Vector3D worst, double needed) =>
        Plan(
            plan.Patch,
            needed + SingularRates.Digits(plan.Patch, plan.Degree),
            0,
            new Origin(plan.Degree + needed, Math.Max(plan.Degree, highest), plan.Patch.Frame.Radius, worst)
        );

    /// <param name="patch">The patch.</param>
    /// <param name="wanted">The digits to which it should follow the singular part of u.</param>
    /// <param name="cuts">The cuts that have been made in its slab.</param>
    /// <param name="origin">The patch of the last stage that it is part of.</param>
    private List<(Patch Patch, int Degree)> Plan(Patch patch, double wanted, int cuts, Origin origin)
    {
        // What the geometry does not explain needs a degree more for each digit, and less on a smaller patch.
        double least = origin.Degree + DegreesPerDecade * Math.Log10(patch.Frame.Radius / origin.Radius) - 0.3,
            degree = SingularRates.NeedsZoom(patch)
                ? Math.Min(wanted / SingularRates.RateAtVertex, SingularRates.VertexDegree)
                : SingularRates.DegreeFor(patch, wanted);
        bool mayCut = cuts < MostCuts && hasTime();
        List<(Patch, int)> Each(IEnumerable<Patch> parts, Func<Patch, double> gain, int made) =>
            [.. parts.SelectMany(part => Plan(part, wanted - gain(part), made, origin))];

        // A few cuts most often clear the way for the branch cut of an edge that has no units.
        bool isBare =
            cuts < MostCuts / 2
            && patch.Vertices.Length == 0
            && patch.Edges.Any(edge => edge is { Touches: true, HasUnits: false, Edge.IsSlowing: true });
        if (
            mayCut
            && wanted > 0
            && (isBare || !patch.IsSimple)
            && partition.Bisect(patch, null, sparesHoles: false) is [_, ..] halves
        )
        {
            return Each(halves, _ => 0, cuts + 1);
        }

        if (SingularRates.NeedsZoom(patch) && wanted > SingularRates.Digits(patch, highest) && hasTime())
        {
            Vector3D vertex = patch.Vertices.MinBy(own => (own - origin.Worst).Length);
            (double exponent, double scale) = (SingularRates.VertexExponent(patch), SingularRates.Scale(patch, vertex));
            double Size(Patch part) => Math.Min(part.Frame.Furthest(vertex).Reach, scale);
            if (zoom.Towards(patch, vertex) is [_, _, ..] parts)
            {
                return Each(parts, part => Math.Max(0, exponent * Math.Log10(Size(patch) / Size(part))), 0);
            }
        }

        return degree > origin.Highest && mayCut && zoom.Ease(patch) is [_, ..] eased
            ? Each(eased, part => Gain(patch, part), cuts + 1)
            : [(patch, (int)Math.Clamp(Math.Ceiling(Math.Max(least, degree)), lowest, origin.Highest))];
    }

    /// <summary>The digits that a part of a patch gains by being smaller, beyond those of its better rate.</summary>
    private double Gain(Patch patch, Patch part)
    {
        double rate = SingularRates.Roughest(patch)?.Rate ?? GoodRate,
            whenSmooth = CutGain * Math.Min(1, Math.Pow(rate / GoodRate, 2)),
            byRate = SingularRates.Digits(part, highest) - SingularRates.Digits(patch, highest);

        // Along an edge without units the error falls like a power of the width, which takes two cuts to halve.
        double alongEdge = patch
            .Edges.Where(edge => edge is { Touches: true, HasUnits: false })
            .Select(edge => 0.2 * edge.Exponent)
            .DefaultIfEmpty()
            .Min();
        return alongEdge + Math.Max(0.03, whenSmooth - byRate);
    }

    /// <summary>
    /// The degree that a patch of its size needs, and the highest for its parts, which keep what it had.
    /// </summary>
    private sealed record Origin(double Degree, int Highest, double Radius, Vector3D Worst);
}
