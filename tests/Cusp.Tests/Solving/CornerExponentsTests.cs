using CsCheck;
using Cusp.Solving.Surveying;

namespace Cusp.Tests.Solving;

public class CornerExponentsTests
{
    [TestCase(true, true, 2 / 3.0, 4 / 3.0)]
    [TestCase(false, false, 2 / 3.0, 4 / 3.0)]
    [TestCase(true, false, 1 / 3.0, 1.0)]
    public void AReentrantCornerHasTheTextbookPowers(bool startsFixed, bool endsFixed, double first, double second) =>
        Assert.That(
            CornerExponents.OfFan([new Wedge(0, 0, 1.5 * Math.PI, 7)], startsFixed, endsFixed)[..2],
            Is.EqualTo(new[] { first, second }).Within(1e-12)
        );

    [Test]
    public void ACheckerboardHasKelloggsPower([Values(1.5, 5, 161.4476387975881, 1e6)] double contrast)
    {
        Wedge[] wedges =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(i => new Wedge(i, i * Math.PI / 2, Math.PI / 2, i % 2 == 0 ? contrast : 1)),
        ];
        Assert.That(
            CornerExponents.OfCycle(wedges)[0],
            Is.EqualTo(4 / Math.PI * Math.Atan(1 / Math.Sqrt(contrast))).Within(1e-10)
        );
    }

    [Test]
    public void APinwheelHasAllItsClusteredPowers() =>
        Gen.Select(Gen.Int[2, 8], Gen.Double[0.3, 10])
            .Sample(
                (pairs, decades) =>
                {
                    // By Floquet's theorem, each pair of sectors turns a mode by a whole share of the circle.
                    (double contrast, double opening) = (Math.Pow(10, decades), Math.PI / pairs);
                    Wedge[] wedges =
                    [
                        .. Enumerable
                            .Range(0, 2 * pairs)
                            .Select(i => new Wedge(i, i * opening, opening, i % 2 == 0 ? contrast : 1)),
                    ];
                    double[] least =
                    [
                        .. Enumerable
                            .Range(1, pairs / 2)
                            .Select(m =>
                                Math.Asin(2 * double.SinPi((double)m / pairs) * Math.Sqrt(contrast) / (1 + contrast))
                                / opening
                            ),
                    ];
                    Assert.That(
                        CornerExponents.OfCycle(wedges).Take(least.Length),
                        Is.EqualTo(least).Within(1e-4).Percent
                    );
                },
                seed: "0000000000c1",
                iter: 200,
                threads: 1
            );
}
