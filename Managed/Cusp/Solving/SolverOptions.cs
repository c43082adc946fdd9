namespace Cusp;

/// <summary>How the network is trained.</summary>
public enum Method
{
    /// <summary>Grows the network until its error estimate meets the tolerance.</summary>
    Auto,

    /// <summary>Does just what the paper says, with a network of fixed size.</summary>
    Paper,
}

/// <summary>The settings of a solve. The defaults suit most problems.</summary>
public sealed record SolverOptions
{
    /// <summary>The target for max|u - exact| / max|exact|.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>The time after which the best solution so far is returned.</summary>
    public double MaxSeconds { get; init; } = 60;

    /// <summary>
    /// The width of the narrowest peak or patch in data that callbacks give, which cannot be searched as formulas are.
    /// They are then read at points close enough to meet it. 0 leaves the spacing to the solver.
    /// </summary>
    public double FeatureSize { get; init; }

    /// <summary>The same seed and thread count give the same bits.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads to use; 0 follows OMP_NUM_THREADS and the CPU affinity.</summary>
    public int Threads { get; init; }

    /// <summary>How the network is trained.</summary>
    public Method Method { get; init; }

    /// <summary>The network, the points and the optimiser of <see cref="Method.Paper"/>.</summary>
    public PaperOptions Paper { get; init; } = new();

    /// <summary>"cpu" for the library's own kernels, or "torch".</summary>
    public string Backend { get; init; } = "cpu";

    /// <summary>"cpu", or with the torch back end "cuda" or "cuda:N".</summary>
    public string Device { get; init; } = "cpu";

    /// <summary>Called on the solving thread about ten times a second or more. It returns false to cancel.</summary>
    public Func<Progress, bool>? OnProgress { get; init; }

    /// <summary>Shares the rows among the ranks of this communicator. Every rank must solve the same problem.</summary>
    public ICommunicator? Communicator { get; init; }

    /// <summary>
    /// Whether a problem that suits one network for each piece goes straight to patches all the same.
    /// </summary>
    internal bool PrefersPatches { get; init; }

    /// <summary>The most bytes for the tables, the matrix and the factor of a stage of patches.</summary>
    internal long MemoryBudget { get; init; } = 6_000_000_000;
}
