namespace Cusp.Study;

/// <summary>Random data for a <see cref="BlockGrid"/>, and that data as a problem's.</summary>
internal static class BlockData
{
    /// <summary>The reference aims at this share of the problem's tolerance.</summary>
    public const double ShareOfTolerance = 0.2;

    public static BlockGrid WithBetas(RandomProblem problem, Block[] blocks) =>
        new(blocks, Manufactured.Betas(problem, blocks.Max(block => block.Material) + 1, decades: 3));

    /// <summary>
    /// Drives heat along an axis, or from a source in the last material. Only the two ends of that axis may be
    /// Dirichlet, so that u has no jump.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="grid">Its blocks.</param>
    /// <param name="axis">The axis.</param>
    /// <param name="firstSide">The sides before this are not part of the boundary.</param>
    public static void Drive(RandomProblem problem, BlockGrid grid, int axis, int firstSide = 0)
    {
        Dice dice = problem.Dice;
        double beta = grid.Betas.Min();
        Condition Robin(double ambient, double mostDecades = 1.5) =>
            new(ambient, beta * dice.Decades(-0.5, mostDecades));
        Condition Flux() => new(beta * dice.Signed(0.2, 1), 0);
        for (int side = firstSide; side <= grid.Recess; side++)
        {
            // A strong transfer beside a Dirichlet side would be almost a jump.
            grid.Conditions[side] = dice.Chance(0.75)
                ? Condition.Insulated
                : dice.OneOf(Flux(), Robin(dice.Between(0, 1), 0.5));
        }

        bool isHeated = dice.Chance(0.4);
        grid.Sources[^1] = isHeated ? -beta * dice.Decades(0.5, 1.5) : 0;
        grid.Conditions[2 * axis] = dice.OneOf(Condition.Dirichlet(0), Robin(0));
        grid.Conditions[2 * axis + 1] =
            isHeated && dice.Chance(0.5)
                ? Condition.Insulated
                : dice.OneOf(Condition.Dirichlet(1), Condition.Dirichlet(1), Robin(1), Flux());
    }

    /// <summary>Gives the problem its mesh, materials and conditions.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="grid">Its blocks.</param>
    /// <param name="mesh">Their mesh.</param>
    /// <param name="sideNames">In the order of the grid's conditions.</param>
    /// <param name="inGrid">The grid's coordinates of a point.</param>
    public static void Write(
        RandomProblem problem,
        BlockGrid grid,
        SolidMesh mesh,
        string[] sideNames,
        Func<double[], double[]> inGrid
    )
    {
        // A Robin condition holds beta, so there each material has a part of its own. Convection does not.
        grid.PartName = (side, material) =>
            sideNames[side]
            + (grid.Conditions[side].Kind == "robin" && !problem.Family.HasConditions ? $"{material}" : "");
        Dictionary<string, (Condition Condition, double Beta)> parts = [];
        string PartOf(double[][] corners, int material)
        {
            int side = grid.SideOf(Array.ConvertAll(corners, corner => inGrid(corner)));
            string name = grid.PartName(side, material);
            parts[name] = (grid.Conditions[side], grid.Betas[material]);
            return name;
        }

        problem.MaterialAt = point => grid.MaterialAt(inGrid(point));
        Layout layout = mesh.Finish(problem, PartOf);
        Materials(problem, grid, layout.Places);
        Array.ForEach(layout.Sides, name => problem.Given(parts[name].Condition, parts[name].Beta, name));
        problem.Traits.Add(string.Join('/', parts.Values.Select(part => part.Condition.Kind).Distinct().Order()));
    }

    public static void Materials(RandomProblem problem, BlockGrid grid, Place[] places)
    {
        grid.MaterialName = material => places[material].Name;
        problem.Traits.AddRange(grid.Sources.Any(f => f != 0) ? ["source"] : []);
        foreach ((int i, Place place) in places.Index())
        {
            problem.RegionFromData(place, grid.Betas[i], answer: null, grid.Sources[i]);
        }
    }
}
