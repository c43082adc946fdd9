namespace Cusp.Study;

internal static class Roots
{
    /// <summary>The points from 0.01 to 20 where a function changes sign, in rising order.</summary>
    public static IEnumerable<double> Of(Func<double, double> function) => Between(function, 0.01, 20, 1.003e-4);

    /// <summary>The same between two bounds, where they are over a step apart.</summary>
    public static IEnumerable<double> Between(Func<double, double> function, double from, double to, double step)
    {
        for (double start = from; start < to; start += step)
        {
            (double low, double high) = (start, start + step);
            if (function(low) < 0 != function(high) < 0)
            {
                for (int halving = 0; halving < 50; halving++)
                {
                    double middle = (low + high) / 2;
                    (low, high) = function(middle) < 0 == function(low) < 0 ? (middle, high) : (low, middle);
                }

                yield return low;
            }
        }
    }
}
