using static Cusp.Tests.Solving.Conditions.Cases;

namespace Cusp.Tests.Solving.Conditions;

/// <summary>Floating conductors, and matrices of terminals.</summary>
internal sealed class ElectrodeTests
{
    [Test]
    public void AChargedCoreFloatsBehindItsContact([Values(2, 3)] int dimension, [Values(0, 5)] double conductance)
    {
        Problem problem = InBox(dimension, $"{Radius(dimension)} - 0.4", $"{Radius(dimension)} - 0.9")
            .Hole("minus")
            .Region("plus", beta: 2)
            .TotalFlux("minus", 3, conductance > 0 ? Field.FromNumber(conductance) : null)
            .Boundary("domain", dirichlet: 1);
        double bulk = dimension == 2 ? Math.Log(0.9 / 0.4) / (4 * Math.PI) : (1 / 0.4 - 1 / 0.9) / (8 * Math.PI),
            area = dimension == 2 ? Math.Tau * 0.4 : 4 * Math.PI * 0.16;
        Solution solution = Solved(problem, 1e-5);
        AssertPotential(solution, "minus", 1 + 3 * (bulk + (conductance > 0 ? 1 / (conductance * area) : 0)));
        AssertFlux(solution, "domain", -3);
    }

    /// <summary>
    /// z^8 takes each pair of neighbours to opposite quarters of a circle, between which the conductance is 1 by
    /// duality.
    /// </summary>
    [Test]
    public void SixteenElectrodesInTurnHaveUnitConductance()
    {
        Solution solution = Solved(Ring(electrode => electrode % 2 == 0 ? 2 : -2), 1e-5);
        AssertPotential(solution, "e0", 1);
        AssertPotential(solution, "e7", -1);
    }

    [Test]
    public void TheirMatrixIsSymmetricAndHasThatEigenvalue()
    {
        ResponseMatrix matrix = Converged(Solver.Matrix(Ring(_ => 0), ["e*"], To(1e-5)));
        Assert.That(matrix.Names, Is.EqualTo(Enumerable.Range(0, 16).Select(i => $"e{i}")));
        foreach ((int i, IReadOnlyList<double> row) in matrix.Values.Index())
        {
            AssertFigure(
                row.Select((entry, j) => (i + j) % 2 == 0 ? entry : -entry).Sum(),
                matrix.Errors[i].Sum(),
                2,
                3e-4
            );
            Assert.That(
                row.Select((entry, j) => Math.Abs(entry - matrix.Values[j][i]) - matrix.Errors[i][j]).Max(),
                Is.LessThanOrEqualTo(0)
            );
            AssertEntry(matrix, i, (i + 3) % 16, matrix.Values[0][3]);
        }
    }

    /// <summary>Maxwell's series for two equal spheres in open space.</summary>
    [Test]
    public void TwoSpheresHaveMaxwellsMatrix([Values] bool isAxisymmetric)
    {
        string balls = $"sqrt(x^2 + (abs(y) - 0.4)^2{(isAxisymmetric ? "" : " + z^2")}) - 0.25";
        Problem problem = (isAxisymmetric ? InCylinder(balls) : InBox(3, balls))
            .Region("plus", beta: 1)
            .Hole("upper", isAxisymmetric ? [0.1, 0.4] : [0, 0.4, 0])
            .Hole("lower", isAxisymmetric ? [0.1, -0.4] : [0, -0.4, 0])
            .Open("*");
        ResponseMatrix matrix = Converged(Solver.Matrix(problem, ["upper", "lower"], To(isAxisymmetric ? 1e-7 : 1e-3)));
        double u = Math.Acosh(0.4 / 0.25);
        double Series(int first) =>
            Math.PI * Math.Sinh(u) * Enumerable.Range(0, 40).Sum(n => 1 / Math.Sinh((2 * n + first) * u));
        AssertEntry(matrix, 0, 0, Series(1));
        AssertEntry(matrix, 1, 0, -Series(2));
    }

    /// <summary>A terminal keeps its film, and a floating part between two stays floating.</summary>
    [Test]
    public void AMatrixDropsTheDataAndKeepsTheConditions()
    {
        Problem problem = InBox(2, "abs(x) - 0.25")
            .Hole("minus")
            .Region("plus", beta: 3, f: 7)
            .TotalFlux("minus", 9)
            .Convection("xmin", 2, ambient: 20)
            .Source([0.5, 0], 1);
        ResponseMatrix matrix = Converged(Solver.Matrix(problem, ["xmin", "xmax"], To(1e-8)));
        AssertEntry(matrix, 0, 0, 2);
        AssertEntry(matrix, 0, 1, -2);
    }

    [Test]
    public void WhatCannotFloatIsRefused()
    {
        static Problem Square() => InBox(2).Region("*", beta: 1);
        AssertRefused(Square().TotalFlux("xmin", 1).Boundary("ymin", dirichlet: 0), "\"xmin\" touches", "(-1, -1)");
        AssertRefused(Square().TotalFlux("xmin", 1).TotalFlux("xmax", 1), "do not balance");
        AssertRefused(Square().TotalFlux("xmin", "y"), "the same everywhere");
        AssertRefused(() => Solver.Matrix(Square(), ["xmin", "ymax"]), "touches");
        AssertRefused(() => Solver.Matrix(Square(), ["xmin", "xmin"]), "twice");
        AssertRefused(() => Solver.Matrix(Square(), ["left"]), "no boundary named");
        AssertRefused(
            new Problem(Geometry.FromLevelSet([0], [1], null)).Region("*", beta: 1).TotalFlux("xmin", 0),
            "1D",
            "total_flux"
        );
    }

    /// <summary>A disc whose rim is half covered by sixteen electrodes.</summary>
    private static Problem Ring(Func<int, double> flux) =>
        Enumerable
            .Range(0, 16)
            .Aggregate(InBox(2, domain: "hypot(x, y) - 0.9").Region("*", beta: 1), (problem, i) =>
                problem.TotalFlux(
                    $"e{i}",
                    flux(i),
                    where: $"x * cos({i} * pi / 8) + y * sin({i} * pi / 8) > hypot(x, y) * cos(pi / 32)"
                )
            );
}
