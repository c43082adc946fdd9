using Cusp.Geometries.Curves;
using Cusp.Geometries.Display;
using Cusp.Geometries.Meshes;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Formats;

/// <summary>
/// A solution at the nodes of a tiling. A node on an interface has a copy for each side, with that side's values.
/// </summary>
internal sealed class NodalResult
{
    private const int Batch = 4096;

    private readonly Mesh? mesh;

    /// <param name="solution">The solution.</param>
    /// <param name="tiling">Cells over its geometry.</param>
    /// <param name="mesh">The mesh that the cells come from, if any.</param>
    public NodalResult(Solution solution, Tiling tiling, Mesh? mesh)
    {
        (Solution, Tiling, this.mesh) = (solution, tiling, mesh);
        Points = tiling.Points;
        Jet = new Jet(tiling.Keys.Count, solution.Dimension, 1);
        int[][] batches =
        [
            .. Enumerable
                .Range(0, Count)
                .GroupBy(node => tiling.PieceOfNode[node])
                .SelectMany(nodes => nodes.Chunk(Batch)),
        ];
        new Workers().Run(batches.Length, batch => Evaluate(batches[batch]));
        TameSources();
        TameCorners();
    }

    public Solution Solution { get; }

    public Tiling Tiling { get; }

    /// <summary>The values and gradients, in the solution's coordinates.</summary>
    public Jet Jet { get; }

    public int Count => Jet.Count;

    /// <summary>The nodes, in the solution's coordinates.</summary>
    public Points Points { get; }

    /// <summary>A node within this distance of a corner or a source is on it.</summary>
    private double Closeness => 1e-7 * Vectors.Distance(Solution.Geometry.Lower, Solution.Geometry.Upper);

    /// <summary>A node where the input mesh has it, so that the two can be shown together.</summary>
    public Vector3D Position(int node) =>
        mesh is null ? InSpace(Points[node]) : Vector3D.At(mesh.Nodes, (int)Tiling.Keys[node]);

    /// <summary>The gradient, along the axes of <see cref="Position"/>.</summary>
    public Vector3D Gradient(int node) => InSpace(Jet.Gradient(node));

    /// <summary>The input's number for each node. Further copies of a node are numbered after all of those.</summary>
    public long[] NodeTags()
    {
        long last = mesh?.NodeTags.Max() ?? 0;
        HashSet<long> seen = [];
        return [.. Tiling.Keys.Select(key => mesh is not null && seen.Add(key) ? mesh.NodeTags[key] : ++last)];
    }

    private Vector3D InSpace(ReadOnlySpan<double> components)
    {
        Vector3D sum = default;
        for (int axis = 0; axis < components.Length; axis++)
        {
            sum += components[axis] * (mesh?.Axes[axis] ?? Vector3D.Axis(axis));
        }

        return sum;
    }

    private void Evaluate(int[] nodes)
    {
        Jet found = Solution.Model.Evaluate(Tiling.PieceOfNode[nodes[0]], Points.Pick(nodes), 1);
        for (int i = 0; i < nodes.Length; i++)
        {
            Jet.Values[nodes[i]] = found.Values[i];
            found.Gradient(i).CopyTo(Jet.Gradient(nodes[i]));
        }
    }

    /// <summary>For each of some nodes, the solution a quarter of the way to the middle of a cell there.</summary>
    private IEnumerable<(int Node, Jet Nearby)> InsideCells(Func<int, bool> isWanted)
    {
        HashSet<int> pending = [.. Enumerable.Range(0, Count).Where(isWanted)];
        Points Inside(int node, int[] cell) =>
            new(
                Points.Dimension,
                [.. Points[node].Select((x, axis) => double.Lerp(x, cell.Average(other => Points[other][axis]), 0.25))]
            );
        return from block in pending.Count == 0 ? [] : Tiling.Blocks
            from cell in block.Nodes.Chunk(block.Type.NodeCount)
            from node in cell.Where(pending.Remove)
            select (node, Solution.Model.Evaluate(Tiling.PieceOfNode[node], Inside(node, cell), 1));
    }

    /// <summary>At a point source u is infinite, so it and its gradient are taken from inside a cell there.</summary>
    private void TameSources()
    {
        double[][] sources =
        [
            .. from region in Solution.Report.Regions
            from extreme in new[] { (region.Minimum, region.MinimumAt), (region.Maximum, region.MaximumAt) }
            where double.IsInfinity(extreme.Item1)
            select extreme.Item2.ToArray(),
        ];
        double closeness = Closeness;
        bool IsOnSource(int node) =>
            !double.IsFinite(Jet.Values[node])
            || Array.Exists(sources, source => Vectors.Distance(source, Points[node]) <= closeness);
        foreach ((int node, Jet nearby) in InsideCells(IsOnSource))
        {
            Jet.Values[node] = nearby.Values[0];
            nearby.Gradients.CopyTo(Jet.Gradient(node));
        }
    }

    /// <summary>
    /// At a singular corner the gradient is infinite and would wreck a colour scale, so it is taken from inside
    /// a cell there.
    /// </summary>
    private void TameCorners()
    {
        Geometry geometry = Solution.Geometry;
        if (geometry.Vertices.Length == 0)
        {
            return;
        }

        var corners = new EdgeEnds(geometry.Vertices[0], Closeness);
        Array.ForEach(geometry.Vertices, vertex => corners.VertexAt(vertex));
        foreach ((int node, Jet inside) in InsideCells(node => corners.Find(PlaneVectors.PointAt(Points, node)) >= 0))
        {
            double[] nearby = inside.Gradients;
            double half = Vectors.Norm(nearby) / 2;
            bool isTame =
                Vectors.Distance(Jet.Gradient(node), nearby) <= half || Vectors.Norm(Jet.Gradient(node)) <= half;
            if (!isTame)
            {
                nearby.CopyTo(Jet.Gradient(node));
            }
        }
    }
}
