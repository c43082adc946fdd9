using System.Globalization;
using Cusp.Formats;
using Cusp.Numerics;
using Cusp.Solving.Paper;

namespace Cusp.Tests.Solving.Paper;

public class PaperMethodTests
{
    [Test]
    public void TheEstimateBoundsTheTrueErrorAndDecidesConvergence([Values(1e-2, 1e-7)] double tolerance)
    {
        Report report = Solver.Solve(Circle.Problem(), Circle.Options() with { Tolerance = tolerance }).Report;
        Assert.That(report.EstimatedError / report.TrueError!.Maximum, Is.InRange(1, 4));
        Assert.That(report.Reason, Is.EqualTo(tolerance > 1e-3 ? StopReason.Converged : StopReason.TrainingEnded));
        Assert.That((report.Parameters, report.Rows, report.Steps), Is.EqualTo((80, 300, 300)));
        Assert.That(report.Phases.Keys, Is.SupersetOf(new[] { "residuals", "jacobian", "gram", "cholesky" }));
    }

    [Test]
    public void ASmallLossWithAWrongAnswerIsNotConverged()
    {
        // The network has more parameters than there are points.
        PaperOptions few = Circle.Small with { InteriorCount = 5, InterfaceCount = 3, BoundaryCount = 4 };
        Report report = Solver.Solve(Circle.Problem(), Circle.Options(few) with { Tolerance = 1e-4 }).Report;
        Assert.That(report.Loss, Is.LessThan(1e-10));
        Assert.That(report.Converged, Is.False);
        Assert.That(report.EstimatedError, Is.GreaterThan(report.TrueError!.Maximum).And.GreaterThan(1e-3));
    }

    [Test]
    public void AJumpIsCarriedByASecondNetworkAndSurvivesTheSolutionFile()
    {
        PaperOptions paper = Circle.Small with
        {
            Layers = 2,
            Neurons = 8,
            Activation = Activation.Tanh,
            JumpNeurons = 8,
            JumpCount = 50,
        };
        Solution solution = Solver.Solve(Circle.Problem(jump: 2), Circle.Options(paper));
        Assert.That(solution.Report.TrueError!.Maximum, Is.LessThan(2e-3));
        double[] onCircle = [0.3, 0.4];
        Assert.That(
            solution.Values(onCircle, "plus")[0] - solution.Values(onCircle, "minus")[0],
            Is.EqualTo(2 * Math.Cos(0.3)).Within(1e-5)
        );

        Solution reopened = Solution.FromBytes(solution.ToBytes());
        double[] points = [0.1, 0.2, -0.7, 0.9];
        Assert.That(reopened.Values(points), Is.EqualTo(solution.Values(points)));
        Assert.That(reopened.Gradients(points), Is.EqualTo(solution.Gradients(points)));
    }

    [Test]
    public void DamagedSolutionFilesAreRefusedCleanly()
    {
        PaperOptions paper = Circle.Small with { Neurons = 2, MaxSteps = 0, JumpNeurons = 2 };
        var writer = new Cusp.Foundation.ArchiveWriter();
        Geometry geometry = Circle.Square;
        Circle.Fit(Circle.Problem(geometry, jump: 1), Circle.Options(paper)).Model.Write(writer);
        Mutations.Run(
            "paper model",
            [writer.Bytes.ToArray()],
            bytes =>
                ModelArchive
                    .Read(new Cusp.Foundation.ArchiveReader(bytes, "model"), geometry)
                    .Evaluate(0, new Points(2, [0.1, 0.2]), 2),
            cases: 300
        );
    }

    [Test]
    public void NeumannFluxAndRobinConditionsHold()
    {
        Problem problem = Circle
            .Problem()
            .Boundary("xmin", neumann: Field.Exact)
            .Boundary("ymin", flux: Field.Exact)
            .Boundary("xmax", robin: new Robin(2, 3));
        SolverOptions options = Circle.Options(Circle.Small with { Neurons = 30, MaxSteps = 500 });
        Assert.That(Solver.Solve(problem, options).Report.TrueError!.Maximum, Is.LessThan(2e-3));
    }

    [Test]
    public void AnyUnitsGiveTheSameAccuracy([Values(1e-6, 1e4)] double size)
    {
        string s = size.ToString(CultureInfo.InvariantCulture),
            x = $"(x/{s} - 50)",
            y = $"(y/{s})",
            r2 = $"({x}^2 + {y}^2)";
        Problem problem = new Problem(
            Geometry.FromLevelSet([49 * size, -size], [51 * size, size], $"{s}^2 * ({r2} - 1/4)")
        )
            .Region("minus", beta: 4e-11, exact: $"{s} * ({x} + sin({y}))")
            .Region("plus", beta: 1e-11, exact: $"{s} * ({x} + sin({y}) + {r2} - 1/4)");
        Report report = Solver.Solve(problem, Circle.Options()).Report;
        Assert.That(report.TrueError!.Maximum, Is.LessThan(1e-3));
        Assert.That(report.Notes, Has.Some.Contains("not of unit size"));
    }

    [Test]
    public void PointCloudsAreSolvedThroughAFittedLevelSet()
    {
        Geometry clouds = Geometry.FromPointClouds(
            2,
            [
                [.. Circle.Ring(60).SelectMany(point => point)],
            ],
            [
                [.. Circle.Ring(80, 1).SelectMany(point => point)],
            ]
        );
        Report report = Solver.Solve(Circle.Problem(clouds), Circle.Options()).Report;
        Assert.That(report.TrueError!.Maximum, Is.LessThan(5e-3).And.LessThan(report.EstimatedError));
        Assert.That(report.Notes, Has.Some.Contains("phi was fitted"));
    }

    [Test]
    public void OneMaterialTrainsOnThePositionAlone()
    {
        Problem problem = new Problem(Geometry.FromLevelSet([-1, -1], [1, 1], null)).Region(
            "*",
            beta: 1,
            exact: "exp(x) * cos(y)"
        );
        Report report = Solver
            .Solve(problem, Circle.Options(Circle.Small with { Neurons = 25, MaxSteps = 500 }))
            .Report;
        Assert.That(report.Parameters, Is.EqualTo(25 * 4));
        Assert.That(report.TrueError!.Maximum, Is.LessThan(1e-4));
    }

    [Test]
    public void TheSameSeedGivesTheSameBits()
    {
        double[] Trained(long seed) =>
            Circle
                .Fit(
                    Circle.Problem(),
                    Circle.Options(Circle.Small with { MaxSteps = 60 }) with
                    {
                        Seed = seed,
                        Threads = 2,
                    }
                )
                .Trained.Parameters;
        double[] first = Trained(5);
        Assert.That(Trained(5), Is.EqualTo(first));
        Assert.That(Trained(6), Is.Not.EqualTo(first));
    }

    [Test]
    public void TheLossIsTheMeanSquareOfEachConditionTimesItsWeight()
    {
        // ReLU on x alone has no second derivative and no jump, so the first two terms are f^2 and c rho^2
        // whatever the weights.
        Problem problem = new Problem(Circle.Square)
            .Region("*", beta: 2, f: 3)
            .Interface("minus", "plus", fluxJump: 5)
            .Boundary("*", dirichlet: 1);
        PaperOptions untrained = Circle.Small with
        {
            MaxSteps = 0,
            Activation = Activation.Relu,
            Input = NetworkInput.None,
        };
        double Loss(PaperOptions paper) => Circle.Fit(problem, Circle.Options(paper)).Trained.Loss;
        double boundary = Loss(untrained) - 9 - 25;
        Assert.That(boundary, Is.InRange(0.05, 4));
        Assert.That(
            Loss(untrained with { InterfaceWeight = 3, BoundaryWeight = 7 }),
            Is.EqualTo(9 + 3 * 25 + 7 * boundary).Within(1e-10)
        );
        Assert.That(Loss(untrained with { DivideByBeta = true }), Is.EqualTo(9.0 / 4 + 25 + boundary).Within(1e-10));
    }

    [Test]
    public void CancellingKeepsTheNetworkAndVouchesForNothing()
    {
        Report report = Solver
            .Solve(Circle.Problem(), Circle.Options() with { OnProgress = progress => progress.Step < 40 })
            .Report;
        Assert.That((report.Reason, report.Steps, report.EstimatedError), Is.EqualTo((StopReason.Cancelled, 40, 1.0)));
    }

    [Test]
    public void RunningOutOfTimeIsSaid()
    {
        Report report = Solver.Solve(Circle.Problem(), Circle.Options() with { MaxSeconds = 1e-9 }).Report;
        Assert.That((report.Reason, report.Steps), Is.EqualTo((StopReason.TimeLimit, 0)));
        Assert.That(report.EstimatedError, Is.GreaterThan(0.1));
    }

    [Test]
    public void ThreeRanksShareTheRowsAndTakeTheStepsOfOne()
    {
        SolverOptions options = Circle.Options(Circle.Small with { MaxSteps = 40, JumpNeurons = 3, JumpCount = 20 });
        PaperFit alone = Circle.Fit(Circle.Problem(jump: 1), options);
        PaperFit[] shared = ThreadRanks.Run(3, rank =>
            Circle.Fit(Circle.Problem(jump: 1), options with { Communicator = rank })
        );
        Assert.That(shared.Sum(fit => fit.LocalRows), Is.EqualTo(300));
        Assert.That(shared.Select(fit => fit.LocalRows), Is.All.InRange(95, 105));
        Assert.That(
            shared[2].Trained.Parameters,
            Is.EqualTo(shared[0].Trained.Parameters).And.EqualTo(alone.Trained.Parameters).Within(1e-6)
        );
    }

    [Test]
    public void RanksWithDifferentSeedsAllFail()
    {
        string[] messages = ThreadRanks.Run(2, rank =>
            Assert
                .Throws<CuspException>(() =>
                    Solver.Solve(Circle.Problem(), Circle.Options() with { Seed = rank.Rank, Communicator = rank })
                )!
                .Message
        );
        Assert.That(messages[0], Does.Contain("failed on rank 1"));
        Assert.That(messages[1], Does.Contain("seed differs"));
    }

    [TestCase("feature_size")]
    [TestCase("learning_rate")]
    [TestCase("interior_count")]
    [TestCase("boundary_weight")]
    public void RanksWithDifferentSettingsAllFail(string key)
    {
        SolverOptions Of(ICommunicator rank) =>
            SolverSettings.Apply(Circle.Options(), key, rank.Rank == 0 ? "1" : "2") with
            {
                Communicator = rank,
            };
        string[] messages = ThreadRanks.Run(2, rank =>
            Assert.Throws<CuspException>(() => Solver.Solve(Circle.Problem(), Of(rank)))!.Message
        );
        Assert.That(messages[0], Does.Contain("failed on rank 1"));
        Assert.That(messages[1], Does.Contain($"{key} differs"));
    }
}
