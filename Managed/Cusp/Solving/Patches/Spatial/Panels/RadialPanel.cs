using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial.Panels;

/// <summary>
/// A whole closed surface that is star-shaped, as seen along rays from the centre of an ellipsoid like it. The rules
/// are Gauss in the sine of the latitude, and trapezoidal in the longitude.
/// </summary>
internal sealed class RadialPanel : Panel
{
    /// <summary>The least cosine of the angle between a ray and the normal.</summary>
    private const double LeastFacing = 0.2;

    private readonly Ellipsoid ellipsoid;

    /// <summary>1 if the normals point out, and -1 if they point in.</summary>
    private readonly int sign;

    private RadialPanel(Projector projector, Ellipsoid ellipsoid, int sign)
        : base(projector) => (this.ellipsoid, this.sign) = (ellipsoid, sign);

    protected override bool IsBilinear => false;

    protected override bool HasSides => false;

    /// <summary>Null if the surface is not star-shaped, or too uneven for one rule.</summary>
    public static RadialPanel? Of(Polygon[] polygons, (Vector3D Position, Vector3D Normal)[] vertices, double size)
    {
        FacetPoint[] rough = Array.ConvertAll(polygons, polygon =>
        {
            Vector3D area = polygon.VectorArea;
            return new FacetPoint(polygon.Centre, area.Unit, area.Length, 0);
        });
        var ellipsoid = Ellipsoid.Of(rough);
        int sign = Moments.Of(rough, ellipsoid.Centre).Volume > 0 ? 1 : -1;
        if (
            !Array.TrueForAll(vertices, at => sign * at.Normal.Dot((at.Position - ellipsoid.Centre).Unit) > LeastFacing)
        )
        {
            return null;
        }

        // The polygons give the ellipsoid only roughly. The first panel's rule gives it well.
        var projector = new Projector(polygons[0].Surface, vertices, size);
        var first = new RadialPanel(projector, ellipsoid, sign);
        RadialPanel? second = first.Resolve() ? new RadialPanel(projector, Ellipsoid.Of(first.Reference), sign) : null;
        return second?.Resolve() == true ? second : null;
    }

    protected override double PointsFor(int degree, double share) => degree + 2;

    protected override (double Length, double Share) Extent(int way, Patch[] patches) =>
        (Math.PI * ellipsoid.Radii.Max(), 1);

    protected override double PointsPerRadian => 1 / Math.PI;

    protected override int PointsPerCount(int way) => way + 1;

    protected override (double[] Nodes, double[] Weights) LineRule(int way, int count) =>
        way == 0
            ? base.LineRule(way, count)
            : (
                [.. Enumerable.Range(0, 2 * count).Select(i => (i + 0.37) / (2 * count))],
                [.. Enumerable.Repeat(0.5 / count, 2 * count)]
            );

    protected override double[] Steps(int way, int cells) =>
        way == 0
            ? Array.ConvertAll(base.Steps(way, cells), step => (1 - double.CosPi(step)) / 2)
            : base.Steps(way, cells);

    protected override FacetPoint[] Map(double[] us, double[] vs)
    {
        (Vector3D centre, Vector3D[] axes, double[] radii) = ellipsoid;
        Vector3D[] round = Array.ConvertAll(vs, v =>
            radii[0] * double.CosPi(2 * v) * axes[0] + radii[1] * double.SinPi(2 * v) * axes[1]
        );
        Vector3D[] rays =
        [
            .. us.SelectMany(
                _ => round,
                (u, aside) => 2 * Math.Sqrt(u * (1 - u)) * aside + (2 * u - 1) * radii[2] * axes[2]
            ),
        ];

        // The ray S w, for a unit vector w, stands for the solid angle det S dw / |S w|^3.
        double scale = 4 * Math.PI * radii[0] * radii[1] * radii[2];
        return Projector.Cast(
            Array.ConvertAll(rays, ray => centre + ray),
            Array.ConvertAll(rays, ray => sign * ray.Unit),
            (i, point) => scale * (point - centre).Dot(point - centre) / Math.Pow(rays[i].Length, 3)
        );
    }
}
