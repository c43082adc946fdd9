namespace Cusp.Cli.Pictures;

/// <summary>The directions in which a point source takes a field to infinity, and off any scale.</summary>
internal readonly record struct Spikes(bool Down, bool Up)
{
    /// <summary>A scale holds all but this share of the values on the side of a spike.</summary>
    private const double Tail = 0.02;

    /// <summary>A tail is a spike if it reaches this many times as far from the median as the rest.</summary>
    private const double Reach = 2;

    /// <summary>Those of a slope, which has both signs round any source.</summary>
    public Spikes BothWays => new(Down || Up, Down || Up);

    public static Spikes Of(Report report) =>
        new(
            report.Regions.Any(region => double.IsInfinity(region.Minimum)),
            report.Regions.Any(region => double.IsInfinity(region.Maximum))
        );

    /// <summary>The range of the finite values less the spikes, and words for a caption if any were left out.</summary>
    public (double[] Range, string Remark) Trim(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order().DefaultIfEmpty()];
        (double median, int tail) = (sorted[sorted.Length / 2], (int)(Tail * sorted.Length));
        double End(bool hasSpike, double usual, double extreme) =>
            hasSpike && Math.Abs(extreme - median) > Reach * Math.Abs(usual - median) ? usual : extreme;
        (double low, double high) = (End(Down, sorted[tail], sorted[0]), End(Up, sorted[^(tail + 1)], sorted[^1]));
        return ([low, high], low > sorted[0] || high < sorted[^1] ? " Values near a source are off the scale." : "");
    }
}
