namespace Cusp.Study;

/// <summary>An upright box of one material, or of none if that is -1.</summary>
internal sealed record Block(double[] Low, double[] High, int Material);

/// <summary>beta du/dn = transfer (value - u). With no transfer, the value is the flux itself.</summary>
internal sealed record Condition(Formula Value, double Transfer)
{
    public static Condition Insulated { get; } = new(0, 0);

    public bool IsDirichlet => double.IsInfinity(Transfer);

    public string Kind =>
        IsDirichlet ? "dirichlet"
        : Transfer > 0 ? "robin"
        : "flux";

    public static Condition Dirichlet(Formula value) => new(value, double.PositiveInfinity);

    /// <summary>The flux where u is zero.</summary>
    public double Inflow(double[] point) => (Transfer == 0 ? 1 : Transfer) * Value.At(point);
}

/// <summary>A problem on blocks, each lying on top of those before it, and the cells that they cut out.</summary>
/// <param name="blocks">In two or three dimensions.</param>
/// <param name="betas">Of each material.</param>
internal sealed class BlockGrid(Block[] blocks, double[] betas)
{
    public double[] Betas => betas;

    /// <summary>The f of each material.</summary>
    public double[] Sources { get; } = new double[betas.Length];

    /// <summary>On the low and the high side of the bounding box along each axis, and last on the recess.</summary>
    public Condition[] Conditions { get; } = [.. Enumerable.Repeat(Condition.Insulated, 2 * blocks[0].Low.Length + 1)];

    public Func<int, string> MaterialName { get; set; } = material => $"part{material}";

    /// <summary>Of a side and the material there.</summary>
    public Func<int, int, string> PartName { get; set; } = (side, _) => $"side{side}";

    /// <summary>The rising positions of the blocks' sides along each axis.</summary>
    public double[][] Cuts { get; } =
    [
        .. blocks[0]
            .Low.Select(
                (_, k) => blocks.SelectMany(block => new[] { block.Low[k], block.High[k] }).Distinct().Order().ToArray()
            ),
    ];

    /// <summary>The number of the side that is all the boundary within the bounding box.</summary>
    public int Recess => Conditions.Length - 1;

    /// <summary>The numbers of each cell's intervals, including the cells of no material.</summary>
    public IEnumerable<int[]> Cells =>
        Cuts.Aggregate<double[], IEnumerable<int[]>>(
            [
                [],
            ],
            (cells, cuts) => cells.SelectMany(cell => cuts.Skip(1).Select((_, i) => (int[])[.. cell, i]))
        );

    public int MaterialAt(double[] point) =>
        Array
            .FindLast(blocks, block =>
                point.Select((x, k) => block.Low[k] <= x && x < block.High[k]).All(holds => holds)
            )
            ?.Material
        ?? -1;

    public double[] Middle(int[] cell) => [.. cell.Select((i, k) => (Cuts[k][i] + Cuts[k][i + 1]) / 2)];

    public int MaterialOf(int[] cell) => MaterialAt(Middle(cell));

    /// <summary>A cell's faces that have no material beyond them. The low end is 0 and the high end is 1.</summary>
    public IEnumerable<(int Axis, int End, int Side)> BoundaryOf(int[] cell)
    {
        for (int side = 0; side < Recess; side++)
        {
            (int axis, int end) = Math.DivRem(side, 2);
            int[] beyond = [.. cell];
            beyond[axis] += 2 * end - 1;
            bool isOutermost = beyond[axis] < 0 || beyond[axis] == Cuts[axis].Length - 1;
            if (isOutermost || MaterialOf(beyond) < 0)
            {
                yield return (axis, end, isOutermost ? side : Recess);
            }
        }
    }

    /// <summary>The side that holds a facet of the boundary with these corners.</summary>
    public int SideOf(double[][] corners) =>
        Enumerable
            .Range(0, Recess)
            .FirstOrDefault(
                side =>
                    corners.All(corner => Math.Abs(corner[side / 2] - Cuts[side / 2][side % 2 == 0 ? 0 : ^1]) < 1e-12),
                Recess
            );
}
