namespace Cusp.Study;

/// <summary>Finite elements on the cells of a <see cref="BlockGrid"/>, with the nodes of a tensor grid.</summary>
internal interface IGridElements
{
    /// <summary>The integrals over a cell of its shape functions. A node may come more than once.</summary>
    IEnumerable<(int Node, double Volume)> Volumes(int[] cell);

    /// <summary>The same over one face of a cell, with the place of each node where data may depend on it.</summary>
    IEnumerable<(int Node, double Area, double[] At)> Areas(int[] cell, int axis, int end);

    /// <summary>Adds the integrals over a cell of beta grad u . grad v, for every shape function v.</summary>
    void AddStiffness(int[] cell, double beta, double[] values, double[] result);
}

/// <summary>The u that such elements found, and its figures. Their doubts come from comparing degrees.</summary>
internal sealed class GridSolution(BlockGrid grid, IGridElements elements, GradedAxis[] axes, int[] strides, double[] u)
{
    /// <summary>The cells with the highest nodes are searched for the maximum.</summary>
    private const int CellsSearched = 3;

    public Answer AnswerAt(double[][] points)
    {
        var totals = new Totals();
        foreach (IGrouping<int, int[]> cells in grid.Cells.GroupBy(grid.MaterialOf).Where(cells => cells.Key >= 0))
        {
            AddMaterial(totals, cells.Key, [.. cells]);
        }

        return Answer.Within(0, Array.ConvertAll(points, At)) with
        {
            Totals = totals,
        };
    }

    private static Total Plain(double value) => new(value, 0, Math.Abs(value));

    private double At(double[] point) => GradedAxis.Interpolate(axes, strides, u, point);

    private void AddMaterial(Totals totals, int material, int[][] cells)
    {
        var outflows = new double[u.Length];
        Array.ForEach(cells, cell => elements.AddStiffness(cell, grid.Betas[material], u, outflows));
        (double energy, double measure, double integral) = (Sums.OfProducts(u, outflows) / 2, 0, 0);
        foreach ((int node, double volume) in cells.SelectMany(elements.Volumes))
        {
            outflows[node] += grid.Sources[material] * volume;
            (measure, integral) = (measure + volume, integral + volume * u[node]);
        }

        totals.AddMaterial(
            grid.MaterialName(material),
            Plain(measure),
            Plain(integral),
            Plain(energy),
            Plain(-Highest(cells, -1)),
            Plain(Highest(cells, 1))
        );
        AddFluxes(totals, material, [.. cells.SelectMany(cell => Faces(material, cell))], outflows);
    }

    /// <summary>
    /// The weak form's residual is the consistent flux at each node. The faces that meet there start from their own
    /// slopes or conditions, and those where the flux is not given share the rest by their areas.
    /// </summary>
    private void AddFluxes(Totals totals, int material, Face[] faces, double[] outflows)
    {
        var freeAreas = new double[u.Length];
        foreach ((int node, double share, double flux, _) in faces.SelectMany(face => face.Nodes))
        {
            outflows[node] -= flux;
            freeAreas[node] += share;
        }

        foreach (Face face in faces)
        {
            Total outflow = face
                .Nodes.Select(at =>
                    Plain(at.Flux + (at.Share > 0 ? outflows[at.Node] * (at.Share / freeAreas[at.Node]) : 0))
                )
                .Aggregate((a, b) => a + b);
            totals.AddSide(
                grid.MaterialName(material),
                face.Other,
                face.Part,
                outflow,
                Plain(face.Nodes.Sum(at => at.Area))
            );
        }
    }

    /// <summary>Those of a cell's faces that bound its material, but for any on an axis of revolution.</summary>
    private IEnumerable<Face> Faces(int material, int[] cell)
    {
        const double Vanishing = 1e-14;
        Dictionary<int, int> sides = grid.BoundaryOf(cell)
            .ToDictionary(face => 2 * face.Axis + face.End, face => face.Side);
        for (int face = 0; face < 2 * axes.Length; face++)
        {
            (int axis, int end) = Math.DivRem(face, 2);
            int other = sides.TryGetValue(face, out int side)
                ? -1
                : grid.MaterialOf([.. cell.Select((i, k) => k == axis ? i + 2 * end - 1 : i)]);
            Condition? given = other < 0 && !grid.Conditions[side].IsDirichlet ? grid.Conditions[side] : null;
            Func<int, double> slope = OutwardSlope(cell, axis, end);
            FaceNode Node((int Node, double Area, double[] At) at) =>
                given is null
                    ? new(at.Node, at.Area + 1e-100, at.Area * grid.Betas[material] * slope(at.Node), at.Area)
                    : new(at.Node, 0, at.Area * (given.Inflow(at.At) - given.Transfer * u[at.Node]), at.Area);
            FaceNode[] nodes = other == material ? [] : [.. elements.Areas(cell, axis, end).Select(Node)];
            if (nodes.Sum(at => at.Area) > Vanishing)
            {
                yield return other < 0
                    ? new Face(nodes, null, grid.PartName(side, material))
                    : new Face(nodes, grid.MaterialName(other), null);
            }
        }
    }

    /// <summary>At a node of a cell's face, by the grid's coordinate.</summary>
    private Func<int, double> OutwardSlope(int[] cell, int axis, int end)
    {
        AxisElement element = axes[axis].Intervals[cell[axis]].Elements[end == 0 ? 0 : ^1];
        double[] slopes = element.Rule.At(end).Slopes;
        int own = end * (element.Count - 1);
        return node =>
            (2 * end - 1)
            / element.Length
            * slopes.Select((slope, i) => slope * (u[node + (i - own) * strides[axis]] - u[node])).Sum();
    }

    /// <summary>Of u or of -u.</summary>
    private double Highest(int[][] cells, int sign) =>
        cells
            .Select(cell => (Cell: cell, Node: elements.Volumes(cell).MaxBy(at => sign * u[at.Node]).Node))
            .OrderByDescending(top => sign * u[top.Node])
            .Take(CellsSearched)
            .Max(top =>
            {
                double Cut(int axis, int end) => grid.Cuts[axis][top.Cell[axis] + end];
                double Share(GradedAxis axis, int k) =>
                    (
                        axis.PositionOf(
                            top.Node % strides.Where(each => each > strides[k]).Append(u.Length).Min() / strides[k]
                        ) - Cut(k, 0)
                    ) / (Cut(k, 1) - Cut(k, 0));
                double Height(Triple shares) =>
                    sign * At([.. axes.Select((_, k) => double.Lerp(Cut(k, 0), Cut(k, 1), shares[k]))]);
                var start = new Sample(Triple.Of([.. axes.Select(Share)]), sign * u[top.Node]);
                return Summits.NearInUnitBox(Height, axes.Length, start);
            });

    /// <summary>A node's claim on the rest of the flux, its first guess of that flux, and its area.</summary>
    private readonly record struct FaceNode(int Node, double Share, double Flux, double Area);

    private sealed record Face(FaceNode[] Nodes, string? Other, string? Part);
}
