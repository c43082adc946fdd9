namespace Cusp.Study;

/// <summary>The points at which the true error is taken, in the family's coordinates.</summary>
internal static class Probes
{
    private const int ScatteredCount = 3000,
        Bisections = 300,
        CountAtCorner = 60,
        CountInDetails = 4000,
        CountInMaterial = 200,
        CountOnEdges = 600,
        CountNearEdges = 3000;

    /// <summary>How many of the first probes are spread evenly, where the domain fills the box.</summary>
    public const int EvenCount = ScatteredCount / 2;

    public static double[][] Of(RandomProblem problem)
    {
        var dice = new Dice(-1 - problem.Seed);
        double[][] points =
        [
            .. Enumerable.Range(0, ScatteredCount).Select(i => Scattered(problem, dice, i < EvenCount ? 1 : 1.4)),
            .. BesideSurfaces(problem, dice),
            .. NearCorners(problem, dice),
            .. InDetails(problem, dice),
            .. problem.Interiors.SelectMany(inside => Enumerable.Range(0, CountInMaterial).Select(_ => inside(dice))),
            .. NearEdges(problem, dice),
        ];

        // A part's u is continuous, so a point on an edge has one value.
        return
        [
            .. points.Where(point => point.All(x => Math.Abs(x) < 1) && IsInOneMaterial(problem, point)),
            .. problem.Edges.SelectMany(edge => new[] { edge(0), edge(1) }).DistinctBy(end => (end[0], end[1], end[2])),
            .. SomeEdges(problem, dice, CountOnEdges).Select(edge => edge(dice.Uniform())),
        ];
    }

    /// <summary>A point on an interface, to rounding, may rightly be given the value of either side.</summary>
    private static bool IsInOneMaterial(RandomProblem problem, double[] point)
    {
        const double Rounding = 1e-13;
        int material = problem.MaterialAt(point);
        int Beside(int axis, double step) => problem.MaterialAt([.. point.Select((x, k) => k == axis ? x + step : x)]);
        return material >= 0
            && Enumerable
                .Range(0, point.Length)
                .All(axis => Beside(axis, Rounding) == material && Beside(axis, -Rounding) == material);
    }

    /// <summary>A reach above 1 puts some points on the box's sides and edges.</summary>
    private static double[] Scattered(RandomProblem problem, Dice dice, double reach) =>
        [
            .. Enumerable
                .Range(0, problem.Dimension)
                .Select(_ => Math.Clamp(dice.Within(-reach, reach), -1 + 1e-9, 1 - 1e-9)),
        ];

    /// <summary>Close to both sides of the interfaces and curved boundaries.</summary>
    private static IEnumerable<double[]> BesideSurfaces(RandomProblem problem, Dice dice)
    {
        for (int i = 0, found = 0; found < Bisections * problem.Dimension && i < 100 * Bisections; i++)
        {
            (double[] a, double[] b) = (Scattered(problem, dice, 1.1), Scattered(problem, dice, 1.1));
            int material = problem.MaterialAt(a);
            if (material != problem.MaterialAt(b))
            {
                for (int halving = 0; halving < 14; halving++)
                {
                    double[] middle = [.. a.Zip(b, (p, q) => (p + q) / 2)];
                    (a, b) = problem.MaterialAt(middle) == material ? (middle, b) : (a, middle);
                }

                // Stepping apart leaves no doubt about which side each is on.
                found++;
                yield return [.. a.Zip(b, (p, q) => p + 0.1 * (p - q))];
                yield return [.. a.Zip(b, (p, q) => q + 0.1 * (q - p))];
            }
        }
    }

    private static IEnumerable<double[]> NearCorners(RandomProblem problem, Dice dice) =>
        problem
            .Corners.SelectMany(corner => Enumerable.Repeat(corner, CountAtCorner))
            .Select(corner =>
                ComplexPlane.Coordinates(
                    ComplexPlane.Point(corner) + dice.Decades(-6, -1) * ComplexPlane.Direction(dice.Angle())
                )
            );

    /// <summary>Half of them are near an end, which may be a vertex.</summary>
    private static IEnumerable<double[]> NearEdges(RandomProblem problem, Dice dice) =>
        SomeEdges(problem, dice, CountNearEdges)
            .Select(edge => edge(dice.OneOf(0, 1, dice.Uniform(), dice.Uniform())))
            .Select(point => point.Zip(dice.Vector(3, dice.Decades(-6, -1)), (x, step) => x + step).ToArray());

    private static IEnumerable<Func<double, double[]>> SomeEdges(RandomProblem problem, Dice dice, int count) =>
        Enumerable
            .Range(0, problem.Edges.Count > 0 ? count : 0)
            .Select(_ => problem.Edges[dice.Whole(0, problem.Edges.Count - 1)]);

    private static IEnumerable<double[]> InDetails(RandomProblem problem, Dice dice) =>
        problem
            .Details.SelectMany(detail => Enumerable.Repeat(detail, CountInDetails / problem.Details.Count))
            .Select(detail => ComplexPlane.Coordinates(detail(dice)));
}
