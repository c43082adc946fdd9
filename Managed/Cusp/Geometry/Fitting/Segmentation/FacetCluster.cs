using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Fitting.Segmentation;

internal enum SurfaceKind
{
    Plane,
    Sphere,
    Cylinder,
    Quadric,
    Fitted,
    AsMeshed,
}

/// <summary>
/// The surface that a cluster lies on, and how far the true one may be from it. It is null when taken as meshed.
/// </summary>
internal sealed record ClusterSurface(SurfaceKind Kind, LevelSet? LevelSet, double Uncertainty)
{
    /// <summary>Whether the facets are as likely to be the true shape, so that the uncertainty reaches them.</summary>
    public bool MayBePolyhedron { get; init; }
}

/// <summary>Triangles of a <see cref="SurfaceMesh"/> that may lie on one smooth surface.</summary>
internal sealed class FacetCluster
{
    public FacetCluster(SurfaceMesh mesh, IEnumerable<int> triangles)
    {
        Mesh = mesh;
        Triangles = [.. triangles.Order()];
        Nodes = [.. Triangles.SelectMany(mesh.NodesOf).Distinct()];
        Points = Array.ConvertAll(Nodes, node => mesh.Points[node]);
    }

    public SurfaceMesh Mesh { get; }

    /// <summary>In increasing order.</summary>
    public int[] Triangles { get; }

    public int[] Nodes { get; }

    public Vector3D[] Points { get; }

    /// <summary>Whether the input says that it lies on one surface of the model.</summary>
    public bool HasEntity => Array.Exists(Triangles, t => Mesh.Entities[t] != 0);

    public IEnumerable<int> Sides => Triangles.SelectMany(t => Enumerable.Range(3 * t, 3));

    /// <summary>The index of a triangle in <see cref="Triangles"/>; negative if it is not there.</summary>
    public int IndexOf(int triangle) => Array.BinarySearch(Triangles, triangle);

    public bool IsRim(int side) => Mesh.Across(side) is var other && (other < 0 || IndexOf(other / 3) < 0);

    /// <summary>The nodes that are not on its rim.</summary>
    public IEnumerable<int> InnerNodes() =>
        Nodes.Except(Sides.Where(IsRim).SelectMany(side => Mesh.Triangles[side / 3].Line(side % 3)));

    /// <summary>
    /// The connected parts, when sides that bend by more than an angle are cut. No part holds two entities.
    /// </summary>
    /// <param name="angle">The largest bend within a part.</param>
    /// <param name="keepEntities">Whether two triangles of one entity stay together however they bend.</param>
    public List<FacetCluster> Split(double angle, bool keepEntities = false)
    {
        bool Joins(int side) =>
            Mesh.Bend(side) <= angle
            || (keepEntities && Mesh.Entities[side / 3] != 0 && Mesh.Entities[Mesh.Across(side) / 3] != 0);
        var sets = new DisjointSets(Triangles.Length);
        int[] entities = Array.ConvertAll(Triangles, t => Mesh.Entities[t]);

        // The gentlest bends are joined first, so a triangle of no known entity goes with the
        // neighbour it continues best.
        foreach (
            int side in Sides.Where(side => Mesh.Across(side) > side && !IsRim(side) && Joins(side)).OrderBy(Mesh.Bend)
        )
        {
            (int a, int b) = (sets.Find(IndexOf(side / 3)), sets.Find(IndexOf(Mesh.Across(side) / 3)));
            if (entities[a] == 0 || entities[b] == 0 || entities[a] == entities[b])
            {
                sets.Unite(a, b);
                entities[a] = entities[b] = entities[a] != 0 ? entities[a] : entities[b];
            }
        }

        return
        [
            .. Enumerable
                .Range(0, Triangles.Length)
                .GroupBy(sets.Find, i => Triangles[i])
                .Select(part => new FacetCluster(Mesh, part)),
        ];
    }

    /// <summary>Whether a surface runs the way the triangles do, and not merely through their nodes.</summary>
    public bool Follows(LevelSet surface)
    {
        const double MostAstray = 0.05;
        double leastCosine = HasEntity ? 0.3 : 0.8;
        (Vector3D Point, Vector3D AlongU, Vector3D AlongV)[] centres = Array.ConvertAll(Triangles, t =>
            Mesh.Triangles[t].Shape.Evaluate(1.0 / 3, 1.0 / 3)
        );
        Jet jet = surface.Evaluate(Vector3D.Pack(Array.ConvertAll(centres, centre => centre.Point)), 1);
        double along = 0,
            against = 0,
            total = 0;
        for (int i = 0; i < centres.Length; i++)
        {
            Vector3D normal = centres[i].AlongU.Cross(centres[i].AlongV);
            double cosine = Vector3D.Of(jet.Gradient(i)).Unit.Dot(normal.Unit);
            along += cosine > leastCosine ? normal.Length : 0;
            against += cosine < -leastCosine ? normal.Length : 0;
            total += normal.Length;
        }

        // A sliver's own normal can point anywhere, so this goes by area.
        return Math.Max(along, against) >= (1 - MostAstray) * total;
    }
}
