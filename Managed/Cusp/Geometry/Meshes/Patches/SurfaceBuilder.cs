using Cusp.Foundation;

namespace Cusp.Geometries;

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
        var segmentation = new Segmentation(mesh);
        List<(Patch Patch, PatchSurface Surface)> patches = smooth ? segmentation.Smooth() : segmentation.Literal();
        patches = [.. patches.OrderBy(part => mesh.Triangles[part.Patch.Triangles[0]].Facet.Minus)];
        var rims = new Rims(mesh, patches);
        string note = smooth ? Describe([.. patches.Select(part => part.Surface)]) : "The mesh's facets were taken literally, as smooth = false asks.";
        return SurfaceGeometry.Of([.. patches.Select(part => FaceOf(part.Patch, part.Surface, rims, smooth))], skeleton.PieceNames, skeleton.Measures, [.. notes, note]);
    }

    private static TriangleFace FaceOf(Patch patch, PatchSurface surface, Rims rims, bool smooth)
    {
        SurfaceMesh mesh = patch.Mesh;
        int[] corners = [.. patch.Triangles.SelectMany(t => mesh.Triangles[t].Corners)], nodes = [.. corners.Distinct().Order()];
        var triangles = new Triangulation(
            Array.ConvertAll(nodes, node => mesh.Points[node]),
            Array.ConvertAll(corners, node => Array.BinarySearch(nodes, node)),
            Array.ConvertAll(patch.Triangles, t => surface.Kind == SurfaceKind.AsMeshed ? mesh.Triangles[t].Shape : Spanned(mesh, rims, t)));

        // Exactly flat triangles are their own surface.
        LevelSet? levelSet = surface is { Kind: SurfaceKind.Plane, Uncertainty: 0 } ? null : surface.LevelSet;
        bool IsSharp(int side) => rims.IsRim(side) ? rims.IsSharp(side) : !smooth && mesh.Bend(side) > 1e-3;
        int[] sharp = [.. patch.Sides.Index().Where(side => IsSharp(side.Item)).Select(side => side.Index)];
        Facet facet = mesh.Triangles[patch.Triangles[0]].Facet;
        return TriangleFace.Of(facet.Minus, facet.Plus, facet.Names, new SurfaceMap(triangles, levelSet), surface.Uncertainty, sharp);
    }

    private static CurvedTriangle Spanned(SurfaceMesh mesh, Rims rims, int triangle)
    {
        Vector3D[] corners = Array.ConvertAll(mesh.Triangles[triangle].Corners, node => mesh.Points[node]);
        Vector3D[]?[] sides = [rims.Along(3 * triangle), rims.Along(3 * triangle + 1), rims.Along(3 * triangle + 2)];
        return Array.TrueForAll(sides, side => side is null) ? new CurvedTriangle(1, corners) : CurvedTriangle.Spanning(Rims.Order, corners, sides);
    }

    private static string Describe(PatchSurface[] surfaces)
    {
        string list = string.Join(", ", surfaces.CountBy(surface => surface.Kind).OrderBy(kind => kind.Key)
            .Select(kind => $"{kind.Value} {(kind.Value == 1 ? Kinds[(int)kind.Key].One : Kinds[(int)kind.Key].Many)}"));
        double uncertainty = surfaces.Max(surface => surface.Uncertainty);
        list += uncertainty > 0 ? $", uncertain by up to {Words.Rough(uncertainty)}" : "";
        return Array.TrueForAll(surfaces, surface => surface.Kind == SurfaceKind.Plane)
            ? $"The mesh's interfaces and boundaries are flat ({list})."
            : $"Smooth surfaces were fitted through the mesh's nodes: {list}. Set smooth = false to take its facets literally.";
    }
}
