using System.Numerics;
using Cusp.Numerics;

namespace Cusp.Solving.Surveying;

/// <summary>
/// Finds the lambda for which r^lambda g(theta) solves the homogeneous problem near a vertex (Kellogg, "On the Poisson
/// equation with intersecting interfaces", 1974). Within a wedge g is a sinusoid, so the pair (g, beta g' / lambda),
/// which is continuous across interfaces, is carried by a 2 x 2 transfer matrix.
/// </summary>
internal static class CornerExponents
{
    private const double Least = 1e-4;
    private const double Most = 4.5;

    /// <summary>For wedges that close up round an interior vertex.</summary>
    public static List<double> OfCycle(Wedge[] wedges) =>
        Roots(lambda => Carry(wedges, lambda, 1, 0).Value + Carry(wedges, lambda, 0, 1).Flux - 2);

    /// <summary>For wedges between two sides, each of which holds either the value or the flux at zero.</summary>
    public static List<double> OfFan(Wedge[] wedges, bool startsFixed, bool endsFixed) =>
        Roots(lambda =>
        {
            (double value, double flux) = startsFixed ? Carry(wedges, lambda, 0, 1) : Carry(wedges, lambda, 1, 0);
            return endsFixed ? value : flux;
        });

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
    /// Symmetric junctions have double roots and high contrasts close pairs, so each dip of |f| is searched too.
    /// </summary>
    private static List<double> Roots(Func<double, double> f)
    {
        List<double> roots = [];
        double before = Least,
            here = Least,
            fBefore = f(before),
            fHere = fBefore;
        while (here < Most)
        {
            double next = here + Math.Min(0.5 * here, 0.0237),
                fNext = f(next);
            if (fHere * fNext < 0)
            {
                roots.Add(Bisect(f, here, next));
            }
            else if (fBefore * fHere > 0 && Math.Abs(fHere) < Math.Abs(fBefore) && Math.Abs(fHere) <= Math.Abs(fNext))
            {
                double dip = Bisect(lambda => f(lambda + 1e-6) - f(lambda - 1e-6), before, next),
                    depth = f(dip) * Math.Sign(fHere);
                double noise = 1e-11 * Math.Abs(fBefore + fNext);
                roots.AddRange(
                    depth < -noise ? [Bisect(f, before, dip), Bisect(f, dip, next)]
                    : depth <= noise ? [dip]
                    : []
                );
            }

            (before, fBefore, here, fHere) = (here, fHere, next, fNext);
        }

        return roots;
    }

    private static double Bisect(Func<double, double> f, double low, double high) =>
        Bisection.Root(f, low, high, f(low));
}
