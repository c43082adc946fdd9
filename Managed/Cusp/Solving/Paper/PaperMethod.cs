using Cusp.Foundation;
using Cusp.Solving.Estimation;

namespace Cusp.Solving.Paper;

/// <summary>
/// The cusp-capturing physics-informed neural network (Tseng, Lin, Hu and Lai, arXiv 2210.08424), which the code calls
/// "the paper". Trains just as it says, and then says how good the result is.
/// </summary>
internal static class PaperMethod
{
    /// <summary>The estimate when there was no chance to make one: no digit is vouched for.</summary>
    private const double Unknown = 1;

    public static Outcome Solve(SolveContext context)
    {
        context.Setup.Extensions.Refuse("method = \"paper\"", "Use method = \"auto\".");
        if (context.Setup.Geometry.HasSlits)
        {
            throw new CuspException(
                "method = \"paper\" does not support thin electrodes and walls. Use method = \"auto\"."
            );
        }

        PaperFit fit = PaperFit.Of(context);
        ReferenceEstimate? estimate = fit.Interruption == StopReason.Cancelled ? null : EstimateError(context, fit);
        double error = estimate?.Error ?? Unknown;
        Quantities quantities = context.Supervisor.Time("quantities", () => FiguresOf(context, fit, estimate));
        Shortfall shortfall = Shortfall.Of(quantities, context.Setup, context.Options.Tolerance, error);
        (StopReason reason, string message) = Termination(
            context.Options,
            fit,
            estimate,
            context.Ranks.Any(shortfall.Ratio > 1) ? shortfall : null
        );
        context.Supervisor.Record(fit.Trained.Steps, fit.Trained.Loss, error, fit.Trained.Parameters.Length);
        return new Outcome(fit.Model, reason, message, error)
        {
            Quantities = quantities,
            GeometryError = estimate?.Reference.GeometryError ?? 0,
            ResolvedSize = estimate?.Reference.ResolvedSize,
            Loss = fit.Trained.Loss,
            Steps = fit.Trained.Steps,
            Parameters = fit.Trained.Parameters.Length,
            Rows = fit.Rows,
            LocalRows = fit.LocalRows,
            Notes = fit.Notes,
        };
    }

    /// <summary>
    /// Null if the caller cancels before there is a reference, for the trained network must not be lost.
    /// </summary>
    private static ReferenceEstimate? EstimateError(SolveContext context, PaperFit fit)
    {
        try
        {
            return context.Supervisor.Time("estimate", () => ReferenceEstimate.Of(context, fit));
        }
        catch (CuspException fault) when (fault.Kind == ErrorKind.Cancelled)
        {
            return null;
        }
    }

    /// <summary>The network's own figures. Their bars reach to the far side of the reference's.</summary>
    private static Quantities FiguresOf(SolveContext context, PaperFit fit, ReferenceEstimate? estimate)
    {
        double error = estimate?.Error ?? Unknown;
        Quantities own = new ModelIntegrals(context.Setup, fit.Model, Doubt.OfRules(error, error), context.Workers)
            .Take()
            .Quantities;
        return estimate is null ? own.Widened(double.NaN) : own.Against(estimate.Reference.Quantities);
    }

    private static (StopReason Reason, string Message) Termination(
        SolverOptions options,
        PaperFit fit,
        ReferenceEstimate? estimate,
        Shortfall? figure
    )
    {
        string training = $"after {fit.Trained.Steps} steps, at a loss of {Words.Rough(fit.Trained.Loss)}";
        if (estimate is null)
        {
            return (StopReason.Cancelled, $"Cancelled {training}. The error was not estimated.");
        }

        string error = $"The estimated error, {Words.Rough(estimate.Error)},",
            tolerance = $"the tolerance, {Words.Rough(options.Tolerance)}.";
        if (estimate.Error <= options.Tolerance && figure is null)
        {
            return (StopReason.Converged, $"Training ended {training}. {error} meets {tolerance}");
        }

        string shortfall =
            estimate.Error <= options.Tolerance
                ? $"{training}. {error} meets {tolerance} But {figure}."
                : $"{training}. {error} is above {tolerance}";
        if (estimate.Reference.Reason == StopReason.Cancelled)
        {
            return (StopReason.Cancelled, $"Cancelled {shortfall}");
        }

        if (fit.Interruption == StopReason.TimeLimit)
        {
            return (StopReason.TimeLimit, $"Time ran out {shortfall} Raise max_seconds.");
        }

        return estimate.IsSharp || estimate.Reference.Reason == StopReason.Converged
            ? (
                StopReason.TrainingEnded,
                $"Training ended {shortfall} Use more neurons, points or steps, a lower loss_threshold, "
                    + "or method = \"auto\"."
            )
            : (
                estimate.Reference.Reason,
                $"Training ended {shortfall} The solution that it was checked against got no further: "
                    + $"{estimate.Reference.Message}"
            );
    }
}
