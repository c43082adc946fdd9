using System.Buffers;
using System.Runtime.InteropServices;

namespace Cusp.Numerics;

/// <summary>Uninitialised working memory that starts on a cache line. It is pooled, since fresh pages cost more than a small factorisation.</summary>
internal readonly unsafe struct Scratch : IDisposable
{
    private readonly double[] rented;
    private readonly GCHandle pin;

    public Scratch(long count)
    {
        rented = ArrayPool<double>.Shared.Rent(checked((int)count + Simd.MaxCount));
        pin = GCHandle.Alloc(rented, GCHandleType.Pinned);
        Start = (double*)((pin.AddrOfPinnedObject() + 63) & ~63);
    }

    public double* Start { get; }

    public void Dispose()
    {
        pin.Free();
        ArrayPool<double>.Shared.Return(rented);
    }
}
