using System.Diagnostics;
using Cusp.Networks;
using Cusp.Numerics;

namespace Cusp.Training;

/// <summary>
/// The objective on the library's own kernels. Each worker sweeps a fixed share of the rows and the shares are added in
/// order, so the same thread count gives the same bits.
/// </summary>
internal sealed class CpuObjective : IObjective
{
    /// <summary>The rows of J that are held at once. They stay in the second-level cache, and J' J runs at full speed.</summary>
    private const int BlockRows = 128;

    /// <summary>Each worker has a J' J of its own, and together they may take this many numbers.</summary>
    private const long MostGramEntries = 1 << 28;

    private readonly ParameterLayout layout;
    private readonly RowGroup[] groups;
    private readonly Ranks ranks;
    private readonly Workers workers;
    private readonly Dictionary<(int Columns, int Part), (Gram, Matrix)> grams = [];
    private readonly Dictionary<int, (Matrix Normal, Cholesky Factors)> systems = [];
    private int size;

    public CpuObjective(IReadOnlyList<Network> networks, IReadOnlyList<NetworkRows> rows, Ranks ranks, Workers workers)
    {
        layout = new ParameterLayout(networks);
        groups = RowGroup.Of(layout, rows);
        (this.ranks, this.workers) = (ranks, workers);
    }

    public double JacobianSeconds { get; private set; }

    public double Loss(ReadOnlySpan<double> parameters)
    {
        double[] at = Copy(parameters);
        return Sweep(null, [], (group, part, parts) => new RowSweep(group, part, parts, at, null));
    }

    public double Gradient(ReadOnlySpan<double> parameters, Unknowns unknowns, Span<double> gradient)
    {
        double[] at = Copy(parameters);
        return Sweep(unknowns, gradient, (group, part, parts) => new RowSweep(group, part, parts, at, unknowns));
    }

    public double Linearise(ReadOnlySpan<double> parameters, Unknowns unknowns, Span<double> gradient, Span<double> diagonal)
    {
        double[] at = Copy(parameters);
        size = layout.Total(unknowns);
        if (!systems.TryGetValue(size, out (Matrix Normal, Cholesky Factors) system))
        {
            systems[size] = system = (new Matrix(size, size), new Cholesky(size));
        }

        Matrix normal = system.Normal;
        for (int row = 0; row < size; row++)
        {
            normal.Row(row)[row..].Clear();
        }

        double loss = Sweep(unknowns, gradient, (group, part, parts) => new RowSweep(group, part, parts, at, unknowns) { Gram = GramFor(group.Columns(unknowns), part) });
        SumOverRanks(normal);
        for (int row = 0; row < size; row++)
        {
            diagonal[row] = normal[row, row];
        }

        return loss;
    }

    public bool Factor(ReadOnlySpan<double> damping) => systems[size].Factors.Factor(systems[size].Normal, damping, workers);

    public void Solve(Span<double> vector) => systems[size].Factors.Solve(vector);

    public void Curvature(ReadOnlySpan<double> parameters, ReadOnlySpan<double> offset, Span<double> result)
    {
        double[] at = Copy(parameters), step = Copy(offset);
        (double[], double[]) probe = (Vectors.Add(at, 1, step), Vectors.Add(at, -1, step));
        Sweep(Unknowns.All, result, (group, part, parts) => new RowSweep(group, part, parts, at, Unknowns.All) { Probe = probe });
    }

    public void Dispose()
    {
    }

    private double[] Copy(ReadOnlySpan<double> parameters)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(parameters.Length, layout.Total(Unknowns.All));
        return parameters.ToArray();
    }

    private (Gram, Matrix) GramFor(int columns, int part) =>
        grams.TryGetValue((columns, part), out var gram) ? gram : grams[(columns, part)] = (new Gram(columns), new Matrix(BlockRows, columns));

    private double Sweep(Unknowns? unknowns, Span<double> gradient, Func<RowGroup, int, int, RowSweep> make)
    {
        // The loss rides at the end of the gradient, so that the ranks exchange one message.
        var sums = new double[gradient.Length + 1];
        JacobianSeconds = 0;
        foreach (RowGroup group in groups)
        {
            long columns = group.Columns(Unknowns.All), start = Stopwatch.GetTimestamp();
            int parts = (int)Math.Clamp(Math.Min(group.Rows / (BlockRows / 2), MostGramEntries / (columns * columns)), 1, workers.Count);
            RowSweep[] sweeps = [.. Enumerable.Range(0, parts).Select(part => make(group, part, parts))];
            workers.Run(parts, part => Simd.Run(sweeps[part]));
            JacobianSeconds += Math.Max(0, Stopwatch.GetElapsedTime(start).TotalSeconds - sweeps.Max(sweep => sweep.GramTime.TotalSeconds));
            sums[^1] += sweeps.Sum(sweep => sweep.Loss);
            if (unknowns is not null)
            {
                Collect(group, sweeps, unknowns.Value, sums);
            }
        }

        ranks.Sum(sums);
        sums.AsSpan(..^1).CopyTo(gradient);
        return sums[^1];
    }

    /// <summary>Adds the workers' sums, by the group's columns, into the whole gradient and J' J.</summary>
    private void Collect(RowGroup group, RowSweep[] sweeps, Unknowns unknowns, double[] gradient)
    {
        (int From, int To, int Length)[] runs =
            [.. group.Networks.Select(network => (group.Column(network, unknowns), layout.Start(network, unknowns), layout.Length(network, unknowns)))];
        foreach ((int from, int to, int length) in runs)
        {
            Array.ForEach(sweeps, sweep => LongVectors.AddScaled(1, sweep.Gradient.AsSpan(from, length), gradient.AsSpan(to, length)));
            if (sweeps[0].Gram is not null)
            {
                workers.For(length, (_, first, last) => AddRows(sweeps, runs, from + first, to + first, last - first), grain: BlockRows);
            }
        }
    }

    private void AddRows(RowSweep[] sweeps, (int From, int To, int Length)[] runs, int sourceRow, int targetRow, int count)
    {
        Matrix normal = systems[size].Normal;
        for (int row = 0; row < count; row++)
        {
            foreach ((int from, int to, int length) in runs)
            {
                int below = Math.Clamp(sourceRow + row - from, 0, length);
                foreach (RowSweep sweep in sweeps)
                {
                    Span<double> source = sweep.Gram!.Value.Sum.Upper.Row(sourceRow + row).Slice(from + below, length - below);
                    LongVectors.AddScaled(1, source, normal.Row(targetRow + row).Slice(to + below, length - below));
                }
            }
        }
    }

    private void SumOverRanks(Matrix normal)
    {
        if (ranks.Size == 1)
        {
            return;
        }

        var triangle = new double[size * (size + 1) / 2];
        for (int row = 0, start = 0; row < size; start += size - row++)
        {
            normal.Row(row)[row..].CopyTo(triangle.AsSpan(start));
        }

        ranks.Sum(triangle);
        for (int row = 0, start = 0; row < size; start += size - row++)
        {
            triangle.AsSpan(start, size - row).CopyTo(normal.Row(row)[row..]);
        }
    }
}
