using System.CommandLine;
using Cusp.Cli.Terminal;
using Cusp.Numerics;

namespace Cusp.Cli.Commands;

/// <summary><c>cusp solve</c>: solves a problem file, prints the report and saves the solution.</summary>
internal sealed class SolveCommand
{
    private readonly Argument<string> problemPath = new("PROBLEM") { Description = "The problem file (TOML)." };
    private readonly Option<string> outputPath = new("--output", "-o")
    {
        HelpName = "OUT.cusp",
        Description = "Where to save the solution.",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print the report as JSON." };
    private readonly Option<string> picturePath = new("--plot")
    {
        HelpName = "PICTURE",
        Description = "Draw the solution: .png or .svg.",
    };
    private readonly Option<string[]> exportPaths = new("--export")
    {
        HelpName = "FILE",
        Description = "Write the results: .msh, .vtu, .csv or .xlsx. May be repeated.",
    };
    private readonly Option<string> probesPath = new("--probes")
    {
        HelpName = "POINTS",
        Description = "A table of points whose values go in the workbook.",
    };
    private readonly Command command;
    private readonly SolverFlags flags;

    private SolveCommand()
    {
        command = new Command("solve", "Solve a problem file and print the report.")
        {
            problemPath,
            outputPath,
            json,
            picturePath,
            exportPaths,
            probesPath,
        };
        flags = new SolverFlags(command, "The target for max|u - exact| / max|exact|.");
        command.SetAction(Run);
    }

    public static Command Create() => new SolveCommand().command;

    // A slip such as "-o coax.msh" would otherwise destroy a mesh.
    private static void CheckSolutionPath(string path, string problem)
    {
        Outputs.CheckPlace(path, problem);
        if (
            Path.GetExtension(path).ToLowerInvariant()
            is ".msh"
                or ".dxf"
                or ".geo"
                or ".toml"
                or ".vtu"
                or ".csv"
                or ".xlsx"
                or ".png"
                or ".svg"
        )
        {
            throw new CuspException(
                $"{path}: -o writes a solution file, so name it *.cusp. For other formats use --export or --plot."
            );
        }
    }

    private int Run(ParseResult parsed)
    {
        (TextWriter output, TextWriter error) = (
            parsed.InvocationConfiguration.Output,
            parsed.InvocationConfiguration.Error
        );
        (string path, string? saveAs) = (parsed.GetRequiredValue(problemPath), parsed.GetValue(outputPath));
        if (saveAs is not null)
        {
            CheckSolutionPath(saveAs, path);
        }

        (string? picture, string[] exports) = (parsed.GetValue(picturePath), parsed.GetValue(exportPaths) ?? []);
        Outputs.Check(picture, Outputs.Pictures);
        Array.ForEach(exports, export => Outputs.Check(export, Outputs.Results, parsed.GetValue(probesPath)));
        ProblemFile file = Inputs.ReadProblem(path);
        Points? probes = Outputs.ReadProbes(parsed.GetValue(probesPath), file.Problem.Geometry.Dimension, exports);
        Solution solution = SolveWatch.Over(error, flags.Apply(parsed, file.Options), options =>
            Solver.Solve(file.Problem, options)
        );

        // The report comes first, so that it is not lost if a file cannot be written.
        Report report = solution.Report;
        output.WriteLine(parsed.GetValue(json) ? report.ToJson() : report.ToText(Outputs.PlusMinus));
        output.Flush();
        if (saveAs is not null)
        {
            solution.Save(saveAs);
        }

        Array.ForEach(exports, export => Outputs.Export(solution, export, probes));
        if (picture is not null)
        {
            PlotCommand.Overview(solution).Save(picture);
        }

        return ExitCode.OfSolve(report.Converged, report.Message, error);
    }
}
