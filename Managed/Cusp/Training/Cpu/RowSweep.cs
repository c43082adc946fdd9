using System.Diagnostics;
using System.Runtime.CompilerServices;
using Cusp.Networks;
using Cusp.Numerics;

namespace Cusp.Training;

/// <summary>
/// One worker's pass over its share of a group's rows. The Jacobian exists for one vector of rows at a time, and for
/// one block on its way into J' J.
/// </summary>
/// <param name="group">The rows.</param>
/// <param name="part">Which share of every block of rows.</param>
/// <param name="parts">The number of shares.</param>
/// <param name="parameters">Those of all the networks.</param>
/// <param name="unknowns">The columns of J, or null for the loss alone.</param>
internal sealed unsafe class RowSweep(RowGroup group, int part, int parts, double[] parameters, Unknowns? unknowns) : ISimdKernel
{
    private readonly int columns = unknowns is null ? 0 : group.Columns(unknowns.Value);
    private int buffered;

    /// <summary>The parameters either side of a step. With them, r is replaced by its second difference.</summary>
    public (double[] Ahead, double[] Behind)? Probe { get; init; }

    /// <summary>Where J' J is added up, with room for a block of J.</summary>
    public (Gram Sum, Matrix Block)? Gram { get; init; }

    /// <summary>r' r.</summary>
    public double Loss { get; private set; }

    /// <summary>J' r, by the group's columns.</summary>
    public double[] Gradient { get; private set; } = [];

    /// <summary>The time spent on J' J.</summary>
    public TimeSpan GramTime { get; private set; }

    public void Run<T>() where T : unmanaged, ISimd<T>
    {
        int padded = Simd.Pad(columns);
        using var scratch = new Scratch(2L * padded * T.Count);
        T* jacobian = (T*)scratch.Start, gradient = jacobian + padded;
        new Span<T>(jacobian, 2 * padded).Clear();
        Gram?.Sum.Clear();
        foreach (PackedRows block in group.Blocks)
        {
            SitePass<T>[] passes = [.. block.Sites.Select(site => new SitePass<T>(group.Layout.Networks[site.Network], site))];
            try
            {
                Sweep(block, passes, jacobian, gradient);
            }
            finally
            {
                Array.ForEach(passes, pass => pass.Dispose());
            }
        }

        Flush();
        Gradient = new double[columns];
        for (int column = 0; column < columns; column++)
        {
            Gradient[column] = T.Sum(gradient[column]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Sum<T>(SitePass<T>[] passes, int[] starts, double[] at, int row) where T : unmanaged, ISimd<T>
    {
        T sum = T.Zero;
        fixed (double* all = at)
        {
            for (int site = 0; site < passes.Length; site++)
            {
                sum += passes[site].Forward(all + starts[site], row);
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep<T>(PackedRows block, SitePass<T>[] passes, T* jacobian, T* gradient) where T : unmanaged, ISimd<T>
    {
        int[] starts = Array.ConvertAll(block.Sites, site => group.Layout.Start(site.Network, Unknowns.All));
        int[] firstColumns = Array.ConvertAll(block.Sites, site => group.Column(site.Network, unknowns ?? Unknowns.All));
        (int first, int last) = Workers.Share(block.Targets.Length / T.Count, part, parts);
        T loss = T.Zero;
        for (int row = first * T.Count; row < last * T.Count; row += T.Count)
        {
            // The pass at the parameters themselves comes last, since the derivatives start from what it leaves.
            T target = Probe is var (ahead, behind)
                ? T.Broadcast(0.5) * (Sum(passes, starts, ahead, row) + Sum(passes, starts, behind, row))
                : T.Load(in block.Targets[row]);
            T residual = (Sum(passes, starts, parameters, row) - target) * T.Broadcast(Probe is null ? 1 : -2);
            loss = T.Fma(residual, residual, loss);
            if (unknowns is not null)
            {
                Differentiate(passes, starts, firstColumns, jacobian);
                Buffer(jacobian);
                for (nint column = 0; column < columns; column++)
                {
                    gradient[column] = T.Fma(jacobian[column], residual, gradient[column]);
                    jacobian[column] = T.Zero;
                }
            }
        }

        Loss += T.Sum(loss);
    }

    private void Differentiate<T>(SitePass<T>[] passes, int[] starts, int[] firstColumns, T* jacobian) where T : unmanaged, ISimd<T>
    {
        fixed (double* all = parameters)
        {
            for (int site = 0; site < passes.Length; site++)
            {
                if (unknowns == Unknowns.All)
                {
                    passes[site].AddDerivatives(all + starts[site], jacobian + firstColumns[site]);
                }
                else
                {
                    passes[site].AddOutputDerivatives(jacobian + firstColumns[site]);
                }
            }
        }
    }

    private void Buffer<T>(T* jacobian) where T : unmanaged, ISimd<T>
    {
        if (Gram is (_, Matrix block))
        {
            fixed (double* rows = block)
            {
                Transpose.Tile(jacobian, Simd.Pad(columns), rows + (nint)buffered * block.Stride, block.Stride);
            }

            buffered += T.Count;
            if (buffered == block.Rows)
            {
                Flush();
            }
        }
    }

    private void Flush()
    {
        long start = Stopwatch.GetTimestamp();
        Gram?.Sum.Add(Gram.Value.Block.Top(buffered));
        GramTime += Stopwatch.GetElapsedTime(start);
        buffered = 0;
    }
}
