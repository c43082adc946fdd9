using CsCheck;
using Cusp.Solving.Patches.Bases;
using static Cusp.Tests.Solving.Conditions.Cases;

namespace Cusp.Tests.Solving.Conditions;

internal sealed class SourceTests
{
    private static readonly double[] Radii = [0.79, 0.80, 0.85, 0.90],
        Betas = [0.33, 1.79, 0.0066, 0.33];

    /// <summary>Kelvin's images, for a source a hundredth of the box from a flat interface.</summary>
    [TestCase(2, 1e-7)]
    [TestCase(3, 1e-4)]
    public void ASourceBesideAnInterfaceHasAnImage(int dimension, double tolerance)
    {
        string Kernel(double x) =>
            dimension == 2 ? $"(-log(hypot(x - {x}, y)) / (2*pi))" : $"(1 / (4*pi * sqrt((x - {x})^2 + y^2 + z^2)))";
        double At(double[] p, double x) =>
            Length([p[0] - x, .. p[1..]]) is var r && dimension == 2 ? -Math.Log(r) / Math.Tau : 0.5 / (Math.Tau * r);
        Problem problem = InBox(dimension, "x")
            .Region("minus", beta: 3)
            .Region("plus", beta: 1)
            .Source([0.02, .. new double[dimension - 1]], 1)
            .Boundary("*", dirichlet: $"if(x > 0, {Kernel(0.02)} - {Kernel(-0.02)} / 2, {Kernel(0.02)} / 2)");
        Solution solution = Solved(problem, tolerance);
        AssertField(
            solution,
            p => p[0] > 0 ? At(p, 0.02) - At(p, -0.02) / 2 : At(p, 0.02) / 2,
            At(new double[dimension], 0.02) / 2
        );
        AssertFigure(solution.Report.Flux.Values.Sum(), solution.Report.FluxError.Values.Sum(), -1, 30 * tolerance);
        RegionReport own = solution.Report.Regions.First(region => region.Name == "plus");
        Assert.That(
            (own.Maximum, own.Energy, own.MaximumAt[0]),
            Is.EqualTo((double.PositiveInfinity, double.PositiveInfinity, 0.02))
        );
    }

    /// <summary>A source in the middle of a grounded ball, whose mean and least value are known.</summary>
    [TestCase(2, false)]
    [TestCase(3, false)]
    [TestCase(3, true)]
    public void TheMeanHasTheSingularTerm(int dimension, bool isAxisymmetric)
    {
        Problem ball = isAxisymmetric
            ? InCylinder(domain: "hypot(x, y) - 0.8")
            : InBox(dimension, domain: $"{Radius(dimension)} - 0.8");
        RegionReport region = Solved(
            ball.Region("*", beta: 2).Boundary("*", dirichlet: 1).Source(new double[ball.Geometry.Dimension], 3)
        ).Report.Regions[0];
        AssertFigure(region.Mean, region.MeanError, 1 + 3 / (8 * Math.PI) / (dimension == 2 ? 1 : 1.6), 1e-5);
        AssertFigure(region.Minimum, region.MinimumError, 1, 1e-5);
    }

    /// <summary>With beta = exp(2x), u exp(x) solves the screened equation.</summary>
    [Test]
    public void BetaMayVaryAtASource()
    {
        double Exact(double[] p) => Math.Exp(-p[0]) * Bessel.K(Length(p)).K0 / Math.Tau;
        var rim = Field.FromCallback(
            (_, points, _, values) =>
            {
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = Exact([points[2 * i], points[2 * i + 1]]);
                }
            }
        );
        AssertField(
            Solved(InBox(2).Region("*", beta: "exp(2*x)").Boundary("*", dirichlet: rim).Source([0, 0], 1), 1e-5),
            Exact
        );
    }

    [Test]
    public void AnExactSolutionMayHaveTheSource()
    {
        Problem problem = InBox(3).Region("*", beta: 1, exact: $"1 / {Radius(3)} + x").Source([0, 0, 0], 4 * Math.PI);
        AssertField(Solved(problem, 1e-3), p => 1 / Length(p) + p[0]);
    }

    [Test]
    public void BesselsFunctionsAreTheirIntegrals() =>
        Gen.Double[-6, 5]
            .Sample(
                log =>
                {
                    double x = Math.Exp(log);
                    double Integral(int order) =>
                        0.01
                        * Enumerable.Range(-1500, 3001).Sum(i => Math.Exp(-x * Math.Cosh(0.02 * i) + 0.02 * order * i));
                    Assert.That(Bessel.K(x).K0, Is.EqualTo(Integral(0)).Within(1e-10).Percent);
                    Assert.That(Bessel.K(x).K1, Is.EqualTo(Integral(1)).Within(1e-10).Percent);
                },
                seed: "0000000000b3",
                iter: 50,
                threads: 1
            );

    /// <summary>
    /// A radial dipole 1 mm under the surface of a brain of 79 mm, within its fluid, skull and scalp.
    /// </summary>
    [TestCase(2, 1e-7)]
    [TestCase(3, 1e-4, Explicit = true, Reason = "It takes about a minute.")]
    public void AHeadOfFourShellsHasLegendresSeries(int dimension, double tolerance)
    {
        string radius = Radius(dimension),
            shells = $"({radius} - 0.79) * ({radius} - 0.8) * ({radius} - 0.85)";
        Problem head = dimension == 2 ? InCylinder(shells, $"{radius} - 0.9") : InBox(3, shells, $"{radius} - 0.9");
        double[] Along(double x, double y) => dimension == 2 ? [x, y] : [x, y, 0];
        foreach ((int shell, double beta) in Betas.Index())
        {
            head.Region($"shell{shell}", beta, at: Along(Radii[shell] - 0.005, 0));
        }

        Solution solution = Solved(head.Source(Along(0, 0.78), dipole: Along(0, 1)), tolerance);
        double[] angles = [0, 0.02, 0.1, 0.5, 1.5, 3],
            found = solution.Values([
                .. angles.SelectMany(angle => Along(0.9 * Math.Sin(angle), 0.9 * Math.Cos(angle))),
            ]);
        double image = 1 / (4 * Math.PI * Betas[0] * 1e-4),
            worst = angles
                .Zip(found, (angle, u) =>
                    Math.Abs(u - found[^1] - OnScalp(Math.Cos(angle)) + OnScalp(Math.Cos(angles[^1])))
                )
                .Max();
        TestContext.Out.WriteLine($"The scalp is off by {worst / OnScalp(1):E1} of its peak.");
        Assert.That(worst, Is.LessThan(tolerance * image / 10));
    }

    [Test]
    public void AMisplacedSourceIsRefused()
    {
        static Problem Halves() => InBox(2, "x").Region("*", beta: 1).Boundary("*", dirichlet: 0);
        AssertRefused(Halves().Source([2, 0], 1), "(2, 0)", "outside");
        AssertRefused(Halves().Source([0, 0.5], 1), "on an interface");
        AssertRefused(Halves().Source([0.5, 1], 1), "on the boundary");
        AssertRefused(() => Halves().Source([0.5, 0]), "strength or a dipole");
        AssertRefused(() => Halves().Source([0.5, 0, 0], 1), "2 finite coordinates");
        AssertRefused(InCylinder().Region("*", beta: 1).Source([0.5, 0], dipole: [0, 1]), "on the axis");
        AssertRefused(InBox(2).Region("*", beta: 1).Source([0, 0], 1), "do not balance");
    }

    /// <summary>
    /// Each harmonic is carried in from the insulated scalp, and scaled to the dipole's own part in the brain.
    /// </summary>
    private static double OnScalp(double cosine)
    {
        (double sum, double before, double legendre) = (0, 1, cosine);
        for (
            int n = 1;
            n < 400;
            (before, legendre) = (legendre, ((2 * n + 1) * cosine * legendre - n * before) / (n + 1)), n++
        )
        {
            // The value, and beta r du/dr.
            (double value, double flux, double falling) = (1, 0, 0);
            for (int shell = 3; shell >= 0; shell--)
            {
                double rising = ((n + 1) * value + flux / Betas[shell]) / (2 * n + 1),
                    ratio = shell > 0 ? Radii[shell - 1] / Radii[shell] : 1;
                (rising, falling) = (rising * Math.Pow(ratio, n), (value - rising) * Math.Pow(ratio, -n - 1));
                (value, flux) = (rising + falling, Betas[shell] * (n * rising - (n + 1) * falling));
            }

            sum +=
                n
                * Math.Pow(0.78 / Radii[0], n - 1)
                / (4 * Math.PI * Betas[0] * Radii[0] * Radii[0])
                / falling
                * legendre;
        }

        return sum;
    }
}
