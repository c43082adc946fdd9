using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>
/// The union or the lens of two spheres in a ball, as a level set with a crease. The spheres meet in a circle about the
/// z axis at z = 0, so the shape is a star about the origin, and a polar grid can follow it.
/// </summary>
/// <param name="Crease">The radius of that circle.</param>
/// <param name="Upper">The height of the centre of the sphere that bounds the shape above it.</param>
/// <param name="Lower">The same, below it.</param>
internal sealed record TwoSpheres(double Crease, double Upper, double Lower)
{
    public const double OuterRadius = 0.98;

    /// <summary>In a level, which is 1 on the spheres and 2 on the ball, and the polar angle.</summary>
    public static Block[] Blocks =>
        [new([0, 0], [2, Math.PI], 1), new([0, 0], [1, Math.PI / 2], 0), new([0, Math.PI / 2], [1, Math.PI], 0)];

    public static void Describe(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        bool isLens = dice.Chance(0.3);
        double Height() => (isLens ? -1 : 1) * dice.Between(0.08, 0.3);
        var shape = new TwoSpheres(isLens ? dice.Between(0.35, 0.6) : dice.Between(0.2, 0.35), Height(), -Height());
        problem.Traits.Add(isLens ? "lens of two spheres" : "union of two spheres");
        Formula[] x = problem.Axes;
        Formula Sphere(double centre) =>
            Sqrt(SquaredNorm(x[0], x[1], x[2] - centre)) - double.Hypot(shape.Crease, centre);
        (Formula upper, Formula lower) = (Sphere(shape.Upper), Sphere(shape.Lower));
        problem.LevelSets(isLens ? Max(upper, lower) : Min(upper, lower), SquaredNorm(x) - OuterRadius * OuterRadius);
        problem.Edges.Add(share =>
            [.. ComplexPlane.Coordinates(shape.Crease * ComplexPlane.Direction(2 * Math.PI * share)), 0]
        );

        // A charge in the spheres, an applied field, or both.
        BlockGrid grid = BlockData.WithBetas(problem, Blocks);
        bool isCharged = dice.Chance(0.6);
        grid.Sources[0] = isCharged ? -grid.Betas.Min() * dice.Decades(0.5, 1.5) : 0;
        Formula ambient = isCharged && dice.Chance(0.5) ? 0 : x[2];
        grid.Conditions[1] = dice.Chance(0.7)
            ? Condition.Dirichlet(ambient)
            : new(ambient, grid.Betas[1] * dice.Decades(0, 1));
        BlockData.Materials(problem, grid, SmoothShapes.Places);
        problem.Given(grid.Conditions[1], grid.Betas[1], "domain");
        grid.PartName = (_, _) => "domain";
        problem.Reference = points => shape.AnswerAt(grid, points, CurvedEdges.Goal);
    }

    public Answer AnswerAt(BlockGrid grid, double[][] points, double goal) =>
        AxisymmetricElements.AnswerAt(grid, Map, Array.ConvertAll(points, InGrid), goal);

    /// <summary>The distance from the origin to a sphere at a polar angle, and its derivative.</summary>
    private (double Distance, double Slope) Ray(double angle, bool isUpper)
    {
        double centre = isUpper ? Upper : Lower,
            nearest = centre * Math.Cos(angle),
            halfChord = double.Hypot(Crease, nearest);
        return (nearest + halfChord, -centre * Math.Sin(angle) * (1 + nearest / halfChord));
    }

    private MappedPoint Map(double level, double angle, int[] cell)
    {
        (double distance, double slope) = Ray(angle, isUpper: cell[1] == 0);
        (double radius, double byLevel, double byAngle) =
            cell[0] == 0
                ? (level * distance, distance, level * slope)
                : (double.Lerp(distance, OuterRadius, level - 1), OuterRadius - distance, (2 - level) * slope);
        Complex outward = new(Math.Sin(angle), Math.Cos(angle));
        return new MappedPoint(radius * outward, byLevel * outward, new Complex(byAngle, -radius) * outward);
    }

    private double[] InGrid(double[] point)
    {
        (double radius, double angle) = (
            Math.Sqrt(point.Sum(x => x * x)),
            Math.Atan2(double.Hypot(point[0], point[1]), point[2])
        );
        double distance = Ray(angle, isUpper: point[2] > 0).Distance;
        return [radius < distance ? radius / distance : 1 + (radius - distance) / (OuterRadius - distance), angle];
    }
}
