using Cusp.Formats;
using Cusp.Foundation;

namespace Cusp.Cli.Terminal;

/// <summary>A geometry's summary as people read it.</summary>
internal static class SummaryText
{
    public static string MeasureIn(int dimension) =>
        dimension switch
        {
            0 => "Points",
            1 => "Length",
            2 => "Area",
            _ => "Volume",
        };

    public static string Of(GeometrySummary summary)
    {
        (string inside, string surface) = (MeasureIn(summary.Dimension), MeasureIn(summary.Dimension - 1));
        List<string[]> boundaries = [.. summary.Boundaries.Select(Row)];
        if (summary.UnnamedBoundaryMeasure > 0)
        {
            boundaries.Add(["(unnamed: use \"*\" or where)", Words.Number(summary.UnnamedBoundaryMeasure)]);
        }

        return Columns.Page(
            $"{summary.Dimension}D, from {Words.Point([.. summary.Lower])} to {Words.Point([.. summary.Upper])}.",
            Columns.Table(["Region", inside, "A point in each piece"], summary.Regions.SelectMany(Rows)),
            Columns.Table(["Boundary", surface], boundaries),
            Columns.Table(["Interface", surface, ""], summary.Interfaces.Select(Row)),
            Columns.Table(["Group inside the domain", surface], summary.InnerGroups.Select(Row)),
            Columns.Notes(summary.Notes)
        );
    }

    private static string[] Row(BoundarySummary part) => [part.Name, Words.Number(part.Measure)];

    private static string[] Row(InterfaceSummary item) =>
        [
            string.Join(" | ", item.Between),
            Words.Number(item.Measure),
            item.Names.Count == 0 ? "" : $"tagged {Names.List(item.Names)}",
        ];

    private static IEnumerable<string[]> Rows(RegionSummary region) =>
        region.InsidePoints.Select(
            (point, piece) =>
                new[]
                {
                    piece == 0 ? region.Name : "",
                    piece == 0 ? Words.Number(region.Measure) : "",
                    Words.Point([.. point]),
                }
        );
}
