namespace Cusp.Numerics;

/// <summary>The inverse of a small matrix, by Gauss-Jordan elimination with partial pivoting.</summary>
internal static class GaussJordan
{
    /// <summary>Replaces a square matrix with its inverse, whose entries are not finite if it is singular.</summary>
    public static void Invert(Matrix square)
    {
        int size = square.Rows;
        var swaps = new int[size];
        for (int k = 0; k < size; k++)
        {
            swaps[k] = k;
            for (int i = k + 1; i < size; i++)
            {
                swaps[k] = Math.Abs(square[i, k]) > Math.Abs(square[swaps[k], k]) ? i : swaps[k];
            }

            // Column k of the identity takes the place of the column that is eliminated.
            Span<double> pivots = square.Row(k),
                other = square.Row(swaps[k]);
            double inverse = 1 / other[k];
            other[k] = 1;
            for (int j = 0; j < size; j++)
            {
                (other[j], pivots[j]) = (pivots[j], inverse * other[j]);
            }

            for (int i = 0; i < size; i++)
            {
                if (i != k)
                {
                    Span<double> row = square.Row(i);
                    (double factor, row[k]) = (row[k], 0);
                    LongVectors.AddScaled(-factor, pivots, row);
                }
            }
        }

        for (int i = 0; i < size; i++)
        {
            Span<double> row = square.Row(i);
            for (int k = size - 1; k >= 0; k--)
            {
                (row[k], row[swaps[k]]) = (row[swaps[k]], row[k]);
            }
        }
    }
}
