namespace Cusp;

/// <summary>What a problem file holds.</summary>
public sealed class ProblemFile
{
    private ProblemFile(Problem problem, SolverOptions options)
    {
        Problem = problem;
        Options = options;
    }

    /// <summary>The geometry, coefficients and conditions.</summary>
    public Problem Problem { get; }

    /// <summary>The settings in [solver].</summary>
    public SolverOptions Options { get; }

    /// <summary>Reads a problem file and the files that it names.</summary>
    public static ProblemFile Load(string path) => throw new NotImplementedException();

    /// <summary>Reads the text of a problem file.</summary>
    /// <param name="text">The TOML.</param>
    /// <param name="path">The name that messages give it. The files that it names are looked for beside this path.</param>
    public static ProblemFile Parse(string text, string path = "problem.toml") => throw new NotImplementedException();
}
