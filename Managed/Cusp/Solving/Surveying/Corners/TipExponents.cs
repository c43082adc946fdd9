namespace Cusp.Solving.Surveying;

/// <summary>
/// The nu for which R^nu g(theta) solves the homogeneous problem at a vertex on the axis of a solid of revolution. With
/// t = atanh(sin(latitude)), Legendre's equation is g'' + nu (nu + 1) sech(t)^2 g = 0. It is integrated from one side
/// of the fan to the other, and each exponent is found by the count of g's zeros, as in <see cref="CornerExponents"/>.
/// </summary>
internal static class TipExponents
{
    /// <summary>The axis is taken to be at this t, where sech(t)^2 is below 1e-12.</summary>
    private const double Pole = 15;

    private const double Step = 0.005;

    /// <summary>For wedges in the right half plane between two sides, of which the axis is a free one.</summary>
    public static List<double> OfFan(Wedge[] wedges, bool startsFixed, bool endsFixed)
    {
        (double Length, double Beta, double[] Weights)[] spans = Array.ConvertAll(wedges, wedge =>
        {
            static double Along(double latitude) => Math.Clamp(Math.Atanh(Math.Sin(latitude)), -Pole, Pole);
            (double from, double to) = (Along(wedge.Start), Along(wedge.Start + wedge.Opening));
            int steps = 1 + (int)((to - from) / Step);
            double[] weights =
            [
                .. Enumerable
                    .Range(0, 2 * steps + 1)
                    .Select(i => Math.Pow(Math.Cosh(double.Lerp(from, to, 0.5 * i / steps)), -2)),
            ];
            return ((to - from) / steps, wedge.Beta / wedges[0].Beta, weights);
        });
        int ExponentsBelow(double nu)
        {
            (double value, double flux, int zeros) = (startsFixed ? 0 : 1, startsFixed ? 1 : 0, 0);
            foreach ((double h, double beta, double[] weights) in spans)
            {
                // The Runge-Kutta-Nyström method of order 4.
                (double slope, double factor) = (flux / beta, -nu * (nu + 1));
                for (int i = 0; i + 2 < weights.Length; i += 2)
                {
                    double first = factor * weights[i] * value,
                        second = factor * weights[i + 1] * (value + h / 2 * slope + h * h / 8 * first),
                        third = factor * weights[i + 2] * (value + h * slope + h * h / 2 * second);
                    (value, slope) = (
                        value + h * slope + h * h / 6 * (first + 2 * second),
                        slope + h / 6 * (first + 4 * second + third)
                    );
                    (value, slope, zeros) = value < 0 ? (-value, -slope, zeros + 1) : (value, slope, zeros);
                }

                flux = beta * slope;
            }

            return zeros + (!endsFixed && flux < 0 ? 1 : 0);
        }

        // Between two free sides the first is the constant's.
        int lowest = startsFixed || endsFixed ? 1 : 2;
        return
        [
            .. Enumerable
                .Range(lowest, Math.Max(0, ExponentsBelow(CornerExponents.Most) + 1 - lowest))
                .Select(index => CornerExponents.Bisect(nu => ExponentsBelow(nu) >= index, 0, CornerExponents.Most)),
        ];
    }
}
