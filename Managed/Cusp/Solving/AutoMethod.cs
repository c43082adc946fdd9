using Cusp.Solving.Estimation;
using Cusp.Solving.Global;
using Cusp.Solving.Patches;
using Cusp.Solving.Surveying;

namespace Cusp.Solving;

/// <summary>
/// The default method's loop: fit, estimate, and refine where the fit is poor, until the estimate meets the tolerance.
/// A smooth problem starts with one network for each piece, and moves to patches if that gains too slowly.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="survey">Its problem.</param>
/// <param name="isProbe">Whether only the size of u is wanted, and no figures.</param>
internal sealed class AutoMethod(SolveContext context, Survey survey, bool isProbe)
{
    /// <summary>A stage that is refined for the sake of a figure aims this far below what that needs.</summary>
    private const double FigureMargin = 1.5;

    private readonly StageHistory history = new();
    private readonly Gauge gauge = new(survey, context.Options.Tolerance);
    private Resonance resonance = Resonance.None;
    private Limit limit;
    private StopReason? interruption;

    public static Outcome Solve(SolveContext context) =>
        new AutoMethod(context, SurveyOf(context), isProbe: false).Run();

    public static Survey SurveyOf(SolveContext context) =>
        context.Supervisor.Time("survey", () =>
            new Survey(context.Setup, context.Options.Tolerance, context.Random, context.Options.FeatureSize)
        );

    public static Resonance ResonanceOf(Survey survey, SolveContext context) =>
        context.Supervisor.Time("estimate", () => Resonance.Of(survey, context, Probe));

    /// <summary>
    /// Null if the solve is interrupted, or if the geometry cannot be divided and one network for each piece can serve.
    /// </summary>
    /// <param name="survey">The problem.</param>
    /// <param name="context">The solve.</param>
    /// <param name="interrupted">Whether to give up.</param>
    /// <param name="loads">The further right-hand sides that a stage may be asked for.</param>
    public static LocalNetworks? PatchesFor(Survey survey, SolveContext context, Func<bool> interrupted, int loads = 0)
    {
        LocalNetworks? patches = survey.Dimension is 2 or 3
            ? LocalNetworks.Of(survey, context, interrupted, loads)
            : null;
        if (patches is null && !interrupted())
        {
            (string what, string remedy) = survey.Dimension is 2 or 3
                ? ("a geometry that cannot be divided into patches", "Give its shape as a mesh.")
                : ($"a {survey.Dimension}D geometry", "State it in two or three dimensions.");
            survey.Setup.Extensions.Refuse(what, remedy);
        }

        return patches;
    }

    private static (double Peak, bool IsAccepted) Probe(SolveContext context)
    {
        var method = new AutoMethod(context, SurveyOf(context), isProbe: true);
        method.Discretise();
        return method.history.Best is { IsAccepted: true } best
            ? (best.Values.Peak, true)
            : (method.history.LargestPeak, false);
    }

    private Outcome Run()
    {
        gauge.RequireBalance();
        resonance = ResonanceOf(survey, context);
        StopReason stoppedBy = Discretise();
        Iterate best = history.Conclude()
            ?? throw new CuspException("the solve was cancelled before it had a solution.", ErrorKind.Cancelled);
        Review review = best.Review ??= ReviewOf(best);
        Quantities quantities = Balanced(best);
        (StopReason reason, string message, double error) = Termination.Of(
            best,
            stoppedBy,
            limit,
            survey,
            context.Options
        );
        return new Outcome(review.Model, reason, message, error)
        {
            Quantities = quantities,
            GeometryError = best.Relative(best.GeometryError),
            ResolvedSize = survey.NarrowFeatures.ResolvedSize,
            Loss = best.Norms.Loss,
            Steps = history.Count,
            Parameters = best.Parameters,
            Rows = best.Rows.All,
            LocalRows = best.Rows.Local,
            Notes = [.. gauge.Notes, .. resonance.Notes, .. Termination.Notes(survey), .. best.Notes, .. review.Notes],
        };
    }

    private StopReason Discretise()
    {
        bool mayDivide = survey.Dimension is 2 or 3;
        if (
            survey.Setup.Extensions.IsEmpty
            && (!mayDivide || (GlobalNetworks.Suit(survey) && !context.Options.PrefersPatches))
        )
        {
            StopReason reason = Iterate(new GlobalNetworks(survey, context, isTrial: mayDivide));
            if (!mayDivide || reason != StopReason.Stalled)
            {
                return reason;
            }

            history.Restart();
        }

        IDiscretisation? patches = PatchesFor(survey, context, Interrupted);
        return patches is null && Interrupted()
            ? interruption!.Value
            : Iterate(patches ?? new GlobalNetworks(survey, context, isTrial: false));
    }

    private Review ReviewOf(Iterate iterate) =>
        context.Supervisor.Time("quantities", () => Review.Of(iterate, survey, context));

    /// <summary>
    /// A reviewed stage's figures, which must balance where only fluxes are given. Data that it did not resolve may
    /// have done anything to them, so then they have no bars, and prove nothing.
    /// </summary>
    private Quantities Balanced(Iterate iterate)
    {
        Quantities quantities = iterate.Review!.Quantities;
        if (Termination.UnseenData(iterate, survey, context.Options) is not null)
        {
            return quantities.Widened(double.NaN);
        }

        gauge.RequireBalance(quantities);
        return quantities;
    }

    /// <summary>The clock alone does not stop the first stage, so that there is always a solution to return.</summary>
    private bool Interrupted() =>
        (interruption = context.Supervisor.Interruption()) is StopReason reason
        && (history.Best is not null || reason == StopReason.Cancelled);

    private StopReason Iterate(IDiscretisation discretisation)
    {
        var estimator = new ErrorEstimator(context.Options.Tolerance, discretisation.HasBareEdges, resonance.Gain);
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
            iterate.Estimate = isProbe ? Resonance.OfProbe(iterate) : iterate.Estimate;
            if (gauge.IsInDoubt && history.Count == 1)
            {
                iterate.Review = ReviewOf(iterate);
                Balanced(iterate);
            }

            if (iterate.IsAccepted && !isProbe && (iterate.Review ??= ReviewOf(iterate)).Demand > 1)
            {
                double target = iterate.Estimate.Cautious / (FigureMargin * iterate.Review.Demand);
                iterate.Estimate = iterate.Estimate with { Target = Math.Min(target, iterate.Estimate.Target) };
            }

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
