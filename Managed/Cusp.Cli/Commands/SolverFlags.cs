using System.CommandLine;
using Cusp.Foundation;

namespace Cusp.Cli.Commands;

/// <summary>The options that override a problem file's [solver] table.</summary>
internal sealed class SolverFlags
{
    private readonly Option<string>[] named =
    [
        Flag("--max-seconds", "S", "The time after which the best solution so far is returned."),
        Flag("--feature-size", "W", "The width of the narrowest feature in a callback's data. Formulas need none."),
        Flag("--seed", "N", "The same seed and thread count give the same bits."),
        Flag("--threads", "N", "The most threads to use."),
        Flag("--method", "auto|paper", "How the network is trained."),
        Flag("--backend", "cpu|torch", "The library's own kernels, or libtorch."),
        Flag("--device", "cpu|cuda:N", "Where the torch back end runs."),
    ];

    private readonly Option<string[]> others = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "Any other key of [solver]. May be repeated.",
    };

    /// <param name="command">What they are added to.</param>
    /// <param name="tolerance">What the tolerance means for it.</param>
    public SolverFlags(Command command, string tolerance)
    {
        named = [Flag("--tolerance", "T", tolerance), .. named];
        Array.ForEach(named, command.Add);
        command.Add(others);
    }

    /// <summary>Applies one KEY=VALUE.</summary>
    public static SolverOptions Set(SolverOptions options, string setting) =>
        setting.Split('=', 2) is [string key, string value]
            ? SolverSettings.Apply(options, key, value)
            : throw new CuspException(
                $"--set is {Words.Quote(setting)}. It must be KEY=VALUE, as in --set neurons=40."
            );

    public SolverOptions Apply(ParseResult parsed, SolverOptions options)
    {
        options = (parsed.GetValue(others) ?? []).Aggregate(options, Set);
        return named.Aggregate(options, (all, flag) =>
            parsed.GetValue(flag) is string text
                ? SolverSettings.Apply(all, flag.Name[2..].Replace('-', '_'), text)
                : all
        );
    }

    private static Option<string> Flag(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };
}
