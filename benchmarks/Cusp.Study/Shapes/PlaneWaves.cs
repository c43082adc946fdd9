namespace Cusp.Study;

/// <summary>size sin(vector . x + phase).</summary>
internal sealed record PlaneWave(double[] Vector, double Phase, double Size = 1)
{
    public static PlaneWave Draw(RandomProblem problem, double wavenumber, double size = 1) =>
        new(problem.Dice.Vector(problem.Dimension, wavenumber), problem.Dice.Between(0, 6), size);

    public Formula In(Formula[] axes) => Size * Formula.Sin(Formula.Dot(Vector, axes) + Phase);
}

/// <summary>Integrals of plane waves over a body symmetric about the origin, by its Fourier transform.</summary>
internal static class PlaneWaves
{
    /// <summary>The transform of [-1, 1]^3.</summary>
    public static double Cube(Triple k) =>
        k.Coordinates(3).Aggregate(8.0, (product, x) => x == 0 ? product : product * Math.Sin(x) / x);

    /// <summary>The transform of the ellipsoid whose level set is x . M x - 1.</summary>
    public static Func<Triple, double> Ellipsoid(Formula levelSet)
    {
        Triple[] rows = [.. Enumerable.Range(0, 3).Select(axis => 0.5 * levelSet.Jet(Triple.Unit(axis)).Gradient)],
            adjugate = [.. rows.Select((_, i) => rows[(i + 1) % 3].Cross(rows[(i + 2) % 3]))];
        double determinant = rows[0].Dot(adjugate[0]);
        return k =>
        {
            double q = Math.Sqrt(Enumerable.Range(0, 3).Sum(i => k[i] * adjugate[i].Dot(k)) / determinant);
            return 4
                * Math.PI
                / Math.Sqrt(determinant)
                * (q == 0 ? 1.0 / 3 : (Math.Sin(q) - q * Math.Cos(q)) / (q * q * q));
        };
    }

    /// <summary>The body's measure, and the integral and the energy of the sum of the waves.</summary>
    public static Integral Over(Func<Triple, double> transform, double beta, PlaneWave[] waves)
    {
        double Product(PlaneWave a, PlaneWave b)
        {
            (Triple k, Triple l) = (Triple.Of(a.Vector), Triple.Of(b.Vector));
            return a.Size
                * b.Size
                * k.Dot(l)
                * (Math.Cos(a.Phase - b.Phase) * transform(k - l) + Math.Cos(a.Phase + b.Phase) * transform(k + l))
                / 2;
        }

        static Total Rounded(double value) => new(value, 1e-14 * (1 + Math.Abs(value)), Math.Abs(value));
        return Integral.Of(
            Rounded(transform(default)),
            Rounded(waves.Sum(wave => wave.Size * Math.Sin(wave.Phase) * transform(Triple.Of(wave.Vector)))),
            Rounded(beta / 2 * waves.Sum(a => waves.Sum(b => Product(a, b))))
        );
    }
}
