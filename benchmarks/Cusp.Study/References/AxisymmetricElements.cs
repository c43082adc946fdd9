using System.Numerics;

namespace Cusp.Study;

/// <summary>A point r + i z of a meridian plane, and its derivatives by the two coordinates of a grid.</summary>
internal readonly record struct MappedPoint(Complex At, Complex AlongFirst, Complex AlongSecond)
{
    public double Jacobian => (Complex.Conjugate(AlongFirst) * AlongSecond).Imaginary;

    public double[] InSpace => [At.Real, 0, At.Imaginary];

    /// <summary>Of a function with these derivatives by the grid's coordinates.</summary>
    public Complex Gradient(double first, double second) =>
        Complex.ImaginaryOne * (second * AlongFirst - first * AlongSecond) / Jacobian;
}

/// <summary>Carries a grid into a meridian plane. It may have kinks between cells, so it is told the cell.</summary>
internal delegate MappedPoint MeridianMap(double first, double second, int[] cell);

/// <summary>Finite elements of high order for a solid of revolution, on a mapped 2D <see cref="BlockGrid"/>.</summary>
internal sealed class AxisymmetricElements
{
    /// <summary>So large that a Dirichlet node's other entries are lost in rounding.</summary>
    private const double Penalty = 1e40;

    private readonly MeridianMap map;
    private readonly int[] strides;
    private readonly SkylineMatrix matrix;
    private readonly double[] load;

    private AxisymmetricElements(BlockGrid grid, MeridianMap map, GradedAxis[] axes)
    {
        (this.map, strides) = (map, [1, axes[0].NodeCount]);
        load = new double[axes[0].NodeCount * axes[1].NodeCount];
        matrix = new SkylineMatrix(load.Length);
        foreach (int[] cell in grid.Cells.Where(cell => grid.MaterialOf(cell) >= 0))
        {
            int material = grid.MaterialOf(cell);
            AxisInterval[] box = [.. axes.Zip(cell, (axis, i) => axis.Intervals[i])];
            foreach (AxisElement first in box[0].Elements)
            {
                foreach (AxisElement second in box[1].Elements)
                {
                    AddElement(cell, first, second, grid.Betas[material], grid.Sources[material]);
                }
            }

            foreach ((int axis, int end, int side) in grid.BoundaryOf(cell))
            {
                (double position, int start) = (
                    grid.Cuts[axis][cell[axis] + end],
                    box[axis].NodeAt(end) * strides[axis]
                );
                MappedPoint Along(double x) => axis == 0 ? map(position, x, cell) : map(x, position, cell);
                AddSide(box[1 - axis], 1 - axis, start, Along, grid.Conditions[side]);
            }
        }
    }

    /// <summary>The map of a grid whose coordinates are r and z.</summary>
    public static MeridianMap Cylindrical { get; } = (r, z, _) => new MappedPoint(new(r, z), 1, Complex.ImaginaryOne);

    /// <summary>At points in the grid's coordinates, with this goal for the uncertainty.</summary>
    public static Answer AnswerAt(BlockGrid grid, MeridianMap map, double[][] points, double goal)
    {
        double[] ValuesAt(int degree)
        {
            // With more layers, rounding in the stretched elements would take over.
            GradedAxis[] axes = GradedAxis.Of(grid, degree, degree + 1);
            var elements = new AxisymmetricElements(grid, map, axes);
            double[] u = elements.matrix.Solve(elements.load);
            return Array.ConvertAll(points, point => GradedAxis.Interpolate(axes, elements.strides, u, point));
        }

        // One layer takes the error at an edge of exponent 0.5 to two fifths.
        return Answer.ByRefinement(ValuesAt, goal, decay: 0.4);
    }

    private static Sample[] Samples(AxisElement element)
    {
        var rule = new LobattoRule(element.Count + 1);
        Sample At(double x, double weight)
        {
            (double[] values, double[] slopes) = element.Rule.At(x);
            double length = element.Length;
            return new Sample(element.Start + length * x, length * weight, values, [.. slopes.Select(s => s / length)]);
        }

        return [.. rule.Nodes.Zip(rule.Weights, At)];
    }

    private void AddElement(int[] cell, AxisElement first, AxisElement second, double beta, double f)
    {
        int count = first.Count * second.Count;
        int Node(int a) => first.First + a % first.Count + (second.First + a / first.Count) * strides[1];

        // For each shape function, the gradient at every sample, times the root of that sample's weight.
        (Sample[] across, Sample[] along) = (Samples(first), Samples(second));
        double[][] gradients =
        [
            .. Enumerable.Range(0, count).Select(_ => new double[2 * across.Length * along.Length]),
        ];
        foreach ((int q, (Sample s, Sample t)) in across.SelectMany(s => along.Select(t => (s, t))).Index())
        {
            MappedPoint point = map(s.Position, t.Position, cell);
            double volume = Math.Abs(s.Weight * t.Weight * point.Jacobian * point.At.Real);
            for (int a = 0; a < count && volume > 0; a++)
            {
                (int j, int i) = Math.DivRem(a, first.Count);
                Complex gradient =
                    Math.Sqrt(volume) * point.Gradient(s.Slopes[i] * t.Values[j], s.Values[i] * t.Slopes[j]);
                (gradients[a][2 * q], gradients[a][2 * q + 1]) = (gradient.Real, gradient.Imaginary);
                load[Node(a)] -= f * volume * s.Values[i] * t.Values[j];
            }
        }

        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                matrix.Add(Node(a), Node(b), beta * Sums.OfProducts(gradients[a], gradients[b]));
            }
        }
    }

    /// <summary>A cell's side along an axis, by the rule on the elements' own nodes.</summary>
    private void AddSide(
        AxisInterval interval,
        int axis,
        int start,
        Func<double, MappedPoint> along,
        Condition condition
    )
    {
        foreach (AxisElement element in interval.Elements)
        {
            for (int i = 0; i < element.Count; i++)
            {
                int node = start + (element.First + i) * strides[axis];
                MappedPoint point = along(element.Start + element.Length * element.Rule.Nodes[i]);
                double speed = (axis == 0 ? point.AlongFirst : point.AlongSecond).Magnitude,
                    area = element.Length * element.Rule.Weights[i] * speed * point.At.Real;
                bool isFixed = condition.IsDirichlet;
                matrix.Add(node, node, isFixed ? Penalty : condition.Transfer * area);
                load[node] += isFixed
                    ? Penalty * condition.Value.At(point.InSpace)
                    : condition.Inflow(point.InSpace) * area;
            }
        }
    }

    /// <summary>A quadrature point of an element along one axis, and its polynomials there.</summary>
    private sealed record Sample(double Position, double Weight, double[] Values, double[] Slopes);
}
