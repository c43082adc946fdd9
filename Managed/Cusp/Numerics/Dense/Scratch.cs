namespace Cusp.Numerics;

/// <summary>Uninitialised working memory that starts on a cache line. What is given back is used again until the collector takes it.</summary>
internal readonly unsafe struct Scratch(long count) : IDisposable
{
    private static readonly List<(WeakReference<double[]> Array, int Offset, int Count)> Free = [];

    private readonly ArraySegment<double> block = Take(count);

    public double* Start => Pages.Address(block);

    public void Dispose()
    {
        lock (Free)
        {
            Free.Add((new(block.Array!), block.Offset, block.Count));
        }
    }

    private static ArraySegment<double> Take(long count)
    {
        lock (Free)
        {
            // The latest block is the likeliest to be in the cache.
            for (int k = Free.Count - 1; k >= 0; k--)
            {
                (WeakReference<double[]> reference, int offset, int length) = Free[k];
                if (!reference.TryGetTarget(out double[]? array))
                {
                    Free.RemoveAt(k);
                }
                else if (length >= count)
                {
                    Free.RemoveAt(k);
                    return new(array, offset, length);
                }
            }
        }

        // The spare room lets a growing problem keep its block for a while.
        return Pages.Allocate(count + count / 2);
    }
}
