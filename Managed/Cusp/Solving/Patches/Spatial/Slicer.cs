using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Spatial.Panels;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>
/// Divides polygons by a plane. It goes by the sides that vertices are on, so the parts always meet edge to edge, and
/// the new vertices lie on the true curves and surfaces.
/// </summary>
/// <param name="origin">A point of the plane.</param>
/// <param name="normal">The unit vector that points above it.</param>
/// <param name="tolerance">A vertex that is nearer than this lies in the plane.</param>
internal sealed class Slicer(Vector3D origin, Vector3D normal, double tolerance)
{
    private readonly Dictionary<Surface, Track> sections = [];
    private readonly HashSet<Edge> examined = [];

    public Surface Plane { get; } = Surface.Plane(origin, normal);

    /// <summary>
    /// Puts a vertex wherever the plane crosses an edge. Do this for all polygons before dividing any.
    /// </summary>
    public void SplitEdges(IEnumerable<Polygon> polygons)
    {
        foreach (Polygon polygon in polygons)
        {
            foreach ((Edge edge, _) in polygon.Sides)
            {
                if (edge.Track is { IsStraight: false } && examined.Add(edge) && Summit(edge) is Vector3D summit)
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

    /// <summary>The parts of some polygons of one surface on each side.</summary>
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
                isBelow |= !isAbove && sign * surface.NormalAt(polygon.Sides[0].From.Position).Dot(normal) > 0;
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

    private double Height(Vector3D point) => (point - origin).Dot(normal);

    private int Side(Vector3D point) =>
        Height(point) is var height && Math.Abs(height) > tolerance ? Math.Sign(height) : 0;

    private int Side(Vertex vertex) => Side(vertex.Position);

    private Track Section(Surface surface) =>
        sections.TryGetValue(surface, out Track? track) ? track : sections[surface] = Track.Between(surface, Plane);

    /// <summary>
    /// The top of a curved edge's bulge, if that is on a side of the plane where neither of its ends is.
    /// </summary>
    private Vector3D? Summit(Edge edge)
    {
        (Vector3D start, Vector3D end) = (edge.Start.Position, edge.End.Position);
        (double first, double last) = (Height(start), Height(end));
        if (Side(start) * Side(end) < 0 || Math.Min(Math.Abs(first), Math.Abs(last)) > (end - start).Length / 2)
        {
            return null;
        }

        // The vertex of the parabola through the heights of the ends and the middle.
        double bulge = Height(edge.Track!.Over(start, end, 0.5)[0]) - (first + last) / 2,
            t = 0.5 + (last - first) / (8 * bulge);
        if (!(Math.Abs(bulge) > tolerance && t is > 0 and < 1))
        {
            return null;
        }

        Vector3D summit = edge.Track.Over(start, end, t)[0];
        return Side(summit) is not 0 and var side && side != Side(start) && side != Side(end) ? summit : null;
    }

    private void SplitAtCrossing(Edge edge, Surface surface)
    {
        (Vector3D start, Vector3D end) = (edge.Start.Position, edge.End.Position);
        if (Side(start) * Side(end) >= 0)
        {
            return;
        }

        // An edge inside a face is taken to be the normal section between its ends.
        Track track = edge.Track
            ?? Track.Between(
                surface,
                Surface.Plane(start, surface.NormalAt(0.5 * (start + end)).Cross(end - start).Unit)
            );

        Vector3D point = track.Root(start, end, Height, 1e-4 * tolerance);
        (Edge first, Edge second) = edge.Split(point - Height(point) * normal);
        examined.UnionWith([first, second]);
    }

    private void Clip(Polygon polygon, List<Polygon> below, List<Polygon> above)
    {
        Vertex[] inPlane = [.. polygon.Sides.Select(side => side.From).Where(vertex => Side(vertex) == 0).Distinct()];
        Vector3D front = polygon.Surface.NormalAt(inPlane[0].Position),
            along = front.Cross(normal);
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
            (polygon.Surface.IsFlat || inPlane.Length == 2 ? [sides] : Loop.Chains(sides, front)).Select(
                chain => new Polygon(polygon.Surface, chain)
            );
        below.AddRange(Parts([.. lower]));
        above.AddRange(Parts([.. upper]));
    }
}
