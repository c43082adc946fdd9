using System.Numerics;

namespace Cusp.Study;

/// <summary>Parts with true vertices, made of blocks, and answered by <see cref="KroneckerElements"/>.</summary>
internal static class BlockParts
{
    private static readonly string[] SideNames = ["left", "right", "front", "back", "bottom", "top", "recess"];

    public static void Describe(RandomProblem problem)
    {
        problem.PlaceInSpace();
        Dice dice = problem.Dice;
        double[] half = [0.95, dice.Between(0.4, 0.95), dice.Between(0.2, 0.95)];
        BlockGrid grid = dice.OneOf(Embedded, Pair, Stack, Notched, Bridge)(problem, new Box(half));

        var mesh = new SolidMesh();
        foreach (int[] cell in grid.Cells.Where(cell => grid.MaterialOf(cell) >= 0))
        {
            double Cut(int axis, int end) => grid.Cuts[axis][cell[axis] + end];
            Complex[] corners = ComplexPlane.Rectangle(Cut(0, 0), Cut(1, 0), Cut(0, 1), Cut(1, 1));
            mesh.Prism(grid.MaterialOf(cell), corners[..3], _ => Cut(2, 0), _ => Cut(2, 1));
            mesh.Prism(grid.MaterialOf(cell), [corners[0], .. corners[2..]], _ => Cut(2, 0), _ => Cut(2, 1));
        }

        BlockData.Write(problem, grid, mesh, SideNames, point => point);
        problem.Reference = points =>
            KroneckerElements.AnswerAt(grid, points, BlockData.ShareOfTolerance * problem.Tolerance);
    }

    /// <summary>A block in a block. Some of its sides may be flush with the outside.</summary>
    private static BlockGrid Embedded(RandomProblem problem, Box box)
    {
        Dice dice = problem.Dice;
        double Inset() => dice.Between(0.1, 0.4);
        double[] low = [Inset(), dice.Chance(0.15) ? 0 : Inset(), dice.Chance(0.15) ? 0 : Inset()],
            high = [1 - Inset(), 1 - Inset(), dice.Chance(0.15) ? 1 : 1 - Inset()];
        return Driven(problem, "block in a block", dice.Whole(0, 2), box.Whole, box.Share(low, high, 1));
    }

    /// <summary>Two blocks in a block, close together. They share planes, to keep the grid small.</summary>
    private static BlockGrid Pair(RandomProblem problem, Box box)
    {
        Dice dice = problem.Dice;
        (double middle, double gap) = (dice.Between(0.4, 0.55), dice.Decades(-2, -1));
        (double front, double bottom, double top) = (
            dice.Between(0.1, 0.3),
            dice.OneOf(0, 0.25),
            dice.Between(0.6, 0.85)
        );
        return Driven(
            problem,
            $"two blocks {gap:G2} apart",
            dice.OneOf(0, 0, 1, 2),
            box.Whole,
            box.Share([dice.Between(0.1, 0.25), front, bottom], [middle, dice.Between(0.5, 0.65), top], 1),
            box.Share(
                [middle + gap, front, bottom],
                [dice.Between(0.8, 0.9), dice.Between(0.7, 0.9), top],
                dice.Whole(1, 2)
            )
        );
    }

    /// <summary>A die on a thin layer on a board, bare or in a mould.</summary>
    private static BlockGrid Stack(RandomProblem problem, Box box)
    {
        Dice dice = problem.Dice;
        bool isBare = dice.Chance(0.4);
        (double board, double layer) = (dice.Between(0.2, 0.4), dice.Decades(-2.3, -1.3));
        double[] low = [dice.Between(0.15, 0.35), dice.Between(0.15, 0.35)],
            high = [dice.Between(0.6, 0.85), dice.Between(0.6, 0.85)];
        int next = isBare ? 1 : 2;
        return Driven(
            problem,
            $"{(isBare ? "bare" : "moulded")} stack with a layer of {layer:G2}",
            2,
            box.Share([0, 0, 0], [1, 1, isBare ? board : 1], next - 1),
            box.Share([0, 0, 0], [1, 1, board], 0),
            box.Share([.. low, board], [.. high, board + layer], next),
            box.Share([.. low, board + layer], [.. high, dice.Between(0.6, 0.85)], next + 1)
        );
    }

    /// <summary>An L or Fichera's corner, which may have a base, or an electrode in its notch.</summary>
    private static BlockGrid Notched(RandomProblem problem, Box box)
    {
        Dice dice = problem.Dice;
        (bool isL, bool isElectrode) = (dice.Chance(0.35), dice.Chance(0.4));
        double[] corner = [dice.Between(0.35, 0.65), isL ? 0 : dice.Between(0.35, 0.65), dice.Between(0.35, 0.65)];
        Block[] bases =
            !isElectrode && dice.Chance(0.7) ? [box.Share([0, 0, 0], [1, 1, dice.OneOf(0.2, corner[2])], 1)] : [];
        string name = (isL ? "L" : "Fichera corner") + (isElectrode ? " with u given in the notch" : "");
        BlockGrid grid = Driven(problem, name, 0, [box.Whole, .. bases, box.Share(corner, [1, 1, 1], -1)]);
        if (isElectrode)
        {
            // Robin sides or a second material would make the reference ten times slower.
            Array.Fill(grid.Conditions, Condition.Insulated);
            grid.Conditions[0] = Condition.Dirichlet(0);
            grid.Conditions[1] = grid.Conditions[grid.Recess] = Condition.Dirichlet(1);
        }

        return grid;
    }

    /// <summary>A thermal bridge: a good conductor through a wall, which stands out into warm air.</summary>
    private static BlockGrid Bridge(RandomProblem problem, Box box)
    {
        Dice dice = problem.Dice;
        double[] low = [dice.Between(0.3, 0.45), dice.Between(0.3, 0.45)],
            high = [.. low.Select(start => start + dice.Between(0.06, 0.3))];
        Block wall = box.Share([0, 0, 0], [1, 1, dice.Between(0.25, 0.6)], 0);
        BlockGrid grid = Driven(problem, "bar through a wall", 2, wall, box.Share([.. low, 0], [.. high, 1], 1));
        Array.Sort(grid.Betas);
        grid.Conditions[5] = grid.Conditions[grid.Recess] = new Condition(1, grid.Betas.Min() * dice.Decades(0, 2));
        return grid;
    }

    private static BlockGrid Driven(RandomProblem problem, string name, int axis, params Block[] blocks)
    {
        problem.Traits.Add(name);
        BlockGrid grid = BlockData.WithBetas(problem, blocks);
        BlockData.Drive(problem, grid, axis);
        return grid;
    }

    /// <summary>A box about the origin, with these half widths.</summary>
    private sealed record Box(double[] Half)
    {
        public Block Whole => Share([0, 0, 0], [1, 1, 1], 0);

        /// <summary>A block whose corners are given as shares of the box's sides.</summary>
        public Block Share(double[] low, double[] high, int material) => new(At(low), At(high), material);

        private double[] At(double[] shares) => [.. shares.Zip(Half, (share, half) => (2 * share - 1) * half)];
    }
}
