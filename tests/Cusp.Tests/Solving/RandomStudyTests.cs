using Cusp.Study;

namespace Cusp.Tests.Solving;

/// <summary>A slice of benchmarks/Cusp.Study, with each family in it.</summary>
internal sealed class RandomStudyTests
{
    /// <summary>The constants were fitted on seeds below 1500.</summary>
    private const int FirstSeed = 4000;

    [Test]
    public void TheEstimateHolds()
    {
        using var folder = new ScratchFolder();
        IEnumerable<RandomProblem> problems = Enumerable
            .Range(FirstSeed, Family.Rotation.Count)
            .Where(seed => Family.Of(seed) != Family.OutOfReach)
            .DistinctBy(Family.Of)
            .Select(seed => RandomProblem.Of(seed));
        Trial[] trials = [.. problems.Select(problem => Trial.Run(problem, folder.Root, 600))];
        string lines = string.Join('\n', trials.Select(Tally.Line));
        Assert.That(
            trials.All(trial =>
                trial.Converged
                && !trial.IsOverTolerance
                && !trial.IsFalselyConverged
                && trial.Error <= 10 * trial.Estimate
            ),
            lines
        );
        Assert.That(trials.Select(trial => trial.Problem.Family.ToString()), Has.Some.StartsWith("3D"));
        Assert.That(Tally.ShareCovered([.. trials.SelectMany(trial => trial.Readings)]), Is.GreaterThan(0.98), lines);
        Assert.That(trials.Count(trial => !trial.IsEstimateFair), Is.LessThanOrEqualTo(2), lines);
    }

    [Test]
    public void TheEstimateHoldsOnParts([Range(0, 4)] int index)
    {
        using var folder = new ScratchFolder();
        Trial trial = Trial.Run(RandomProblem.Of(Family.FirstPartSeed + FirstSeed + index, 1e-2), folder.Root, 600);
        Assert.That(trial.Converged && !trial.IsFalselyConverged && !trial.IsEstimateLow, Tally.Line(trial));
    }

    /// <summary>Each family in the plane and revolved, and the conductors and open space in 3D.</summary>
    [Test]
    public void TheEstimateHoldsWithConditions()
    {
        using var folder = new ScratchFolder();
        Trial[] trials =
        [
            .. Enumerable
                .Range(0, 20)
                .Concat([31, 33])
                .Select(index =>
                    Trial.Run(
                        RandomProblem.Of(Family.FirstConditionSeed + 40 + index, index < 20 ? 1e-4 : 1e-2),
                        folder.Root,
                        600
                    )
                ),
        ];
        string lines = string.Join('\n', trials.Select(Tally.Line));
        Assert.That(trials.All(trial => trial.Converged && !trial.IsFalselyConverged && !trial.IsEstimateLow), lines);
        Reading[] readings = [.. trials.SelectMany(trial => trial.Readings).Where(reading => reading.IsChecked)];
        Assert.That(Tally.ShareCovered(readings), Is.GreaterThan(0.98), lines);
        Assert.That(
            readings.Select(reading => reading.Figure.Kind).Distinct(),
            Is.EquivalentTo(Enum.GetValues<FigureKind>())
        );
    }

    [Test]
    public void AProblemOutOfReachIsNotCalledConverged()
    {
        using var folder = new ScratchFolder();

        // A count of stages, unlike a time, stops at the same place on every machine.
        Trial trial = Trial.Run(RandomProblem.Of(FirstSeed + 39, 1e-6), folder.Root, 6000, stages: 4);
        Assert.That(!trial.Converged && trial.Error <= 10 * trial.Estimate, Tally.Line(trial));
    }
}
