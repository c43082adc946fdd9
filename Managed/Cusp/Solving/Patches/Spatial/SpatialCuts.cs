using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>Proposes planes that divide a patch near its middle.</summary>
internal sealed class SpatialCuts
{
    /// <summary>An axis counts as about the longest down to this share of it.</summary>
    private const double LongEnough = 0.6;

    /// <summary>A plane grazes a surface where the cosine between their normals is above this.</summary>
    private const double GrazingCosine = 0.985;

    /// <summary>A cut moves by up to this share of its clearance to continue a neighbour's wall.</summary>
    private const double MostShift = 0.5;

    /// <summary>
    /// What a cut gains by parting both sides of every gap, after which the parts are likely to be simple.
    /// </summary>
    private const double GapReward = 10;

    private const int MostSquareCuts = 4,
        TiltedCuts = 4;

    private readonly SpatialPatch patch;

    /// <summary>For each vertex on a crease of the patch, the vertices next to it along creases.</summary>
    private readonly ILookup<Vertex, Vertex> creases;

    /// <summary>The edges where the neighbour changes and the surface goes on.</summary>
    private readonly Edge[] joints;

    private SpatialCuts(SpatialPatch patch)
    {
        this.patch = patch;
        ILookup<bool, Edge> edges = patch
            .Surface.SelectMany(facet => facet.Regions, (facet, region) => (facet.Face, region))
            .SelectMany(part => part.region.Rim, (part, side) => (side.Edge, On: (part.Face, part.region.Surface)))
            .GroupBy(use => use.Edge, use => use.On)
            .ToLookup(uses => uses.Distinct().Count() > 1, uses => uses.Key);
        creases = edges[true]
            .SelectMany(edge => new[] { (From: edge.Start, To: edge.End), (From: edge.End, To: edge.Start) })
            .ToLookup(way => way.From, way => way.To);
        joints = [.. edges[false]];
    }

    /// <summary>The best first. The last few are tilted, in case every square one meets the surface badly.</summary>
    public static IEnumerable<Cut> Of(SpatialPatch patch, int? axis, bool sparesHoles)
    {
        // A lone ball is best cut through its middle, since passing it by would only peel slabs off the patch.
        sparesHoles &= patch.NearbyHoles.Count(hole => patch.Frame.Reach(hole.Centre) < 1) > 1;
        (var cuts, PatchFrame frame) = (new SpatialCuts(patch), patch.Frame);
        int[] axes = axis is int given
            ? [given]
            : [.. Enumerable.Range(0, 3).Where(k => frame.HalfWidths[k] >= LongEnough * frame.Radius)];
        axes = Array.FindAll(axes, k => frame.HalfWidths[k] > 1e4 * patch.Tolerance);
        double Parted(Cut cut) => patch.Gaps.Count(gap => gap.IsCrossedBy(cut)) / Math.Max(1.0, patch.Gaps.Length);
        IEnumerable<Cut> square = axes.SelectMany(k =>
                cuts.Across(new Cut(frame.Centre, frame.Axes[k]), frame.HalfWidths[k], sparesHoles)
            )
            .OrderByDescending(cut => cut.Score * (1 + GapReward * Parted(cut.Cut)))
            .Take(MostSquareCuts)
            .Select(cut => cut.Cut);
        return axes.Length == 0
            ? []
            : square.Concat(Enumerable.Range(1, TiltedCuts).Select(turn => Tilted(frame, axes[0], turn)));
    }

    /// <summary>A few planes parallel to one and within a distance of it, the best first.</summary>
    public static IEnumerable<Cut> Near(SpatialPatch patch, Cut aim, double room) =>
        room > 1e4 * patch.Tolerance
            ? new SpatialCuts(patch)
                .Across(aim, room, sparesHoles: false)
                .OrderByDescending(cut => cut.Score)
                .Take(MostSquareCuts)
                .Select(cut => cut.Cut)
            : [];

    private static Cut Tilted(PatchFrame frame, int axis, int turn)
    {
        Vector3D Slope(int k) => frame.Axes[k % 3] / frame.HalfWidths[k % 3];
        Vector3D normal =
            Slope(axis) + 0.2 * (Math.Cos(2.4 * turn) * Slope(axis + 1) + Math.Sin(2.4 * turn) * Slope(axis + 2));
        return new Cut(frame.Centre + 0.1 * Math.Sin(turn) * frame.HalfWidths[axis] * frame.Axes[axis], normal.Unit);
    }

    /// <summary>Planes parallel to a middle one, and within half a range from it.</summary>
    private IEnumerable<(Cut Cut, double Score)> Across(Cut middle, double half, bool sparesHoles)
    {
        (PatchFrame frame, Vector3D normal) = (patch.Frame, middle.Normal);
        double Place(Vertex vertex) => middle.Height(vertex.Position) / half;
        double level = patch.Tolerance / half;

        // A crease may be crossed only where it runs on from one side to the other.
        bool IsCrossed(IGrouping<Vertex, Vertex> next) =>
            next.Count() == 2 && next.Min(Place) < Place(next.Key) - level && next.Max(Place) > Place(next.Key) + level;
        double[] obstacles =
        [
            .. creases.Where(next => !IsCrossed(next)).Select(next => Place(next.Key)),
            .. patch
                .Bounds.SelectMany(bound => bound.Region.Samples)
                .Where(point => Math.Abs(point.Normal.Dot(normal)) > GrazingCosine)
                .Select(point => middle.Height(point.Position) / half),
        ];
        obstacles = Array.FindAll(obstacles, place => Math.Abs(place) <= 1);
        IEnumerable<(double, double)> holes =
            from hole in patch.NearbyHoles
            where sparesHoles && frame.Reach(hole.Centre) < 1
            let height = middle.Height(hole.Centre)
            select ((height - hole.Radius) / half, (height + hole.Radius) / half);
        double[] walls =
        [
            .. joints
                .Where(edge =>
                    Math.Abs(Place(edge.Start) - Place(edge.End)) <= level
                    && (edge.End.Position - edge.Start.Position).Length > 1e4 * patch.Tolerance
                )
                .Select(edge => Place(edge.Start)),
        ];
        foreach ((double best, double score) in CutPlacement.Candidates(obstacles, holes))
        {
            double clearance = obstacles.Select(place => Math.Abs(place - best)).Append(0.4).Min();
            double place = walls
                .Where(wall => Math.Abs(wall - best) < MostShift * clearance)
                .DefaultIfEmpty(best)
                .MinBy(wall => Math.Abs(wall - best));
            var cut = new Cut(middle.Origin + place * half * normal, normal);
            yield return (cut, score * half);
        }
    }
}
