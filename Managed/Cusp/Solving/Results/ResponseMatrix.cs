namespace Cusp;

/// <summary>
/// A matrix of terminals, or the effective tensor of a periodic cell, with an error bar on each entry.
/// </summary>
public sealed partial record ResponseMatrix
{
    internal ResponseMatrix() { }

    /// <summary>The terminals, or the periodic axes, in the order of the rows and columns.</summary>
    public IReadOnlyList<string> Names { get; internal init; } = [];

    /// <summary>[row][column].</summary>
    public IReadOnlyList<IReadOnlyList<double>> Values { get; internal init; } = [];

    /// <summary>The absolute error bar of each of the <see cref="Values"/>; NaN where it is unknown.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Errors { get; internal init; } = [];

    /// <summary>Whether every bar is within the tolerance times the largest entry.</summary>
    public bool Converged => Reason == StopReason.Converged;

    /// <summary>"converged" or "not_converged".</summary>
    public string Status => Converged ? "converged" : "not_converged";

    /// <summary>Why the solve ended.</summary>
    public StopReason Reason { get; internal init; }

    /// <summary>A sentence on why it ended and, if it fell short, what to do.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>The tolerance that was asked for.</summary>
    public double Tolerance { get; internal init; }

    /// <summary>The time from the loaded problem to the matrix.</summary>
    public double Seconds { get; internal init; }

    /// <summary>Sentences on how the input was understood, and on what to beware of.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>Whether it is an effective tensor.</summary>
    internal bool IsTensor { get; init; }
}
