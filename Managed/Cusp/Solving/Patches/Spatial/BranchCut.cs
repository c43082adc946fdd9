using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>
/// Where an edge's units are not smooth, other than on the edge itself. In its chart that is a sector of the half-plane
/// y = 0, x &lt; 0, and the rays that bound the sector.
/// </summary>
internal sealed class BranchCut
{
    /// <summary>The least angle between a patch's surface and the sector.</summary>
    public const double Clearance = 0.05;

    /// <summary>The least angle between the surface and a singular ray.</summary>
    private const double Cone = 0.2;

    /// <summary>A chord may stray from a curved surface by this share of its length.</summary>
    private const double Sag = 0.05;

    private readonly bool isHalfLine;
    private readonly double blur,
        cone,
        sin,
        cos;

    /// <summary>The range of z that is on the edge. An end that has turned away from the line is no limit.</summary>
    private readonly double first,
        last;

    /// <param name="edge">The wedge, with its chart.</param>
    /// <param name="blur">What is nearer than this to the line counts as on it.</param>
    public BranchCut(NearbyEdge edge, double blur)
    {
        EdgePath path = edge.Edge.Path;
        double EndAt(Vector3D end, int way) =>
            edge.Chart.Map(end).Place is var place && !path.IsClosed && way * place.Z + blur > Radius(place)
                ? place.Z
                : way * double.PositiveInfinity;
        Vector3D[] ends = [path.Nodes[0], path.Nodes[^1]];
        (isHalfLine, this.blur, (sin, cos)) = (edge.IsHalfLine, blur, Math.SinCos(edge.Sweep));
        cone = Math.Min(Cone, 0.4 * edge.Sweep);
        (first, last) = isHalfLine
            ? (0, EndAt(ends.MaxBy(end => (end - edge.Chart.Origin).Length), 1))
            : (EndAt(ends[0], -1), EndAt(ends[1], 1));
    }

    /// <summary>The distance of a place from the z axis.</summary>
    public static double Radius(Vector3D place) => Math.Sqrt(place.X * place.X + place.Y * place.Y);

    /// <summary>
    /// Whether a triangle of the chart comes too near. It is exact if it lies on the surface, not only near.
    /// </summary>
    public bool Meets(Vector3D a, Vector3D b, Vector3D c, bool isExact)
    {
        bool IsBehind(Vector3D place, double margin) => place.X < -margin && place.Z * sin + place.X * cos > 0;
        bool Crosses(Vector3D from, Vector3D to) =>
            (Math.Abs(from.Y) < -Clearance * from.X && IsBehind(from, blur))
            || (
                from.Y < 0 != to.Y < 0
                && IsBehind(
                    from + from.Y / (from.Y - to.Y) * (to - from),
                    blur + (isExact ? 0 : Sag * (to - from).Length)
                )
            );

        // Each of these takes a singular ray to the positive z axis.
        Vector3D Ahead(Vector3D place) => place with { Z = place.Z - last };
        Vector3D Back(Vector3D place) =>
            isHalfLine
                ? new(place.X * cos + place.Z * sin, place.Y, place.Z * cos - place.X * sin)
                : place with
                {
                    Z = first - place.Z,
                };
        return Crosses(a, b)
            || Crosses(b, c)
            || Crosses(c, a)
            || EntersCone(Ahead(a), Ahead(b), Ahead(c))
            || EntersCone(Back(a), Back(b), Back(c));
    }

    /// <summary>Whether a triangle comes near the positive z axis.</summary>
    private bool EntersCone(Vector3D a, Vector3D b, Vector3D c)
    {
        bool Holds(Vector3D place) => place.Z > blur && Radius(place) < cone * place.Z;
        bool Passes(Vector3D from, Vector3D to)
        {
            Vector3D step = to - from;
            double nearest = -(from.X * step.X + from.Y * step.Y) / (step.X * step.X + step.Y * step.Y);
            return Holds(from) || (nearest is > 0 and < 1 && Holds(from + nearest * step));
        }

        if (!(a.Z > blur || b.Z > blur || c.Z > blur))
        {
            return false;
        }

        // These are the axis's barycentric coordinates, up to a factor.
        (double u, double v, double w) = (b.Cross(c).Z, c.Cross(a).Z, a.Cross(b).Z);
        return (u * v > 0 && v * w > 0 && (u * a.Z + v * b.Z + w * c.Z) / (u + v + w) > blur)
            || Passes(a, b)
            || Passes(b, c)
            || Passes(c, a);
    }
}
