using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Cusp.Formats;
using Cusp.Foundation;

namespace Cusp.Cli.Workbooks;

/// <summary>A comparison as text, JSON, CSV and a workbook.</summary>
internal sealed class ComparisonTables(Solution solution, Comparison comparison)
{
    private (string Name, Difference Difference)[] Parts =>
        [("overall", comparison.Overall), ("near interface", comparison.NearInterface)];

    /// <summary>The solution's own error, in the units of u. With point sources, no extreme may be finite.</summary>
    private double OwnError =>
        solution.Report.EstimatedError * (solution.Report.Peak is > 0 and var peak ? peak : comparison.Peak);

    public string ToText()
    {
        static string Figure(double value) =>
            double.IsNaN(value) ? "" : value.ToString("0.000e-0", CultureInfo.InvariantCulture);
        string doubt =
            comparison.Overall.Maximum < 10 * OwnError
                ? " The differences are not far above that, so they may be its own: solve to a tighter tolerance."
                : "";
        string[] Row((string Name, Difference Difference) part) =>
            [
                part.Name,
                $"{part.Difference.Count}",
                Figure(part.Difference.Maximum),
                Figure(part.Difference.L2),
                Figure(part.Difference.RootMeanSquare),
                part.Difference.Count == 0 ? "" : Words.Point([.. part.Difference.WorstPoint]),
            ];
        string skipped =
            comparison.Skipped == 0
                ? ""
                : "\nLeft out, as outside the domain, on a source or with no value: "
                    + $"{comparison.Skipped} of {comparison.Values.Length} points.";
        return Columns.Page(
            Columns.Table(["Difference", "Points", "Maximum", "L2", "RMS", "Worst at"], Parts.Select(Row)),
            $"The largest |u| at these points is {Words.Number(comparison.Peak)}, "
                + $"and the solution's own error is about {Words.Rough(OwnError)}.{doubt}{skipped}"
        );
    }

    public string ToJson()
    {
        static JsonNode? Figure(double value) => double.IsFinite(value) ? value : null;
        static JsonObject Part(Difference difference) =>
            new()
            {
                ["count"] = difference.Count,
                ["maximum"] = Figure(difference.Maximum),
                ["l2"] = Figure(difference.L2),
                ["root_mean_square"] = Figure(difference.RootMeanSquare),
                ["worst_point"] =
                    difference.Count == 0 ? null : new JsonArray([.. difference.WorstPoint.Select(Figure)]),
            };
        return new JsonObject
        {
            ["overall"] = Part(comparison.Overall),
            ["near_interface"] = Part(comparison.NearInterface),
            ["skipped"] = comparison.Skipped,
            ["peak"] = Figure(comparison.Peak),
            ["estimated_error"] = Figure(solution.Report.EstimatedError),
        }.ToJsonString(new JsonSerializerOptions { WriteIndented = true });
    }

    public void Export(string path)
    {
        int dimension = solution.Dimension;
        string[] axes = Csv.Axes(dimension),
            header = [.. axes, "region", "value", "u", "difference", "near_interface"];
        object?[] Row(int i) =>
            [
                .. comparison.Points[i],
                comparison.Regions[i] < 0 ? null : solution.Regions[comparison.Regions[i]],
                comparison.Values[i],
                comparison.Reference[i],
                comparison.Values[i] - comparison.Reference[i],
                comparison.IsNear[i] ? 1 : 0,
            ];
        IEnumerable<object?[]> rows = Enumerable.Range(0, comparison.Values.Length).Select(Row);
        if (Workbook.IsWorkbook(path))
        {
            object?[] Totals((string Name, Difference Difference) part) =>
                [
                    part.Name,
                    part.Difference.Count,
                    part.Difference.Maximum,
                    part.Difference.L2,
                    part.Difference.RootMeanSquare,
                    .. part.Difference.WorstPoint,
                ];
            var totals = new Sheet(
                "Comparison",
                ["difference", "points", "maximum", "L2", "RMS", .. axes.Select(axis => $"worst {axis}")],
                [.. Parts.Select(Totals)]
            );
            Workbook.Write(path, [totals, new Sheet("Points", header, [.. rows])]);
            return;
        }

        OutputFile.Write(path, stream =>
        {
            using var file = new StreamWriter(stream) { NewLine = "\n" };
            foreach (object?[] row in rows.Prepend(header))
            {
                file.WriteLine(
                    string.Join(
                        ',',
                        row.Select(cell => cell is double number ? Csv.Number(number) : Csv.Text($"{cell}"))
                    )
                );
            }
        });
    }
}
