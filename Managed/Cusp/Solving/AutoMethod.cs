using Cusp.Solving.Estimation;
using Cusp.Solving.Global;
using Cusp.Solving.Patches;
using Cusp.Solving.Surveying;

namespace Cusp.Solving;

/// <summary>
/// The default method's loop: fit, estimate, and refine where the fit is poor, until the estimate meets the tolerance.
/// A smooth problem starts with one network for each piece, and moves to patches if that gains too slowly.
/// </summary>
internal sealed class AutoMethod(SolveContext context, Survey survey)
{
    private readonly StageHistory history = new();
    private Limit limit;
    private StopReason? interruption;

    public static Outcome Solve(SolveContext context)
    {
        Survey survey = context.Supervisor.Time("survey", () =>
            new Survey(context.Setup, context.Options.Tolerance, context.Random)
        );
        return new AutoMethod(context, survey).Run();
    }

    private Outcome Run()
    {
        var gauge = new Gauge(survey, context.Options.Tolerance);
        gauge.RequireBalance();
        StopReason stoppedBy = Discretise();
        Iterate best = history.Best
            ?? throw new CuspException("the solve was cancelled before it had a solution.", ErrorKind.Cancelled);
        (StopReason reason, string message, double error) = Termination.Of(
            best,
            stoppedBy,
            limit,
            survey,
            context.Options
        );
        (Model model, Quantities quantities) = context.Supervisor.Time("quantities", () => best.Finish(error));
        return new Outcome(model, reason, message, error)
        {
            Quantities = quantities,
            GeometryError = best.Relative(best.GeometryError),
            Loss = best.Norms.Loss,
            Steps = history.Count,
            Parameters = best.Parameters,
            Rows = best.Rows.All,
            LocalRows = best.Rows.Local,
            Notes = [.. gauge.Notes, .. Termination.Notes(survey), .. best.Notes],
        };
    }

    private StopReason Discretise()
    {
        bool mayDivide = survey.Dimension is 2 or 3;
        if (!mayDivide || (GlobalNetworks.Suit(survey) && !context.Options.PrefersPatches))
        {
            StopReason reason = Iterate(new GlobalNetworks(survey, context, isTrial: mayDivide));
            if (!mayDivide || reason != StopReason.Stalled)
            {
                return reason;
            }

            history.Restart();
        }

        IDiscretisation? patches = LocalNetworks.Of(survey, context, Interrupted);
        return patches is null && Interrupted()
            ? interruption!.Value
            : Iterate(patches ?? new GlobalNetworks(survey, context, isTrial: false));
    }

    /// <summary>The clock alone does not stop the first stage, so that there is always a solution to return.</summary>
    private bool Interrupted() =>
        (interruption = context.Supervisor.Interruption()) is StopReason reason
        && (history.Best is not null || reason == StopReason.Cancelled);

    private StopReason Iterate(IDiscretisation discretisation)
    {
        var estimator = new ErrorEstimator(context.Options.Tolerance, discretisation.HasBareEdges);
        do
        {
            (Iterate? iterate, limit) = discretisation.Fit(history.Best is null, Interrupted);
            if (iterate is null)
            {
                return limit == Limit.Interruption ? interruption!.Value
                    : limit == Limit.Time ? StopReason.TimeLimit
                    : StopReason.Stalled;
            }

            estimator.Assess(iterate);
            StopReason? reason = history.Add(iterate);
            context.Supervisor.Record(history.Count, iterate.Norms.Loss, iterate.RelativeError, iterate.Parameters);
            if ((reason ?? context.Supervisor.Interruption()) is StopReason stop)
            {
                return stop;
            }
        } while (discretisation.Refine());
        return StopReason.Stalled;
    }
}
