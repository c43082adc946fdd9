namespace Cusp.Geometries;

/// <summary>Finds the facets of a 2D or 3D mesh that a ray along +x crosses. For one thread.</summary>
internal sealed class FacetRays
{
    private readonly Vector3D[] points;
    private readonly BoxTree tree;
    private readonly List<int> found = [];

    public FacetRays(Facet[] facets, Vector3D[] points)
    {
        this.points = points;
        Simplices = [.. facets.SelectMany((facet, f) => FacetShapes.Simplices(facet, points).Select(corners => (f, corners)))];
        Boxes = Array.ConvertAll(Simplices, simplex => Box3D.Around(simplex.Corners.Select(node => points[node])));
        tree = new BoxTree(Boxes);
    }

    /// <summary>The straight segments or flat triangles that stand for the facets.</summary>
    public (int Facet, int[] Corners)[] Simplices { get; }

    public Box3D[] Boxes { get; }

    /// <summary>The sign is +1 where the ray runs along the facet's normal, and -1 against it.</summary>
    public IEnumerable<(int Facet, int Sign)> Crossings(Vector3D start)
    {
        tree.Find(RayCrossing.Ray(start), found);
        foreach (int simplex in found)
        {
            (int facet, int[] corners) = Simplices[simplex];
            (Vector3D a, Vector3D b) = (points[corners[0]], points[corners[1]]);
            int sign = corners.Length == 2 ? RayCrossing.Of(start, a, b) : RayCrossing.Of(start, a, b, points[corners[2]]);
            if (sign != 0)
            {
                yield return (facet, sign);
            }
        }
    }
}
