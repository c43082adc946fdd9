using Cusp.Geometries.Primitives;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Totals;

/// <summary>The integrals over one patch, by the rules that it was trained and coupled with.</summary>
internal sealed class PatchSums
{
    private readonly LocalNetwork network;

    public PatchSums(
        LocalNetwork network,
        List<RimPart> rim,
        PatchExpansion u,
        CornerTails tails,
        Extensions extensions
    )
    {
        this.network = network;
        InteriorRule? rule = RuleOf(network, 0);
        double[] values = rule is null ? [] : Array.ConvertAll(rule.Positions, point => u.At(point, 0).Value);
        Measure = extensions.IsAxisymmetric ? Weights(rule!, extensions).Sum() : network.Patch.Measure;
        Mean = rule is null ? MeanFromRim(rim, u, tails) : MeanOn(rule, values, extensions);
        Source = new Figure(network.Source * Measure, 0, Math.Abs(network.Source) * Measure);
        (double energy, double absorbed) = (0, 0);
        if (network.Sample is InteriorSample sample)
        {
            Source = SourceOn(sample, values);
            for (int i = 0; i < values.Length; i++)
            {
                double weight = sample.Rule.Weights[i];
                energy += weight * (sample.Alpha[i] * values[i] * Mean - sample.F[i] * (values[i] - Mean));
                absorbed += weight * Math.Min(0, sample.Alpha[i]) * values[i] * values[i];
            }
        }

        energy += AddRim(rim, tails, extensions);
        Energy = new Figure(energy / 2, Math.Max(0, absorbed - energy), Math.Abs(energy - 2 * absorbed) / 2);
    }

    /// <summary>That of the solid, if it is one of revolution.</summary>
    public double Measure { get; }

    public double Mean { get; }

    /// <summary>
    /// Half the integral of beta |grad u|^2 + alpha u^2. Its bar is as yet only for a sign that it cannot have.
    /// </summary>
    public Figure Energy { get; }

    /// <summary>The integral of f + alpha u, as yet without a bar.</summary>
    public Figure Source { get; }

    /// <summary>
    /// By how much its outflow exceeds that. The units satisfy it, so this is the error of the rules.
    /// </summary>
    public double Defect { get; private set; }

    /// <summary>
    /// What the coupling adds to its outflow, beyond rounding. The equations say that this is 0, unless they were not
    /// solved.
    /// </summary>
    public double Unconserved { get; private set; }

    /// <summary>The integral of the outflow's magnitude.</summary>
    public double Throughput { get; private set; }

    /// <summary>The integral of the misfit times the outflow: the leading term of the energy's error.</summary>
    public double MisfitWork { get; private set; }

    /// <summary>The integral of the impedance times the misfit's square: the next term.</summary>
    public double MisfitEnergy { get; private set; }

    /// <summary>About the energy that the terms of point sources have beside its faces.</summary>
    public double KnownEnergy { get; private set; }

    public double MisfitError => Math.Abs(MisfitWork) + MisfitEnergy;

    /// <summary>How far u strays from its mean on the rim.</summary>
    public double Variation { get; private set; }

    /// <summary>The integral over the patch that a unit of <see cref="Defect"/> may add to that of u.</summary>
    public double Leverage { get; private set; }

    /// <summary>
    /// The rule for its mean, or one with more points each way; null if that comes from the rim. Beside a 3D step it
    /// cannot, for the flux there is infinite.
    /// </summary>
    public static InteriorRule? RuleOf(LocalNetwork network, int more) =>
        network.Sample is InteriorSample sample
            ? (more == 0 ? sample.Rule : network.Patch.Interior(sample.Rule.LineLength + more))
        : HasStepEdge(network.Patch) ? network.Patch.Interior(network.Degree + 2 + more)
        : null;

    public static bool HasStepEdge(Patch patch) => Array.Exists(patch.Edges, edge => edge.IsStep);

    /// <summary>Taking u from one of its values keeps a large offset out of the sum.</summary>
    public static double MeanOn(InteriorRule rule, double[] values, Extensions extensions) =>
        Weights(rule, extensions) is var weights
            ? values[0] + values.Zip(weights, (value, weight) => weight * (value - values[0])).Sum() / weights.Sum()
            : 0;

    public static double[] Weights(InteriorRule rule, Extensions extensions) =>
        extensions.IsAxisymmetric
            ? [.. rule.Weights.Zip(rule.Positions, (weight, point) => weight * extensions.Girth(point.X))]
            : rule.Weights;

    public static Figure SourceOn(InteriorSample sample, double[] values) =>
        Figure.Sum(
            sample.Rule.Weights.Select(
                (weight, i) =>
                    new Figure(
                        weight * (sample.F[i] + sample.Alpha[i] * values[i]),
                        0,
                        weight * (Math.Abs(sample.F[i]) + Math.Abs(sample.Alpha[i] * values[i]))
                    )
            )
        );

    /// <summary>Green's second identity with half the square of the distance s across the patch.</summary>
    private double MeanFromRim(List<RimPart> rim, PatchExpansion u, CornerTails tails)
    {
        (Vector3D centre, Vector3D across) = (u.Frame.Centre, u.Frame.Axes[^1]);
        (double level, double sum) = (rim[0].Points[0].Side(rim[0].IsMinus).Value, 0);
        foreach (RimPart part in rim)
        {
            foreach (ref readonly RimPoint point in part.Points.AsSpan())
            {
                RimSide side = point.Side(part.IsMinus);
                (double missed, Vector3D moment) = tails.FirstMoments(part.Facet, point, part.IsMinus);
                double s = (point.At.Position - centre).Dot(across),
                    beta = network.BetaAlong(across, side, point.At.Normal),
                    sign = part.IsMinus ? 1 : -1,
                    value = point.At.Weight * (side.Value - level) + missed,
                    source = point.At.Weight * network.Source * s * s / 6 * point.At.Normal.Dot(across),
                    outflow = point.At.FluxWeight * side.Outflow + tails.Outflow(part.Facet, point, part.IsMinus);
                sum +=
                    s
                    * (sign * (value * side.Conormal.Dot(across) + source) - s / 2 * outflow - moment.Dot(across))
                    / beta;
            }
        }

        return level + sum / Measure;
    }

    /// <summary>
    /// Gives the rim's term of Green's first identity, which needs no gradients inside, where they may be singular.
    /// </summary>
    private double AddRim(List<RimPart> rim, CornerTails tails, Extensions extensions)
    {
        (double work, double total, double noise, double depth) = (0, 0, 0, network.Patch.Frame.HalfWidths[^1]);
        foreach (RimPart part in rim)
        {
            foreach (ref readonly RimPoint point in part.Points.AsSpan())
            {
                RimSide side = point.Side(part.IsMinus);
                (double misfit, double outflow) = (
                    point.Misfit(part.IsMinus),
                    point.At.FluxWeight * point.NumericalOutflow(part.IsMinus)
                );
                work += (side.Value - misfit - Mean) * outflow + tails.Work(part.Facet, point, part.IsMinus, Mean);
                total += outflow + tails.Outflow(part.Facet, point, part.IsMinus);
                Throughput += Math.Abs(outflow);
                Unconserved += point.At.Weight * (point.NumericalOutflow(part.IsMinus) - side.Outflow);
                noise += point.At.Weight * side.Impedance * Figure.OfValues * Math.Abs(side.Value);
                KnownEnergy += point.At.Weight * Math.Abs(side.Known.Value * side.Known.Outflow) / 2;
                MisfitWork += misfit * outflow;
                MisfitEnergy += point.At.Weight * side.Impedance * misfit * misfit;
                double girth = point.At.Weight > 0 ? extensions.Girth(point.At.Position.X) : 0;
                Leverage = Math.Max(Leverage, girth * depth * depth / 2 / side.Beta);
                Variation = Math.Max(Variation, Math.Abs(side.Value - Mean));
            }
        }

        Unconserved = Math.Abs(Unconserved) > noise ? Unconserved : 0;
        Defect = total - Source.Value;
        Leverage = HasStepEdge(network.Patch) ? 0 : Leverage;
        return work;
    }
}
