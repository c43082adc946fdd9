using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using Cusp.Cli.Commands;
using Cusp.Formats;

namespace Cusp.Cli;

/// <summary>
/// The <c>cusp</c> program. Results go to standard output, and progress and messages to standard error.
/// </summary>
internal static class Program
{
    public static int Main(string[] arguments)
    {
#if CUSP_TORCH
        Torch.TorchBackend.Register(Path.GetFullPath("../torch", AppContext.BaseDirectory));
#endif

        // Run flushes it. Disposing would flush again, and throw outside Run if the disk is full.
        var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16)
        {
            AutoFlush = !Console.IsOutputRedirected,
        };
        return Run(arguments, output, Console.Error);
    }

    /// <summary>
    /// Runs a command line and gives its exit code. Commands find the two writers in their parse result.
    /// </summary>
    public static int Run(string[] arguments, TextWriter output, TextWriter error)
    {
        ParseResult parsed = Commands()
            .Parse(
                arguments.Length == 0 ? ["--help"] : arguments,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
        if (parsed.Errors.Count > 0 && parsed.Action is not HelpAction)
        {
            parsed.Errors.ToList().ForEach(fault => error.WriteLine($"cusp: {fault.Message}"));
            string command =
                parsed.CommandResult == parsed.RootCommandResult ? "" : parsed.CommandResult.Command.Name + " ";
            error.WriteLine($"{Suggestion(parsed)}See \"cusp {command}--help\".");
            return ExitCode.BadInput;
        }

        try
        {
            int code = parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = output,
                    Error = error,
                    EnableDefaultExceptionHandler = false,
                }
            );
            output.Flush();
            return arguments.Length == 0 ? ExitCode.BadInput : code;
        }
        catch (Exception fault)
        {
            error.WriteLine(
                Columns.Printable(
                    fault switch
                    {
                        CuspException or IOException => $"cusp: {fault.Message}",
                        OutOfMemoryException => "cusp: there is not enough memory.",
                        _ => "cusp: an internal error occurred. "
                            + $"Please report it with the input that caused it.\n{fault}",
                    }
                )
            );
            return ExitCode.Of(fault);
        }
    }

    private static string Suggestion(ParseResult parsed)
    {
        static string Stem(string word) => string.Concat(word.TrimStart('-').Take(3));

        Symbol? near = parsed.CommandResult.Command.Children.FirstOrDefault(symbol =>
            symbol is not Argument && parsed.UnmatchedTokens is [var typed, ..] && Stem(symbol.Name) == Stem(typed)
        );
        return near is null ? "" : $"Did you mean: {near.Name}? ";
    }

    // Not a RootCommand, which would take its name from the assembly.
    private static Command Commands() =>
        new("cusp", "Solves div(beta grad u) - alpha u = f where materials meet.")
        {
            new HelpOption(),
            new VersionOption(),
            InitCommand.Create(),
            SolveCommand.Create(),
            MatrixCommand.OfTerminals(),
            MatrixCommand.OfCell(),
            EvalCommand.Create(),
            PlotCommand.Create(),
            ExportCommand.Create(),
            CompareCommand.Create(),
            InspectCommand.Create(),
            BackendsCommand.Create(),
            ReproduceCommand.Create(),
        };
}
