namespace Cusp.Study;

/// <summary>What came of solving one random problem.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Report">The solver's report; null if it threw an exception.</param>
/// <param name="Miss">The true error at the <see cref="Probes"/>. The verdicts allow for its uncertainty.</param>
/// <param name="Seconds">The processor time for reading and solving.</param>
/// <param name="Message">Why the solver stopped.</param>
internal sealed record Trial(RandomProblem Problem, Report? Report, Miss Miss, double Seconds, string Message)
{
    /// <summary>The report's figures.</summary>
    public Reading[] Readings { get; init; } = [];

    /// <summary>The matrix of terminals or the effective tensor, if the problem asks for one.</summary>
    public ResponseMatrix? Matrix { get; init; }

    public bool Converged => Report is { Converged: true } && Matrix is not { Converged: false };

    public double Estimate => Report?.EstimatedError ?? double.NaN;

    public double Error => Miss.Error;

    public bool IsEstimateLow => Miss.Least > 10 * Estimate;

    public bool IsEstimateHigh => Estimate > 10 * Miss.Most;

    public bool IsEstimateFair => Estimate <= 10 * Miss.Most && Miss.Least <= 10 * Estimate;

    public bool IsOverTolerance => Converged && !(Miss.Least <= Problem.Tolerance);

    /// <summary>The fluxes, means, energy, potentials and entries that are off by over ten tolerances.</summary>
    public IEnumerable<Reading> WrongFigures =>
        Readings.Where(reading => reading.PromisedError > 10 * Problem.Tolerance);

    public bool IsFalselyConverged => Converged && (!(Miss.Least <= 10 * Problem.Tolerance) || WrongFigures.Any());

    /// <summary>Whether the fluxes or the energy cancel, so that they are judged against the gross figure.</summary>
    public bool HasGrossScale => Readings.Any(reading => reading.Truth is { IsScaleGross: true });

    /// <summary>Solves on one thread, in so many seconds or, for a problem out of reach, a tenth of them.</summary>
    public static Trial Run(RandomProblem problem, string folder, double seconds, int stages = int.MaxValue)
    {
        string path = problem.Save(folder, problem.Family == Family.OutOfReach ? seconds / 10 : seconds);
        TimeSpan start = Environment.CpuUsage.TotalTime;
        double Spent() => (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        try
        {
            var file = ProblemFile.Load(path);
            SolverOptions options = file.Options with { Threads = 1, OnProgress = progress => progress.Step < stages };
            Solution solution = Solver.Solve(file.Problem, options);
            ResponseMatrix? matrix =
                problem.Terminals is string[] terminals ? Solver.Matrix(file.Problem, terminals, options)
                : problem.Stated.Of(FigureKind.Entry).Any() ? Solver.Effective(file.Problem, options)
                : null;
            double spent = Spent();
            double[][] probes = Probes.Of(problem);
            Answer answer = problem.AnswerAt(probes);
            Report report = solution.Report;
            var miss = Miss.Of(problem, solution, probes, answer);
            string message = report.Converged && matrix is not null ? $"The matrix: {matrix.Message}" : report.Message;
            return new Trial(problem, report, miss, spent, message)
            {
                Matrix = matrix,
                Readings = Reading.Of(
                    report,
                    matrix,
                    Truth.Of(problem, answer.Totals ?? ShapeIntegrals.Of(problem), miss)
                ),
            };
        }
        catch (Exception failure)
        {
            // A refusal explains itself. Anything else is a fault, and needs its stack.
            string message = failure is CuspException ? failure.Message : failure.ToString();
            return new Trial(problem, null, Miss.Unknown, Spent(), message);
        }
    }
}
