using Cusp.Expressions;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Implicit;

/// <summary>One of a grid, which is next halved on the edge from node 0 to the node of its tag.</summary>
internal sealed class Tetrahedron(int[] nodes, int tag, RegionTree inherited)
{
    public int[] Nodes => nodes;

    public int Tag => tag;

    public bool IsHalved { get; set; }

    /// <summary>What is surely true of the shape in it, and so in its halves.</summary>
    public RegionTree Heritage { get; set; } = inherited;

    /// <summary>The same, without the branches that its nodes show to be far off.</summary>
    public RegionTree Tree { get; set; } = inherited;
}

/// <summary>
/// Tetrahedra that fill a box and meet face to face, refined by the bisection of J. M. Maubach, SIAM J. Sci. Comput. 16
/// (1995) 210, which keeps their shapes.
/// </summary>
internal sealed class TetrahedralGrid
{
    private const int FirstCubes = 200,
        MostAlongAxis = 40;

    private readonly Box box;
    private readonly List<Vertex> nodes = [];
    private readonly List<int> sidesAt = [];
    private readonly List<List<Tetrahedron>> around = [];
    private readonly List<Tetrahedron> all = [];

    public TetrahedralGrid(Box box, RegionTree tree)
    {
        this.box = box;
        double width = Math.Cbrt(box.Measure / FirstCubes);
        double[][] planes = [.. Enumerable.Range(0, 3).Select(axis => Planes(box, axis, width))];
        foreach (
            Vector3D node in from z in planes[2]
            from y in planes[1]
            from x in planes[0]
            select new Vector3D(x, y, z)
        )
        {
            AddNode(node);
        }

        // Kuhn's six tetrahedra in each cube: one for each way along its edges from the low corner to the high one.
        int[] strides = [1, planes[0].Length, planes[0].Length * planes[1].Length];
        foreach (
            int[] corners in from node in Enumerable.Range(0, nodes.Count)
            where Enumerable.Range(0, 3).All(axis => nodes[node].Position[axis] < box.Upper[axis])
            from first in strides
            from second in strides
            where first != second
            select new[] { node, node + first, node + first + second, node + strides.Sum() }
        )
        {
            Add(corners, 3, tree);
        }

        Count = all.Count;
    }

    public IReadOnlyList<Vertex> Nodes => nodes;

    public int Count { get; private set; }

    public IEnumerable<Tetrahedron> Tetrahedra => all.Where(cell => !cell.IsHalved);

    /// <summary>Bit k is set if a node lies on side k of the box.</summary>
    public int SidesAt(int node) => sidesAt[node];

    public bool TouchesSides(Tetrahedron cell) => Array.Exists(cell.Nodes, node => sidesAt[node] != 0);

    public Vertex[] Corners(Tetrahedron cell) => Array.ConvertAll(cell.Nodes, node => nodes[node]);

    public Box3D Bounds(Tetrahedron cell) => Box3D.Around(cell.Nodes.Select(node => nodes[node].Position));

    /// <summary>A little more than its bounds, so that a surface which only touches it is seen.</summary>
    public Interval[] Intervals(Tetrahedron cell)
    {
        Box3D bounds = Bounds(cell);
        (Vector3D low, Vector3D high) = bounds.Widened(1e-3 * bounds.Diagonal);
        return [new(low.X, high.X), new(low.Y, high.Y), new(low.Z, high.Z)];
    }

    /// <summary>Halves some tetrahedra, and others as conformity needs.</summary>
    /// <returns>The new ones.</returns>
    public List<Tetrahedron> Refine(IEnumerable<Tetrahedron> coarse)
    {
        (int first, Stack<Tetrahedron> open) = (all.Count, new(coarse));
        Dictionary<(int, int), int> middles = [];
        while (open.TryPop(out Tetrahedron? cell))
        {
            if (cell.IsHalved)
            {
                continue;
            }

            (int[] x, int k, cell.IsHalved) = (cell.Nodes, cell.Tag, true);
            Count++;
            if (middles.TryAdd(Ordered(x[0], x[k]), nodes.Count))
            {
                AddNode(0.5 * (nodes[x[0]].Position + nodes[x[k]].Position));
                around[x[0]].RemoveAll(other => other.IsHalved);
                around[x[0]].FindAll(other => other.Nodes.Contains(x[k])).ForEach(open.Push);
            }

            for (int half = 0; half < 2; half++)
            {
                int[] corners = [.. x.AsSpan(half, k), middles[Ordered(x[0], x[k])], .. x.AsSpan(k + 1)];
                Add(corners, k == 1 ? 3 : k - 1, cell.Heritage);
                if (HasHangingNode(corners, middles))
                {
                    open.Push(all[^1]);
                }
            }
        }

        return all[first..].FindAll(cell => !cell.IsHalved);
    }

    private static bool HasHangingNode(int[] corners, Dictionary<(int, int), int> middles)
    {
        for (int pair = 0; pair < 16; pair++)
        {
            if (corners[pair / 4] < corners[pair % 4] && middles.ContainsKey((corners[pair / 4], corners[pair % 4])))
            {
                return true;
            }
        }

        return false;
    }

    private static (int, int) Ordered(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    // The inner planes are shifted, so that surfaces at round numbers do not pass through nodes.
    private static double[] Planes(Box box, int axis, double width)
    {
        int count = Math.Clamp((int)Math.Round(box.Width(axis) / width), 2, MostAlongAxis);
        double shift = 0.1 * Math.Sin(1 + 1.7 * axis);
        return
        [
            box.Lower[axis],
            .. Enumerable.Range(1, count - 1).Select(i => box.Lower[axis] + (i + shift) / count * box.Width(axis)),
            box.Upper[axis],
        ];
    }

    private void AddNode(Vector3D at)
    {
        nodes.Add(new Vertex(at));
        around.Add([]);
        sidesAt.Add(
            Enumerable
                .Range(0, 6)
                .Sum(side => at[side / 2] == (side % 2 == 0 ? box.Lower : box.Upper)[side / 2] ? 1 << side : 0)
        );
    }

    private void Add(int[] corners, int tag, RegionTree tree)
    {
        all.Add(new Tetrahedron(corners, tag, tree));
        foreach (int node in corners)
        {
            around[node].Add(all[^1]);
        }
    }
}
