using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>Fits the lines and circles that follow an edge past a patch.</summary>
internal static class EdgeCharts
{
    /// <summary>
    /// A circle strays least from a curve if it meets it at Chebyshev's nodes, and most between them.
    /// </summary>
    private const double Node = 0.87,
        Between = 0.5;

    /// <summary>The wedges of a patch's piece at an edge, each in a chart whose origin is near a point.</summary>
    public static IEnumerable<NearbyEdge> Near(Patch patch, SingularEdge edge, Vector3D point, double distance)
    {
        EdgePath path = edge.Path;
        double place = path.Nearest(point).Place;
        if (path.IsStraight)
        {
            return Wedges(patch, edge, distance, path.At(place), (path.Direction(place), default), []);
        }

        double half = Math.Min(patch.Frame.HalfExtent(path.Direction(place)), path.Length / (path.IsClosed ? 4 : 2));
        place = path.IsClosed ? place : Math.Clamp(place, half, path.Length - half);
        Vector3D At(double share) => path.At(place + share * half);
        Vector3D origin = At(0);
        return Wedges(
            patch,
            edge,
            distance,
            origin,
            EdgeChart.Circle(At(-Node), origin, At(Node)),
            [At(-Between), At(Between)]
        );
    }

    /// <summary>Likewise in charts whose origin is the edge's first or last end, and whose z axis leaves it.</summary>
    public static IEnumerable<NearbyEdge> FromEnd(Patch patch, SingularEdge edge, bool isLast, double distance)
    {
        EdgePath path = edge.Path;
        (double start, int way) = isLast ? (path.Length, -1) : (0, 1);
        Vector3D origin = edge.Ends[isLast ? 1 : 0].Position,
            direction = path.Direction(start);
        double reach = Math.Min(
            path.Length,
            Math.Max(0, way * (patch.Frame.Centre - origin).Dot(direction)) + patch.Frame.HalfExtent(direction)
        );
        Vector3D At(double share) => path.At(start + way * share * reach);
        (Vector3D tangent, Vector3D bend) = path.IsStraight
            ? (direction, default)
            : EdgeChart.Circle(At(0.45), origin, At(0.9));
        tangent = double.CopySign(1, tangent.Dot(direction)) * tangent;
        IEnumerable<NearbyEdge> wedges = Wedges(
            patch,
            edge,
            distance,
            origin,
            (tangent, bend),
            path.IsStraight ? [] : [At(0.2), At(0.7)]
        );

        // Seen the other way along the edge, angles turn the other way.
        return !isLast
            ? wedges
            : wedges.Select(own =>
                own with
                {
                    Chart = new EdgeChart(origin, -tangent, own.Wedge.Middle, bend),
                    Wedge = own.Wedge with
                    {
                        Modes = Array.ConvertAll(own.Wedge.Modes, mode =>
                            mode with
                            {
                                Phase = Complex.Conjugate(mode.Phase),
                            }
                        ),
                    },
                }
            );
    }

    /// <summary>The same modes in a narrower wedge, whose middle is at some angle from that of the whole.</summary>
    public static NearbyEdge Turned(NearbyEdge edge, double angle, double opening)
    {
        EdgeChart chart = edge.Chart;
        Vector3D middle = Math.Cos(angle) * chart.Middle + Math.Sin(angle) * chart.Across;
        EdgeMode[] modes = Array.ConvertAll(edge.Wedge.Modes, mode =>
            mode with
            {
                Phase = mode.Phase * Complex.FromPolarCoordinates(1, mode.Exponent * angle),
            }
        );
        return edge with
        {
            Chart = new EdgeChart(chart.Origin, chart.Tangent, middle, chart.Bend),
            Wedge = edge.Wedge with { Middle = middle, Opening = opening, Modes = modes },
        };
    }

    private static IEnumerable<NearbyEdge> Wedges(
        Patch patch,
        SingularEdge edge,
        double distance,
        Vector3D origin,
        (Vector3D Tangent, Vector3D Bend) circle,
        Vector3D[] checks
    ) =>
        from wedge in edge.WedgesAt(origin, circle.Tangent)
        where wedge.Piece == patch.Piece && wedge.Modes.Length > 0
        let chart = new EdgeChart(origin, circle.Tangent, wedge.Middle, circle.Bend)
        select new NearbyEdge(edge, wedge, chart, distance)
        {
            Blur = checks.Append(origin).Max(chart.Distance) + 1e-12 * patch.Frame.Radius + 1e-15 * origin.Length,
        };
}
