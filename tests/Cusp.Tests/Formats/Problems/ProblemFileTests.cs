using System.Text;
using Cusp.Formats;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Tests;

internal sealed class ProblemFileTests
{
    private const string Clean = """
        # Résumé: two layers.
        [constants]
        k = 0.5
        twice = "2*k"

        [geometry]
        file = "meshes/layers.msh"

        [region."Côté gauche"]
        beta = 15.0
        f = "twice*x"

        [region.core]
        beta = 2
        at = [1.5, "k"]

        [[interface]]
        between = ["core", "Côté gauche"]
        jump = -0.25

        [boundary.left]
        robin = {a = 1, b = 2, g = "y"}

        [boundary."*"]
        dirichlet = 3

        [solver]
        tolerance = 1e-8
        seed = 9007199254740993
        divide_by_beta = true
        """;

    private static readonly Geometry Mesh = Layers.Of(["Côté gauche"], ["2"]);

    private static readonly FileReaders Readers = new(
        (path, _) =>
            path == "meshes/layers.msh"
                ? Mesh
                : throw new CuspException($"{path}: there is no such file.", ErrorKind.File),
        (path, columns) => TableReader.Parse("0 1\n1 0\n"u8, path, columns)
    );

    [TestCase("", "")]
    [TestCase("\n", "\r\n")]
    [TestCase("\n", "\r")]
    [TestCase("# Résumé", "\uFEFF# Résumé")]
    [TestCase(" = ", "\t=\u00A0")]
    [TestCase("15.0", "1.5D+01")]
    [TestCase("15.0", "15.")]
    [TestCase("15.0", "\"15\"")]
    [TestCase("0.5", ".5")]
    [TestCase("-0.25", "\u22120.25")]
    [TestCase("1e-8", "1d-8")]
    [TestCase("twice*x", "2*x \u2013 twice*x")]
    [TestCase("true", "True")]
    [TestCase("beta =", "Beta =")]
    [TestCase("[region.core]", "[Region.core]")]
    [TestCase("[region.\"Côté gauche\"]", "[region.Côté gauche]")]
    [TestCase("[region.\"Côté gauche\"]", "[region.COTE_GAUCHE]")]
    [TestCase("[region.\"Côté gauche\"]", "[region.“Côté gauche”]")]
    [TestCase("\"twice*x\"", "“twice*x”")]
    [TestCase("\"twice*x\"", "\"\"\"twice * \\\n x\"\"\"")]
    [TestCase("[boundary.\"*\"]", "[boundary.*]")]
    [TestCase("[[interface]]", "[interface]")]
    [TestCase("meshes/layers", "meshes\\layers")]
    [TestCase("robin = {a = 1, b = 2, g = \"y\"}", "robin.a = 1\nrobin.b = 2\nrobin.g = 'y'")]
    [TestCase("]\nrobin = {a = 1, b = 2, g = \"y\"}", ".robin]\na = 1\nb = 2\ng = 'y'")]
    public void EverySpellingGivesTheSameProblem(string clean, string typed) =>
        AssertIsClean(Parse(Edited(clean, typed)));

    [Test]
    public void EveryEncodingGivesTheSameProblem()
    {
        Encoding[] encodings =
        [
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            TextDecoder.CodePage(1252)!,
        ];
        foreach (Encoding encoding in encodings)
        {
            AssertIsClean(Parse(TextDecoder.Decode([.. encoding.Preamble, .. encoding.GetBytes(Clean)])));
        }
    }

    [TestCase(
        "[constants]",
        "[constant]",
        "p.toml:2: a problem file has no key \"constant\". Its keys are: geometry, constants, region"
    )]
    [TestCase(
        "beta = 2",
        "betta = 2",
        "p.toml:14: [region.core] has no key \"betta\". Its keys are: beta, alpha, f, exact, at, hole."
    )]
    [TestCase("beta = 2", "beta = 2\nbeta = 3", "p.toml:15: \"beta\" was already given at p.toml:14")]
    [TestCase("beta = 2", "beta = -2", "p.toml:14: beta of region \"core\" is -2. It must be positive.")]
    [TestCase("beta = 2", "beta = nan", "p.toml:14: beta of region \"core\" is NaN")]
    [TestCase("beta = 2", "alpha = [2]", "p.toml:14: \"alpha\" must be a number, or an expression in quotes.")]
    [TestCase("beta = 2", "beta = 2,5", "p.toml:14: \"beta = 2,5\" is not valid TOML. Write decimals with a point")]
    [TestCase(
        "beta = 2",
        "beta = 2*x",
        "p.toml:14: \"beta = 2*x\" is not valid TOML. An expression, a name or a path goes in quotes."
    )]
    [TestCase("beta = 2", "", "p.toml:13: region \"core\" has no beta")]
    [TestCase("# Résumé: two layers.", "Two layers", "p.toml:1: \"Two layers\" is not valid TOML. A line is a [table]")]
    [TestCase("twice*x", "\\ud800", "p.toml:11: \"f = \"\\ud800\"\" is not valid TOML.")]
    [TestCase(
        "twice*x",
        "thrice*x",
        "p.toml:11: f of region \"Côté gauche\": column 1 of \"thrice*x\": there is no name"
    )]
    [TestCase("\"2*k\"", "\"2*x\"", "p.toml:4: constant twice depends on the coordinates")]
    [TestCase("k = 0.5", "k = 0.5\ny = 1", "p.toml:4: a constant cannot be called \"y\"")]
    [TestCase(
        "region.\"Côté gauche\"",
        "region.gauche",
        "p.toml:9: no region named \"gauche\". The geometry has: Côté gauche, 2."
    )]
    [TestCase(
        "[region.core]\nbeta = 2\nat = [1.5, \"k\"]",
        "[region.cote_gauche]",
        "p.toml:13: region \"cote_gauche\" was already given at p.toml:9"
    )]
    [TestCase("[region.core]", "[region]", "p.toml:14: \"beta\" is under [region], which has no name")]
    [TestCase("[1.5, \"k\"]", "[1,5, 0,5]", "p.toml:15: \"at\" must be a point with 2 coordinates")]
    [TestCase("[\"core\", ", "[", "p.toml:18: \"between\" must be the names of two regions")]
    [TestCase("a = 1, ", "", "p.toml:22: \"robin\" must be like {a = 1")]
    [TestCase("layers.msh", "other.msh", "p.toml:7: meshes/other.msh: there is no such file.")]
    [TestCase("[geometry]", "[geometry]\nlevel_set = 'x'", "p.toml:7: level_set does not go with file")]
    [TestCase("file = \"meshes/layers.msh\"", "", "p.toml:6: [geometry] needs one of")]
    [TestCase("file = \"meshes/layers.msh\"", "box = [0, 1, 0, 1]", "p.toml:7: \"box\" must be a [low, high] pair")]
    [TestCase("1e-8", "0", "p.toml:28: tolerance is \"0\". It must be a positive number.")]
    [TestCase(
        "divide_by_beta = true",
        "neurons = 1000000000",
        "p.toml:30: neurons is \"1000000000\". It must be a whole number from 1 to"
    )]
    [TestCase("divide_by_beta", "tol", "p.toml:30: [solver] has no key \"tol\". Its keys are: tolerance, max_seconds")]
    public void MistakesGiveTheLineAndTheWayOut(string clean, string typed, string message) =>
        Assert.That(
            () => Parse(Edited(clean, typed)).Problem.Prepare(),
            Throws.TypeOf<CuspException>().With.Message.StartsWith(message)
        );

    [TestCase("a = ", "[")]
    [TestCase("a = ", "{b = ")]
    [TestCase("a", ".b")]
    public void DeepNestingIsRefused(string start, string step) =>
        Assert.That(
            () => Parse(start + string.Concat(Enumerable.Repeat(step, 100_000))),
            RegionTests.Refused("p.toml:1: lists or tables are nested more than 32 deep")
        );

    [Test]
    public void ConstantsFollowAChangeUnlessTheGeometryUsedThem()
    {
        Assert.That(
            Parse(Clean).Problem.Constant("k", 4).Prepare().Equation(0, new Points(2, [0.5, 0.5])).F[0],
            Is.EqualTo(4)
        );
        Problem disc = Parse(
            "constants = {a = 1, R = 'a/2'}\ngeometry = {box = [[-1, 1], [-1, 1]], level_set = 'x^2 + y^2 - R^2'}\n"
                + "region.'*'.beta = 1"
        ).Problem;
        Assert.That(new GeometrySummary(disc.Geometry).Regions[0].Measure, Is.EqualTo(Math.PI / 4).Within(1e-10));
        Assert.That(disc.Constant("a", 1.5).Prepare, RegionTests.Refused("was built with R = 0.5"));
    }

    [Test]
    public void TablesBesideTheFileGiveGridsCloudsAndMeshes()
    {
        using var folder = new ScratchFolder();
        double[] line = [.. Enumerable.Range(0, 21).Select(i => i / 10.0 - 1)];
        string Ring(double radius) =>
            string.Join(
                '\n',
                Enumerable
                    .Range(0, 60)
                    .Select(i => $"{radius * double.CosPi(i / 30.0)} {radius * double.SinPi(i / 30.0)}")
            );
        double Phi(double x, double y) => (x - 0.25) * (x - 0.25) + y * y - 0.25;
        folder.Write("matrix.txt", string.Join('\n', line.Select(y => string.Join(' ', line.Select(x => Phi(x, y))))));
        folder.Write(
            "columns.csv",
            "y,x,phi\n" + string.Join('\n', line.SelectMany(x => line.Select(y => $"{y},{x},{Phi(x, y)}")))
        );
        folder.Write("inner.txt", Ring(0.5));
        folder.Write("outer.txt", Ring(1));
        folder.Write("p.txt", "0 0\n1 0\n1 1\n0 1\n");
        folder.Write("t.txt", "1 2 3\n1 3 4\n");
        RegionSummary First(string keys) =>
            new GeometrySummary(
                ProblemFile.Load(folder.Write("p.toml", "[geometry]\n" + keys)).Problem.Geometry
            ).Regions[0];

        foreach (string file in new[] { "matrix.txt", "columns.csv" })
        {
            RegionSummary disc = First($"box = [[-1, 1], [-1, 1]]\nlevel_set_grid = '{file}'");
            Assert.That(disc.Measure, Is.EqualTo(Math.PI / 4).Within(1e-8));
            Assert.That(disc.InsidePoints[0], Is.EqualTo(new[] { 0.25, 0 }).Within(0.12));
        }

        Assert.That(
            First("interface_points = 'inner.txt'\nboundary_points = ['outer.txt']").Measure,
            Is.EqualTo(Math.PI / 4).Within(1e-6)
        );
        Assert.That(First("nodes = 'p.txt'\ncells = 't.txt'\nscale = 3").Measure, Is.EqualTo(9).Within(1e-12));
        Assert.That(
            () => First("boundary_points = ['matrix.txt']"),
            RegionTests.Refused("matrix.txt: the table has 21 columns")
        );
    }

    [Test]
    public void TheManualsExampleLosesTheHeatThatItMakes()
    {
        ProblemFile file = ProblemFile.Parse(
            File.ReadAllText(TestFiles.InProject("docs/problem-file.md")).Split("```toml")[1].Split("```")[0]
        );
        Report report = Solver.Solve(file.Problem, file.Options).Report;
        Assert.That(report.Converged);
        Assert.That(report.Flux.Values.Sum(), Is.EqualTo(-50 * Math.PI * 0.16).Within(1e-2).Percent);
    }

    [Test]
    public void MutatedProblemFilesEndCleanly()
    {
        const string line =
            "geometry = {box = [[0, 'pi']], level_set = 'x - 1'}\n[region.'*']\nbeta = 1\nexact = 'x'\n[boundary.end]\n"
            + "where = 'x > 3'\nflux = 'exact'\n"
            + "[solver]\nmethod = 'paper'\ninterior_samples = [[0.5], [2]]\n";
        Mutations.Run(
            "problem",
            [Encoding.UTF8.GetBytes(Clean), Encoding.UTF8.GetBytes(Clean), Encoding.UTF8.GetBytes(line)],
            bytes => Parse(TextDecoder.Decode(bytes)).Problem.Prepare(),
            cases: 1000,
            words:
            [
                "[",
                "]",
                "[[",
                "{",
                "}",
                "\"",
                "'",
                "\"\"\"",
                "\\",
                "\\u",
                "=",
                ".",
                ",",
                "#",
                "“",
                "\n",
                "*",
                "hole = true\n",
                "where = 'x < 1'\n",
                "1979-05-27",
                "0x",
                "_",
            ]
        );
    }

    private static string Edited(string clean, string typed) =>
        clean == "" ? Clean : Clean.Replace(clean, typed, StringComparison.Ordinal);

    private static ProblemFile Parse(string text) => ProblemFile.Parse(text, "p.toml", Readers);

    private static void AssertIsClean(ProblemFile file)
    {
        Setup setup = file.Problem.Prepare();
        Assert.That(setup.Regions, Is.EqualTo(new[] { "Côté gauche", "core" }));
        Assert.That(setup.Betas(), Is.EqualTo(new[] { 15, 2 }));
        Assert.That(setup.Equation(0, new Points(2, [0.75, 0.5])).F[0], Is.EqualTo(0.75));
        Assert.That(setup.InterfaceAt(1, 0.5), Is.EqualTo((0.25, 0.0, 0.0)));
        Assert.That(setup.BoundaryAt(0, 0.5), Is.EqualTo((1.0, 2.0, 0.5, "left ends")));
        Assert.That(setup.BoundaryAt(0.5, 0), Is.EqualTo((1.0, 0.0, 3.0, "")));
        Assert.That(
            (file.Options.Tolerance, file.Options.Seed, file.Options.Paper.DivideByBeta),
            Is.EqualTo((1e-8, 9007199254740993, true))
        );
    }
}
