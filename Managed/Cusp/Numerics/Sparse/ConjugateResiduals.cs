namespace Cusp.Numerics;

/// <summary>
/// The generalised conjugate residual method (Eisenstat, Elman and Schultz, 1983). It gives the iterates of GMRES with
/// a preconditioner on the right, and shows the preconditioned residual, which is about the error.
/// </summary>
internal static class ConjugateResiduals
{
    /// <summary>The x of A x = b; null if it was interrupted, or did not converge.</summary>
    /// <param name="precondition">Gives an approximate solution z of A z = r, and A z, in new arrays.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="scales">The size of a unit of each unknown, and of each residual.</param>
    /// <param name="allowed">The largest scaled error that will do, given the largest scaled unknown.</param>
    /// <param name="mayGoOn">Whether to make another iteration, given how many have been made.</param>
    public static double[]? Solve(
        Func<double[], (double[] Step, double[] Image)> precondition,
        ReadOnlySpan<double> b,
        double[] scales,
        Func<double, double> allowed,
        Func<int, bool> mayGoOn
    )
    {
        (double[] x, double[] residual) = (new double[b.Length], b.ToArray());
        List<(double[] Step, double[] Image)> directions = [];
        while (mayGoOn(directions.Count))
        {
            (double[] step, double[] image) = precondition(residual);
            (double error, double size) = (0, 0);
            for (int i = 0; i < x.Length; i++)
            {
                (error, size) = (
                    Math.Max(error, Math.Abs(scales[i] * step[i])),
                    Math.Max(size, Math.Abs(scales[i] * x[i]))
                );
                image[i] *= scales[i];
            }

            if (!(error > allowed(size)))
            {
                LongVectors.AddScaled(1, step, x);
                return double.IsFinite(error) ? x : null;
            }

            // The images are kept scaled and orthogonal.
            foreach ((double[] earlierStep, double[] earlierImage) in directions)
            {
                double share = LongVectors.Dot(earlierImage, image);
                LongVectors.AddScaled(-share, earlierImage, image);
                LongVectors.AddScaled(-share, earlierStep, step);
            }

            (double inverse, double length) = (1 / Vectors.Norm(image), 0);
            for (int i = 0; i < x.Length; i++)
            {
                (step[i], image[i]) = (inverse * step[i], inverse * image[i]);
                length += image[i] * scales[i] * residual[i];
            }

            for (int i = 0; i < x.Length; i++)
            {
                (x[i], residual[i]) = (x[i] + length * step[i], residual[i] - length * image[i] / scales[i]);
            }

            directions.Add((step, image));
        }

        return null;
    }
}
