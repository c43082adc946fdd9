using Cusp.Geometries;
using Cusp.Geometries.Primitives;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>
/// Triangles on a smooth part of a face. Meshes that meet have the same points there, to the last bit, so that together
/// they enclose each piece.
/// </summary>
/// <param name="Minus">The piece behind the normals.</param>
/// <param name="Plus">The piece in front of them, or <see cref="Geometry.Outside"/>.</param>
/// <param name="Boundary">The name of the boundary that it is part of, if any.</param>
/// <param name="Points">The corners.</param>
/// <param name="Normals">The surface's unit normal at each.</param>
/// <param name="Triangles">Indices of points, anticlockwise as seen from the front.</param>
internal sealed record SurfaceMesh(
    int Minus,
    int Plus,
    string? Boundary,
    Vector3D[] Points,
    Vector3D[] Normals,
    (int A, int B, int C)[] Triangles
)
{
    public bool IsExposed => Plus == Geometry.Outside;

    public bool IsFlat => Array.TrueForAll(Normals, normal => (normal - Normals[0]).Length < 1e-6);

    public double Area => Triangles.Sum(t => (Points[t.B] - Points[t.A]).Cross(Points[t.C] - Points[t.A]).Length) / 2;

    /// <summary>All the faces of a 3D geometry, as they are when some of its pieces are taken away.</summary>
    public static SurfaceMesh[] Of(Geometry geometry, IReadOnlySet<int> hidden)
    {
        int Shown(int piece) => hidden.Contains(piece) ? Geometry.Outside : piece;
        bool IsShown(Face face) => Shown(face.Minus) != Shown(face.Plus);
        SurfaceMesh[] meshes = geometry.ToPolygons() is { } net
            ? Tessellation.Of([.. net.Parts.Where(part => IsShown(part.Face))])
            : SurfaceNets.Of(geometry);
        return
        [
            .. meshes
                .Select(mesh => mesh with { Minus = Shown(mesh.Minus), Plus = Shown(mesh.Plus) })
                .Where(mesh => mesh.Minus != mesh.Plus)
                .Select(mesh => mesh.Minus == Geometry.Outside ? mesh.Reversed() : mesh),
        ];
    }

    /// <summary>The sides that only one triangle has.</summary>
    public IEnumerable<(int From, int To)> Rim()
    {
        HashSet<(int From, int To)> sides = [];
        foreach ((int a, int b, int c) in Triangles)
        {
            foreach ((int from, int to) in (ReadOnlySpan<(int, int)>)[(a, b), (b, c), (c, a)])
            {
                if (!sides.Remove((to, from)))
                {
                    sides.Add((from, to));
                }
            }
        }

        return sides;
    }

    private SurfaceMesh Reversed() =>
        new(
            Plus,
            Minus,
            Boundary,
            Points,
            Array.ConvertAll(Normals, normal => -normal),
            Array.ConvertAll(Triangles, t => (t.A, t.C, t.B))
        );
}
