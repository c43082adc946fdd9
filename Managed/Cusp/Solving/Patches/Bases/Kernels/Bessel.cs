namespace Cusp.Solving.Patches.Bases;

/// <summary>The modified Bessel functions of the second kind, to about 1e-15.</summary>
internal static class Bessel
{
    private const double Euler = 0.57721566490153286;

    /// <summary>
    /// By their series up to 2, and beyond by Steed's continued fraction (Temme, J. Comput. Phys. 19, 1975).
    /// </summary>
    public static (double K0, double K1) K(double x)
    {
        if (x <= 2)
        {
            (double term, double digamma, double k0, double slope) = (1, -Euler - Math.Log(x / 2), 0, 0);
            for (int n = 0; term > 1e-18; n++, term *= x * x / (4 * n * n), digamma += 1.0 / n)
            {
                (k0, slope) = (k0 + term * digamma, slope + term * (2 * n * digamma - 1));
            }

            return (k0, -slope / x);
        }

        double b = 2 * (1 + x),
            d = 1 / b,
            step = d,
            ratio = d,
            before = 0,
            latest = 1;
        (double a, double c, double q) = (-0.25, 0.25, 0.25);
        double sum = 1 + q * step;
        for (int n = 1; Math.Abs(q * step) > 1e-17 * sum; n++)
        {
            a -= 2 * n;
            c *= -a / (n + 1);
            (before, latest) = (latest, (before - b * latest) / a);
            (q, b) = (q + c * latest, b + 2);
            d = 1 / (b + a * d);
            step *= b * d - 1;
            (ratio, sum) = (ratio + step, sum + q * step);
        }

        double zeroth = Math.Sqrt(Math.PI / (2 * x)) * Math.Exp(-x) / sum;
        return (zeroth, zeroth * (x + 0.5 - ratio / 4) / x);
    }
}
