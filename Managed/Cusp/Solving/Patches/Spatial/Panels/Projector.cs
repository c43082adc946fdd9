using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial.Panels;

/// <summary>Finds where rays leave through one part of a surface, by Newton's method. Thread-safe.</summary>
internal sealed class Projector
{
    private const int MostAnchors = 96,
        MostIterations = 14;

    private readonly (Vector3D Position, Vector3D Normal)[] anchors;

    /// <param name="surface">The surface.</param>
    /// <param name="points">Points all over the part, with their normals. A plane needs none.</param>
    /// <param name="size">The part's diameter, roughly.</param>
    public Projector(Surface surface, (Vector3D Position, Vector3D Normal)[] points, double size) =>
        (Surface, anchors, Size) = (surface, points.Length > MostAnchors ? Spread(points) : points, size);

    public Surface Surface { get; }

    public double Size { get; }

    /// <summary>Where each line crosses from back to front. If one is lost, all the weights are NaN.</summary>
    /// <param name="origins">A point of each line.</param>
    /// <param name="directions">The unit vector along each.</param>
    /// <param name="weight">The area that the tube of lines has at a crossing, square to its line.</param>
    public FacetPoint[] Cast(Vector3D[] origins, Vector3D[] directions, Func<int, Vector3D, double> weight)
    {
        var points = new Vector3D[origins.Length];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = Surface.IsFlat ? origins[i] : Guess(origins[i], directions[i]);
        }

        (double Value, Vector3D Gradient)[] slopes = [];
        double longest = double.PositiveInfinity,
            settled = 1e-13 * Size + 1e-15 * origins[0].Length + 1e-4 * Surface.Uncertainty;
        for (int iteration = 0; iteration < (Surface.IsFlat ? 2 : MostIterations) && longest > settled; iteration++)
        {
            (slopes, longest) = (Surface.Evaluate(points), 0);
            for (int i = 0; i < points.Length; i++)
            {
                double rise = slopes[i].Gradient.Dot(directions[i]),
                    step = rise > 0 ? slopes[i].Value / rise : double.NaN;
                longest = Math.Max(longest, Math.Abs(step));
                points[i] -=
                    Math.Clamp(step, -Size / 8 - Surface.Uncertainty, Size / 8 + Surface.Uncertainty) * directions[i];
            }
        }

        // What is left on a plane is the rounding of its own equation, which may be large beside a tiny part of it.
        bool isLost = Surface.IsFlat ? double.IsNaN(longest) : !(longest <= 1e4 * settled);
        var crossings = new FacetPoint[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            Vector3D normal = slopes[i].Gradient.Unit;
            double area = isLost ? double.NaN : weight(i, points[i]) / normal.Dot(directions[i]);
            crossings[i] = new FacetPoint(points[i], normal, area, Surface.Uncertainty);
        }

        return crossings;
    }

    /// <summary>Takes again and again the point that is farthest from those taken.</summary>
    private static (Vector3D, Vector3D)[] Spread((Vector3D Position, Vector3D Normal)[] points)
    {
        var taken = new (Vector3D Position, Vector3D)[MostAnchors];
        double[] gaps = [.. points.Select(_ => double.PositiveInfinity)];
        for (int count = 0, next = 0; count < taken.Length; count++)
        {
            taken[count] = points[next];
            next = 0;
            for (int i = 0; i < points.Length; i++)
            {
                Vector3D offset = points[i].Position - taken[count].Position;
                gaps[i] = Math.Min(gaps[i], offset.Dot(offset));
                next = gaps[i] > gaps[next] ? i : next;
            }
        }

        return taken;
    }

    /// <summary>Where a line meets the tangent plane of the anchor that is nearest to it.</summary>
    private Vector3D Guess(Vector3D origin, Vector3D direction)
    {
        (int nearest, double least) = (0, double.PositiveInfinity);
        for (int i = 0; i < anchors.Length; i++)
        {
            Vector3D aside = (anchors[i].Position - origin).Cross(direction);
            if (aside.Dot(aside) < least && anchors[i].Normal.Dot(direction) > 0.1)
            {
                (nearest, least) = (i, aside.Dot(aside));
            }
        }

        (Vector3D position, Vector3D normal) = anchors[nearest];
        return origin + (position - origin).Dot(normal) / direction.Dot(normal) * direction;
    }
}
