using Cusp.Numerics;
using Cusp.Solving;
using Cusp.Solving.Estimation;
using Cusp.Solving.Surveying;
using static Cusp.Tests.Solving.Estimation.Closed;

namespace Cusp.Tests.Solving.Estimation;

/// <summary>What guards against errors that the residuals do not show.</summary>
internal sealed class CheckTests
{
    private const double Pi = Math.PI;

    [TestCase(1e-3, false)]
    [TestCase(1e-5, false)]
    [TestCase(-1e-5, true)]
    public void AWeaklyExcitedModeNearResonanceIsResolved(double gap, bool onPatches)
    {
        // The second mode's source is as small as its distance from resonance, so it is as large as the first.
        double alpha = -10 * Pi * Pi * (1 + gap);
        Problem problem = Square()
            .Constant("a", alpha)
            .Region(
                "plus",
                beta: 1,
                alpha: "a",
                f: "-(2*pi^2 + a)*sin(pi*x)*sin(pi*y) - (10*pi^2 + a)*sin(3*pi*x)*sin(pi*y)"
            )
            .Boundary("*", dirichlet: 0);
        Report report = Converged(problem, 1e-2, onPatches);
        CoversMean(report, 4 / (Pi * Pi) * (1 + 1 / 3.0), 0.05);
        Assert.That(report.Notes, Has.Some.Contains("near a resonance"));
    }

    [Test]
    public void ARobinConditionThatFeedsUMayResonateToo()
    {
        // cosh(pi x) cos(pi y) has du/dn = pi tanh(pi) u on the side x = 1.
        double rate = Pi * Math.Tanh(Pi) * (1 + 1e-5);
        Problem problem = Square()
            .Constant("r", rate)
            .Region("plus", beta: 1)
            .Boundary("xmax", robin: new Robin("-r", 1, "-r + (pi*tanh(pi) - r)*cos(pi*y)"));
        Report report = Converged(problem, 1e-2);
        Assert.That(report.Regions[0].Maximum, Is.EqualTo(2).Within(0.02));
    }

    [Test]
    public void AProblemAtResonanceDoesNotConverge()
    {
        Problem problem = Square()
            .Region("plus", beta: 1, alpha: "-5*pi^2", f: "sin(pi*x)*sin(pi*y)")
            .Boundary("*", dirichlet: 0);
        Report report = Solver.Solve(problem, new SolverOptions { Tolerance = 1e-3, MaxSeconds = 6 }).Report;
        Assert.That((report.Converged, report.EstimatedError > 1e-3), Is.EqualTo((false, true)));
        Assert.That(report.Notes, Has.Some.Contains("resonance"));
    }

    [TestCase(0, 0.25)]
    [TestCase(1, 0.25)]
    [TestCase(-1, 0.125)]
    public void TheMaximumPrincipleBoundsUOnTheSideThatNothingFeeds(double f, double violation)
    {
        Problem problem = Square()
            .Region("plus", beta: "1 + x", f: f)
            .Boundary("xmin", dirichlet: 1)
            .Boundary("xmax", robin: new Robin(2, 1, 6));
        var survey = new Survey(problem.Prepare(), 1e-3, new RandomStream(1));
        var region = new RegionTotals(
            default,
            default,
            new Extreme(new Figure(0.875), []),
            new Extreme(new Figure(3.25), []),
            default
        );
        Assert.That(
            new MaximumPrinciple(survey).Violation(new Quantities([], [], [region], null)),
            Is.EqualTo(violation)
        );
    }

    [Test]
    public void AnImbalanceOverrulesTheEstimate()
    {
        // The callback has more source whenever it is asked after the fit, as if the solver's points had missed some.
        bool isChecking = false;
        Field source = Field.FromCallback((_, points, _, values) => values.Fill(isChecking ? -1.1 : -1));
        Problem problem = Square().Region("plus", beta: 1, f: source).Boundary("xmin", dirichlet: 0);
        var options = new SolverOptions
        {
            Tolerance = 1e-4,
            PrefersPatches = true,
            OnProgress = progress => !(isChecking = progress.Step > 0),
        };
        Report report = Solver.Solve(problem, options).Report;
        Assert.That(report.EstimatedError, Is.GreaterThan(0.01));
        Assert.That(report.Notes, Has.Some.Contains("misses its source by 1.0e-1"));
    }

    [TestCase("(1 - 0.999^2)/(2*pi*(1 - 2*0.999*x + 0.999^2)) - 1/(2*pi)", true)]
    [TestCase("(1 - 0.999^2)/(2*pi*(1 - 2*0.999*x + 0.999^2)) - 1.2/(2*pi)", false)]
    [TestCase("if(abs(y) < sin(0.001) and x > 0, 500, 0) - 1/(2*pi)", true)]
    [TestCase("if(abs(y) < sin(0.001) and x > 0, 400, 0) - 1/(2*pi)", false)]
    public void NarrowFluxesAreRefusedOnlyIfTheyDoNotBalance(string flux, bool balances)
    {
        // Poisson's kernel has a unit integral round the circle.
        Problem problem = new Problem(Geometry.FromLevelSet([-1.1, -1.1], [1.1, 1.1], null, "x^2 + y^2 - 1"))
            .Region("plus", beta: 1)
            .Boundary("*", flux: flux);
        if (balances)
        {
            Assert.That(Converged(problem, 1e-4).Flux["domain"], Is.Zero.Within(1e-6));
        }
        else
        {
            Assert.That(
                () => Converged(problem, 1e-4),
                Throws.TypeOf<CuspException>().With.Message.Contains("do not balance")
            );
        }
    }

    [Test]
    public void ACallbacksNarrowSourceIsFoundIfItsSizeIsGiven()
    {
        const double Width = 1e-3;
        Field source = Field.FromCallback(
            (_, points, _, values) =>
            {
                for (int i = 0; i < values.Length; i++)
                {
                    double squared = Math.Pow(points[2 * i] - 0.31, 2) + Math.Pow(points[2 * i + 1] - 0.62, 2);
                    values[i] = -1 - Math.Exp(-squared / (Width * Width)) / (Pi * Width * Width);
                }
            }
        );
        Problem problem = Square().Region("plus", beta: 1, f: source).Boundary("xmin", dirichlet: 0);
        Report report = Converged(problem, 1e-4, featureSize: 2 * Width);
        CoversFlux(report, "xmin", -2, 2e-3);
        Assert.That(report.ResolvedSize, Is.EqualTo(2 * Width));
    }

    [Test]
    public void ACallbacksNarrowFluxIsFoundIfItsSizeIsGiven()
    {
        const double Width = 2e-5;
        Field flux = Field.FromCallback(
            (_, points, _, values) =>
            {
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] =
                        1 + Math.Exp(-Math.Pow((points[2 * i + 1] - 0.37) / Width, 2)) / (Math.Sqrt(Pi) * Width);
                }
            }
        );
        Problem problem = Square().Region("plus", beta: 1).Boundary("xmin", dirichlet: 0).Boundary("xmax", flux: flux);
        CoversFlux(Converged(problem, 1e-4, featureSize: 2 * Width), "xmin", -2, 2e-3);
    }

    [Test]
    public void TheReportSaysWhatSizeWasResolved()
    {
        Field one = Field.FromCallback((_, _, _, values) => values.Fill(1));
        Problem With(Field f) => Square().Region("plus", beta: 1, f: f).Boundary("xmin", dirichlet: 0);
        Assert.That(Converged(With(1)).ResolvedSize, Is.Null);
        Assert.That(Converged(With(one)).ResolvedSize, Is.InRange(0.01, 0.05));
        Report tooFine = Solver.Solve(With(one), new SolverOptions { FeatureSize = 1e-7 }).Report;
        Assert.That(tooFine.Converged, Is.False);
        Assert.That(tooFine.Message, Does.Contain("feature_size is 1.0e-7"));
    }
}
