using Cusp.Foundation;
using Cusp.Numerics;
using Cusp.Solving;

namespace Cusp;

/// <summary>
/// How far a caller's values are from a solution, over some of their points. The figures are absolute, and NaN if there
/// are no points.
/// </summary>
/// <param name="Count">The number of points.</param>
/// <param name="Maximum">The largest magnitude of a difference.</param>
/// <param name="L2">
/// The root of the sum of the squared differences, each times the length, area or volume of its grid cell.
/// </param>
/// <param name="RootMeanSquare">The root of the mean of the squared differences.</param>
/// <param name="WorstIndex">Which of the caller's values differs most, from 0; -1 if there are no points.</param>
/// <param name="WorstPoint">Where that value is; empty if there are no points.</param>
public sealed record Difference(
    int Count,
    double Maximum,
    double L2,
    double RootMeanSquare,
    int WorstIndex,
    IReadOnlyList<double> WorstPoint
);

/// <summary>
/// Compares the values of another solver with a solution. NaN values are left out, as are points outside the domain or
/// on a point source. A point that lies on an interface is compared with whichever side is nearer its value.
/// </summary>
public sealed class Comparison
{
    // As a share of the domain's size. It covers coordinates saved with seven digits.
    private const double OnInterface = 1e-7;
    private const int WidestBand = 1000;

    private Comparison(
        Solution solution,
        Points points,
        ReadOnlySpan<double> values,
        int band,
        Neighbourhood neighbourhood
    )
    {
        if (band is < 1 or > WidestBand)
        {
            throw new CuspException(
                $"band is {band}. It is a number of grid cells, and must be from 1 to {WidestBand}."
            );
        }

        (Points, Values) = (points, values.ToArray());
        (Reference, Regions) = (new double[values.Length], new int[values.Length]);
        solution.Evaluate(points.Coordinates, Reference, regions: Regions);
        IsNear = neighbourhood.NearInterface(Regions, band);
        int[] compared =
        [
            .. Enumerable.Range(0, Values.Length).Where(i => double.IsFinite(Reference[i]) && !double.IsNaN(Values[i])),
        ];
        if (compared.Length == 0)
        {
            throw new CuspException(
                $"none of the {Values.Length} points has a value and lies in the domain, "
                    + $"which spans {Words.Point(solution.Geometry.Lower)} to "
                    + $"{Words.Point(solution.Geometry.Upper)}. Check the grid's corners and its units."
            );
        }

        int[] near = Array.FindAll(compared, i => IsNear[i]);
        TakeNearerSides(solution, near);
        (Overall, NearInterface) = (Measure(compared, neighbourhood), Measure(near, neighbourhood));
        (Skipped, Peak) = (Values.Length - compared.Length, compared.Max(i => Math.Abs(Reference[i])));
    }

    /// <summary>Over all the points that were compared.</summary>
    public Difference Overall { get; }

    /// <summary>
    /// Over the points that have another region within the band, along some axis. With a band of 1, the irregular
    /// points of the grid.
    /// </summary>
    public Difference NearInterface { get; }

    /// <summary>The number of points that were left out.</summary>
    public int Skipped { get; }

    /// <summary>
    /// The solution's largest magnitude at the points compared. Divide by it for relative differences.
    /// </summary>
    public double Peak { get; }

    internal Points Points { get; }

    internal double[] Values { get; }

    /// <summary>The solution at each point.</summary>
    internal double[] Reference { get; }

    internal int[] Regions { get; }

    internal bool[] IsNear { get; }

    /// <summary>Compares values on an evenly spaced grid.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="lower">The grid's first node.</param>
    /// <param name="upper">Its last node.</param>
    /// <param name="counts">The number of nodes along each axis.</param>
    /// <param name="values">One for each node, with x varying fastest, as in Fortran's u(nx, ny, nz).</param>
    /// <param name="band">How many cells from an interface count as near it.</param>
    public static Comparison OnGrid(
        Solution solution,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        ReadOnlySpan<int> counts,
        ReadOnlySpan<double> values,
        int band = 1
    )
    {
        ArgumentNullException.ThrowIfNull(solution);
        int dimension = solution.Dimension;
        if (lower.Length != dimension || upper.Length != dimension || counts.Length != dimension)
        {
            throw new CuspException(
                $"the solution has {dimension} dimensions, "
                    + $"so the grid needs {dimension} counts and {dimension} coordinates for each corner."
            );
        }

        if (
            counts.ContainsAnyInRange(int.MinValue, 0)
            || counts.ToArray().Aggregate(1.0, (product, count) => product * count) != values.Length
        )
        {
            throw new CuspException(
                $"the grid has {string.Join(" x ", counts.ToArray())} nodes, but there are {values.Length} values. "
                    + "Give one for each node."
            );
        }

        Limits.Require((long)values.Length * dimension, Limits.Count, "the number of coordinates of the grid's nodes");
        var points = new PointArray(dimension, values.Length);
        for (int axis = 0, stride = 1; axis < dimension; stride *= counts[axis++])
        {
            for (int i = 0; i < values.Length; i++)
            {
                points[i][axis] = double.Lerp(
                    lower[axis],
                    upper[axis],
                    (double)(i / stride % counts[axis]) / Math.Max(counts[axis] - 1, 1)
                );
            }
        }

        return AtPoints(solution, points.AsPoints().Coordinates, values, band);
    }

    /// <summary>
    /// Compares values at any points. Points that form a grid, even an uneven one with nodes missing, are treated as
    /// that grid.
    /// </summary>
    /// <param name="solution">The solution.</param>
    /// <param name="points">[point][axis], in any order.</param>
    /// <param name="values">One for each point.</param>
    /// <param name="band">
    /// How many cells from an interface count as near it. Scattered points share the domain equally as their cells.
    /// </param>
    public static Comparison AtPoints(
        Solution solution,
        ReadOnlySpan<double> points,
        ReadOnlySpan<double> values,
        int band = 1
    )
    {
        ArgumentNullException.ThrowIfNull(solution);
        if (points.Length != (long)values.Length * solution.Dimension || values.IsEmpty)
        {
            throw new CuspException(
                $"there are {values.Length} values and {points.Length} coordinates. "
                    + $"Give at least one value, and {solution.Dimension} coordinates for each."
            );
        }

        var copy = new Points(solution.Dimension, points.ToArray());
        return !Vectors.AllFinite(points)
            ? throw new CuspException(
                $"the point {Words.Point(copy.First(point => !Vectors.AllFinite(point)))} is not finite. "
                    + "Check the grid's coordinates."
            )
            : new Comparison(solution, copy, values, band, new Neighbourhood(solution, copy));
    }

    private void TakeNearerSides(Solution solution, int[] near)
    {
        int dimension = solution.Dimension;
        double step = OnInterface * Vectors.Distance(solution.Geometry.Lower, solution.Geometry.Upper);
        Points points = Points.Pick(near);
        var regions = new int[near.Length];
        for (int direction = 0; direction < 2 * dimension; direction++)
        {
            Points beside = points.MovedAlong(direction / 2, direction % 2 == 0 ? step : -step);
            solution.Evaluate(beside.Coordinates, default, regions: regions);
            IEnumerable<int> crossed = Enumerable
                .Range(0, near.Length)
                .Where(j => regions[j] >= 0 && regions[j] != Regions[near[j]]);
            foreach (IGrouping<int, int> side in crossed.GroupBy(j => regions[j]))
            {
                double[] there = solution.Values(points.Pick([.. side]).Coordinates, solution.Regions[side.Key]);
                foreach ((int i, double value) in side.Select(j => near[j]).Zip(there))
                {
                    (Reference[i], Regions[i]) =
                        Math.Abs(Values[i] - value) < Math.Abs(Values[i] - Reference[i])
                            ? (value, side.Key)
                            : (Reference[i], Regions[i]);
                }
            }
        }
    }

    private Difference Measure(int[] indices, Neighbourhood neighbourhood)
    {
        if (indices.Length == 0)
        {
            return new Difference(0, double.NaN, double.NaN, double.NaN, -1, []);
        }

        double Gap(int i) => Math.Abs(Values[i] - Reference[i]);
        int worst = indices.MaxBy(Gap);
        return new Difference(
            indices.Length,
            Gap(worst),
            Math.Sqrt(indices.Sum(i => neighbourhood.CellMeasure(i) * Gap(i) * Gap(i))),
            Math.Sqrt(indices.Average(i => Gap(i) * Gap(i))),
            worst,
            Points[worst].ToArray()
        );
    }
}
