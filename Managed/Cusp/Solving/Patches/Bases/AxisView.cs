using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>The axis of a solid of revolution, as one patch sees it.</summary>
/// <param name="X">Its place; null in coordinates that shear it.</param>
/// <param name="Side">The least and greatest y at which the patch has a side on it, if it has one.</param>
/// <param name="Tips">The singular corners on it.</param>
internal sealed record AxisView(double? X, (double Low, double High)? Side, Apex[] Tips)
{
    /// <summary>Polynomials suffice on a patch that is further from the axis than this share of its radius.</summary>
    private const double WireReach = 0.5;

    /// <summary>Likewise from a tip. With its mirror image, a patch on the axis is twice as wide as it looks.</summary>
    private const double TipReach = 2;

    private const int MostTips = 2;

    public static AxisView Of(Patch patch, HashSet<Face> axis, Apex[] tips)
    {
        double[] heights =
        [
            .. from facet in patch.Facets
            where facet.Face is not null && axis.Contains(facet.Face)
            from point in facet.Rule(new RuleOrder(1, double.PositiveInfinity, 0.1))
            select point.Position.Y,
        ];
        return new AxisView(0, heights.Length > 0 ? (heights.Min(), heights.Max()) : null, tips);
    }

    public AxisView In(MovedPatch view) =>
        new(
            view.Map.IsDiagonal ? view.To(default).X : null,
            Side is var (low, high) ? (view.To(new(0, low, 0)).Y, view.To(new(0, high, 0)).Y) : null,
            view.Map.IsDiagonal ? Array.ConvertAll(Tips, tip => tip with { Position = view.To(tip.Position) }) : []
        );

    /// <summary>The patch's units for the tips and the stretch of the axis that are near it.</summary>
    public IEnumerable<LocalUnits> Units(Patch patch, int degree, InteriorRule rule)
    {
        (PatchFrame frame, Vector3D nearest) = (patch.Frame, rule.Positions.MinBy(point => point.X));
        (double Low, double High)? reached = Side ?? (patch.Apex is { IsTip: true, Position.Y: var y } ? (y, y) : null);
        if (X is double axis && reached is null && nearest.X - axis < WireReach * frame.Radius)
        {
            yield return new WireUnits(nearest with { X = axis }, 2 * frame.Radius, degree / 2);
        }

        foreach (
            Apex tip in Tips.Where(own => frame.Distance(own.Position) < TipReach * frame.Radius)
                .OrderBy(own => frame.Distance(own.Position))
                .Take(MostTips)
        )
        {
            // A tip's units are singular along half of the axis, which the patch must not reach.
            (double low, double high) = reached ?? (tip.Position.Y, tip.Position.Y);
            int[] free = Array.FindAll([-1, 1], way =>
                way * ((way < 0 ? low : high) - tip.Position.Y) < 1e-6 * frame.Radius
            );
            if (TipPowers.Of(tip, 2 * frame.Radius, degree, free) is { Count: > 0 } units)
            {
                yield return units;
            }
        }
    }
}
