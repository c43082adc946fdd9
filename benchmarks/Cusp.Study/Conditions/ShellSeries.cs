namespace Cusp.Study;

/// <summary>What holds at the core or the rim of some shells: Value u + Flux beta du/dn is given.</summary>
internal readonly record struct Wall(double Value, double Flux)
{
    public static Wall Behind(double transfer) => new(1, 1 / transfer);
}

/// <summary>What drives one <see cref="ShellSeries"/>.</summary>
/// <param name="Axis">The unit vector from which angles are measured.</param>
internal sealed record ShellLoad(Triple Axis)
{
    /// <summary>On the axis; or anywhere, for a ring.</summary>
    public Pole? Pole { get; init; }

    public bool IsRing { get; init; }

    /// <summary>For degrees 0 and 1, what is given at the core, as each jump, and at the rim or far away.</summary>
    public double[][] Data { get; init; } = [];
}

/// <summary>
/// Concentric shells about the origin, by Fourier or Legendre series. In each shell the mode of degree n is
/// a (r / outer)^n + b (inner / r)^(n + d - 2), and a source's own term is left out.
/// </summary>
/// <param name="Space">The dimension d.</param>
/// <param name="Radii">From the core, or zero, to the rim, or to beyond all that is asked for in open space.</param>
/// <param name="Betas">Of the shells.</param>
/// <param name="Resistances">Of the contacts.</param>
/// <param name="WallsOf">The core and the rim for a degree. Null keeps u regular, at the centre or far away.</param>
internal sealed record ShellSeries(
    int Space,
    double[] Radii,
    double[] Betas,
    double[] Resistances,
    Func<int, (Wall? Core, Wall? Rim)> WallsOf
)
{
    /// <summary>A dipole's terms grow like n^2 before they fall.</summary>
    private const double LastTerm = 1e-19;

    /// <summary>The measure of the unit sphere.</summary>
    public double Sphere => Math.Tau * (Space - 1);

    public int ShellAt(double radius) => Radii.Count(bound => bound < radius) - 1;

    /// <summary>In each shell.</summary>
    public Formula[] Response(ShellLoad load)
    {
        double s = load.Pole?.At.Length ?? 0,
            ratio = Radii.Max(r => Math.Min(r / s, s / r));
        int count = load.Pole is null ? load.Data.Length : (int)(Math.Log(LastTerm) / Math.Log(ratio));
        double[][][] modes = [.. Enumerable.Range(0, count).Select(n => Mode(n, load))];
        (double before, double ring, double cosine) = (0, 1, load.IsRing ? load.Pole!.At.Dot(load.Axis) / s : 1);
        foreach ((int n, double[][] mode) in modes.Index())
        {
            mode[0] = [.. mode[0].Select(weight => ring * weight)];
            (before, ring) = (ring, Recurrence(n).A * cosine * ring - Recurrence(n).B * before);
        }

        Triple dipole = load.Pole?.Dipole ?? default,
            across = dipole - dipole.Dot(load.Axis) * load.Axis;
        return
        [
            .. Betas.Select((_, shell) => new Formula("(a series)", at => Sum(modes, shell, load.Axis, across, at))),
        ];
    }

    /// <summary>The weights for the load along its axis, and for a unit dipole across it.</summary>
    public double[][] Mode(int n, ShellLoad load)
    {
        (int size, int last) = (2 * Betas.Length, Betas.Length - 1);
        double[] Trace(int shell, double r, double ofValue, double ofFlux)
        {
            // The factor of r du/dr is that of the flux along r.
            var row = new double[size + 2];
            double ofSlope = ofFlux * Betas[shell] / r,
                falling = Math.Pow(Radii[shell] / r, n + Space - 2);
            row[2 * shell] = Math.Pow(r / Radii[shell + 1], n) * (ofValue + n * ofSlope);
            row[2 * shell + 1] =
                n + Space == 2 ? ofValue * Math.Log(r) + ofSlope : falling * (ofValue + (2 - Space - n) * ofSlope);
            if (load.Pole is Pole pole && ShellAt(pole.At.Length) == shell)
            {
                (double s, double radial) = (pole.At.Length, pole.Dipole.Dot(pole.At) / pole.At.Dot(pole.At));
                int power = r < s ? n : 2 - Space - n;
                double own = Math.Pow(r / s, power) * (ofValue + power * ofSlope) / (Space == 2 ? n : s),
                    unit = -1 / (Sphere * Betas[shell]);
                (row[size], row[size + 1]) =
                    n + Space > 2
                        ? (unit * own * (pole.Strength + radial * (2 - Space - power)), unit * own / s)
                        : (
                            -unit
                                * (
                                    pole.Strength * (ofValue * Math.Log(Math.Max(r, s)) + (r < s ? 0 : ofSlope))
                                    + (r < s ? radial * ofValue : 0)
                                ),
                            0
                        );
            }

            return row;
        }

        double[] Only(int unknown) => [.. Enumerable.Range(0, size + 2).Select(k => k == unknown ? 1.0 : 0)];
        double[] Across(int i, double value, double before, double after) =>
            [.. Trace(i + 1, Radii[i + 1], value, after).Zip(Trace(i, Radii[i + 1], value, before), (a, b) => a - b)];
        (Wall? core, Wall? rim) = WallsOf(n);
        double[][] rows =
        [
            core is Wall inner ? Trace(0, Radii[0], inner.Value, -inner.Flux) : Only(1),
            .. Resistances.Select((resistance, i) => Across(i, 1, resistance, 0)),
            rim is Wall outer ? Trace(last, Radii[^1], outer.Value, outer.Flux) : Only(2 * last),
            .. Resistances.Select((_, i) => Across(i, 0, 1, 1)),
        ];
        foreach ((int i, double given) in (load.Data.ElementAtOrDefault(n) ?? []).Index())
        {
            rows[i][size] += given;
        }

        return Matrices.Solve(rows);
    }

    /// <summary>Y(n + 1) = A c Y(n) - B Y(n - 1), for Chebyshev's or Legendre's polynomials.</summary>
    private (double A, double B) Recurrence(int n) =>
        Space == 2 ? (n == 0 ? 1 : 2, 1) : (2 - 1.0 / (n + 1), 1 - 1.0 / (n + 1));

    /// <summary>With c the cosine from the axis, a dipole across it has dY/dc in place of Y.</summary>
    private Dual Sum(double[][][] modes, int shell, Triple axis, Triple across, Triple at)
    {
        at = at == default ? 1e-100 * axis : at;
        Dual r = new(at.Length, 1 / at.Length * at);
        (Dual cosine, Dual side) = (new Dual(at.Dot(axis), axis) / r, new Dual(at.Dot(across), across) / r);
        (double c, double rising, double falling) = (cosine.Value, 1, Math.Pow(Radii[shell] / r.Value, Space - 2));
        (double up, double down) = (r.Value / Radii[shell + 1], Radii[shell] / r.Value);

        // Y has its two derivatives. The sums have their values, r d/dr and d/dc.
        (Triple before, Triple y, Triple along, Triple aside) = (default, new(1, 0, 0), default, default);
        for (int n = 0; n < modes.Length && rising + falling > 0; n++)
        {
            (double value, double slope) =
                n + Space == 2 ? (Math.Log(r.Value), 1) : (falling, (2 - Space - n) * falling);
            Triple Term(double[] weights, double shape, double turn)
            {
                (double a, double b) = (weights[2 * shell] * rising, weights[2 * shell + 1]);
                return new Triple((a + b * value) * shape, (n * a + b * slope) * shape, (a + b * value) * turn);
            }

            (along, aside) = (along + Term(modes[n][0], y.X, y.Y), aside + Term(modes[n][1], y.Y, y.Z));
            (double first, double second) = Recurrence(n);
            (before, y) = (y, first * (c * y + new Triple(0, y.X, 2 * y.Y)) - second * before);
            (rising, falling) = (rising > LastTerm ? rising * up : 0, falling > LastTerm ? falling * down : 0);
        }

        Dual Jet(Triple sum) => new(sum.X, sum.Y / r.Value * r.Gradient + sum.Z * cosine.Gradient);
        return Jet(along) + side * Jet(aside);
    }
}
