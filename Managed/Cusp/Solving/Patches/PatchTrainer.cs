using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Adaptivity;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches;

/// <summary>Gives patches their networks. Only the calling thread may read the data; the rest is shared out.</summary>
internal sealed class PatchTrainer(Survey survey, PatchData data, Workers workers)
{
    /// <summary>The singular corners on the axis of a solid of revolution.</summary>
    private readonly Apex[] tips =
    [
        .. survey.Corners.Where(corner => corner is { IsTip: true, IsSingular: true }).Select(Partitions.ApexOf),
    ];

    /// <summary>Trains those of a range of plans that have no network.</summary>
    public void Train(PatchPlan[] plans, Range batch)
    {
        int[] fresh = [.. Enumerable.Range(0, plans.Length).Take(batch).Where(patch => plans[patch].Network is null)];
        var rules = new InteriorRule[fresh.Length];
        workers.Run(fresh.Length, i => rules[i] = RuleInside(plans[fresh[i]]));
        InteriorSample[] samples =
        [
            .. fresh
                .Zip(rules)
                .GroupBy(pair => plans[pair.First].Patch.Piece, pair => pair.Second)
                .SelectMany(piece => data.Inside(piece.Key, [.. piece])),
        ];
        Tensor?[] shapes = [.. fresh.Zip(samples, (patch, sample) => data.ShapeFor(plans[patch].Patch, sample))];
        workers.Run(fresh.Length, i => plans[fresh[i]] = Trained(plans[fresh[i]], samples[i], shapes[i]));
    }

    private PatchPlan Trained(PatchPlan plan, InteriorSample sample, Tensor? shape)
    {
        Extensions extensions = survey.Setup.Extensions;
        sample = extensions.IsAxisymmetric
            ? sample with
            {
                Axis = AxisView.Of(plan.Patch, extensions.Axis, tips),
            }
            : sample;
        return plan with
        {
            Network = shape is null
                ? LocalNetwork.Of(plan.Patch, plan.Degree, sample)
                : LocalNetwork.Of(plan.Patch, plan.Degree, sample, shape.Value),
        };
    }

    /// <summary>
    /// Data that may vary is read at points close enough to meet what the search for narrow features passes over.
    /// </summary>
    private InteriorRule RuleInside(PatchPlan plan)
    {
        if (survey.Setup.IsPoisson(plan.Patch.Piece))
        {
            return new InteriorRule([survey.Geometry.Pieces[plan.Patch.Piece].InsidePoint.InSpace()], [1], 1);
        }

        double share = plan.Patch.Measure / survey.Measure;
        int dense = (int)Math.Pow(NarrowFeatures.CheckedPoints * share, 1.0 / survey.Dimension);
        InteriorRule rule = plan.Patch.Interior(Math.Max(plan.Degree + 2, dense));
        return survey.Pieces[plan.Patch.Piece].IsLaplace ? rule : plan.Patch.ForTraining(rule, plan.Degree);
    }
}
