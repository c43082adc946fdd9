using System.Runtime.InteropServices;

namespace Cusp.Networks;

/// <summary>Aligned vectors for one run of a kernel. They start as zeros.</summary>
internal readonly unsafe struct Scratch<T> : IDisposable where T : unmanaged
{
    public Scratch(int count)
    {
        nuint bytes = (nuint)count * (nuint)sizeof(T);
        Start = (T*)NativeMemory.AlignedAlloc(bytes, 64);
        NativeMemory.Clear(Start, bytes);
    }

    public T* Start { get; }

    public void Dispose() => NativeMemory.AlignedFree(Start);
}
