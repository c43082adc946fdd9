using System.Numerics;
using Cusp.Foundation;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// The singular functions of a 2D corner whose exponents are complex, as they can be between unlike tensors: w^lambda
/// for each lambda and its conjugate, with w as in <see cref="CornerPowers"/>.
/// </summary>
internal sealed class SpiralPowers(Complex corner, Complex reach, Complex[] exponents)
    : AnalyticUnits(2 * exponents.Length, skipped: -1)
{
    public const string Tag = "spirals";

    public static SpiralPowers ReadBody(ArchiveReader reader)
    {
        double[] numbers = reader.ReadDoubles(4);
        Complex[] exponents = reader.ReadList(() => new Complex(reader.ReadDouble(), reader.ReadDouble()));
        reader.Require(exponents.Length is > 0 and < 1000, "a corner's exponents are out of range");
        return new SpiralPowers(new Complex(numbers[0], numbers[1]), new Complex(numbers[2], numbers[3]), exponents);
    }

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.Write([corner.Real, corner.Imaginary, reach.Real, reach.Imaginary]);
        writer.WriteList(exponents, exponent =>
        {
            writer.Write(exponent.Real);
            writer.Write(exponent.Imaginary);
        });
    }

    protected override void Evaluate(Complex z, Span<Complex> f, Span<Complex> first, Span<Complex> second)
    {
        Complex offset = z == corner ? CornerPowers.Nearest * reach : z - corner,
            log = Complex.Log(offset / reach);
        for (int k = 0; k < f.Length; k++)
        {
            Complex exponent = k % 2 == 0 ? exponents[k / 2] : Complex.Conjugate(exponents[k / 2]),
                power = Complex.Exp(exponent * log);
            f[k] = z == corner ? 0 : power;
            if (!first.IsEmpty)
            {
                first[k] = exponent * power / offset;
            }

            if (!second.IsEmpty)
            {
                second[k] = (exponent - 1) * first[k] / offset;
            }
        }
    }
}
