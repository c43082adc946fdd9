using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Polygons;

/// <summary>
/// Divides polygons by a plane, or by a surface that bends little across each. It goes by the sides that vertices are
/// on, so the parts always meet edge to edge, and the new vertices lie on the true curves and surfaces.
/// </summary>
/// <param name="knife">The plane or surface. What is in front of it is above.</param>
/// <param name="tolerance">A vertex that is nearer than this lies in it.</param>
internal sealed class Slicer(Surface knife, double tolerance)
{
    /// <summary>A crossing that is off by more than this share of its edge is a jump, not a zero.</summary>
    private const double MostMiss = 1e-6;

    private readonly Dictionary<Surface, Track> sections = [];
    private readonly Dictionary<Vertex, int> knownSides = [];
    private readonly HashSet<Edge> examined = [];

    public Slicer(Vector3D origin, Vector3D normal, double tolerance)
        : this(Surface.Plane(origin, normal), tolerance) { }

    public Surface Knife => knife;

    /// <summary>
    /// Puts a vertex wherever the knife crosses an edge. Do this for all polygons before dividing any.
    /// </summary>
    public void SplitEdges(IEnumerable<Polygon> polygons)
    {
        foreach (Polygon polygon in polygons)
        {
            foreach ((Edge edge, _) in polygon.Sides)
            {
                bool mayBulge = !knife.IsFlat || edge.Track is { IsStraight: false };
                if (mayBulge && examined.Add(edge) && Summit(edge, polygon.Surface) is Vector3D summit)
                {
                    (Edge first, Edge second) = edge.Split(summit);
                    examined.UnionWith([first, second]);
                    SplitAtCrossing(first, polygon.Surface);
                    SplitAtCrossing(second, polygon.Surface);
                }
                else
                {
                    SplitAtCrossing(edge, polygon.Surface);
                }
            }
        }
    }

    /// <summary>Whether an edge that has been split lies in the knife.</summary>
    public bool Holds(Edge edge) => Side(edge.Start) == 0 && Side(edge.End) == 0;

    /// <summary>The parts of some polygons of one surface on each side of a plane.</summary>
    /// <param name="polygons">The polygons.</param>
    /// <param name="sign">
    /// 1 if the solid is behind them, and -1 if in front. One in the plane goes with the solid.
    /// </param>
    public (List<Polygon> Below, List<Polygon> Above) Divide(Polygon[] polygons, int sign)
    {
        (List<Polygon> below, List<Polygon> above) = ([], []);
        Surface surface = polygons[0].Surface;
        foreach (Polygon polygon in polygons)
        {
            (bool isBelow, bool isAbove) = (false, false);
            foreach (HalfEdge side in polygon.Sides)
            {
                (isBelow, isAbove) = (isBelow || Side(side.From) < 0, isAbove || Side(side.From) > 0);
            }

            if (isBelow && isAbove)
            {
                Clip(polygon, below, above);
            }
            else
            {
                isBelow |= !isAbove && sign * surface.NormalAt(polygon.Sides[0].From.Position).Dot(knife.Normal) > 0;
                (isBelow ? below : above).Add(polygon);
            }
        }

        // An edge inside a face that happens to lie in the plane now bounds both parts.
        foreach ((Edge edge, _) in above.Count > 0 ? Polygon.Rim(below) : [])
        {
            edge.Track ??= Section(surface);
        }

        return (below, above);
    }

    /// <summary>
    /// The parts of one polygon with their sides, 1 above and -1 below, after splitting its edges. Null if it lies in
    /// the knife, or a crossing was not found.
    /// </summary>
    public (Polygon Part, int Side)[]? Halve(Polygon polygon)
    {
        SplitEdges([polygon]);
        int[] signs = [.. polygon.Sides.Select(side => Side(side.From)).Where(sign => sign != 0).Distinct()];
        if (signs.Length == 0 || Array.Exists(polygon.Sides, side => Side(side.From) * Side(side.To) < 0))
        {
            return null;
        }

        foreach ((Edge edge, _) in polygon.Sides.Where(side => Side(side.From) == 0 && Side(side.To) == 0))
        {
            edge.Track ??= Section(polygon.Surface);
        }

        if (signs is [int only])
        {
            return [(polygon, only)];
        }

        (List<Polygon> below, List<Polygon> above) = ([], []);
        Clip(polygon, below, above);
        return [.. below.Select(part => (part, -1)), .. above.Select(part => (part, 1))];
    }

    /// <summary>An edge inside a face is taken to be the normal section between its ends.</summary>
    private static Track Course(Edge edge, Surface surface)
    {
        (Vector3D start, Vector3D end) = (edge.Start.Position, edge.End.Position);
        return edge.Track
            ?? Track.Between(
                surface,
                Surface.Plane(start, surface.NormalAt(0.5 * (start + end)).Cross(end - start).Unit)
            );
    }

    private double Height(Vector3D point) => knife.Height(point);

    private int Side(Vector3D point) =>
        Height(point) is var height && Math.Abs(height) > tolerance ? Math.Sign(height) : 0;

    private int Side(Vertex vertex) =>
        knife.IsFlat ? Side(vertex.Position)
        : knownSides.TryGetValue(vertex, out int side) ? side
        : knownSides[vertex] = Side(vertex.Position);

    private Track Section(Surface surface) =>
        sections.TryGetValue(surface, out Track? track) ? track : sections[surface] = Track.Between(surface, knife);

    /// <summary>
    /// The top of an edge's bulge over the knife, if that is on a side where neither of its ends is.
    /// </summary>
    private Vector3D? Summit(Edge edge, Surface surface)
    {
        (Vector3D start, Vector3D end) = (edge.Start.Position, edge.End.Position);
        (double first, double last) = (Height(start), Height(end));
        if (
            Side(edge.Start) * Side(edge.End) < 0
            || Math.Min(Math.Abs(first), Math.Abs(last)) > (end - start).Length / 2
        )
        {
            return null;
        }

        // The vertex of the parabola through the heights of the ends and the middle.
        Track track = Course(edge, surface);
        double bulge = Height(track.Over(start, end, 0.5)[0]) - (first + last) / 2,
            t = 0.5 + (last - first) / (8 * bulge);
        if (!(Math.Abs(bulge) > tolerance && t is > 0 and < 1))
        {
            return null;
        }

        Vector3D summit = track.Over(start, end, t)[0];
        return Side(summit) is not 0 and var side && side != Side(start) && side != Side(end) ? summit : null;
    }

    private void SplitAtCrossing(Edge edge, Surface surface)
    {
        (Vector3D start, Vector3D end) = (edge.Start.Position, edge.End.Position);
        if (Side(edge.Start) * Side(edge.End) >= 0)
        {
            return;
        }

        Vector3D point = Course(edge, surface).Root(start, end, Height, 1e-4 * tolerance);
        double miss = Height(point);
        bool isFound = knife.IsFlat || Math.Abs(miss) <= MostMiss * (end - start).Length + surface.Uncertainty;
        (Edge first, Edge second) = edge.Split(isFound ? point - miss * knife.NormalAt(point) : point);
        examined.UnionWith([first, second]);
    }

    private void Clip(Polygon polygon, List<Polygon> below, List<Polygon> above)
    {
        Vertex[] inPlane = [.. polygon.Sides.Select(side => side.From).Where(vertex => Side(vertex) == 0).Distinct()];
        Vector3D origin = inPlane[0].Position,
            front = polygon.Surface.NormalAt(origin),
            along = front.Cross(knife.NormalAt(origin));
        (List<HalfEdge> lower, List<HalfEdge> upper) = ([], []);
        foreach (HalfEdge side in polygon.Sides)
        {
            // An edge in the plane goes to the side on its left.
            int sum = Side(side.From) + Side(side.To);
            (sum < 0 || (sum == 0 && side.Chord.Dot(along) > 0) ? lower : upper).Add(side);
        }

        // Along the section, a new edge is needed wherever more of the lower chains have ended than have begun.
        Dictionary<Vertex, int> ended = [];
        foreach (HalfEdge side in lower)
        {
            ended[side.To] = ended.GetValueOrDefault(side.To) + 1;
            ended[side.From] = ended.GetValueOrDefault(side.From) - 1;
        }

        inPlane = [.. inPlane.OrderBy(vertex => (vertex.Position - origin).Dot(along))];
        for (int i = 0, open = 0; i + 1 < inPlane.Length; i++)
        {
            open += ended.GetValueOrDefault(inPlane[i]);
            if (open != 0)
            {
                var side = new HalfEdge(
                    new Edge(inPlane[i], inPlane[i + 1], Section(polygon.Surface)),
                    Math.Sign(open)
                );
                lower.AddRange(Enumerable.Repeat(side, Math.Abs(open)));
                upper.AddRange(Enumerable.Repeat(side.Reversed, Math.Abs(open)));
            }
        }

        IEnumerable<Polygon> Parts(HalfEdge[] sides) =>
            (polygon.Surface.IsFlat || inPlane.Length == 2 ? [sides] : Polygon.Chains(sides, front)).Select(
                chain => new Polygon(polygon.Surface, chain)
            );
        below.AddRange(Parts([.. lower]));
        above.AddRange(Parts([.. upper]));
    }
}
