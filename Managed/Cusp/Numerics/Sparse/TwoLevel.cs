namespace Cusp.Numerics;

/// <summary>
/// A two-level preconditioner for a block-sparse matrix: one block Gauss-Seidel sweep, and then a Galerkin correction
/// in a coarse space of a few vectors of each block, which is factored. It is the same for any number of threads.
/// </summary>
internal sealed class TwoLevel
{
    /// <summary>Runs of about this many blocks are swept at once, each as if the others were zero.</summary>
    private const int RunLength = 128;

    private readonly BlockSparseMatrix matrix,
        coarse;
    private readonly Workers workers;

    /// <summary>
    /// For each block: its coarse vectors as columns, its diagonal's inverse, and its row times all of those.
    /// </summary>
    private readonly Matrix[] bases,
        inverses,
        images;
    private SparseLu factor = null!;

    private TwoLevel(BlockSparseMatrix matrix, Matrix[] bases, Workers workers)
    {
        (this.matrix, this.bases, this.workers) = (matrix, bases, workers);
        (inverses, images) = (new Matrix[bases.Length], new Matrix[bases.Length]);
        coarse = matrix.WithSizes(Array.ConvertAll(bases, basis => basis.Columns));
        workers.Run(bases.Length, block =>
        {
            Matrix diagonal = matrix[block, block],
                row = coarse.BlockRow(block);
            (inverses[block], images[block]) = (
                new Matrix(diagonal.Rows, diagonal.Rows),
                new Matrix(diagonal.Rows, row.Columns)
            );
            for (int i = 0; i < diagonal.Rows; i++)
            {
                diagonal.Row(i).CopyTo(inverses[block].Row(i));
            }

            GaussJordan.Invert(inverses[block]);
            foreach (int other in matrix.Coupled(block))
            {
                Matrix image = images[block].Slice(0, coarse.Place(block, other), diagonal.Rows, bases[other].Columns);
                MatrixProduct.Add(1, matrix[block, other], bases[other], image);
            }

            MatrixProduct.AddTransposed(1, bases[block], images[block], row);
        });
    }

    /// <summary>Null if interrupted.</summary>
    /// <param name="matrix">The matrix, which must not change while this is in use.</param>
    /// <param name="bases">For each block, its coarse vectors as columns.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="interrupted">As for <see cref="SparseLu.Factor"/>.</param>
    public static TwoLevel? Of(BlockSparseMatrix matrix, Matrix[] bases, Workers workers, Func<bool> interrupted)
    {
        var levels = new TwoLevel(matrix, bases, workers);
        levels.factor = SparseLu.Factor(levels.coarse, new NestedDissection(levels.coarse), workers, interrupted)!;
        return levels.factor is null ? null : levels;
    }

    /// <summary>
    /// An approximate solution z of A z = r, and A z. What it leaves of r is orthogonal to the coarse space. Both
    /// together read each entry of the matrix once.
    /// </summary>
    public (double[] Step, double[] Image) Apply(double[] residual)
    {
        (double[] step, double[] image, double[] small) = (
            new double[matrix.Size],
            new double[matrix.Size],
            new double[coarse.Size]
        );
        int runs = (bases.Length + RunLength - 1) / RunLength;
        void EachBlock(Action<int, int> work) => workers.Run(runs, run =>
            {
                (int first, int end) = Workers.Share(bases.Length, run, runs);
                for (int block = first; block < end; block++)
                {
                    work(block, first);
                }
            });

        EachBlock(
            (block, first) =>
            {
                // The image is the only room there is for the swept residual.
                Span<double> left = matrix.Part(image, block);
                matrix.Part(residual, block).CopyTo(left);
                matrix.AddProduct(-1, matrix.BlockRow(block), block, first..block, step, left);
                AddProduct(inverses[block], left, matrix.Part(step, block));
            }
        );
        EachBlock(
            (block, first) =>
            {
                Span<double> rest = matrix.Part(image, block);
                rest.Clear();
                matrix.AddProduct(1, matrix.BlockRow(block), block, ..first, step, rest);
                matrix.AddProduct(1, matrix.BlockRow(block), block, (block + 1).., step, rest);
                for (int i = 0; i < rest.Length; i++)
                {
                    LongVectors.AddScaled(-rest[i], bases[block].Row(i), coarse.Part(small, block));
                }

                LongVectors.AddScaled(1, matrix.Part(residual, block), rest);
            }
        );
        factor.Solve(small);
        EachBlock(
            (block, _) =>
            {
                AddProduct(bases[block], coarse.Part(small, block), matrix.Part(step, block));
                coarse.AddProduct(1, images[block], block, .., small, matrix.Part(image, block));
            }
        );
        return (step, image);
    }

    private static void AddProduct(Matrix a, ReadOnlySpan<double> x, Span<double> y)
    {
        for (int i = 0; i < y.Length; i++)
        {
            y[i] += LongVectors.Dot(a.Row(i), x);
        }
    }
}
