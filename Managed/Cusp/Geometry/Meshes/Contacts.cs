using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Meshes;

/// <summary>A facet that has something other in front of it than it says.</summary>
/// <param name="Facet">Its index.</param>
/// <param name="Beyond">The piece there, if it is one.</param>
/// <param name="IsFlush">Whether that only touches it, and does not reach behind it.</param>
internal sealed record Contact(int Facet, int Beyond, bool IsFlush);

/// <summary>
/// Finds parts that touch or overlap without sharing nodes. Their contact would be taken for an insulated boundary.
/// </summary>
internal static class Contacts
{
    /// <param name="skeleton">Of a 2D or 3D mesh.</param>
    /// <param name="interfacesToo">
    /// Whether interfaces may cross one another, as they can where there are no cells between them.
    /// </param>
    public static IEnumerable<Contact> Find(Skeleton skeleton, bool interfacesToo)
    {
        var rays = new FacetRays(skeleton.Facets, skeleton.Points);
        Box3D[] boxes = rays.Boxes;
        double size = boxes.Aggregate(Box3D.Empty, (all, box) => all.With(box)).Diagonal;
        int PieceAt(Vector3D probe) =>
            Geometry.Outside
            + rays.Crossings(probe)
                .Aggregate(0, (sum, hit) =>
                    sum + hit.Sign * (skeleton.Facets[hit.Facet].Behind - skeleton.Facets[hit.Facet].Ahead)
                );
        for (int i = 0; i < boxes.Length; i++)
        {
            (Facet facet, Vector3D[] corners) = (skeleton.Facets[rays.Simplices[i].Facet], rays.Simplices[i].Corners);
            Vector3D a = corners[0],
                b = corners[1],
                c = corners[^1];
            Vector3D normal = FacetShapes.Normal(corners);
            double width = corners.Length == 2 ? normal.Length : normal.Length / boxes[i].Diagonal;
            double step = Math.Min(1e-5 * width + 2e-7 * size, 1e-2 * width);
            if ((facet.Plus != Geometry.Outside && !interfacesToo) || !(step > 100 * boxes[i].Rounding))
            {
                continue;
            }

            // Just in front of a facet there must be what it says there is, and nothing else.
            Vector3D on = a + 0.31 * (b - a) + 0.29 * (c - a),
                forwards = (facet.IsReversed ? -step : step) * normal.Unit;
            if (PieceAt(on + forwards) is int piece && piece != facet.Plus)
            {
                yield return new Contact(rays.Simplices[i].Facet, piece, PieceAt(on - forwards) == facet.Minus);
            }
        }
    }

    public static CuspException Fault(Skeleton skeleton, Facet facet, int otherPiece, bool isMatched = false)
    {
        string own = skeleton.PieceNames[facet.Minus][0];
        string? other = skeleton.PieceNames.ElementAtOrDefault(otherPiece)?[0];
        string parts =
            other is null || other == own ? $"\"{own}\" and another part of the mesh" : $"\"{own}\" and \"{other}\"";
        Dictionary<int, int> twins = Welding.Twins(
            skeleton.Points,
            skeleton.Facets.SelectMany(each => each.Nodes).Distinct()
        );
        HashSet<int> doubled = [.. twins.Keys, .. twins.Values];
        string remedy =
            isMatched || facet.Nodes.All(doubled.Contains)
                ? "Their nodes are in the same places there, so weld = true joins them; "
                    + "or join the shapes with BooleanFragments or Coherence in Gmsh."
                : "Their nodes do not match there. "
                    + "Join the shapes with BooleanFragments or Coherence in Gmsh, and mesh again.";
        return skeleton.Mesh.Fault(
            $"{parts} touch or overlap near {skeleton.Mesh.Place(facet.Nodes[0])} without sharing nodes. {remedy}"
        );
    }
}
