using Cusp.Numerics;
using Cusp.Solving.Patches.Bases;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>
/// Couples the patches: on the surface of each, the misfit (see <see cref="RimPoint"/>) is orthogonal to k v + beta
/// dv/dn for each of its functions v. This is the non-symmetric interior penalty method (Rivière, Wheeler and Girault,
/// 1999) with a penalty on the flux jump too, written in residuals, so that the exact solution satisfies it under any
/// quadrature. With v = 1 it says that the patch conserves flux.
/// </summary>
internal sealed class WeakForm
{
    private readonly Skeleton skeleton;
    private readonly Traces[] traces;
    private readonly int[] pinned;
    private readonly Workers workers;
    private readonly BlockSparseMatrix matrix;

    /// <summary>Where each facet's points start among those of its minus and its plus patch.</summary>
    private readonly Dictionary<FacetRule, (int Minus, int Plus)> starts = new(ReferenceEqualityComparer.Instance);

    /// <summary>For each patch, the ties at its corner, and the values of its functions there.</summary>
    private readonly (CornerTie[] Ties, double[] Values)[] corners;

    /// <param name="skeleton">The patches and their points.</param>
    /// <param name="traces">The basis of each patch.</param>
    /// <param name="pinned">One patch of each group whose level nothing fixes. Its constant is held near zero.</param>
    /// <param name="workers">The threads.</param>
    public WeakForm(Skeleton skeleton, Traces[] traces, int[] pinned, Workers workers)
    {
        (this.skeleton, this.traces, this.pinned, this.workers) = (skeleton, traces, pinned, workers);
        matrix = new BlockSparseMatrix(
            Array.ConvertAll(traces, own => own.Count),
            skeleton.Facets.Where(facet => facet.Plus >= 0).Select(facet => (facet.Minus, facet.Plus))
        );
        corners =
        [
            .. traces.Select(
                (own, patch) =>
                    skeleton.TiesOf(patch) is [var tie, ..] ties ? (ties, own.ValuesAt(tie.Corner)) : ([], [])
            ),
        ];
        foreach (List<RimPart> rim in skeleton.Rims)
        {
            for (int i = 0, start = 0; i < rim.Count; start += rim[i++].Points.Length)
            {
                (int minus, int plus) = starts.GetValueOrDefault(rim[i].Facet);
                starts[rim[i].Facet] = rim[i].IsMinus ? (start, plus) : (minus, start);
            }
        }
    }

    public BlockSparseMatrix Matrix => matrix;

    /// <summary>Fills in one patch's equations. Different patches may be assembled at once.</summary>
    public void Assemble(int patch)
    {
        Traces own = traces[patch];
        int count = skeleton.Rims[patch].Sum(part => part.Points.Length),
            start = 0;
        using var arena = Arena.Rent();
        (Matrix tests, Matrix misfits) = (new Matrix(count, own.Count, arena), new Matrix(count, own.Count, arena));
        foreach (RimPart part in skeleton.Rims[patch])
        {
            Traces? other = part.Neighbour < 0 ? null : traces[part.Neighbour];
            Matrix? beyond = other is null ? null : new Matrix(part.Points.Length, other.Count, arena);
            int otherStart = part.IsMinus ? starts[part.Facet].Plus : starts[part.Facet].Minus;
            for (int i = 0; i < part.Points.Length; i++)
            {
                ref readonly RimPoint point = ref part.Points[i];
                (double weight, var factors) = (point.At.Weight, point.Factors(part.IsMinus));
                Combine(weight * point.Side(part.IsMinus).Impedance, weight, own, start + i, tests.Row(start + i));
                Combine(factors.Value, factors.Outflow, own, start + i, misfits.Row(start + i));
                if (other is not null)
                {
                    Combine(factors.OtherValue, factors.OtherOutflow, other, otherStart + i, beyond!.Row(i));
                }
            }

            if (beyond is not null)
            {
                Matrix shared = tests.Slice(start, 0, part.Points.Length, own.Count);
                MatrixProduct.AddTransposed(1, shared, beyond, matrix[patch, part.Neighbour]);
            }

            start += part.Points.Length;
        }

        MatrixProduct.AddTransposed(1, tests, misfits, matrix[patch, patch]);
        if (own.Inside?.Slice(0, 0, own.Inside.Rows, own.Count) is Matrix inside)
        {
            MatrixProduct.AddTransposed(1, inside, inside, matrix[patch, patch]);
        }

        foreach (CornerTie tie in corners[patch].Ties)
        {
            int other = tie.Minus == patch ? tie.Plus : tie.Minus;
            for (int row = 0; row < own.Count; row++)
            {
                double test = tie.Stiffness * corners[patch].Values[row];
                LongVectors.AddScaled(test, corners[patch].Values.AsSpan(..^1), matrix[patch, patch].Row(row));
                if (other >= 0)
                {
                    LongVectors.AddScaled(-test, corners[other].Values.AsSpan(..^1), matrix[patch, other].Row(row));
                }
            }
        }

        matrix[patch, patch][0, 0] += pinned.Contains(patch) ? 1 : 0;
    }

    /// <summary>Leaves the u of some unknowns at the skeleton's points.</summary>
    public void Impose(double[] unknowns) =>
        workers.Run(traces.Length, patch => traces[patch].Impose(matrix.Part(unknowns, patch)));

    /// <summary>
    /// A x - b for the unknowns that were last imposed, taken from the misfits and not from the matrix.
    /// </summary>
    public double[] Residual(double[] unknowns)
    {
        var residual = new double[matrix.Size];
        double AtCorner(int patch) =>
            LongVectors.Dot(matrix.Part(unknowns, patch), corners[patch].Values) + corners[patch].Values[^1];
        workers.Run(traces.Length, patch =>
        {
            Residual(patch, matrix.Part(unknowns, patch), matrix.Part(residual, patch));
            foreach (CornerTie tie in corners[patch].Ties)
            {
                double pull = (tie.Minus == patch ? -1 : 1) * tie.Stiffness * tie.Misfit(AtCorner);
                LongVectors.AddScaled(pull, corners[patch].Values.AsSpan(..^1), matrix.Part(residual, patch));
            }
        });
        return residual;
    }

    /// <summary>For each unknown, about the u that a unit of it makes on its patch.</summary>
    public double[] Scales() => [.. traces.SelectMany(own => Enumerable.Repeat(own.Scale, own.Count))];

    /// <summary>For each patch, its <see cref="SteklovModes"/>.</summary>
    public Matrix[] CoarseSpace()
    {
        workers.Run(traces.Length, patch => traces[patch].Modes ??= SteklovModes.Of(traces[patch]));
        return Array.ConvertAll(traces, own => own.Modes!);
    }

    public PatchExpansion[] Expansions(double[] unknowns) =>
        [.. traces.Select((own, patch) => own.Expansion(matrix.Part(unknowns, patch)))];

    private static void Combine(double ofValue, double ofOutflow, Traces traces, int point, Span<double> row)
    {
        LongVectors.AddScaled(ofValue, traces.Values(point), row);
        LongVectors.AddScaled(ofOutflow, traces.Outflows(point), row);
    }

    private void Residual(int patch, ReadOnlySpan<double> unknowns, Span<double> residual)
    {
        residual[0] = pinned.Contains(patch) ? unknowns[0] : 0;
        for (int row = 0; row < traces[patch].Inside?.Rows; row++)
        {
            ReadOnlySpan<double> inside = traces[patch].Inside!.Row(row);
            LongVectors.AddScaled(LongVectors.Dot(unknowns, inside) + inside[^1], inside[..^1], residual);
        }

        int i = 0;
        foreach (RimPart part in skeleton.Rims[patch])
        {
            foreach (ref readonly RimPoint point in part.Points.AsSpan())
            {
                double misfit = point.At.Weight * point.Misfit(part.IsMinus);
                Combine(misfit * point.Side(part.IsMinus).Impedance, misfit, traces[patch], i++, residual);
            }
        }
    }
}
