using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Adaptivity;

/// <summary>What the next stage is to do on one patch.</summary>
/// <param name="Patch">The patch.</param>
/// <param name="Degree">Its degree.</param>
/// <param name="Rate">The digits that a further degree is expected to gain.</param>
internal sealed record PatchPlan(Patch Patch, int Degree, double Rate)
{
    /// <summary>Its network, if that of the stage before still serves.</summary>
    public LocalNetwork? Network { get; init; }

    /// <summary>Its traces in the stage before.</summary>
    public Traces? Traces { get; init; }

    /// <summary>
    /// Its degree and error indicator before the degree was last raised, until the gain has been measured.
    /// </summary>
    public (int Degree, double Indicator)? Before { get; init; }
}

/// <summary>
/// hp-refinement by predicted gain, after Melenk and Wohlmuth (2001). A patch's degree is raised if, at the rate that
/// it has shown, that would reach the goal; otherwise it is divided.
/// </summary>
/// <param name="partition">The patches.</param>
/// <param name="dimension">2 or 3.</param>
/// <param name="digits">The digits that are wanted in the end.</param>
/// <param name="hasTime">Whether there is time for more cells.</param>
internal sealed class Refinement(Partition partition, int dimension, int digits, Func<bool> hasTime)
{
    /// <summary>The digits for each degree that are assumed until they have been measured.</summary>
    private const double UsualRate = 0.5;

    /// <summary>The same among holes, where those just out of reach slow the polynomials.</summary>
    private const double RateAmongHoles = 0.35,
        RateAmongBalls = 0.3;

    /// <summary>
    /// In a whole 3D inclusion. It is cheap, and if it lags, the costly patches round it get the blame.
    /// </summary>
    private const double RateInInclusions = 0.2;

    /// <summary>Residuals below this share of the worst may be mere effects of it, and wait.</summary>
    private const double LeastMarked = 1e-3;

    /// <summary>Those above this share are always refined, so that two stages differ.</summary>
    private const double AlwaysMarked = 0.3;

    /// <summary>
    /// A patch is cut one way only if its highest terms along that axis are this many times the others.
    /// </summary>
    private const double Anisotropy = 4;

    /// <summary>The most times that the patch at a corner is halved in one stage.</summary>
    private const int MostHalvings = 4;

    /// <summary>
    /// When less than this share of the patches is refined they aim lower, by up to the factor below.
    /// </summary>
    private const double FewPatches = 0.3;

    private const double MostOvershoot = 20;

    private readonly EdgeRefinement nearEdges = new(partition, digits, hasTime);

    /// <summary>The plans of a patch's first stage.</summary>
    public IEnumerable<PatchPlan> First(Patch patch) =>
        patch.IsRough
            ? nearEdges.First(patch).Select(part => new PatchPlan(part.Patch, part.Degree, ExpectedRate(part.Patch)))
            :
            [
                new(
                    patch,
                    dimension == 2 ? digits + 2
                        : Array.Exists(patch.Edges, edge => edge.Edge.IsSevere) ? Math.Min(digits + 2, 5)
                        : digits + 1,
                    ExpectedRate(patch)
                ),
            ];

    /// <summary>The plans of the next stage; null if nothing can be refined.</summary>
    /// <param name="plans">Those of the last, each with its network.</param>
    /// <param name="expansions">Its solution.</param>
    /// <param name="residuals">Its residuals.</param>
    /// <param name="goal">The indicator that would be small enough.</param>
    /// <param name="range">How much u varies.</param>
    /// <param name="room">About the most unknowns to add beside edges.</param>
    public PatchPlan[]? Next(
        PatchPlan[] plans,
        PatchExpansion[] expansions,
        PatchResiduals[] residuals,
        double goal,
        double range,
        double room
    )
    {
        double[] indicators = EdgeRefinement.Indicators(plans, residuals);
        goal = EdgeRefinement.Affordable(goal, plans, indicators, room);

        // A patch that does not resolve u at all spoils its neighbours too, so then only the worst are refined.
        double worst = indicators.Max(),
            least = Math.Clamp(worst / range, LeastMarked, AlwaysMarked / 3),
            threshold = Math.Clamp(goal, least * worst, AlwaysMarked * worst),
            thresholdAtEdges = Math.Min(goal, AlwaysMarked * worst);

        // A stage costs a whole factor however few patches change, so a few may as well be refined with room to spare.
        double marked = (double)indicators.Count(indicator => indicator >= threshold) / indicators.Length;
        double lower = goal * Math.Clamp(marked / FewPatches, 1 / MostOvershoot, 1);
        List<PatchPlan> next = [];
        for (int i = 0; i < plans.Length; i++)
        {
            PatchPlan plan = Measured(plans[i], indicators[i]);
            next.AddRange(
                indicators[i] < (EdgeRefinement.Serves(plan) ? thresholdAtEdges : threshold) || !hasTime()
                    ? [plan]
                    : NearEdges(plan, residuals[i].WorstPlace, indicators[i], goal)
                        ?? Refined(plan, expansions[i], indicators[i], lower)
            );
        }

        return next.Exists(plan => plan.Network is null) ? [.. next] : null;
    }

    private static double ExpectedRate(Patch patch) =>
        patch.NearbyHoles.Length > 0 ? (patch.Frame.Dimension == 2 ? RateAmongHoles : RateAmongBalls)
        : patch.Frame.Dimension == 3 && patch.Facets.All(facet => facet is { Face.IsBoundary: false })
            ? RateInInclusions
        : UsualRate;

    private static double Needed(double indicator, double goal) =>
        double.IsFinite(indicator / goal) ? Math.Log10(indicator / goal) : 1;

    private static PatchPlan Measured(PatchPlan plan, double indicator)
    {
        if (plan.Before is not (int degree, double before))
        {
            return plan;
        }

        double rate = Math.Log10(before / indicator) / (plan.Degree - degree);
        return plan with { Rate = rate > 0.01 ? Math.Min(rate, 1) : 0.01, Before = null };
    }

    /// <summary>The directions in which u is least resolved, by the sizes of the highest Chebyshev terms.</summary>
    private static Vector3D? RoughDirection(PatchPlan plan, PatchExpansion expansion)
    {
        if (
            expansion.Families[0] is not ChebyshevProducts polynomials
            || expansion.Families.Length > 1
            || plan.Patch.Apex is not null
            || plan.Network!.View is not null
        )
        {
            return null;
        }

        var tails = new double[3];
        foreach (((int i, int j, int k), double weight) in polynomials.Degrees.Zip(expansion.Weights))
        {
            ReadOnlySpan<int> degrees = [i, j, k];
            for (int axis = 0; axis < 3 && i + j + k >= polynomials.Degree - 1; axis++)
            {
                tails[axis] += 2 * degrees[axis] > polynomials.Degree ? Math.Abs(weight) : 0;
            }
        }

        int roughest = Array.IndexOf(tails, tails.Max());
        return tails[roughest] > Anisotropy * (tails.Sum() - tails[roughest]) ? plan.Patch.Frame.Axes[roughest] : null;
    }

    /// <summary>Null if no edge holds the patch back, or the geometry does not say how to improve it.</summary>
    private IEnumerable<PatchPlan>? NearEdges(PatchPlan plan, Vector3D worst, double indicator, double goal)
    {
        if (!EdgeRefinement.Serves(plan))
        {
            return null;
        }

        // A patch that is far better than it need be is only to be confirmed, and its parts might do worse.
        if ((indicator < LeastMarked * goal ? 2 : nearEdges.Steps(plan, Needed(indicator, goal))) is int steps)
        {
            return [new(plan.Patch, plan.Degree + steps, plan.Rate) { Before = (plan.Degree, indicator) }];
        }

        List<(Patch Patch, int Degree)> parts = nearEdges.Refined(plan, worst, Math.Max(0.15, Needed(indicator, goal)));
        return parts is [var only] && only.Degree <= plan.Degree
            ? null
            : parts.Select(part => new PatchPlan(
                part.Patch,
                part.Degree,
                Math.Min(plan.Rate, ExpectedRate(part.Patch))
            ));
    }

    private IEnumerable<PatchPlan> Refined(PatchPlan plan, PatchExpansion expansion, double indicator, double goal)
    {
        double needed = Math.Max(0.3, Needed(indicator, goal));
        int highest = HighestDegree(plan.Network!),
            steps = (int)Math.Min(1000, Math.Ceiling(needed / plan.Rate));
        PatchPlan Raised(int by) => new(plan.Patch, plan.Degree + by, plan.Rate) { Before = (plan.Degree, indicator) };
        if (plan.Degree + steps <= highest)
        {
            return [Raised(Math.Min(Math.Max(steps, 2), highest - plan.Degree))];
        }

        // Halving a patch gains about 0.3 digits for each degree where u is smooth.
        Vector3D? direction = RoughDirection(plan, plan.Network!.FittedSource ?? expansion);
        int cuts = needed > 0.1 * plan.Degree ? dimension : 1;
        List<Patch> parts = Divided(plan, direction, cuts, needed);

        // Parts that will still be far from the goal go up in degree too, and further where that needs no training.
        bool isFar = needed > 0.2 * plan.Degree && plan.Degree < (highest + digits) / 2 + 2;
        int rise = dimension == 2 && plan.Network!.FittedSource is not null ? 3 : 2,
            degree = Math.Min(highest, plan.Degree + (isFar ? rise : 0));

        // Eight parts at the same degree would often gain far more than is needed, at eight times the memory. Degree q
        // gains at least 0.2 q digits from the halving, and loses about 0.3 for each degree that it gives up.
        int enough = Math.Max(digits + 1, (int)Math.Ceiling((0.3 * plan.Degree + needed) / (0.3 + 0.2)));
        degree = cuts == 3 ? Math.Min(degree, enough) : degree;
        return parts.Count > 1
                ? parts.Select(part => new PatchPlan(
                    part,
                    degree,
                    part.Apex is null ? ExpectedRate(part) : Math.Min(UsualRate, plan.Rate)
                ))
            : plan.Degree < highest ? [Raised(1)]
            : [plan];
    }

    private List<Patch> Divided(PatchPlan plan, Vector3D? direction, int cuts, double needed)
    {
        bool sparesHoles = plan.Patch.NearbyHoles.Length > 0;
        Patch[] Halves(Patch patch)
        {
            Vector3D[] axes = patch.Frame.Axes;
            int? axis =
                direction is Vector3D d ? Enumerable.Range(0, dimension).MaxBy(k => Math.Abs(axes[k].Dot(d)))
                : plan.Network!.View is MovedPatch view
                    ? Enumerable.Range(0, dimension).MaxBy(k => patch.Frame.HalfWidths[k] * (view.Map * axes[k]).Length)
                : null;
            return partition.Bisect(patch, axis, sparesHoles) is [_, ..] halves ? halves : [patch];
        }

        // What the corner's units leave out falls at least like the patch's size to the power 1 + lambda.
        if (plan.Patch.Apex is Apex apex)
        {
            double gain = Math.Log10(2) * (1 + Math.Min(1, apex.Exponents.FirstOrDefault(1)));
            cuts =
                plan.Rate < UsualRate
                    ? dimension * (int)Math.Clamp(Math.Ceiling(needed / gain), 1, MostHalvings)
                    : cuts;
        }

        List<Patch> parts = [plan.Patch];
        for (int cut = 0; cut < cuts; cut++)
        {
            bool onlyAtCorner = plan.Patch.Apex is not null && (cut >= dimension || plan.Rate < UsualRate);
            parts = [.. parts.SelectMany(part => onlyAtCorner && part.Apex is null ? [part] : Halves(part))];
        }

        return parts;
    }

    /// <summary>
    /// Training costs the sixth power of the degree in 2D and the ninth in 3D. Harmonic units need none.
    /// </summary>
    private int HighestDegree(LocalNetwork network) =>
        (dimension, network.Sample) switch
        {
            (2, null) => Math.Min(3 * digits + 12, 36),
            (2, _) when network.FittedSource is not null => Math.Min(2 * digits + 8, 20),
            (2, _) => Math.Min(2 * digits + 6, 18),
            (_, null) => digits + 12,
            _ when network.FittedSource is not null => Math.Min(digits + 7, 14),
            _ => Math.Min(digits + (network.Patch.NearbyHoles.Length > 0 ? 7 : 4), 11),
        };
}
