using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Polygons;

/// <summary>A smooth part of a face: polygons on one surface, which has the face's normal.</summary>
internal sealed record FacePart(Face Face, Surface Surface, Polygon[] Polygons)
{
    /// <summary>The positions of its polygons' vertices, each once.</summary>
    public Vector3D[] Corners() =>
        [.. Polygons.SelectMany(polygon => polygon.Sides, (_, side) => side.From.Position).Distinct()];
}

/// <summary>An edge along which parts of faces meet, with their numbers in rising order.</summary>
internal sealed record Seam(Edge Edge, int[] Parts)
{
    /// <summary>The same for all seams between the same parts.</summary>
    public string Kind => string.Join(' ', Parts);

    /// <summary>The seams of some parts, each given by its polygons.</summary>
    public static Seam[] Between(IEnumerable<Polygon[]> parts) =>
        [
            .. parts
                .SelectMany((polygons, index) => Polygon.Rim(polygons).Select(side => (side.Edge, Part: index)))
                .GroupBy(use => use.Edge, use => use.Part)
                .Select(group => new Seam(group.Key, [.. group])),
        ];
}

/// <summary>
/// The faces of a geometry as polygons that share their edges. Whoever builds it gives each seam a track.
/// </summary>
internal sealed class PolygonNet
{
    private readonly Dictionary<(Vertex From, Vertex To), Edge> edges = [];
    private readonly List<FacePart> parts = [];

    public IReadOnlyList<FacePart> Parts => parts;

    /// <summary>Adds polygons by their corners, which run anticlockwise as seen from the front.</summary>
    public void Add(Face face, Surface surface, IEnumerable<Vertex[]> loops) =>
        parts.Add(new FacePart(face, surface, Join(surface, loops)));

    /// <summary>Adds copies of polygons of one surface, with their tracks, and turned round if asked.</summary>
    public void AddCopy(Face face, Polygon[] polygons, bool isReversed)
    {
        HalfEdge Copy(HalfEdge side)
        {
            HalfEdge copy = Join(side.From, side.To);
            (copy.Edge.Track, copy.Edge.BoundsSlit) = (side.Edge.Track, side.Edge.BoundsSlit);
            return isReversed ? copy.Reversed : copy;
        }

        Surface surface = isReversed ? polygons[0].Surface.Reversed : polygons[0].Surface;
        Polygon CopyOf(Polygon polygon) =>
            new(surface, [.. (isReversed ? Enumerable.Reverse(polygon.Sides) : polygon.Sides).Select(Copy)]);
        parts.Add(new FacePart(face, surface, Array.ConvertAll(polygons, CopyOf)));
    }

    public Seam[] Seams() => Seam.Between(parts.Select(part => part.Polygons));

    /// <summary>Polygons with these corners, which share their edges with all others that it has made.</summary>
    public Polygon[] Join(Surface surface, IEnumerable<Vertex[]> loops) =>
        [
            .. loops.Select(loop => new Polygon(
                surface,
                [.. loop.Select((from, i) => Join(from, loop[(i + 1) % loop.Length]))]
            )),
        ];

    /// <summary>The edge between two vertices, made if there is none.</summary>
    public HalfEdge Join(Vertex from, Vertex to)
    {
        if (edges.TryGetValue((to, from), out Edge? edge))
        {
            return new HalfEdge(edge, -1);
        }

        if (!edges.TryGetValue((from, to), out edge))
        {
            edges[(from, to)] = edge = new Edge(from, to, null);
        }

        return new HalfEdge(edge, 1);
    }
}
