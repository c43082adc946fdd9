using Cusp.Expressions;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Polygons;

/// <summary>How the zeros of a switch lie on a polygon.</summary>
/// <param name="Sign">The switch's sign on all of it, if that is sure.</param>
/// <param name="IsMonotone">Whether the switch rises in one direction, so that one curve at most crosses it.</param>
/// <param name="Across">Otherwise, a direction across which to halve it, if one is better than its longest.</param>
internal readonly record struct Passage(int? Sign, bool IsMonotone = false, Vector3D? Across = null);

/// <summary>The zero set of a switch in space, moved onto any faces and seams that it stands for.</summary>
internal sealed class ZeroSheet
{
    /// <summary>Of the angle between the slopes on a polygon and their mean, where a function is monotone.</summary>
    private const double LeastCosine = 0.9;

    /// <summary>The step of the differences of a function of the normal, as a share of the geometry's size.</summary>
    private const double Step = 1e-7;

    private readonly SwitchFunction function;
    private readonly Dictionary<Surface, int> signsAlong = [];
    private readonly double tolerance,
        rounding;

    /// <summary>Of a switch that depends on position alone.</summary>
    public ZeroSheet(SwitchFunction function, Box3D bounds, Landmarks landmarks, double allowance)
    {
        (this.function, rounding) = (function, 5 * bounds.Rounding);
        var given = Surface.Zeros((points, order) => function.Expression.Evaluate(points, order), 1, 0);
        (FacePart? Part, Vector3D[] Points)[] followed = landmarks.Along(given, allowance);
        foreach ((FacePart? part, Vector3D[] points) in followed.Where(each => each.Part is not null))
        {
            double[] heights = Array.ConvertAll(given.Evaluate(points), Surface.HeightOf);
            signsAlong[part!.Surface] =
                heights.Min() > rounding ? 1
                : heights.Max() < -rounding ? -1
                : 0;
        }

        (double Value, Vector3D Gradient)[] slopes = given.Evaluate([.. followed.SelectMany(each => each.Points)]);
        double level = slopes.Length > 0 ? (slopes.Min(at => at.Value) + slopes.Max(at => at.Value)) / 2 : 0,
            spread = slopes.Select(at => Math.Abs(Surface.HeightOf((at.Value - level, at.Gradient)))).Append(0).Max();
        Room = slopes.Select(at => Math.Abs(Surface.HeightOf(at))).Append(0).Max();
        tolerance = Negligible(bounds) + 1.01 * spread;
        Jet Shifted(Points points, int order)
        {
            Jet jet = function.Expression.Evaluate(points, order);
            foreach (ref double value in jet.Values.AsSpan())
            {
                value -= level;
            }

            return jet;
        }

        var zeros = Surface.Zeros(Shifted, 1, tolerance);
        Vector3D centre = slopes.Length > 0 ? followed[0].Points[0] : bounds.Centre,
            normal = zeros.NormalAt(centre);
        Slicer = new Slicer(
            function.IsAffine && normal.Length > 0
                ? Surface.Plane(centre - zeros.Height(centre) * normal, normal, tolerance)
                : zeros,
            tolerance
        );
    }

    /// <summary>Of a switch that depends on the normal of one surface.</summary>
    public ZeroSheet(SwitchFunction function, Box3D bounds, Surface surface)
    {
        (this.function, rounding, tolerance) = (function, 5 * bounds.Rounding, Negligible(bounds));
        double step = Step * bounds.Diagonal + 1e3 * rounding;
        double[] Values(Vector3D[] points, Vector3D shift)
        {
            points = Array.ConvertAll(points, point => point + shift);
            Vector3D[] normals = Array.ConvertAll(surface.Evaluate(points), slope => slope.Gradient.Unit);
            return function.Expression.Evaluate(Vector3D.Pack(points), 0, Vector3D.Pack(normals)).Values;
        }

        Jet Differenced(Points at, int order)
        {
            (Vector3D[] points, var jet) = (Vector3D.Unpack(at), new Jet(at.Count, 3, 1));
            Values(points, default).CopyTo(jet.Values, 0);
            for (int k = 0; k < 3; k++)
            {
                Vector3D shift = step * Vector3D.Axis(k);
                (double[] ahead, double[] behind) = (Values(points, shift), Values(points, -shift));
                for (int i = 0; i < points.Length; i++)
                {
                    jet.Gradient(i)[k] = (ahead[i] - behind[i]) / (2 * step);
                }
            }

            return jet;
        }

        Slicer = new Slicer(Surface.Zeros(Differenced, 1, tolerance), tolerance);
    }

    public Slicer Slicer { get; }

    /// <summary>The distance by which it was moved.</summary>
    public double Room { get; }

    /// <summary>A length that is negligible in a geometry with these bounds.</summary>
    public static double Negligible(Box3D bounds) => 1e-11 * bounds.Diagonal + 5 * bounds.Rounding;

    /// <param name="polygon">A polygon.</param>
    /// <param name="corners">Its vertices, and the middles of its curved sides.</param>
    /// <param name="box">A box that holds it.</param>
    public Passage Over(Polygon polygon, Vector3D[] corners, Interval[] box)
    {
        Surface surface = polygon.Surface;
        if (signsAlong.TryGetValue(surface, out int known))
        {
            return new Passage(known);
        }

        if (!function.IsNearlyLinearIn(box))
        {
            return default;
        }

        (double Value, Vector3D Gradient)[] slopes = Slicer.Knife.Evaluate(corners);
        double highest = slopes.Select(Surface.HeightOf).MaxBy(Math.Abs);
        if (Math.Abs(highest) <= tolerance)
        {
            // The zeros may run round its rim.
            Vector3D centre = polygon.Centre;
            for (int step = 0; step < 4; step++)
            {
                centre -= surface.Height(centre) * surface.NormalAt(centre);
            }

            highest = double.MaxMagnitude(highest, Slicer.Knife.Height(centre));
            return new Passage(Math.Abs(highest) > rounding ? Math.Sign(highest) : 0);
        }

        Vector3D[] rises =
        [
            .. surface
                .Evaluate(corners)
                .Zip(slopes, (at, own) => own.Gradient - own.Gradient.Dot(at.Gradient.Unit) * at.Gradient.Unit),
        ];
        double change = rises.Max(rise => corners.Max(rise.Dot) - corners.Min(rise.Dot));
        if (slopes.Min(at => at.Value) > change || slopes.Max(at => at.Value) < -change)
        {
            return new Passage(Math.Sign(slopes[0].Value));
        }

        // Where the zeros touch the surface the slope along it vanishes, and its direction is noise.
        Vector3D mean = Vector3D.Mean(rises),
            oddest = rises.MaxBy(rise => (rise - mean).Length);
        return
            mean.Length > 0
            && Array.TrueForAll(rises, rise => rise.Dot(mean.Unit) >= LeastCosine * rise.Length - 1e-6 * mean.Length)
            ? new Passage(null, IsMonotone: true)
            : new Passage(null, Across: Variation(rises, corners, oddest - mean));
    }

    /// <summary>The one direction in which the slopes differ, as beside a line of contact; else null.</summary>
    private static Vector3D? Variation(Vector3D[] rises, Vector3D[] corners, Vector3D most)
    {
        Vector3D way = most.Unit;
        double Range(Vector3D direction) => corners.Max(direction.Dot) - corners.Min(direction.Dot);
        return way.Length > 0 && Array.TrueForAll(rises, rise => Range(rise - rise.Dot(way) * way) < Range(most))
            ? way
            : null;
    }
}
