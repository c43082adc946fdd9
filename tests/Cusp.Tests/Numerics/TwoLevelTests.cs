using CsCheck;
using Cusp.Numerics;
using static Cusp.Tests.Numerics.BlockGraphs;

namespace Cusp.Tests.Numerics;

internal sealed class TwoLevelTests
{
    [Test]
    public void AnInverseUndoesItsMatrix() =>
        Gen.Select(Gen.Int[1, 40], Gen.Long)
            .Sample(
                (size, seed) =>
                {
                    (var random, Matrix matrix, Matrix inverse, Matrix product) = (
                        new RandomStream(seed),
                        new Matrix(size, size),
                        new Matrix(size, size),
                        new Matrix(size, size)
                    );
                    for (int k = 0; k < size * size; k++)
                    {
                        // The large entries are on the other diagonal, so that it needs pivoting.
                        (int i, int j) = Math.DivRem(k, size);
                        inverse[i, j] = matrix[i, j] =
                            i + j == size - 1 ? size
                            : i == j ? 0
                            : random.Uniform(-1, 1);
                    }

                    GaussJordan.Invert(inverse);
                    MatrixProduct.Add(1, matrix, inverse, product);
                    Assert.That(
                        Enumerable
                            .Range(0, size * size)
                            .Max(k => Math.Abs(product[k / size, k % size] - (k / size == k % size ? 1 : 0))),
                        Is.LessThan(1e-13)
                    );
                },
                seed: "0000000000a1",
                iter: 30,
                threads: 1
            );

    /// <summary>The first unknowns make a Laplacian, on which sweeps alone would take hundreds of iterations.</summary>
    [Test]
    public void TheCoarseSpaceMakesTheIterationQuickAndTheSameOnAnyThreads()
    {
        const int Side = 30,
            Size = 4;
        (int, int)[] couplings = [.. Grid(Side, 2)];
        (var random, var matrix) = (
            new RandomStream(1),
            new BlockSparseMatrix([.. Enumerable.Repeat(Size, Side * Side)], couplings)
        );
        foreach ((int a, int b) in couplings.Concat(couplings.Select(pair => (pair.Item2, pair.Item1))))
        {
            for (int k = 0; k < Size; k++)
            {
                matrix[a, a][k, k] += k == 0 ? 1.0001 : 3;
                matrix[a, b][k, k] -= 1;
                matrix[a, b][k, 1 + k % (Size - 1)] += k == 0 ? 0 : random.Uniform(-0.3, 0.3);
            }
        }

        double[] exact = [.. Enumerable.Range(0, matrix.Size).Select(_ => random.Uniform())],
            b0 = new double[matrix.Size];
        matrix.Multiply(exact, b0);
        var first = new Matrix(Size, 1);
        first[0, 0] = 1;
        double[]? Solve(int threads, int most) =>
            ConjugateResiduals.Solve(
                TwoLevel
                    .Of(matrix, [.. Enumerable.Repeat(first, Side * Side)], new Workers(threads), () => false)!
                    .Apply,
                b0,
                [.. exact.Select((_, i) => 1.0 + i % 3)],
                size => 1e-10 * size,
                made => made < most
            );

        Assert.That(Solve(1, 25), Is.EqualTo(exact).Within(1e-9));
        Assert.That(Solve(3, 25), Is.EqualTo(Solve(1, 25)));
        Assert.That(Solve(1, 3), Is.Null);
    }
}
