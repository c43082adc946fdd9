using Cusp.Solving.Patches.Bases;
using static Cusp.Tests.Solving.Conditions.Cases;

namespace Cusp.Tests.Solving.Conditions;

internal sealed class OpenSpaceTests
{
    [Test]
    public void TwoWiresHaveTheirCapacitance()
    {
        Problem problem = InBox(2, "hypot(abs(x) - 0.5, y) - 0.2")
            .Region("plus", beta: 2)
            .Hole("left", [-0.5, 0])
            .Hole("right", [0.5, 0])
            .Boundary("left", dirichlet: 0)
            .Boundary("right", dirichlet: 1)
            .Open("*");
        AssertFlux(Solved(problem, 1e-8), "right", Math.Tau / Math.Acosh(2.5));
    }

    /// <summary>Half of those, with the plane between them as ground.</summary>
    [Test]
    public void AGroundedPlaneGoesOnForEver()
    {
        Problem problem = InBox(2, "hypot(x - 0.1, y + 0.5) - 0.2")
            .Region("plus", beta: 2)
            .Hole("minus")
            .Boundary("minus", dirichlet: 4)
            .Boundary("ymin", dirichlet: 3)
            .Open("*", 3);
        AssertFlux(Solved(problem), "minus", 2 * Math.Tau / Math.Acosh(2.5));
    }

    [Test]
    public void AnInsulatedPlaneBoundsAHalfSpace()
    {
        Problem problem = InBox(3, "sqrt(x^2 + y^2 + (z - 1)^2) - 0.4")
            .Region("plus", beta: 1)
            .Hole("minus")
            .TotalFlux("minus", 1)
            .Boundary("zmax", flux: 0)
            .Open("*");
        AssertPotential(Solved(problem, 1e-4), "minus", 1 / (Math.Tau * 0.4));
    }

    /// <summary>Nothing holds u, so its level is that of the far value.</summary>
    [Test]
    public void ANeutralWireFloatsAtTheFarValue()
    {
        Problem problem = InBox(2, "hypot(x - 0.3, y) - 0.4")
            .Region("plus", beta: 1)
            .Hole("minus")
            .TotalFlux("minus", 0)
            .Open("*", "5 + 2*x");
        AssertPotential(Solved(problem), "minus", 5.6);
    }

    [TestCase(2, 1e-7)]
    [TestCase(3, 1e-4)]
    public void AScreenedTensorMediumHasItsOwnKernel(int dimension, double tolerance)
    {
        Problem problem = InBox(dimension)
            .Region("*", beta: dimension == 2 ? Field.FromDiagonal(2, 0.5) : Field.FromDiagonal(2, 0.5, 1), alpha: 4)
            .Source([0.2, .. new double[dimension - 1]], 1)
            .Open("*");
        double Exact(double[] p) =>
            Length([(p[0] - 0.2) / Math.Sqrt(2), p[1] * Math.Sqrt(2), .. p[2..]]) is var r && dimension == 2
                ? Bessel.K(2 * r).K0 / Math.Tau
                : Math.Exp(-2 * r) / (2 * Math.Tau * r);
        AssertField(Solved(problem, tolerance), Exact);
    }

    /// <summary>On the axis of a ring, every point of it is equally far.</summary>
    [Test]
    public void ARingSourceHasItsValueOnTheAxis([Values(0, 3)] double alpha)
    {
        Solution solution = Solved(InCylinder().Region("*", beta: 3, alpha: alpha).Source([0.4, 0], 1).Open("*"), 1e-4);
        Assert.That(
            solution.Values([0, 0.3])[0],
            Is.EqualTo(Math.Exp(-Math.Sqrt(alpha / 3) / 2) / (6 * Math.PI)).Within(3e-6)
        );
    }

    /// <summary>A charge in one disc and its opposite in another, with nothing meshed between them.</summary>
    [Test]
    public void SpaceJoinsSeparateParts()
    {
        Problem problem = InBox(2, domain: "hypot(abs(x) - 0.5, y) - 0.45")
            .Region("*", beta: 1)
            .Open("*")
            .Source([0.5, 0], Math.Tau)
            .Source([-0.5, 0], -Math.Tau);
        AssertField(Solved(problem), p => Math.Log(Length(p[0] + 0.5, p[1]) / Length(p[0] - 0.5, p[1])));
    }

    [Test]
    public void WhatCannotGoOnForEverIsRefused()
    {
        static Problem Square() => InBox(2).Region("*", beta: 1);
        AssertRefused(Square().Source([0, 0], 2).Open("*"), "net charge of 2");
        AssertRefused(Square().Open("*", "x*y"), "constant or linear");
        Problem tube = new Problem(Geometry.FromLevelSet([1, 0], [2, 1], null)).Axisymmetric().Region("*", beta: 1);
        AssertRefused(tube.Open("*").Boundary("xmin", flux: 0), "do not close");
        AssertRefused(Square().Open("x*"), "do not close");
        AssertRefused(Square().Open("*").Convection("ymin", 1), "plane of symmetry");
        AssertRefused(Square().Open("*", "y").Boundary("ymin", flux: 0), "plane of symmetry");
        AssertRefused(Square().Region("*", f: 1).Open("*"), "go on for ever");
        AssertRefused(Square().Region("*", alpha: -1).Open("*"), "below zero");
        AssertRefused(Square().Periodic(["x"]).Open("ymax"), "periodic");
        AssertRefused(InBox(2, "x").Region("minus", beta: 1).Region("plus", beta: 2).Open("*"), "Only one material");
    }
}
