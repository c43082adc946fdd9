using Cusp.Foundation;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// A corner's harmonic units times 1 + tilt . (x - corner). Where beta has a slope, as it has in every solid of
/// revolution, that factor is the start of one over its root. By Liouville's transformation it cancels the units'
/// residuals, which would be as singular as their gradients.
/// </summary>
internal sealed class TiltedUnits(LocalUnits family, Vector3D corner, Vector3D tilt) : LocalUnits
{
    public const string Tag = "tilted";

    public override int Count => family.Count;

    public override Vector3D? Corner => family.Corner;

    /// <summary>For the slope of beta at the point of a sample that is nearest to the corner.</summary>
    public static LocalUnits Of(LocalUnits family, Vector3D corner, InteriorSample? sample)
    {
        int nearest = sample is null
            ? -1
            : Enumerable.Range(0, sample.F.Length).MinBy(i => (sample.Rule.Positions[i] - corner).Length);
        return nearest < 0 || sample!.Drift[nearest] == default
            ? family
            : new TiltedUnits(family, corner, -0.5 / sample.Beta[nearest] * sample.Drift[nearest]);
    }

    public static TiltedUnits ReadBody(ArchiveReader reader)
    {
        double[] numbers = reader.ReadDoubles(6);
        LocalUnits? family = reader.ReadString() switch
        {
            CornerPowers.Tag => CornerPowers.ReadBody(reader),
            SpiralPowers.Tag => SpiralPowers.ReadBody(reader),
            _ => null,
        };
        reader.Require(family is not null, "a patch has units of an unknown kind");
        return new TiltedUnits(family, Vector3D.Of(numbers), Vector3D.Of(numbers.AsSpan(3)));
    }

    public override void Trace(Vector3D point, Vector3D direction, Span<double> values, Span<double> slopes)
    {
        family.Trace(point, direction, values, slopes);
        (double factor, double rise) = (Factor(point), tilt.Dot(direction));
        for (int i = 0; i < Count; i++)
        {
            (values[i], slopes[i]) = (factor * values[i], factor * slopes[i] + rise * values[i]);
        }
    }

    public override void Apply(Vector3D point, double beta, Vector3D drift, double alpha, Span<double> row) =>
        family.Apply(
            point,
            beta,
            Factor(point) * drift + 2 * beta * tilt,
            Factor(point) * alpha - drift.Dot(tilt),
            row
        );

    public override void Add(Vector3D point, ReadOnlySpan<double> weights, int order, ref Derivatives sum)
    {
        (Derivatives own, double factor) = (default, Factor(point));
        family.Add(point, weights, order, ref own);
        (sum.Value, sum.Gradient) = (
            sum.Value + factor * own.Value,
            sum.Gradient + factor * own.Gradient + own.Value * tilt
        );
        if (order == 2)
        {
            (sum.HessianX, sum.HessianY) = (sum.HessianX + factor * own.HessianX, sum.HessianY + factor * own.HessianY);
            sum.AddToHessian(1, tilt, own.Gradient);
            sum.AddToHessian(1, own.Gradient, tilt);
        }
    }

    public override List<(double Exponent, double Value, double Slope)> Terms(
        Vector3D point,
        Vector3D direction,
        ReadOnlySpan<double> weights
    ) => family.Terms(point, direction, weights);

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.Write(Vector3D.Pack([corner, tilt]).Coordinates);
        family.Write(writer);
    }

    private double Factor(Vector3D point) => 1 + tilt.Dot(point - corner);
}
