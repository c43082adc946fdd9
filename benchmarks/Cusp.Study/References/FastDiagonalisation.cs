using System.Numerics;

namespace Cusp.Study;

/// <summary>
/// Solves Poisson's equation on a whole tensor grid, where beta is a product of factors along the three axes, in their
/// eigenvectors (Lynch, Rice and Thomas). The last axis runs fastest, and each has <see cref="Padded"/> nodes.
/// </summary>
internal sealed class FastDiagonalisation
{
    private const int TileRows = 4;

    private readonly Modes[] modes;
    private readonly double[] scratch;

    /// <param name="axes">The three axes.</param>
    /// <param name="factors">Of beta, in each interval of each axis.</param>
    /// <param name="transfers">At each node of each axis, the Robin coefficient: infinite where u is fixed.</param>
    public FastDiagonalisation(GradedAxis[] axes, double[][] factors, double[][] transfers)
    {
        modes = [.. axes.Select((axis, k) => ModesOf(axis, factors[k], transfers[k]))];
        scratch = new double[modes.Aggregate(1, (count, each) => count * each.Values.Length)];
    }

    private static int TileColumns => 2 * Vector<double>.Count;

    public static int Padded(GradedAxis axis) => (axis.NodeCount + TileColumns - 1) / TileColumns * TileColumns;

    /// <summary>The solution is zero at fixed nodes, whatever their load.</summary>
    public void Solve(double[] load, double[] solution)
    {
        Transform(load, modes[0].ByNode, scratch);
        Transform(scratch, modes[1].ByNode, solution);
        Transform(solution, modes[2].ByNode, scratch);
        int node = 0;
        foreach (double sum in modes[0].Values.SelectMany(x => modes[1].Values.Select(y => x + y)))
        {
            foreach (double z in modes[2].Values)
            {
                scratch[node++] /= sum + z;
            }
        }

        Transform(scratch, modes[0].ByMode, solution);
        Transform(solution, modes[1].ByMode, scratch);
        Transform(scratch, modes[2].ByMode, solution);
    }

    /// <summary>Solves K v = value M v on the free nodes. The matrix is shifted by 1 to make it definite.</summary>
    private static Modes ModesOf(GradedAxis axis, double[] factors, double[] transfers)
    {
        int size = Padded(axis);
        (double[] masses, double[] stiffness) = (new double[size], new double[size * size]);
        foreach (
            (AxisElement element, double factor) in axis.Intervals.SelectMany(
                (each, i) => each.Elements.Select(element => (element, factors[i]))
            )
        )
        {
            for (int a = 0; a < element.Count; a++)
            {
                masses[element.First + a] += factor * element.Length * element.Rule.Weights[a];
                for (int b = 0; b < element.Count; b++)
                {
                    stiffness[(element.First + a) * size + element.First + b] +=
                        factor * element.Stiffness[a * element.Count + b];
                }
            }
        }

        int[] free = [.. Enumerable.Range(0, axis.NodeCount).Where(node => double.IsFinite(transfers[node]))];
        double Entry(int a, int b) =>
            (stiffness[a * size + b] + (a == b ? transfers[a] + masses[a] : 0)) / Math.Sqrt(masses[a] * masses[b]);
        double[][] matrix = [.. free.Select(a => free.Select(b => Entry(a, b)).ToArray())],
            vectors = JacobiEigen.Diagonalise(matrix);
        var modes = new Modes([.. Enumerable.Repeat(1.0, size)], new double[size * size], new double[size * size]);
        for (int mode = 0; mode < free.Length; mode++)
        {
            modes.Values[mode] = Math.Max(0, matrix[mode][mode] - 1);
            foreach ((int node, double entry) in free.Zip(vectors[mode]))
            {
                modes.ByNode[node * size + mode] = modes.ByMode[mode * size + node] = entry / Math.Sqrt(masses[node]);
            }
        }

        return modes;
    }

    /// <summary>target[r, j] = the sum of source[i, r] matrix[i, j], so the slowest axis becomes the fastest.</summary>
    private static unsafe void Transform(double[] source, double[] matrix, double[] target)
    {
        (int size, int lanes) = ((int)Math.Sqrt(matrix.Length), Vector<double>.Count);
        int rows = source.Length / size;
        double* packed = stackalloc double[TileRows * size];
        fixed (
            double* factors = matrix,
                results = target
        )
        {
            for (int row = 0; row < rows; row += TileRows)
            {
                for (int i = 0; i < size; i++)
                {
                    source.AsSpan(i * rows + row, TileRows).CopyTo(new Span<double>(packed + i * TileRows, TileRows));
                }

                for (int column = 0; column < size; column += TileColumns)
                {
                    Vector<double> a0,
                        a1,
                        b0,
                        b1,
                        c0,
                        c1,
                        d0,
                        d1;
                    a0 = a1 = b0 = b1 = c0 = c1 = d0 = d1 = Vector<double>.Zero;
                    double* entry = factors + column;
                    for (double* x = packed; x < packed + TileRows * size; x += TileRows, entry += size)
                    {
                        (Vector<double> left, Vector<double> right) = (Vector.Load(entry), Vector.Load(entry + lanes));
                        (a0, a1) = (AddProduct(a0, x[0], left), AddProduct(a1, x[0], right));
                        (b0, b1) = (AddProduct(b0, x[1], left), AddProduct(b1, x[1], right));
                        (c0, c1) = (AddProduct(c0, x[2], left), AddProduct(c1, x[2], right));
                        (d0, d1) = (AddProduct(d0, x[3], left), AddProduct(d1, x[3], right));
                    }

                    double* tile = results + row * size + column;
                    Store(a0, a1, tile);
                    Store(b0, b1, tile + size);
                    Store(c0, c1, tile + 2 * size);
                    Store(d0, d1, tile + 3 * size);
                }
            }
        }
    }

    private static Vector<double> AddProduct(Vector<double> sum, double factor, Vector<double> vector) =>
        Vector.MultiplyAddEstimate(new Vector<double>(factor), vector, sum);

    private static unsafe void Store(Vector<double> left, Vector<double> right, double* target)
    {
        left.Store(target);
        right.Store(target + Vector<double>.Count);
    }

    /// <summary>The eigenvalues of an axis, and its eigenvectors as a matrix and as the transpose.</summary>
    private sealed record Modes(double[] Values, double[] ByNode, double[] ByMode);
}
