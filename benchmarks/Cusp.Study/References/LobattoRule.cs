namespace Cusp.Study;

/// <summary>The Gauss-Lobatto-Legendre rule on [0, 1], and the Lagrange polynomials through its nodes.</summary>
internal sealed class LobattoRule
{
    private const int NewtonSteps = 30;

    public LobattoRule(int degree)
    {
        (Nodes, Weights) = (new double[degree + 1], new double[degree + 1]);
        for (int i = 0; i <= degree; i++)
        {
            // The nodes are the zeros of x P(n) - P(n - 1), whose slope is (n + 1) P(n).
            double x = -Math.Cos(Math.PI * i / degree);
            for (int step = 0; step < NewtonSteps; step++)
            {
                x -= (x - Legendre(degree - 1, x) / Legendre(degree, x)) / (degree + 1);
            }

            (Nodes[i], Weights[i]) = ((1 + x) / 2, 1 / (degree * (degree + 1) * Math.Pow(Legendre(degree, x), 2)));
        }
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>The value and the slope of each polynomial.</summary>
    public (double[] Values, double[] Slopes) At(double x)
    {
        (double[] values, double[] slopes) = (new double[Nodes.Length], new double[Nodes.Length]);
        for (int i = 0; i < Nodes.Length; i++)
        {
            values[i] = 1;
            foreach (double other in Nodes.Where((_, j) => j != i))
            {
                slopes[i] = (slopes[i] * (x - other) + values[i]) / (Nodes[i] - other);
                values[i] *= (x - other) / (Nodes[i] - other);
            }
        }

        return (values, slopes);
    }

    private static double Legendre(int degree, double x)
    {
        (double lower, double value) = (0, 1);
        for (int n = 0; n < degree; n++)
        {
            (lower, value) = (value, ((2 * n + 1) * x * value - n * lower) / (n + 1));
        }

        return value;
    }
}
