using System.Numerics;

namespace Cusp.Solving.Surveying;

/// <summary>
/// The exponents round an interior vertex between unlike tensors. Each wedge is isotropic in coordinates of its own,
/// but after a whole turn those have grown by a factor exp(s). The transfer matrix T of <see cref="CornerExponents"/>
/// must then have the trace 2 cosh(s lambda), whose roots may be complex (Leguillon and Sanchez-Palencia,
/// 1987).
/// </summary>
internal static class SpiralExponents
{
    private const int MostSteps = 60;

    /// <summary>Roots that differ by less than this share are one, and such an imaginary part is rounding.</summary>
    private const double Coincident = 1e-6;

    /// <summary>One of each conjugate pair, by rising real part.</summary>
    /// <param name="wedges">Each in its own coordinates.</param>
    /// <param name="growth">s.</param>
    public static Complex[] OfCycle(Wedge[] wedges, double growth)
    {
        // The root at 0 is double, and is divided out.
        Complex Miss(Complex lambda) => (Trace(wedges, lambda) - 2 * Complex.Cosh(growth * lambda)) / (lambda * lambda);
        IEnumerable<Complex> starts =
            from real in CornerExponents.OfCycle(wedges).Concat(Enumerable.Range(1, 18).Select(i => i / 4.0))
            from turn in (Complex[])[0.9, 1.1, new(1, 0.1), new(1, 0.4)]
            select real * turn;
        List<Complex> roots = [];
        foreach (Complex start in starts)
        {
            // A step back from a wild one can be tiny too, far from any root.
            if (
                Secant(Miss, start) is { Real: > 0 and < CornerExponents.Most } found
                && Miss(found).Magnitude < 1e-3 * Miss(1.001 * found).Magnitude
            )
            {
                double near = Coincident * found.Magnitude;
                Complex root = new(found.Real, Math.Abs(found.Imaginary) < near ? 0 : Math.Abs(found.Imaginary));
                roots.AddRange(roots.Exists(other => (other - root).Magnitude < near) ? [] : [root]);
            }
        }

        return [.. roots.OrderBy(root => root.Real)];
    }

    private static Complex Trace(Wedge[] wedges, Complex lambda)
    {
        (Complex a, Complex b, Complex c, Complex d) = (1, 0, 0, 1);
        foreach (Wedge wedge in wedges)
        {
            (Complex sin, Complex cos) = (Complex.Sin(lambda * wedge.Opening), Complex.Cos(lambda * wedge.Opening));
            double beta = wedge.Beta / wedges[0].Beta;
            (a, b, c, d) = (
                cos * a + sin / beta * c,
                cos * b + sin / beta * d,
                cos * c - beta * sin * a,
                cos * d - beta * sin * b
            );
        }

        return a + d;
    }

    /// <summary>Null if it does not settle.</summary>
    private static Complex? Secant(Func<Complex, Complex> function, Complex start)
    {
        (Complex before, Complex latest) = (1.001 * start, start);
        (Complex missBefore, Complex miss) = (function(before), function(latest));
        for (int i = 0; i < MostSteps && miss != missBefore && Complex.IsFinite(miss); i++)
        {
            (before, latest) = (latest, latest - miss * (latest - before) / (miss - missBefore));
            (missBefore, miss) = (miss, function(latest));
            if ((latest - before).Magnitude < 1e-12 * latest.Magnitude)
            {
                return latest;
            }
        }

        return null;
    }
}
