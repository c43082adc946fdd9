namespace Cusp.Tests.Solving.Estimation;

/// <summary>Small problems, and the comparison of a report's figures with closed forms.</summary>
internal static class Closed
{
    public static Problem Square(Field? levelSet = null) => new(Geometry.FromLevelSet([0, 0], [1, 1], levelSet, null));

    public static Problem Cube() => new(Geometry.FromLevelSet([0, 0, 0], [1, 1, 1], null, null));

    public static Report Converged(
        Problem problem,
        double tolerance = 1e-6,
        bool onPatches = false,
        double featureSize = 0
    )
    {
        Report report = Solver
            .Solve(
                problem,
                new SolverOptions
                {
                    Tolerance = tolerance,
                    MaxSeconds = 600,
                    PrefersPatches = onPatches,
                    FeatureSize = featureSize,
                }
            )
            .Report;
        Assert.That(report.Converged, report.Message);
        return report;
    }

    /// <summary>The bar holds the truth, and is no wider than it may be.</summary>
    public static void Covers(double value, double bar, double truth, double widest)
    {
        Assert.That(value, Is.EqualTo(truth).Within(bar));
        Assert.That(bar, Is.LessThanOrEqualTo(widest));
    }

    public static void CoversFlux(Report report, string part, double truth, double widest) =>
        Covers(report.Flux[part], report.FluxError[part], truth, widest);

    public static void CoversMean(Report report, double truth, double widest) =>
        Covers(report.Regions[0].Mean, report.Regions[0].MeanError, truth, widest);

    public static void CoversEnergy(Report report, double truth, double widest) =>
        Covers(report.Energy, report.EnergyError, truth, widest);
}
