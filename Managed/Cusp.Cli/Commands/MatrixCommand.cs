using System.CommandLine;
using Cusp.Cli.Terminal;
using Cusp.Cli.Workbooks;
using Cusp.Foundation;

namespace Cusp.Cli.Commands;

/// <summary><c>cusp matrix</c> and <c>cusp effective</c>: a problem's response to each of several loads.</summary>
internal sealed class MatrixCommand
{
    private readonly Argument<string> problemPath = new("PROBLEM") { Description = "The problem file (TOML)." };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };
    private readonly Option<string> exportPath = new("--export")
    {
        HelpName = "FILE.xlsx",
        Description = "Also write the entries and their error bars as a workbook.",
    };
    private readonly Func<ParseResult, Problem, SolverOptions, ResponseMatrix> solve;
    private readonly Command command;
    private readonly SolverFlags flags;

    private MatrixCommand(Command command, Func<ParseResult, Problem, SolverOptions, ResponseMatrix> solve)
    {
        (this.command, this.solve) = (command, solve);
        command.Add(problemPath);
        command.Add(json);
        command.Add(exportPath);
        flags = new SolverFlags(command, "The target for each error bar, as a share of the largest entry.");
        command.SetAction(Run);
    }

    public static Command OfTerminals()
    {
        var terminals = new Option<string[]>("--terminals")
        {
            HelpName = "A,B,...",
            Required = true,
            Description = "Parts of the boundary, by name or glob. May be repeated.",
        };
        return new MatrixCommand(
            new Command("matrix", "Print the capacitance or conductance matrix of some terminals.") { terminals },
            (parsed, problem, options) =>
                Solver.Matrix(problem, [.. parsed.GetRequiredValue(terminals).SelectMany(Split)], options)
        ).command;
    }

    public static Command OfCell() =>
        new MatrixCommand(
            new Command("effective", "Print the effective beta of a periodic cell."),
            (_, problem, options) => Solver.Effective(problem, options)
        ).command;

    private static string[] Split(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries) is var names && !names.Contains("")
            ? names
            : throw new CuspException(
                $"--terminals is {Words.Quote(list)}, which has an empty name. Write it as in --terminals left,right."
            );

    private int Run(ParseResult parsed)
    {
        (TextWriter output, TextWriter error) = (
            parsed.InvocationConfiguration.Output,
            parsed.InvocationConfiguration.Error
        );
        (string path, string? export) = (parsed.GetRequiredValue(problemPath), parsed.GetValue(exportPath));
        Outputs.Check(export, [".xlsx"], path);
        ProblemFile file = Inputs.ReadProblem(path);
        ResponseMatrix matrix = SolveWatch.Over(error, flags.Apply(parsed, file.Options), options =>
            solve(parsed, file.Problem, options)
        );
        output.WriteLine(parsed.GetValue(json) ? matrix.ToJson() : matrix.ToText(Outputs.PlusMinus));
        output.Flush();
        if (export is not null)
        {
            Workbook.Write(export, MatrixSheets.Of(matrix));
        }

        return ExitCode.OfSolve(matrix.Converged, matrix.Message, error);
    }
}
