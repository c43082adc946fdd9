using Cusp.Formats;

namespace Cusp.Cli;

/// <summary>What the program tells the shell.</summary>
internal static class ExitCode
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2,
        NotConverged = 3;

    public static int Of(Exception fault) =>
        fault is CuspException { Kind: ErrorKind.BadInput or ErrorKind.File } ? BadInput : Failed;

    /// <summary>That of a solve that ran to its end. If it fell short, this also says why.</summary>
    public static int OfSolve(bool converged, string message, TextWriter error)
    {
        if (!converged)
        {
            error.WriteLine(Columns.Printable($"cusp: not converged. {message}"));
        }

        return converged ? Done : NotConverged;
    }
}
