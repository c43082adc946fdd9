using Cusp.Formats;
using Cusp.Foundation;

namespace Cusp;

public sealed partial record Report
{
    /// <summary>
    /// The report as <c>cusp solve</c> prints it: each figure with its error bar, and rounded to that bar's last digit.
    /// </summary>
    public string ToText() => ToText("±");

    internal string ToText(string plusMinus)
    {
        Func<double, double, string> Kind(IEnumerable<double> all) => FigureText.Column(all, plusMinus);
        Func<double, double, string> u = Kind(Regions.SelectMany(region => new[] { region.Minimum, region.Maximum }));
        return Columns.Page([
            string.Join('\n', Headline()),
            .. FluxTables(Kind([.. Flux.Values, .. Interfaces.SelectMany(item => new[] { item.Flux, item.PlusFlux })])),
            Columns.Table(
                ["Conductor", " Potential"],
                Potential.Select(part => new[] { part.Key, u(part.Value, PotentialErrorOf(part.Key)) })
            ),
            .. RegionTables(u, Kind([])),
            Columns.Notes(Notes),
        ]);
    }

    /// <summary>NaN if the part has no bar.</summary>
    internal double FluxErrorOf(string part) => FluxError.GetValueOrDefault(part, double.NaN);

    /// <summary>NaN if the part has no bar.</summary>
    internal double PotentialErrorOf(string part) => PotentialError.GetValueOrDefault(part, double.NaN);

    private IEnumerable<string> FluxTables(Func<double, double, string> flux)
    {
        yield return Columns.Table(
            ["Boundary", " Flux (beta du/dn, n outward)"],
            Flux.Select(part => new[] { part.Key, flux(part.Value, FluxErrorOf(part.Key)) })
        );
        string[] Row(InterfaceReport item) =>
            [$"{item.Minus} | {item.Plus}", flux(item.Flux, item.FluxError), flux(item.PlusFlux, item.FluxError)];
        yield return Columns.Table(
            ["Interface", " Flux on the first side", " On the second (n from first to second)"],
            Interfaces.Select(Row)
        );
    }

    private IEnumerable<string> RegionTables(Func<double, double, string> u, Func<double, double, string> integral)
    {
        string[] Integrals(RegionReport region) =>
            [
                region.Name,
                integral(region.Measure, region.MeasureError),
                u(region.Mean, region.MeanError),
                integral(region.Energy, region.EnergyError),
            ];
        string[] Extremes(RegionReport region) =>
            [
                region.Name,
                u(region.Minimum, region.MinimumError),
                FigureText.PlaceOfMinimum(region),
                u(region.Maximum, region.MaximumError),
                FigureText.PlaceOfMaximum(region),
            ];
        string[][] total =
            Regions.Count > 1
                ?
                [
                    ["(all)", "", "", integral(Energy, EnergyError)],
                ]
                : [];
        yield return Columns.Table(
            ["Region", " Measure", " Mean", " Energy"],
            [.. Regions.Select(Integrals), .. total]
        );
        yield return Columns.Table(["Region", " Minimum", "At", " Maximum", "At"], Regions.Select(Extremes));
    }

    private IEnumerable<string> Headline()
    {
        string seconds = FormattableString.Invariant($"{Seconds:0.00}");
        yield return $"{(Converged ? "Converged" : "Not converged")} in {seconds} s: "
            + $"estimated error {Words.Rough(EstimatedError)}, tolerance {Words.Rough(Tolerance)}.";
        if (TrueError is { } error)
        {
            yield return $"True error {Words.Rough(error.Maximum)} (L2 {Words.Rough(error.L2)}, "
                + $"gradient {Words.Rough(error.Gradient)}).";
        }

        if (ResolvedSize is double size)
        {
            yield return $"Features of callbacks were resolved down to a width of {Words.Rough(size)}.";
        }

        string engine = Backend == "cpu" ? InstructionSet : $"{Backend} on {Device}";
        yield return $"{Parameters} parameters, {Rows} rows; {engine}, {Threads} thread{(Threads == 1 ? "" : "s")}.";
    }
}
