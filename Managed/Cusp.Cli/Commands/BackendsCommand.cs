using System.CommandLine;

namespace Cusp.Cli.Commands;

/// <summary><c>cusp backends</c>: prints a line such as "torch cuda:0" for each back end and device.</summary>
internal static class BackendsCommand
{
    public static Command Create()
    {
        var command = new Command("backends", "List the back ends and devices that a solve can use here.");
        command.SetAction(parsed =>
        {
            foreach ((string backend, string device) in Backends.Available())
            {
                parsed.InvocationConfiguration.Output.WriteLine($"{backend} {device}");
            }
        });
        return command;
    }
}
