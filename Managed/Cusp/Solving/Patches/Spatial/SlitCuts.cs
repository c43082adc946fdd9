using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>
/// Finds the planes that part the two sides of a slit within one patch, whose units could not jump across it. A flat
/// slit is cut along. A curved one is cut through its free rim, and other cuts then part the rest.
/// </summary>
internal static class SlitCuts
{
    /// <summary>
    /// How far in front of a slit to look for the patch, as a share of the size of that part of the slit.
    /// </summary>
    private const double Step = 1e-4;

    /// <summary>The parts of a patch's surface that have the patch in front of them too.</summary>
    public static Bound[] Folded(SpatialPatch patch)
    {
        Bound[] slits = [.. patch.Bounds.Where(bound => bound.IsSlit)];
        bool IsFolded(Bound bound)
        {
            FacetPoint[] points = [.. bound.Region.Reference];
            double step = Step * Math.Sqrt(points.Sum(point => point.Weight));
            FacetPoint middle = points.MaxBy(point => point.Weight);
            return patch.Holds([middle.Position + step * middle.Normal])[0];
        }

        return slits.Length > 1 ? Array.FindAll(slits, IsFolded) : [];
    }

    /// <summary>Each with how far the slit or its rim may be from it. The largest slits come first.</summary>
    public static IEnumerable<(Cut Cut, double Blur)> Of(SpatialPatch patch, Bound[] folded)
    {
        IEnumerable<(Cut, double)> along =
            from bound in folded
            where bound.Region.Surface.IsFlat
            orderby bound.Region.Reference.Sum(point => point.Weight) descending
            select (new Cut(bound.Region.Rim[0].From.Position, bound.Region.Surface.Normal), bound.Region.Uncertainty);
        return along.Concat(
            from edge in folded.Length > 0 ? patch.Edges : []
            where edge.IsWrapped
            let cut = Through(edge)
            let blur = edge.Edge.Path.Uncertainty
            where PointsOn(patch, edge).All(point => Math.Abs(cut.Height(point)) <= patch.Tolerance + 4 * blur)
            select (cut, blur)
        );
    }

    /// <summary>The plane of a curved rim, or that which is square to the slit along a straight one.</summary>
    private static Cut Through(NearbyEdge edge) =>
        new(
            edge.Chart.Origin,
            edge.Chart.IsStraight ? edge.Chart.Middle : edge.Chart.Tangent.Cross(edge.Chart.Bend).Unit
        );

    private static IEnumerable<Vector3D> PointsOn(SpatialPatch patch, NearbyEdge edge) =>
        from bound in patch.Bounds
        from HalfEdge side in bound.Rim
        where edge.Edge.Seams.Contains(side.Edge.Whole)
        select side.From.Position;
}
