using System.Runtime.InteropServices;
using Cusp.Geometries.LevelSets;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Polygons;

/// <summary>An oriented plane, or the zeros of a smooth function, without a rim. Thread-safe.</summary>
internal sealed class Surface
{
    private const int StepsAlongSegment = 6;

    private readonly BatchFunction? function;
    private readonly double sign;
    private readonly Vector3D origin;

    private Surface(BatchFunction? function, double sign, Vector3D origin, Vector3D normal, double uncertainty) =>
        (this.function, this.sign, this.origin, Normal, Uncertainty) = (function, sign, origin, normal, uncertainty);

    public bool IsFlat => function is null;

    /// <summary>The unit normal of a plane.</summary>
    public Vector3D Normal { get; }

    /// <summary>How far the true surface may be from this one.</summary>
    public double Uncertainty { get; }

    /// <summary>The same with its front and back exchanged.</summary>
    public Surface Reversed => new(function, -sign, origin, -Normal, Uncertainty);

    public static Surface Plane(Vector3D origin, Vector3D normal, double uncertainty = 0) =>
        new(null, 1, origin, normal, uncertainty);

    /// <summary>The zeros of a function, whose gradient times <paramref name="sign"/> points to the front.</summary>
    public static Surface Zeros(BatchFunction function, double sign, double uncertainty) =>
        new(function, sign, default, default, uncertainty);

    /// <summary>
    /// A plane or a sphere in place of this surface, if it is one at all these points of it. A sphere costs the same
    /// however many others the level set holds.
    /// </summary>
    public Surface SimplifiedOver(ReadOnlySpan<Vector3D> points)
    {
        (double Value, Vector3D Gradient)[] slopes = Evaluate(points);
        var feet = new (Vector3D Position, Vector3D Normal)[points.Length];
        for (int i = 0; i < feet.Length; i++)
        {
            (double value, Vector3D gradient) = slopes[i];
            feet[i] = (points[i] - value / gradient.Length * gradient.Unit, gradient.Unit);
        }

        // On a sphere the normal changes by the curvature times the change of position.
        (Vector3D foot, Vector3D normal) = feet[0];
        (Vector3D far, Vector3D farNormal) = feet.MaxBy(other => (other.Position - foot).Length);
        double size = (far - foot).Length,
            slack = 1e-10 * size + 1e-14 * foot.Length + 4 * Uncertainty,
            curvature = (farNormal - normal).Dot(far - foot) / (size * size);
        if (
            Array.TrueForAll(feet, at =>
                (at.Normal - normal).Length < 1e-12 && Math.Abs((at.Position - foot).Dot(normal)) <= slack
            )
        )
        {
            return Plane(foot, normal, Uncertainty);
        }

        Vector3D centre = foot - normal / curvature;
        bool isSphere = Array.TrueForAll(feet, at =>
            (at.Position - at.Normal / curvature - centre).Length < 1e-12 * size
        );
        return isSphere
            ? Zeros(HeightAboveSphere(centre, 1 / Math.Abs(curvature)), Math.Sign(curvature), Uncertainty)
            : this;
    }

    /// <summary>A function that is zero on the surface and positive in front of it.</summary>
    public (double Value, Vector3D Gradient)[] Evaluate(ReadOnlySpan<Vector3D> points)
    {
        var slopes = new (double, Vector3D)[points.Length];
        Jet? jet = function?.Invoke(new Points(3, [.. MemoryMarshal.Cast<Vector3D, double>(points)]), 1);
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] = jet is null
                ? ((points[i] - origin).Dot(Normal), Normal)
                : (sign * jet.Values[i], sign * Vector3D.Of(jet.Gradient(i)));
        }

        return slopes;
    }

    /// <summary>The distance in front of the surface, to first order.</summary>
    public double Height(Vector3D point) => IsFlat ? (point - origin).Dot(Normal) : HeightOf(Evaluate([point])[0]);

    /// <summary>Likewise, from what <see cref="Evaluate"/> gave.</summary>
    public static double HeightOf((double Value, Vector3D Gradient) slope) =>
        slope.Value == 0 ? 0 : slope.Value / slope.Gradient.Length;

    public Vector3D NormalAt(Vector3D point) => IsFlat ? Normal : Evaluate([point])[0].Gradient.Unit;

    /// <summary>Where segments cross the surface.</summary>
    public List<Crossing> Crossings(Vector3D[] starts, Vector3D[] ends)
    {
        if (function is not null)
        {
            return new Segments(Vector3D.Pack(starts), Vector3D.Pack(ends)).Crossings(
                function,
                StepsAlongSegment,
                1e-3 * Uncertainty
            );
        }

        List<Crossing> crossings = [];
        for (int i = 0; i < starts.Length; i++)
        {
            (double first, double last) = ((starts[i] - origin).Dot(Normal), (ends[i] - origin).Dot(Normal));
            if (first < 0 != last < 0)
            {
                crossings.Add(new Crossing(i, first / (first - last)));
            }
        }

        return crossings;
    }

    private static BatchFunction HeightAboveSphere(Vector3D centre, double radius) =>
        (points, order) =>
        {
            var jet = new Jet(points.Count, 3, order);
            for (int i = 0; i < jet.Count; i++)
            {
                Vector3D offset = Vector3D.At(points, i) - centre,
                    slope = offset / radius;
                jet.Set(i, [(offset.Dot(slope) - radius) / 2, slope.X, slope.Y, slope.Z]);
            }

            return jet;
        };
}
