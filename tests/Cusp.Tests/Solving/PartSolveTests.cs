using Cusp.Geometries.Primitives;
using Cusp.Tests.Solving.Patches;
using static Cusp.Tests.Solving.Parts;

namespace Cusp.Tests.Solving;

/// <summary>Whole solves of 3D parts with edges and vertices.</summary>
internal sealed class PartSolveTests
{
    /// <summary>The flux is from spectral elements on a graded tensor grid.</summary>
    [Test]
    public void ATurnedBlockInACubeHasTheFluxOfSpectralElements()
    {
        Solution solution = Stages.Converged(CubeInCube(), 1e-2);
        Assert.That(solution.Report.Flux["high"], Is.EqualTo(1.18380249).Within(1e-4));
        Assert.That(solution.Report.Notes, Has.Some.Contains("12 singular edges").And.Some.Contains("r^0.732"));

        // The part is symmetric about X = 1/2, and these are vertices and the middles of edges.
        double[] points = At(new(0.3, 0.25, 0.35), new(0.7, 0.25, 0.35), new(0.5, 0.65, 0.8), new(0.5, 0.25, 0.35)),
            u = solution.Values(points);
        Assert.That(
            new[] { (u[0] + u[1]) / 2, u[2], u[3] },
            Is.All.EqualTo(0.5).Within(solution.Report.EstimatedError)
        );
        Assert.That(Solution.FromBytes(solution.ToBytes()).Values(points), Is.EqualTo(u));
    }

    [Test]
    public void AReentrantEdgeIsResolvedByFewUnknowns()
    {
        const string Exact = $"hypot({X}, {Y})^(2/3) * cos(2/3 * atan2({X} - {Y}, -{X} - {Y})) * (1 + {Z})";
        Geometry elbow = Blocks([-1, 0, 1], [-1, 0, 1], [0, 0.5, 1], (i, j, _) => (i, j) == (1, 1) ? 0 : 1);
        Report report = Stages.Converged(new Problem(elbow).Region("*", beta: 1, f: 0, exact: Exact), 1e-3).Report;
        Assert.That(report.Parameters, Is.LessThan(5_000));

        // Beside the edge the data is nothing but rounding, which is no step.
        Assert.That(report.Notes, Has.Some.Contains("r^0.667"));
    }

    /// <summary>
    /// Each of the six sides would give the same u at the centre, and together they give 1. Close to a corner u is that
    /// of an octant, 2 / pi atan(x y / (z R)).
    /// </summary>
    [Test]
    public void ALidAtOneVoltIsResolvedUpToItsCorners()
    {
        Problem problem = new Problem(Geometry.FromLevelSet([0, 0, 0], [1, 1, 1], null))
            .Region("*", beta: 1)
            .Boundary("*", dirichlet: 0)
            .Boundary("zmax", dirichlet: 1);
        Solution solution = Stages.Converged(problem, 1e-4);
        Assert.That(
            solution.Values([0.5, 0.5, 0.5, 0.5, 1e-6, 1 - 1e-6, 0.5, 0, 1, 2e-6, 1e-6, 1 - 2e-6]),
            Is.EqualTo(new[] { 1.0 / 6, 0.5, 0.5, 2 / Math.PI * Math.Atan(1.0 / 3) }).Within(1e-4)
        );
        Assert.That(solution.Report.Regions[0].Minimum, Is.Zero.Within(1e-3));
        Assert.That(solution.Report.Regions[0].Maximum, Is.EqualTo(1).Within(1e-3));
        double[] corners = [0, 0, 1, 1, 0, 1, 1, 1, 1],
            u = solution.Values(corners);
        Assert.That(u, Is.All.InRange(0.1, 0.9));
        Assert.That(Solution.FromBytes(solution.ToBytes()).Values(corners), Is.EqualTo(u));
    }

    /// <summary>The centre's u is a series in the zeros of J0, 0.3839126.</summary>
    [Test]
    public void TheLidOfACanHasAValueAllRoundItsRim()
    {
        Problem problem = new Problem(Geometry.FromLevelSet([-1.2, -1.2, 0], [1.2, 1.2, 1], null, "x^2 + y^2 - 1"))
            .Region("*", beta: 1)
            .Boundary("*", dirichlet: 0)
            .Boundary("zmax", dirichlet: 1);
        Solution solution = Stages.Converged(problem, 1e-3);
        Assert.That(solution.Values([0, 0, 0.5])[0], Is.EqualTo(0.3839126).Within(1e-3));
        double[] rim = [.. Enumerable.Range(0, 20).SelectMany(i => new[] { Math.Cos(i), Math.Sin(i), 1 })];
        Assert.That(solution.Values(rim), Is.All.EqualTo(0.5).Within(1e-2));
    }

    /// <summary>Far from its ends, u on the axis is that of the square, 0.0736713533 by its Fourier series.</summary>
    [Test]
    public void ALongHeatedBarNeedsNoCellsAsSmallAsItsWidthAllAlong()
    {
        Geometry bar = Blocks([0, 1000], [0, 1], [0, 1], (_, _, _) => 1);
        Solution solution = Stages.Converged(
            new Problem(bar).Region("*", beta: 1, f: -1).Boundary("*", dirichlet: 0),
            1e-2
        );
        double[] u = solution.Values(At(new(400, 0.5, 0.5), new(0, 0, 0), new(1000, 0.5, 1), new Vector3D(700, 1, 1)));
        Assert.That(u, Is.EqualTo(new[] { 0.0736713533, 0, 0, 0 }).Within(7.4e-4));
        Assert.That(solution.Report.Parameters, Is.LessThan(15_000));
    }

    [Test]
    public void ThePackageSampleGivesOffItsHalfWatt()
    {
        var file = ProblemFile.Load(TestFiles.InProject("samples/package/package.toml"));
        Report report = Solver.Solve(file.Problem, file.Options with { MaxSeconds = 600 }).Report;
        Assert.That(report.Converged, report.Message);
        Assert.That(report.Flux["underside"] + report.Flux["top"], Is.EqualTo(-0.5).Within(5e-4));
    }

    [Test]
    public void WhenTheToleranceIsOutOfReachTheBestSolutionIsKeptWithItsWorstPlace()
    {
        Report report = Solver
            .Solve(CubeInCube(), new SolverOptions { MaxSeconds = 600, MemoryBudget = 300_000_000 })
            .Report;
        Assert.That(report.Reason, Is.EqualTo(StopReason.Stalled));
        Assert.That(report.Message, Does.Contain("memory budget").And.Contain("The residual is largest near"));
        Assert.That(report.EstimatedError, Is.LessThan(2e-2));
        Assert.That(report.Flux["high"], Is.EqualTo(1.18380249).Within(1e-4));
    }
}
