using Cusp.Formats;
using Cusp.Numerics;
using static Cusp.Cli.Workbooks.Workbook;

namespace Cusp.Cli.Workbooks;

/// <summary>The sheets of a solution's workbook.</summary>
internal static class SolutionSheets
{
    /// <param name="solution">The solution.</param>
    /// <param name="probes">Points to list its values at; null for none.</param>
    public static IEnumerable<Sheet> Of(Solution solution, Points? probes)
    {
        Report report = solution.Report;
        yield return Summary(report);
        yield return new Sheet(
            "Fluxes",
            ["boundary", "flux", "flux error"],
            [.. report.Flux.Select(part => new object[] { part.Key, Figure(part.Value), report.FluxErrorOf(part.Key) })]
        );
        if (report.Potential.Count > 0)
        {
            yield return new Sheet(
                "Potentials",
                ["boundary", "potential", "potential error"],
                [
                    .. report.Potential.Select(part =>
                        new object[] { part.Key, part.Value, report.PotentialErrorOf(part.Key) }
                    ),
                ]
            );
        }

        yield return new Sheet(
            "Interfaces",
            ["minus", "plus", "flux on minus side", "flux on plus side", "flux error", "measure", "measure error"],
            [.. report.Interfaces.Select(Row)]
        );
        yield return new Sheet(
            "Regions",
            [
                "region",
                "measure",
                "measure error",
                "mean",
                "mean error",
                "minimum",
                "minimum error",
                "minimum at",
                "maximum",
                "maximum error",
                "maximum at",
                "energy",
                "energy error",
            ],
            [.. report.Regions.Select(Row)]
        );
        yield return new Sheet(
            "History",
            ["step", "seconds", "loss", "estimated error", "parameters"],
            [.. report.History.TakeLast(MostRows).Select(Row)]
        );
        if (probes is Points points)
        {
            yield return Probes(solution, points);
        }
    }

    private static object[] Row(InterfaceReport face) =>
        [
            face.Minus,
            face.Plus,
            Figure(face.Flux),
            Figure(face.PlusFlux),
            face.FluxError,
            face.Measure,
            face.MeasureError,
        ];

    private static object[] Row(RegionReport region) =>
        [
            region.Name,
            region.Measure,
            region.MeasureError,
            region.Mean,
            region.MeanError,
            Figure(region.Minimum),
            region.MinimumError,
            FigureText.PlaceOfMinimum(region),
            Figure(region.Maximum),
            region.MaximumError,
            FigureText.PlaceOfMaximum(region),
            Figure(region.Energy),
            region.EnergyError,
        ];

    private static object[] Row(Progress step) =>
        [step.Step, step.Seconds, step.Loss, step.EstimatedError, step.Parameters];

    private static Sheet Summary(Report report) =>
        new(
            "Summary",
            ["quantity", "value"],
            [
                ["status", report.Status],
                ["message", report.Message],
                ["estimated error", report.EstimatedError],
                ["tolerance", report.Tolerance],
                .. report.TrueError is { } error
                    ?
                    [
                        ["true error", error.Maximum],
                        ["true L2 error", error.L2],
                        ["true gradient error", error.Gradient],
                    ]
                    : Array.Empty<object[]>(),
                ["energy", Figure(report.Energy)],
                ["energy error", report.EnergyError],
                ["resolved size", report.ResolvedSize ?? double.NaN],
                ["seconds", report.Seconds],
                ["method", report.Method == Method.Auto ? "auto" : "paper"],
                ["backend", report.Backend],
                ["device", report.Device],
                ["threads", report.Threads],
                ["seed", report.Seed],
                ["parameters", report.Parameters],
                ["rows", report.Rows],
                .. report.Notes.Select(note => new object[] { "note", note }),
            ]
        );

    private static Sheet Probes(Solution solution, Points points)
    {
        (int dimension, int count) = (points.Dimension, points.Count);
        var u = new Jet(count, dimension, 1);
        var regions = new int[count];
        solution.Evaluate(points.Coordinates, u.Values, u.Gradients, regions: regions);
        string[] axes = Csv.Axes(dimension);
        object?[] Row(int i) =>
            regions[i] < 0
                ? [.. points[i]]
                :
                [
                    .. points[i],
                    solution.Regions[regions[i]],
                    Figure(u.Values[i]),
                    .. u.Gradient(i).ToArray().Select(Figure),
                ];
        return new Sheet(
            "Probes",
            [.. axes, "region", "u", .. axes.Select(axis => $"du_d{axis}")],
            [.. Enumerable.Range(0, count).Select(Row)]
        );
    }
}
