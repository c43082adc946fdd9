using System.Numerics;

namespace Cusp.Solving.Surveying;

/// <summary>
/// Finds the lambda for which r^lambda g(theta) solves the homogeneous problem near a vertex (Kellogg, "On the Poisson
/// equation with intersecting interfaces", 1974). Within a wedge g is a sinusoid, so the pair (g, beta g' / lambda),
/// which is continuous across interfaces, is carried by a 2 x 2 transfer matrix.
/// </summary>
internal static class CornerExponents
{
    private const double Least = 1e-12;
    public const double Most = 4.5;

    /// <summary>Two exponents of a cycle that differ by less than this share are a double root.</summary>
    private const double Coincident = 3e-7;

    /// <summary>
    /// For wedges that close up round an interior vertex. They come in pairs, one on each side of every second
    /// exponent of the cycle cut open and held at zero (Magnus and Winkler, "Hill's equation", 1966).
    /// </summary>
    public static List<double> OfCycle(Wedge[] wedges)
    {
        bool IsInGap(double lambda) => Carry(wedges, lambda, 1, 0).Value + Carry(wedges, lambda, 0, 1).Flux > 2;
        List<double> roots = [];
        for (int pair = 1; roots.LastOrDefault() < Most; pair++)
        {
            double Held(int index) => Exponent(wedges, true, true, index);
            double middle = Held(2 * pair),
                low = Bisect(IsInGap, Held(2 * pair - 1), middle),
                high = Bisect(lambda => !IsInGap(lambda), middle, Held(2 * pair + 1));
            roots.AddRange(high - low < Coincident * middle ? [middle] : [low, high]);
        }

        return roots.FindAll(root => root < Most);
    }

    /// <summary>For wedges between two sides, each of which holds either the value or the flux at zero.</summary>
    public static List<double> OfFan(Wedge[] wedges, bool startsFixed, bool endsFixed) =>
        [
            // Between two free sides the first is the constant's.
            .. Enumerable
                .Range(startsFixed || endsFixed ? 1 : 2, 1000)
                .Select(index => Exponent(wedges, startsFixed, endsFixed, index))
                .TakeWhile(lambda => lambda < Most),
        ];

    /// <summary>
    /// The c for which an exponent's g is Re(c exp(i lambda theta)) in the first wedge of a cycle, from that wedge's
    /// start. Null at a double root.
    /// </summary>
    public static Complex? ModeOfCycle(Wedge[] wedges, double lambda)
    {
        // g is in the null space of the transfer matrix less the identity.
        ((double a, double c), (double b, double d)) = (Carry(wedges, lambda, 1, 0), Carry(wedges, lambda, 0, 1));
        (Complex byValue, Complex byFlux) = (new(b, a - 1), new(d - 1, c));
        Complex mode = byValue.Magnitude > byFlux.Magnitude ? byValue : byFlux;
        return mode.Magnitude > 1e-4 ? mode : null;
    }

    /// <summary>Likewise in the last of the first few wedges of a fan.</summary>
    public static Complex ModeOfFan(Wedge[] wedges, bool startsFixed, double lambda)
    {
        (double value, double flux) = Carry(wedges[..^1], lambda, startsFixed ? 0 : 1, startsFixed ? 1 : 0);
        return new Complex(value, -flux * wedges[0].Beta / wedges[^1].Beta);
    }

    private static (double Value, double Flux) Carry(Wedge[] wedges, double lambda, double value, double flux)
    {
        foreach (Wedge wedge in wedges)
        {
            (double sin, double cos) = Math.SinCos(lambda * wedge.Opening);
            double beta = wedge.Beta / wedges[0].Beta;
            (value, flux) = (value * cos + flux / beta * sin, flux * cos - value * beta * sin);
        }

        return (value, flux);
    }

    /// <summary>
    /// One exponent of a fan, counted from 1. High contrasts make tight clusters, which no search for changes of sign
    /// can part; but by Sturm's theorem g gains a zero at each, and zeros can be counted.
    /// </summary>
    private static double Exponent(Wedge[] wedges, bool startsFixed, bool endsFixed, int index)
    {
        bool IsPast(double lambda)
        {
            (double value, double flux, double zeros) = (startsFixed ? 0 : 1, startsFixed ? 1 : 0, 0);
            foreach (Wedge wedge in wedges)
            {
                // Each half turn has one zero, and what is left of the wedge has one if it changes the sign.
                double beta = wedge.Beta / wedges[0].Beta,
                    turns = Math.Floor(lambda * wedge.Opening / Math.PI);
                (double sin, double cos) = Math.SinCos(Math.Max(0, lambda * wedge.Opening - turns * Math.PI));
                (value, flux) = (value * cos + flux / beta * sin, flux * cos - value * beta * sin);
                bool crosses = value < 0 || (value == 0 && flux < 0);
                (value, flux, zeros) = crosses ? (-value, -flux, zeros + turns + 1) : (value, flux, zeros + turns);
            }

            return zeros + (!endsFixed && flux < 0 ? 1 : 0) >= index;
        }

        return Bisect(IsPast, 0, (index + wedges.Length) * Math.PI / wedges.Sum(wedge => wedge.Opening));
    }

    /// <summary>Where a condition starts to hold, to rounding, however small that is.</summary>
    public static double Bisect(Func<double, bool> holds, double low, double high)
    {
        while (high - low > 4e-16 * high && high > Least)
        {
            double middle = (low + high) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return (low + high) / 2;
    }
}
