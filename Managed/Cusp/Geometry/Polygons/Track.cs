using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Polygons;

/// <summary>The smooth curve that a run of edges follows. Thread-safe.</summary>
/// <param name="uncertainty">How far the ends of those edges may be from it.</param>
internal abstract class Track(double uncertainty)
{
    public double Uncertainty => uncertainty;

    public virtual bool IsStraight => false;

    /// <summary>The curve along which two surfaces cross.</summary>
    public static Track Between(Surface first, Surface second) =>
        first.IsFlat && second.IsFlat
            ? new StraightTrack(Math.Max(first.Uncertainty, second.Uncertainty))
            : new IntersectionTrack(first, second);

    /// <summary>
    /// Of some surfaces through a point, the two that cross most steeply there, and the sine of their angle.
    /// </summary>
    public static (Surface First, Surface Second, double Sine) Steepest(Surface[] surfaces, Vector3D point) =>
        surfaces
            .SelectMany(
                _ => surfaces,
                (first, second) => (first, second, Sine: first.NormalAt(point).Cross(second.NormalAt(point)).Length)
            )
            .MaxBy(pair => pair.Sine);

    /// <summary>
    /// The points of the curve that lie over given fractions of one of its chords, along which it must turn by less
    /// than half a turn. A point that cannot be found is not finite.
    /// </summary>
    public Vector3D[] Over(Vector3D start, Vector3D end, params ReadOnlySpan<double> fractions)
    {
        var points = new Vector3D[fractions.Length];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = start + fractions[i] * (end - start);
        }

        Settle(points, (end - start).Unit, (end - start).Length / 2);
        return points;
    }

    /// <summary>
    /// Where a function with opposite signs at the ends of a chord vanishes on the curve over it, by the Illinois form
    /// of regula falsi. It stops at a value that is negligible.
    /// </summary>
    public Vector3D Root(Vector3D start, Vector3D end, Func<Vector3D, double> function, double negligible)
    {
        const int MostSteps = 40;
        (double older, double atOlder, double newer, double atNewer) = (0, function(start), 1, function(end));
        Vector3D point =
            start + (atOlder / (atOlder - atNewer) is >= 0 and <= 1 and var share ? share : 0.5) * (end - start);
        for (int step = 0; step < MostSteps && Math.Abs(atNewer) > negligible; step++)
        {
            double t = newer - atNewer * (newer - older) / (atNewer - atOlder);
            Vector3D next = Over(start, end, t)[0];
            if (!double.IsFinite(next.X) || t == newer)
            {
                break;
            }

            double value = function(point = next);
            (older, atOlder) = value < 0 != atNewer < 0 ? (newer, atNewer) : (older, atOlder / 2);
            (newer, atNewer) = (t, value);
        }

        return point;
    }

    /// <summary>Moves points that are within about a reach of the curve onto it, square to a unit vector.</summary>
    public abstract void Settle(Span<Vector3D> points, Vector3D along, double reach);
}

/// <summary>Each edge is its own chord.</summary>
internal sealed class StraightTrack(double uncertainty) : Track(uncertainty)
{
    public override bool IsStraight => true;

    public override void Settle(Span<Vector3D> points, Vector3D along, double reach) { }
}

/// <summary>Where two surfaces cross, found by Newton's method.</summary>
internal sealed class IntersectionTrack(Surface first, Surface second)
    : Track(Math.Max(first.Uncertainty, second.Uncertainty))
{
    private const int MostIterations = 16;

    public override void Settle(Span<Vector3D> points, Vector3D along, double reach)
    {
        // The error after a step is about its square, so one of 1e-7 is the last that is needed.
        double noise = 1e-13 * points[0].Length + 1e-2 * Uncertainty;
        reach += 10 * Uncertainty + noise;
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            (double Value, Vector3D Gradient)[] f = first.Evaluate(points),
                g = second.Evaluate(points);
            bool isSettled = true;
            for (int i = 0; i < points.Length; i++)
            {
                Vector3D keepsSecond = g[i].Gradient.Cross(along),
                    keepsFirst = along.Cross(f[i].Gradient),
                    step = (f[i].Value * keepsSecond + g[i].Value * keepsFirst) / f[i].Gradient.Dot(keepsSecond);
                double length = step.Length;
                isSettled &= length <= 1e-7 * reach + noise;
                bool isLost =
                    !double.IsFinite(length) || (iteration == MostIterations && length > 1e-4 * reach + Uncertainty);
                if (isLost)
                {
                    points.Fill(new Vector3D(double.NaN, double.NaN, double.NaN));
                    return;
                }

                points[i] -= length > reach ? reach / length * step : step;
            }

            if (isSettled)
            {
                return;
            }
        }
    }
}

/// <summary>The curve of a surface that lies over each chord, as seen along the normals.</summary>
internal sealed class NormalSection(Surface surface) : Track(surface.Uncertainty)
{
    private const int MostIterations = 8;

    public override void Settle(Span<Vector3D> points, Vector3D along, double reach)
    {
        double settled = 1e-7 * reach + 1e-13 * points[0].Length + 1e-2 * Uncertainty,
            longest = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations && longest > settled; iteration++)
        {
            (double Value, Vector3D Gradient)[] slopes = surface.Evaluate(points);
            longest = 0;
            for (int i = 0; i < points.Length; i++)
            {
                Vector3D across = slopes[i].Gradient - slopes[i].Gradient.Dot(along) * along,
                    step = slopes[i].Value / across.Dot(across) * across;
                (points[i], longest) = (points[i] - step, Math.Max(longest, step.Length));
            }
        }

        if (double.IsNaN(longest))
        {
            points.Fill(new Vector3D(double.NaN, double.NaN, double.NaN));
        }
    }
}

/// <summary>A chain of polynomial arcs, in any order, each given by evenly spaced nodes.</summary>
internal sealed class PolynomialTrack(Vector3D[][] arcs, double uncertainty) : Track(uncertainty)
{
    private const int Iterations = 6;

    public override void Settle(Span<Vector3D> points, Vector3D along, double reach)
    {
        foreach (ref Vector3D point in points)
        {
            (Vector3D[] arc, double t) = NearestCrossing(point, along);
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                (Vector3D at, Vector3D velocity) = Lagrange.Along(arc, t);
                t = Math.Clamp(t - (at - point).Dot(along) / velocity.Dot(along), -0.5, 1.5);
            }

            point = Lagrange.Along(arc, t).Point;
        }
    }

    /// <summary>Of the places where the polyline of the nodes crosses a plane through a point, the nearest.</summary>
    private (Vector3D[] Arc, double Place) NearestCrossing(Vector3D point, Vector3D normal)
    {
        // An end of the chain may just miss the plane, so a miss is costly but allowed.
        const double MissCost = 1e3;
        (Vector3D[] best, double place, double least) = (arcs[0], 0, double.PositiveInfinity);
        foreach (Vector3D[] arc in arcs)
        {
            if ((arc[0] - point).Length > least + 2 * (arc[^1] - arc[0]).Length)
            {
                continue;
            }

            for (int i = 1; i < arc.Length; i++)
            {
                Vector3D chord = arc[i] - arc[i - 1];
                double t = Math.Clamp((point - arc[i - 1]).Dot(normal) / chord.Dot(normal), 0, 1);
                Vector3D gap = arc[i - 1] + t * chord - point;
                double cost = gap.Length + MissCost * Math.Abs(gap.Dot(normal));
                (best, place, least) =
                    cost < least ? (arc, (i - 1 + t) / (arc.Length - 1), cost) : (best, place, least);
            }
        }

        return (best, place);
    }
}
