using System.Runtime.CompilerServices;

namespace Cusp.Numerics;

/// <summary>
/// J^T J, summed over blocks of rows so that J is never stored. With the residual r as J's last column, the last column
/// of the sum is J^T r, ending in r^T r. One thread uses one sum; add the workers' sums at the end.
/// </summary>
internal sealed unsafe class Gram
{
    /// <summary>The most rows that one pass over the sum takes in. Blocks of half this many or more run at full speed.</summary>
    public const int BlockRows = 256;

    private readonly Matrix storage;
    private readonly int margin;

    public Gram(int columns)
    {
        margin = Strip.Margin(columns);
        storage = new Matrix(margin + columns, margin + columns);
        Upper = storage.Slice(margin, margin, columns, columns);
    }

    /// <summary>The sum, on and above the diagonal. The entries below mean nothing.</summary>
    public Matrix Upper { get; }

    public void Clear()
    {
        for (int row = 0; row < storage.Rows; row++)
        {
            storage.Row(row)[Math.Max(row - 3 * Simd.MaxCount, 0)..].Clear();
        }
    }

    public void Add(Matrix block)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(block.Columns, Upper.Columns);
        if (block.Rows > 0 && block.Columns > 0)
        {
            Simd.Run(new Update(storage, margin, block));
        }
    }

    public void Add(Gram other)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Upper.Columns, Upper.Columns);
        for (int row = margin; row < storage.Rows; row++)
        {
            int start = row & -Simd.MaxCount;
            LongVectors.AddScaled(1, other.storage.Row(row)[start..], storage.Row(row)[start..]);
        }
    }

    private readonly struct Update(Matrix storage, int margin, Matrix block) : ISimdKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>() where T : unmanaged, ISimd<T>
        {
            int width = Strip<T>.Width, firstStrip = margin / width, strips = storage.Columns / width;
            int passes = (block.Rows - 1) / BlockRows + 1;
            using var packed = new Scratch((long)(block.Rows / passes + 1) * storage.Columns);
            fixed (double* sum = storage, source = block)
            {
                for (int pass = 0; pass < passes; pass++)
                {
                    (int start, int end) = Workers.Share(block.Rows, pass, passes);
                    nint stripStride = (end - start) * width;
                    double* rows = source + (nint)start * block.Stride - margin % width;
                    Strip<T>.Pack(rows, block.Stride, end - start, margin % width, strips - firstStrip, packed.Start + firstStrip * stripStride, stripStride);
                    Multiply<T>(packed.Start, end - start, sum);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Multiply<T>(double* packed, nint depth, double* sum) where T : unmanaged, ISimd<T>
        {
            int width = Strip<T>.Width, columns = storage.Columns;
            nint stride = storage.Stride;
            for (int left = margin / width * width; left < columns; left += width)
            {
                for (int right = left; right < columns; right += width)
                {
                    for (int top = Math.Max(left, margin & -T.Count); top < left + width; top += T.Count)
                    {
                        double* tile = sum + top * stride + right;
                        Strip<T>.Prefetch(tile + width, stride, T.Count);
                        Strip<T>.MultiplyAdd<Transposed>(packed + left * depth + (top - left), packed + right * depth, depth, tile, stride);
                    }
                }
            }
        }
    }
}
