using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Totals;

/// <summary>What a finer rule adds to the integrals over a patch.</summary>
/// <param name="Mean">To the mean of u.</param>
/// <param name="Source">To that of f + alpha u.</param>
/// <param name="Leak">To as much of it as the model does not give off.</param>
internal readonly record struct InteriorChange(double Mean, double Source, double Leak);

/// <summary>
/// Integrates the data again, at more points and at none of the same ones. A stage balances each patch on its own
/// rules, and so cannot see their errors.
/// </summary>
internal sealed class FinerRules
{
    /// <summary>The further points across a patch.</summary>
    private const int More = 3;

    /// <summary>The factor on the spacing of points where that is set by the data.</summary>
    private const double Closer = 0.7;

    /// <summary>That on the tolerance to which rules are graded.</summary>
    private const double Deeper = 0.1;

    public FinerRules(Setup setup, Skeleton skeleton, PatchExpansion[] expansions, StageSums sums, Workers workers)
    {
        var data = new PatchData(setup);
        FacetRule[] facets = Array.FindAll(skeleton.Facets, facet => facet.Face is not null);
        var points = new RimPoint[facets.Length][];
        workers.Run(facets.Length, i =>
        {
            RuleOrder order = facets[i].Order;
            points[i] = Array.ConvertAll(
                facets[i]
                    .Facet.Rule(new RuleOrder(order.Degree + More, Closer * order.Spacing, Deeper * order.Tolerance)),
                at => new RimPoint { At = at }
            );
        });
        foreach (var onFace in facets.Zip(points).GroupBy(facet => facet.First.Face!, facet => facet.Second))
        {
            data.ReadConditions(onFace.Key, [.. onFace]);
            foreach (var run in onFace.SelectMany(own => FaceSums.Runs(onFace.Key, own, Faces)))
            {
                run.Sums.AddData(run.Points);
            }
        }

        bool[] isUniform = Array.ConvertAll(facets, facet => setup.IsUniformOn(facet.Face!));
        var leaks = new double[facets.Length];
        workers.Run(facets.Length, i =>
            leaks[i] = isUniform[i] ? 0 : Leak(Imposed(facets[i], points[i], expansions)) - Leak(facets[i].Points)
        );
        Leaks =
        [
            .. facets
                .Zip(leaks)
                .GroupBy(own => own.First.Face!, own => own.Second)
                .Select(face => (face.Key, face.Sum())),
        ];

        Inside = new InteriorChange[expansions.Length];
        foreach (int[] batch in Enumerable.Range(0, expansions.Length).Chunk(64 * workers.Count))
        {
            var rules = new InteriorRule?[batch.Length];
            LocalNetwork NetworkOf(int i) => skeleton.Networks[batch[i]];
            bool MayVary(int i) => !setup.IsPoisson(NetworkOf(i).Patch.Piece);

            // Data that was the same at all the points of a patch may differ between them.
            workers.Run(batch.Length, i =>
                rules[i] = PatchSums.RuleOf(
                    NetworkOf(i),
                    More + (setup.Geometry.Dimension == 2 ? NetworkOf(i).Degree / 3 : 0)
                ) ?? (MayVary(i) ? NetworkOf(i).Patch.Interior(NetworkOf(i).Degree + More) : null)
            );
            InteriorSample?[] samples =
            [
                .. rules.Select((rule, i) => MayVary(i) ? data.Inside(NetworkOf(i).Patch.Piece, [rule!])[0] : null),
            ];
            workers.Run(batch.Length, i =>
                Inside[batch[i]] = rules[i] is InteriorRule rule
                    ? Changes(NetworkOf(i), expansions[batch[i]], sums.Patches[batch[i]], rule, samples[i])
                    : default
            );
        }
    }

    /// <summary>The integrals of the data on the faces.</summary>
    public Dictionary<FaceKey, FaceSums> Faces { get; } = [];

    /// <summary>What they add to the model's outflow less the given one, on each face where that is given.</summary>
    public (Face Face, double Leak)[] Leaks { get; }

    /// <summary>For each patch.</summary>
    public InteriorChange[] Inside { get; }

    private static RimPoint[] Imposed(FacetRule facet, RimPoint[] points, PatchExpansion[] expansions)
    {
        foreach (ref RimPoint point in points.AsSpan())
        {
            point.Impose(isMinus: true, expansions[facet.Minus]);
            if (facet.Plus >= 0)
            {
                point.Impose(isMinus: false, expansions[facet.Plus]);
            }
        }

        return points;
    }

    private static double Leak(RimPoint[] points) =>
        points.Sum(point =>
            point.At.Weight
            * (FaceSums.IsGiven(point) ? point.ValueResidual * point.Minus.Beta / point.B : -point.FluxResidual)
        );

    private static InteriorChange Changes(
        LocalNetwork network,
        PatchExpansion u,
        PatchSums own,
        InteriorRule rule,
        InteriorSample? sample
    )
    {
        (var values, double leak) = (new double[rule.Weights.Length], 0);
        for (int i = 0; i < values.Length; i++)
        {
            Derivatives at = u.At(rule.Positions[i], sample is null ? 0 : 2);
            values[i] = at.Value;
            leak += sample is null ? 0 : rule.Weights[i] * sample.ResidualAt(i, at);
        }

        double before = network.Sample is null ? network.Source * rule.Weights.Sum() : own.Source.Value,
            source = sample is null ? 0 : PatchSums.SourceOn(sample, values).Value - before;
        bool isFromRim = network.Sample is null && !PatchSums.HasStepEdge(network.Patch);

        // Both must show a false source. The first may be the rule's own error, and the second singular units'.
        return new InteriorChange(
            isFromRim ? 0 : PatchSums.MeanOn(rule, values) - own.Mean,
            source,
            double.MinMagnitude(source, -leak)
        );
    }
}
