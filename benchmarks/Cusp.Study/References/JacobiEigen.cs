namespace Cusp.Study;

/// <summary>
/// Jacobi's method for a positive definite matrix. Unlike QR, it finds the small eigenvalues of a graded matrix to high
/// relative accuracy (Demmel and Veselic).
/// </summary>
internal static class JacobiEigen
{
    private const double Negligible = 1e-12;

    /// <summary>Leaves the eigenvalues on the diagonal, and returns the eigenvectors as rows.</summary>
    public static double[][] Diagonalise(double[][] matrix)
    {
        double[][] vectors = [.. matrix.Select((row, i) => row.Select((_, j) => i == j ? 1.0 : 0).ToArray())];
        for (bool hasTurned = true; hasTurned; )
        {
            hasTurned = false;
            for (int q = 1; q < matrix.Length; q++)
            {
                for (int p = 0; p < q; p++)
                {
                    if (Math.Abs(matrix[p][q]) > Negligible * Math.Sqrt(matrix[p][p] * matrix[q][q]))
                    {
                        Annihilate(matrix, vectors, p, q);
                        hasTurned = true;
                    }
                }
            }
        }

        return vectors;
    }

    private static void Annihilate(double[][] matrix, double[][] vectors, int p, int q)
    {
        (double sin, double cos) = Math.SinCos(Math.Atan(2 * matrix[p][q] / (matrix[q][q] - matrix[p][p])) / 2);
        void Rotate(ref double a, ref double b) => (a, b) = (cos * a - sin * b, sin * a + cos * b);
        for (int k = 0; k < matrix.Length; k++)
        {
            Rotate(ref matrix[p][k], ref matrix[q][k]);
            Rotate(ref vectors[p][k], ref vectors[q][k]);
        }

        foreach (double[] row in matrix)
        {
            Rotate(ref row[p], ref row[q]);
        }

        matrix[p][q] = matrix[q][p] = 0;
    }
}
