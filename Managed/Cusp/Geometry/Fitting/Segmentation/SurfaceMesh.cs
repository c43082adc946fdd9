using Cusp.Geometries.Fitting.Chains;
using Cusp.Geometries.Meshes;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Fitting.Segmentation;

/// <summary>
/// The facets of a 3D mesh as triangles whose normals run from minus to plus, and how they adjoin.
/// Side k of triangle t is known as 3t + k.
/// </summary>
internal sealed class SurfaceMesh
{
    // The sides along each edge form a ring.
    private readonly int[] nextAround;
    private readonly Vector3D[] sideNormals;

    public SurfaceMesh(Skeleton skeleton)
    {
        Points = skeleton.Points;
        int[] nodes = [.. skeleton.Facets.SelectMany(facet => facet.Nodes).Distinct()];
        Box3D box = Box3D.Around(nodes.Select(node => Points[node]));
        FacetTriangle[] triangles =
        [
            .. skeleton.Facets.SelectMany(facet => FacetShapes.Triangles(facet, Points)).Select(FromMinusToPlus),
        ];
        Box3D[] boxes = Array.ConvertAll(triangles, triangle => Box3D.Around(triangle.Shape.Nodes));
        Triangles = [.. new BoxTree<Box3D>(boxes, TreeSplit.Midpoint).Order().Select(t => triangles[t])];
        Tolerance = 1e-9 * box.Diagonal + 8 * box.Rounding + 3 * PrintingError(skeleton, nodes);
        IsCurved = skeleton.Facets.Any(facet =>
            facet.Type.Order > 1 && Enumerable.Range(0, facet.Type.CornerCount).Any(side => IsBent(facet.Side(side)))
        );

        (int Dimension, int Tag)[]? entities = skeleton.Mesh.NodeEntities;
        NodeEntities =
            entities is not null && Array.TrueForAll(nodes, node => entities[node].Dimension < 3) ? entities : null;
        Entities = EntitiesOf(skeleton.Mesh);

        sideNormals = new Vector3D[3 * Triangles.Length];
        nextAround = new int[sideNormals.Length];
        var firstAround = new Dictionary<(int, int), int>(sideNormals.Length / 2);
        for (int side = 0; side < nextAround.Length; side++)
        {
            (double u, double v) = CurvedTriangle.OnSide(side % 3, 0.5);
            (_, Vector3D alongU, Vector3D alongV) = Triangles[side / 3].Shape.Evaluate(u, v);
            sideNormals[side] = alongU.Cross(alongV).Unit;

            (int from, int to) = Ends(side);
            (int, int) edge = (Math.Min(from, to), Math.Max(from, to));
            int first = firstAround.TryAdd(edge, side) ? side : firstAround[edge];
            nextAround[side] = nextAround[first];
            nextAround[first] = side;
        }
    }

    public Vector3D[] Points { get; }

    /// <summary>Those that are near in this order are near in space.</summary>
    public FacetTriangle[] Triangles { get; }

    /// <summary>The model's surface that each triangle lies on, or 0 where that is not known.</summary>
    public int[] Entities { get; }

    /// <summary>The entity of each node, if the input describes a model.</summary>
    public (int Dimension, int Tag)[]? NodeEntities { get; }

    /// <summary>How far rounding may have moved a node off its surface.</summary>
    public double Tolerance { get; }

    /// <summary>
    /// Whether the nodes within elements follow the surfaces. They say nothing when they were put on straight sides.
    /// </summary>
    public bool IsCurved { get; }

    public int[] NodesOf(int triangle) => IsCurved ? Triangles[triangle].Facet.Nodes : Triangles[triangle].Corners;

    public (int From, int To) Ends(int side) =>
        (Triangles[side / 3].Corners[side % 3], Triangles[side / 3].Corners[(side + 1) % 3]);

    /// <summary>This side, and then every other along the same edge.</summary>
    public IEnumerable<int> Around(int side)
    {
        int next = side;
        do
        {
            yield return next;
            next = nextAround[next];
        } while (next != side);
    }

    /// <summary>The side across this one if the two triangles could be of one face, and otherwise -1.</summary>
    public int Across(int side)
    {
        int other = nextAround[side];
        (Facet a, Facet b) = (Triangles[side / 3].Facet, Triangles[other / 3].Facet);
        return
            other != side
            && nextAround[other] == side
            && (a.Minus, a.Plus, a.Names, a.Back) == (b.Minus, b.Plus, b.Names, b.Back)
            ? other
            : -1;
    }

    /// <summary>The normal as meshed, half way along a side.</summary>
    public Vector3D NormalAt(int side) => sideNormals[side];

    /// <summary>The angle by which the mesh bends across a side that has a neighbour.</summary>
    public double Bend(int side) => sideNormals[side].AngleTo(sideNormals[nextAround[side]]);

    private static FacetTriangle FromMinusToPlus(FacetTriangle triangle)
    {
        (Facet facet, int[] corners, CurvedTriangle shape) = triangle;
        return facet.IsReversed
            ? new FacetTriangle(facet, [corners[0], corners[2], corners[1]], shape.Reversed())
            : triangle;
    }

    private bool IsBent(int[] line)
    {
        Vector3D along = (Points[line[^1]] - Points[line[0]]).Unit;
        return line.Any(node => along.Cross(Points[node] - Points[line[0]]).Length > Tolerance);
    }

    // Round numbers such as 0.25 are exact, not short of digits.
    private double PrintingError(Skeleton skeleton, int[] nodes)
    {
        int stride = 1 + nodes.Length / 500;
        Vector3D[] sample =
        [
            .. nodes.Where((_, i) => i % stride == 0).Select(node => Vector3D.At(skeleton.Mesh.Nodes, node)),
        ];
        Box3D box = Box3D.Around(sample);
        double[] values =
        [
            .. Vector3D.Pack(sample).SelectMany(point => point).Select(Math.Abs).Where(value => value > box.Rounding),
        ];
        double scale =
            Box3D.Around(nodes.Where((_, i) => i % stride == 0).Select(node => Points[node])).Diagonal / box.Diagonal;
        double error = values.Length == 0 ? 0 : scale * NodePrecision.PrintingError(values);
        return error < 1e-3 * Math.Sqrt(Triangles.Average(triangle => triangle.Shape.AreaNormal.Length)) ? error : 0;
    }

    // An untagged facet whose nodes are all on curves belongs to the surface that those curves bound,
    // if there is only one.
    private int[] EntitiesOf(Mesh mesh)
    {
        ILookup<int, int> surfacesOfCurve = mesh
            .Entities.Where(entity => entity.Dimension == 2)
            .SelectMany(surface => surface.Bounds, (surface, curve) => (curve, surface.Tag))
            .ToLookup(pair => pair.curve, pair => pair.Tag);
        return Array.ConvertAll(Triangles, triangle =>
        {
            if (triangle.Facet.Entity != 0 || NodeEntities is not { } entities)
            {
                return triangle.Facet.Entity;
            }

            IEnumerable<int>[] choices =
            [
                .. triangle
                    .Facet.Nodes.Where(node => entities[node].Dimension == 1)
                    .Select(node => surfacesOfCurve[entities[node].Tag]),
            ];
            return
                choices.Length > 0
                && choices.Aggregate((common, surfaces) => common.Intersect(surfaces)).ToArray() is [int only]
                ? only
                : 0;
        });
    }
}
