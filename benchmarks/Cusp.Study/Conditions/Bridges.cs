using System.Numerics;

namespace Cusp.Study;

/// <summary>Blocks under convection that spans their materials, answered by finite elements.</summary>
internal static class Bridges
{
    /// <summary>Below that of the corner where a bar stands out of a wall.</summary>
    private const double LeastExponent = 0.25;

    private static readonly string[] SideNames = ["left", "right", "bottom", "top", "recess"];

    public static void Describe(RandomProblem problem)
    {
        problem.Arrange(
            problem.Dimension == 3 ? Source.Mesh : problem.Dice.OneOf(Source.Drawing, Source.Mesh),
            isUpright: false,
            warpChance: 0
        );
        Action<RandomProblem> describe = problem.Dimension == 3 ? Cylinders.Describe : InSection;
        describe(problem);
        Func<double[][], Answer> elements = problem.Reference!;
        problem.Reference = points =>
            Cautious(elements(points), problem.Materials.Max(material => material.Beta.At([])));
    }

    private static void InSection(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        bool isRevolved = problem.Family.IsAxisymmetric;
        double left = !isRevolved ? -0.9
            : dice.Chance(0.6) ? 0
            : dice.Decades(-2, -0.7),
            start = dice.Chance(0.4) ? left : dice.Between(0.25, 0.4),
            top = dice.Between(-0.4, 0.3);
        Block wall = new([left, -0.9], [0.9, top], 0),
            bar = new([start, -0.9], [dice.Between(0.45, 0.8), dice.OneOf(top, 0.9)], 1);
        Block[] blocks = dice.Chance(0.5)
            ? [wall, bar]
            :
            [
                wall,
                wall with
                {
                    High = [0.9, -0.7],
                    Material = 2,
                },
                bar with
                {
                    Low = [start, dice.OneOf(-0.9, -0.7)],
                },
            ];
        BlockGrid grid = BlockData.WithBetas(problem, blocks);
        Condition Air(double ambient) => new(ambient, grid.Betas.Min() * dice.Decades(-0.5, 2));
        (grid.Conditions[1], grid.Conditions[2]) = (dice.OneOf(Condition.Insulated, Air(0.5)), Air(0));
        grid.Conditions[3] = grid.Conditions[grid.Recess] = Air(1);
        grid.Sources[^1] = dice.Chance(0.3) ? -grid.Betas.Min() * dice.Decades(0, 1) : 0;
        grid.PartName = (side, _) => SideNames[side];
        problem.MaterialAt = grid.MaterialAt;
        problem.Traits.Add(
            left == 0 ? "on the axis"
            : isRevolved ? "hollow"
            : "bar through a wall"
        );
        foreach (int side in Draw(problem, grid).Where(side => side > 0))
        {
            problem.Given(grid.Conditions[side], SideNames[side]);
        }

        Place PlaceOf(int material) =>
            new(
                $"part{material}",
                [
                    .. grid
                        .Cells.Where(cell => grid.MaterialOf(cell) == material)
                        .Select(cell => ComplexPlane.Point(grid.Middle(cell))),
                ]
            );
        BlockData.Materials(problem, grid, [.. grid.Betas.Select((_, material) => PlaceOf(material))]);
        MeridianMap map = isRevolved ? AxisymmetricElements.Cylindrical : AxisymmetricElements.Planar;
        problem.Reference = points => AxisymmetricElements.AnswerAt(grid, map, points, CurvedEdges.Goal, LeastExponent);
    }

    /// <summary>
    /// Beside a corner, the change at one point says little of the error there. The rounding of the figures grows with
    /// the contrast.
    /// </summary>
    private static Answer Cautious(Answer answer, double contrast)
    {
        (double uncertainty, var totals) = (answer.Uncertainties.Max(), new Totals());
        foreach (((FigureKind kind, string name), Total total) in answer.Totals!.All)
        {
            double more = kind switch
            {
                FigureKind.Minimum or FigureKind.Maximum => uncertainty,
                FigureKind.Measure or FigureKind.InterfaceMeasure => 0,
                _ => 1e-9 * contrast * answer.Totals.Of(kind).Max(each => each.Gross),
            };
            totals.Add(kind, name, total with { Doubt = total.Doubt + more });
        }

        return Answer.Within(uncertainty, answer.Values) with
        {
            Totals = totals,
        };
    }

    /// <summary>Returns the sides that the boundary has.</summary>
    private static SortedSet<int> Draw(RandomProblem problem, BlockGrid grid)
    {
        SortedSet<int> sides = [];
        foreach (int[] cell in grid.Cells.Where(cell => grid.MaterialOf(cell) >= 0))
        {
            double Cut(int axis, int end) => grid.Cuts[axis][cell[axis] + end];
            Complex[] corners = ComplexPlane.Rectangle(Cut(0, 0), Cut(1, 0), Cut(0, 1), Cut(1, 1));
            void Line(string layer, int axis, int end) =>
                problem.Sketch.Line(
                    layer,
                    corners[end * (axis == 0 ? 1 : 3)],
                    corners[
                        end == 1 ? 2
                        : axis == 0 ? 3
                        : 1
                    ]
                );
            problem.Sketch.Cell(grid.MaterialOf(cell), corners);
            problem.Details.Add(dice =>
                dice.OneOf(corners) + dice.Decades(-2, -1) * ComplexPlane.Direction(dice.Angle())
            );
            foreach ((int axis, int end, int side) in grid.BoundaryOf(cell))
            {
                Line(SideNames[side], axis, end);
                sides.Add(side);
            }

            foreach (int axis in Enumerable.Range(0, 2).Where(axis => cell[axis] > 0))
            {
                int before = grid.MaterialOf([.. cell.Select((i, k) => k == axis ? i - 1 : i)]);
                if (before >= 0 && before != grid.MaterialOf(cell))
                {
                    Line("inner", axis, 0);
                }
            }
        }

        return sides;
    }
}
