using System.Xml.Linq;
using Cusp.Cli;

namespace Cusp.Tests;

/// <summary>Runs the cusp program in this process.</summary>
internal static class CuspProgram
{
    public static (int Code, string Output, string Messages) Run(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        return (Program.Run(arguments, output, error), output.ToString(), error.ToString());
    }

    /// <summary>The output of a command that must succeed.</summary>
    public static string Succeed(params string[] arguments)
    {
        (int code, string output, string messages) = Run(arguments);
        Assert.That(code, Is.Zero, messages);
        return output;
    }

    public static void Refuse(string cause, params string[] arguments)
    {
        (int code, _, string messages) = Run(arguments);
        Assert.That((code, messages.Contains(cause, StringComparison.Ordinal)), Is.EqualTo((2, true)), messages);
    }

    /// <summary>The texts in an SVG file.</summary>
    public static string[] TextsOf(string path) =>
        [
            .. XDocument
                .Load(path)
                .Descendants()
                .Where(node => node.Name.LocalName == "text")
                .Select(node => node.Value.Trim()),
        ];
}
