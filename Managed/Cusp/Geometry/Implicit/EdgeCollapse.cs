using Cusp.Geometries.Polygons;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// Tidies polygons beside the seams between their parts, by merging vertices into neighbours that lie on all the same
/// surfaces. It keeps the link condition of T. K. Dey, H. Edelsbrunner, S. Guha and D. V. Nekhayev, Publ. Inst. Math.
/// 66 (1999) 23, so what is joined to what stays as it was.
/// </summary>
internal sealed class EdgeCollapse
{
    /// <summary>An edge is short if it is less than this share of the longest at its vertex.</summary>
    private const double Short = 0.2;

    private readonly Dictionary<Vertex, List<Ring>> around = [];

    private EdgeCollapse(IEnumerable<Ring> rings)
    {
        foreach (Ring ring in rings)
        {
            foreach (Vertex corner in ring.Corners.Distinct())
            {
                around.TryAdd(corner, []);
                around[corner].Add(ring);
            }
        }
    }

    /// <param name="parts">The corners of each polygon of each part, in order.</param>
    /// <param name="strays">Vertices that lie beyond a seam, on the continuation of their surface.</param>
    public static Vertex[][][] Of(Vertex[][][] parts, HashSet<Vertex> strays)
    {
        Ring[][] rings = [.. parts.Select((loops, part) => Array.ConvertAll(loops, loop => new Ring(part, [.. loop])))];
        var collapse = new EdgeCollapse(rings.SelectMany(part => part));
        HashSet<Vertex> onSeams = [.. collapse.around.Keys.Where(vertex => collapse.PartsAt(vertex) > 1)];
        Dictionary<Vertex, double> reaches = onSeams
            .Union(onSeams.SelectMany(collapse.Neighbours))
            .ToDictionary(
                vertex => vertex,
                vertex => Short * collapse.Neighbours(vertex).Max(other => Distance(vertex, other))
            );

        bool MergesStray(Vertex stray) =>
            collapse.Merge(stray, other => collapse.PartsAt(other) > collapse.PartsAt(stray));
        bool MergesShort(Vertex vertex) =>
            collapse.Merge(vertex, other => Distance(vertex, other) < reaches[vertex] && !strays.Contains(other));
        while (strays.Count(MergesStray) + reaches.Keys.Count(MergesShort) > 0) { }

        return Array.ConvertAll(rings, part =>
            part.Where(ring => ring.Corners.Count > 2).Select(ring => ring.Corners.ToArray()).ToArray()
        );
    }

    private static double Distance(Vertex from, Vertex to) => (to.Position - from.Position).Length;

    private static int Parts(List<Ring> rings) =>
        rings.TrueForAll(ring => ring.Part == rings[0].Part) ? 1 : rings.DistinctBy(ring => ring.Part).Count();

    private int PartsAt(Vertex vertex) => Parts(around[vertex]);

    private IEnumerable<Vertex> Neighbours(Vertex vertex) =>
        around[vertex].SelectMany(ring => new[] { ring.Beside(vertex, -1), ring.Beside(vertex, 1) }).Distinct();

    private List<Ring> Along(Vertex from, Vertex to) =>
        around[from].FindAll(ring => ring.Beside(from, -1) == to || ring.Beside(from, 1) == to);

    private bool IsSeam(Vertex from, Vertex to) => Parts(Along(from, to)) > 1;

    /// <summary>Merges a vertex into the nearest neighbour that suits, if it is still there and has one.</summary>
    private bool Merge(Vertex vertex, Func<Vertex, bool> suits)
    {
        if (
            Neighbours(vertex)
                .Where(other => suits(other) && MayMerge(vertex, other))
                .MinBy(other => Distance(vertex, other))
            is not Vertex into
        )
        {
            return false;
        }

        foreach (Ring ring in around[vertex])
        {
            if (!ring.Corners.Contains(into))
            {
                ring.Corners[ring.Corners.IndexOf(vertex)] = into;
                around[into].Add(ring);
            }
            else if (ring.Corners.Remove(vertex) && ring.Corners.Count < 3)
            {
                ring.Corners.ForEach(corner => around[corner].Remove(ring));
            }
        }

        around[vertex].Clear();
        return true;
    }

    private bool MayMerge(Vertex vertex, Vertex into)
    {
        List<Ring> shared = Along(vertex, into);
        return Parts(shared) == PartsAt(vertex)
            && (Parts(shared) == 1 || Neighbours(vertex).Count(other => IsSeam(vertex, other)) == 2)
            && around[vertex].Count(ring => ring.Corners.Contains(into)) == shared.Count
            && around[vertex].TrueForAll(ring => ring.Corners.IndexOf(vertex) == ring.Corners.LastIndexOf(vertex))
            && Neighbours(vertex)
                .Intersect(Neighbours(into))
                .All(apex =>
                    shared.Exists(ring => ring.Corners.Count == 3 && ring.Corners.Contains(apex))
                    && !(IsSeam(vertex, apex) && IsSeam(into, apex))
                );
    }

    private sealed class Ring(int part, List<Vertex> corners)
    {
        public int Part => part;

        public List<Vertex> Corners => corners;

        public Vertex Beside(Vertex corner, int step) =>
            corners[(corners.IndexOf(corner) + step + corners.Count) % corners.Count];
    }
}
