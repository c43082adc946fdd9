using Cusp.Training;

namespace Cusp.Solving.Auto;

/// <summary>Decides, from the stages so far, whether to go on and how much to grow.</summary>
internal sealed class Pacing(SolveContext context, List<Attempt> attempts)
{
    /// <summary>The most entries of the triangular factors: 400 MB.</summary>
    private const long MostEntries = 50_000_000;

    /// <summary>The stages within which the error must halve.</summary>
    private const int Patience = 4;

    private double growth = 1;

    /// <summary>The latest stage, unless the one before it was clearly better and nothing since has shown otherwise.</summary>
    public Attempt Best => attempts.Aggregate((best, next) =>
        best.IsCalibrated && !next.IsAccepted && !(next.FitError < 2 * best.FitError) && !(next.Profile.Change > 3 * next.FitError) ? best : next);

    /// <summary>The stages that the aim is away, at the last stage's rate.</summary>
    public double StagesToGo => attempts is [.., var before, var latest]
        ? Math.Log(latest.Estimate.Cautious / latest.Aim) / Math.Max(0.1, Math.Log(before.Inspection.Level / latest.Inspection.Level))
        : 0;

    /// <summary>
    /// The fit error to stop at. The tolerance is relative to max|u|; but when u is a large offset plus a small
    /// variation, it is the variation that the user wants to see.
    /// </summary>
    public double Aim(Profile profile, double geometryError)
    {
        (double peak, double tolerance) = (profile.Peak, context.Options.Tolerance);
        double allowed = tolerance * peak, wanted = Math.Max(tolerance * Math.Min(peak, 10 * profile.Range), Math.Min(allowed, 1e-13 * peak));
        return Math.Max(geometryError / 10, Math.Min(wanted, allowed - geometryError));
    }

    /// <summary>Why to stop after the latest stage, or null.</summary>
    public StopReason? Decision()
    {
        Attempt latest = attempts[^1];
        if (latest.IsAccepted)
        {
            return StopReason.GeometryLimit;
        }

        // A model too coarse to see the solution at all gains nothing for several stages, and then gains quickly.
        double Least(IEnumerable<Attempt> some) => some.Min(attempt => attempt.Relative(attempt.Inspection.Level));
        bool stuck = attempts.Count > Patience + 1 && Least(attempts.TakeLast(Patience)) > 0.5 * Least(attempts.SkipLast(Patience));
        return stuck && (Best.RelativeError < 1e-2 || attempts.Count > 8 * Patience) ? StopReason.Stalled : null;
    }

    /// <summary>The first stage always runs to its end, so it must fit well within the time allowed on a modest machine.</summary>
    public bool IsTooLargeToStart(EliminationTree tree, double cost) =>
        tree.Entries > MostEntries / 4 || context.Ranks.Any(cost > 2e9 * Math.Clamp(context.Options.MaxSeconds, 1, 30));

    /// <summary>Why not to fit the next stage, or null.</summary>
    public StopReason? Refusal(EliminationTree tree, double cost)
    {
        if (attempts.Count == 0)
        {
            return null;
        }

        // Small stages run far below the machine's speed, so they overstate what a large one will take.
        Attempt latest = attempts[^1];
        bool tooSlow = latest.Cost > 1e9 && 0.6 * latest.Seconds * cost / latest.Cost > context.Supervisor.SecondsLeft;
        return tree.Entries > MostEntries ? StopReason.Stalled : context.Ranks.Any(tooSlow) ? StopReason.TimeLimit : null;
    }

    /// <summary>The factor on the units of the next stage: enough to reach the aim at the last stage's rate, within bounds.</summary>
    public double Growth()
    {
        Attempt latest = attempts[^1];
        double most = Tune.Get("growth", context.Setup.Geometry.Dimension < 3 ? 1.7 : 2), least = Tune.Get("leastgrowth", 1.3);
        double gained = attempts.Count > 1 ? Math.Log(attempts[^2].Inspection.Level / latest.Inspection.Level) : 0;
        double needed = Math.Log(3 * latest.Estimate.Cautious / latest.Aim);
        return growth = gained > 0 && needed > 0 ? Math.Clamp(Math.Pow(growth, needed / gained), least, most) : needed > 0 ? most : least;
    }
}
