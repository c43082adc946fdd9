using System.CommandLine;
using Cusp.Cli.Reproduction;
using Cusp.Cli.Terminal;
using Cusp.Cli.Workbooks;
using Cusp.Formats;
using Cusp.Foundation;

namespace Cusp.Cli.Commands;

/// <summary>
/// <c>cusp reproduce</c>: trains the rows of the paper's tables, and prints the results beside the published ones.
/// </summary>
internal sealed class ReproduceCommand
{
    private const int MostSeeds = 1000;

    private readonly Argument<int?> example = new("EXAMPLE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "1 to 7; all of them if left out.",
    };
    private readonly Option<int> seeds = new("--seeds")
    {
        HelpName = "N",
        DefaultValueFactory = _ => 5,
        Description = "The number of trials of each row.",
    };
    private readonly Option<string> rows = new("--rows")
    {
        HelpName = "TEXT",
        Description = "Only the tables or rows whose name holds this, such as \"Table 2\" or \"L=3\".",
    };
    private readonly Option<string> results = new("--results")
    {
        HelpName = "FILE",
        DefaultValueFactory = _ => "reproduction.jsonl",
        Description = "Where finished trials are kept. A later run goes on from there.",
    };

    private readonly Option<bool> noTraining = new("--no-training")
    {
        Description = "Print the trials that are finished, and run no more.",
    };
    private readonly Option<string> exportPath = new("--export")
    {
        HelpName = "FILE.xlsx",
        Description = "Also write the tables as a workbook.",
    };
    private readonly Option<int> threads = new("--threads")
    {
        HelpName = "N",
        Description = "The most threads to use.",
    };
    private readonly Option<string[]> settings = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "A key of [solver] for every row, such as geodesic=true. May be repeated.",
    };

    public static Command Create()
    {
        var reproduce = new ReproduceCommand();
        var command = new Command(
            "reproduce",
            "Run the paper's tables, and print the results beside the published ones."
        )
        {
            reproduce.example,
            reproduce.seeds,
            reproduce.rows,
            reproduce.results,
            reproduce.noTraining,
            reproduce.exportPath,
            reproduce.threads,
            reproduce.settings,
        };
        command.SetAction(reproduce.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        PaperTable[] tables = Chosen(parsed.GetValue(example), parsed.GetValue(rows) ?? "");
        int count = parsed.GetValue(seeds) is >= 1 and <= MostSeeds and int asked
            ? asked
            : throw new CuspException($"--seeds is {parsed.GetValue(seeds)}. It must be from 1 to {MostSeeds}.");
        string[] extra = parsed.GetValue(settings) ?? [];
        _ = extra.Aggregate(new SolverOptions(), SolverFlags.Set);
        string path = parsed.GetRequiredValue(results);
        Outputs.CheckPlace(path);
        Outputs.Check(parsed.GetValue(exportPath), [".xlsx"], path);
        var log = new TrialLog(path);
        TrialKey Key(PaperTable table, PaperRow row, int seed) =>
            new(table.Example, row.Changes, string.Join('\n', extra), seed);

        // Seed by seed and small networks first, so that a run cut short covers as many rows as it can.
        (PaperTable Table, PaperRow Row, TrialKey Key)[] waiting =
        [
            .. from seed in Enumerable.Range(1, parsed.GetValue(noTraining) ? 0 : count)
            from table in tables
            from row in table.Rows
            where log.Find(Key(table, row, seed)) is null
            orderby seed, row.Parameters
            select (table, row, Key(table, row, seed)),
        ];
        bool finished = Train([.. waiting.DistinctBy(job => job.Key)], log, parsed);

        ResultTable Results(PaperTable table) =>
            ResultTable.Of(table, row =>
                [.. Enumerable.Range(1, count).Select(seed => log.Find(Key(table, row, seed))).OfType<Trial>()]
            );
        ResultTable[] found = [.. tables.Select(Results)];
        parsed.InvocationConfiguration.Output.Write(string.Join('\n', found.Select(table => table.ToMarkdown())));
        if (parsed.GetValue(exportPath) is string workbook)
        {
            Workbook.Write(workbook, found.Select(table => new Sheet(table.Title, table.Header, table.Rows)));
        }

        if (!finished)
        {
            parsed.InvocationConfiguration.Error.WriteLine(
                Columns.Printable(
                    $"cusp: interrupted. The finished trials are in {path}, and the same command goes on from there."
                )
            );
        }

        return finished ? ExitCode.Done : ExitCode.NotConverged;
    }

    private static PaperTable[] Chosen(int? example, string text)
    {
        if (example is < 1 or > 7)
        {
            throw new CuspException($"there is no Example {example}. The paper has Examples 1 to 7.");
        }

        PaperTable[] offered = [.. PaperTables.All.Where(table => example is null || table.Example == example)];
        bool IsNamed(PaperTable table, PaperRow row) =>
            $"{table.Title}: {row.Label}".Contains(text, StringComparison.OrdinalIgnoreCase);
        PaperTable Narrowed(PaperTable table) =>
            table with
            {
                Rows = [.. table.Rows.Where(row => IsNamed(table, row))],
            };
        PaperTable[] chosen = [.. offered.Select(Narrowed).Where(table => table.Rows.Length > 0)];
        return chosen.Length > 0
            ? chosen
            : throw new CuspException(
                $"no table or row has {Words.Quote(text)} in its name. List them with --no-training and no --rows."
            );
    }

    /// <summary>False if it was interrupted.</summary>
    private bool Train((PaperTable Table, PaperRow Row, TrialKey Key)[] jobs, TrialLog log, ParseResult parsed)
    {
        TextWriter error = parsed.InvocationConfiguration.Error;

        // Another run on the same file may finish a trial before its turn comes here.
        var pending = jobs.Index().Where(job => log.Find(job.Item.Key) is null);
        foreach ((int index, (PaperTable table, PaperRow row, TrialKey key)) in pending)
        {
            error.WriteLine($"[{index + 1}/{jobs.Length}] {table.Title}: {row.Label}, seed {key.Seed}");
            using var watch = new SolveWatch(error, tolerance: 1);
            if (Trial.Run(table, key, parsed.GetValue(threads), watch.OnProgress) is not Trial trial)
            {
                return false;
            }

            log.Add(trial);

            // A signal that came while the errors were being measured.
            if (!watch.OnProgress(default) && index + 1 < jobs.Length)
            {
                return false;
            }
        }

        return true;
    }
}
