using CsCheck;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Surveying;
using static Cusp.Tests.Solving.Conditions.Cases;

namespace Cusp.Tests.Solving.Conditions;

internal sealed class AxisymmetricTests
{
    [Test]
    public void AHeatedBallHasTheSolidsFigures()
    {
        Problem problem = InCylinder("hypot(x, y) - 0.5", "hypot(x, y) - 0.9")
            .Region("minus", beta: 2, f: -12)
            .Region("plus", beta: 1)
            .Boundary("*", dirichlet: 0);
        Solution solution = Solved(problem, 1e-7);
        (RegionReport ball, double rim) = (
            solution.Report.Regions.First(region => region.Name == "minus"),
            0.5 * (2 - 1 / 0.9)
        );
        AssertFlux(solution, "domain", -Math.Tau);
        AssertFigure(ball.Measure, ball.MeasureError, Math.PI / 6, 1e-7);
        AssertFigure(ball.Mean, ball.MeanError, rim + 0.1, 1e-6);
        AssertFigure(ball.Energy, ball.EnergyError, Math.PI / 10, 1e-6);
        AssertFigure(solution.Report.Interfaces[0].Measure, solution.Report.Interfaces[0].MeasureError, Math.PI, 1e-7);
    }

    [Test]
    public void DataMayComeFromAnExactSolution() =>
        Assert.That(
            Solved(
                InCylinder()
                    .Region("*", beta: Field.FromDiagonal("2 + x", 1), alpha: 1, exact: "cos(2*x) * exp(y) + x^3")
            ).Report.TrueError!.Maximum,
            Is.LessThan(1e-6)
        );

    /// <summary>Taylor's cone, of half angle 49.29 degrees, has the exponent one half.</summary>
    [Test]
    public void TaylorsConeHasTheExponentOneHalf()
    {
        double opening = double.DegreesToRadians(130.709910708);
        Assert.That(
            TipExponents.OfFan([new Wedge(0, Math.PI / 2 - opening, opening, 1)], true, false)[0],
            Is.EqualTo(0.5).Within(1e-8)
        );
    }

    /// <summary>Against Mehler's integral, after a change of variable that removes its singularity.</summary>
    [Test]
    public void LegendresFunctionIsMehlersIntegral() =>
        Gen.Select(Gen.Double[0.05, 4.4].Where(nu => Math.Abs(nu - Math.Round(nu)) > 1e-3), Gen.Double[0.01, 0.98])
            .Sample(
                (nu, t) =>
                {
                    double Mehler(double s) =>
                        Enumerable
                            .Range(0, 200)
                            .Select(i => Math.Asin(Math.Sqrt(s) * double.SinPi((i + 0.5) / 400)))
                            .Average(angle => Math.Cos((2 * nu + 1) * angle) / Math.Cos(angle));
                    (double value, double first, double second) = TipPowers.Legendre(nu, t, 1 - t);
                    Assert.That(value, Is.EqualTo(Mehler(t)).Within(1e-9));
                    Assert.That(first, Is.EqualTo((Mehler(t + 1e-6) - Mehler(t - 1e-6)) / 2e-6).Within(1e-5));
                    Assert.That(
                        t * (1 - t) * second + (1 - 2 * t) * first + nu * (nu + 1) * value,
                        Is.Zero.Within(1e-8)
                    );
                },
                seed: "0000000000b2",
                iter: 50,
                threads: 1
            );

    /// <summary>The flux of a needle is twice its energy, and all arrives at the plate.</summary>
    [Test]
    public void ANeedleConverges()
    {
        Problem problem = InCylinder(domain: "-y/4 - x")
            .Region("*", beta: 1)
            .Boundary("domain", dirichlet: 1)
            .Boundary("ymax", dirichlet: 0);
        Report report = Solved(problem, 1e-5).Report;
        AssertFigure(2 * report.Energy, 2 * report.EnergyError + report.FluxError["ymax"], -report.Flux["ymax"], 1e-3);
    }

    [Test]
    public void AThinWireHasItsLogarithm()
    {
        Problem problem = new Problem(Geometry.FromLevelSet([1e-5, 0], [1, 1], null))
            .Axisymmetric()
            .Region("*", beta: 1)
            .Boundary("xmin", dirichlet: 1)
            .Boundary("xmax", dirichlet: 0);
        AssertFlux(Solved(problem, 1e-8), "xmin", Math.Tau / Math.Log(1e5));
    }

    [Test]
    public void WhatIsNotAHalfSectionIsRefused()
    {
        AssertRefused(() => InBox(2).Axisymmetric(), "below zero", "x = -1");
        AssertRefused(() => InBox(3).Axisymmetric(), "2D geometry");
        AssertRefused(InCylinder().Region("*", beta: 1).Boundary("xmin", dirichlet: 0), "the axis");
        AssertRefused(InCylinder().Region("*", beta: 1).Periodic(["x"]), "only along its axis");
    }
}
