using System.Globalization;
using System.Text.Json;
using static Cusp.Tests.CuspProgram;

namespace Cusp.Tests;

internal sealed class CommandLineTests
{
    // A conducting cylinder in a uniform field: u = x/2 inside.
    private const string Cylinder = """
        [geometry]
        box = [[-1, 1], [-1, 1]]
        level_set = "x^2 + y^2 - 0.25"
        [region."=1+1"]
        at = [0, 0]
        beta = 3
        [region.plus]
        beta = 1
        [boundary."*"]
        dirichlet = "x*(1 - 0.125/(x^2 + y^2))"
        """;

    [Test]
    public void SolveThenEvalGivesTheClosedForm()
    {
        using var folder = new ScratchFolder();
        (int code, string report, string messages) = Run(
            "solve",
            folder.Write("p.toml", Cylinder),
            "-o",
            folder.PathOf("p.cusp"),
            "--json",
            "--tolerance",
            "1e-7",
            "--seed",
            "5"
        );
        JsonElement json = JsonElement.Parse(report);
        Assert.That(
            (code, messages, json.GetProperty("status").GetString(), json.GetProperty("seed").GetInt32()),
            Is.EqualTo((0, "", "converged", 5))
        );
        Assert.That(json.GetProperty("estimated_error").GetDouble(), Is.LessThanOrEqualTo(1e-7));
        Assert.That(json.GetProperty("flux").GetProperty("xmax").GetDouble(), Is.EqualTo(2.125).Within(1e-6));

        (code, string table, messages) = Run(
            "eval",
            folder.PathOf("p.cusp"),
            folder.Write("points.csv", "x;y\n0,2;0,1\n5;5\n"),
            "--gradient",
            "--hessian"
        );
        string[][] rows = [.. table.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        Assert.That(string.Join(',', rows[0]), Is.EqualTo("x,y,region,u,du_dx,du_dy,d2u_dxdx,d2u_dxdy,d2u_dydy"));
        Assert.That(rows[1][..3], Is.EqualTo(new[] { "0.2", "0.1", "'=1+1" }));
        Assert.That(
            rows[1][3..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            Is.EqualTo(new[] { 0.1, 0.5, 0, 0, 0, 0 }).Within(1e-5)
        );
        Assert.That(rows[2][..4], Is.EqualTo(new[] { "5", "5", "", "NaN" }));
        Assert.That(
            (code, messages),
            Is.EqualTo(
                (
                    0,
                    "cusp: 1 of 2 points are outside the domain and have NaN, "
                        + $"the first at {folder.PathOf("points.csv")}:3.\n"
                )
            )
        );
    }

    [Test]
    public void ASolveThatFallsShortIsStillSavedAndReported()
    {
        using var folder = new ScratchFolder();
        (int code, string report, string messages) = Run(
            "solve",
            folder.Write("p.toml", Cylinder),
            "-o",
            folder.PathOf("p.cusp"),
            "--method",
            "paper",
            "--set",
            "max_steps=1",
            "--set",
            "neurons=5"
        );
        Assert.That(code, Is.EqualTo(3));
        Assert.That(report, Does.StartWith("Not converged").And.Contain("xmax"));
        Assert.That(messages, Does.StartWith("cusp: not converged."));
        Assert.That(Solution.Load(folder.PathOf("p.cusp")).Report.Status, Is.EqualTo("not_converged"));
    }

    [Test]
    public void InspectGivesTheNamesAndMeasures()
    {
        using var folder = new ScratchFolder();
        JsonElement json = JsonElement.Parse(Run("inspect", folder.Write("p.toml", Cylinder), "--json").Output);
        Assert.That(
            json.GetProperty("bounds").Deserialize<double[][]>(),
            Is.EqualTo(new[] { new[] { -1.0, -1 }, [1, 1] })
        );
        Assert.That(
            json.GetProperty("regions")[0].GetProperty("measure").GetDouble(),
            Is.EqualTo(Math.PI / 4).Within(1e-10)
        );
        Assert.That(
            json.GetProperty("boundaries").EnumerateArray().Select(part => part.GetProperty("name").GetString()),
            Is.EquivalentTo(new[] { "xmin", "xmax", "ymin", "ymax" })
        );
        Assert.That(
            json.GetProperty("interfaces")[0].GetProperty("between").Deserialize<string[]>(),
            Is.EqualTo(new[] { "minus", "plus" })
        );
        Assert.That(Run("inspect", folder.PathOf("p.toml")).Output, Does.Contain("minus | plus  3.14159"));
    }

    [TestCase("solve", "Required argument missing")]
    [TestCase("solve P --tolerence 1", "--tolerence")]
    [TestCase("solv P", "Did you mean: solve")]
    [TestCase("solve none.toml", "none.toml: there is no such file")]
    [TestCase("solve P --tolerance small", "tolerance is \"small\". It must be a positive number.")]
    [TestCase("solve P --feature-size inf", "feature_size is \"inf\". It must be zero or a positive number.")]
    [TestCase("solve P --method best", "one of: auto, paper")]
    [TestCase("solve P --set neurons", "KEY=VALUE")]
    [TestCase("solve P -o P", "would be lost")]
    [TestCase("solve P -o mesh.msh", "-o writes a solution file")]
    [TestCase("solve P -o no/such/folder.cusp", "its folder does not exist")]
    [TestCase("eval P P", "not a solution file")]
    public void BadInputExitsWithTwoAndPrintsNoResult(string command, string message)
    {
        using var folder = new ScratchFolder();
        string problem = folder.Write("p.toml", Cylinder);
        (int code, string output, string messages) = Run([
            .. command.Split(' ').Select(word => word == "P" ? problem : word),
        ]);
        Assert.That((code, output), Is.EqualTo((2, "")));
        Assert.That(messages, Does.StartWith("cusp: ").And.Contain(message));
    }

    [TestCase("--help", "solve")]
    [TestCase("solve --help", "--tolerance")]
    public void HelpIsAResult(string command, string part)
    {
        (int code, string output, _) = Run(command.Split(' '));
        Assert.That(code, Is.Zero);
        Assert.That(output, Does.Contain(part));
    }
}
