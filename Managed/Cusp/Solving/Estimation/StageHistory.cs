namespace Cusp.Solving.Estimation;

/// <summary>The stopping rule: keeps the best stage so far, and says when more would be of no use.</summary>
internal sealed class StageHistory
{
    /// <summary>
    /// Above this relative error a model may be too coarse to see the solution at all, and is given longer.
    /// </summary>
    public const double ResolvedError = 1e-2;

    private const int MostCoarseStages = 30;

    /// <summary>Below this relative error rounding is near, so fewer stages without progress are allowed.</summary>
    private const double NearRounding = 1e-10;

    /// <summary>The stages in which the worst figure's bar must halve.</summary>
    private const int FigurePatience = 3;

    /// <summary>The relative residuals of the present discretisation's stages.</summary>
    private readonly List<double> levels = [];

    /// <summary>The shortfalls of those of them whose u was good enough.</summary>
    private readonly List<double> demands = [];

    private double lastLevel;

    /// <summary>Whether the best stage is of the present discretisation.</summary>
    private bool isBestComparable;

    /// <summary>
    /// The latest stage, unless one before it was clearly better and nothing since has shown otherwise.
    /// </summary>
    public Iterate? Best { get; private set; }

    /// <summary>The largest max|u| of any stage.</summary>
    public double LargestPeak { get; private set; }

    public int Count { get; private set; }

    /// <summary>
    /// Takes in a stage with its estimate, and says why to stop, or null. An accepted model that still misses the
    /// tolerance is held back by the geometry.
    /// </summary>
    public StopReason? Add(Iterate latest)
    {
        (Best, Count) = (Best is not null && IsClearlyBetter(Best, latest) ? Best : latest, Count + 1);
        (lastLevel, isBestComparable) = (latest.Norms.Level, isBestComparable || Best == latest);
        LargestPeak = Math.Max(LargestPeak, latest.Values.Peak);
        levels.Add(latest.Relative(latest.Norms.Level));
        if (latest.IsAccepted)
        {
            return StopReason.GeometryLimit;
        }

        demands.AddRange(
            latest.Review is { Demand: > 1 } review && latest.Estimate.Cautious <= latest.Estimate.Allowed
                ? [review.Demand]
                : []
        );
        if (latest.IsAtRounding && latest.Review?.Demand > 1)
        {
            return StopReason.Stalled;
        }

        if (demands.Count > FigurePatience && demands[^FigurePatience..].Min() > 0.5 * demands[..^FigurePatience].Min())
        {
            return StopReason.Stalled;
        }

        bool isResolved = Best.RelativeError < ResolvedError,
            isOutOfStages = levels.Count > MostCoarseStages;
        return ResidualHasStagnated(Best) && (isResolved || isOutOfStages) ? StopReason.Stalled : null;
    }

    /// <summary>
    /// The stage to return. If the last one fitted worse, it has met an instability or data that the best one missed,
    /// and the best one's estimate is raised halfway, on a logarithmic scale, to what the last one's residuals imply.
    /// </summary>
    public Iterate? Conclude()
    {
        double doubt = Best is null || !isBestComparable ? 1 : Math.Sqrt(lastLevel / Best.Norms.Level);
        if (doubt > 1 && double.IsFinite(doubt))
        {
            Estimate own = Best!.Estimate;
            Best.Estimate = own with { Likely = doubt * own.Likely, Cautious = doubt * own.Cautious };
            Best.Review = null;
        }

        return Best;
    }

    /// <summary>The stages to come are of another discretisation, whose progress is judged afresh.</summary>
    public void Restart()
    {
        isBestComparable = false;
        levels.Clear();
        demands.Clear();
    }

    private static bool IsClearlyBetter(Iterate earlier, Iterate later) =>
        !double.IsFinite(later.Norms.Level)
        || (
            earlier.Estimate.IsCalibrated
            && !later.IsAccepted
            && !(later.FitError < 2 * earlier.FitError)
            && !(later.Values.Change > 3 * later.FitError)
        );

    /// <summary>Whether the last few stages have failed to halve the residual.</summary>
    private bool ResidualHasStagnated(Iterate best)
    {
        int patience = best.RelativeError < NearRounding ? 2 : 4;
        return levels.Count > patience + 1 && levels[^patience..].Min() > 0.5 * levels[..^patience].Min();
    }
}
