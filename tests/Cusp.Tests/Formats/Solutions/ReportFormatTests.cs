using System.Text.Json.Nodes;

namespace Cusp.Tests;

/// <summary>Error bars and infinite figures, as JSON, in solution files and in print.</summary>
internal sealed class ReportFormatTests
{
    private static readonly Report Sample = MadeUpReport.Value;

    private static readonly Report Unbounded = Sample with
    {
        Interfaces = [new("minus", "plus", double.NegativeInfinity, double.NaN, 1)],
        Regions =
        [
            Sample.Regions[0],
            Sample.Regions[1] with
            {
                Energy = double.PositiveInfinity,
                EnergyError = double.NaN,
            },
        ],
        ResolvedSize = null,
    };

    [Test]
    public void AnInfiniteFigureIsNullWithItsSignBesideIt()
    {
        JsonNode json = JsonNode.Parse(Unbounded.ToJson())!;
        string Member(JsonNode? parent, string name) =>
            parent!.AsObject().Single(member => member.Key == name).Value?.ToJsonString() ?? "null";

        Assert.That(
            Member(json, "flux"),
            Does.Contain(
                """
                "hot":null,"cold":null,"step":null,"rough":-1.23456
                """
            )
        );
        Assert.That(Member(json["flux_error"], "rough"), Is.EqualTo("null"));
        Assert.That(json["flux_error"]!["left"]!.GetValue<double>(), Is.EqualTo(3e-7));
        Assert.That(
            Member(json, "infinite"),
            Is.EqualTo("""{"flux":{"hot":"positive","cold":"negative","step":"both"},"energy":"positive"}""")
        );
        Assert.That(
            Member(json["interfaces"]![0], "infinite"),
            Is.EqualTo("""{"flux":"negative","plus_flux":"both"}""")
        );
        Assert.That(
            json["regions"]!.AsArray().Select(region => Member(region, "infinite")),
            Is.EqualTo(new[] { "{}", """{"energy":"positive"}""" })
        );
        Assert.That(
            new[] { "energy", "energy_error", "resolved_size" }.Select(name => Member(json, name)),
            Is.All.EqualTo("null")
        );
    }

    [Test]
    public void FiguresAndBarsSurviveASolutionFile()
    {
        Solution saved = Solution.Load(SolutionFileTests.PathOf("version-2/line-bars", "cusp"));
        var unbounded = new Solution(saved.Geometry, saved.RegionOfPiece, saved.Model, Unbounded);
        AssertSameFigures(saved.Report, Sample);
        AssertSameFigures(Solution.FromBytes(unbounded.ToBytes()).Report, Unbounded);
    }

    [Test]
    public void PotentialsAndInfiniteExtremesAreSavedAndPrinted()
    {
        Solution saved = Solution.Load(SolutionFileTests.PathOf("version-2/line-bars", "cusp"));
        Report report = Sample with
        {
            Potential = new Dictionary<string, double> { ["left"] = 0.30000012 },
            PotentialError = new Dictionary<string, double> { ["left"] = 4e-6 },
            Regions =
            [
                Sample.Regions[0] with
                {
                    Minimum = double.NegativeInfinity,
                    MinimumAt = [0.123456789],
                    MinimumError = double.NaN,
                },
                Sample.Regions[1] with
                {
                    Maximum = double.PositiveInfinity,
                },
            ],
        };
        var solution = new Solution(saved.Geometry, saved.RegionOfPiece, saved.Model, report);
        AssertSameFigures(Solution.FromBytes(solution.ToBytes()).Report, report);
        Assert.That(
            report.ToText(),
            Does.Contain("left        0.300000 ± 5e-6").And.Contain("infinite (negative)  (0.123456789)")
        );
    }

    [Test]
    public void AFileOfVersion1HasItsFiguresAndUnknownBars()
    {
        Report report = Solution.Load(SolutionFileTests.PathOf("version-1/space-formula", "cusp")).Report;
        Assert.That(report.Flux, Is.Not.Empty);
        Assert.That(report.FluxError.Keys, Is.EqualTo(report.Flux.Keys));
        double[] bars =
        [
            report.EnergyError,
            .. report.FluxError.Values,
            .. report.Interfaces.SelectMany(item => new[] { item.FluxError, item.MeasureError }),
            .. report.Regions.SelectMany(r => new[] { r.MeasureError, r.MeanError, r.MinimumError, r.MaximumError }),
        ];
        Assert.That(bars, Is.All.NaN);
        Assert.That(report.ResolvedSize, Is.Null);
        Assert.That(report.ToText(), Does.Contain("± unknown").And.Not.Contain("infinite"));
    }

    [Test]
    public void ThePrintedReportHasOnlyDigitsThatMeanSomething() =>
        Assert.That(
            Sample.ToText(),
            Is.EqualTo(
                """
                Converged in 0.25 s: estimated error 2.0e-7, tolerance 1.0e-6.
                Features of callbacks were resolved down to a width of 1.5e-2.
                12 parameters, 34 rows; AVX2, 1 thread.

                Boundary   Flux (beta du/dn, n outward)
                left       2.1250000 ± 4e-7
                top        0 ± 4e-9
                hot        infinite (positive)
                cold       infinite (negative)
                step       infinite (both signs)
                rough     -1.23 ± unknown

                Interface      Flux on the first side   On the second (n from first to second)
                minus | plus   0.750000 ± 2.0e-5        0.500000 ± 2.0e-5

                Region   Measure           Mean              Energy
                minus    0.4000 ± 0.0010   0.2000 ± 0.0020   1.50 ± 0.13
                plus     0.600 ± unknown   0.700 ± unknown   2.50 ± 0.25
                (all)                                        4.0 ± 0.4

                Region   Minimum          At      Maximum         At
                minus    0 ± 0.004        (0)     0.400 ± 0.004   (0.4)
                plus     0.400 ± unknown  (0.4)   1.00 ± unknown  (1)

                Note: These figures are made up.
                """
            )
        );

    [Test]
    public void ItCanBePrintedInAscii() =>
        Assert.That(Unbounded.ToText("+/-"), Does.Contain("0 +/- 4e-9").And.Not.Match(@"[^\n -~]"));

    private static void AssertSameFigures(Report found, Report expected)
    {
        Assert.That(found.Flux, Is.EqualTo(expected.Flux));
        Assert.That(found.FluxError, Is.EqualTo(expected.FluxError));
        Assert.That(found.Potential, Is.EqualTo(expected.Potential));
        Assert.That(found.PotentialError, Is.EqualTo(expected.PotentialError));
        Assert.That(found.Interfaces, Is.EqualTo(expected.Interfaces));
        Assert.That(found.Regions, Is.EqualTo(expected.Regions).UsingPropertiesComparer());
        Assert.That(found.ResolvedSize, Is.EqualTo(expected.ResolvedSize));
    }
}
