using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>
/// Two points of a patch's faces that look at each other across the outside, with nearly opposite normals. Deep dents,
/// slots, handles and cavities all have such pairs. Walls lie on a convex cell, and so look at nothing.
/// </summary>
internal readonly record struct Gap(Vector3D From, Vector3D To)
{
    /// <summary>The most that a concave part may turn without making a gap.</summary>
    private const double MostTurn = 0.7 * Math.PI;

    /// <summary>
    /// The line of sight leaves both faces at least so steeply, which it does not along a sharp, curved edge.
    /// </summary>
    private const double LeastSlope = 0.2;

    private const int MostPoints = 400;

    /// <summary>
    /// For each of some points of a shell, the gap to the point that faces it most squarely, if there is one.
    /// </summary>
    public static List<Gap> In(Shell shell, Ball[] holes)
    {
        FacetPoint[] points =
        [
            .. shell
                .Bounds.Where(bound => bound.Face is not null)
                .SelectMany(bound => bound.Outward(bound.Region.Samples))
                .Where(point => !Array.Exists(holes, hole => hole.Fills(point.Position))),
        ];
        points = Array.ConvertAll(EvenSpread.Indices(points.Length, MostPoints), i => points[i]);
        List<Gap> gaps = [];
        foreach (FacetPoint point in points)
        {
            double margin =
                1e-9 * Math.Sqrt(shell.Moments.Area) + 1e-13 * point.Position.Length + 4 * point.Uncertainty;
            (double least, Vector3D? opposite) = (Math.Cos(MostTurn), null);
            foreach (ref readonly FacetPoint other in points.AsSpan())
            {
                double cosine = point.Normal.Dot(other.Normal);
                if (
                    cosine < least
                    && other.Position - point.Position is var way
                    && Math.Min(point.Normal.Dot(way), -other.Normal.Dot(way)) > margin + LeastSlope * way.Length
                )
                {
                    (least, opposite) = (cosine, other.Position);
                }
            }

            if (opposite is Vector3D to)
            {
                gaps.Add(new Gap(point.Position, to));
            }
        }

        return gaps;
    }

    /// <summary>Whether it spans the notch outside an edge that the patch is on, or has units for.</summary>
    public bool IsInNotchOf(NearbyEdge edge, bool isHopeless) =>
        (edge.HasUnits || (edge.Touches && isHopeless))
        && edge.Wedge.Opening > Math.Tau - 1.5 * (Math.PI - MostTurn)
        && (edge.Chart.Map(From).Place, edge.Chart.Map(To).Place) is (var from, var to)
        && Math.Max(from.X, to.X) <= 0.1 * (To - From).Length;

    public bool IsCrossedBy(Cut cut) => cut.Height(From) < 0 != cut.Height(To) < 0;
}
