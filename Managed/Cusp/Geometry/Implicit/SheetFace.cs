using Cusp.Geometries.LevelSets;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// A face that is one sheet of a level set's zeros. It is sampled where lattices of lines along the axes cross it, each
/// axis taking the part that faces it most. That is even to within the square root of the dimension, and needs no mesh.
/// </summary>
internal sealed class SheetFace : ImplicitFace
{
    private const int Steps = 8,
        MostRays = 20_000;

    private readonly PieceMap map;
    private readonly int sheet;
    private readonly LevelSet levelSet;
    private readonly Box reach;
    private readonly Lazy<double[]> projectedAreas;

    /// <param name="map">The pieces.</param>
    /// <param name="sheet">The sheet.</param>
    /// <param name="extent">Its box, and whether it is star-shaped.</param>
    /// <param name="names">Its names.</param>
    /// <param name="measure">Its measure, if that is known from a file.</param>
    public SheetFace(PieceMap map, int sheet, SheetExtent extent, string[] names, double? measure = null)
        : base(map.Shape, map.PieceBeside(sheet, 0), map.PieceBeside(sheet, 1), names, measure)
    {
        (this.map, this.sheet, Extent, levelSet) = (map, sheet, extent, Shape.LevelSetOf(map.Sheets.KindOf(sheet)));
        reach = extent.Box.Padded(0.013 * extent.Box.Diagonal + Shape.SurfaceOffset).Within(Shape.Inner);
        projectedAreas = new Lazy<double[]>(ProjectedAreas);
    }

    public SheetExtent Extent { get; }

    /// <summary>The area of the box's cross-sections, summed over the axes.</summary>
    private double CrossSection => reach.FreeAxes.Sum(k => reach.Measure / reach.Width(k));

    public override SurfacePoints Sample(int count, RandomStream random)
    {
        double density = Math.Min(count / projectedAreas.Value.Sum(), (4.0 * count + MostPoints) / CrossSection);
        SurfacePoints points = Cross(density, random, projectedAreas.Value);
        return points.Count > 0 || Coarsest.Count == 0
            ? points
            : Keep(Describe(Coarsest.Points[random.Index(Coarsest.Count)].AsPoints()), _ => Measure);
    }

    protected override Rules? Choose() =>
        (Extent.IsStarShaped ? Radial() : null)
        ?? OnPolygons()
        ?? CutCells(reach, [levelSet, .. Shape.LevelSets.Where(other => other != levelSet)], true, rule =>
            Keep(Describe(rule.Points.ToPoints()), i => rule.Weights[i])
        );

    protected override SurfacePoints Scatter(int count) => Cross(count / CrossSection, new RandomStream(sheet), null);

    /// <summary>
    /// Rules along rays from the centre, raised in order until the measure settles. They converge spectrally.
    /// </summary>
    private Rules? Radial()
    {
        int d = Shape.Dimension,
            order = d == 3 ? 10 : 2;
        double tolerance = Math.Max(1e-9, levelSet.Uncertainty / reach.Diagonal);
        Rules? best = null;
        for (; SphereRule.Count(d, order) <= MostRays; order += (order + 1) / 2)
        {
            if (Rays(order) is not SurfacePoints rule)
            {
                return null;
            }

            double change = best is null ? 1 : Math.Abs(best.Coarsest.Weights.Sum() / rule.Weights.Sum() - 1);
            best = new Rules(Rays, order, rule);
            if (change < tolerance)
            {
                break;
            }
        }

        return best;
    }

    private SurfacePoints? Rays(int order)
    {
        int d = Shape.Dimension;
        if (SphereRule.Count(d, order) > 4 * MostPoints)
        {
            return null;
        }

        // With x = centre + t S w for a unit vector w, the element of area is det S t^(d-1) dw / |n . S w|.
        WeightedPoints sphere = SphereRule.Of(d, order);
        double[] centre = Extent.Box.Centre;
        var rays = new PointArray(sphere.Points.ToPoints());
        PointsBuilder starts = new(d, rays.Count),
            ends = new(d, rays.Count);
        var lengths = new double[sphere.Weights.Count];
        for (int i = 0; i < lengths.Length; i++)
        {
            Span<double> ray = rays[i];
            for (int k = 0; k < d; k++)
            {
                ray[k] *= Extent.Box.Width(k);
            }

            lengths[i] = reach.Reach(centre, ray);
            starts.Add(centre);
            ends.AddMoved(centre, lengths[i], ray);
        }

        var segments = new Segments(starts.ToPoints(), ends.ToPoints());
        List<Crossing> crossings = Shape.Crossings(levelSet, segments, 5);
        Zeros zeros = Describe(segments.PointsAt(crossings));
        double volume = Extent.Box.Measure;
        List<int> hit = [];
        SurfacePoints rule = Keep(zeros, i =>
        {
            (int ray, double position) = crossings[i];
            hit.Add(ray);
            return sphere.Weights[ray]
                * volume
                * Math.Pow(position * lengths[ray], d - 1)
                / Math.Abs(Vectors.Dot(zeros.Normal(i), rays[ray]));
        });
        return hit.SequenceEqual(Enumerable.Range(0, lengths.Length)) ? rule : null;
    }

    /// <summary>For each axis, the area that its part of the face covers when seen along it.</summary>
    private double[] ProjectedAreas()
    {
        var zeros = new Zeros(Coarsest.Points, Coarsest.Normals, new ZeroKind[Coarsest.Count]);
        var areas = new double[Shape.Dimension];
        for (int i = 0; i < zeros.Count; i++)
        {
            int k = zeros.SteepestAxis(i);
            areas[k] += Coarsest.Weights[i] * Math.Abs(zeros.Normal(i)[k]);
        }

        return areas;
    }

    /// <summary>
    /// The crossings of so many lines for each unit of area, along the axes that some of the face is seen along.
    /// </summary>
    private SurfacePoints Cross(double density, RandomStream random, double[]? areas) =>
        SurfacePoints.Join(
            Shape.Dimension,
            [
                .. reach
                    .FreeAxes.Where(k => areas is null || Extent.IsStarShaped || areas[k] > 0)
                    .Select(k =>
                    {
                        Box side = reach.Flattened(k, reach.Lower[k]);
                        int lines = (int)(density * side.Measure + random.Uniform());
                        var segments = Segments.Across(reach, k, side.Lattice(lines, random));
                        Zeros all = Describe(
                            segments.PointsAt(
                                Shape.Crossings(levelSet, segments, Extent.IsStarShaped ? Steps : 2 * Steps)
                            )
                        );
                        Zeros facing = all.Where(i => all.SteepestAxis(i) == k && all.Normal(i)[k] != 0);
                        return Keep(facing, i => 1 / (density * Math.Abs(facing.Normal(i)[k])));
                    }),
            ]
        );

    private Zeros Describe(Points points) => Shape.Describe(levelSet, points);

    private SurfacePoints Keep(Zeros zeros, Func<int, double> weight)
    {
        int[] sheets = map.Sheets.Identify(zeros),
            kept = zeros.Indices(i => sheets[i] == sheet);
        Zeros own = zeros.Pick(kept);
        return new SurfacePoints(
            own.Points,
            own.Normals,
            [.. kept.Select(weight)],
            [.. kept.Select(_ => levelSet.Uncertainty)]
        );
    }
}
