using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>
/// Finds the singular edges and vertices on or near a patch, and chooses the edges whose units it takes.
/// </summary>
internal sealed class PatchEdges
{
    /// <summary>An edge that is more than this many of a patch's radii away does not slow its polynomials.</summary>
    private const double Influence = 1.5;

    /// <summary>A patch takes the units of a severe edge that is within this share of its half width.</summary>
    private const double Reach = 0.7;

    /// <summary>The most edges whose units one patch takes.</summary>
    private const int MostEdges = 6;

    /// <summary>The share of a patch's width by which an edge may stray from its circle.</summary>
    private const double MostBlur = 1e-2;

    /// <summary>Vertices within this share of a patch's radius of one another count as one.</summary>
    private const double Cluster = 0.25;

    /// <summary>
    /// The angles that a branch cut from a vertex may span. The first reaches the diagonal of a cube.
    /// </summary>
    private static readonly double[] Sweeps = [0.955, 0.6, 0.35, 0.18];

    private readonly SpatialPatch patch;
    private readonly Vector3D[] severeVertices;

    /// <summary>The edges along which it has both sides of a slit.</summary>
    private readonly HashSet<Edge> doubled;

    /// <summary>The edges of slits that end on it.</summary>
    private readonly HashSet<SingularEdge> metAtEnds;

    /// <summary>
    /// Whether it holds several vertices of severe edges. Its rules would not resolve units for them.
    /// </summary>
    private readonly bool isCluster;

    /// <summary>
    /// Whether a step in the data ends on it. Then u does not shrink towards that vertex, and of the other edges' units
    /// only those of half-lines do likewise.
    /// </summary>
    private readonly bool endsStep;
    private readonly Lazy<Wireframe> coarse,
        fine;

    /// <param name="patch">The patch.</param>
    /// <param name="candidates">The edges of its piece that may be near it.</param>
    public PatchEdges(SpatialPatch patch, SingularEdge[] candidates)
    {
        this.patch = patch;
        (coarse, fine) = (new(() => Wireframe.Of(patch, false)), new(() => Wireframe.Of(patch, true)));
        ILookup<Edge, HalfEdge> rim = (candidates.Length > 0 ? patch.Bounds : [])
            .SelectMany(bound => bound.Rim.Where(side => bound.Face is not null || side.Edge.BoundsSlit))
            .ToLookup(side => side.Edge.Whole);
        doubled =
        [
            .. patch
                .Bounds.Where(bound => bound.IsSlit)
                .SelectMany(bound => bound.Rim)
                .CountBy(side => side.Edge)
                .Where(uses => uses.Value > 1)
                .Select(uses => uses.Key),
        ];
        (SingularEdge Edge, HalfEdge[] Own)[] near = Array.ConvertAll(candidates, edge =>
            (edge, rim.Where(seam => edge.Seams.Contains(seam.Key)).SelectMany(sides => sides).ToArray())
        );

        // A cut along a slit passes through its vertices, so a patch may meet an edge at its end alone.
        HashSet<Vertex> held = Array.Exists(candidates, IsOnSlit)
            ? [.. patch.Bounds.SelectMany(bound => bound.Rim, (_, side) => side.From)]
            : [];
        metAtEnds = [.. candidates.Where(edge => IsOnSlit(edge) && held.Overlaps(edge.Ends))];
        (Vector3D Place, bool IsSevere)[] ends =
        [
            .. near.SelectMany(
                each =>
                    each.Edge.Ends.Where(end =>
                        each.Own.Any(side => side.From == end) || (IsOnSlit(each.Edge) && held.Contains(end))
                    ),
                (each, end) => (end.Position, each.Edge.IsSevere)
            ),
        ];
        Vertices = [.. ends.OrderByDescending(end => end.IsSevere).Select(end => end.Place).Distinct()];
        severeVertices = [.. ends.Where(end => end.IsSevere).Select(end => end.Place).Distinct()];
        isCluster = severeVertices.Length > 1;
        endsStep = severeVertices.Length == 1 && near.Any(each => each.Own.Length > 0 && each.Edge.Exponent == 0);
        NearbyEdge[] found = [.. near.SelectMany(each => Beside(each.Edge, each.Own))];

        // The units of only some of many mild edges would gain nothing.
        bool isCrowded = found.Count(edge => edge.Touches) > MostEdges;
        HashSet<NearbyEdge> chosen =
        [
            .. found
                .Where(edge => edge.HasUnits && (!isCrowded || (edge.Edge.IsSevere && !edge.Wedge.IsShielded)))
                .OrderBy(edge => edge.Distance)
                .ThenBy(edge => edge.Exponent)
                .TakeWhile((edge, rank) => rank < (edge.Touches ? MostEdges : MostEdges - 2)),
        ];
        Edges = [.. found.Select(edge => edge with { HasUnits = chosen.Contains(edge) })];
        Poles = isCluster ? [] : VertexPoles.Of(patch, Edges, Vertices, coarse);
    }

    public NearbyEdge[] Edges { get; }

    public Pole[] Poles { get; }

    /// <summary>The ends of edges that lie on the patch.</summary>
    public Vector3D[] Vertices { get; }

    /// <summary>Whether the patch holds vertices of severe edges that are far apart.</summary>
    public bool HasDistantVertices =>
        isCluster && severeVertices.Any(vertex => (vertex - severeVertices[0]).Length > Cluster * patch.Frame.Radius);

    /// <summary>
    /// Whether the patch bends round several edges by more than half a turn in all, with no vertex where they meet. It
    /// may then encircle a needle, whose field its units cannot give.
    /// </summary>
    public bool Encircles =>
        Vertices.Length == 0
        && Array.FindAll(Edges, edge => edge is { Touches: true, Edge.IsSevere: true, Wedge.Opening: > Math.PI })
            is [_, _, ..] reentrant
        && reentrant.Sum(edge => edge.Wedge.Opening - Math.PI) > 1.05 * Math.PI;

    /// <summary>Those of some edges that are near enough to a box to matter there, or in any part of it.</summary>
    public static SingularEdge[] Near(PatchFrame frame, SingularEdge[] edges) =>
        Array.FindAll(edges, edge => Approach(frame, edge.Path).Distance <= Influence * frame.Radius + Sag(edge.Path));

    private static bool IsOnSlit(SingularEdge edge) => edge.Seams.First().BoundsSlit;

    /// <summary>More than a path's chords can be from its curve.</summary>
    private static double Sag(EdgePath path) => path.IsStraight ? path.Uncertainty : path.Length / 200;

    /// <summary>Whether a branch cut fits outside a wedge, and a patch inside it.</summary>
    public static bool HasRoom(EdgeWedge wedge) =>
        Math.Abs(wedge.Opening - Math.PI) < Math.PI - 4 * BranchCut.Clearance;

    /// <summary>The point of a path's chords that is nearest to a box, and among those to its centre.</summary>
    private static (Vector3D Point, double Distance) Approach(PatchFrame frame, EdgePath path)
    {
        const int Steps = 20;
        double Cost(Vector3D point) => frame.Distance(point) + 1e-3 * (point - frame.Centre).Length;
        (Vector3D best, double least) = (path.Nodes[0], Cost(path.Nodes[0]));
        for (int i = 1; i < path.Nodes.Length; i++)
        {
            // The cost is convex along a chord, and least within the box's own extent along it.
            (Vector3D from, Vector3D way, double length) = (
                path.Nodes[i - 1],
                (path.Nodes[i] - path.Nodes[i - 1]).Unit,
                (path.Nodes[i] - path.Nodes[i - 1]).Length
            );
            (double middle, double half) = ((frame.Centre - from).Dot(way), frame.HalfExtent(way));
            (double low, double high) = (Math.Clamp(middle - half, 0, length), Math.Clamp(middle + half, 0, length));
            for (int step = 0; step < Steps && Cost(from + low * way) - 1.01 * (high - low) < least; step++)
            {
                (double one, double other) = (double.Lerp(low, high, 0.45), double.Lerp(low, high, 0.55));
                (low, high) = Cost(from + one * way) < Cost(from + other * way) ? (low, other) : (one, high);
            }

            Vector3D point = from + (low + high) / 2 * way;
            (best, least) = Cost(point) < least ? (point, Cost(point)) : (best, least);
        }

        return (best, frame.Distance(best));
    }

    /// <summary>The wedges of the patch's piece at an edge, of which the patch's rim has the given parts.</summary>
    private IEnumerable<NearbyEdge> Beside(SingularEdge edge, HalfEdge[] own)
    {
        Vector3D nearest = own.Length > 0 ? Middle(own, edge.Path) : Approach(patch.Frame, edge.Path).Point;
        double distance =
            own.Length > 0 || metAtEnds.Contains(edge)
                ? 0
                : Math.Max(patch.Tolerance, coarse.Value.DistanceTo(nearest));
        NearbyEdge[] wedges =
        [
            .. EdgeCharts.Near(patch, edge, nearest, distance).Select(wedge => Narrowed(wedge, own)),
        ];
        foreach ((int index, NearbyEdge wedge) in wedges.Index())
        {
            bool isWanted =
                HasRoom(wedge.Wedge) && (wedge.Touches || (edge.IsSlowing && distance < Reach * Width(wedge)));
            NearbyEdge? served =
                !isWanted ? null
                : endsStep && wedge is { Touches: true, Exponent: > 0 }
                    ? FromVertex(wedge, index, own) ?? Served(wedge, own)
                : Served(wedge, own) ?? FromVertex(wedge, index, own);

            // The wedge on the other side of a slit may have no modes, and so be missing.
            bool isOnly = wedges.Length == 1 && (wedge.IsWrapped || !IsOnSlit(edge));
            if (served is not null || isOnly || !wedge.Touches || Fills(wedge))
            {
                yield return served ?? wedge;
            }
        }
    }

    /// <summary>
    /// The whole turn round the free rim of a slit leaves no room for a branch cut. A patch that does not wrap round it
    /// takes the part that it lies in as its wedge.
    /// </summary>
    private NearbyEdge Narrowed(NearbyEdge edge, HalfEdge[] own)
    {
        if (edge.Wedge.Opening < Math.Tau - 1e-3)
        {
            return edge;
        }

        if (Array.Exists(own, side => doubled.Contains(side.Edge)))
        {
            return edge with { IsWrapped = true };
        }

        (double least, double most) = (edge.Chart.IsStraight ? coarse : fine).Value.Angles(
            edge.Chart,
            3 * edge.Blur + MostBlur * Width(edge)
        );
        return EdgeCharts.Turned(edge, (least + most) / 2, Math.Max(Math.PI, most - least));
    }

    /// <summary>Half the patch's greatest extent across an edge.</summary>
    private double Width(NearbyEdge edge) =>
        patch
            .Frame.Axes.Zip(patch.Frame.HalfWidths, (axis, half) => half * axis.Cross(edge.Chart.Tangent).Length)
            .Max();

    /// <summary>
    /// A wedge with its units, if they are smooth inside the patch and follow these parts of the edge.
    /// </summary>
    private NearbyEdge? Served(NearbyEdge edge, HalfEdge[] own)
    {
        double blur = own.Select(side => edge.Chart.Distance(side.From.Position)).Append(edge.Blur).Max(),
            doubt = edge.Edge.Path.Uncertainty,
            width = Width(edge);
        return
            blur < MostBlur * width + doubt
            && (edge.Chart.IsStraight ? coarse : fine).Value.Admits(edge, 3 * (blur + doubt) + 1e-6 * width)
            ? edge with
            {
                Blur = blur,
                HasUnits = true,
            }
            : null;
    }

    /// <summary>The same with units that stop at the nearer vertex, for any branch cut that fits.</summary>
    private NearbyEdge? FromVertex(NearbyEdge line, int index, HalfEdge[] own)
    {
        double[] gaps = Array.ConvertAll(line.Edge.Ends, end => patch.Frame.Distance(end.Position));
        if (isCluster || gaps.Length == 0 || gaps.Min() > patch.Frame.Radius || line.Exponent > 1.5)
        {
            return null;
        }

        NearbyEdge? half = EdgeCharts
            .FromEnd(patch, line.Edge, gaps[1] < gaps[0], line.Distance)
            .Select(wedge => Narrowed(wedge, own))
            .ElementAtOrDefault(index);
        return half is null
            ? null
            : Sweeps
                .Select(sweep => Served(half with { Sweep = sweep }, own))
                .FirstOrDefault(served => served is not null);
    }

    /// <summary>Where a piece has several wedges at an edge, a patch need not lie in all of them.</summary>
    private bool Fills(NearbyEdge edge) => patch.Holds([edge.Chart.Origin + 1e-3 * Width(edge) * edge.Wedge.Middle])[0];

    /// <summary>The point of an edge that is nearest to the middle of some of its parts.</summary>
    private static Vector3D Middle(HalfEdge[] own, EdgePath path)
    {
        Vector3D sum = own.Aggregate(default(Vector3D), (total, side) =>
            total + side.Chord.Length * (side.From.Position - own[0].From.Position + 0.5 * side.Chord)
        );
        return path.At(path.Nearest(own[0].From.Position + sum / own.Sum(side => side.Chord.Length)).Place);
    }
}
