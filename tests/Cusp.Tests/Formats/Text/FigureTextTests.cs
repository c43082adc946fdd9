using System.Globalization;
using System.Numerics;
using CsCheck;
using Cusp.Formats;

namespace Cusp.Tests;

internal sealed class FigureTextTests
{
    [TestCase(2.12500003, 3e-7, "2.1250000 ± 4e-7")]
    [TestCase(2.125, 3e-7, "2.1250000 ± 3e-7")]
    [TestCase(-100.4321, 0.12, "-100.43 ± 0.13")]
    [TestCase(0.99996, 0.0042, "1.000 ± 0.005")]
    [TestCase(5, 0.0095, "5.000 ± 0.010")]
    [TestCase(123456789, 3000, "1.23457e8 ± 4e3")]
    [TestCase(1234, 5, "1234 ± 5")]
    [TestCase(8.8541878e-12, 4e-16, "8.8542e-12 ± 5e-16")]
    [TestCase(-9.16655645099e-20, 3.5e-9, "0 ± 4e-9")]
    [TestCase(-9.16655645099e-20, 1e-19, "0 ± 2.0e-19")]
    [TestCase(0, 0, "0 ± 0")]
    [TestCase(-0.0, 1e-300, "0 ± 1.0e-300")]
    [TestCase(2, 0, "2 ± 0")]
    [TestCase(Math.PI, 0, "3.14159265359 ± 1e-11")]
    [TestCase(4, 1e-300, "4.00000000000 ± 1e-11")]
    [TestCase(double.MaxValue, double.MaxValue, "0 ± 3.6e308")]
    [TestCase(double.Epsilon, 0, "4.94065645841e-324 ± 1e-335")]
    [TestCase(1234.56, double.NaN, "1.23e3 ± unknown")]
    [TestCase(-0.0123456, double.PositiveInfinity, "-0.0123 ± unknown")]
    [TestCase(0, double.NaN, "0 ± unknown")]
    [TestCase(double.PositiveInfinity, double.NaN, "infinite (positive)")]
    [TestCase(double.NegativeInfinity, double.NaN, "infinite (negative)")]
    [TestCase(double.NaN, double.NaN, "infinite (both signs)")]
    public void AFigureEndsAtItsBarsLastDigit(double value, double bar, string expected) =>
        Assert.That(FigureText.Of(value, bar), Is.EqualTo(expected));

    [Test]
    public void WithoutABarOnlyRoundingIsTakenForZero()
    {
        Assert.That(FigureText.Of(-9.16655645099e-20, double.NaN, largest: 2), Is.EqualTo("0 ± unknown"));
        Assert.That(FigureText.Of(-9.16655645099e-20, double.NaN, largest: 1e-15), Is.EqualTo("-9.17e-20 ± unknown"));
    }

    // The sums are exact, in whole numbers of 1e-400.
    [Test]
    public void ThePrintedIntervalHoldsTheTrueOneAndLittleMore() =>
        Gen.Select(Gen.Double[-10, 10], Gen.Double[1, 10], Gen.Int[-290, 290], Gen.Int[-16, 3])
            .Sample(
                (mantissa, barMantissa, exponent, share) =>
                {
                    // Fifteen digits are the most that a double keeps as they are written.
                    string valueText = FormattableString.Invariant($"{mantissa:F14}e{exponent}"),
                        barText = FormattableString.Invariant($"{barMantissa:F14}e{exponent + share}");
                    string[] printed = FigureText.Of(Parse(valueText), Parse(barText)).Split(" ± ");
                    (BigInteger value, BigInteger bar) = (Exact(valueText).Value, Exact(barText).Value);
                    (BigInteger shown, int place) = Exact(printed[0]);
                    (BigInteger width, int barPlace) = Exact(printed[1]);
                    BigInteger size = BigInteger.Abs(value);

                    bool holds = shown - width <= value - bar && value + bar <= shown + width,
                        isTight = width <= 3 * bar || width * 10_000_000_000 <= size,
                        isShort = width < 100 * BigInteger.Pow(10, barPlace + 400);
                    return holds && isTight && isShort && (size <= bar ? printed[0] == "0" : place == barPlace);
                },
                seed: "0000000000aa",
                iter: 2000,
                threads: 1
            );

    [TestCase(1, 1e-12, "(0.12346, 0)")]
    [TestCase(1, 4e-6, "(0.123, 0)")]
    [TestCase(1, double.NaN, "(0.12, 0)")]
    [TestCase(1e-6, 4e-6, "(1.23e-07, 0)")]
    public void APlaceIsAsSureAsTheRootOfItsBar(double size, double bar, string expected)
    {
        double[] point = [0.123456789 * size, -3e-17 * size];
        var region = new RegionReport("a", 4 * size * size, 0.5, 0, point, 1, point, 1);
        Assert.That(FigureText.Place(point, bar, region), Is.EqualTo(expected));
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The number in units of 1e-400, and the power of ten of its last digit.</summary>
    private static (BigInteger Value, int Place) Exact(string text)
    {
        string[] parts = text.Split('e');
        int decimals = parts[0].Split('.') is [_, string fraction] ? fraction.Length : 0,
            place = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - decimals;
        BigInteger digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        return (digits * BigInteger.Pow(10, place + 400), place);
    }
}
