using System.Numerics;

namespace Cusp.Study;

/// <summary>
/// Discs on a square lattice of unit pitch in a matrix of beta 1, under a mean gradient of 1 along x, by the multipole
/// method of Rayleigh, Phil. Mag. 34 (1892). Beside a disc, u is the sum of Re(a z^n + b / z^n) over odd n.
/// </summary>
internal sealed class SquareArray
{
    /// <summary>Enough for radii up to 0.42. The regular part must reach the cell's corners.</summary>
    private const int Multipoles = 32,
        Powers = 220,
        Sweeps = 200;

    private readonly double[] regular = new double[Powers],
        singular = new double[Multipoles],
        inside = new double[Multipoles];

    /// <param name="radius">Of a disc.</param>
    /// <param name="beta">In it; 0 for a hole.</param>
    /// <param name="resistance">Of its contact.</param>
    public SquareArray(double radius, double beta, double resistance)
    {
        double[] sums = LatticeSums(Powers + Multipoles);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int i = 0; i < Powers; i++)
            {
                // The other discs' 1 / (z - w)^n has the term -binomial(n + m - 1, m) z^m / w^(n + m).
                (int m, double binomial, regular[i]) = (2 * i + 1, 1, i == 0 ? 1 : 0);
                for (int j = 0, n = 1; j < Multipoles; j++, n += 2)
                {
                    regular[i] -= binomial * sums[i + j + 1] * singular[j];
                    binomial *= (double)(n + m) * (n + m + 1) / (n * (n + 1));
                }
            }

            for (int j = 0, n = 1; j < Multipoles; j++, n += 2)
            {
                double series = 1 + resistance * beta * n / radius;
                singular[j] = (series - beta) / (series + beta) * Math.Pow(radius, 2 * n) * regular[j];
                inside[j] = 2 / (series + beta) * regular[j];
            }
        }
    }

    public double Effective => 1 - Math.Tau * singular[0];

    /// <summary>At a point of the cell about the origin.</summary>
    public Dual At(Complex z, bool isInDisc)
    {
        (Complex value, Complex slope) = Odd(isInDisc ? inside : regular, z);
        (Complex far, Complex farSlope) = isInDisc ? default : Odd(singular, 1 / z);
        return new Dual((value + far).Real, Complex.Conjugate(slope - (isInDisc ? 0 : farSlope / (z * z))));
    }

    private static (Complex Value, Complex Slope) Odd(double[] coefficients, Complex z)
    {
        (Complex value, Complex slope, Complex square) = (0, 0, z * z);
        for (int i = coefficients.Length - 1; i >= 0; i--)
        {
            (value, slope) = (value * square + coefficients[i], slope * square + (2 * i + 1) * coefficients[i]);
        }

        return (value * z, slope);
    }

    /// <summary>
    /// The sums of 1 / w^(2k) over the lattice, by the recurrence for the coefficients of Weierstrass's function. The
    /// first is that which makes u - x periodic.
    /// </summary>
    private static double[] LatticeSums(int count)
    {
        const double Lemniscate = 2.6220575542921198;
        var c = new double[count];
        (c[1], c[2]) = (Math.PI, Math.Pow(Lemniscate, 4) / 5);
        for (int k = 4; k < count; k++)
        {
            c[k] = 3.0 / ((2 * k + 1) * (k - 3)) * Enumerable.Range(2, k - 3).Sum(m => c[m] * c[k - m]);
        }

        return [.. c.Select((coefficient, k) => coefficient / (2 * k - 1))];
    }
}
