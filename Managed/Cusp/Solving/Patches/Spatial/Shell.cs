using Cusp.Geometries;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial.Panels;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>A region as a part of one solid's surface.</summary>
/// <param name="Region">The region.</param>
/// <param name="Sign">1 if its normal points out of the solid, and -1 if it points in.</param>
/// <param name="Face">The face that it lies on; null on a wall.</param>
internal sealed record Bound(Region Region, int Sign, Face? Face)
{
    public bool IsSlit => Face is { IsSlit: true };

    /// <summary>Anticlockwise as seen from outside the solid.</summary>
    public IEnumerable<HalfEdge> Rim => Sign > 0 ? Region.Rim : Region.Rim.Select(side => side.Reversed);

    /// <summary>Points of the region with their normals turned out of the solid.</summary>
    public IEnumerable<FacetPoint> Outward(IEnumerable<FacetPoint> points) =>
        Sign > 0 ? points : points.Select(point => point with { Normal = -point.Normal });
}

/// <summary>A connected surface of a solid: its outside, or that of a cavity.</summary>
internal sealed class Shell
{
    /// <summary>
    /// The share of its area by which a shell may fail to close. More means that a curve was misread.
    /// </summary>
    private const double MostLeak = 5e-7;

    /// <summary>The greatest ratio of two radii of a hole.</summary>
    private const double MostUnevenness = 1.15;

    private Shell(Bound[] bounds)
    {
        Bounds = bounds;
        FacetPoint[] rule = Reference;
        Moments = rule.Length > 0 ? Moments.Of(rule, rule[0].Position) : default;
        Box3D box = Box3D.Around(rule.Select(point => point.Position));
        double blur = bounds.Max(bound => bound.Region.Uncertainty) + 100 * box.Rounding + 1e-9 * box.Diagonal;
        double leak = MostLeak * Moments.Area + 20 * blur * box.Diagonal;
        (IsClosed, VolumeError) = (Moments.VectorArea.Length <= leak, leak * box.Diagonal);
        bool isSheet = Array.TrueForAll(bounds, bound => bound.IsSlit) && Math.Abs(Moments.Volume) <= VolumeError;
        IsCavity = isSheet || Moments.Volume < 0;
        Hole = IsCavity && IsClosed && !isSheet ? AsHole(rule) : null;
    }

    public Bound[] Bounds { get; }

    /// <summary>The volume of a cavity is negative.</summary>
    public Moments Moments { get; }

    /// <summary>Whether its rules close, as well as its surfaces are known.</summary>
    public bool IsClosed { get; }

    /// <summary>How far off its volume may be, if it is closed.</summary>
    public double VolumeError { get; }

    /// <summary>The hole that it is, if it is a cavity and round enough.</summary>
    public Ball? Hole { get; }

    /// <summary>The two sides of a slit are one too, of no volume.</summary>
    public bool IsCavity { get; }

    /// <summary>With outward normals.</summary>
    public FacetPoint[] Reference => [.. Bounds.SelectMany(bound => bound.Outward(bound.Region.Reference))];

    public IEnumerable<Vector3D> Samples =>
        Bounds.SelectMany(bound => bound.Region.Samples).Select(point => point.Position);

    /// <summary>Sorts a solid's surface into shells; null if one of them does not close.</summary>
    public static Shell[]? Of(IReadOnlyList<Bound> bounds)
    {
        // Parts that only touch along an edge stay apart, unless some region is held by such edges alone.
        HashSet<Edge> pinches =
        [
            .. bounds
                .SelectMany(bound => bound.Region.Rim)
                .CountBy(side => side.Edge)
                .Where(uses => uses.Value > 2)
                .Select(uses => uses.Key),
        ];
        Shell[]? Joined(Func<Edge, bool> joins)
        {
            Bound[][] groups = Connectivity.Components(bounds, bound =>
                bound.Region.Rim.Select(side => side.Edge).Where(joins)
            );
            Shell[] shells = Array.ConvertAll(groups, group => new Shell(group));
            return Array.TrueForAll(shells, shell =>
                shell.IsClosed && HalfEdge.Sum(shell.Bounds.SelectMany(bound => bound.Rim)).Length == 0
            )
                ? shells
                : null;
        }

        return Joined(edge => !pinches.Contains(edge)) ?? (pinches.Count > 0 ? Joined(_ => true) : null);
    }

    private Ball? AsHole(FacetPoint[] rule)
    {
        Vector3D centre = Ellipsoid.Of(rule).Centre;
        double[] radii =
        [
            .. Samples.Concat(rule.Select(point => point.Position)).Select(point => (point - centre).Length),
        ];
        (double least, double most) = (radii.Min(), radii.Max());

        // The least radius may lie between the points. A bowl's centroid is not in it, and so sees it from behind.
        return
            most <= MostUnevenness * least
            && Array.TrueForAll(rule, point => point.Normal.Dot(point.Position - centre) < 0)
            ? new Ball(centre, least - 0.1 * (most - least))
            : null;
    }
}
