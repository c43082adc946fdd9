using System.Buffers;

namespace Cusp.Numerics;

/// <summary>
/// A square matrix of dense blocks, with a symmetric pattern that includes the diagonal. The blocks of one block row
/// lie side by side in one <see cref="Matrix"/>, which is allocated when the first of them is asked for.
/// </summary>
internal sealed class BlockSparseMatrix
{
    private readonly int[] offsets;
    private readonly int[] starts;
    private readonly int[] columns;

    /// <summary>For each stored block, its first column in its block row.</summary>
    private readonly int[] places;
    private readonly Matrix?[] rows;

    /// <param name="sizes">The unknowns of each block, which may be none.</param>
    /// <param name="couplings">The pairs of blocks that are coupled, either way round. They may repeat.</param>
    public BlockSparseMatrix(int[] sizes, IEnumerable<(int, int)> couplings)
    {
        (offsets, starts, rows) = (new int[sizes.Length + 1], new int[sizes.Length + 1], new Matrix?[sizes.Length]);
        var coupled = new List<int>[sizes.Length];
        for (int block = 0; block < sizes.Length; block++)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(sizes[block]);
            (offsets[block + 1], coupled[block]) = (checked(offsets[block] + sizes[block]), [block]);
        }

        foreach ((int first, int second) in couplings)
        {
            coupled[first].Add(second);
            coupled[second].Add(first);
        }

        List<int> allColumns = [],
            allPlaces = [];
        for (int row = 0; row < sizes.Length; row++)
        {
            coupled[row].Sort();
            int place = 0;
            foreach (int column in coupled[row])
            {
                if (allColumns.Count == starts[row] || allColumns[^1] != column)
                {
                    allColumns.Add(column);
                    allPlaces.Add(place);
                    place += sizes[column];
                }
            }

            starts[row + 1] = allColumns.Count;
            Bytes += (long)sizeof(double) * sizes[row] * (place + Simd.MaxCount);
        }

        (columns, places) = ([.. allColumns], [.. allPlaces]);
    }

    /// <summary>The number of unknowns.</summary>
    public int Size => offsets[^1];

    public int Blocks => rows.Length;

    /// <summary>About the memory that the blocks take once all are in use.</summary>
    public long Bytes { get; }

    /// <summary>
    /// A view of one block, zero at first, so what lies past its last column is not padding.
    /// Threads may fill different blocks at once.
    /// </summary>
    public Matrix this[int row, int column] => BlockRow(row).Slice(0, Place(row, column), SizeOf(row), SizeOf(column));

    /// <summary>The first unknown of a block.</summary>
    public int Offset(int block) => offsets[block];

    public int SizeOf(int block) => offsets[block + 1] - offsets[block];

    /// <summary>The blocks that one is coupled to, in order, with itself among them.</summary>
    public ReadOnlySpan<int> Coupled(int block) => columns.AsSpan(starts[block]..starts[block + 1]);

    /// <summary>All the blocks of a row, side by side.</summary>
    public Matrix BlockRow(int row)
    {
        if (Volatile.Read(ref rows[row]) is null)
        {
            Interlocked.CompareExchange(ref rows[row], new Matrix(SizeOf(row), Width(row)), null);
        }

        return rows[row]!;
    }

    /// <summary>y = A x. The two must not overlap.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Size);
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, Size);
        y.Clear();
        for (int row = 0; row < Blocks; row++)
        {
            AddProduct(1, BlockRow(row), row, .., x, Part(y, row));
        }
    }

    /// <summary>
    /// y += factor B x, over a range of block columns, for a matrix B that is laid out as one block row is.
    /// </summary>
    public void AddProduct(double factor, Matrix blocks, int row, Range range, ReadOnlySpan<double> x, Span<double> y)
    {
        (int start, int end, int first) = (range.Start.GetOffset(Blocks), range.End.GetOffset(Blocks), -1);
        double[] gathered = ArrayPool<double>.Shared.Rent(blocks.Columns);
        int count = 0;
        for (int k = starts[row]; k < starts[row + 1]; k++)
        {
            if (columns[k] >= start && columns[k] < end)
            {
                x.Slice(offsets[columns[k]], SizeOf(columns[k])).CopyTo(gathered.AsSpan(count));
                (first, count) = (first < 0 ? places[k] : first, count + SizeOf(columns[k]));
            }
        }

        for (int i = 0; i < y.Length && count > 0; i++)
        {
            y[i] += factor * LongVectors.Dot(blocks.Row(i).Slice(first, count), gathered);
        }

        ArrayPool<double>.Shared.Return(gathered);
    }

    /// <summary>A matrix of zeros with the same pattern, and other sizes.</summary>
    public BlockSparseMatrix WithSizes(int[] sizes) =>
        new(
            sizes,
            Enumerable
                .Range(0, Blocks)
                .SelectMany(row => columns[starts[row]..starts[row + 1]], (row, column) => (row, column))
        );

    /// <summary>One block's part of a vector.</summary>
    public Span<double> Part(Span<double> vector, int block) => vector.Slice(offsets[block], SizeOf(block));

    /// <summary>The first column of a block in its block row.</summary>
    public int Place(int row, int column) =>
        Coupled(row).BinarySearch(column) is int index and >= 0
            ? places[starts[row] + index]
            : throw new ArgumentException($"blocks {row} and {column} are not coupled.", nameof(column));

    private int Width(int row) => places[starts[row + 1] - 1] + SizeOf(Coupled(row)[^1]);
}
