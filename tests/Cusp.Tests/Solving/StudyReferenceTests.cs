using Cusp.Study;
using static Cusp.Study.Formula;
using Block = Cusp.Study.Block;
using Condition = Cusp.Study.Condition;
using Formula = Cusp.Study.Formula;

namespace Cusp.Tests.Solving;

/// <summary>The random study's answers for 3D parts, against closed forms. The library has no part in these.</summary>
internal sealed class StudyReferenceTests
{
    private static readonly double[] Shares = [0, 0.13, 0.4, 0.77, 1];

    [TestCase(0)]
    [TestCase(2)]
    public void BlocksInLayersAreResistancesInSeries(int axis)
    {
        double[] top = [1, 1, 1];
        top[axis] = 0.4;
        var grid = new BlockGrid([new Block([0, 0, 0], [1, 1, 1], 1), new Block([0, 0, 0], top, 0)], [2, 50]);
        grid.Sources[1] = -10;
        (grid.Conditions[2 * axis], grid.Conditions[2 * axis + 1]) = (new Condition(1, 4), new Condition(3, 0));

        // 3 comes in at the top and 6 from the source, and both leave at the bottom.
        static double Exact(double x) =>
            1 + 9.0 / 4 + 9 * Math.Min(x, 0.4) / 2 + (x > 0.4 ? (x - 0.4) * (9 - 5 * (x - 0.4)) / 50 : 0);
        double[][] points = [.. Shares.Select(x => new[] { x, x, x })];
        Answer answer = KroneckerElements.AnswerAt(grid, points, 1e-4);
        Assert.That(answer.Values, Is.EqualTo(Shares.Select(Exact)).Within(1e-5));
    }

    [Test]
    public void FicherasVertexHasItsExponent()
    {
        var grid = new BlockGrid([new Block([-1, -1, -1], [1, 1, 1], 0), new Block([0, 0, 0], [1, 1, 1], -1)], [1]);
        grid.Conditions[0] = Condition.Dirichlet(1);
        grid.Conditions[1] = grid.Conditions[grid.Recess] = Condition.Dirichlet(0);
        double[][] points =
        [
            [-1e-2, -1e-2, -1e-2],
            [-1e-3, -1e-3, -1e-3],
        ];
        double[] u = KroneckerElements.AnswerAt(grid, points, 1e-2).Values;
        Assert.That(Math.Log10(u[0] / u[1]), Is.EqualTo(0.45417).Within(0.01));
    }

    [Test]
    public void AHeatedRodInASleeveHasALogarithm()
    {
        var grid = new BlockGrid([new Block([0, 0], [1, 1], 0), new Block([0, 0], [0.4, 1], 1)], [2, 50]);
        grid.Sources[1] = -25;
        grid.Conditions[1] = new Condition(1, 4);

        // Outside the rod, r times the flux is 25 * 0.4^2 / 2 = 2.
        static double Exact(double r) => 1.5 - Math.Log(Math.Max(r, 0.4)) + Math.Max(0, 0.16 - r * r) / 8;
        double[][] points = [.. Shares.Select(r => new[] { r, r })];
        Answer answer = AxisymmetricElements.AnswerAt(grid, AxisymmetricElements.Cylindrical, points, 1e-6);
        Assert.That(answer.Values, Is.EqualTo(Shares.Select(Exact)).Within(1e-5));
    }

    [Test]
    public void TwoSpheresThatCoincideAreAChargedDielectricBall()
    {
        const double Centre = 0.3,
            Radius = 0.5;
        Formula[] x = Shift(new Placement(1, [0, 0, 0]).Axes(), [0, 0, Centre]);
        Formula r = Sqrt(SquaredNorm(x)),
            inside = 0.25 * x[2] + Radius * Radius + (Radius * Radius - r * r) / 20,
            outside = x[2] + Math.Pow(Radius, 3) * (1 / r - 0.75 * x[2] / Pow(r, 3));
        var grid = new BlockGrid(TwoSpheres.Blocks, [10, 1]);
        grid.Sources[0] = -3;
        grid.Conditions[1] = Condition.Dirichlet(outside);
        double[][] points = [.. Shares.SelectMany(a => Shares.Select(b => new[] { 0.5 * a, 0.2 * b, 1.4 * b - 0.7 }))];
        Answer answer = new TwoSpheres(0.4, Centre, Centre).AnswerAt(grid, points, 1e-5);
        Assert.That(answer.Values, Is.EqualTo(points.Select(If(r < Radius, inside, outside).At)).Within(1e-4));
    }

    [Test]
    public void ExtrudedWedgesAreHarmonic()
    {
        const double Step = 1e-4;
        foreach (int seed in Enumerable.Range(Family.FirstPartSeed, 40).Where(seed => Family.Of(seed).Name == "edges"))
        {
            RandomProblem problem = RandomProblem.Of(seed);
            double[] centre = problem.Interiors[0](new Dice(seed));
            double[] Beside(int side) =>
                [.. centre.Select((x, k) => k == side / 2 ? x + (2 * (side % 2) - 1) * Step : x)];
            double[] u = problem.Reference!([centre, .. Enumerable.Range(0, 6).Select(Beside)]).Values;
            Assert.That((u[1..].Sum() - 6 * u[0]) / (Step * Step), Is.Zero.Within(1e-3), $"seed {seed}");
        }
    }
}
