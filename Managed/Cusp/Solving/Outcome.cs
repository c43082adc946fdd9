namespace Cusp.Solving;

/// <summary>What a method hands back.</summary>
/// <param name="Model">The best approximation found.</param>
/// <param name="Reason">Why the method stopped.</param>
/// <param name="Message">A sentence on why it stopped and, if it fell short, what to do.</param>
/// <param name="EstimatedError">An estimate of max|u - exact| / max|exact|, with the geometry's share included.</param>
internal sealed record Outcome(Model Model, StopReason Reason, string Message, double EstimatedError)
{
    /// <summary>The share of the estimate that comes from not knowing the true surfaces.</summary>
    public double GeometryError { get; init; }

    public required Quantities Quantities { get; init; }

    /// <inheritdoc cref="Report.ResolvedSize"/>
    public double? ResolvedSize { get; init; }

    public double Loss { get; init; }

    public int Steps { get; init; }

    public int Parameters { get; init; }

    public int Rows { get; init; }

    /// <summary>The rows held by this rank.</summary>
    public int LocalRows { get; init; }

    public string[] Notes { get; init; } = [];
}
