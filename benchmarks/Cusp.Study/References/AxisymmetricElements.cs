using System.Numerics;

namespace Cusp.Study;

/// <summary>A point r + i z of a meridian plane, and its derivatives by the two coordinates of a grid.</summary>
internal readonly record struct MappedPoint(Complex At, Complex AlongFirst, Complex AlongSecond)
{
    public double Jacobian => (Complex.Conjugate(AlongFirst) * AlongSecond).Imaginary;

    /// <summary>The length of the circle through it.</summary>
    public double Girth { get; init; } = 2 * Math.PI * At.Real;

    public double[] InSpace => [At.Real, 0, At.Imaginary];

    /// <summary>Of a function with these derivatives by the grid's coordinates.</summary>
    public Complex Gradient(double first, double second) =>
        Complex.ImaginaryOne * (second * AlongFirst - first * AlongSecond) / Jacobian;
}

/// <summary>Carries a grid into a meridian plane. It may have kinks between cells, so it is told the cell.</summary>
internal delegate MappedPoint MeridianMap(double first, double second, int[] cell);

/// <summary>Finite elements of high order for a solid of revolution, on a mapped 2D <see cref="BlockGrid"/>.</summary>
internal sealed class AxisymmetricElements : IGridElements
{
    /// <summary>So large that a Dirichlet node's other entries are lost in rounding.</summary>
    private const double Penalty = 1e40;

    private readonly BlockGrid grid;
    private readonly MeridianMap map;
    private readonly GradedAxis[] axes;
    private readonly List<Element> elements = [];
    private readonly int[] strides;
    private readonly SkylineMatrix matrix;
    private readonly double[] load;

    private AxisymmetricElements(BlockGrid grid, MeridianMap map, GradedAxis[] axes)
    {
        (this.grid, this.map, this.axes, strides) = (grid, map, axes, [1, axes[0].NodeCount]);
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
                AddSide(Areas(cell, axis, end), grid.Conditions[side]);
            }
        }
    }

    /// <summary>The map of a grid whose coordinates are r and z.</summary>
    public static MeridianMap Cylindrical { get; } = (r, z, _) => new MappedPoint(new(r, z), 1, Complex.ImaginaryOne);

    /// <summary>The same for a prism of unit depth.</summary>
    public static MeridianMap Planar { get; } = (x, y, cell) => Cylindrical(x, y, cell) with { Girth = 1 };

    /// <summary>At points in the grid's coordinates, with this goal for the uncertainty and least exponent.</summary>
    public static Answer AnswerAt(
        BlockGrid grid,
        MeridianMap map,
        double[][] points,
        double goal,
        double exponent = 0.5
    )
    {
        Answer AtDegree(int degree)
        {
            // With more layers, rounding in the stretched elements would take over.
            GradedAxis[] axes = GradedAxis.Of(grid, degree, degree + 1);
            var elements = new AxisymmetricElements(grid, map, axes);
            double[] u = elements.matrix.Solve(elements.load);
            return new GridSolution(grid, elements, axes, elements.strides, u).AnswerAt(points);
        }

        // One layer takes the error at an edge of exponent 0.5 to two fifths.
        return Answer.ByRefinement(AtDegree, goal, decay: Math.Pow(0.4, 2 * exponent), rounding: 1e-8);
    }

    public IEnumerable<(int Node, double Volume)> Volumes(int[] cell) =>
        In(cell).SelectMany(element => element.Nodes.Zip(element.Volumes));

    /// <summary>By the rule on the elements' own nodes.</summary>
    public IEnumerable<(int Node, double Area, double[] At)> Areas(int[] cell, int axis, int end)
    {
        (int along, double position) = (1 - axis, grid.Cuts[axis][cell[axis] + end]);
        int start = axes[axis].Intervals[cell[axis]].NodeAt(end) * strides[axis];
        foreach (AxisElement element in axes[along].Intervals[cell[along]].Elements)
        {
            for (int i = 0; i < element.Count; i++)
            {
                double x = element.Start + element.Length * element.Rule.Nodes[i];
                MappedPoint point = axis == 0 ? map(position, x, cell) : map(x, position, cell);
                double speed = (axis == 0 ? point.AlongSecond : point.AlongFirst).Magnitude,
                    area = element.Length * element.Rule.Weights[i] * speed * point.Girth;
                yield return (start + (element.First + i) * strides[along], area, point.InSpace);
            }
        }
    }

    /// <summary>Works on differences of u, since the thinnest elements magnify its rounding.</summary>
    public void AddStiffness(int[] cell, double beta, double[] values, double[] result)
    {
        foreach ((_, int[] nodes, _, double[][] stiffness) in In(cell))
        {
            for (int a = 0; a < nodes.Length; a++)
            {
                for (int b = 0; b < a; b++)
                {
                    double flow = beta * stiffness[a][b] * (values[nodes[b]] - values[nodes[a]]);
                    result[nodes[a]] += flow;
                    result[nodes[b]] -= flow;
                }
            }
        }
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

        var element = new Element(
            cell,
            [.. Enumerable.Range(0, count).Select(Node)],
            new double[count],
            new double[count][]
        );
        elements.Add(element);

        // For each shape function, the gradient at every sample, times the root of that sample's weight.
        (Sample[] across, Sample[] along) = (Samples(first), Samples(second));
        double[][] gradients =
        [
            .. Enumerable.Range(0, count).Select(_ => new double[2 * across.Length * along.Length]),
        ];
        foreach ((int q, (Sample s, Sample t)) in across.SelectMany(s => along.Select(t => (s, t))).Index())
        {
            MappedPoint point = map(s.Position, t.Position, cell);
            double volume = Math.Abs(s.Weight * t.Weight * point.Jacobian * point.Girth);
            for (int a = 0; a < count && volume > 0; a++)
            {
                (int j, int i) = Math.DivRem(a, first.Count);
                Complex gradient =
                    Math.Sqrt(volume) * point.Gradient(s.Slopes[i] * t.Values[j], s.Values[i] * t.Slopes[j]);
                (gradients[a][2 * q], gradients[a][2 * q + 1]) = (gradient.Real, gradient.Imaginary);
                element.Volumes[a] += volume * s.Values[i] * t.Values[j];
            }
        }

        for (int a = 0; a < count; a++)
        {
            load[Node(a)] -= f * element.Volumes[a];
            element.Stiffness[a] = new double[a + 1];
            for (int b = 0; b <= a; b++)
            {
                element.Stiffness[a][b] = Sums.OfProducts(gradients[a], gradients[b]);
                matrix.Add(Node(a), Node(b), beta * element.Stiffness[a][b]);
            }
        }
    }

    private void AddSide(IEnumerable<(int Node, double Area, double[] At)> nodes, Condition condition)
    {
        foreach ((int node, double area, double[] at) in nodes)
        {
            matrix.Add(node, node, condition.IsDirichlet ? Penalty : condition.Transfer * area);
            load[node] += condition.IsDirichlet ? Penalty * condition.Value.At(at) : condition.Inflow(at) * area;
        }
    }

    private IEnumerable<Element> In(int[] cell) => elements.Where(element => element.Cell.SequenceEqual(cell));

    /// <summary>An element's nodes, the integrals of their shape functions, and the lower half of its matrix.</summary>
    private sealed record Element(int[] Cell, int[] Nodes, double[] Volumes, double[][] Stiffness);

    /// <summary>A quadrature point of an element along one axis, and its polynomials there.</summary>
    private sealed record Sample(double Position, double Weight, double[] Values, double[] Slopes);
}
