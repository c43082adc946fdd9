using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Polygons;

/// <summary>
/// A part of a surface, which lies to the left of its sides as seen from the front. On a plane it may have any shape,
/// and holes. On a curved surface it is small enough to be nearly flat.
/// </summary>
internal sealed class Polygon(Surface surface, HalfEdge[] sides)
{
    private HalfEdge[] sides = sides;

    public Surface Surface => surface;

    /// <summary>In any order. None of them has been split.</summary>
    public HalfEdge[] Sides => sides = Unsplit(sides);

    /// <summary>The area that its chords enclose, along their normal.</summary>
    public Vector3D VectorArea
    {
        get
        {
            Vector3D origin = Sides[0].From.Position;
            return Sides.Aggregate(default(Vector3D), (sum, side) =>
                    sum + (side.From.Position - origin).Cross(side.Chord)
                ) / 2;
        }
    }

    /// <summary>The mean of its vertices.</summary>
    public Vector3D Centre => Vector3D.Mean(Array.ConvertAll(Sides, side => side.From.Position));

    /// <summary>Some sides in their order, with those that have been split replaced by their parts.</summary>
    public static HalfEdge[] Unsplit(HalfEdge[] sides)
    {
        if (!Array.Exists(sides, side => side.Edge.Halves is not null))
        {
            return sides;
        }

        List<HalfEdge> parts = [];
        foreach (HalfEdge side in sides)
        {
            side.AddPartsTo(parts);
        }

        return [.. parts];
    }

    /// <summary>Puts a rim in order. Where two loops touch at a vertex, each keeps to its own side.</summary>
    /// <param name="rim">As many of them leave each vertex as arrive there.</param>
    /// <param name="front">Points to the side from which the rim runs anticlockwise.</param>
    public static List<HalfEdge[]> Chains(HalfEdge[] rim, Vector3D front)
    {
        ILookup<Vertex, int> leaving = Enumerable.Range(0, rim.Length).ToLookup(i => rim[i].From);
        var isTaken = new bool[rim.Length];
        List<HalfEdge[]> chains = [];
        for (int first = 0; first < rim.Length; first++)
        {
            List<HalfEdge> chain = [];
            for (int at = first; !isTaken[at]; )
            {
                isTaken[at] = true;
                chain.Add(rim[at]);
                Vector3D way = rim[at].Chord;
                at = leaving[rim[at].To]
                    .Where(next => !isTaken[next] || next == first)
                    .MaxBy(next => Turn(way, rim[next].Chord, front));
            }

            if (chain.Count > 0)
            {
                chains.Add([.. chain]);
            }
        }

        return chains;
    }

    /// <summary>The sides that bound the union of some polygons.</summary>
    public static HalfEdge[] Rim(IEnumerable<Polygon> polygons)
    {
        HalfEdge[] sides = [.. polygons.SelectMany(polygon => polygon.Sides)];
        return
        [
            .. HalfEdge.Sum(sides.Where(side => !side.Edge.BoundsSlit)),
            .. sides.Where(side => side.Edge.BoundsSlit),
        ];
    }

    /// <summary>The angle to the left. Going straight back along a slit is a turn to the right.</summary>
    private static double Turn(Vector3D from, Vector3D to, Vector3D front) =>
        Math.Atan2(from.Cross(to).Dot(front), from.Dot(to)) is var angle && angle > Math.PI - 1e-7 ? -Math.PI : angle;
}
