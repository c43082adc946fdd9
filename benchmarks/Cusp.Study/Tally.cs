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
        ("Judged by gross figures", trials => trials.Count(trial => trial.HasGrossScale)),
        ("Of those, falsely converged", trials =>
            trials.Count(trial => trial.HasGrossScale && trial.IsFalselyConverged)
        ),
        ("Worst converged error / tolerance", trials => $"{WorstShareOfTolerance(trials):0.0e-0}"),
        ("Median seconds", trials => $"{Median(trials.Select(trial => trial.Seconds)):F2}"),
        ("Total seconds", trials => $"{trials.Sum(trial => trial.Seconds):F0}"),
    ];

    private static readonly (string Title, Func<IReadOnlyList<Reading>, object> Value)[] BarColumns =
    [
        ("Figures", readings => readings.Count),
        ("Bars checked", readings => readings.Count(reading => reading.IsChecked)),
        ("Share checked", readings => $"{100.0 * readings.Count(reading => reading.IsChecked) / readings.Count:F1}%"),
        ("Share that cover", readings => $"{100 * ShareCovered(readings):F2}%"),
        ("Worst miss / bar", readings => $"{WorstShareOfBar(readings):0.0e-0}"),
        ("Median bar / miss", readings => $"{MedianMargin(readings):0.0e-0}"),
    ];

    /// <summary>
    /// 95% converge and none falsely, 95% of the estimates are within a factor 10 and none is further too low, and 99%
    /// of the bars cover.
    /// </summary>
    public static bool MeetsTargets(IReadOnlyList<Trial> trials) =>
        trials.Count(trial => trial.Converged) >= 0.95 * trials.Count
        && trials.Count(trial => trial.IsEstimateFair) >= 0.95 * trials.Count
        && !trials.Any(trial => trial.IsFalselyConverged || trial.IsEstimateLow)
        && ShareCovered([.. trials.SelectMany(trial => trial.Readings)]) >= 0.99;

    /// <summary>Of the bars that are checked.</summary>
    public static double ShareCovered(IReadOnlyList<Reading> readings) =>
        (double)readings.Count(reading => reading.IsCovered) / readings.Count(reading => reading.IsChecked);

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
            + (
                (problem.Family.IsPart || trial.IsOverTolerance || trial.IsEstimateLow) && trial.Report is not null
                    ? $"\n        {Describe(trial.Miss)}"
                    : ""
            )
            + (trial.Converged ? List("Wrong", trial.WrongFigures) : $"\n        {trial.Message}")
            + List("Not covered", trial.Readings.Where(reading => reading.IsUncovered));
    }

    /// <summary>The trials by family, and their bars by family and by kind of figure.</summary>
    public static string Tables(IReadOnlyList<Trial> trials)
    {
        (string Family, Reading Reading)[] readings =
        [
            .. trials.SelectMany(trial => trial.Readings.Select(reading => (trial.Problem.Family.ToString(), reading))),
        ];
        return Table("Family", trials.ToLookup(trial => trial.Problem.Family.ToString()), Columns)
            + Table("Family", readings.ToLookup(each => each.Family, each => each.Reading), BarColumns)
            + Table(
                "Figure",
                readings.ToLookup(each => $"{each.Reading.Figure.Kind}", each => each.Reading),
                BarColumns
            );
    }

    private static string Table<T>(
        string title,
        ILookup<string, T> groups,
        (string Title, Func<IReadOnlyList<T>, object> Value)[] columns
    )
    {
        string Row(string name, IReadOnlyList<T> items) =>
            $"| {name} | {string.Join(" | ", columns.Select(column => column.Value(items)))} |\n";
        return $"\n| {title} | {string.Join(" | ", columns.Select(column => column.Title))} |\n"
            + $"|---|{string.Concat(columns.Select(_ => "--:|"))}\n"
            + string.Concat(
                groups.OrderBy(group => group.Key, StringComparer.Ordinal).Select(group => Row(group.Key, [.. group]))
            )
            + Row("all", [.. groups.SelectMany(group => group)]);
    }

    /// <summary>A line on the worst few of some figures, with their misses and bars relative to their scales.</summary>
    private static string List(string title, IEnumerable<Reading> readings)
    {
        const int MostNamed = 6;
        string[] named =
        [
            .. readings
                .OrderByDescending(reading => reading.LeastMiss / reading.Bar)
                .Select(each =>
                    $"{each.Figure} misses by {each.Miss / each.Truth!.Scale:0.0e-0}, "
                    + $"bar {each.Bar / each.Truth.Scale:0.0e-0}"
                ),
        ];
        return named.Length == 0
            ? ""
            : $"\n        {title}: {string.Join("; ", named.Take(MostNamed))}"
                + (named.Length > MostNamed ? $"; and {named.Length - MostNamed} more" : "");
    }

    private static string Describe(Miss miss) =>
        $"The error is from {miss.Least:0.0e-0} to {miss.Most:0.0e-0}, "
        + $"at ({string.Join(", ", miss.Where.Select(x => $"{x:G9}"))}).";

    private static double? WorstShareOfBar(IReadOnlyList<Reading> readings) =>
        readings.Where(reading => reading.LeastMiss > 0).Max(reading => (double?)reading.LeastMiss / reading.Bar);

    /// <summary>A miss counts as at least the truth's doubt.</summary>
    private static double MedianMargin(IReadOnlyList<Reading> readings) =>
        Median(
            readings
                .Where(reading => reading.IsChecked && double.IsFinite(reading.Bar))
                .Select(reading => reading.Bar / Math.Max(reading.Miss, reading.Truth!.Total.Doubt))
        );

    private static double? WorstShareOfTolerance(IReadOnlyList<Trial> trials) =>
        trials.Where(trial => trial.Converged).Max(trial => (double?)trial.Miss.Least / trial.Problem.Tolerance);

    private static double Median(IEnumerable<double> numbers) =>
        numbers.Order().ToArray() is { Length: > 0 } sorted ? sorted[sorted.Length / 2] : double.NaN;
}
