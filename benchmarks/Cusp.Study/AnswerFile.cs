using System.Text.Json;

namespace Cusp.Study;

/// <summary>Answers as JSON, for use outside the study.</summary>
internal static class AnswerFile
{
    /// <summary>About a minute.</summary>
    private const double MostWork = 6e8;

    /// <summary>The answer at a problem's probes, in its file's units.</summary>
    public static string Of(RandomProblem problem)
    {
        double[][] probes = Probes.Of(problem);
        Answer answer = problem.AnswerAt(probes);
        return JsonSerializer.Serialize(
            new
            {
                source = $"the random study's seed {problem.Seed}",
                tolerance = problem.Tolerance,
                reference_error = answer.Uncertainty,
                up_to_constant = problem.IsFloating,
                peak = answer.Peak,
                probes = Array.ConvertAll(probes, problem.Placement.InFileUnits),
                u = answer.Values,
            }
        );
    }

    /// <summary>The best answer for a part made of blocks, which benchmarks/references.py describes.</summary>
    public static string OfBlocks(string description)
    {
        Part part = JsonSerializer.Deserialize<Part>(description, JsonSerializerOptions.Web)!;
        var grid = new BlockGrid(part.Blocks, part.Betas);
        part.Sources.CopyTo(grid.Sources, 0);
        foreach ((int i, Side side) in part.Sides.Index())
        {
            grid.Conditions[i] = new Condition(side.Value, side.Transfer ?? double.PositiveInfinity);
        }

        Answer answer = KroneckerElements.AnswerAt(grid, part.Probes, goal: 1e-5, MostWork);
        return JsonSerializer.Serialize(
            new
            {
                uncertainty = answer.Uncertainty,
                peak = answer.Peak,
                u = answer.Values,
            }
        );
    }

    private sealed record Side(double Value, double? Transfer);

    private sealed record Part(Block[] Blocks, double[] Betas, double[] Sources, Side[] Sides, double[][] Probes);
}
