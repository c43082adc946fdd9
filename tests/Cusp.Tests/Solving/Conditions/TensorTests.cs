using System.Numerics;
using CsCheck;
using Cusp.Solving.Surveying;
using static Cusp.Tests.Solving.Conditions.Cases;

namespace Cusp.Tests.Solving.Conditions;

internal sealed class TensorTests
{
    /// <summary>The field in a round inclusion is uniform: d (beta + d - 1)^-1 times that far away.</summary>
    [Test]
    public void ARoundInclusionHasAUniformField([Values(2, 3)] int dimension)
    {
        // The tensor has the eigenvalues 9 along (1, 1) and 1 across it.
        double along = dimension / (9.0 + dimension - 1),
            x = (along + 1) / 2,
            y = (along - 1) / 2;
        Problem problem = InBox(dimension, $"{Radius(dimension)} - 0.5")
            .Region(
                "minus",
                beta: dimension == 2 ? Field.FromTensor(5, 4, 4, 5) : Field.FromTensor(5, 4, 0, 4, 5, 0, 0, 0, 3)
            )
            .Region("plus", beta: 1)
            .Open("*", "x");
        AssertField(Solved(problem, 1e-4), p =>
            p[0] + ((x - 1) * p[0] + y * p[1]) * Math.Min(1, Math.Pow(0.5 / Length(p), dimension))
        );
    }

    [TestCase(2, 1e-7)]
    [TestCase(3, 1e-4)]
    public void ATensorMayVary(int dimension, double tolerance)
    {
        Field beta =
            dimension == 2
                ? Field.FromTensor("3 + x", "y/2", "y/2", "1 + x^2")
                : Field.FromTensor("3 + x", "y/2", 0, "y/2", 2, 0.3, 0, 0.3, "1 + z^2");
        Problem problem = InBox(dimension)
            .Region("*", beta: beta, alpha: 2, exact: "sin(x + 2*y)")
            .Boundary("xmax", flux: "exact")
            .Convection("ymin", 3);
        Assert.That(Solved(problem, tolerance).Report.TrueError!.Maximum, Is.LessThan(tolerance));
    }

    /// <summary>
    /// Keller's theorem: with each tensor over its determinant, the conductance across is the reciprocal.
    /// </summary>
    [Test]
    public void ASquareWithComplexExponentsObeysDuality()
    {
        Solution Along(string axis, double scale) =>
            Solved(
                InBox(2, "max(abs(x), abs(y)) - 0.5")
                    .Region("minus", beta: Field.FromTensor(8 * scale, scale, scale, 0.375 * scale))
                    .Region("plus", beta: 1)
                    .Boundary($"{axis}min", dirichlet: 0)
                    .Boundary($"{axis}max", dirichlet: 1)
            );
        (Report one, Report other) = (Along("x", 1).Report, Along("y", 0.5).Report);
        AssertFigure(
            one.Flux["xmax"] * other.Flux["ymax"],
            one.FluxError["xmax"] * other.Flux["ymax"] + other.FluxError["ymax"] * one.Flux["xmax"],
            1,
            2e-5
        );
    }

    /// <summary>
    /// With equal determinants the transfer matrix is a turn, and the exponents are 2 pi k / (2 pi +- i s).
    /// </summary>
    [Test]
    public void SpiralsHaveTheirClosedForm() =>
        Gen.Double[0.05, 3]
            .Sample(
                growth =>
                {
                    Complex[] roots = SpiralExponents.OfCycle(
                        [new Wedge(0, 0, 1, 5), new Wedge(1, 1, Math.Tau - 1, 5)],
                        growth
                    );
                    Assert.That((roots[0] - Math.Tau / new Complex(Math.Tau, -growth)).Magnitude, Is.LessThan(1e-9));
                },
                seed: "0000000000b1",
                iter: 20,
                threads: 1
            );

    /// <summary>
    /// Stretching x by 2 makes this an isotropic re-entrant edge, along which u is r^(2/3) sin(2 theta / 3) z.
    /// </summary>
    [Test]
    public void AnEdgeHasTheStretchedExponent()
    {
        const string U = "(x^2/4 + y^2)^(1/3) * sin(2/3 * (atan2(-y - x/2, y - x/2) + 3*pi/4))";
        Problem problem = InBox(3, domain: "min(x, -y)")
            .Region("*", beta: Field.FromDiagonal(4, 1, 2), f: 0, exact: $"z * {U}")
            .Boundary("domain", dirichlet: 0);
        Assert.That(Solved(problem, 1e-4).Report.TrueError!.Maximum, Is.LessThan(1e-4));
    }

    [Test]
    public void TheMeanAndEnergyOfAHeatedSlab()
    {
        Problem problem = InBox(2)
            .Region("*", beta: Field.FromTensor(2, 1, 1, 3), f: -4)
            .Boundary("x*", dirichlet: 0)
            .Periodic(["y"]);
        RegionReport region = Solved(problem).Report.Regions[0];
        AssertFigure(region.Mean, region.MeanError, 2.0 / 3, 1e-6);
        AssertFigure(region.Energy, region.EnergyError, 16.0 / 3, 1e-5);
    }

    [Test]
    public void BadTensorsAreRefused()
    {
        static Problem With(Field beta) => InBox(2).Region("*", beta: beta).Boundary("xmin", dirichlet: 0);
        AssertRefused(With(Field.FromTensor(1, 2, 2, 1)), "not positive definite");
        AssertRefused(With(Field.FromTensor(1, "2*x", "2*x", 1)), "not positive definite at");
        AssertRefused(With(Field.FromTensor(3, 1, 2, 3)), "not symmetric");
        AssertRefused(With(Field.FromDiagonal(1, 2, 3)), "3 rows");
        AssertRefused(With(Field.FromTensor(3, 1, 1, 3)).Boundary("xmax", neumann: 1), "flux or convection");
        AssertRefused(With(Field.FromDiagonal("if(x > 0.1, 1, 2)", "if(x > 0.1, 2, 1)")), "jumps");
        AssertRefused(With(1).Region("*", f: Field.FromDiagonal(1, 2)), "Only beta");
        AssertRefused(
            () => Solver.Solve(With(Field.FromDiagonal(1, 2)), new() { Method = Method.Paper }),
            "paper",
            "a tensor beta"
        );
    }
}
