using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>
/// Places poles for the singularity of a vertex, whose exponent is not known. On the patch that holds the vertex they
/// lie outside and crowd geometrically towards it, as in the lightning solver of Gopal and Trefethen (2019). A patch
/// close by takes multipoles at the vertex itself.
/// </summary>
internal static class VertexPoles
{
    /// <summary>
    /// The first pole's distance from the vertex as a share of the patch's radius, and each next one's factor.
    /// </summary>
    private const double Furthest = 0.8,
        Crowding = 0.45;

    /// <summary>A pole keeps this share of its distance from the vertex clear of the patch.</summary>
    private const double Clearance = 0.3;

    /// <summary>
    /// A patch takes multipoles at a vertex that is between this share of its radius and all of it away.
    /// </summary>
    private const double Nearest = 0.1;

    /// <summary>The poles, and those of them that are dipoles too. Inner dipoles need finer rules.</summary>
    private const int Count = 5,
        OuterDipoles = 3;

    /// <summary>Where an edge's exponent is below this, the inner dipoles are worth that.</summary>
    private const double StrongExponent = 0.6;

    /// <param name="patch">The patch, which holds at most one vertex of severe edges.</param>
    /// <param name="edges">The edges near it.</param>
    /// <param name="held">The vertices on it.</param>
    /// <param name="surface">Its surface.</param>
    public static Pole[] Of(SpatialPatch patch, NearbyEdge[] edges, Vector3D[] held, Lazy<Wireframe> surface)
    {
        double radius = patch.Frame.Radius;
        bool EndsStep(Vector3D place) =>
            edges.Any(edge => edge.Edge.Exponent == 0 && edge.Edge.Ends.Any(end => end.Position == place));
        Vector3D[] severe =
        [
            .. edges
                .Where(edge => edge.Edge.IsSevere)
                .SelectMany(edge => edge.Edge.Ends, (_, end) => end.Position)
                .Distinct(),
        ];
        if (severe.Intersect(held).ToArray() is not [Vector3D vertex, ..])
        {
            IEnumerable<Pole> atVertices = severe.Select(near => new Pole(near, patch.Frame.Distance(near), 2, near)
            {
                EndsStep = EndsStep(near),
            });
            return
            [
                .. atVertices
                    .Where(pole => pole.Distance > Nearest * radius && pole.Distance < radius)
                    .OrderBy(pole => pole.Distance)
                    .Take(1),
            ];
        }

        Vector3D outward = -edges
            .Where(edge => edge.Touches && edge.Edge.Ends.Any(end => end.Position == vertex))
            .Aggregate(default(Vector3D), (sum, edge) => sum + edge.Wedge.Middle)
            .Unit;
        int dipoles = edges.Any(edge => edge.Touches && edge.Edge.Exponent < StrongExponent) ? Count : OuterDipoles;
        Pole[] poles =
        [
            .. from k in Enumerable.Range(0, Count)
            let distance = Furthest * radius * Math.Pow(Crowding, k)
            where surface.Value.DistanceTo(vertex + distance * outward) > Clearance * distance
            select new Pole(vertex + distance * outward, distance, k < dipoles ? 1 : 0, vertex)
            {
                EndsStep = EndsStep(vertex),
            },
        ];
        bool[] isInside = patch.Holds(Array.ConvertAll(poles, pole => pole.Centre));
        return [.. poles.Where((_, k) => !isInside[k])];
    }
}
