using Cusp.Geometries.Meshes;

namespace Cusp.Geometries.Fitting.Chains;

/// <summary>
/// What the order of the nodes says of curves that a file does not name. Gmsh writes the points of its model first and
/// the nodes inside its curves next, and the curves that are named show whether a file is in that order.
/// </summary>
internal sealed class NodeNumbering
{
    private readonly int lastPoint,
        firstInner;

    private NodeNumbering(int lastPoint, int firstInner) => (this.lastPoint, this.firstInner) = (lastPoint, firstInner);

    /// <summary>Null unless the named curves are numbered as Gmsh would.</summary>
    public static NodeNumbering? Of(Mesh mesh)
    {
        (List<int> points, List<int> inner) = ([], []);
        foreach (
            var curve in mesh.BlocksOf(1)
                .Where(block => block is { Entity: not 0, Count: > 0 })
                .GroupBy(block => block.Entity)
        )
        {
            Dictionary<int, int> uses = curve
                .SelectMany(block => block.Nodes.Chunk(block.Type.NodeCount), (_, line) => (From: line[0], To: line[1]))
                .Distinct()
                .SelectMany(line => new[] { line.From, line.To })
                .CountBy(node => node)
                .ToDictionary();
            int[] ends = [.. uses.Keys.Where(node => uses[node] != 2).DefaultIfEmpty(uses.Keys.Min())];
            points.AddRange(ends);
            inner.AddRange(uses.Keys.Except(ends));
        }

        return inner.Count > 0 && points.Max() < inner.Min() ? new NodeNumbering(points.Max(), inner.Min()) : null;
    }

    /// <summary>For each node of a chain, whether it ends an edge that joins two points of the model.</summary>
    public bool[] Corners(int[] nodes)
    {
        bool isPolygon = IsOneRun(nodes);
        bool IsPoint(int i) => i >= 0 && i < nodes.Length && (isPolygon || nodes[i] <= lastPoint);
        return [.. nodes.Select((_, i) => IsPoint(i) && (IsPoint(i - 1) || IsPoint(i + 1)))];
    }

    /// <summary>Whether some nodes of a chain lie inside a curve of the model.</summary>
    public bool HasInnerNodes(int[] nodes) =>
        nodes.Max() >= firstInner || (nodes[0] == nodes[^1] && nodes.Max() > lastPoint && !IsOneRun(nodes));

    /// <summary>
    /// Between the last point and the first inner node that are known there may be either. The corners of a polygon
    /// are then numbered in one run, which goes round it. A curve's nodes come later than its ends.
    /// </summary>
    private bool IsOneRun(int[] nodes)
    {
        int least = nodes.Min();
        return nodes[0] == nodes[^1]
            && nodes.Max() < firstInner
            && nodes.Max() - least == nodes.Length - 2
            && nodes.Zip(nodes.Skip(1)).Any(edge => edge.First + edge.Second == 2 * least + 1);
    }
}
