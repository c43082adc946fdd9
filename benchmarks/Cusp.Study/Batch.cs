using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Cusp.Study;

/// <summary>Solves problem files for benchmarks/hunt in one process, so that the code is compiled only once.</summary>
internal static class Batch
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <summary>Answers each line with one that has the report and u at the points, or else a refusal.</summary>
    public static void Run(TextReader requests, TextWriter replies)
    {
        while (requests.ReadLine() is string line)
        {
            replies.WriteLine(JsonSerializer.Serialize(Reply(JsonSerializer.Deserialize<Request>(line, Json)!), Json));
        }
    }

    private static object Reply(Request request)
    {
        try
        {
            var file = ProblemFile.Load(request.Problem);
            Solution solution = Solver.Solve(file.Problem, file.Options);
            return new { report = JsonNode.Parse(solution.Report.ToJson()), u = solution.Values(request.Points) };
        }
        catch (CuspException refusal)
        {
            return new { refusal = refusal.Message };
        }
    }

    private sealed record Request(string Problem, double[] Points);
}
