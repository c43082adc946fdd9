using System.CommandLine;
using Cusp.Cli.Workbooks;
using Cusp.Formats;
using Cusp.Foundation;

namespace Cusp.Cli.Commands;

/// <summary><c>cusp compare</c>: measures another solver's values against a solution.</summary>
internal sealed class CompareCommand
{
    // A table with no more columns than this is more likely to list points than to be a grid.
    private const int WidestList = 8;

    private readonly Argument<string> solutionPath = new("SOLUTION") { Description = "A solution file." };
    private readonly Argument<string> valuesPath = new("VALUES")
    {
        Description =
            "A table with coordinates and a value on each line, or a grid's values alone with x along each line.",
    };
    private readonly Option<string> column = new("--column")
    {
        HelpName = "NAME",
        Description = "The heading of the values, if there are several columns of them.",
    };
    private readonly Option<string> counts = new("--counts")
    {
        HelpName = "NX,NY",
        Description = "For values alone: the number of nodes along each axis.",
    };
    private readonly Option<string> from = new("--from")
    {
        HelpName = "X,Y",
        Description = "For values alone: the first node; by default the domain's low corner.",
    };
    private readonly Option<string> to = new("--to")
    {
        HelpName = "X,Y",
        Description = "For values alone: the last node; by default the domain's high corner.",
    };
    private readonly Option<int> band = new("--band")
    {
        HelpName = "CELLS",
        DefaultValueFactory = _ => 1,
        Description = "How far from an interface counts as near it.",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };
    private readonly Option<string> exportPath = new("--export")
    {
        HelpName = "FILE",
        Description = "Also write the difference at each point: .xlsx or .csv.",
    };

    public static Command Create()
    {
        var compare = new CompareCommand();
        var command = new Command("compare", "Compare the values of a grid code with a solution.")
        {
            compare.solutionPath,
            compare.valuesPath,
            compare.column,
            compare.counts,
            compare.from,
            compare.to,
            compare.band,
            compare.json,
            compare.exportPath,
        };
        command.SetAction(compare.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        (TextWriter output, TextWriter error) = (
            parsed.InvocationConfiguration.Output,
            parsed.InvocationConfiguration.Error
        );
        (string source, string values, string? export) = (
            parsed.GetRequiredValue(solutionPath),
            parsed.GetRequiredValue(valuesPath),
            parsed.GetValue(exportPath)
        );
        Outputs.Check(export, [".xlsx", ".csv"], source, values);
        Solution solution = Inputs.ReadSolution(source, error);
        bool isGrid = (parsed.GetValue(counts) ?? parsed.GetValue(from) ?? parsed.GetValue(to)) is not null;
        NumberTable table = Inputs.ReadTable(values, isGrid ? 0 : solution.Dimension + 1);
        bool hasAxes = table.Header.Any(heading => NumberTable.AxisOf(heading) == 0);
        if (hasAxes && isGrid)
        {
            throw new CuspException(
                $"{table.Source}: the table has its own coordinates. Leave out --counts, --from and --to."
            );
        }

        isGrid |= !hasAxes && (table.Columns == 1 || table.Columns > Math.Max(WidestList, solution.Dimension + 1));
        var result = new ComparisonTables(
            solution,
            isGrid ? OnGrid(parsed, solution, table) : AtPoints(parsed, solution, table)
        );
        output.WriteLine(parsed.GetValue(json) ? result.ToJson() : result.ToText());
        output.Flush();
        if (export is not null)
        {
            result.Export(export);
        }

        return ExitCode.Done;
    }

    private Comparison OnGrid(ParseResult parsed, Solution solution, NumberTable table)
    {
        double[]? Given(Option<string> flag, string meaning) =>
            parsed.GetValue(flag) is string text
                ? FlagText.Numbers(flag.Name, text, solution.Dimension, meaning)
                : null;
        static int Whole(double count) =>
            double.IsInteger(count) && count is >= 1 and <= Limits.Count
                ? (int)count
                : throw new CuspException($"--counts has {Words.Number(count)}. It takes whole numbers of nodes.");
        int[]? nodes = Given(counts, "the nodes along each axis")?.Select(Whole).ToArray();
        GridTable grid = GridTable.FromValues(
            table,
            Given(from, "a point") ?? solution.Geometry.Lower,
            Given(to, "a point") ?? solution.Geometry.Upper,
            nodes
        );
        parsed.InvocationConfiguration.Error.WriteLine(
            $"cusp: taking the values as {string.Join(" x ", grid.Counts)} nodes from {Words.Point(grid.FirstNode)} to "
                + $"{Words.Point(grid.LastNode)}, with x varying fastest."
        );
        return Comparison.OnGrid(
            solution,
            grid.FirstNode,
            grid.LastNode,
            grid.Counts,
            grid.Values,
            parsed.GetValue(band)
        );
    }

    private Comparison AtPoints(ParseResult parsed, Solution solution, NumberTable table)
    {
        int[] axes = table.CoordinateColumns(solution.Dimension, others: 1);
        bool HoldsValues(int i) => !axes.Contains(i) && NumberTable.AxisOf(table.Header[i]) < 0;
        int[] rest =
            table.Header.Length == 0 ? [table.Columns - 1] : [.. Enumerable.Range(0, table.Columns).Where(HoldsValues)];
        string? name = parsed.GetValue(column);
        string[] headings = table.Header.Length == 0 ? [] : [.. rest.Select(i => table.Header[i])];
        int chosen =
            rest.Length == 1 && name is null ? rest[0]
            : Names.Match(name ?? "u", headings) is [string heading] && headings.Count(heading.Equals) == 1
                ? rest[Array.IndexOf(headings, heading)]
            : throw new CuspException(
                headings.Length == 0
                    ? $"{table.Source}: the table has no headed column of values. "
                        + "Give coordinates and then one value on each line."
                    : $"{table.Source}: no single column is headed {Words.Quote(name ?? "u")}. "
                        + $"Choose the values with --column, from: {Names.List(headings)}."
            );
        return Comparison.AtPoints(
            solution,
            table.Take(axes),
            [.. Enumerable.Range(0, table.Rows).Select(row => table.Values[row * table.Columns + chosen])],
            parsed.GetValue(band)
        );
    }
}
