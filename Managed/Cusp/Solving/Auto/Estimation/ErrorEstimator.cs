namespace Cusp.Solving.Auto;

/// <summary>
/// Estimates max|u - exact| from evidence that training did not fit. The fresh residuals say how much better a stage
/// is than the one before; the change of u between the two says what that stage's residuals had cost. Their ratio,
/// the problem's own sensitivity, turns the latest residuals into an error.
/// </summary>
internal sealed class ErrorEstimator(bool hasEdges)
{
    private const double Safety = 2;

    /// <summary>The sensitivity assumed until one has been measured.</summary>
    private const double Unmeasured = 30;

    private const double LeastSensitivity = 0.1;

    private readonly List<double> sensitivities = [];
    private double previousResidual = double.NaN;

    public bool IsCalibrated => sensitivities.Count > 0;

    /// <summary>The error for each unit of residual.</summary>
    public double Sensitivity { get; private set; } = Unmeasured;

    /// <summary>An error that the change between stages shows, whatever the residuals say.</summary>
    private double floor;

    /// <summary>Takes in a new stage.</summary>
    public void Advance(Inspection inspection, double change)
    {
        if (!double.IsNaN(change))
        {
            // The change is the earlier error less the later, and the later is smaller by about this ratio.
            double ratio = previousResidual > 0 ? inspection.Level / previousResidual : 1;
            double larger = Math.Max(previousResidual, inspection.Level);
            sensitivities.Add(larger > 0 ? change / larger / (1 - Math.Min(ratio, 0.7)) : 0);
            Sensitivity = Safety * Math.Max(LeastSensitivity, sensitivities.TakeLast(2).Max());

            // At a singular edge the error falls like a small power of the spacing: the changes still to come add up.
            floor = hasEdges && ratio > 0.2 ? 3 * change : 0;
        }

        previousResidual = inspection.Level;
    }

    public double ErrorOf(Inspection inspection) => Math.Max(floor, Math.Max(1.3 * inspection.LargestDirect, Sensitivity * inspection.Level));
}
