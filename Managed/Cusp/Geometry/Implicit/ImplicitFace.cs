using Cusp.Geometries.LevelSets;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// A face of an <see cref="ImplicitGeometry"/>. It has a family of rules of rising order, and a
/// lattice to fall back on.
/// </summary>
internal abstract class ImplicitFace : Face
{
    protected const int MostPoints = 400_000;

    private const int LatticePoints = 20_000;

    private readonly Lazy<Rules> rules;
    private readonly double? measure;

    /// <param name="shape">The shape that it is part of.</param>
    /// <param name="minus">The piece behind it.</param>
    /// <param name="plus">The piece in front.</param>
    /// <param name="names">Its names.</param>
    /// <param name="measure">Its measure, if that is known from a file.</param>
    protected ImplicitFace(Shape shape, int minus, int plus, string[] names, double? measure)
        : base(minus, plus, names)
    {
        (Shape, this.measure) = (shape, measure);
        rules = new Lazy<Rules>(() => Choose() ?? new Rules(_ => null, 0, Scatter(LatticePoints)));
    }

    /// <summary>Its polygons, if it was found from them.</summary>
    public ShapePart[] Parts { get; init; } = [];

    public override double Measure => measure ?? Coarsest.Weights.Sum();

    /// <summary>False if <see cref="Quadrature"/> is only a lattice rule, good to three or four digits.</summary>
    public bool IsHighOrder => rules.Value.Order > 0;

    protected Shape Shape { get; }

    protected SurfacePoints Coarsest => rules.Value.Coarsest;

    public override SurfacePoints Quadrature(int count)
    {
        (Func<int, SurfacePoints?> family, int order, SurfacePoints coarsest) = rules.Value;
        if (count <= coarsest.Count)
        {
            return coarsest;
        }

        if (!IsHighOrder)
        {
            return Scatter(count);
        }

        double growth = Math.Pow((double)Math.Min(count, MostPoints) / coarsest.Count, 1.0 / (Shape.Dimension - 1));
        return family((int)Math.Ceiling(order * growth)) ?? coarsest;
    }

    /// <summary>The best family of rules that suits the face; null if none does.</summary>
    protected abstract Rules? Choose();

    /// <summary>A lattice rule from about so many trial points or lines.</summary>
    protected abstract SurfacePoints Scatter(int count);

    /// <summary>The rules on its polygons, if it has any.</summary>
    protected Rules? OnPolygons()
    {
        const int Order = 3;
        SurfacePoints Family(int order) => SurfacePoints.Join(3, Array.ConvertAll(Parts, part => part.Rule(order)));
        return Parts.Length > 0 ? new Rules(Family, Order, Family(Order)) : null;
    }

    /// <summary>
    /// The rules of cut cells in a box, with each passed through a filter that keeps the face's own points.
    /// </summary>
    protected Rules? CutCells(Box box, LevelSet[] levelSets, bool onSurface, Func<WeightedPoints, SurfacePoints> keep)
    {
        double precision =
            1e-2
            * Math.Min(Shape.SurfaceOffset, levelSets.Select(levelSet => levelSet.Uncertainty).DefaultIfEmpty().Max());
        SurfacePoints? Family(int order, int budget) =>
            new CutCellRule(order, budget, precision).Build(
                box,
                [.. levelSets.Select(levelSet => (BatchFunction)levelSet.Evaluate)],
                onSurface
            )
                is { } rule
                ? keep(rule)
                : null;

        int order =
            Shape.Dimension == 3 ? 6
            : Shape.Dimension <= 6 ? 3
            : 2;
        return Family(order, Shape.Dimension == 3 ? 10 * MostPoints : MostPoints / 2) is { Count: > 0 } coarsest
            ? new Rules(finer => Family(finer, 10 * MostPoints), order, coarsest)
            : null;
    }

    /// <summary>Rules for each order, the lowest order that is accurate, and its rule.</summary>
    protected sealed record Rules(Func<int, SurfacePoints?> Family, int Order, SurfacePoints Coarsest);
}
