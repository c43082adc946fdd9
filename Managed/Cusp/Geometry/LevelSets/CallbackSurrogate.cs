using Cusp.Expressions;
using Cusp.Numerics;

namespace Cusp.Geometries;

/// <summary>
/// Replaces a level set that the caller computes by one that can be saved, and evaluated from any thread. The callback
/// is never called again.
/// </summary>
internal static class CallbackSurrogate
{
    private const int MostNodes = 2_200_000, Batch = 1 << 16;

    /// <summary>Samples ever finer grids, until one agrees with the callback between its nodes.</summary>
    /// <param name="field">The callback.</param>
    /// <param name="hasGradients">Whether the caller supplies gradients, which the surrogate's must then match too.</param>
    /// <param name="lower">The low corner of the box.</param>
    /// <param name="upper">The high corner of the box.</param>
    public static LevelSet OnGrid(BoundField field, bool hasGradients, double[] lower, double[] upper)
    {
        int d = lower.Length;
        double size = Vectors.Distance(lower, upper), target = (d <= 2 ? 1e-12 : 1e-9) * size;
        for (double wanted = d <= 2 ? Math.Pow(128, d) : 32 * 32 * 32; ; wanted *= Math.Pow(2, d))
        {
            double cell = Math.Pow(lower.Zip(upper, (low, high) => high - low).Aggregate((a, b) => a * b) / wanted, 1.0 / d);
            int[] counts = [.. lower.Zip(upper, (low, high) => (int)Math.Clamp(Math.Round((high - low) / cell), 12, wanted / Math.Pow(12, d - 1)) + 1)];
            var grid = GridLevelSet.Of(lower, upper, counts, Sample(field, lower, upper, counts));

            double[] probes = grid.ProbesNearZeros();
            Jet mine = grid.Evaluate(probes, 1), theirs = field.Evaluate(probes, hasGradients ? 1 : 0);
            double gap = Math.Max(GridLevelSet.Gap(mine, theirs, size), hasGradients ? cell * Tilt(mine, theirs) : 0);
            if (Math.Max(gap, grid.Uncertainty) <= target || wanted * Math.Pow(2, d) > MostNodes)
            {
                return grid.WithUncertainty(2 * gap);
            }
        }
    }

    /// <summary>Values, with an isolated 0/0 taken from a point nearby. Any other fault is reported with its place.</summary>
    public static double[] Values(BoundField field, ReadOnlySpan<double> points, double[] lower, double[] upper)
    {
        double[] values = field.EvaluateUnchecked(points, 0).Values;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                values[i] = field.Evaluate(ExpressionLevelSet.Nudge(points.Slice(i * lower.Length, lower.Length), lower, upper), 0).Values[0];
            }
        }

        return values;
    }

    private static double Tilt(Jet mine, Jet theirs) => Enumerable.Range(0, mine.Count)
        .Select(i => Math.Min(1, Vectors.Distance(mine.Gradient(i), theirs.Gradient(i)) / (Vectors.Norm(mine.Gradient(i)) + double.Epsilon)))
        .DefaultIfEmpty().Max();

    private static double[] Sample(BoundField field, double[] lower, double[] upper, int[] counts)
    {
        int d = lower.Length;
        var values = new double[counts.Aggregate((a, b) => a * b)];
        var points = new double[Math.Min(Batch, values.Length) * d];
        for (int start = 0; start < values.Length; start += Batch)
        {
            int length = Math.Min(Batch, values.Length - start);
            for (int i = 0; i < length; i++)
            {
                for (int k = 0, node = start + i; k < d; node /= counts[k++])
                {
                    points[i * d + k] = double.Lerp(lower[k], upper[k], node % counts[k] / (counts[k] - 1.0));
                }
            }

            Values(field, points.AsSpan(0, length * d), lower, upper).CopyTo(values, start);
        }

        return values;
    }
}
