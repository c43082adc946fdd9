using Cusp.Foundation;
using Cusp.Numerics;
using Cusp.Solving;

namespace Cusp;

/// <summary>
/// A solved problem: u and its derivatives at any point. Immutable, and safe to use from many threads. A point outside
/// the domain gives NaN and the region -1, unless it is within a small tolerance of the boundary.
/// </summary>
public sealed partial class Solution
{
    private readonly Lazy<RegionBranches>[] branches;

    internal Solution(Geometry geometry, int[] regionOfPiece, Model model, Report report)
    {
        Geometry = geometry.Uncut;
        RegionOfPiece = regionOfPiece;
        Model = model;
        Report = report;
        Regions = [.. report.Regions.Select(region => region.Name)];
        branches =
        [
            .. Enumerable
                .Range(0, Regions.Count)
                .Select(region => new Lazy<RegionBranches>(() => new RegionBranches(geometry, regionOfPiece, region))),
        ];
    }

    /// <summary>The shape that was solved on, less its holes.</summary>
    public Geometry Geometry { get; }

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension => Geometry.Dimension;

    /// <summary>The names of the regions.</summary>
    public IReadOnlyList<string> Regions { get; }

    /// <summary>How the solve went, with fluxes and other figures.</summary>
    public Report Report { get; }

    internal int[] RegionOfPiece { get; }

    internal Model Model { get; }

    /// <summary>The problem's own geometry, with its holes and its mesh. A solution file does not keep it.</summary>
    internal Geometry? Input { get; init; }

    /// <summary>Where evaluation runs, if not on the library's own kernels.</summary>
    internal (string Backend, string Device)? Place { get; private init; }

    /// <summary>
    /// The same solution, evaluated on a device. A solution otherwise uses the library's own kernels, wherever
    /// it was trained.
    /// </summary>
    /// <param name="backend">"cpu" or "torch".</param>
    /// <param name="device">"cpu", or with the torch back end "cuda" or "cuda:N".</param>
    /// <exception cref="CuspException">The back end or the device is missing.</exception>
    public Solution OnDevice(string backend, string device)
    {
        Backends.Open(backend, device, Workers.Single).Dispose();
        return new Solution(Geometry, RegionOfPiece, Model, Report)
        {
            Input = Input,
            Place = backend == "cpu" ? null : (backend, device),
        };
    }

    /// <summary>Evaluates at a batch of points. An output that is left empty is not computed.</summary>
    /// <param name="points">[point][axis].</param>
    /// <param name="values">Receives u at each point.</param>
    /// <param name="gradients">Receives [point][axis].</param>
    /// <param name="hessians">Receives [point][axis][axis].</param>
    /// <param name="regions">Receives the index in <see cref="Regions"/> of the region that holds each point.</param>
    /// <param name="side">
    /// A region whose solution is taken at every point. It continues smoothly, but stays accurate only a little way
    /// beyond the region.
    /// </param>
    /// <param name="threads">
    /// The most threads to use; 0 follows OMP_NUM_THREADS and the CPU affinity. The results do not depend on it.
    /// </param>
    public unsafe void Evaluate(
        ReadOnlySpan<double> points,
        Span<double> values,
        Span<double> gradients = default,
        Span<double> hessians = default,
        Span<int> regions = default,
        string? side = null,
        int threads = 0
    )
    {
        int d = Dimension;
        if (points.Length % d != 0)
        {
            throw new CuspException(
                $"the points have {points.Length} coordinates in all, which is not a multiple of the dimension, {d}."
            );
        }

        fixed (double* start = points)
        {
            double* all = start;
            Evaluation.Run(
                this,
                points.Length / d,
                Copy,
                BranchesOf(side),
                threads,
                values,
                gradients,
                hessians,
                regions
            );

            void Copy(int first, Span<double> block) =>
                new ReadOnlySpan<double>(all + (long)first * d, block.Length).CopyTo(block);
        }
    }

    /// <summary>
    /// Like <see cref="Evaluate"/>, at the nodes of a Cartesian grid. The first axis runs fastest, as in Fortran's
    /// u(nx, ny, nz).
    /// </summary>
    /// <param name="axes">The coordinates of the nodes along each axis.</param>
    /// <param name="values">Receives u at each node.</param>
    /// <param name="gradients">Receives [node][axis].</param>
    /// <param name="hessians">Receives [node][axis][axis].</param>
    /// <param name="regions">Receives the index in <see cref="Regions"/> of the region that holds each node.</param>
    /// <param name="side">A region whose solution is taken at every node.</param>
    /// <param name="threads">The most threads to use; 0 follows OMP_NUM_THREADS and the CPU affinity.</param>
    public void EvaluateGrid(
        IReadOnlyList<double[]> axes,
        Span<double> values,
        Span<double> gradients = default,
        Span<double> hessians = default,
        Span<int> regions = default,
        string? side = null,
        int threads = 0
    )
    {
        ArgumentNullException.ThrowIfNull(axes);
        double[][] lines = [.. axes.Select(axis => axis ?? throw new ArgumentNullException(nameof(axes)))];
        if (lines.Length != Dimension)
        {
            throw new CuspException($"the grid has {lines.Length} axes, and the solution has {Dimension}.");
        }

        double count = lines.Aggregate(1.0, (product, line) => product * line.Length);
        Limits.Require((long)count, int.MaxValue, "the number of nodes in the grid");
        Evaluation.Run(this, (int)count, Fill, BranchesOf(side), threads, values, gradients, hessians, regions);

        void Fill(int first, Span<double> block)
        {
            for (int i = 0, node = first; i < block.Length; node++)
            {
                for (int k = 0, rest = node; k < lines.Length; rest /= lines[k++].Length)
                {
                    block[i++] = lines[k][rest % lines[k].Length];
                }
            }
        }
    }

    /// <summary>u at each point of [point][axis], from the region <paramref name="side"/> if one is given.</summary>
    public double[] Values(ReadOnlySpan<double> points, string? side = null)
    {
        var values = new double[points.Length / Dimension];
        Evaluate(points, values, side: side);
        return values;
    }

    /// <summary>
    /// The gradient at each point, both as [point][axis], from the region <paramref name="side"/> if one is given.
    /// </summary>
    public double[] Gradients(ReadOnlySpan<double> points, string? side = null)
    {
        var gradients = new double[points.Length];
        Evaluate(points, default, gradients, side: side);
        return gradients;
    }

    private RegionBranches? BranchesOf(string? side)
    {
        if (side is null)
        {
            return null;
        }

        string[] found = Names.Match(side, Regions);
        return found is [string name]
            ? branches[Regions.Index().First(region => region.Item == name).Index].Value
            : throw new CuspException(
                $"the side {Words.Quote(side)} {(found.Length == 0 ? "is no region" : "fits several regions")}. "
                    + $"The solution has: {Names.List(Regions)}."
            );
    }
}
