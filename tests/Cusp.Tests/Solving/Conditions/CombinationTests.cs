using static Cusp.Tests.Solving.Conditions.Cases;

namespace Cusp.Tests.Solving.Conditions;

/// <summary>Several of the conditions at once.</summary>
internal sealed class CombinationTests
{
    /// <summary>Across the layers their resistances add, and the tensor turns some of the flux along them.</summary>
    [Test]
    public void ALaminateOfTensorsHasItsClosedForm([Values(2, 3)] int dimension)
    {
        Field tilted = dimension == 2 ? Field.FromTensor(4, 2, 2, 3) : Field.FromTensor(4, 2, 0, 2, 3, 0, 0, 0, 7);
        ResponseMatrix beta = Converged(
            Solver.Effective(InBox(dimension, "x").Region("minus", beta: tilted).Region("plus", beta: 1), To(1e-5))
        );
        AssertEntry(beta, 0, 0, 1.6);
        AssertEntry(beta, 1, 0, 0.4);
        AssertEntry(beta, 1, 1, 1.6);
    }

    /// <summary>A neutral sphere takes the value that a charge outside it makes at its centre.</summary>
    [Test]
    public void ASphereFloatsBesideAChargeInOpenSpace([Values] bool isAxisymmetric)
    {
        Problem problem = (isAxisymmetric ? InCylinder("hypot(x, y) - 0.3") : InBox(3, $"{Radius(3)} - 0.3"))
            .Hole("minus")
            .Region("plus", beta: 2)
            .TotalFlux("minus", 0)
            .Source(isAxisymmetric ? [0, 0.5] : [0, 0.5, 0], 4 * Math.PI)
            .Open("*", 7);
        AssertPotential(Solved(problem, isAxisymmetric ? 1e-7 : 1e-4), "minus", 8);
    }

    /// <summary>Perfect conductors in a square array, by Rayleigh's series.</summary>
    [Test]
    public void FloatingInclusionsHaveAnEffectiveTensor()
    {
        Problem cell = InBox(2, "hypot(x, y) - 0.5").Hole("minus").Region("plus", beta: 1).TotalFlux("minus", 5);
        double share = Math.PI / 16;
        Assert.That(
            Converged(Solver.Effective(cell, To(1e-7))).Values[0][0],
            Is.EqualTo(1 + 2 * share / (1 - share - 0.305827 * Math.Pow(share, 4) - 0.013362 * Math.Pow(share, 8)))
                .Within(2e-7)
        );
    }

    /// <summary>The same conductor, cut by two sides along which u does not rise.</summary>
    [Test]
    public void AConductorMayCrossASide()
    {
        Problem cell = InBox(2, "hypot(x, abs(y) - 1) - 0.5")
            .Hole("minus")
            .Region("plus", beta: 1)
            .TotalFlux("minus", 0)
            .Periodic(["x", "y"], [1, 0]);
        AssertPotential(Solved(cell), "minus", 0);
        AssertRefused(cell.Periodic(["x", "y"], [0, 1]), "touches itself");
    }
}
