using CsCheck;
using Cusp.Numerics;
using Cusp.Solving;
using Cusp.Solving.Estimation;
using Cusp.Solving.Surveying;

namespace Cusp.Tests.Solving.Estimation;

/// <summary>The estimator and the stopping rule, on made-up stages whose true errors are known.</summary>
internal sealed class EstimationTests
{
    private const double Tolerance = 1e-6;

    [Test]
    public void NoStageIsAcceptedWithAnErrorOverTheTolerance() =>
        Gen.Select(Gen.Double[-1, 5], Gen.Double[0.001, 0.6], Gen.Double[-9, -1])
            .Sample(
                (digitsLost, ratio, digits) =>
                {
                    double[] errors =
                    [
                        .. Enumerable.Range(0, 60).Select(i => Math.Pow(10, digits) * Math.Pow(ratio, i)),
                    ];
                    (StopReason? reason, StageHistory history) = Run(errors, Math.Pow(10, digitsLost));
                    Assert.That(history.Best!.IsAccepted, $"{reason}");
                    Assert.That(errors[history.Count - 1], Is.LessThanOrEqualTo(Tolerance));
                    Assert.That(
                        errors[Math.Max(0, history.Count - 2)],
                        Is.GreaterThan(Math.Min(Tolerance * ratio / 100, errors[0] / 2))
                    );
                },
                seed: "0000000000a1",
                iter: 300,
                threads: 1
            );

    [Test]
    public void OneStageIsNeverEnough() => Assert.That(Run([1e-15], 1).History.Best!.IsAccepted, Is.False);

    [Test]
    public void ALargeChangeOverrulesSmallResiduals()
    {
        var estimator = new ErrorEstimator(Tolerance, hasEdges: false);
        Iterate[] stages = [Stage(1e-9, double.NaN), Stage(5e-10, 0.1)];
        Array.ForEach(stages, estimator.Assess);
        Assert.That(stages[1].RelativeError, Is.GreaterThan(0.03));
    }

    [Test]
    public void TheGeometrysErrorIsCountedAndEndsTheSolve()
    {
        (StopReason? reason, StageHistory history) = Run([1e-2, 1e-4, 1e-6, 1e-8], 1, geometry: 1e-3);
        Assert.That((reason, history.Count), Is.EqualTo((StopReason.GeometryLimit, 3)));
        Assert.That(history.Best!.RelativeError, Is.EqualTo(1e-3).Within(1).Percent);
    }

    [TestCase(1e-4, 6)]
    [TestCase(0.2, 31)]
    public void StagnationStopsLaterWhileTheErrorIsLarge(double error, int stages)
    {
        (StopReason? reason, StageHistory history) = Run(
            [.. Enumerable.Range(0, 50).Select(i => error * Math.Pow(0.95, i))],
            1
        );
        Assert.That((reason, history.Count), Is.EqualTo((StopReason.Stalled, stages)));
    }

    [Test]
    public void AStageThatIsNotAcceptedNeverReportsAnErrorWithinTheTolerance() =>
        Gen.Double[0.05, 3]
            .Sample(
                share =>
                {
                    Iterate best = Run([30 * share * Tolerance, share * Tolerance], 1).History.Best!;
                    Assert.That(best.RelativeError <= Tolerance, Is.EqualTo(best.Estimate.Cautious <= Tolerance));
                },
                seed: "0000000000a2",
                iter: 200,
                threads: 1
            );

    [Test]
    public void AStageThatIsClearlyWorseIsNotKept()
    {
        StageHistory history = Run([1e-2, 1e-4, 1e-1], 1).History;
        Assert.That(history.Best!.Norms.Level, Is.EqualTo(1e-4));
    }

    [TestCase(1e-5, 1)]
    [TestCase(1e-2, 10)]
    public void AWorseStageCastsDoubtOnTheOneThatIsKept(double last, double doubt)
    {
        StageHistory history = Run([1e-2, 1e-4, last], 1).History;
        double before = history.Best!.Estimate.Cautious;
        Assert.That(history.Conclude()!.Estimate.Cautious / before, Is.EqualTo(doubt).Within(1e-9));
    }

    /// <summary>Stages whose residuals are their errors over a sensitivity, until the rule stops them.</summary>
    private static (StopReason? Reason, StageHistory History) Run(
        double[] errors,
        double sensitivity,
        double geometry = 0
    )
    {
        (var estimator, var history) = (new ErrorEstimator(Tolerance, hasEdges: false), new StageHistory());
        StopReason? reason = null;
        for (int i = 0; i < errors.Length && reason is null; i++)
        {
            Iterate stage = Stage(
                errors[i] / sensitivity,
                i == 0 ? double.NaN : Math.Abs(errors[i - 1] - errors[i]),
                geometry
            );
            estimator.Assess(stage);
            reason = history.Add(stage);
        }

        return (reason, history);
    }

    private static MadeUp Stage(double residual, double change, double geometry = 0) =>
        new()
        {
            Norms = new ResidualNorms(residual, residual, 0, 1, residual * residual),
            Values = new ValueNorms(1, 1, change),
            GeometryError = geometry,
            Parameters = 1,
            Rows = (1, 1),
        };

    private sealed class MadeUp : Iterate
    {
        public override Point WorstPlace => new(0, 0);

        public override Peak? UnresolvedFeature() => null;

        public override (Model Model, Quantities Quantities) Finish(Doubt doubt) => throw new NotSupportedException();
    }
}
