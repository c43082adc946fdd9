namespace Cusp.Study;

/// <summary>
/// Spectral elements on a 3D <see cref="BlockGrid"/>. The matrix is a sum of Kronecker products and is never formed.
/// Conjugate gradients solve it, with <see cref="FastDiagonalisation"/> on the bounding box as the preconditioner.
/// That has the layers of material that lie along the box's first upright edge.
/// </summary>
/// <remarks>
/// Boundary data must be constant. A recess where u is given is filled with a conductor, so it must touch a side that
/// has the same value.
/// </remarks>
internal sealed class KroneckerElements : IGridElements
{
    private const double ConductorContrast = 1e6;

    /// <summary>Of the preconditioned residual, relative to u.</summary>
    private const double Tolerance = 1e-6;

    private const int MostIterations = 2000;

    private readonly GradedAxis[] axes;
    private readonly int[] strides;
    private readonly List<(AxisInterval[] Box, double Beta)> boxes = [];
    private readonly List<(int Node, double Weight)> contacts = [];
    private readonly double[][] meanTransfers;
    private readonly double[] layerBetas,
        u,
        load;

    private KroneckerElements(BlockGrid grid, GradedAxis[] axes)
    {
        int[] sizes = [.. axes.Select(FastDiagonalisation.Padded)];
        (this.axes, strides) = (axes, [sizes[1] * sizes[2], sizes[2], 1]);
        (u, load) = (new double[sizes[0] * strides[0]], new double[sizes[0] * strides[0]]);
        meanTransfers = [.. axes.Select(axis => new double[axis.NodeCount])];
        layerBetas = new double[axes[2].Intervals.Length];
        for (int layer = 0, material = 0; layer < layerBetas.Length; layer++)
        {
            material = grid.MaterialOf([0, 0, layer]) is int found and >= 0 ? found : material;
            layerBetas[layer] = grid.Betas[material];
        }

        bool isRecessFixed = grid.Conditions[grid.Recess].IsDirichlet;
        foreach (int[] cell in grid.Cells)
        {
            AxisInterval[] box = Box(cell);
            if (grid.MaterialOf(cell) is int material and >= 0)
            {
                boxes.Add((box, grid.Betas[material]));
                AddSource(cell, grid.Sources[material]);
                AddBoundary(grid, cell, box);
            }
            else if (isRecessFixed)
            {
                boxes.Add((box, ConductorContrast * grid.Betas.Max()));
            }
        }

        Fix(grid);
    }

    /// <param name="grid">The problem.</param>
    /// <param name="points">Where u is wanted.</param>
    /// <param name="goal">For the answer's uncertainty.</param>
    /// <param name="mostWork">Nodes times iterations, on any grid after the second. 1e7 take about a second.</param>
    public static Answer AnswerAt(BlockGrid grid, double[][] points, double goal, double mostWork = 8e7)
    {
        List<int> iterations = [];
        Answer? AtDegree(int degree)
        {
            // Vertices have far lower exponents than edges, so there are two layers for each degree.
            GradedAxis[] axes = GradedAxis.Of(grid, degree, 2 * degree - 2);
            if (
                iterations is [_, .., int last]
                && axes.Aggregate(1.0, (count, axis) => count * axis.NodeCount) * last > mostWork
            )
            {
                return null;
            }

            var elements = new KroneckerElements(grid, axes);
            iterations.Add(elements.Solve(grid.Betas.Min() / elements.layerBetas.Max()));
            return new GridSolution(grid, elements, axes, elements.strides, elements.u).AnswerAt(points);
        }

        // Two layers take the error at a vertex of exponent 0.3 to a third.
        return Answer.ByRefinement(AtDegree, goal, decay: 1.0 / 3, rounding: 3 * Tolerance);
    }

    public IEnumerable<(int Node, double Volume)> Volumes(int[] cell)
    {
        AxisInterval[] box = Box(cell);
        foreach ((int start, double area) in Lines(box, 2))
        {
            for (int i = 0; i < box[2].Masses.Length; i++)
            {
                yield return (start + box[2].First + i, area * box[2].Masses[i]);
            }
        }
    }

    public IEnumerable<(int Node, double Area, double[] At)> Areas(int[] cell, int axis, int end)
    {
        int plane = Box(cell)[axis].NodeAt(end) * strides[axis];
        return Lines(Box(cell), axis).Select(line => (line.Start + plane, line.Area, Array.Empty<double>()));
    }

    public void AddStiffness(int[] cell, double beta, double[] values, double[] result) =>
        AddBox(Box(cell), beta, values, result);

    private AxisInterval[] Box(int[] cell) => [.. axes.Zip(cell, (axis, i) => axis.Intervals[i])];

    /// <summary>A box's lines of nodes along an axis: where each starts in the grid, and its area.</summary>
    private IEnumerable<(int Start, double Area)> Lines(AxisInterval[] box, int axis)
    {
        (int slow, int fast) = (axis == 0 ? 1 : 0, axis == 2 ? 1 : 2);
        for (int i = 0; i < box[slow].Masses.Length; i++)
        {
            for (int j = 0; j < box[fast].Masses.Length; j++)
            {
                int start = (box[slow].First + i) * strides[slow] + (box[fast].First + j) * strides[fast];
                yield return (start, box[slow].Masses[i] * box[fast].Masses[j]);
            }
        }
    }

    private void AddSource(int[] cell, double f)
    {
        foreach ((int node, double volume) in Volumes(cell))
        {
            load[node] -= f * volume;
        }
    }

    /// <summary>The preconditioner gets each Robin face as if it were spread over its whole plane.</summary>
    private void AddBoundary(BlockGrid grid, int[] cell, AxisInterval[] box)
    {
        foreach (
            (int axis, int end, int side) in grid.BoundaryOf(cell).Where(at => !grid.Conditions[at.Side].IsDirichlet)
        )
        {
            (Condition condition, int plane) = (grid.Conditions[side], box[axis].NodeAt(end));
            double inflow = condition.Inflow([]),
                section = grid
                    .Cuts.Where((_, k) => k != axis)
                    .Aggregate(1.0, (area, cuts) => area * (cuts[^1] - cuts[0]));
            foreach ((int start, double area) in Lines(box, axis))
            {
                load[start + plane * strides[axis]] += inflow * area;
                contacts.Add((start + plane * strides[axis], condition.Transfer * area));
                meanTransfers[axis][plane] +=
                    condition.Transfer / (axis == 2 ? 1 : layerBetas[cell[2]]) * area / section;
            }
        }
    }

    /// <summary>Sets u on the Dirichlet sides, where the preconditioner then keeps it.</summary>
    private void Fix(BlockGrid grid)
    {
        foreach (int side in Enumerable.Range(0, grid.Recess).Where(side => grid.Conditions[side].IsDirichlet))
        {
            (int axis, int end) = Math.DivRem(side, 2);
            int plane = end * (axes[axis].NodeCount - 1);
            meanTransfers[axis][plane] = double.PositiveInfinity;
            foreach ((int start, _) in boxes.SelectMany(each => Lines(each.Box, axis)))
            {
                u[start + plane * strides[axis]] = grid.Conditions[side].Value.At([]);
            }
        }
    }

    /// <summary>Returns the number of iterations.</summary>
    /// <param name="leastRatio">Of beta to the preconditioner's. It bounds the error by the residual.</param>
    private int Solve(double leastRatio)
    {
        double[][] ones = [.. axes.Select(axis => Array.ConvertAll(axis.Intervals, _ => 1.0))];
        var preconditioner = new FastDiagonalisation(axes, [ones[0], ones[1], layerBetas], meanTransfers);
        (double[] direction, double[] work) = (new double[u.Length], new double[u.Length]);
        Multiply(u, work);
        double[] residual = [.. load.Zip(work, (given, found) => given - found)];
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            preconditioner.Solve(residual, work);
            double product = Sums.OfProducts(residual, work);
            (double largest, double peak, double kept) = (0, 0, product / previous);
            for (int i = 0; i < u.Length; i++)
            {
                direction[i] = work[i] + kept * direction[i];
                (largest, peak) = (
                    double.MaxNative(largest, Math.Abs(work[i])),
                    double.MaxNative(peak, Math.Abs(u[i]))
                );
            }

            if (largest <= Tolerance * leastRatio * peak)
            {
                return iteration;
            }

            Multiply(direction, work);
            double step = product / Sums.OfProducts(direction, work);
            for (int i = 0; i < u.Length; i++)
            {
                u[i] += step * direction[i];
                residual[i] -= step * work[i];
            }

            previous = product;
        }

        throw new InvalidOperationException($"The reference did not converge in {MostIterations} iterations.");
    }

    private void Multiply(double[] values, double[] result)
    {
        Array.Clear(result);
        contacts.ForEach(contact => result[contact.Node] += contact.Weight * values[contact.Node]);
        boxes.ForEach(each => AddBox(each.Box, each.Beta, values, result));
    }

    private void AddBox(AxisInterval[] box, double beta, double[] values, double[] result)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            foreach ((int start, double area) in Lines(box, axis))
            {
                AddLine(box[axis], values.AsSpan(start), result.AsSpan(start), strides[axis], beta * area);
            }
        }
    }

    /// <summary>Works on differences of u, since the thinnest elements magnify its rounding.</summary>
    private static void AddLine(
        AxisInterval interval,
        Span<double> values,
        Span<double> result,
        int stride,
        double weight
    )
    {
        foreach (AxisElement element in interval.Elements)
        {
            (int count, int first, double[] stiffness) = (element.Count, element.First * stride, element.Stiffness);
            (double level, double total) = (values[first], 0);
            for (int a = 1; a < count; a++)
            {
                double sum = 0;
                for (int b = 1; b < count; b++)
                {
                    sum += stiffness[a * count + b] * (values[first + b * stride] - level);
                }

                result[first + a * stride] += weight * sum;
                total += sum;
            }

            result[first] -= weight * total;
        }
    }
}
