using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// Finds a patch's Trefftz space where the equation's solutions are not known: the embedded Trefftz method of
/// Lehrenfeld and Stocker (arXiv 2201.07041). Of all its units it keeps the combinations whose residual is orthogonal
/// to the polynomials two degrees lower. They approximate solutions as well as all the units do, and in 2D number only
/// 2p + 1.
/// </summary>
internal static class LocalTraining
{
    /// <summary>A condition that is below this share of the strongest is rounding.</summary>
    private const double Cutoff = 1e-13;

    /// <summary>As a share of a patch's half width.</summary>
    private const double DifferenceStep = 1e-6;

    public static LocalBasis Train(Patch patch, int degree, InteriorSample sample)
    {
        LocalUnits[] families =
        [
            new ChebyshevProducts(patch.Frame, degree),
            .. LocalBasis.Singular(patch, degree, sample),
        ];
        int units = families.Sum(family => family.Count);
        using var arena = Arena.Rent();

        // On the axis of a solid of revolution the residual, times the radius, has one degree more. Testing that too
        // leaves only the solutions that are regular there.
        var tests = new ChebyshevProducts(patch.Frame, degree - (sample.Axis?.Side is null ? 2 : 1));
        bool keepsRests =
            patch.NearbyHoles.Length > 0
            || Array.Exists(patch.Edges, edge => edge.HasUnits)
            || Array.Exists(families, family => family is WireUnits);
        Matrix triangle = ResidualMoments(patch.Frame, families, tests, sample, keepsRests, arena),
            moments = triangle.Slice(0, tests.Count, tests.Count, units + 1);

        // With the units in falling order of their residuals, each keeps its own relative accuracy in the factorisation
        // (Cox and Higham, 1998), however thin the patch. The constant comes last, and stays itself if it can.
        var sizes = new double[units];
        for (int i = 0; i < moments.Rows; i++)
        {
            ReadOnlySpan<double> row = moments.Row(i);
            for (int j = 0; j < units; j++)
            {
                sizes[j] = double.MaxNative(sizes[j], Math.Abs(row[j]));
            }
        }

        int[] order = [.. Enumerable.Range(1, units - 1).OrderByDescending(j => sizes[j]), 0];
        var conditions = new Matrix(moments.Rows, units, arena);
        for (int i = 0; i < moments.Rows; i++)
        {
            Span<double> row = moments.Row(i),
                sorted = conditions.Row(i);
            for (int j = 0; j < units; j++)
            {
                sorted[j] = row[order[j]];
            }
        }

        var qr = new PivotedQr(conditions, Cutoff, arena: arena);
        Matrix solutions = Solutions(qr, [.. qr.Pivots.Select(i => moments[i, units])], units, arena);
        int count = solutions.Rows - 1;
        var combinations = new Matrix(units, count);
        var particular = new double[units];
        for (int j = 0; j < units; j++)
        {
            Span<double> row = combinations.Row(order[j]);
            particular[order[j]] = solutions[count, j];
            for (int k = 0; k < count; k++)
            {
                row[k] = solutions[k, j];
            }
        }

        return new LocalBasis(families, combinations, count, particular)
        {
            Residuals = keepsRests
                ? InEnergy(triangle.Slice(tests.Count, tests.Count, units + 1, units + 1), patch, degree, sample)
                : null,
        };
    }

    /// <summary>
    /// Scales what the tests leave of the residuals. A multipole less the polynomial that imitates it can be nearly
    /// zero on the patch's surface and still have the polynomial's residual, so the coupling must see that too.
    /// The same holds for the units of an edge or a wire.
    /// </summary>
    private static Matrix InEnergy(Matrix rests, Patch patch, int degree, InteriorSample sample)
    {
        double wavenumber = double.Hypot(degree / patch.Frame.Radius, Math.PI / patch.Depth(patch.Frame.Axes[^1])),
            absorption = Math.Max(0, sample.Alpha[0] / sample.Beta[0]),
            scale = Math.Sqrt(patch.Measure * sample.Beta[0] / (wavenumber * wavenumber + absorption));
        var scaled = new Matrix(rests.Rows, rests.Columns);
        for (int i = 0; i < rests.Rows; i++)
        {
            LongVectors.AddScaled(scale, rests.Row(i)[i..], scaled.Row(i)[i..]);
        }

        return scaled;
    }

    /// <summary>
    /// The R of a QR factorisation of [tests, the units' residuals, f]. Its first rows are the residuals' components
    /// along an orthonormal basis of the tests, even where the patch fills little of its frame. The rest are made if
    /// asked for.
    /// </summary>
    private static Matrix ResidualMoments(
        PatchFrame frame,
        LocalUnits[] families,
        ChebyshevProducts tests,
        InteriorSample sample,
        bool keepsRests,
        Arena arena
    )
    {
        int units = families.Sum(family => family.Count);
        int columns = tests.Count + units + 1;
        var qr = new StreamingQr(columns, keepsRests ? columns : tests.Count, arena);
        double measure = sample.Rule.Weights.Sum();
        void Write(int i, Span<double> row)
        {
            double root = Math.Sqrt((sample.Rule.TrainingWeights ?? sample.Rule.Weights)[i] / measure),
                scale = root / sample.Beta[0];
            tests.Values(sample.Rule.Positions[i], root, row);
            int column = tests.Count;
            foreach (LocalUnits family in families)
            {
                (double beta, double alpha) = (scale * sample.Beta[i], scale * sample.Alpha[i]);
                family.Apply(sample.Rule.Positions[i], beta, scale * sample.Drift[i], alpha, row[column..]);
                if (sample.Shapes is Tensor[] shapes)
                {
                    AddAnisotropy(family, frame, sample.Rule.Positions[i], beta, shapes[i], row[column..]);
                }

                column += family.Count;
            }

            row[column] = scale * sample.F[i];
        }

        qr.AbsorbRows(sample.F.Length, Write, arena);
        return qr.R;
    }

    /// <summary>
    /// Adds what a tensor's departure from the identity does to each unit. It is small within a patch, so central
    /// differences of the gradients serve.
    /// </summary>
    private static void AddAnisotropy(
        LocalUnits family,
        PatchFrame frame,
        Vector3D point,
        double beta,
        Tensor shape,
        Span<double> row
    )
    {
        Span<double> values = stackalloc double[family.Count],
            slopes = stackalloc double[family.Count];
        foreach ((Vector3D axis, double half) in frame.Axes.Zip(frame.HalfWidths))
        {
            foreach (double step in (ReadOnlySpan<double>)[DifferenceStep * half, -DifferenceStep * half])
            {
                family.Trace(point + step * axis, shape * axis - axis, values, slopes);
                LongVectors.AddScaled(beta / (2 * step), slopes, row[..family.Count]);
            }
        }
    }

    /// <summary>
    /// Rows that span the null space of the conditions, and last the smallest solution with the given targets.
    /// </summary>
    private static Matrix Solutions(PivotedQr conditions, double[] targets, int units, Arena arena)
    {
        int count = units - conditions.Rank;
        var solutions = new Matrix(count + 1, units, arena);
        for (int k = 0; k < count; k++)
        {
            solutions[k, units - 1 - k] = 1;
        }

        Triangular.SolveTransposed(conditions.R, targets);
        targets.CopyTo(solutions.Row(count));
        conditions.MultiplyByQ(solutions);
        return solutions;
    }
}
