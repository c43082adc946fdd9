using Cusp.Geometries.LevelSets;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Fitting.Segmentation;

/// <summary>
/// Divides the facets of a 3D mesh into smooth clusters and finds the surface of each. Entities decide first, then the
/// surfaces that the nodes lie on exactly, and an angle only where neither does.
/// </summary>
internal sealed class Segmenter(SurfaceMesh mesh)
{
    // A few flat facets always have some cylinder or sphere through their corners.
    private const int LeastDirections = 5;

    // Regular prisms are drawn with up to 16 sides, which bend by 22.5 degrees. More stand for a cylinder.
    private const double LeastPolyhedronBend = 22 * Math.PI / 180;

    private readonly List<(FacetCluster Cluster, ClusterSurface? Surface)> found = [];

    /// <summary>
    /// Only a very coarse mesh of a smooth surface bends more than this. A circle of six edges is just within it.
    /// </summary>
    private double Sharp => double.DegreesToRadians(mesh.IsCurved ? 35 : 65);

    /// <summary>A bend above this is a crease unless something shows otherwise.</summary>
    private double Doubtful => double.DegreesToRadians(mesh.IsCurved ? 10 : 35);

    private FacetCluster Whole => new(mesh, Enumerable.Range(0, mesh.Triangles.Length));

    /// <summary>The facets as they are, grouped between creases.</summary>
    public List<(FacetCluster Cluster, ClusterSurface Surface)> Literal() =>
        Whole.Split(Doubtful).ConvertAll(cluster => (cluster, new ClusterSurface(SurfaceKind.AsMeshed, null, 0)));

    public List<(FacetCluster Cluster, ClusterSurface Surface)> Smooth()
    {
        var pending = new Queue<FacetCluster>(Whole.Split(Sharp, keepEntities: mesh.NodeEntities is not null));
        while (pending.TryDequeue(out FacetCluster? cluster))
        {
            Resolve(cluster).ForEach(pending.Enqueue);
        }

        return
        [
            .. Merged()
                .Select(part =>
                    (
                        part.Cluster,
                        part.Surface is null ? FreeForm.Of(part.Cluster) : Doubted(part.Cluster, part.Surface)
                    )
                ),
        ];
    }

    // The corners of a regular prism or polyhedron lie on a quadric too, and all its bends are either none or large.
    private ClusterSurface Doubted(FacetCluster cluster, ClusterSurface surface)
    {
        IEnumerable<double> bends = cluster.Sides.Where(side => mesh.Across(side) >= 0).Select(mesh.Bend);
        if (
            surface is not { Kind: not SurfaceKind.Plane, LevelSet: Quadric quadric }
            || mesh.IsCurved
            || bends.Any(bend => bend is > 1e-4 and < LeastPolyhedronBend)
            || IsSurfaceOfModel(cluster)
        )
        {
            return surface;
        }

        double gap = cluster
            .Sides.Select(mesh.Ends)
            .Select(ends => 0.5 * (mesh.Points[ends.From] + mesh.Points[ends.To]))
            .Concat(cluster.Triangles.Select(t => mesh.Triangles[t].Shape.Evaluate(1.0 / 3, 1.0 / 3).Point))
            .Max(quadric.DistanceTo);
        return surface with { Uncertainty = Math.Max(surface.Uncertainty, gap), MayBePolyhedron = true };
    }

    // A converter gives one entity to a whole body. A model's entity ends at the creases round it.
    private bool IsSurfaceOfModel(FacetCluster cluster)
    {
        int[] beyond = [.. cluster.Sides.Where(cluster.IsRim).Select(mesh.Across)];
        HashSet<int> own = [.. cluster.Triangles.Select(t => mesh.Entities[t])];
        return cluster.HasEntity
            && (
                mesh.NodeEntities is not null
                || (
                    beyond.Length == 0
                        ? own.Count > 1
                        : !beyond.Any(side => side >= 0 && own.Contains(mesh.Entities[side / 3]))
                )
            );
    }

    // Settles a cluster, or returns smaller ones to try.
    private List<FacetCluster> Resolve(FacetCluster cluster)
    {
        ClusterSurface? exact = QuadricFit.Of(cluster);
        if (exact is not null && (exact.Kind == SurfaceKind.Plane || cluster.HasEntity))
        {
            found.Add((cluster, exact));
            return [];
        }

        bool isModelSurface = cluster.HasEntity && mesh.NodeEntities is not null;
        if (isModelSurface && cluster.Split(Sharp) is { Count: > 1 } sides)
        {
            return sides;
        }

        if (
            !isModelSurface
            && !mesh.IsCurved
            && HasFewDirections(cluster)
            && cluster.Split(1e-4) is { Count: > 1 } planes
        )
        {
            return planes;
        }

        List<FacetCluster> parts = isModelSurface ? [cluster] : cluster.Split(Doubtful);
        if (exact is not null && (parts.Count == 1 || parts.Exists(part => QuadricFit.Plane(part) is null)))
        {
            found.Add((cluster, exact));
            return [];
        }

        // Converters often give one entity to a whole group, so it does not prove a surface smooth.
        if (parts.Count > 1 && (!cluster.HasEntity || parts.TrueForAll(part => QuadricFit.Of(part) is not null)))
        {
            return parts;
        }

        (List<(FacetCluster Cluster, ClusterSurface Surface)> grown, HashSet<int> others) = RegionGrowing.Of(cluster);
        found.AddRange(
            grown.Count == 0 ? [(cluster, null)] : grown.Select(part => (part.Cluster, (ClusterSurface?)part.Surface))
        );
        return grown.Count == 0 || others.Count == 0 ? [] : new FacetCluster(mesh, others).Split(Sharp);
    }

    private bool HasFewDirections(FacetCluster cluster)
    {
        var directions = new List<Vector3D>();
        foreach (
            Vector3D normal in cluster.Sides.Select(mesh.NormalAt).TakeWhile(_ => directions.Count < LeastDirections)
        )
        {
            if (!directions.Exists(direction => direction.AngleTo(normal) <= 1e-4))
            {
                directions.Add(normal);
            }
        }

        return directions.Count < LeastDirections;
    }

    // Neighbours on one surface, such as the eight parts of a sphere, become one face.
    private IEnumerable<(FacetCluster Cluster, ClusterSurface? Surface)> Merged()
    {
        var clusterOf = new int[mesh.Triangles.Length];
        foreach ((int index, (FacetCluster cluster, _)) in found.Index())
        {
            Array.ForEach(cluster.Triangles, t => clusterOf[t] = index);
        }

        ILookup<int, int> neighbours = Enumerable
            .Range(0, 3 * clusterOf.Length)
            .Where(side =>
                mesh.Across(side) >= 0
                && clusterOf[side / 3] != clusterOf[mesh.Across(side) / 3]
                && mesh.Bend(side) <= Sharp
            )
            .Select(side => (Own: clusterOf[side / 3], Other: clusterOf[mesh.Across(side) / 3]))
            .Distinct()
            .ToLookup(pair => pair.Own, pair => pair.Other);
        var taken = new HashSet<int>();
        foreach (
            int first in Enumerable
                .Range(0, found.Count)
                .OrderBy(i => (found[i].Surface is null, -found[i].Cluster.Nodes.Length))
                .Where(taken.Add)
        )
        {
            (List<int> members, ClusterSurface? surface) = ([first], found[first].Surface);
            for (int i = 0; i < members.Count && surface?.LevelSet is Quadric quadric; i++)
            {
                foreach (int other in neighbours[members[i]].Where(other => !taken.Contains(other)))
                {
                    // The corners of a flat facet may lie on a curved neighbour too, so planes join only planes.
                    if (
                        found[other].Surface?.Kind == SurfaceKind.Plane == (surface.Kind == SurfaceKind.Plane)
                        && QuadricFit.Check(found[other].Cluster, surface.Kind, quadric) is ClusterSurface same
                    )
                    {
                        surface = surface with { Uncertainty = Math.Max(surface.Uncertainty, same.Uncertainty) };
                        members.Add(other);
                        taken.Add(other);
                    }
                }
            }

            yield return (
                members.Count == 1
                    ? found[first].Cluster
                    : new FacetCluster(mesh, members.SelectMany(member => found[member].Cluster.Triangles)),
                surface
            );
        }
    }
}
