using System.Globalization;
using System.Runtime.InteropServices;
using Cusp.Numerics;

namespace Cusp.Native;

/// <summary>cusp_problem_solve, and its options.</summary>
internal static unsafe class SolveExport
{
    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_solve")]
    public static Status Solve(nint problem, CuspOptions* pointer, nint* solution) =>
        Export.Run(() =>
        {
            Handles.Create(solution, () => new OwnedSolution(Run(problem, pointer, Solver.Solve)));
            Report report = Handles.Get<OwnedSolution>(*solution).Solution.Report;
            if (!report.Converged)
            {
                throw new StatusException(Status.NotConverged, report.Message);
            }
        });

    /// <summary>Solves a problem in some way, with the caller's options over those of its file.</summary>
    public static T Run<T>(nint problem, CuspOptions* pointer, Func<Problem, SolverOptions, T> solve)
    {
        CuspOptions given = Arguments.OptionalStruct(pointer, "options");
        Communicator? communicator = given.Communicator == null ? null : new Communicator(given.Communicator);

        // A bad handle or setting on one rank must end the solve on the others too.
        (Problem target, SolverOptions options) = new Ranks(communicator).Guard(() =>
        {
            var owned = Handles.Get<OwnedProblem>(problem);
            return (owned.Problem, ToOptions(given, owned.Defaults, owned.Problem.Geometry.Dimension));
        });
        return solve(target, options with { Communicator = communicator });
    }

    private static SolverOptions ToOptions(CuspOptions given, SolverOptions defaults, int dimension)
    {
        SolverOptions options = Settings(given)
            .Aggregate(defaults, (earlier, setting) => SolverSettings.Apply(earlier, setting.Key, setting.Text));
        IReadOnlyList<double[]>? Samples(CuspCloud* cloud, string name) =>
            cloud == null
                ? null
                : [.. Arguments.Points(Arguments.Struct(cloud, name), name, dimension).Chunk(dimension)];

        return options with
        {
            OnProgress = Callbacks.ToProgress(given.Progress, given.ProgressContext, options),
            Paper = options.Paper with
            {
                InteriorSamples = Samples(given.InteriorSamples, "interior_samples") ?? options.Paper.InteriorSamples,
                InterfaceSamples = Samples(given.InterfaceSamples, "interface_samples")
                    ?? options.Paper.InterfaceSamples,
                BoundarySamples = Samples(given.BoundarySamples, "boundary_samples") ?? options.Paper.BoundarySamples,
            },
        };
    }

    private static List<(string Key, string Text)> Settings(CuspOptions given)
    {
        (string Key, IFormattable Value)[] members =
        [
            ("tolerance", given.Tolerance),
            ("max_seconds", given.MaxSeconds),
            ("feature_size", given.FeatureSize),
            ("seed", given.Seed),
            ("threads", given.Threads),
        ];
        string[] pairs = Arguments
            .OptionalText(given.Settings)
            ?.Split([';', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? [];
        return
        [
            .. members
                .Where(member => member.Value is not (0L or 0.0))
                .Select(member => (member.Key, member.Value.ToString(null, CultureInfo.InvariantCulture))),
            .. pairs.Select(KeyAndText),
        ];
    }

    private static (string Key, string Text) KeyAndText(string pair) =>
        pair.Split('=', 2, StringSplitOptions.TrimEntries) is [string key, string text]
            ? (key, text.Trim('"'))
            : throw new CuspException(
                $"the setting \"{pair}\" has no value. Write settings as \"method = paper; neurons = 40\"."
            );
}
