using System.Numerics;

namespace Cusp.Study;

/// <summary>A point of a <see cref="Sheet"/>, and its derivatives by the two parameters.</summary>
internal readonly record struct SheetPoint(Triple At, Triple AlongS, Triple AlongT = default)
{
    public static SheetPoint Lerp(SheetPoint a, SheetPoint b, double share) =>
        new(
            Triple.Lerp(a.At, b.At, share),
            Triple.Lerp(a.AlongS, b.AlongS, share),
            Triple.Lerp(a.AlongT, b.AlongT, share)
        );

    /// <summary>Its length is the element of area. In the plane it points to the right of the curve.</summary>
    public Triple Normal(int dimension) => AlongS.Cross(dimension == 2 ? Triple.Up : AlongT);
}

/// <summary>A smooth curve in s, or surface in s and t. Both run from 0 to 1.</summary>
internal delegate SheetPoint Sheet(double s, double t);

/// <summary>Ways to make sheets. The normals of closed ones point outward.</summary>
internal static class Sheets
{
    public static Sheet Point(Triple at) => (_, _) => new SheetPoint(at, default);

    public static Sheet Line(Triple from, Triple to) => (s, _) => new SheetPoint(Triple.Lerp(from, to, s), to - from);

    /// <summary>The sides of a polygon, the first from its first corner.</summary>
    public static IEnumerable<Sheet> Polygon(Complex[] corners) =>
        corners.Select((corner, i) => Line(corner, corners[(i + 1) % corners.Length]));

    /// <summary>With these semi-axes.</summary>
    public static Sheet Ellipse(Triple centre, Triple first, Triple second) =>
        (s, _) =>
        {
            (double sin, double cos) = double.SinCosPi(2 * s);
            return new SheetPoint(centre + (cos * first + sin * second), 2 * Math.PI * (cos * second - sin * first));
        };

    public static Sheet Circle(Disc disc) => Ball(2, disc.Centre, disc.Radius);

    /// <summary>A circle; or a sphere, on which s runs from the top down and t runs round.</summary>
    public static Sheet Ball(int dimension, Triple centre, double radius) =>
        dimension == 2
            ? Ellipse(centre, radius * Triple.Unit(0), radius * Triple.Unit(1))
            : Revolved(centre, Part(Ellipse(default, radius * Triple.Up, radius * Triple.Unit(0)), 0, 0.5));

    /// <summary>Turns a curve in x and z about an upright axis.</summary>
    public static Sheet Revolved(Triple centre, Sheet meridian) =>
        (s, t) =>
        {
            ((Triple at, Triple along, _), (double sin, double cos)) = (meridian(s, 0), double.SinCosPi(2 * t));
            Triple Turn(Triple v) => new(cos * v.X, sin * v.X, v.Z);
            return new SheetPoint(centre + Turn(at), Turn(along), 2 * Math.PI * Triple.Up.Cross(Turn(at)));
        };

    /// <summary>Turns a curve in x and y about the y axis.</summary>
    public static Sheet AboutY(Sheet meridian) =>
        (s, t) =>
        {
            ((Triple at, Triple along, _), (double sin, double cos)) = (meridian(s, 0), double.SinCosPi(2 * t));
            Triple Turn(Triple v) => new(cos * v.X, v.Y, sin * v.X);
            return new SheetPoint(Turn(at), Turn(along), Math.Tau * Turn(at).Cross(Triple.Unit(1)));
        };

    /// <summary>The ruled surface between two curves.</summary>
    public static Sheet Between(Sheet first, Sheet second) =>
        (s, t) =>
        {
            (SheetPoint a, SheetPoint b) = (first(s, 0), second(s, 0));
            return SheetPoint.Lerp(a, b, t) with { AlongT = b.At - a.At };
        };

    /// <summary>The part between two values of s.</summary>
    public static Sheet Part(Sheet sheet, double from, double to) =>
        (s, t) =>
        {
            SheetPoint point = sheet(double.Lerp(from, to, s), t);
            return point with { AlongS = (to - from) * point.AlongS };
        };

    /// <summary>Slows down at both ends of s, which doubles the order of a rule on singularities there.</summary>
    public static Sheet Eased(Sheet sheet) =>
        (s, t) =>
        {
            SheetPoint point = sheet(s * s * (3 - 2 * s), t);
            return point with { AlongS = 6 * s * (1 - s) * point.AlongS };
        };

    /// <summary>The zeros of a level set that rises along every ray from a centre.</summary>
    public static Sheet Star(int dimension, Triple centre, Formula levelSet) =>
        Crossing(Point(centre), Ball(dimension, centre, 1), levelSet);

    /// <summary>Where a level set is zero on each line from one sheet, where it is negative, to another.</summary>
    public static Sheet Crossing(Sheet inside, Sheet outside, Formula levelSet) =>
        (s, t) =>
        {
            (SheetPoint a, SheetPoint b) = (inside(s, t), outside(s, t));
            Triple step = b.At - a.At;
            SheetPoint point = SheetPoint.Lerp(a, b, ZeroOn(Line(a.At, b.At), levelSet));
            Triple gradient = levelSet.Jet(point.At).Gradient;
            Triple Tangent(Triple along) => along - gradient.Dot(along) / gradient.Dot(step) * step;
            return new SheetPoint(point.At, Tangent(point.AlongS), Tangent(point.AlongT));
        };

    /// <summary>The s at which a level set turns positive on a curve, by Newton's method in a bracket.</summary>
    public static double ZeroOn(Sheet curve, Formula levelSet)
    {
        const double LastStep = 1e-9;
        (double low, double high, double s) = (0, 1, 0.5);
        while (high - low > 1e-15)
        {
            SheetPoint point = curve(s, 0);
            Dual level = levelSet.Jet(point.At);
            double next = s - level.Value / level.Gradient.Dot(point.AlongS);
            if (Math.Abs(next - s) < LastStep)
            {
                return next;
            }

            (low, high) = level.Value < 0 ? (s, high) : (low, s);
            s = low < next && next < high ? next : (low + high) / 2;
        }

        return s;
    }
}
