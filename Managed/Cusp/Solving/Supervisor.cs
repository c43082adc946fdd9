using System.Diagnostics;
using Cusp.Numerics;

namespace Cusp.Solving;

/// <summary>
/// Keeps a solve's clock, history and profile, and passes its progress to the caller, who may cancel.
/// </summary>
internal sealed class Supervisor(double maxSeconds, Func<Progress, bool>? callback, Ranks ranks)
{
    private const double PulseSeconds = 0.1;

    private readonly long start = Stopwatch.GetTimestamp();
    private Progress latest = new(0, 0, double.NaN, double.NaN, 0);
    private bool cancelled;

    public double Seconds => Stopwatch.GetElapsedTime(start).TotalSeconds;

    public double SecondsLeft => maxSeconds - Seconds;

    public List<Progress> History { get; } = [];

    /// <summary>The seconds spent in each phase.</summary>
    public Dictionary<string, double> Phases { get; } = [];

    public void Record(int step, double loss, double estimatedError, int parameters)
    {
        latest = new Progress(step, Seconds, loss, estimatedError, parameters);
        History.Add(latest);
        Notify();
    }

    /// <summary>
    /// Why the solve must stop now, or null. Call it often in long work, so that a cancellation is seen promptly,
    /// and at the same places on every rank.
    /// </summary>
    public StopReason? Interruption()
    {
        if (Seconds - latest.Seconds > PulseSeconds)
        {
            latest = latest with { Seconds = Seconds };
            Notify();
        }

        Span<double> votes = [cancelled ? 1 : 0, SecondsLeft <= 0 ? 1 : 0];
        ranks.Sum(votes);
        return votes[0] > 0 ? StopReason.Cancelled
            : votes[1] > 0 ? StopReason.TimeLimit
            : null;
    }

    /// <summary>
    /// For a solve in the service of this one. The caller goes on seeing this one's progress, and may cancel both.
    /// </summary>
    public Supervisor ForSideSolve(double seconds) =>
        new(
            seconds,
            _ =>
            {
                latest = latest with { Seconds = Seconds };
                Notify();
                return !cancelled;
            },
            ranks
        );

    public T Time<T>(string phase, Func<T> work)
    {
        double before = Seconds;
        T result = work();
        Phases[phase] = Phases.GetValueOrDefault(phase) + Seconds - before;
        return result;
    }

    private void Notify() => cancelled = cancelled || (callback is not null && !callback(latest));
}
