using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>
/// The faces of a geometry that cannot give polygons, found by locating the nodes of a grid (Gibson's surface nets): a
/// point in each cell that a face crosses, and a quadrilateral round each edge whose ends are in different pieces. A
/// layer that is thinner than a cell becomes one surface, and creases are rounded off.
/// </summary>
internal sealed class SurfaceNets
{
    /// <summary>Along each axis. The first and last are outside, but in the same place as their neighbours.</summary>
    private const int Nodes = 90;

    private const int Halvings = 12;
    private const int NoSide = -1;

    private static readonly int[] Strides = [1, Nodes, Nodes * Nodes];

    private readonly Geometry geometry;
    private readonly int[] pieces;

    private SurfaceNets(Geometry geometry)
    {
        this.geometry = geometry;
        pieces = Locate(Nodes * Nodes * Nodes, Position);
        for (int node = 0; node < pieces.Length; node++)
        {
            bool isBeyond = IsBeyond(node, 0) || IsBeyond(node, 1) || IsBeyond(node, 2);
            pieces[node] = isBeyond ? Geometry.Outside : pieces[node];
        }
    }

    public static SurfaceMesh[] Of(Geometry geometry)
    {
        var grid = new SurfaceNets(geometry);
        GridEdge[] edges = [.. grid.CrossedEdges()];
        Vector3D[] crossings = grid.Crossings(edges);

        // A cell on the box takes its point from the faces that end there, which keeps their rims smooth.
        Dictionary<int, Vector3D> points = edges
            .Index()
            .SelectMany(edge => edge.Item.Cells, (edge, cell) => (Cell: cell, edge.Index, edge.Item.Side))
            .GroupBy(use => use.Cell)
            .ToDictionary(
                uses => uses.Key,
                uses =>
                    Vector3D.Mean([
                        .. uses.Where(use => use.Side == NoSide || uses.All(other => other.Side != NoSide))
                            .Select(use => crossings[use.Index]),
                    ])
            );
        var faces = new NearestFaces(geometry, 3000);
        return
        [
            .. edges
                .GroupBy(edge => (edge.Minus, edge.Plus, edge.Side))
                .Select(part =>
                {
                    SurfaceMesh mesh = Join([.. part], points);
                    Vector3D centre = Vector3D.Mean(mesh.Points),
                        within = mesh.Points.MinBy(point => (point - centre).Length);
                    return mesh.IsExposed
                        ? mesh with
                        {
                            Boundary = faces.At(within.ToArray()).Names.FirstOrDefault(),
                        }
                        : mesh;
                }),
        ];
    }

    private static int Index(int node, int axis) => node / Strides[axis] % Nodes;

    private static bool IsBeyond(int node, int axis) => Index(node, axis) is 0 or Nodes - 1;

    private static SurfaceMesh Join(GridEdge[] edges, Dictionary<int, Vector3D> pointOfCell)
    {
        int[] cells = [.. edges.SelectMany(edge => edge.Cells).Distinct()];
        Dictionary<int, int> indexOf = cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        Vector3D[] points = Array.ConvertAll(cells, cell => pointOfCell[cell]),
            normals = new Vector3D[cells.Length];
        List<(int, int, int)> triangles = [];
        foreach (GridEdge edge in edges)
        {
            int[] quad = Array.ConvertAll(edge.Cells, cell => indexOf[cell]);
            Vector3D area = (points[quad[2]] - points[quad[0]]).Cross(points[quad[3]] - points[quad[1]]);
            Array.ForEach(quad, corner => normals[corner] += area);
            triangles.AddRange((quad[0], quad[1], quad[2]), (quad[0], quad[2], quad[3]));
        }

        Vector3D[] units = Array.ConvertAll(normals, normal => normal.Unit);
        return new SurfaceMesh(edges[0].Minus, edges[0].Plus, null, points, units, [.. triangles]);
    }

    // The outermost nodes lie just inside the bounds, where rounding cannot put them outside a flat boundary.
    private Vector3D Position(int node)
    {
        double Along(int axis) =>
            double.Lerp(
                geometry.Lower[axis],
                geometry.Upper[axis],
                Math.Clamp((Index(node, axis) - 1.0) / (Nodes - 3), 1e-8, 1 - 1e-8)
            );
        return new Vector3D(Along(0), Along(1), Along(2));
    }

    private int[] Locate(int count, Func<int, Vector3D> point)
    {
        const int Batch = 2048;
        var found = new int[count];
        new Workers().Run((count + Batch - 1) / Batch, batch =>
        {
            (int start, int length) = (batch * Batch, Math.Min(Batch, count - batch * Batch));
            Vector3D[] points = [.. Enumerable.Range(start, length).Select(point)];
            geometry.Locate(Vector3D.Pack(points), found.AsSpan(start, length));
        });
        return found;
    }

    private IEnumerable<GridEdge> CrossedEdges()
    {
        for (int axis = 0; axis < 3; axis++)
        {
            (int u, int v) = (Strides[(axis + 1) % 3], Strides[(axis + 2) % 3]);
            for (int low = 0, high = Strides[axis]; high < pieces.Length; low++, high++)
            {
                if (pieces[low] != pieces[high])
                {
                    int side =
                        IsBeyond(low, axis) ? 2 * axis
                        : IsBeyond(high, axis) ? 2 * axis + 1
                        : NoSide;
                    yield return pieces[low] > pieces[high]
                        ? new GridEdge(low, high, pieces[low], pieces[high], side, [low - u - v, low - v, low, low - u])
                        : new GridEdge(
                            high,
                            low,
                            pieces[high],
                            pieces[low],
                            side,
                            [low - u, low, low - v, low - u - v]
                        );
                }
            }
        }
    }

    private Vector3D[] Crossings(GridEdge[] edges)
    {
        Vector3D[] starts = Array.ConvertAll(edges, edge => Position(edge.From)),
            steps = [.. edges.Select((edge, i) => Position(edge.To) - starts[i])];
        bool[] AreBehind(double[] shares) =>
            [.. Locate(edges.Length, i => starts[i] + shares[i] * steps[i]).Select((at, i) => at == edges[i].Minus)];
        return [.. Bisection.Brackets(AreBehind, edges.Length, Halvings).Select((t, i) => starts[i] + t * steps[i])];
    }

    /// <summary>
    /// An edge from a node in one piece to a node in another, the side of the box that it crosses, and the four cells
    /// round it, anticlockwise as seen from its end.
    /// </summary>
    private sealed record GridEdge(int From, int To, int Minus, int Plus, int Side, int[] Cells);
}
