namespace Cusp;

/// <summary>The state of a running solve.</summary>
/// <param name="Step">The optimiser's step, or the automatic method's stage.</param>
/// <param name="Seconds">The time since the solve began.</param>
/// <param name="Loss">The latest weighted sum of squared residuals; NaN before there is one.</param>
/// <param name="EstimatedError">The latest estimate of the relative maximum error; NaN before there is one.</param>
/// <param name="Parameters">The size of the model.</param>
public readonly record struct Progress(int Step, double Seconds, double Loss, double EstimatedError, int Parameters);
