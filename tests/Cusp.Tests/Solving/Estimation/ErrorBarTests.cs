using CsCheck;
using static Cusp.Tests.Solving.Estimation.Closed;

namespace Cusp.Tests.Solving.Estimation;

/// <summary>The report's figures and their bars, on problems where they are easily got wrong.</summary>
internal sealed class ErrorBarTests
{
    private const double Pi = Math.PI;

    [Test]
    public void TheBarsHoldTheTruthAtAnyTolerance() =>
        Gen.Select(Gen.Double[0.5, 4], Gen.Int[2, 8], Gen.Bool)
            .Sample(
                (k, digits, onPatches) =>
                {
                    double tolerance = Math.Pow(10, -digits),
                        rise = Math.Exp(k) - 1;
                    Report report = Converged(
                        Square().Constant("k", k).Region("plus", beta: 2).Boundary("*", dirichlet: "exp(k*x)*cos(k*y)"),
                        tolerance,
                        onPatches
                    );
                    double widest = 10 * tolerance * report.Flux.Values.Max(Math.Abs),
                        energy = k / 2 * (Math.Exp(2 * k) - 1);
                    CoversFlux(report, "xmax", 2 * Math.Exp(k) * Math.Sin(k), widest);
                    CoversFlux(report, "ymax", -2 * rise * Math.Sin(k), widest);
                    CoversMean(report, rise * Math.Sin(k) / (k * k), 10 * tolerance * Math.Exp(k));
                    CoversEnergy(report, energy, 10 * tolerance * energy);
                    Covers(
                        report.Regions[0].Maximum,
                        report.Regions[0].MaximumError,
                        Math.Exp(k),
                        2 * tolerance * Math.Exp(k)
                    );
                },
                seed: "0000000000b1",
                iter: 12,
                threads: 1
            );

    [Test]
    public void ACheckerboardConductsAsTheRootOfItsContrast([Values(1e2, 1e4, 1e8)] double contrast)
    {
        // Keller and Dykhne. Most of the flux passes within rounding of the middle.
        Report report = Converged(
            Square("(x - 0.5)*(y - 0.5)")
                .Region("minus", beta: 1)
                .Region("plus", beta: contrast)
                .Boundary("xmin", dirichlet: 0)
                .Boundary("xmax", dirichlet: 1)
        );
        double root = Math.Sqrt(contrast);
        CoversFlux(report, "xmax", root, 1e-5 * root);
        CoversEnergy(report, root / 2, 1e-5 * root);
    }

    [Test]
    public void SoDoesOneOfManySquares()
    {
        Report report = Converged(
            Square("(x - 0.25)*(x - 0.5)*(x - 0.75)*(y - 0.25)*(y - 0.5)*(y - 0.75)")
                .Region("minus", beta: 1)
                .Region("plus", beta: 1e6)
                .Boundary("xmin", dirichlet: 0)
                .Boundary("xmax", dirichlet: 1),
            1e-5
        );
        CoversFlux(report, "xmax", 1e3, 0.1);
        CoversEnergy(report, 500, 0.05);
    }

    [Test]
    public void AStepMakesSomeFiguresInfiniteAndLeavesTheRestRight()
    {
        // The mean over x obeys the 1D equation, and the flux through the whole top is its slope.
        Report report = Converged(
            Square()
                .Region("plus", beta: 3)
                .Boundary("y*", dirichlet: 0)
                .Boundary("warm", dirichlet: 2, where: "y > 0.999999 and x < 0.25")
        );
        Assert.That(
            (report.Flux["warm"], report.Energy),
            Is.EqualTo((double.PositiveInfinity, double.PositiveInfinity))
        );
        Assert.That(new[] { report.FluxError["warm"], report.EnergyError }, Is.All.NaN);
        CoversFlux(report, "ymin", -1.5, 1e-5);
        CoversFlux(report, "ymax", 1.5, 1e-5);
        CoversMean(report, 0.25, 1e-6);
        Assert.That(report.Notes, Has.Some.Contains("a step of 2 at (0.25, 1)"));
    }

    [Test]
    public void EachSideOfAStepHasItsSign()
    {
        Report report = Converged(
            Square()
                .Region("plus", beta: 1)
                .Boundary("xmin", dirichlet: 0)
                .Boundary("ymin", dirichlet: 1)
                .Boundary("xmax", dirichlet: 2),
            1e-4
        );
        Assert.That(
            new[] { report.Flux["xmin"], report.Flux["ymin"], report.Flux["xmax"], report.Flux["ymax"] },
            Is.EqualTo(new[] { double.NegativeInfinity, double.NaN, double.PositiveInfinity, 0 })
        );
    }

    [Test]
    public void AStepWithinAFormulaMakesOnlyTheEnergyInfinite()
    {
        Report report = Converged(
            Square()
                .Region("plus", beta: 1)
                .Boundary("ymin", dirichlet: 0)
                .Boundary("ymax", dirichlet: "if(x < 0.3, 1, 0)")
        );
        Assert.That(report.Energy, Is.EqualTo(double.PositiveInfinity));
        CoversFlux(report, "ymax", 0.3, 1e-5);
    }

    [Test]
    public void AnEnergyMayBeNegative([Values] bool onPatches)
    {
        // u = sin(pi x) sin(pi y), and the energy is (2 pi^2 + alpha) / 8.
        Report report = Converged(
            Square()
                .Region("plus", beta: 1, alpha: -35, f: "(35 - 2*pi^2)*sin(pi*x)*sin(pi*y)")
                .Boundary("*", dirichlet: 0),
            1e-5,
            onPatches
        );
        CoversEnergy(report, (2 * Pi * Pi - 35) / 8, 1e-4);
    }

    [Test]
    public void TheSmallEnergyOfANearlyConstantSolutionIsResolved([Values] bool onPatches)
    {
        Report report = Converged(
            Square().Region("plus", beta: 1).Boundary("*", dirichlet: "300 + 1e-5*exp(3*x)*cos(3*y)"),
            1e-2,
            onPatches
        );
        double energy = 0.75e-10 * (Math.Exp(6) - 1);
        CoversEnergy(report, energy, 0.1 * energy);
    }

    [Test]
    public void AConstantSolutionConvergesWithNoFlux([Values] bool onPatches)
    {
        Report report = Converged(
            Square("x - 0.4").Region("minus", beta: 1).Region("plus", beta: 1e3).Boundary("x*", dirichlet: 7),
            1e-8,
            onPatches
        );
        CoversFlux(report, "xmin", 0, 1e-9);
        CoversEnergy(report, 0, 1e-15);
    }

    [Test]
    public void AGoodConductorsFluxHasItsNeighboursBar([Values] bool onPatches)
    {
        Report report = Converged(
            Square("x - 0.5")
                .Region("minus", beta: 1)
                .Region("plus", beta: 1e10)
                .Boundary("xmin", dirichlet: 0)
                .Boundary("xmax", dirichlet: 1),
            1e-7,
            onPatches
        );
        CoversFlux(report, "xmax", 2 / (1 + 1e-10), 1e-6);
    }

    [Test]
    public void ASolveThatIsCutShortStillHasBars()
    {
        // The flux out of a square with a unit source is a quarter on each side.
        Report report = Solver
            .Solve(
                Square().Region("plus", beta: 1, f: -1).Boundary("*", dirichlet: 0),
                new SolverOptions { Tolerance = 1e-12, OnProgress = progress => progress.Step < 2 }
            )
            .Report;
        Assert.That(report.Converged, Is.False);
        CoversFlux(report, "xmin", -0.25, 1e-2);
    }

    [Test]
    public void ANarrowSourceInAVolumeCountsInEveryFigure()
    {
        // All of its charge leaves through the one face that is not insulated, and the mean follows as in 1D.
        Report report = Converged(
            Cube()
                .Region(
                    "plus",
                    beta: 1,
                    f: "-exp(-((x - 0.5)^2 + (y - 0.45)^2 + (z - 0.6)^2)/0.03^2)/(sqrt(pi)*0.03)^3"
                )
                .Boundary("zmin", dirichlet: 0),
            1e-2
        );
        CoversFlux(report, "zmin", -1, 0.1);
        CoversMean(report, 0.6 - (0.36 + 0.00045) / 2, 0.05);
    }
}
