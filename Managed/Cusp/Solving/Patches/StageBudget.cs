using Cusp.Solving.Estimation;

namespace Cusp.Solving.Patches;

/// <summary>Says whether a stage of patches would fit in the memory, and end in the time that is left.</summary>
internal sealed class StageBudget(SolveContext context)
{
    /// <summary>
    /// A small stage's time is mostly fixed costs, such as compiling. So none is expected to take more than this many
    /// times as long as the last.
    /// </summary>
    private const double MostForeseen = 8;

    /// <summary>
    /// Larger stages are more efficient, and one that overruns is only interrupted. So the forecast leans low.
    /// </summary>
    private const double Optimism = 0.7;

    /// <summary>A stage beside edges adds at most so many unknowns, or so many times those that there are.</summary>
    private const double FirstRoom = 60_000,
        MostGrowth = 4;

    private const double BytesPerUnknown = 25_000;

    /// <summary>
    /// The bytes of the last stage's tables and its seconds, and the operations and seconds of its solve.
    /// </summary>
    private (double Size, double Seconds) lastStage = (1, 0),
        lastSolve = (1, 0);

    private long Memory => Math.Min(context.Options.MemoryBudget, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2);

    /// <summary>The unknowns that the next stage may add to a 3D one with so many.</summary>
    public double RoomAfter(int unknowns) =>
        Math.Max(
            0.1 * unknowns,
            Math.Min(Math.Max(FirstRoom, MostGrowth * unknowns), Memory / BytesPerUnknown - unknowns)
        );

    /// <summary>What stands in the way of a stage with tables and a solve of these sizes, if anything.</summary>
    /// <param name="tableBytes">The size of the tables.</param>
    /// <param name="solve">The cost of the solve; null while the tables are still to be made.</param>
    public Limit Check(long tableBytes, (double Operations, long Bytes)? solve)
    {
        double seconds = solve is null ? Forecast(lastStage, tableBytes) : Forecast(lastSolve, solve.Value.Operations);
        return context.Ranks.Any(tableBytes + (solve?.Bytes ?? 0) > Memory) ? Limit.Memory
            : context.Ranks.Any(seconds > 0 && Optimism * seconds > context.Supervisor.SecondsLeft) ? Limit.Time
            : Limit.None;
    }

    /// <summary>Learns from the times of a whole stage and of its sparse solve.</summary>
    public void Record(long tableBytes, double seconds, double operations, double solveSeconds) =>
        (lastStage, lastSolve) = ((tableBytes, seconds), (operations, solveSeconds));

    private static double Forecast((double Size, double Seconds) last, double size) =>
        last.Seconds * Math.Min(size / last.Size, MostForeseen);
}
