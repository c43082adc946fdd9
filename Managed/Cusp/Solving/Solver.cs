using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving;
using Cusp.Solving.Paper;
using Cusp.Training;

namespace Cusp;

/// <summary>Solves problems.</summary>
public static class Solver
{
    /// <summary>
    /// Trains a network for the problem. A solve that falls short returns its best solution, and its report says why.
    /// </summary>
    /// <param name="problem">The geometry, coefficients and conditions.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <exception cref="CuspException">The problem or a setting is wrong, or the back end is missing.</exception>
    public static Solution Solve(Problem problem, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return Run(problem, options ?? new SolverOptions(), context =>
        {
            (Setup setup, SolverOptions settings, Supervisor supervisor, _, Workers workers, _, _) = context;
            BetaJumps.Refuse(setup);
            Outcome outcome = settings.Method == Method.Paper ? PaperMethod.Solve(context) : AutoMethod.Solve(context);
            Report report = Report.Of(setup, outcome, settings, supervisor, workers.Count, Simd.InstructionSet);
            return new Solution(setup.Geometry, setup.RegionOfPiece, outcome.Model, report)
            {
                Input = problem.Geometry,
            };
        });
    }

    /// <summary>
    /// The capacitance or conductance matrix of some parts of the boundary. Entry (i, j) is the flux through i with j
    /// at 1, the other terminals at 0, and all other data 0. A terminal keeps any film or contact in front of it.
    /// </summary>
    /// <param name="problem">The geometry, coefficients and kinds of conditions.</param>
    /// <param name="terminals">Names or globs of parts.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <exception cref="CuspException">The problem, a name or a setting is wrong.</exception>
    public static ResponseMatrix Matrix(Problem problem, IReadOnlyList<string> terminals, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(terminals);
        return Respond(() => problem.Statement.DrivenByTerminals(terminals), options ?? new SolverOptions());
    }

    /// <summary>
    /// The effective beta of a periodic cell: the mean flux for each mean gradient along its periodic axes. Where none
    /// were given, all the axes are.
    /// </summary>
    /// <param name="problem">The geometry and coefficients.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <exception cref="CuspException">The problem or a setting is wrong.</exception>
    public static ResponseMatrix Effective(Problem problem, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return Respond(() => problem.Statement.DrivenByGradient(), options ?? new SolverOptions());
    }

    /// <summary>
    /// Checks the settings, opens the back end and does the work, which succeeds on all ranks or fails on all.
    /// </summary>
    internal static T Run<T>(Problem problem, SolverOptions options, Func<SolveContext, T> work) =>
        Run(() => problem.Statement, options, work);

    private static T Run<T>(Func<Statement> problem, SolverOptions options, Func<SolveContext, T> work)
    {
        var ranks = new Ranks(options.Communicator);
        return ranks.Guard(() =>
        {
            OptionChecks.Check(options);
            OptionChecks.CheckSameOnAllRanks(options, ranks);
            try
            {
                var workers = new Workers(options.Threads);
                using IBackend backend = Backends.Open(options.Backend, options.Device, workers);
                var supervisor = new Supervisor(options.MaxSeconds, options.OnProgress, ranks);
                Setup setup = supervisor.Time("setup", () =>
                    SameProblem.Check(problem().Prepare(options.FeatureSize), ranks)
                );
                var random = new RandomStream(options.Seed);
                return work(new SolveContext(setup, options, supervisor, ranks, workers, backend, random));
            }
            catch (OutOfMemoryException fault)
            {
                throw new CuspException(
                    "the solve ran out of memory. "
                        + "Use a looser tolerance, a smaller network, or fewer points or threads.",
                    ErrorKind.OutOfMemory,
                    fault
                );
            }
        });
    }

    private static ResponseMatrix Respond(Func<Statement> problem, SolverOptions options) =>
        Run(problem, options, context =>
        {
            BetaJumps.Refuse(context.Setup);
            return ResponseMethod.Solve(context);
        });
}
