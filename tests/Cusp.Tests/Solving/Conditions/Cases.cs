namespace Cusp.Tests.Solving.Conditions;

/// <summary>Shapes, and checks of a solve against a closed form.</summary>
internal static class Cases
{
    /// <summary>The box from -1 to 1.</summary>
    public static Problem InBox(int dimension, Field? levelSet = null, Field? domain = null) =>
        new(
            Geometry.FromLevelSet(
                [.. Enumerable.Repeat(-1.0, dimension)],
                [.. Enumerable.Repeat(1.0, dimension)],
                levelSet,
                domain
            )
        );

    /// <summary>Its right half in 2D, as a solid of revolution.</summary>
    public static Problem InCylinder(Field? levelSet = null, Field? domain = null) =>
        new Problem(Geometry.FromLevelSet([0, -1], [1, 1], levelSet, domain)).Axisymmetric();

    public static string Radius(int dimension) => dimension == 2 ? "hypot(x, y)" : "sqrt(x^2 + y^2 + z^2)";

    public static Solution Solved(Problem problem, double tolerance = 1e-6)
    {
        Solution solution = Solver.Solve(problem, To(tolerance));
        Assert.That(solution.Report.Converged, solution.Report.Message);
        return solution;
    }

    public static ResponseMatrix Converged(ResponseMatrix matrix)
    {
        Assert.That(matrix.Converged, matrix.Message);
        return matrix;
    }

    public static SolverOptions To(double tolerance) => new() { Tolerance = tolerance, MaxSeconds = 600 };

    /// <summary>At random points of the domain, u is within the tolerance of a formula's values.</summary>
    public static void AssertField(Solution solution, Func<double[], double> exact, double? scale = null)
    {
        var random = new Random(1);
        Geometry box = solution.Geometry;
        double[][] points =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(_ =>
                    box.Lower.Zip(box.Upper, (low, high) => double.Lerp(low, high, random.NextDouble())).ToArray()
                ),
        ];
        (double Found, double Exact)[] pairs =
        [
            .. solution
                .Values([.. points.SelectMany(point => point)])
                .Zip(points)
                .Where(own => !double.IsNaN(own.First))
                .Select(own => (own.First, exact(own.Second))),
        ];
        Assert.That(pairs, Has.Length.GreaterThan(50));
        Assert.That(
            pairs.Max(pair => Math.Abs(pair.Found - pair.Exact)),
            Is.LessThan(solution.Report.Tolerance * (scale ?? pairs.Max(pair => Math.Abs(pair.Exact))))
        );
    }

    /// <summary>The truth is within the bar, and the bar within a limit.</summary>
    public static void AssertFigure(double value, double bar, double truth, double limit)
    {
        Assert.That(value, Is.EqualTo(truth).Within(bar + 1e-13 * Math.Abs(truth)));
        Assert.That(bar, Is.LessThan(limit));
    }

    public static void AssertFlux(Solution solution, string part, double truth) =>
        AssertFigure(
            solution.Report.Flux[part],
            solution.Report.FluxError[part],
            truth,
            10 * solution.Report.Tolerance * Math.Abs(truth)
        );

    public static void AssertPotential(Solution solution, string part, double truth) =>
        AssertFigure(
            solution.Report.Potential[part],
            solution.Report.PotentialError[part],
            truth,
            10 * solution.Report.Tolerance * Math.Max(1, Math.Abs(truth))
        );

    public static void AssertEntry(ResponseMatrix matrix, int row, int column, double truth) =>
        AssertFigure(
            matrix.Values[row][column],
            matrix.Errors[row][column],
            truth,
            matrix.Tolerance * matrix.Values.Max(own => own.Max(Math.Abs))
        );

    public static void AssertRefused(Func<object> attempt, params string[] words)
    {
        string message = Assert.Throws<CuspException>(() => attempt())!.Message;
        Assert.That(words.All(word => message.Contains(word, StringComparison.Ordinal)), message);
    }

    public static void AssertRefused(Problem problem, params string[] words) =>
        AssertRefused(() => Solver.Solve(problem, To(1e-3)), words);

    public static double Length(params double[] vector) => Math.Sqrt(vector.Sum(x => x * x));
}
