using System.Runtime.CompilerServices;

namespace Cusp.Numerics;

/// <summary>From one point in each lane, as kernels compute, to one point in each row, as factorisations read.</summary>
internal static unsafe class Transpose
{
    /// <summary>Writes lane i of the tile's vectors to row i. The columns are a multiple of the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tile<T>(T* tile, int columns, double* rows, int stride) where T : unmanaged, ISimd<T>
    {
        for (nint column = 0; column < columns; column += T.Count)
        {
            T.Transpose(tile + column, rows + column, stride);
        }
    }
}
