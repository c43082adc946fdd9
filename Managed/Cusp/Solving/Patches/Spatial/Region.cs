using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial.Panels;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>
/// A connected part of one surface, known in two ways. Its polygons say what is joined to what, and are what a cut
/// divides. Its panels carry the rules, and depend only on its rim, so a fine mesh costs no more points than a coarse
/// one.
/// </summary>
internal sealed class Region
{
    private readonly Polygon rim;

    private Region(Polygon[] polygons, List<Panel> panels) =>
        (Polygons, Panels, rim) = (
            polygons,
            panels,
            polygons is [Polygon only] ? only : new Polygon(polygons[0].Surface, Polygon.Rim(polygons))
        );

    public Surface Surface => rim.Surface;

    /// <summary>Only one, if it is flat.</summary>
    public Polygon[] Polygons { get; }

    public IReadOnlyList<Panel> Panels { get; }

    public HalfEdge[] Rim => rim.Sides;

    /// <summary>How far its surface or its rim may be from the truth.</summary>
    public double Uncertainty =>
        Rim.Aggregate(Surface.Uncertainty, (most, side) => Math.Max(most, side.Edge.Track!.Uncertainty));

    public IEnumerable<FacetPoint> Reference => Panels.SelectMany(panel => panel.Reference);

    public IEnumerable<FacetPoint> Samples => Panels.SelectMany(panel => panel.Samples.Points);

    /// <summary>
    /// The regions that some polygons of one surface make up; null if one cannot be covered with panels.
    /// </summary>
    /// <param name="polygons">One or more.</param>
    /// <param name="tolerance">A length that is negligible.</param>
    public static Region[]? Of(IReadOnlyList<Polygon> polygons, double tolerance)
    {
        List<Region> regions = [];
        foreach (Region? region in polygons[0].Surface.IsFlat ? Flat(polygons, tolerance) : Curved(polygons, tolerance))
        {
            if (region is null)
            {
                return null;
            }

            regions.Add(region);
        }

        return [.. regions];
    }

    private static IEnumerable<Region?> Curved(IReadOnlyList<Polygon> polygons, double tolerance) =>
        Atlas
            .Connected(polygons)
            .Select(part => new Atlas(tolerance).Cover(part) is List<Panel> panels ? new Region(part, panels) : null);

    private static IEnumerable<Region?> Flat(IReadOnlyList<Polygon> polygons, double tolerance)
    {
        Surface plane = polygons[0].Surface;
        if (Loop.Of(Polygon.Rim(polygons), plane.Normal, tolerance) is not Loop[] loops)
        {
            return [null];
        }

        // A hole belongs with the loop that a trapezoid reaches from it.
        var sets = new DisjointSets(loops.Length);
        Vector3D x = plane.Normal.Perpendicular;
        if (loops.Any(loop => loop.Edges.All(side => side.Edge.BoundsSlit)))
        {
            // The foot of a slit has no width, so a sweep square to it would miss it. Few lie at one radian.
            x = Math.Cos(1) * x + Math.Sin(1) * plane.Normal.Cross(x);
        }

        foreach (
            Trapezoid trapezoid in loops.Length > 1 ? Trapezoid.Sweep(loops, x, plane.Normal.Cross(x), tolerance) : []
        )
        {
            sets.Unite(trapezoid.Loops.Lower, trapezoid.Loops.Upper);
        }

        return Enumerable
            .Range(0, loops.Length)
            .GroupBy(sets.Find, index => loops[index])
            .Select(part =>
            {
                HalfEdge[] sides = [.. part.SelectMany(loop => loop.Edges)];
                var projector = new Projector(
                    plane,
                    [],
                    Box3D.Around(sides.Select(side => side.From.Position)).Diagonal
                );
                return new Chart(projector, plane.Normal, tolerance).Cover([.. part]) is List<Panel> panels
                    ? new Region([new Polygon(plane, sides)], panels)
                    : null;
            });
    }
}
