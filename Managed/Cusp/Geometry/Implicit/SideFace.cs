using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>The part of one side of the box that bounds one piece.</summary>
/// <param name="map">The pieces.</param>
/// <param name="bounds">A box round each piece.</param>
/// <param name="side">Twice the axis, plus one for the high end.</param>
/// <param name="piece">The piece.</param>
/// <param name="isWhole">Whether no surface divides the side.</param>
/// <param name="measure">Its measure, if that is known from a file.</param>
internal sealed class SideFace(PieceMap map, Box[] bounds, int side, int piece, bool isWhole, double? measure = null)
    : ImplicitFace(map.Shape, piece, Geometry.Outside, [Shape.NameOfSide(side, map.Shape.Dimension)], measure)
{
    public int Side => side;

    public bool IsWhole => isWhole;

    private double Position => (side % 2 == 0 ? Shape.Box.Lower : Shape.Box.Upper)[side / 2];

    private Box Extent => isWhole ? Shape.Box.Flattened(side / 2, Position) : bounds[Minus].Within(Shape.Side(side));

    public override SurfacePoints Sample(int count, RandomStream random)
    {
        double trials = isWhole ? count : Math.Min(count * Extent.Measure / Measure, count + MostPoints);
        SurfacePoints points = Lattice(Math.Max(1, (int)Math.Round(trials)), random);
        return points.Count > 0 || Coarsest.Count == 0
            ? points
            : Keep(Coarsest.Points[random.Index(Coarsest.Count)].AsPoints(), _ => Measure);
    }

    protected override Rules? Choose() =>
        (isWhole ? null : OnPolygons())
        ?? CutCells(Extent, isWhole ? [] : Shape.LevelSets, false, rule =>
            Keep(rule.Points.ToPoints(), i => rule.Weights[i])
        );

    protected override SurfacePoints Scatter(int count) => Lattice(count, new RandomStream(side));

    private SurfacePoints Lattice(int count, RandomStream random)
    {
        double weight = Extent.Measure / count;
        return Keep(Extent.Lattice(count, random), _ => weight);
    }

    private SurfacePoints Keep(Points trials, Func<int, double> weight)
    {
        Points points = isWhole ? trials : Shape.Inner.Clamp(trials);
        int[]? pieces = isWhole ? null : map.Locate(points, bounds);
        int[] kept = [.. Enumerable.Range(0, points.Count).Where(i => pieces is null || pieces[i] == Minus)];
        PointArray onSide = new(points, kept),
            normals = new(Shape.Dimension, kept.Length);
        for (int i = 0; i < kept.Length; i++)
        {
            onSide[i][side / 2] = Position;
            normals[i][side / 2] = side % 2 == 0 ? -1 : 1;
        }

        return new SurfacePoints(
            onSide.AsPoints(),
            normals.AsPoints(),
            [.. kept.Select(weight)],
            new double[kept.Length]
        );
    }
}
