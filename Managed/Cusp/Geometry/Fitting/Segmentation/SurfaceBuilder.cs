using Cusp.Foundation;
using Cusp.Geometries.Meshes;
using Cusp.Geometries.Primitives;
using Cusp.Geometries.Surfaces;

namespace Cusp.Geometries.Fitting.Segmentation;

/// <summary>Makes the geometry of a 3D mesh, with a note on how its facets were understood.</summary>
internal static class SurfaceBuilder
{
    private static readonly (string One, string Many)[] Kinds =
    [
        ("plane", "planes"),
        ("sphere", "spheres"),
        ("cylinder", "cylinders"),
        ("other quadric", "other quadrics"),
        ("free-form surface", "free-form surfaces"),
        ("surface left as meshed, for want of a better fit", "surfaces left as meshed, for want of a better fit"),
    ];

    public static SurfaceGeometry Of(Skeleton skeleton, bool smooth, string[] notes)
    {
        var mesh = new SurfaceMesh(skeleton);
        var segmenter = new Segmenter(mesh);
        List<(FacetCluster Cluster, ClusterSurface Surface)> clusters = smooth
            ? segmenter.Smooth()
            : segmenter.Literal();
        clusters = [.. clusters.OrderBy(part => mesh.Triangles[part.Cluster.Triangles[0]].Facet.Minus)];
        var rims = new Rims(mesh, clusters);
        string note = smooth
            ? Describe([.. clusters.Select(part => part.Surface)])
            : "The mesh's facets were taken literally, as smooth = false asks.";
        return SurfaceGeometry.Of(
            [.. clusters.SelectMany(part => FacesOf(part.Cluster, part.Surface, rims, smooth))],
            skeleton.PieceNames,
            skeleton.Measures,
            [.. notes, note, .. clusters.Where(part => part.Surface.MayBePolyhedron).Take(1).Select(Doubt)]
        );
    }

    private static string Doubt((FacetCluster Cluster, ClusterSurface Surface) part) =>
        $"The facets of the surface through {part.Cluster.Points[0]} may as well be the true shape, so the difference "
        + "counts as uncertainty. If they are, set smooth = false. "
        + "If not, tag the surface, save as MSH 4, or refine it.";

    /// <summary>One face, or two back to back on a sheet.</summary>
    private static TriangleFace[] FacesOf(FacetCluster cluster, ClusterSurface surface, Rims rims, bool smooth)
    {
        // Exactly flat triangles are their own surface.
        LevelSet? levelSet = surface is { Kind: SurfaceKind.Plane, Uncertainty: 0 } ? null : surface.LevelSet;
        SurfaceMesh mesh = cluster.Mesh;
        var own = new ClusterTriangles(cluster, levelSet);
        (Vector3D[] vertices, int[] corners, int[] sources) = (own.Vertices, own.Corners, own.Sources);
        CurvedTriangle[] shapes =
            surface.Kind == SurfaceKind.AsMeshed
                ? Array.ConvertAll(cluster.Triangles, t => mesh.Triangles[t].Shape)
                :
                [
                    .. corners
                        .Select(corner => vertices[corner])
                        .Chunk(3)
                        .Zip(sources.Select(side => side < 0 ? null : rims.Along(side)).Chunk(3), Spanned),
                ];

        bool IsSharp(int side) =>
            side >= 0 && (rims.IsRim(side) ? rims.IsSharp(side) : !smooth && mesh.Bend(side) > 1e-3);
        int[] sharp = [.. Enumerable.Range(0, sources.Length).Where(side => IsSharp(sources[side]))];
        Facet facet = mesh.Triangles[cluster.Triangles[0]].Facet;
        var map = new SurfaceMap(new Triangulation(vertices, corners, shapes), levelSet);
        var face = TriangleFace.Of(facet.Minus, facet.Plus, facet.Names, map, surface.Uncertainty, sharp);
        return facet.Back is null
            ? [face]
            :
            [
                face.Between(facet.Minus, Geometry.Outside, facet.Names),
                face.Between(Geometry.Outside, facet.Plus, facet.Back),
            ];
    }

    private static CurvedTriangle Spanned(Vector3D[] corners, Vector3D[]?[] sides) =>
        Array.TrueForAll(sides, side => side is null)
            ? new CurvedTriangle(1, corners)
            : CurvedTriangle.Spanning(Rims.Order, corners, sides);

    private static string Describe(ClusterSurface[] surfaces)
    {
        string list = string.Join(
            ", ",
            surfaces
                .CountBy(surface => surface.Kind)
                .OrderBy(kind => kind.Key)
                .Select(kind =>
                    $"{kind.Value} {(kind.Value == 1 ? Kinds[(int)kind.Key].One : Kinds[(int)kind.Key].Many)}"
                )
        );
        double uncertainty = surfaces.Max(surface => surface.Uncertainty);
        list += uncertainty > 0 ? $", uncertain by up to {Words.Rough(uncertainty)}" : "";
        return Array.TrueForAll(surfaces, surface => surface.Kind == SurfaceKind.Plane)
            ? $"The mesh's interfaces and boundaries are flat ({list})."
            : $"Smooth surfaces were fitted through the mesh's nodes: {list}. "
                + "Set smooth = false to take its facets literally.";
    }
}
