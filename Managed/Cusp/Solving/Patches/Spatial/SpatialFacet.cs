using Cusp.Geometries;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>All that two patches share of one face or wall.</summary>
internal sealed class SpatialFacet(Face? face, Region[] regions) : Facet(face)
{
    public Region[] Regions => regions;

    public override FacetPoint[] Rule(RuleOrder order)
    {
        Patch[] patches = Plus is null ? [Minus] : [Minus, Plus];
        IEnumerable<FacetPoint> points = regions
            .SelectMany(region => region.Panels)
            .SelectMany(panel => panel.Rule(order, patches));
        foreach (
            NearbyEdge edge in patches
                .SelectMany(patch => patch.Edges)
                .Where(edge => edge is { Touches: true, HasUnits: true })
        )
        {
            double least = Clearance(edge);
            points = points.Where(point => edge.DistanceTo(point.Position) > least);
        }

        return [.. points];
    }

    /// <summary>
    /// Points that rounding puts on an edge have no flux, and are left out. Beside a step in the data u itself is off
    /// by that rounding over the distance, so they keep a million times as far away.
    /// </summary>
    private double Clearance(NearbyEdge edge) =>
        edge.IsStep
            ? Math.Max(edge.StepWidth, 1e6 * Math.Min(edge.Blur, 1e-11 * Minus.Frame.Radius))
            : 1.001 * edge.Blur;
}
