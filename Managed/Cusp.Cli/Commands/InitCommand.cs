using System.CommandLine;
using System.Text;
using Cusp.Cli.Starters;
using Cusp.Formats;

namespace Cusp.Cli.Commands;

/// <summary><c>cusp init</c>: writes a problem file for a geometry, and shows it.</summary>
internal sealed class InitCommand
{
    private readonly Argument<string> geometryPath = new("GEOMETRY")
    {
        Description = "A mesh, a Gmsh script or a drawing.",
    };
    private readonly Option<string> outputPath = new("--output", "-o")
    {
        HelpName = "PROBLEM.toml",
        Description = "The file to write; by default named after the geometry, in this folder.",
    };
    private readonly Option<bool> force = new("--force") { Description = "Replace the file if it exists." };
    private readonly GeometryFlags flags = new();

    public static Command Create()
    {
        var init = new InitCommand();
        var command = new Command("init", "Write a commented problem file with a geometry's names.")
        {
            init.geometryPath,
            init.outputPath,
            init.force,
        };
        init.flags.AddTo(command);
        command.SetAction(init.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string source = parsed.GetRequiredValue(geometryPath),
            path = parsed.GetValue(outputPath) ?? Path.GetFileNameWithoutExtension(source) + ".toml";
        Outputs.CheckPlace(path, source);
        if (new FileInfo(path) is { Exists: true, Length: > 0 } && !parsed.GetValue(force))
        {
            throw new CuspException(
                $"{path}: this file exists. Name another with -o, or replace it with --force.",
                ErrorKind.File
            );
        }

        GeometryOptions options = flags.Read(parsed);
        string relative = Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(path))!, source);
        string text = StarterProblem.Text(
            Inputs.ReadGeometry(source, options),
            Path.IsPathRooted(source) && relative.StartsWith("..", StringComparison.Ordinal) ? source : relative,
            options
        );
        OutputFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        parsed.InvocationConfiguration.Output.Write(text);
        parsed.InvocationConfiguration.Output.Flush();
        parsed.InvocationConfiguration.Error.WriteLine(
            Columns.Printable($"\ncusp: wrote {path}. Put in your values, then run: cusp solve {path} --plot u.png")
        );
        return ExitCode.Done;
    }
}
