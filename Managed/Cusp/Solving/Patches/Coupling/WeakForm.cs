using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>The data of a problem that can change while its matrix and its patches' own solutions stay.</summary>
/// <param name="Given">The flux through each floating electrode, and then the value of each terminal.</param>
/// <param name="Drops">The rise of u over a periodic cell along each axis.</param>
internal sealed record Load(double[] Given, double[] Drops)
{
    public static Load Of(Extensions own) =>
        new([.. own.Electrodes.All.Select(electrode => electrode.Given)], [.. own.Drops]);
}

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
    private readonly FloatingRows floating;

    /// <summary>Where each facet's points start among those of its minus and its plus patch.</summary>
    private readonly Dictionary<FacetRule, (int Minus, int Plus)> starts = new(ReferenceEqualityComparer.Instance);

    /// <summary>For each patch, the ties at its corner, and the values of its functions there.</summary>
    private readonly (CornerTie[] Ties, double[] Values)[] corners;

    /// <param name="skeleton">The patches and their points.</param>
    /// <param name="traces">The basis of each patch, and of any exterior.</param>
    /// <param name="pinned">One patch of each group whose level nothing fixes. Its constant is held near zero.</param>
    /// <param name="workers">The threads.</param>
    public WeakForm(Skeleton skeleton, Traces[] traces, int[] pinned, Workers workers)
    {
        (this.skeleton, this.traces, this.pinned, this.workers) = (skeleton, traces, pinned, workers);
        floating = new FloatingRows(skeleton);
        matrix = new BlockSparseMatrix(
            [.. traces.Select(own => own.Count), .. floating.Scales.Select(_ => 1)],
            skeleton
                .Facets.Where(facet => facet.Beyond >= 0)
                .Select(facet => (facet.Minus, facet.Beyond))
                .Concat(floating.Couplings)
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

    public Skeleton Skeleton => skeleton;

    /// <summary>Fills in one block of equations. Different blocks may be assembled at once.</summary>
    public void Assemble(int patch)
    {
        if (patch >= traces.Length)
        {
            floating.Assemble(patch - traces.Length, matrix, traces, facet => starts[facet].Minus);
            return;
        }

        Traces own = traces[patch];
        int count = skeleton.Rims[patch].Sum(part => part.Points.Length),
            start = 0;
        using var arena = Arena.Rent();
        (Matrix tests, Matrix misfits) = (new Matrix(count, own.Count, arena), new Matrix(count, own.Count, arena));
        foreach (RimPart part in skeleton.Rims[patch])
        {
            Traces? other = part.Neighbour < 0 ? null : traces[part.Neighbour];
            Matrix? beyond = other is null ? null : new Matrix(part.Points.Length, other.Count, arena);
            RimPart opposite = skeleton.Opposite(part);
            int otherStart = opposite.IsMinus ? starts[opposite.Facet].Minus : starts[opposite.Facet].Plus;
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

            if (floating.BlockOf(part.Facet) is >= 0 and int block)
            {
                var pulls = new Matrix(part.Points.Length, 1, arena);
                for (int i = 0; i < pulls.Rows; i++)
                {
                    pulls[i, 0] = -floating.Scales[part.Facet.Electrode] * part.Points[i].Factors(true).Value;
                }

                MatrixProduct.AddTransposed(
                    1,
                    tests.Slice(start, 0, pulls.Rows, own.Count),
                    pulls,
                    matrix[patch, block]
                );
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
    public void Impose(double[] unknowns, Load load)
    {
        workers.Run(traces.Length, patch => traces[patch].Impose(matrix.Part(unknowns, patch)));
        skeleton.Link(Levels(unknowns, load), load.Drops);
    }

    /// <summary>
    /// A x - b for the unknowns that were last imposed, taken from the misfits and not from the matrix.
    /// </summary>
    public double[] Residual(double[] unknowns, Load load)
    {
        var residual = new double[matrix.Size];
        double AtCorner(int patch) =>
            LongVectors.Dot(matrix.Part(unknowns, patch), corners[patch].Values) + corners[patch].Values[^1];
        workers.Run(traces.Length, patch =>
        {
            Residual(patch, matrix.Part(unknowns, patch), matrix.Part(residual, patch));
            foreach (CornerTie tie in corners[patch].Ties.Length > 0 ? skeleton.TiesOf(patch) : [])
            {
                double pull = (tie.Minus == patch ? -1 : 1) * tie.Stiffness * tie.Misfit(AtCorner);
                LongVectors.AddScaled(pull, corners[patch].Values.AsSpan(..^1), matrix.Part(residual, patch));
            }
        });
        for (int electrode = 0; electrode < floating.Scales.Length; electrode++)
        {
            residual[matrix.Offset(traces.Length + electrode)] = floating.Residual(electrode, load.Given[electrode]);
        }

        return residual;
    }

    /// <summary>For each unknown, about the u that a unit of it makes on its patch.</summary>
    public double[] Scales() =>
        [.. traces.SelectMany(own => Enumerable.Repeat(own.Scale, own.Count)), .. floating.Scales];

    /// <summary>For each patch, its <see cref="SteklovModes"/>.</summary>
    public Matrix[] CoarseSpace()
    {
        workers.Run(traces.Length, patch => traces[patch].Modes ??= SteklovModes.Of(traces[patch]));
        return [.. traces.Select(own => own.Modes!), .. floating.Scales.Select(_ => new Matrix(1, 1) { [0, 0] = 1 })];
    }

    public StageSolution Solution(double[] unknowns, Load load)
    {
        PatchExpansion[] all = [.. traces.Select((own, patch) => own.Expansion(matrix.Part(unknowns, patch)))];
        return new(
            all[..skeleton.Networks.Length],
            all.ElementAtOrDefault(skeleton.Networks.Length),
            Levels(unknowns, load),
            load.Drops
        );
    }

    private double[] Levels(double[] unknowns, Load load) =>
        [
            .. load.Given.Select(
                (given, i) =>
                    i < floating.Scales.Length ? floating.Scales[i] * unknowns[matrix.Offset(traces.Length + i)] : given
            ),
        ];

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
