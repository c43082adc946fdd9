using Cusp.Geometries;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>All that two patches share of one face or wall.</summary>
internal sealed class SpatialFacet(Face? face, Region[] regions) : Facet(face)
{
    /// <summary>
    /// Beside a step in the data, u is off by the rounding of the edge over the distance. So points keep this many
    /// roundings away.
    /// </summary>
    private const double Margin = 1e6;

    public Region[] Regions => regions;

    public override FacetPoint[] Rule(RuleOrder order)
    {
        Patch[] patches = Plus is null ? [Minus] : [Minus, Plus];
        IEnumerable<FacetPoint> points = regions
            .SelectMany(region => region.Panels)
            .SelectMany(panel => panel.Rule(order, patches));
        foreach (NearbyEdge step in patches.SelectMany(patch => patch.Edges).Where(edge => edge.IsStep))
        {
            double least = Math.Max(step.StepWidth, Margin * Math.Min(step.Blur, 1e-11 * Minus.Frame.Radius));
            points = points.Where(point => step.DistanceTo(point.Position) > least);
        }

        return [.. points];
    }
}
