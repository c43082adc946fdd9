using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>The residuals of the equation inside a patch, each scaled to about the error in u that it causes.</summary>
internal sealed record InteriorResiduals(double Largest, Vector3D WorstPlace, double SumOfSquares)
{
    /// <summary>
    /// They oscillate at the scale of the degree. What varies across a thin patch is smoothed out across it, so only
    /// the mean of each line acts along it.
    /// </summary>
    public static InteriorResiduals Of(Patch patch, int degree, InteriorSample sample, PatchExpansion expansion)
    {
        (Vector3D[] positions, double[] weights, int length) = sample.Rule;
        double along = degree / patch.Frame.Radius,
            across = Math.Max(along, Math.PI / ((patch as MovedPatch)?.LineDepth ?? patch.Depth(patch.Frame.Axes[^1])));
        (double largest, Vector3D worstPlace, double squares) = (0, patch.Frame.Centre, 0);
        Span<double> residuals = stackalloc double[length];
        for (int first = 0; first < positions.Length; first += length)
        {
            (double sum, double measure) = (0, 0);
            for (int i = first; i < first + length; i++)
            {
                double residual = residuals[i - first] = sample.ResidualAt(i, expansion.At(positions[i], 2));
                (sum, measure) = (sum + weights[i] * residual, measure + weights[i]);
            }

            double mean = sum / measure;
            for (int i = first; i < first + length; i++)
            {
                (double beta, double alpha) = (sample.Beta[i], Math.Max(0, sample.Alpha[i]));
                double error = Math.Max(
                    Math.Abs(mean) / (beta * along * along + alpha),
                    Math.Abs(residuals[i - first] - mean) / (beta * (along * along + across * across) + alpha)
                );
                error = double.IsNaN(error) ? double.PositiveInfinity : error;
                (largest, worstPlace) = error > largest ? (error, positions[i]) : (largest, worstPlace);
                squares += error * error;
            }
        }

        return new InteriorResiduals(largest, worstPlace, squares);
    }
}
