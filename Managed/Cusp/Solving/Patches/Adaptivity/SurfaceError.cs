using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Adaptivity;

/// <summary>
/// What it costs not to know the true surfaces. Each condition is tried on its surface moved by the uncertainty, and
/// tilted as a ripple of that height would tilt it; the change of the residual is about the change of u.
/// </summary>
internal static class SurfaceError
{
    /// <summary>
    /// A step stays below this share of the length over which u can vary, and the result is scaled up.
    /// </summary>
    private const double LongestStep = 0.1;

    /// <summary>A ripple is about this many of those lengths long.</summary>
    private const double RippleLength = 4;

    private const int Stride = 3;

    /// <summary>The end of a curve is a tip if it is this many times less certain than the middle.</summary>
    private const double TipContrast = 1000;

    public static double Of(Skeleton skeleton, PatchExpansion[] expansions, PatchData data)
    {
        double worst = 0;
        IEnumerable<FacetRule> uncertain = skeleton.Facets.Where(facet =>
            facet.Beyond == facet.Plus
            && Array.Exists(facet.Points, point => point.At is { Uncertainty: > 0, Weight: > 0 })
        );
        foreach (var onFace in uncertain.GroupBy(facet => facet.Face!))
        {
            FacetRule[] facets = [.. onFace];
            RimPoint[][] here = [.. facets.Select(facet => facet.Points.Where((_, i) => i % Stride == 0).ToArray())],
                moved = [.. here.Select(points => Array.ConvertAll(points, Moved))];
            try
            {
                data.ReadConditions([.. facets.Select(facet => facet.Facet)], moved);
            }
            catch (CuspException fault) when (fault.Kind == ErrorKind.BadInput)
            {
                // Data that is undefined off the surface is carried along with it.
            }

            foreach ((FacetRule facet, RimPoint[] before, RimPoint[] after) in facets.Zip(here, moved))
            {
                worst = before.Zip(after, (a, b) => Change(facet, expansions, a, b)).Append(worst).Max();
                worst = Math.Max(worst, AtTips(facet, expansions));
            }
        }

        return worst;
    }

    /// <summary>
    /// A round tip that is too sharp to follow ends as a corner, whose place is far less certain than its sides'. If it
    /// moves, its singularity moves with it.
    /// </summary>
    private static double AtTips(FacetRule facet, PatchExpansion[] expansions)
    {
        // What is linear in the distance stays as it is when the tip moves.
        double Shift(FacetPoint at, int patch, int side)
        {
            double Rise(double by) =>
                expansions[patch].At(at.Position + side * by * at.Uncertainty * at.Normal, 0).Value
                - expansions[patch].At(at.Position, 0).Value;
            return patch < 0 ? 0 : Math.Abs(Rise(1) - 4 * Rise(0.25));
        }

        return facet
            .Points.Select(point => point.At)
            .Where(at =>
                at.IsTail && at.Uncertainty > TipContrast * facet.Face!.Curve!.At(facet.Face.Measure / 2).Uncertainty
            )
            .Select(at => Math.Max(Shift(at, facet.Minus, -1), Shift(at, facet.Plus, 1)))
            .Append(0)
            .Max();
    }

    private static double Length(in RimPoint point) => 1 / Math.Max(point.Minus.Wavenumber, point.Plus.Wavenumber);

    private static RimPoint Moved(RimPoint point)
    {
        (Vector3D normal, double step) = (point.At.Normal, Math.Min(point.At.Uncertainty, LongestStep * Length(point)));
        Vector3D tangent = normal.Z == 0 ? new Vector3D(-normal.Y, normal.X, 0) : normal.Perpendicular;
        Vector3D tilted = (normal + step / (RippleLength * Length(point)) * tangent).Unit;
        point.At = point.At with { Position = point.At.Position + step * normal, Normal = tilted };
        point.Minus.Conormal += point.Minus.Beta * (tilted - normal);
        point.Plus.Conormal += point.Plus.Beta * (tilted - normal);
        return point;
    }

    private static double Change(FacetRule facet, PatchExpansion[] expansions, RimPoint here, RimPoint moved)
    {
        (double OfValue, double OfFlux, double) Residuals(RimPoint point) =>
            PatchResiduals.Scaled(facet.Imposed(point, expansions));
        var (before, after) = (Residuals(here), Residuals(moved));
        double factor = Math.Clamp(here.At.Uncertainty / (LongestStep * Length(here)), 1, 1 / LongestStep);
        return factor * Math.Max(Math.Abs(after.OfValue - before.OfValue), Math.Abs(after.OfFlux - before.OfFlux));
    }
}
