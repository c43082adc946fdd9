namespace Cusp.Study;

/// <summary>Reports trials, and holds them to the study's targets.</summary>
internal static class Tally
{
    public const string Heading =
        "  seed  family           status         tolerance  estimate     error  stages  unknowns  seconds";

    private static readonly (string Title, Func<IReadOnlyList<Trial>, object> Value)[] Columns =
    [
        ("Problems", trials => trials.Count),
        ("Converged", trials => trials.Count(trial => trial.Converged)),
        ("Estimate within 10x", trials => trials.Count(trial => trial.IsEstimateFair)),
        ("Over 10x too low", trials => trials.Count(trial => trial.IsEstimateLow)),
        ("Converged over the tolerance", trials => trials.Count(trial => trial.IsOverTolerance)),
        ("Falsely converged", trials => trials.Count(trial => trial.IsFalselyConverged)),
        ("Worst converged error / tolerance", trials => $"{WorstShareOfTolerance(trials):0.0e-0}"),
        ("Median seconds", trials => $"{MedianSeconds(trials):F2}"),
        ("Total seconds", trials => $"{trials.Sum(trial => trial.Seconds):F0}"),
    ];

    /// <summary>95% converge, 95% of the estimates are within a factor 10, and none is falsely converged.</summary>
    public static bool MeetsTargets(IReadOnlyList<Trial> trials) =>
        trials.Count(trial => trial.Converged) >= 0.95 * trials.Count
        && trials.Count(trial => trial.IsEstimateFair) >= 0.95 * trials.Count
        && !trials.Any(trial => trial.IsFalselyConverged);

    public static string Line(Trial trial)
    {
        RandomProblem problem = trial.Problem;
        string status =
            trial.IsFalselyConverged ? "WRONG"
            : trial.IsOverTolerance ? "OVER"
            : trial.Converged ? "converged"
            : trial.Report is null ? "FAILED"
            : "not converged";
        string mark =
            trial.IsEstimateHigh ? "ESTIMATE HIGH; "
            : trial.IsEstimateLow ? "ESTIMATE LOW; "
            : "";
        return $"{problem.Seed, 6}  {problem.Family, -15}  {status, -13}  {problem.Tolerance, 9:0.#e-0}  "
            + $"{trial.Estimate, 8:0.0e-0}  {trial.Error, 8:0.0e-0}  "
            + $"{trial.Report?.Steps, 6}  {trial.Report?.Parameters, 8}  {trial.Seconds, 7:F2}  "
            + mark
            + string.Join(", ", problem.Traits)
            + (problem.Family.IsPart && trial.Report is not null ? $"\n        {Describe(trial.Miss)}" : "")
            + (trial.Converged ? "" : $"\n        {trial.Message}");
    }

    public static string Table(IReadOnlyList<Trial> trials) =>
        string.Join(
            '\n',
            [
                "",
                $"| Family | {string.Join(" | ", Columns.Select(column => column.Title))} |",
                $"|---|{string.Concat(Columns.Select(_ => "--:|"))}",
                .. trials
                    .GroupBy(trial => trial.Problem.Family.ToString())
                    .OrderBy(group => group.Key, StringComparer.Ordinal)
                    .Select(group => Row(group.Key, [.. group])),
                Row("all", trials),
            ]
        );

    private static string Describe(Miss miss) =>
        $"The error is from {miss.Least:0.0e-0} to {miss.Most:0.0e-0}, "
        + $"at ({string.Join(", ", miss.Where.Select(x => $"{x:G9}"))}).";

    private static string Row(string name, IReadOnlyList<Trial> trials) =>
        $"| {name} | {string.Join(" | ", Columns.Select(column => column.Value(trials)))} |";

    private static double? WorstShareOfTolerance(IReadOnlyList<Trial> trials) =>
        trials.Where(trial => trial.Converged).Max(trial => (double?)trial.Miss.Least / trial.Problem.Tolerance);

    private static double MedianSeconds(IReadOnlyList<Trial> trials) =>
        trials.Select(trial => trial.Seconds).Order().ElementAtOrDefault(trials.Count / 2);
}
