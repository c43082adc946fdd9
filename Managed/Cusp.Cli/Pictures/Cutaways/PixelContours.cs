namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>Anti-aliased contours, from each pixel's distance to the nearest level: the gap over the slope.</summary>
/// <param name="values">Row by row, with NaN all round the rim.</param>
/// <param name="columns">The length of a row.</param>
/// <param name="levels">Evenly spaced and rising.</param>
internal sealed class PixelContours(double[] values, int columns, double[] levels)
{
    private const double HalfWidth = 0.6;

    /// <summary>Where levels are more pixels apart than this, the values are constant but for their noise.</summary>
    private const double WidestGap = 5000;

    /// <summary>The share of a pixel that a contour covers.</summary>
    public double Coverage(int pixel)
    {
        if (levels.Length < 2)
        {
            return 0;
        }

        double value = values[pixel],
            step = levels[1] - levels[0],
            gap = value - levels[(int)Math.Clamp((value - levels[0]) / step + 0.5, 0, levels.Length - 1)];

        // The smaller of the two differences does not reach across a jump.
        double Slope(int offset) =>
            double.MinMagnitudeNumber(values[pixel + offset] - value, value - values[pixel - offset]);
        (double across, double down) = (Slope(1), Slope(columns));
        double slope = Math.Sqrt(across * across + down * down);
        return slope * WidestGap > step ? Math.Clamp(HalfWidth + 0.5 - Math.Abs(gap) / slope, 0, 1) : 0;
    }
}
