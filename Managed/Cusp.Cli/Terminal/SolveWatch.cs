using System.Runtime.InteropServices;
using Cusp.Foundation;

namespace Cusp.Cli.Terminal;

/// <summary>
/// Shows a solve's progress on a terminal. The first Ctrl-C, or a batch system's SIGTERM, ends the solve with its best
/// solution so far; a second one ends the program.
/// </summary>
internal sealed class SolveWatch : IDisposable
{
    private const double FirstShown = 0.3,
        Interval = 0.1;
    private const int BarWidth = 16;
    private const string ClearLine = "\r\e[K";

    private readonly TextWriter? terminal;
    private readonly double tolerance;
    private readonly PosixSignalRegistration[] signals;
    private double nextShown = FirstShown;
    private volatile bool interrupted;

    public SolveWatch(TextWriter error, double tolerance)
    {
        terminal =
            error == Console.Error && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb"
                ? error
                : null;
        this.tolerance = tolerance;
        signals =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt),
        ];
    }

    /// <summary>Watches a solve, which is given the options to use.</summary>
    public static T Over<T>(TextWriter error, SolverOptions options, Func<SolverOptions, T> solve)
    {
        using var watch = new SolveWatch(error, options.Tolerance);
        return solve(options with { OnProgress = watch.OnProgress });
    }

    public bool OnProgress(Progress progress)
    {
        if (terminal is not null && progress.Seconds >= nextShown)
        {
            nextShown = progress.Seconds + Interval;
            terminal.Write(ClearLine + Describe(progress));
        }

        return !interrupted;
    }

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        terminal?.Write(nextShown > FirstShown ? ClearLine : "");
    }

    private void Interrupt(PosixSignalContext context) => (context.Cancel, interrupted) = (!interrupted, true);

    // The bar counts the digits gained towards the tolerance.
    private string Describe(Progress progress)
    {
        string state = FormattableString.Invariant($"{progress.Seconds:0.0} s, step {progress.Step}");
        if (double.IsNaN(progress.EstimatedError))
        {
            return state + (double.IsNaN(progress.Loss) ? "" : $", loss {Words.Rough(progress.Loss)}");
        }

        int filled = Math.Clamp((int)(BarWidth * Math.Log(progress.EstimatedError) / Math.Log(tolerance)), 0, BarWidth);
        return $"[{new string('#', filled).PadRight(BarWidth, '.')}] error {Words.Rough(progress.EstimatedError)}, "
            + $"{progress.Parameters} parameters, {state}";
    }
}
