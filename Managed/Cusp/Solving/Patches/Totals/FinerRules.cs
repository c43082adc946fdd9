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

    /// <summary>
    /// The facets or patches that each worker takes at once. All their points together would be many.
    /// </summary>
    private const int Batch = 32;

    private readonly Setup setup;
    private readonly PatchData data;
    private readonly PatchExpansion[] expansions;
    private readonly Workers workers;

    public FinerRules(
        Setup setup,
        PatchData data,
        Skeleton skeleton,
        PatchExpansion[] expansions,
        StageSums sums,
        Workers workers
    )
    {
        (this.setup, this.data, this.expansions, this.workers) = (setup, data, expansions, workers);
        Leaks =
        [
            .. skeleton
                .Facets.Where(facet => facet.Face is not null)
                .GroupBy(facet => facet.Face!)
                .Select(face => (face.Key, face.Chunk(Batch * workers.Count).Sum(facets => OnFace(face.Key, facets)))),
        ];
        Inside =
        [
            .. Enumerable
                .Range(0, expansions.Length)
                .Chunk(Batch * workers.Count)
                .SelectMany(patches => InPatches(patches, skeleton.Networks, sums)),
        ];
    }

    /// <summary>The integrals of the data on the faces.</summary>
    public Dictionary<FaceKey, FaceSums> Faces { get; } = [];

    /// <summary>What they add to the model's outflow less the given one, on each face where that is given.</summary>
    public (Face Face, double Leak)[] Leaks { get; }

    /// <summary>For each patch.</summary>
    public InteriorChange[] Inside { get; }

    private static double Leak(IEnumerable<RimPoint> points) =>
        points.Sum(point =>
            point.At.Weight
            * (FaceSums.IsGiven(point) ? point.ValueResidual * point.Minus.Beta / point.B : -point.FluxResidual)
        );

    private InteriorChange Changes(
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

        // The residual's integral may be only this rule's error at singular units. So the source or the rim must agree.
        double onRim = leak * own.Defect > 0 ? double.MinMagnitude(-own.Defect, -leak) : 0;
        return new InteriorChange(
            isFromRim ? 0 : PatchSums.MeanOn(rule, values, setup.Extensions) - own.Mean,
            source,
            double.MaxMagnitude(double.MinMagnitude(source, -leak), onRim)
        );
    }

    /// <summary>Adds some facets to the integrals of the data, and gives their leak.</summary>
    private double OnFace(Face face, FacetRule[] facets)
    {
        var points = new RimPoint[facets.Length][];
        workers.Run(facets.Length, i =>
        {
            RuleOrder own = facets[i].Order,
                finer = new(own.Degree + More, Closer * own.Spacing, Deeper * own.Tolerance);
            points[i] = Array.ConvertAll(facets[i].Facet.Rule(finer), at => new RimPoint { At = at });
        });
        data.ReadConditions([.. facets.Select(facet => facet.Facet)], points);
        foreach (
            (FaceSums sums, ArraySegment<RimPoint> run) in points.SelectMany(own =>
                FaceSums.Runs(face, own, Faces, setup.Extensions)
            )
        )
        {
            sums.AddData(run);
        }

        var leaks = new double[setup.IsUniformOn(face) || setup.Extensions.GoesOnBeyond(face) ? 0 : facets.Length];
        workers.Run(leaks.Length, i =>
            leaks[i] = Leak(points[i].Select(point => facets[i].Imposed(point, expansions))) - Leak(facets[i].Points)
        );
        return leaks.Sum();
    }

    /// <summary>
    /// Data that was the same at all the points of a patch may differ between them, and is read again too.
    /// </summary>
    private InteriorChange[] InPatches(int[] patches, LocalNetwork[] networks, StageSums sums)
    {
        bool MayVary(int i) => !setup.IsPoisson(networks[patches[i]].Patch.Piece);
        (var rules, var changes) = (new InteriorRule?[patches.Length], new InteriorChange[patches.Length]);
        workers.Run(patches.Length, i =>
        {
            LocalNetwork network = networks[patches[i]];
            int more = More + (setup.Geometry.Dimension == 2 ? network.Degree / 3 : 0);
            rules[i] = PatchSums.RuleOf(network, more)
                ?? (MayVary(i) ? network.Patch.Interior(network.Degree + More) : null);
        });
        InteriorSample?[] samples =
        [
            .. rules.Select((rule, i) => MayVary(i) ? data.Inside(networks[patches[i]].Patch.Piece, [rule!])[0] : null),
        ];
        workers.Run(patches.Length, i =>
            changes[i] = rules[i] is InteriorRule rule
                ? Changes(networks[patches[i]], expansions[patches[i]], sums.Patches[patches[i]], rule, samples[i])
                : default
        );
        return changes;
    }
}
