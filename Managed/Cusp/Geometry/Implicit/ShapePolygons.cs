using Cusp.Geometries.Polygons;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>Gives the faces of a 3D shape as polygons.</summary>
internal static class ShapePolygons
{
    /// <summary>So many polygons vote on the face that a connected set of them is part of.</summary>
    private const int Voters = 15;

    /// <summary>Null if a crease is not between branches, or some feature is too thin for a grid.</summary>
    /// <param name="shape">The shape.</param>
    /// <param name="faces">Its faces.</param>
    /// <param name="edges">Points where sheets end.</param>
    public static ShapeParts? Find(Shape shape, Face[] faces, Points edges)
    {
        var reader = new CsgReader(shape);
        return HasUnknownCrease(shape, reader, edges)
            ? null
            : ShapeParts.Of(shape, reader, faces.OfType<SheetFace>().Select(face => face.Extent.Box));
    }

    /// <summary>Null if some part is on no face.</summary>
    /// <param name="map">The pieces.</param>
    /// <param name="faces">The sheets in their order, and then the parts of the box's sides.</param>
    /// <param name="parts">The parts of its surfaces.</param>
    public static PolygonNet? Of(PieceMap map, Face[] faces, ShapeParts parts)
    {
        var net = new PolygonNet();
        foreach (ShapePart part in parts.Parts)
        {
            if (
                (
                    faces.OfType<ImplicitFace>().FirstOrDefault(face => face.Parts.Contains(part))
                    ?? Elect(map, faces, part)
                )
                is not Face face
            )
            {
                return null;
            }

            net.AddCopy(face, part.Polygons, isReversed: false);
        }

        return net;
    }

    /// <summary>Whether a sheet of one branch ends anywhere but on the box or on the other level set.</summary>
    private static bool HasUnknownCrease(Shape shape, CsgReader reader, Points edges)
    {
        Jet[] jets = Array.ConvertAll(shape.LevelSets, levelSet => levelSet.Evaluate(edges, 1));
        int BranchesAt(int i) =>
            jets.Zip(shape.LevelSets)
                .Where(at =>
                    Math.Abs(at.First.Values[i]) <= 10 * shape.SurfaceOffset * Vectors.Norm(at.First.Gradient(i))
                )
                .Sum(at => reader.Branched.Contains(at.Second) ? 2 : 1);
        return Enumerable
            .Range(0, edges.Count)
            .Any(i => shape.Box.Holds(edges[i], -shape.SurfaceOffset) && BranchesAt(i) == 1);
    }

    private static Face? Elect(PieceMap map, Face[] faces, ShapePart part)
    {
        Zeros voters = (
            part with
            {
                Polygons = [.. EvenSpread.Indices(part.Polygons.Length, Voters).Select(i => part.Polygons[i])],
            }
        ).Centres();
        if (part.Side < 0)
        {
            return Commonest(map.Sheets.Identify(voters).Where(sheet => sheet >= 0)) is int found ? faces[found] : null;
        }

        int region = part.Kind == ZeroKind.BoundaryOfMinus ? Shape.Minus : Shape.Plus;
        int? piece = Commonest(
            map.Locate(map.Shape.Inner.Clamp(voters.Points), null)
                .Where(piece => piece >= 0 && map.RegionOfPiece[piece] == region)
        );
        return faces.OfType<SideFace>().FirstOrDefault(face => face.Side == part.Side && face.Minus == piece);
    }

    private static int? Commonest(IEnumerable<int> votes) =>
        votes.GroupBy(vote => vote).MaxBy(group => group.Count())?.Key;
}
