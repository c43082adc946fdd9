namespace Cusp.Study;

/// <summary>A positive definite matrix, kept in each row from its first entry to the diagonal.</summary>
internal sealed class SkylineMatrix(int size)
{
    private readonly double[][] rows = [.. Enumerable.Range(0, size).Select(_ => new double[1])];

    /// <summary>The column is at most the row.</summary>
    public void Add(int row, int column, double value)
    {
        if (column < First(row))
        {
            rows[row] = [.. new double[First(row) - column], .. rows[row]];
        }

        rows[row][column - First(row)] += value;
    }

    /// <summary>By Cholesky's method, over the matrix and the load. An empty row's unknown is zero.</summary>
    public double[] Solve(double[] load)
    {
        for (int i = 0; i < size; i++)
        {
            (double[] row, int first) = (rows[i], First(i));
            for (int j = first; j <= i; j++)
            {
                int shared = Math.Min(j - first, rows[j].Length - 1);
                double rest =
                    row[j - first]
                    - Sums.OfProducts(row.AsSpan(j - first - shared, shared), rows[j].AsSpan(^(shared + 1)));
                row[j - first] =
                    j < i ? rest / rows[j][^1]
                    : rest == 0 ? 1
                    : Math.Sqrt(rest);
            }

            load[i] = (load[i] - Sums.OfProducts(load.AsSpan(first..i), row)) / row[^1];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            load[i] /= rows[i][^1];
            for (int j = First(i), k = 0; j < i; j++, k++)
            {
                load[j] -= rows[i][k] * load[i];
            }
        }

        return load;
    }

    private int First(int row) => row + 1 - rows[row].Length;
}
