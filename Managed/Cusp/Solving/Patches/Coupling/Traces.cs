using System.Runtime.CompilerServices;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Bases;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>
/// A patch's basis on its surface, made orthonormal there in the norm of (k u + flux)^2 / k, without the functions that
/// depend on the others. The first function is only scaled, so that a constant stays exactly constant.
/// </summary>
internal sealed class Traces
{
    /// <summary>
    /// No function of unit norm has an energy above a quarter, or below zero but for the error of the rules.
    /// </summary>
    private const double LeastEnergy = -0.005;

    private readonly LocalNetwork network;
    private readonly List<RimPart> rim;
    private readonly int points;

    /// <summary>
    /// [point][function], and then the outflows likewise. The particular solution is the last function.
    /// </summary>
    private readonly Matrix table;

    /// <summary>[unit][function], likewise.</summary>
    private readonly Matrix weights;

    private Matrix? energies;

    public Traces(LocalNetwork network, List<RimPart> rim)
    {
        (this.network, this.rim, points) = (network, rim, rim.Sum(part => part.Points.Length));
        LocalBasis basis = network.Basis;
        using var arena = Arena.Rent();
        Matrix units = OfUnits(rim, arena);
        Matrix change = Orthonormaliser(
            basis.Combinations is null ? units : Product(units, basis.Combinations, arena),
            arena
        );
        Matrix homogeneous = basis.Combinations is null ? change : Product(basis.Combinations, change, arena);
        (Count, weights, table) = Tabulate(units, homogeneous, [.. Enumerable.Range(0, change.Columns)]);
        if (
            network.HasEdgeUnits
            && basis.Combinations is null
            && Resolved(energies = MeasureEnergies(arena), arena) is int[] kept
            && kept.Length < Count
        )
        {
            ((Count, weights, table), energies) = (Tabulate(units, homogeneous, kept), null);
        }

        if (basis.Residuals is Matrix residuals)
        {
            Inside = Product(residuals.Slice(0, 0, residuals.Rows, weights.Rows), weights, arena: null);
            for (int i = 0; i < residuals.Rows; i++)
            {
                Inside[i, Count] -= residuals[i, weights.Rows];
            }
        }
    }

    /// <summary>The same functions on a rim of which some facets are new. They are still nearly orthonormal.</summary>
    private Traces(Traces old, List<RimPart> rim)
    {
        (network, this.rim, points) = (old.network, rim, rim.Sum(part => part.Points.Length));
        (Count, weights, energies, Inside, Modes) = (old.Count, old.weights, old.energies, old.Inside, old.Modes);
        table = new Matrix(2 * points, Count + 1);
        Dictionary<RimPoint[], int> known = Starts(old.rim);
        List<RimPart> fresh = rim.FindAll(part => !known.ContainsKey(part.Points));
        using var arena = Arena.Rent();
        (Matrix added, Dictionary<RimPoint[], int> starts) = (
            Product(OfUnits(fresh, arena), weights, arena),
            Starts(fresh)
        );
        foreach ((RimPoint[] facet, int start) in Starts(rim))
        {
            (Matrix source, int from) = known.TryGetValue(facet, out int before)
                ? (old.table, before)
                : (added, starts[facet]);
            for (int i = 0; i < facet.Length; i++)
            {
                source.Row(from + i).CopyTo(table.Row(start + i));
                source.Row(source.Rows / 2 + from + i).CopyTo(table.Row(points + start + i));
            }
        }
    }

    /// <summary>
    /// [row][function]: see <see cref="LocalBasis.Residuals"/>. The particular solution is the last function.
    /// </summary>
    public Matrix? Inside { get; }

    /// <summary>The number of unknowns.</summary>
    public int Count { get; }

    /// <summary>
    /// The root mean square of u on the surface for a unit of the first function, in the weights of the norm.
    /// </summary>
    public double Scale =>
        1 / Math.Sqrt(rim.Sum(part => part.Points.Sum(point => point.At.Weight * point.Side(part.IsMinus).Impedance)));

    /// <summary>Its <see cref="SteklovModes"/>, once they have been needed.</summary>
    public Matrix? Modes { get; set; }

    /// <summary>
    /// A function that the others give to this relative accuracy is dropped. The units of several edges and poles
    /// repeat one another, and the rules would not resolve all that is left of them.
    /// </summary>
    private double Cutoff => network.HasEdgeUnits ? Math.Max(1e-11, Math.Pow(10, -3 - network.Degree / 2.0)) : 1e-11;

    /// <summary>The memory that a patch's traces and its share of the points will take.</summary>
    public static long BytesFor(List<RimPart> rim, LocalNetwork network) =>
        rim.Sum(part => part.Points.Length)
        * (2L * sizeof(double) * (network.Basis.Count + Simd.MaxCount) + Unsafe.SizeOf<RimPoint>() / 2);

    /// <summary>
    /// The traces of a patch in a new stage. These serve if nothing has changed. In 3D, where making a basis
    /// orthonormal is dear, so do their functions if only the neighbours have.
    /// </summary>
    public Traces For(LocalNetwork other, List<RimPart> otherRim) =>
        !ReferenceEquals(network, other) ? new Traces(other, otherRim)
        : rim.Select(part => part.Points).SequenceEqual(otherRim.Select(part => part.Points)) ? this
        : network.Patch.Frame.Dimension == 3 ? new Traces(this, otherRim)
        : new Traces(other, otherRim);

    public ReadOnlySpan<double> Values(int point) => table.Row(point)[..Count];

    public ReadOnlySpan<double> Outflows(int point) => table.Row(points + point)[..Count];

    /// <summary>Gives this patch's side of each point of its rim the value and outflow of a solution.</summary>
    public void Impose(ReadOnlySpan<double> unknowns)
    {
        double[] all = [.. unknowns, 1];
        int i = 0;
        foreach (RimPart part in rim)
        {
            foreach (ref RimPoint point in part.Points.AsSpan())
            {
                ref RimSide side = ref part.IsMinus ? ref point.Minus : ref point.Plus;
                side.Value = LongVectors.Dot(table.Row(i)[1..], all.AsSpan(1)) + table[i, 0] * all[0];
                side.Outflow = LongVectors.Dot(table.Row(points + i++), all);
            }
        }
    }

    /// <summary>
    /// The symmetric part of the integral of u beta dv/dn over the surface, for each pair of functions.
    /// </summary>
    public Matrix Energies(Arena arena) => energies ?? MeasureEnergies(arena);

    /// <summary>The value of each function at a point, and last that of the particular solution.</summary>
    public double[] ValuesAt(Vector3D point)
    {
        (double[] units, double[] slopes, var values, int first) = (
            new double[weights.Rows],
            new double[weights.Rows],
            new double[Count + 1],
            0
        );
        foreach (LocalUnits family in network.Basis.Families)
        {
            family.Trace(point, default, units.AsSpan(first), slopes.AsSpan(first));
            first += family.Count;
        }

        for (int unit = 0; unit < units.Length; unit++)
        {
            LongVectors.AddScaled(units[unit], weights.Row(unit), values);
        }

        return values;
    }

    public PatchExpansion Expansion(ReadOnlySpan<double> unknowns)
    {
        double[] all = [.. unknowns, 1];
        double[] sums = [.. Enumerable.Range(0, weights.Rows).Select(unit => LongVectors.Dot(weights.Row(unit), all))];
        return new PatchExpansion(network.Patch.Frame, network.Basis.Families, sums);
    }

    /// <summary>Where the points of each facet start among those of them all.</summary>
    private static Dictionary<RimPoint[], int> Starts(List<RimPart> parts)
    {
        Dictionary<RimPoint[], int> starts = [];
        for (int i = 0, start = 0; i < parts.Count; start += parts[i++].Points.Length)
        {
            starts[parts[i].Points] = start;
        }

        return starts;
    }

    private static Matrix Product(Matrix a, Matrix b, Arena? arena)
    {
        var product = new Matrix(a.Rows, b.Columns, arena);
        MatrixProduct.Add(1, a, b, product);
        return product;
    }

    /// <summary>
    /// The functions that Cholesky's method can take in turn. What is left of a unit that the others nearly give may
    /// vary faster than the rules can follow. Its energy then comes out negative, and it would make the coupling
    /// unstable.
    /// </summary>
    private static int[] Resolved(Matrix energies, Arena arena)
    {
        var rows = new Matrix(energies.Rows, energies.Rows, arena);
        List<int> kept = [];
        for (int k = 0; k < rows.Rows; k++)
        {
            Span<double> row = rows.Row(k)[k..];
            energies.Row(k)[k..].CopyTo(row);
            row[0] -= 2 * LeastEnergy;
            foreach (int j in kept)
            {
                LongVectors.AddScaled(-rows[j, k] / rows[j, j], rows.Row(j)[k..], row);
            }

            kept.AddRange(k == 0 || row[0] > -LeastEnergy ? [k] : []);
        }

        return [.. kept];
    }

    private (int Count, Matrix Weights, Matrix Table) Tabulate(Matrix units, Matrix homogeneous, int[] kept)
    {
        var chosen = new Matrix(units.Columns, kept.Length + 1);
        for (int unit = 0; unit < units.Columns; unit++)
        {
            Span<double> row = chosen.Row(unit);
            for (int k = 0; k < kept.Length && unit < homogeneous.Rows; k++)
            {
                row[k] = homogeneous[unit, kept[k]];
            }

            row[^1] = network.Basis.Particular[unit];
        }

        return (kept.Length, chosen, Product(units, chosen, arena: null));
    }

    private Matrix MeasureEnergies(Arena arena)
    {
        (Matrix weighted, Matrix products) = (new Matrix(points, Count, arena), new Matrix(Count, Count));
        int i = 0;
        foreach (RimPart part in rim)
        {
            foreach (ref readonly RimPoint point in part.Points.AsSpan())
            {
                LongVectors.AddScaled(point.At.Weight / 2, Values(i), weighted.Row(i++));
            }
        }

        MatrixProduct.AddTransposed(1, weighted, table.Slice(points, 0, points, Count), products);
        for (int row = 0; row < Count; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                products[row, column] = products[column, row] += products[row, column];
            }
        }

        return products;
    }

    /// <summary>[point][unit] on some facets, and then the outflows likewise.</summary>
    private Matrix OfUnits(List<RimPart> parts, Arena arena)
    {
        (LocalBasis basis, int count, int i) = (network.Basis, parts.Sum(part => part.Points.Length), 0);
        var units = new Matrix(2 * count, basis.Particular.Length, arena);
        foreach (RimPart part in parts)
        {
            foreach (ref readonly RimPoint point in part.Points.AsSpan())
            {
                Vector3D conormal = part.IsMinus ? point.Minus.Conormal : -point.Plus.Conormal;
                int column = 0;
                foreach (LocalUnits family in basis.Families)
                {
                    family.Trace(point.At.Position, conormal, units.Row(i)[column..], units.Row(count + i)[column..]);
                    column += family.Count;
                }

                i++;
            }
        }

        return units;
    }

    /// <summary>[function][new function].</summary>
    private Matrix Orthonormaliser(Matrix functions, Arena arena)
    {
        int count = network.Basis.Count;
        Matrix triangle = Triangle(functions, count, arena);

        // Past the first row, the triangle's columns are what is left of each function beside the first.
        var rests = new Matrix(count - 1, count - 1, arena);
        var scales = new double[count];
        for (int j = 1; j < count; j++)
        {
            Span<double> rest = rests.Row(j - 1);
            for (int i = 1; i <= j; i++)
            {
                rest[i - 1] = triangle[i, j];
            }

            double size = double.Hypot(Vectors.Norm(rest), triangle[0, j]);
            scales[j] = size > 0 ? 1 / size : 0;
            foreach (ref double entry in rest)
            {
                entry *= scales[j];
            }
        }

        // Polynomials come before edge units, so that it is those that may be dropped.
        int polynomials = network is { HasEdgeUnits: true, Basis.Combinations: null }
            ? network.Basis.Families[0].Count - 1
            : 0;
        var qr = new PivotedQr(rests, Cutoff, polynomials, arena);
        var change = new Matrix(count, qr.Rank + 1, arena);
        change[0, 0] = 1 / triangle[0, 0];
        var inverse = new double[qr.Rank];
        for (int k = 0; k < qr.Rank; k++)
        {
            Array.Clear(inverse);
            inverse[k] = 1;
            Triangular.SolveTransposed(qr.R, inverse);
            int j = qr.Pivots[k] + 1;
            LongVectors.AddScaled(scales[j], inverse, change.Row(j)[1..]);
            LongVectors.AddScaled(-scales[j] * triangle[0, j] / triangle[0, 0], inverse, change.Row(0)[1..]);
        }

        return change;
    }

    /// <summary>The R of a QR factorisation of the weighted traces.</summary>
    private Matrix Triangle(Matrix functions, int count, Arena arena)
    {
        var weighted = new Matrix(points, count, arena);
        int i = 0;
        foreach (RimPart part in rim)
        {
            foreach (ref readonly RimPoint point in part.Points.AsSpan())
            {
                double impedance = point.Side(part.IsMinus).Impedance,
                    root = Math.Sqrt(point.At.Weight * impedance);
                LongVectors.AddScaled(root, functions.Row(i)[..count], weighted.Row(i));
                LongVectors.AddScaled(root / impedance, functions.Row(points + i)[..count], weighted.Row(i));
                i++;
            }
        }

        var qr = new StreamingQr(count, count, arena);
        qr.Absorb(weighted, Workers.Single);
        if (network.Basis is { Residuals: Matrix residuals, Combinations: Matrix combinations })
        {
            qr.Absorb(
                Product(residuals.Slice(0, 0, residuals.Rows, combinations.Rows), combinations, arena),
                Workers.Single
            );
        }

        return qr.R;
    }
}
