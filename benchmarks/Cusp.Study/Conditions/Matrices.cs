namespace Cusp.Study;

/// <summary>Small matrices, as rows.</summary>
internal static class Matrices
{
    public static Formula[][] Of(int size, Func<int, int, Formula> entry) =>
        [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, size).Select(j => entry(i, j)).ToArray())];

    public static Formula[][] Identity(int size) => Of(size, (i, j) => i == j ? 1 : 0);

    public static Triple Times(Formula[][] rows, Triple at, Triple v) =>
        Triple.Of([.. rows.Select(row => row.Select((entry, k) => entry.Jet(at).Value * v[k]).Sum())]);

    /// <summary>a b a', for a symmetric b. It is symmetric to the letter, and in numbers if constant.</summary>
    public static Formula[][] Congruent(Formula[][] a, Formula[][] b)
    {
        bool isConstant = a.Concat(b).All(row => row.All(entry => entry.IsNumber));
        Formula Entry(int i, int j) => Formula.Dot(a[i], [.. b.Select(row => Formula.Dot(row, a[j]))]);
        return Of(a.Length, (i, j) =>
            Entry(Math.Min(i, j), Math.Max(i, j)) is var sum && isConstant ? sum.At([]) : sum
        );
    }

    /// <summary>The three axes, turned at random in so many dimensions.</summary>
    public static Triple[] Frame(Dice dice, int dimension)
    {
        (double sin, double cos) = Math.SinCos(dimension == 2 ? dice.Angle() : 0);
        return dimension == 3 ? [.. dice.Frame().Select(Triple.Of)] : [new(cos, sin, 0), new(-sin, cos, 0), Triple.Up];
    }

    /// <summary>Gaussian elimination with partial pivoting. It overwrites the rows.</summary>
    /// <param name="rows">Those of a square matrix, each followed by its entries of the right-hand sides.</param>
    /// <returns>The solution for each right-hand side.</returns>
    public static double[][] Solve(double[][] rows)
    {
        (int size, int width) = (rows.Length, rows[0].Length);
        for (int k = 0; k < size; k++)
        {
            int best = Enumerable.Range(k, size - k).MaxBy(i => Math.Abs(rows[i][k]));
            (rows[k], rows[best]) = (rows[best], rows[k]);
            double[] pivot = rows[k];
            foreach (double[] row in rows.AsSpan(k + 1))
            {
                double factor = row[k] / pivot[k];
                for (int j = k; j < width; j++)
                {
                    row[j] -= factor * pivot[j];
                }
            }
        }

        double[] Substitute(int column)
        {
            double[] x = [.. rows.Select(row => row[column])];
            for (int i = size - 1; i >= 0; i--)
            {
                for (int j = i + 1; j < size; j++)
                {
                    x[i] -= rows[i][j] * x[j];
                }

                x[i] /= rows[i][i];
            }

            return x;
        }

        return [.. Enumerable.Range(size, width - size).Select(Substitute)];
    }
}
