using System.Globalization;
using Cusp.Foundation;

namespace Cusp.Cli.Terminal;

/// <summary>A report as people read it.</summary>
internal static class ReportText
{
    public static string Of(Report report)
    {
        // One digit more than the estimate vouches for.
        string format = $"G{(int)Math.Clamp(Math.Ceiling(-Math.Log10(report.EstimatedError)) + 1 is var digits && double.IsNaN(digits) ? 0 : digits, 4, 12)}";
        string Figure(double value) => (value < 0 ? "" : " ") + value.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e');

        return Columns.Page(
            string.Join('\n', Headline(report)),
            Columns.Table(["Boundary", " Flux (beta du/dn, outward)"], report.Flux.Select(part => new[] { part.Key, Figure(part.Value) })),
            Columns.Table(["Interface", " Flux (n from first to second)"], report.Interfaces.Select(item => new[]
            {
                $"{item.Minus} | {item.Plus}",
                Figure(item.Flux) + (HasJump(item, report) ? $" and{(item.PlusFlux < 0 ? " " : "")}{Figure(item.PlusFlux)} on the two sides" : ""),
            })),
            Columns.Table(
                ["Region", " Mean", " Minimum", " Maximum", " Energy"],
                report.Regions.Select(region => new[] { region.Name, Figure(region.Mean), Figure(region.Minimum), Figure(region.Maximum), Figure(region.Energy) })
                    .Append(["(all)", "", "", "", Figure(report.Energy)]).SkipLast(report.Regions.Count == 1 ? 1 : 0)),
            Columns.Notes(report.Notes));
    }

    private static bool HasJump(InterfaceReport item, Report report) =>
        Math.Abs(item.PlusFlux - item.Flux) > 100 * report.EstimatedError * report.Flux.Values.Append(item.Flux).Append(item.PlusFlux).Max(Math.Abs);

    private static IEnumerable<string> Headline(Report report)
    {
        yield return FormattableString.Invariant(
            $"{(report.Converged ? "Converged" : "Not converged")} in {report.Seconds:0.00} s: estimated error {Words.Rough(report.EstimatedError)}, tolerance {Words.Rough(report.Tolerance)}.");
        if (report.TrueError is { } error)
        {
            yield return $"True error {Words.Rough(error.Maximum)} (L2 {Words.Rough(error.L2)}, gradient {Words.Rough(error.Gradient)}).";
        }

        string engine = report.Backend == "cpu" ? report.InstructionSet : $"{report.Backend} on {report.Device}";
        yield return $"{report.Parameters} parameters, {report.Rows} rows; {engine}, {report.Threads} thread{(report.Threads == 1 ? "" : "s")}.";
    }
}
