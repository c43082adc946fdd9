using System.Numerics;
using Cusp.Study;
using Block = Cusp.Study.Block;
using Condition = Cusp.Study.Condition;

namespace Cusp.Tests.Solving;

/// <summary>The random study's true figures and its verdicts on them. The library has no part in these.</summary>
internal sealed class StudyFigureTests
{
    [Test]
    public void QuadratureKnowsItsErrorBesideALogarithm()
    {
        Total total = Quadrature.Over((x, _) => Integral.Of(new Total(Math.Log(x), 0, -Math.Log(x))), 1e-12)[0];
        Assert.That(total.Value, Is.EqualTo(-1).Within(total.Doubt));
        Assert.That(total.Doubt, Is.LessThan(2e-12));
    }

    [Test]
    public void TheHighestOfManySimilarPeaksIsFound()
    {
        static double Height(Triple at) =>
            Math.Cos(60 * (at.X - 0.3)) * Math.Cos(50 * (at.Y - 0.6))
            - 1e-3 * Math.Pow((at - new Complex(0.3, 0.6)).Length, 2);
        IEnumerable<Triple> grid = Enumerable
            .Range(0, 6400)
            .Select(i => new Triple((i % 80 + 0.5) / 80, (i / 80 + 0.5) / 80, 0));
        Sample[] samples = [.. grid.Select(at => new Sample(at, Height(at)))];
        Assert.That(Summits.InUnitBox(Height, 2, samples, 0).Max(), Is.EqualTo(1).Within(1e-13));
    }

    /// <summary>With no source, what enters a material leaves it. Its borders must close for that.</summary>
    [TestCase("singular")]
    [TestCase("layers")]
    [TestCase("thin")]
    [TestCase("crossings")]
    [TestCase("sphere")]
    public void FluxesBalance(string family)
    {
        IEnumerable<RandomProblem> problems = Enumerable
            .Range(0, 400)
            .Where(seed => Family.Of(seed).Name == family)
            .Select(seed => RandomProblem.Of(seed))
            .Where(problem => problem.Materials.All(material => material.IsHarmonic));
        foreach (RandomProblem problem in problems.Take(6))
        {
            Total sum = ShapeIntegrals
                .Of(problem)
                .All.Where(each => each.Key.IsFlux)
                .Select(each => each.Value)
                .Aggregate((a, b) => a + b);
            Assert.That(sum.Value, Is.Zero.Within(sum.Doubt), $"seed {problem.Seed}");
            Assert.That(sum.Doubt, Is.LessThan(1e-8 * sum.Gross), $"seed {problem.Seed}");
        }
    }

    /// <summary>With no alpha, all that point sources give leaves by the boundary, and none at an interface.</summary>
    [Test]
    public void FluxesBalancePointSources([Values(1, 2, 3, 4, 6, 8, 10, 12, 14, 15, 18)] int index)
    {
        RandomProblem problem = RandomProblem.Of(Family.FirstConditionSeed + 40 + index);
        Totals totals = ShapeIntegrals.Of(problem);
        double sources = problem.Materials.Sum(material => material.Sources.Sum(source => source.Pole.Strength)),
            allowed = 1e-11 * totals.All.Where(each => each.Key.IsFlux).Sum(each => each.Value.Gross);
        Assert.That(totals.Of(FigureKind.Flux).Sum(flux => flux.Value) + sources, Is.Zero.Within(allowed));
        Assert.That(totals.Of(FigureKind.InterfaceFlux).Sum(flux => flux.Value), Is.Zero.Within(allowed));
    }

    [Test]
    public void ARodInASleeveHasItsFigures()
    {
        var grid = new BlockGrid([new Block([0, 0], [1, 1], 0), new Block([0, 0], [0.4, 1], 1)], [2, 50]);
        grid.Sources[1] = -25;
        grid.Conditions[1] = Condition.Dirichlet(0);
        Totals totals = AxisymmetricElements
            .AnswerAt(
                grid,
                AxisymmetricElements.Cylindrical,
                [
                    [0.5, 0.5],
                ],
                1e-6
            )
            .Totals!;

        // u is -log r in the sleeve, and rises by another (0.16 - r^2) / 8 in the rod.
        double atContact = -Math.Log(0.4);
        Check(totals, FigureKind.Flux, "side1", -4 * Math.PI);
        Check(totals, FigureKind.InterfaceFlux, "part0>part1", 4 * Math.PI);
        Check(totals, FigureKind.Measure, "part1", 0.16 * Math.PI);
        Check(totals, FigureKind.Mean, "part1", atContact + 0.01);
        Check(totals, FigureKind.Maximum, "part1", atContact + 0.02);
        Check(totals, FigureKind.Energy, "", 2 * Math.PI * (atContact + 0.01));
    }

    [Test]
    public void BlocksSideBySideShareAnElectrodeByTheirConductances()
    {
        var grid = new BlockGrid([new Block([0, 0, 0], [1, 1, 1], 0), new Block([0, 0, 0], [1, 1, 0.25], 1)], [2, 40]);
        (grid.Conditions[0], grid.Conditions[1]) = (Condition.Dirichlet(0), Condition.Dirichlet(1));
        grid.PartName = (side, material) => $"{side} in {material}";
        Totals totals = KroneckerElements
            .AnswerAt(
                grid,
                [
                    [0.5, 0.5, 0.5],
                ],
                1e-2
            )
            .Totals!;
        Check(totals, FigureKind.Flux, "1 in 0", 1.5);
        Check(totals, FigureKind.Flux, "0 in 1", -10);
        Check(totals, FigureKind.InterfaceFlux, "part0>part1", 0);
        Check(totals, FigureKind.Energy, "", 5.75);
    }

    [TestCase(1.05, 0.1, true, false)]
    [TestCase(1.05, 0.01, false, true)]
    [TestCase(1.05, 0.05, false, false)]
    [TestCase(1, double.NaN, false, true)]
    [TestCase(double.PositiveInfinity, double.NaN, false, true)]
    public void AVerdictAllowsForTheDoubt(double value, double bar, bool isCovered, bool isUncovered)
    {
        var reading = new Reading(new Figure(FigureKind.Energy, ""), value, bar, new Truth(new Total(1, 0.01, 1), 1));
        Assert.That((reading.IsCovered, reading.IsUncovered), Is.EqualTo((isCovered, isUncovered)));
    }

    private static void Check(Totals totals, FigureKind kind, string name, double exact)
    {
        Total total = totals.All[new Figure(kind, name)];
        Assert.That(total.Value, Is.EqualTo(exact).Within(total.Doubt + 1e-6), $"{kind} {name}");
        Assert.That(total.Doubt, Is.LessThan(1e-4), $"{kind} {name}");
    }
}
