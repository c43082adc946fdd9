using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Planar;

/// <summary>
/// Divides a 2D patch by a cut. The sides above the cut form chains that end on it, and the walls are whatever closes
/// them. That is a matter of counting ends, so a cut may pass through vertices, touch curves and run along sides.
/// </summary>
internal sealed class PlanarClipping(PlanarPatch patch, Cut cut)
{
    /// <summary>A node this close to the cut lies on it.</summary>
    private readonly double slack =
        1e-9 * patch.Measure / patch.Frame.Radius
        + 16 * PlaneVectors.Epsilon * (patch.Frame.Centre.Length + patch.Frame.Radius);

    /// <summary>The patches that the closed loops round some sides bound; null if the loops do not close.</summary>
    public static List<List<List<Side>>>? Components(IReadOnlyCollection<Side> sides)
    {
        if (Loops.Trace(sides) is not List<List<Side>> loops)
        {
            return null;
        }

        ILookup<bool, List<Side>> isOuter = loops.ToLookup(Loops.IsOuter);
        List<List<List<Side>>> components = [.. isOuter[true].Select(loop => new List<List<Side>> { loop })];
        if (components.Count == 0)
        {
            return null;
        }

        Outline?[] outlines = [.. isOuter[true].Select(loop => new PlanarOutline(loop))];
        foreach (List<Side> hole in isOuter[false])
        {
            components[Outline.Nearest(outlines, Middle(hole[0]).Position.InSpace())].Add(hole);
        }

        return components;
    }

    public (Patch[] Below, Patch[] Above)? Run()
    {
        foreach (Side side in patch.Sides.ToArray())
        {
            if (Crossings(side.Stretch) is { Count: > 0 } places)
            {
                side.Facet.Subdivide(places);
            }
        }

        ILookup<bool, Side> isAbove = patch.Sides.ToLookup(IsAbove);
        if (isAbove.Count < 2 || Walls(isAbove[true]) is not List<PlanarFacet> walls)
        {
            return null;
        }

        var below = Components([.. isAbove[false], .. walls.Select(wall => new Side(wall, false))]);
        var above = Components([.. isAbove[true], .. walls.Select(wall => new Side(wall, true))]);
        Patch Part(List<List<Side>> loops) => new PlanarPatch(patch.Piece, loops, patch.Frame.Axes[0].InPlane());
        return below is null || above is null ? null : ([.. below.Select(Part)], [.. above.Select(Part)]);
    }

    private static TrackPoint Middle(Side side) =>
        side.Stretch.Track.At(double.Lerp(side.Stretch.From, side.Stretch.To, 0.47));

    private double Height(Complex point) => cut.Height(point.InSpace());

    private double Along(Complex point) => (point.InSpace() - cut.Origin).Dot(cut.Tangent);

    /// <summary>The gradient of the height.</summary>
    private Complex Upwards(Complex point) => (cut.Normal - cut.Graph(Along(point)).Slope * cut.Tangent).InPlane();

    /// <summary>Between two turning points the height rises or falls throughout, so it has at most one root.</summary>
    private List<double> Crossings(Stretch stretch)
    {
        IEnumerable<double> turns = stretch.Roots(at => at.Velocity.Dot(Upwards(at.Position)), 1e-11);
        double HeightAt(double t) => Height(stretch.Track.At(t).Position);
        List<double> places = [];
        (double before, double heightBefore) = (stretch.From, HeightAt(stretch.From));
        foreach (double t in (IsNear(stretch.Box) ? turns : []).Append(stretch.To))
        {
            double height = HeightAt(t);
            if (Math.Min(height, heightBefore) < -slack && Math.Max(height, heightBefore) > slack)
            {
                places.Add(Bisection.Root(HeightAt, before, t, heightBefore));
            }
            else if (Math.Abs(height) <= slack && Math.Abs(heightBefore) > slack && stretch.To - t > 1e3 * slack)
            {
                places.Add(t);
            }

            (before, heightBefore) = (t, height);
        }

        return places;
    }

    private bool IsNear(Rectangle box) =>
        cut.Bend.Length > 0 || Math.Abs(Height(box.Centre)) <= box.Diagonal / 2 + slack;

    /// <summary>A side that runs along the cut belongs to where the patch is.</summary>
    private bool IsAbove(Side side)
    {
        TrackPoint middle = Middle(side);
        ReadOnlySpan<double> heights =
        [
            Height(side.Start.Position),
            Height(middle.Position),
            Height(side.End.Position),
        ];
        double furthest = 0;
        foreach (double height in heights)
        {
            furthest = Math.Abs(height) > Math.Abs(furthest) ? height : furthest;
        }

        return Math.Abs(furthest) > slack
            ? furthest > 0
            : side.Sign * middle.Velocity.Cross(Upwards(middle.Position)) > 0;
    }

    /// <summary>
    /// A wall starts where a chain of the upper sides ends, and runs along the cut until another begins.
    /// </summary>
    private List<PlanarFacet>? Walls(IEnumerable<Side> above)
    {
        Dictionary<Node, int> excess = [];
        foreach (Side side in above)
        {
            excess[side.End] = excess.GetValueOrDefault(side.End) + 1;
            excess[side.Start] = excess.GetValueOrDefault(side.Start) - 1;
        }

        // Where the cut crosses a slit, one wall ends before the next starts.
        HashSet<Node> onSlits =
        [
            .. patch.Sides.Where(side => side.IsSlit).SelectMany(side => new[] { side.Start, side.End }),
        ];
        double Delay(Node node) => onSlits.Contains(node) ? 100 * slack * excess.GetValueOrDefault(node) : 0;
        Node[] nodes =
        [
            .. patch
                .Sides.Select(side => side.Start)
                .Distinct()
                .Where(node => excess.GetValueOrDefault(node) != 0 || Math.Abs(Height(node.Position)) <= slack)
                .OrderBy(node => Along(node.Position) + Delay(node)),
        ];
        var track = new WallTrack(cut);
        List<PlanarFacet> walls = [];
        for (int i = 0, open = 0; i + 1 < nodes.Length; i++)
        {
            open += excess.GetValueOrDefault(nodes[i]);
            (double from, double to) = (Along(nodes[i].Position), Along(nodes[i + 1].Position));
            if (open is not (0 or 1) || (open == 1 && !(to > from)))
            {
                return null;
            }

            walls.AddRange(open == 1 ? [new PlanarFacet(new Stretch(track, from, to), nodes[i], nodes[i + 1])] : []);
        }

        return walls;
    }
}
