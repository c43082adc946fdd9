using Cusp.Solving.Estimation;
using Cusp.Training;

namespace Cusp.Solving.Global;

/// <summary>Decides, from the stages so far, how much the global networks may and should grow.</summary>
internal sealed class StageController(SolveContext context, List<GlobalIterate> iterates)
{
    /// <summary>The most entries of the triangular factors: 400 MB.</summary>
    private const long MostEntries = 50_000_000;

    private const double LeastGrowth = 1.3;

    /// <summary>
    /// Patches do better than a stage of more operations than this, or than more further stages than this. The first
    /// pair is for 2D, and the second for 3D, where patches cost seconds.
    /// </summary>
    private static readonly (double Operations, double Stages)[] MostInTrial = [(1e9, 2.5), (2e11, 10)];

    /// <summary>
    /// Within this factor of the target, one more stage is likely to do, whatever the last one gained.
    /// </summary>
    private const double NearTarget = 30;

    private double growth = 1;
    private double lastBudget;

    /// <summary>Whether the target is too far off for the stages to come to be cheap.</summary>
    public bool IsSlow =>
        MostInTrial[context.Geometry.Dimension - 2] is var most
        && (
            iterates[^1].FitCost.Operations > most.Operations
            || (
                iterates.Count >= FewestTrialStages
                && Needed > Math.Max(Math.Log(NearTarget), most.Stages * Math.Max(Gained, MeanGain))
            )
        );

    /// <summary>Whether the last two stages gained as little as they would beside a singularity.</summary>
    public bool IsAlgebraic => iterates.Count > 2 && MeanGain < Math.Log(4);

    /// <summary>
    /// A model that resolves u but for one spot gains nothing until that spot gets units of its own, and then a lot.
    /// </summary>
    private int FewestTrialStages =>
        iterates[^1].RelativeError < StageHistory.ResolvedError ? 4 : context.Geometry.Dimension;

    /// <summary>The logarithm of the factor by which the last stage cut the residual.</summary>
    private double Gained =>
        iterates is [.., var before, var latest] ? Math.Log(before.Norms.Level / latest.Norms.Level) : 0;

    /// <summary>The same over the last two stages, since one with unlucky units may gain nothing.</summary>
    private double MeanGain =>
        iterates is [.., var earlier, _, var latest] ? Math.Log(earlier.Norms.Level / latest.Norms.Level) / 2 : 0;

    /// <summary>The logarithm of the factor by which the error must still fall.</summary>
    private double Needed => Math.Log(iterates[^1].Estimate.Cautious / iterates[^1].Estimate.Target);

    /// <summary>
    /// The first stage always runs to its end, so it must fit well within the time allowed on a modest machine.
    /// </summary>
    public bool IsTooLargeToStart(EliminationTree tree, FitCost cost) =>
        tree.Entries > MostEntries / 4 || cost.Operations > 2e9 * Math.Clamp(context.Options.MaxSeconds, 1, 30);

    /// <summary>What the next stage would exceed.</summary>
    public Limit LimitOn(EliminationTree tree, FitCost cost)
    {
        if (iterates is not [.., var latest])
        {
            return Limit.None;
        }

        // Small stages run far below the machine's speed, so they overstate what a large one will take.
        bool tooSlow =
            latest.FitCost.Operations > 1e9
            && 0.6 * latest.Seconds * cost.Operations / latest.FitCost.Operations > context.Supervisor.SecondsLeft;
        return tree.Entries > MostEntries ? Limit.Memory
            : context.Ranks.Any(tooSlow) ? Limit.Time
            : Limit.None;
    }

    /// <summary>
    /// The operations to spend on training hidden layers now. That costs as much as several stages, so it waits until
    /// the target is seen to be more than two away, and is repeated only when stages have become much dearer.
    /// </summary>
    public double TrainingBudget()
    {
        bool high = context.Geometry.Dimension > 3;
        double budget = Math.Max(2 * iterates[^1].FitCost.Operations, high ? 2e11 : 1e10);
        bool due = iterates.Count >= (high ? 3 : 4) && Needed > 2.5 * Math.Max(0.1, Gained) && budget >= 2 * lastBudget;
        return due ? lastBudget = budget : 0;
    }

    /// <summary>
    /// The factor on the units of the next stage: enough to reach the target at the last stage's rate, within bounds.
    /// </summary>
    public double Growth()
    {
        double most = context.Geometry.Dimension < 3 ? 1.7 : 2,
            needed = Needed + Math.Log(3);
        return growth =
            !(needed > 0) ? LeastGrowth
            : Gained > 0 ? Math.Clamp(Math.Pow(growth, needed / Gained), LeastGrowth, most)
            : most;
    }
}
