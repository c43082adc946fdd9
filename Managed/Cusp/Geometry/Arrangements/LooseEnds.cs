using System.Numerics;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Arrangements;

/// <summary>An end of a curve that meets nothing.</summary>
/// <param name="Point">Where it is.</param>
/// <param name="Source">The input curve.</param>
/// <param name="Nearest">
/// The end or the place on another curve that it would be joined to; null if there is none nearby.
/// </param>
internal sealed record LooseEnd(Complex Point, int Source, Complex? Nearest)
{
    public double Gap => Nearest is Complex nearest ? (nearest - Point).Length() : double.PositiveInfinity;
}

/// <summary>Finds the ends of links that should have met something, and what they should have met.</summary>
internal sealed class LooseEnds
{
    /// <summary>An overshoot below this share of the figure's size is a slip of the pen, wherever it ends.</summary>
    public const double Slip = 1e-3;

    private readonly List<Complex> vertices;
    private readonly List<Link> links;
    private readonly ILookup<int, int> linksAt;
    private readonly (CurveArc Arc, int Link)[] arcs;
    private readonly OverlapSearch tree;

    /// <param name="vertices">The ends of the links.</param>
    /// <param name="links">Curves that meet only at their ends.</param>
    /// <param name="faceOfSide">The faces on the left and right of each link.</param>
    /// <param name="size">The size of the whole figure.</param>
    public LooseEnds(List<Complex> vertices, List<Link> links, int[] faceOfSide, double size)
    {
        (this.vertices, this.links) = (vertices, links);
        linksAt = Enumerable
            .Range(0, 2 * links.Count)
            .ToLookup(side => side % 2 == 0 ? links[side / 2].Start : links[side / 2].End, side => side / 2);
        int[] free = [.. linksAt.Select(group => group.Key).Where(IsFree)];
        arcs = free.Length == 0 ? [] : [.. links.SelectMany((link, i) => link.Arcs.Select(arc => (arc, i)))];
        tree = new OverlapSearch([.. arcs.Select(entry => entry.Arc.Box)]);

        // A curve that bounds a face and runs on past a crossing has done its job, unless it stops
        // just short of another.
        HashSet<int> bounding =
        [
            .. links.Where((_, i) => faceOfSide[2 * i] != faceOfSide[2 * i + 1]).SelectMany(link => link.Sources),
        ];
        bool IsOvershoot(int vertex)
        {
            Link link = links[linksAt[vertex].First()];
            return link.Sources.Exists(bounding.Contains)
                && (link.Length < Slip * size || Target(vertex, link.Length / 4) is null);
        }

        Vertices = [.. free.Where(vertex => !IsOvershoot(vertex))];
    }

    public int[] Vertices { get; }

    /// <summary>The link that ends at a loose vertex.</summary>
    public int LinkAt(int vertex) => linksAt[vertex].First();

    public LooseEnd Describe(int vertex, double radius) =>
        new(vertices[vertex], links[LinkAt(vertex)].Sources[0], Target(vertex, radius)?.Point);

    /// <summary>
    /// Where to move loose vertices so as to close the gaps up to a width. The narrowest gaps are served first.
    /// </summary>
    public Dictionary<int, Complex> Moves(double gap)
    {
        Dictionary<int, Complex> moves = [];
        HashSet<int> pinned = [];
        var proposals = Vertices
            .Select(vertex => (Vertex: vertex, Target: Target(vertex, gap)))
            .Where(proposal => proposal.Target is not null);
        foreach (
            (int vertex, var target) in proposals.OrderBy(proposal =>
                (proposal.Target!.Value.Point - vertices[proposal.Vertex]).Length()
            )
        )
        {
            (Complex point, int other) = target!.Value;
            if (!pinned.Contains(vertex))
            {
                moves[vertex] = moves.GetValueOrDefault(other, point);
                pinned.Add(other);
            }
        }

        return moves;
    }

    private bool IsFree(int vertex) => linksAt[vertex].Count() == 1;

    private int FarEnd(int link, int vertex) => links[link].Start + links[link].End - vertex;

    /// <summary>
    /// The place to join a free vertex to, with its vertex or -1. A vertex is preferred to a slightly nearer curve.
    /// </summary>
    private (Complex Point, int Vertex)? Target(int vertex, double radius)
    {
        Complex point = vertices[vertex];
        Dictionary<int, double> behind = PathBack(vertex, 2 * radius);
        List<(Complex Point, int Vertex, double Rank)> options = [];
        void Offer(Complex place, int other, double favour, double pathLength)
        {
            // The curve that leads up to the free end is always near it, but joining to that would close nothing.
            double distance = (place - point).Length();
            if (distance <= radius && other != vertex && pathLength > 2 * distance)
            {
                options.Add((place, other, distance / favour));
            }
        }

        foreach ((CurveArc arc, int link) in tree.Near(point, radius).Select(i => arcs[i]))
        {
            double pathLength = behind.GetValueOrDefault(link, double.PositiveInfinity);
            Offer(arc.Project(point).Position, -1, 1, pathLength);
            foreach (int end in (ReadOnlySpan<int>)[links[link].Start, links[link].End])
            {
                Offer(
                    vertices[end],
                    end,
                    IsFree(end) ? 4 : 2,
                    IsFree(end) ? pathLength + links[link].Length : pathLength
                );
            }
        }

        return options.Count > 0 && options.MinBy(option => option.Rank) is var best ? (best.Point, best.Vertex) : null;
    }

    /// <summary>How far each link is from a free vertex, along the unbranched path that leads to it.</summary>
    private Dictionary<int, double> PathBack(int vertex, double limit)
    {
        Dictionary<int, double> distances = [];
        int link = linksAt[vertex].First();
        for (double length = 0; length <= limit && distances.TryAdd(link, length); )
        {
            length += links[link].Length;
            vertex = FarEnd(link, vertex);
            link = linksAt[vertex].Count() == 2 ? linksAt[vertex].Sum() - link : link;
        }

        return distances;
    }
}
