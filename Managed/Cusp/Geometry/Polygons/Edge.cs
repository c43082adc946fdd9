using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Polygons;

/// <summary>A corner of polygons, on all their surfaces. Two are the same only if they are one object.</summary>
internal sealed class Vertex(Vector3D position)
{
    public Vector3D Position => position;
}

/// <summary>
/// A side that polygons share. Splitting it gives all of them the new vertex, so none is left hanging.
/// </summary>
internal sealed class Edge(Vertex start, Vertex end, Track? track)
{
    public Vertex Start => start;

    public Vertex End => end;

    /// <summary>The curve that it follows; null inside a face, where its exact course does not matter.</summary>
    public Track? Track { get; set; } = track;

    /// <summary>
    /// Whether a slit ends there, or meets another face. It then stays in the rim of a face or a wall that lies on both
    /// its sides.
    /// </summary>
    public bool BoundsSlit
    {
        get => Whole == this ? field : Whole.BoundsSlit;
        set;
    }

    /// <summary>The edge that it has been split from, or itself.</summary>
    public Edge Whole
    {
        get => field ?? this;
        private init;
    }

    public (Edge First, Edge Second)? Halves { get; private set; }

    public (Edge First, Edge Second) Split(Vector3D position)
    {
        var middle = new Vertex(position);
        Halves = (new Edge(start, middle, Track) { Whole = Whole }, new Edge(middle, end, Track) { Whole = Whole });
        return Halves.Value;
    }
}

/// <summary>An edge as one polygon runs along it.</summary>
/// <param name="Edge">The edge.</param>
/// <param name="Sign">1 from its start to its end, and -1 the other way.</param>
internal readonly record struct HalfEdge(Edge Edge, int Sign)
{
    public Vertex From => Sign > 0 ? Edge.Start : Edge.End;

    public Vertex To => Sign > 0 ? Edge.End : Edge.Start;

    public Vector3D Chord => To.Position - From.Position;

    public HalfEdge Reversed => new(Edge, -Sign);

    /// <summary>What is left when those that run along an edge in opposite ways have cancelled.</summary>
    public static HalfEdge[] Sum(IEnumerable<HalfEdge> sides)
    {
        Dictionary<Edge, int> counts = [];
        foreach ((Edge edge, int sign) in sides)
        {
            counts[edge] = counts.GetValueOrDefault(edge) + sign;
        }

        return
        [
            .. counts
                .Where(count => count.Value != 0)
                .SelectMany(count =>
                    Enumerable.Repeat(new HalfEdge(count.Key, Math.Sign(count.Value)), Math.Abs(count.Value))
                ),
        ];
    }

    /// <summary>Adds the parts into which it has been split, in order.</summary>
    public void AddPartsTo(List<HalfEdge> parts)
    {
        if (Edge.Halves is not var (first, second))
        {
            parts.Add(this);
            return;
        }

        new HalfEdge(Sign > 0 ? first : second, Sign).AddPartsTo(parts);
        new HalfEdge(Sign > 0 ? second : first, Sign).AddPartsTo(parts);
    }
}
