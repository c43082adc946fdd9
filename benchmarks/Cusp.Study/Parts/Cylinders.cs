using System.Numerics;

namespace Cusp.Study;

/// <summary>Coaxial cylinders as a mesh, answered by <see cref="AxisymmetricElements"/>.</summary>
internal static class Cylinders
{
    private static readonly string[] SideNames = ["axis", "rim", "bottom", "top", "recess"];

    public static void Describe(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        (double rim, double half) = (dice.Between(0.6, 0.95), dice.Between(0.3, 0.9));
        (double radius, double low, double high) = (
            rim * dice.Between(0.25, 0.7),
            -half * dice.Between(0.1, 0.6),
            half * dice.Between(0.1, 0.6)
        );
        Block whole = new([0, -half], [rim, half], 0),
            plate = new([0, -half], [rim, low], 0);
        (string name, Block[] blocks) = dice.OneOf<(string, Block[])>(
            ("cylinder in a cylinder", [whole, new([0, low], [radius, high], 1)]),
            ("ring in a cylinder", [whole, new([radius / 2, low], [radius, high], 1)]),
            ("post on a plate", [plate, new([0, low], [radius, half], dice.Whole(0, 1))]),
            ("rod through a plate", [plate, new([0, -half], [radius, half], 1)])
        );
        problem.Traits.Add(name);
        BlockGrid grid = BlockData.WithBetas(problem, blocks);
        BlockData.Drive(problem, grid, axis: 1, firstSide: 1);
        BlockData.Write(problem, grid, Revolve(grid, dice.Whole(12, 24)), SideNames, InMeridian);
        problem.Reference = points =>
            AxisymmetricElements.AnswerAt(
                grid,
                AxisymmetricElements.Cylindrical,
                Array.ConvertAll(points, InMeridian),
                CurvedEdges.Goal
            );
    }

    private static double[] InMeridian(double[] point) => [double.Hypot(point[0], point[1]), point[2]];

    /// <summary>Each cell is two prisms high, since two rings of nodes would lie on a sphere as well.</summary>
    private static SolidMesh Revolve(BlockGrid grid, int segments)
    {
        var mesh = new SolidMesh(isRound: true);
        foreach (int[] cell in grid.Cells.Where(cell => grid.MaterialOf(cell) >= 0))
        {
            double[] heights = [grid.Cuts[1][cell[1]], grid.Middle(cell)[1], grid.Cuts[1][cell[1] + 1]];
            Complex Corner(int ring, int step) =>
                grid.Cuts[0][cell[0] + ring] is double radius and > 0
                    ? Complex.FromPolarCoordinates(radius, 2 * Math.PI * (step % segments) / segments)
                    : 0;
            IEnumerable<Complex[]> triangles = Enumerable
                .Range(0, segments)
                .SelectMany<int, Complex[]>(i =>
                    [
                        [Corner(0, i), Corner(1, i), Corner(1, i + 1)],
                        [Corner(0, i), Corner(0, i + 1), Corner(1, i + 1)],
                    ]
                );
            foreach (Complex[] triangle in triangles.Where(corners => corners[0] != corners[1]))
            {
                mesh.Prism(grid.MaterialOf(cell), triangle, _ => heights[0], _ => heights[1]);
                mesh.Prism(grid.MaterialOf(cell), triangle, _ => heights[1], _ => heights[2]);
            }
        }

        return mesh;
    }
}
