namespace Cusp.Solving.Patches;

/// <summary>
/// Times the steps of one stage, and stops them when the solve is interrupted. Ranks whose processors round differently
/// may make different patches, so they confer only after each step; a lone process also looks up within it.
/// </summary>
internal sealed class StageSteps(SolveContext context, Func<bool> interrupted)
{
    /// <summary>
    /// The patches that each worker takes between two looks at the clock. Those in 3D are far dearer.
    /// </summary>
    private readonly int batchSize = (context.Geometry.Dimension == 2 ? 16 : 2) * context.Workers.Count;

    /// <summary>Whether a step has been interrupted.</summary>
    public bool HasStopped { get; private set; }

    /// <summary>
    /// The result of some work, which is given a test for whether to stop; null if it was interrupted.
    /// </summary>
    public T? Run<T>(string phase, Func<Func<bool>, T?> work)
        where T : class
    {
        T? result = context.Supervisor.Time(phase, () => work(Stops));
        return (HasStopped = HasStopped || interrupted()) ? null : result;
    }

    /// <summary>
    /// Hands the numbers below a count to some work in ranges, on this thread. False if it was interrupted.
    /// </summary>
    public bool InBatches(string phase, int count, Action<Range> work) => Run(phase, stops =>
        {
            for (int first = 0; first < count && !stops(); first += batchSize)
            {
                work(first..Math.Min(count, first + batchSize));
            }

            return this;
        }) is not null;

    /// <summary>Likewise one by one, on all the threads.</summary>
    public bool ForEach(string phase, int count, Action<int> work) =>
        InBatches(phase, count, batch =>
            context.Workers.Run(batch.End.Value - batch.Start.Value, i => work(batch.Start.Value + i))
        );

    private bool Stops() => HasStopped = HasStopped || (context.Ranks.Size == 1 && interrupted());
}
