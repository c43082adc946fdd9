using Cusp.Problems;
using Cusp.Solving.Patches.Adaptivity;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;
using Cusp.Solving.Patches.Links;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches;

/// <summary>
/// Makes each stage's skeleton, with the seams of a periodic cell and the exterior of an open boundary.
/// </summary>
internal sealed class SkeletonMaker
{
    /// <summary>
    /// The exterior aims at this share of the goal. Its errors are smooth, and reach the whole domain.
    /// </summary>
    private const double ExteriorShare = 0.1;

    private readonly SolveContext context;
    private readonly PatchData data;
    private readonly Seams? seams;
    private readonly Exterior? exterior;

    /// <summary>That of the points on a face whose data may vary.</summary>
    private readonly double spacing;

    public SkeletonMaker(SolveContext context, PatchData data, Partition partition, int digits)
    {
        (this.context, this.data, Extensions extensions) = (context, data, context.Setup.Extensions);
        seams = extensions.Periodic is PeriodicCell cell ? new Seams(cell, partition) : null;
        exterior = extensions.Open is null ? null : new Exterior(context.Setup, FacetsOf(partition.Patches()), digits);
        spacing = NarrowFeatures.CheckedSpacingOnFaces(context.Geometry);
    }

    /// <summary>The exterior's plan, while its basis serves.</summary>
    public PatchPlan? Outside { get; set; }

    /// <summary>For trained plans, with its conditions and impedances filled in.</summary>
    public Skeleton Make(PatchPlan[] plans, Skeleton? previous)
    {
        if (exterior is not null && Outside is null)
        {
            LocalBasis basis = exterior.Basis([
                .. plans.SelectMany(
                    plan => plan.Patch.Facets.Where(exterior.IsOpen),
                    (plan, facet) => (facet, plan.Degree)
                ),
            ]);
            Outside = new PatchPlan(exterior, 0, 0) { Network = new LocalNetwork(exterior, 0, basis, null, 0) };
        }

        Facet[] facets = FacetsOf(plans.Select(plan => plan.Patch));
        var skeleton = new Skeleton(
            Array.ConvertAll(plans, plan => plan.Network!),
            Outside?.Network,
            seams?.Join(facets) ?? facets,
            context.Setup.Extensions,
            previous,
            (facet, degree) => new RuleOrder(degree, SpacingOn(facet), context.Options.Tolerance),
            context.Workers
        );
        data.ReadConditions(skeleton);
        context.Workers.Run(skeleton.Fresh.Length, facet => skeleton.Weigh(skeleton.Fresh[facet]));
        return skeleton;
    }

    /// <summary>
    /// Whether the next stage is to have a finer exterior. Which side is to blame for the residuals on the open parts
    /// is not known, so both are refined. The second stage always has one, so that the change of u shows its error too.
    /// </summary>
    public bool RefineExterior(PatchIterate last, double goal)
    {
        static double Size(RimPoint point) =>
            PatchResiduals.Scaled(point) is var (ofValue, ofFlux, _)
                ? Math.Max(Math.Abs(ofValue), Math.Abs(ofFlux))
                : 0;
        double worst = exterior is null ? 0 : last.Skeleton.Rims[^1].SelectMany(part => part.Points).Max(Size),
            aim = Math.Min(ExteriorShare * goal, last.Estimate.IsCalibrated ? last.Norms.Level / 2 : worst / 10);
        bool isFiner = worst > aim && exterior!.Refine(Math.Log10(worst / aim));
        Outside = isFiner ? null : Outside;
        return isFiner;
    }

    private static Facet[] FacetsOf(IEnumerable<Patch> patches) =>
        [.. patches.SelectMany(patch => patch.Facets.Where(facet => facet.Minus == patch))];

    private double SpacingOn(Facet facet) =>
        exterior?.IsOpen(facet) == true ? exterior.SpacingOn(facet)
        : facet.Face is null || context.Setup.IsUniformOn(facet.Face) ? double.PositiveInfinity
        : spacing;
}
