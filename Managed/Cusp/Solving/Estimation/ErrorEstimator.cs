namespace Cusp.Solving.Estimation;

/// <summary>An estimate of max|u - exact|.</summary>
/// <param name="Likely">The best guess.</param>
/// <param name="Cautious">A figure that the error seldom passes. It is this that must meet the target.</param>
/// <param name="Allowed">What the tolerance allows, beside the geometry's own error.</param>
/// <param name="Target">
/// The error at which to stop. It may be lower, for the sake of u's variation or of a figure.
/// </param>
/// <param name="IsCalibrated">Whether it rests on a comparison with an earlier stage.</param>
internal readonly record struct Estimate(
    double Likely,
    double Cautious,
    double Allowed,
    double Target,
    bool IsCalibrated
);

/// <summary>
/// Estimates the error of each stage of one discretisation a posteriori. The residuals say how much better a stage is
/// than the one before; the change of u between the two says what that stage's residuals had cost. Their ratio, the
/// problem's own sensitivity, turns the latest residuals into an error. The constants were fitted on random problems.
/// </summary>
/// <param name="tolerance">The relative error wanted.</param>
/// <param name="hasEdges">Whether u is singular along edges, for which the basis has no units.</param>
/// <param name="gain">That of the nearest <see cref="Resonance"/>.</param>
internal sealed class ErrorEstimator(double tolerance, bool hasEdges, double gain = 0)
{
    /// <summary>The sensitivity assumed until one has been measured.</summary>
    private const double Unmeasured = 30;

    private const double LeastSensitivity = 0.1;

    /// <summary>The share of max|u| that its rounding, and that of the points, comes to.</summary>
    private const double Rounding = 4e-15;

    /// <summary>A residual below this share of it is mostly rounding.</summary>
    private const double NoiseLevel = 1e-12;

    private readonly List<double> sensitivities = [];
    private double previousLevel = double.NaN;

    /// <summary>An error that the change between stages shows, whatever the residuals say.</summary>
    private double floor;

    /// <summary>Gives the next stage its estimate.</summary>
    public void Assess(Iterate iterate)
    {
        Calibrate(iterate.Norms.Level, iterate.Values.Change);
        (double likely, double cautious) = ErrorOf(iterate);
        (double target, bool isCalibrated) = (Target(iterate), sensitivities.Count > 0);
        if (isCalibrated && likely <= Math.Max(target, tolerance * iterate.Values.Peak))
        {
            iterate.CheckClosely();
            (double closer, double closerCautious) = ErrorOf(iterate);
            (likely, cautious) = (Math.Max(likely, closer), Math.Max(cautious, closerCautious));
        }

        iterate.Estimate = new Estimate(likely, cautious, Allowed(iterate), target, isCalibrated);
    }

    private void Calibrate(double level, double change)
    {
        if (!double.IsNaN(change))
        {
            // The change is the earlier error less the later, and the later is smaller by about this ratio.
            double ratio = previousLevel > 0 ? level / previousLevel : 1,
                larger = Math.Max(previousLevel, level);
            sensitivities.Add(
                Math.Max(LeastSensitivity, larger > 0 ? change / larger / (1 - Math.Min(ratio, 0.7)) : 0)
            );

            // At a singular edge the error falls like a small power of the spacing: the changes still to come add up.
            floor = hasEdges && ratio > 0.2 ? 2 * change : 0;
        }

        previousLevel = level;
    }

    private (double Likely, double Cautious) ErrorOf(Iterate iterate)
    {
        ResidualNorms norms = iterate.Norms;
        (double last, double before) =
            sensitivities.Count > 0
                ? (sensitivities[^1], sensitivities[Math.Max(0, sensitivities.Count - 2)])
                : (Unmeasured, Unmeasured);

        // Residuals are scaled for a sensitivity of 1, and one measurement is noisy; so the truth tends to lie between.
        double greater = Math.Max(last, before),
            sensitivity = Math.Max(1.5 * Math.Pow(last * before, 0.3), greater / 4);
        double likely = Math.Max(floor, Math.Max(1.2 * norms.LargestOfValues, sensitivity * norms.Level));

        // A residual may fall wholly on a resonant mode. One at the level of rounding, being noise, is likely to.
        double peak = iterate.Values.Peak,
            amplified = gain * (iterate.ShareOnMode * norms.Level + Rounding * peak),
            noise = Math.Max(
                Rounding * peak,
                gain * iterate.ShareOnMode * Math.Min(norms.Level, NoiseLevel * peak) / 2
            );
        likely = Math.Max(likely, noise);

        // Two stages round alike, so their change does not show what rounding costs.
        likely += Math.Min(likely, NoiseLevel * peak);

        // A lone large residual moves u little, unless it is the fringe of a feature that the points have missed.
        return (
            likely,
            Math.Max(iterate.Margin * likely, Math.Max(Math.Max(greater * norms.Level, amplified), norms.Largest / 20))
        );
    }

    /// <summary>Fitting far below the geometry's own error would gain nothing.</summary>
    private double Allowed(Iterate iterate) =>
        Math.Max(iterate.GeometryError / 10, tolerance * iterate.Values.Peak - iterate.GeometryError);

    /// <summary>
    /// The tolerance is relative to max|u|; but when u is a large offset plus a small variation, it is the variation
    /// that the user wants to see.
    /// </summary>
    private double Target(Iterate iterate)
    {
        (double peak, double range, _) = iterate.Values;
        double wanted = Math.Max(tolerance * 10 * range, 1e-13 * peak);
        return Math.Min(Allowed(iterate), Math.Max(iterate.GeometryError / 10, wanted));
    }
}
