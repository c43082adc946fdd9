using Cusp.Geometries.Polygons;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>
/// The surfaces of a patch's parts below and above a cut, each closed by the walls. Making them commits nothing.
/// </summary>
internal sealed class Halves
{
    private readonly Dictionary<Region, Region[]> parts = [];

    private Halves() { }

    public List<Bound> Below { get; } = [];

    public List<Bound> Above { get; } = [];

    /// <summary>With the cut's normal.</summary>
    public Region[] Walls { get; private set; } = [];

    /// <summary>Null if the cut misses the patch, or leaves a region that cannot be covered with panels.</summary>
    public static Halves? Of(SpatialPatch patch, Cut cut)
    {
        Bound[] bounds =
        [
            .. patch.Surface.SelectMany(
                facet => facet.Regions,
                (facet, region) => new Bound(region, facet.Minus == patch ? 1 : -1, facet.Face)
            ),
        ];
        double blur = Array.Find(patch.AlongSlits, along => along.Cut == cut).Blur;
        var slicer = new Slicer(cut.Origin, cut.Normal, patch.Tolerance + 4 * blur);
        slicer.SplitEdges(bounds.SelectMany(bound => bound.Region.Polygons));

        // All are divided before any is covered, since covering a curved region splits edges that others share.
        (List<Polygon> Below, List<Polygon> Above)[] divided = Array.ConvertAll(bounds, bound =>
            slicer.Divide(bound.Region.Polygons, bound.Sign)
        );
        var halves = new Halves();
        foreach ((Bound bound, (List<Polygon> below, List<Polygon> above)) in bounds.Zip(divided))
        {
            if (below.Count == 0 || above.Count == 0)
            {
                (above.Count == 0 ? halves.Below : halves.Above).Add(bound);
            }
            else if (
                Region.Of(below, patch.Tolerance) is Region[] lower
                && Region.Of(above, patch.Tolerance) is Region[] upper
            )
            {
                halves.parts[bound.Region] = [.. lower, .. upper];
                halves.Below.AddRange(lower.Select(region => bound with { Region = region }));
                halves.Above.AddRange(upper.Select(region => bound with { Region = region }));
            }
            else
            {
                return null;
            }
        }

        // The walls close the surface below, and so have the rim of the surface above.
        HalfEdge[] rim = [.. HalfEdge.Sum(halves.Above.SelectMany(bound => bound.Rim)), .. halves.FreeRimsIn(slicer)];
        if (
            halves.Below.Count == 0
            || halves.Above.Count == 0
            || Region.Of([new Polygon(slicer.Knife, rim)], patch.Tolerance) is not Region[] walls
        )
        {
            return null;
        }

        halves.Walls = walls;
        halves.Below.AddRange(walls.Select(wall => new Bound(wall, 1, null)));
        halves.Above.AddRange(walls.Select(wall => new Bound(wall, -1, null)));
        return halves;
    }

    /// <summary>What has become of a region of the patch.</summary>
    public Region[] PartsOf(Region region) => parts.GetValueOrDefault(region) ?? [region];

    /// <summary>Where a slit ends on the cut from one side, both ways along. The walls are divided there.</summary>
    private IEnumerable<HalfEdge> FreeRimsIn(Slicer slicer) =>
        from use in Below.Select(bound => (bound, IsAbove: false)).Concat(Above.Select(bound => (bound, IsAbove: true)))
        from side in use.bound.Rim
        where side.Edge.BoundsSlit && slicer.Holds(side.Edge)
        group (Side: side, use.IsAbove, use.bound.IsSlit) by side.Edge into uses
        where uses.ToArray() is [{ IsSlit: true } one, { IsSlit: true } other] && one.IsAbove == other.IsAbove
        from use in uses
        select use.Side;
}
