using System.Numerics;

namespace Cusp.Study;

/// <summary>
/// The potential of discs in a round matrix of beta 1, by Rayleigh's multipole method. In the matrix, u is the real
/// part of a power series in z / R and, for each disc, one in r / (z - c). Each circle in turn reflects the field of
/// all the others, until nothing changes.
/// </summary>
internal sealed class MultipoleSeries
{
    private const int DiscTerms = 56,
        RimTerms = 800,
        MostSweeps = 1000;

    /// <summary>Terms below the first are dropped, and sweeps end on changes below the second.</summary>
    private const double Negligible = 1e-16,
        Settled = 1e-13;

    private readonly List<Disc> discs;
    private readonly double radius,
        reflection;

    /// <summary>For each disc: the field of all else as a series in (z - c) / r, and its own in r / (z - c).</summary>
    private readonly Complex[][] incoming,
        outgoing;
    private readonly Complex[] fromRim = new Complex[RimTerms];

    /// <param name="discs">They are apart from each other and from the rim.</param>
    /// <param name="beta">Of the discs.</param>
    /// <param name="radius">Of the rim, which is centred on the origin.</param>
    /// <param name="field">The gradient that u would have with no discs.</param>
    /// <param name="isFixed">Whether the rim keeps the values of that u, or else its flux.</param>
    public MultipoleSeries(List<Disc> discs, double beta, double radius, Complex field, bool isFixed)
    {
        (this.discs, this.radius, reflection) = (discs, radius, (beta - 1) / (beta + 1));
        incoming = [.. discs.Select(_ => new Complex[DiscTerms])];
        outgoing = [.. discs.Select(_ => new Complex[DiscTerms])];
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            ReflectAtRim(field, isFixed);
            if (Enumerable.Range(0, discs.Count).Max(ReflectAtDisc) < Settled)
            {
                return;
            }
        }

        throw new InvalidOperationException("The multipole series did not converge.");
    }

    /// <summary>In the nearest disc.</summary>
    public Dual InDisc(Complex z)
    {
        int k = Nearest(z);
        return reflection * incoming[k][0].Real + (1 - reflection) * Rising(incoming[k], discs[k], z);
    }

    public Dual InMatrix(Complex z)
    {
        // On a disc's rim, the field of all else is at hand as one series.
        const double Rounding = 1e-12;
        int k = Nearest(z);
        return discs[k].Distance(z) < Rounding
            ? Rising(incoming[k], discs[k], z) + Falling(k, z)
            : Enumerable
                .Range(0, discs.Count)
                .Aggregate(Rising(fromRim, new Disc(0, radius), z), (u, j) => u + Falling(j, z));
    }

    /// <summary>The real part of a series in w, which has this derivative by z.</summary>
    private static Dual Horner(Complex[] coefficients, Complex w, Complex slope)
    {
        (Complex sum, Complex derivative) = (0, 0);
        for (int n = coefficients.Length - 1; n >= 0; n--)
        {
            (sum, derivative) = (sum * w + coefficients[n], derivative * w + sum);
        }

        return new Dual(sum.Real, Complex.Conjugate(derivative * slope));
    }

    private static Dual Rising(Complex[] coefficients, Disc disc, Complex z) =>
        Horner(coefficients, (z - disc.Centre) / disc.Radius, 1 / disc.Radius);

    private Dual Falling(int k, Complex z)
    {
        Complex w = discs[k].Radius / (z - discs[k].Centre);
        return Horner(outgoing[k], w, -w * w / discs[k].Radius);
    }

    private int Nearest(Complex z)
    {
        (int nearest, double least) = (0, double.PositiveInfinity);
        for (int k = 0; k < discs.Count; k++)
        {
            (nearest, least) =
                discs[k].Distance(z) is var distance && distance < least ? (k, distance) : (nearest, least);
        }

        return nearest;
    }

    private static bool IsNegligible(Complex term) => ComplexPlane.SquaredLength(term) < Negligible * Negligible;

    /// <summary>Adds the series in w of size / (1 - ratio w)^n, to as many terms as matter.</summary>
    private static void AddBinomial(Span<Complex> series, Complex size, Complex ratio, int n)
    {
        for (int m = 0; m < series.Length; m++)
        {
            series[m] += size;
            Complex growth = ratio * ((n + m) / (m + 1.0));
            size *= growth;
            if (IsNegligible(size) && ComplexPlane.SquaredLength(growth) < 1)
            {
                return;
            }
        }
    }

    private void ReflectAtRim(Complex field, bool isFixed)
    {
        // The discs' field at the rim, as a series in R / z.
        var arriving = new Complex[RimTerms];
        foreach ((int k, Disc disc) in discs.Index())
        {
            for (int n = 1; n < DiscTerms; n++)
            {
                Complex size = outgoing[k][n] * Math.Pow(disc.Radius / radius, n);
                AddBinomial(arriving.AsSpan(n), size, disc.Centre / radius, n);
            }
        }

        for (int m = 1; m < RimTerms; m++)
        {
            fromRim[m] = (isFixed ? -1 : 1) * Complex.Conjugate(arriving[m]);
        }

        fromRim[1] += radius * Complex.Conjugate(field);
    }

    /// <summary>Returns the largest change in the disc's coefficients.</summary>
    private double ReflectAtDisc(int k)
    {
        Gather(k);
        double change = 0;
        for (int n = 1; n < DiscTerms; n++)
        {
            Complex reflected = -reflection * Complex.Conjugate(incoming[k][n]);
            change = Math.Max(change, (reflected - outgoing[k][n]).Magnitude);
            outgoing[k][n] = reflected;
        }

        return change;
    }

    /// <summary>Expands the fields of the rim and the other discs about the centre of one.</summary>
    private void Gather(int k)
    {
        (Complex centre, double r) = discs[k];

        // Each division by (z - c) / R leaves the next Taylor coefficient as its remainder.
        Complex[] quotient = [.. fromRim];
        Complex shift = centre / radius;
        for (int m = 0; m < DiscTerms; m++)
        {
            for (int n = RimTerms - 2; n >= m; n--)
            {
                quotient[n] += shift * quotient[n + 1];
            }

            incoming[k][m] = quotient[m] * Math.Pow(r / radius, m);
        }

        foreach ((int j, Disc other) in discs.Index().Where(each => each.Index != k))
        {
            Complex inverse = 1 / (centre - other.Centre),
                power = 1;

            // On this disc, the other's terms fall at least this fast, from about its radius.
            double decay = other.Radius / (other.Distance(centre) + other.Radius - r),
                bound = other.Radius;
            for (int n = 1; n < DiscTerms && (bound *= decay) > Negligible; n++)
            {
                power *= other.Radius * inverse;
                AddBinomial(incoming[k], outgoing[j][n] * power, -r * inverse, n);
            }
        }
    }
}
