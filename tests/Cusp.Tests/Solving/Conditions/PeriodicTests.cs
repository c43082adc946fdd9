using static Cusp.Tests.Solving.Conditions.Cases;

namespace Cusp.Tests.Solving.Conditions;

internal sealed class PeriodicTests
{
    /// <summary>
    /// Rayleigh's series, as Perrins, McKenzie and McPhedran (1979) give it. The cell may be cut anywhere.
    /// </summary>
    [TestCase(0.1, 0.2)]
    [TestCase(0.8, 0.1)]
    [TestCase(0.85, 0.7)]
    public void DiscsMayCrossTheSides(double x, double y)
    {
        string discs = $"min(min({Disc(x, y)}, {Disc(x - 2, y)}), min({Disc(x, y - 2)}, {Disc(x - 2, y - 2)})) - 0.5";
        ResponseMatrix beta = Converged(
            Solver.Effective(InBox(2, discs).Region("minus", beta: 10).Region("plus", beta: 1), To(1e-7))
        );
        (double share, double contrast) = (Math.PI / 16, 9.0 / 11);
        double expected =
            1
            + 2
                * share
                / (
                    1 / contrast
                    - share
                    - 0.305827 * contrast * Math.Pow(share, 4)
                    - 0.013362 * contrast * Math.Pow(share, 8)
                );
        Assert.That(beta.Values[0][0], Is.EqualTo(expected).Within(2e-7));
        Assert.That(beta.Values[1][1], Is.EqualTo(expected).Within(2e-7));
        AssertEntry(beta, 0, 1, 0);
    }

    /// <summary>Dykhne's checkerboard and Obnosov's squares, whose corners lie on the sides.</summary>
    [TestCase("x*y", 100)]
    [TestCase("max(x, y)", 301.0 / 103)]
    public void CornersMayLieOnTheSides(string blocks, double square)
    {
        Problem cell = InBox(2, blocks)
            .Region("minus", beta: 100)
            .Region("plus", beta: 1)
            .Periodic(["x", "y"], [0.5, 0]);
        AssertFlux(Solved(cell, 1e-5), "xmax", Math.Sqrt(square));
    }

    /// <summary>One of its two contacts is on the sides.</summary>
    [Test]
    public void ALaminateHasTheMeansOfItsLayers([Values(2, 3)] int dimension)
    {
        Problem cell = InBox(dimension, "x - 0.5")
            .Region("minus", beta: 3)
            .Region("plus", beta: 1)
            .Interface("minus", "plus", conductance: 4);
        ResponseMatrix beta = Converged(Solver.Effective(cell, To(1e-8)));
        AssertEntry(beta, 0, 0, 2 / 1.5);
        AssertEntry(beta, dimension - 1, dimension - 1, 2.5);
    }

    /// <summary>Rayleigh's formula for a simple cubic array, with the coefficient of Runge (1925).</summary>
    [Test]
    public void SpheresMayCrossTheSides()
    {
        string balls = "min(sqrt((x - 0.8)^2 + y^2 + z^2), sqrt((x + 1.2)^2 + y^2 + z^2)) - 0.55";
        Problem cell = InBox(3, balls)
            .Region("minus", beta: 10)
            .Region("plus", beta: 1)
            .Periodic(["x", "y", "z"], [0.25, 0, 0]);
        double share = Math.PI / 6 * Math.Pow(0.55, 3),
            expected = 1 + 3 * share / (12.0 / 9 - share - 1.3045 * 9 / (10 + 4.0 / 3) * Math.Pow(share, 10.0 / 3));
        Assert.That(Solved(cell, 1e-3).Report.Flux["xmax"], Is.EqualTo(expected).Within(1e-4));
    }

    /// <summary>Bars of a square section, which end on the sides: Obnosov's cell, drawn out along z.</summary>
    [Test]
    public void BlocksMayEndOnTheSides()
    {
        ResponseMatrix beta = Converged(
            Solver.Effective(InBox(3, "max(x, y)").Region("minus", beta: 3).Region("plus", beta: 1), To(3e-2))
        );
        AssertEntry(beta, 0, 0, Math.Sqrt(10.0 / 6));
        AssertEntry(beta, 2, 2, 1.5);
    }

    /// <summary>A row of line sources, each close to a side.</summary>
    [Test]
    public void ASourceRepeats()
    {
        static string Row(double y) => $"log(cosh(pi * (y - {y})) - cos(pi * (x - 0.9)))";
        Problem cell = InBox(2)
            .Region("*", beta: 1)
            .Source([0.9, 0], 4 * Math.PI)
            .Periodic(["x"])
            .Boundary("y*", dirichlet: $"-{Row(0)}");
        AssertField(Solved(cell), p => -Math.Log(Math.Cosh(Math.PI * p[1]) - Math.Cos(Math.PI * (p[0] - 0.9))));
    }

    [Test]
    public void ATubeRepeatsAlongItsAxis()
    {
        ResponseMatrix beta = Converged(
            Solver.Effective(
                InCylinder("x - 0.5").Region("minus", beta: 5).Region("plus", beta: 1).Periodic(["y"]),
                To(1e-8)
            )
        );
        AssertEntry(beta, 0, 0, 2);
    }

    [Test]
    public void SidesThatDoNotMatchAreRefused()
    {
        static Problem With(Field? levelSet, Field? domain = null) =>
            InBox(2, levelSet, domain).Region("*", beta: 1).Periodic(["x"], [1, 0]);
        AssertRefused(With($"{Disc(0.9, 0)} - 0.3"), "do not match", "cut off");
        AssertRefused(With(null, $"0.3 - {Disc(0.9, 0)}"), "do not match", "outside the domain");
        AssertRefused(With(null, $"{Disc(0, 0)} - 0.9"), "no flat side");
        AssertRefused(With(null).Boundary("xmin", dirichlet: 0), "takes no condition");
        AssertRefused(() => InBox(2).Periodic(["z"]), "x, y");
        AssertRefused(() => InBox(2).Periodic(["x"], [1, 1]), "not periodic");
        AssertRefused(() => Solver.Effective(With(null).Region("*", alpha: 1)), "alpha");
        AssertRefused(() => Solver.Effective(With(null).Boundary("ymin", dirichlet: 0)), "holds u");
    }

    private static string Disc(double x, double y) => $"hypot(x - {x}, y - {y})";
}
