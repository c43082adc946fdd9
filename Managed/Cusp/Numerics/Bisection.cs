namespace Cusp.Numerics;

/// <summary>Root finding that needs only the sign of a function.</summary>
internal static class Bisection
{
    /// <summary>Where a function changes sign, to the rounding of the interval, given its value at <paramref name="low"/>.</summary>
    public static double Root(Func<double, double> function, double low, double high, double atLow)
    {
        for (int step = 0; step < 52 && atLow != 0; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) * Math.Sign(atLow) > 0 ? (middle, high) : (low, middle);
        }

        return atLow == 0 ? low : high;
    }
}
