using System.Collections.Concurrent;

namespace Cusp.Native;

/// <summary>What a handle stands for.</summary>
internal abstract class Owned
{
    /// <summary>The strings and arrays handed out for it.</summary>
    public Arena Arena { get; } = new();
}

internal sealed class OwnedGeometry(Geometry geometry) : Owned
{
    public Geometry Geometry { get; } = geometry;
}

/// <param name="problem">The problem.</param>
/// <param name="defaults">The settings that its file gave.</param>
internal sealed class OwnedProblem(Problem problem, SolverOptions defaults) : Owned
{
    public Problem Problem { get; } = problem;

    public SolverOptions Defaults { get; } = defaults;
}

internal sealed class OwnedSolution(Solution solution) : Owned
{
    public Solution Solution { get; } = solution;
}

internal sealed class OwnedMatrix(ResponseMatrix matrix) : Owned
{
    public ResponseMatrix Matrix { get; } = matrix;
}

/// <summary>
/// A handle is a number that is never used twice, not an address, so any misuse of one is caught. Its high bits are the
/// process's number, which tells a forked child that a handle was its parent's.
/// </summary>
internal static unsafe class Handles
{
    private const int SerialBits = 40;

    private static readonly ConcurrentDictionary<nint, Owned> Live = new();
    private static readonly long First = (long)Environment.ProcessId << SerialBits;
    private static long latest = First;

    /// <summary>Makes an object and stores its handle, or null if that fails.</summary>
    public static void Create(nint* handle, Func<Owned> make)
    {
        *Arguments.Required(handle, "the place for the new handle") = 0;
        Owned owned = make();
        nint number = (nint)Interlocked.Increment(ref latest);
        Live[number] = owned;
        *handle = number;
    }

    public static T Get<T>(nint handle)
        where T : Owned
    {
        Live.TryGetValue(handle, out Owned? owned);
        return owned as T
            ?? throw new StatusException(Status.BadHandle, $"the {Noun(typeof(T))} handle {Fault(handle, owned)}.");
    }

    public static void Destroy<T>(nint handle)
        where T : Owned
    {
        if (handle != 0)
        {
            T owned = Get<T>(handle);
            Live.TryRemove(handle, out _);
            owned.Arena.Free();
        }
    }

    private static string Fault(nint handle, Owned? owned) =>
        handle == 0 ? "is null. Check the status of the call that should have made it"
        : owned is not null ? $"is really a {Noun(owned.GetType())}"
        : handle > First && handle <= Volatile.Read(ref latest) ? "has been destroyed"
        : "was not made by this process. "
            + "A forked child cannot use its parent's handles: make them again, or load a saved solution";

    private static string Noun(Type kind) =>
        kind == typeof(OwnedGeometry) ? "geometry"
        : kind == typeof(OwnedProblem) ? "problem"
        : kind == typeof(OwnedMatrix) ? "matrix"
        : "solution";
}
