using Cusp.Tests.Solving.Patches;

namespace Cusp.Tests.Solving;

/// <summary>Whole solves in which a condition changes inside a 3D face.</summary>
internal sealed class RimSolveTests
{
    private static Problem Block => new Problem(Geometry.FromLevelSet([0, 0, 0], [1, 1, 1], null)).Region("*", beta: 2);

    /// <summary>Weber's solution for a disc of radius a on a half space, through which the flux is 4 beta a.</summary>
    [Test]
    public void ADiscContactHasTheSpreadingResistanceOfAHalfSpace()
    {
        const string R = "hypot(x - 0.45, y - 0.5)";
        Problem problem = Block
            .Boundary("disc", dirichlet: 1, where: $"z > 0.999999 and {R} < 0.25")
            .Boundary("zmax", flux: 0)
            .Boundary("*", dirichlet: $"2/pi * asin(0.5 / (hypot({R} - 0.25, z - 1) + hypot({R} + 0.25, z - 1)))");
        Solution solution = Stages.Converged(problem, 3e-2);
        Assert.That(solution.Report.Flux["disc"], Is.EqualTo(2).Within(1e-2));
        Assert.That(solution.Report.Notes, Has.Some.Contains("r^0.5"));
        Assert.That(solution.Geometry.Faces, Has.Length.EqualTo(6));
    }

    /// <summary>The mean of u over each level is linear in z, since the sides are insulated.</summary>
    [Test]
    public void AStepInTheGivenValuesIsAnEdge()
    {
        Problem problem = Block.Boundary("zmax", dirichlet: "if(x < 0.3, 0, 1)").Boundary("zmin", dirichlet: 0);
        Solution solution = Stages.Converged(problem, 1e-3);
        Assert.That(solution.Report.Flux["zmin"], Is.EqualTo(-1.4).Within(1e-3));
        Assert.That(solution.Values([0.3 + 1e-6, 0.5, 1 - 1e-6])[0], Is.EqualTo(0.75).Within(1e-3));
    }

    [Test]
    public void ACallbackThatCutsAFaceIsNotCalledConverged()
    {
        Report Solve(Func<double[], bool> picks) =>
            Solver
                .Solve(
                    Block
                        .Boundary("*", dirichlet: "z")
                        .Boundary("part", dirichlet: 1, where: Implicit.Shapes.Callback(p => picks(p) ? 1 : 0))
                )
                .Report;
        Report whole = Solve(p => p[2] > 0.999999),
            cut = Solve(p => p[2] > 0.999999 && p[0] < 0.37);
        Assert.That((whole.Converged, cut.Converged), Is.EqualTo((true, false)));
        Assert.That(whole.Flux["part"], Is.EqualTo(2).Within(1e-6));
        Assert.That(cut.Message, Does.Contain("a rim that could not be followed"));
    }
}
