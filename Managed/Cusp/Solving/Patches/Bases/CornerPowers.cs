using System.Numerics;
using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Networks;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// The singular functions of a 2D corner: w^lambda and w^n log w, where w = (z - corner) / reach and the negative real
/// axis of w misses the patch. Of log w itself only the angle is taken, and it comes first.
/// </summary>
internal sealed class CornerPowers(Complex corner, Complex reach, CornerPower[] powers)
    : AnalyticUnits(powers.Length, powers is [{ Exponent: 0 }, ..] ? 0 : -1)
{
    public const string Tag = "powers";

    /// <summary>On the corner itself the angle and the slopes are taken at this w, so that they have values.</summary>
    public const double Nearest = 1e-100;

    /// <summary>A shifted exponent nearer than this to another adds little.</summary>
    private const double LeastGap = 0.05;

    private readonly Complex scale = 1 / reach;

    public override Vector3D? Corner => corner.InSpace();

    /// <summary>Whether it has a broken power, or the angle.</summary>
    public bool IsSingular => Array.Exists(powers, power => power is not (> 0, true));

    /// <summary>
    /// The corner's own exponents, then those that curved sides and varying data add: each raised by whole numbers, and
    /// whole powers with a logarithm. Polynomials of high degree do well enough on the higher powers.
    /// </summary>
    public static CornerPowers Of(Apex apex, Vector3D facing, double size, int degree)
    {
        double highest = 1 + degree / 3.0;
        static bool IsWhole(double exponent) => exponent > 0.5 && Math.Abs(exponent - Math.Round(exponent)) < 1e-6;
        List<double> exponents =
        [
            .. apex.Exponents.Where(exponent =>
                !Array.Exists(apex.Spirals, spiral => spiral.Real == exponent)
                && exponent <= highest
                && !IsWhole(exponent)
            ),
        ];
        for (int i = 0; i < exponents.Count; i++)
        {
            double raised = exponents[i] + 1;
            bool isNew = exponents.TrueForAll(other => Math.Abs(other - raised) > LeastGap);
            exponents.AddRange(isNew && raised <= highest - 1 ? [raised] : []);
        }

        IEnumerable<int> wholes = Enumerable.Range(0, (int)Math.Min(highest, 3) + 1).Skip(apex.DataJumps ? 0 : 1);
        CornerPower[] powers =
        [
            .. wholes.Select(whole => new CornerPower(whole, true)),
            .. exponents.Select(exponent => new CornerPower(exponent, false)),
        ];
        return new CornerPowers(apex.Position.InPlane(), size * facing.InPlane(), powers);
    }

    public static CornerPowers ReadBody(ArchiveReader reader)
    {
        double[] numbers = reader.ReadDoubles(4);
        CornerPower[] powers = reader.ReadList(() => new CornerPower(reader.ReadDouble(), reader.ReadBool()));
        bool inRange = Array.TrueForAll(powers, power => power.Exponent is >= 0 and <= HighestDegree);
        reader.Require(inRange && powers.Length is > 0 and < 1000, "a corner's exponents are out of range");
        return new CornerPowers(new Complex(numbers[0], numbers[1]), new Complex(numbers[2], numbers[3]), powers);
    }

    public override List<(double Exponent, double Value, double Slope)> Terms(
        Vector3D point,
        Vector3D direction,
        ReadOnlySpan<double> weights
    )
    {
        Complex offset = point.InPlane() - corner,
            turn = direction.InPlane() / offset;
        List<(double, double, double)> terms = [];
        for (int k = 0, i = 0; k < powers.Length; k++)
        {
            (double exponent, bool withLog) = powers[k];
            Complex unit =
                new Complex(exponent == 0 ? 0 : weights[i++], -weights[i++]) * Complex.Pow(offset * scale, exponent);
            terms.AddRange(
                exponent == 0 ? [(0, 0, (unit * turn).Real)]
                : withLog ? []
                : [(exponent, unit.Real, exponent * (unit * turn).Real)]
            );
        }

        return terms;
    }

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.Write([corner.Real, corner.Imaginary, reach.Real, reach.Imaginary]);
        writer.WriteList(powers, power =>
        {
            writer.Write(power.Exponent);
            writer.Write(power.WithLog);
        });
    }

    protected override void Evaluate(Complex z, Span<Complex> f, Span<Complex> first, Span<Complex> second)
    {
        Complex w = z == corner ? Nearest : (z - corner) * scale;
        Complex log = new(Math.Log(w.Dot(w)) / 2, w.Phase),
            inverse = scale * Complex.Conjugate(w) / w.Dot(w);
        for (int k = 0; k < powers.Length; k++)
        {
            // With L = log w, the unit is G(L), and its derivatives in z are G' / (z - c) and (G'' - G') / (z - c)^2.
            (double exponent, bool withLog) = powers[k];
            Complex power = Complex.Exp(exponent * log),
                ofLog = withLog ? power : 0;
            f[k] = withLog ? power * log : power;
            Complex slope = exponent * f[k] + ofLog;
            f[k] = z == corner && exponent > 0 ? 0 : f[k];
            if (!first.IsEmpty)
            {
                first[k] = slope * inverse;
            }

            if (!second.IsEmpty)
            {
                second[k] = (exponent * (slope + ofLog) - slope) * inverse * inverse;
            }
        }
    }
}
