using System.Text;
using Cusp.Formats;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Tests;

internal sealed class EntryReaderTests
{
    private const string Clean = """
        constants = {k = 3, d = 0.25}
        [geometry]
        file = "layers.msh"
        axisymmetric = false

        [region.first]
        beta = [2, "k"]

        [region.second]
        beta = [
            ["2*k", 1],
            [1, "k + y"]
        ]

        [boundary.left]
        convection = {h = "k", ambient = 5}

        [boundary.right]
        total_flux = "2*k"
        conductance = 7

        [[source]]
        at = ["d", 0.5]
        strength = "k"

        [[source]]
        at = [0.75, 0.5]
        dipole = [0, "-d"]

        [periodic]
        axes = ["y"]
        gradient = [0, "4*d"]
        """;

    private static readonly Geometry Mesh = Layers.Of(["first"], ["second"]);

    [Test]
    public void EveryKeyReachesTheProblem()
    {
        Setup setup = Parse(Clean).Prepare();
        Assert.That(setup.Equation(0, new Points(2, [0.5, 0.5])).Beta[0], Is.EqualTo(Math.Sqrt(6)).Within(1e-14));
        Assert.That(setup.Equation(1, new Points(2, [1.5, 0.5])).Beta[0], Is.EqualTo(Math.Sqrt(20)).Within(1e-14));
        Assert.That(setup.BoundaryAt(0, 0.5), Is.EqualTo((3.0, 2.0, 15.0, "left ends")));
        Assert.That(setup.BoundaryAt(2, 0.5), Is.EqualTo((7.0, 6.0, 0.0, "right ends")));
        Assert.That(
            setup.Extensions.Sources.Select(own => (own.Position.X, own.Strength, own.Dipole.Y)),
            Is.EqualTo(new[] { (0.25, 3.0, 0.0), (0.75, 0.0, -0.25) })
        );
        Assert.That(setup.Extensions.Drops, Is.EqualTo(new[] { 1.0 }));
        Assert.That(setup.Extensions.IsAxisymmetric, Is.False);
    }

    [Test]
    public void AnAxisAndOpenSpaceAreRead()
    {
        Extensions read = Parse(
                "geometry = {box = [[0, 1], [-1, 1]], axisymmetric = true}\nregion.'*'.beta = 1\nboundary.'*'.open = 2"
            )
            .Prepare()
            .Extensions;
        Assert.That((read.IsAxisymmetric, read.Open?.Level), Is.EqualTo((true, 2)));
    }

    [TestCase("false", "1", "p.toml:4: \"axisymmetric\" must be true or false.")]
    [TestCase("[2, \"k\"]", "[2]", "p.toml:7: \"beta\" must be one value, a list of 2 along the axes, or the 2 rows")]
    [TestCase("[2, \"k\"]", "[2, [3]]", "p.toml:7: \"beta\" must be one value")]
    [TestCase("[2, \"k\"]", "[2, \"-k\"]", "p.toml:7: beta")]
    [TestCase("[2, \"k\"]", "[[1, 2], [2, 1]]", "p.toml:7: beta of region \"first\" is not positive definite")]
    [TestCase("k + y", "k + w", "p.toml:12: beta yy of region \"second\"")]
    [TestCase("h = \"k\", ", "", "p.toml:16: \"convection\" must be like {h = 10")]
    [TestCase("ambient", "outside", "p.toml:16: convection has no key \"outside\". Its keys are: h, ambient.")]
    [TestCase("total_flux = \"2*k\"", "open = true", "p.toml:19: \"open\" must be the value that u tends to")]
    [TestCase("total_flux", "dirichlet", "p.toml:18: boundary \"right\" has a conductance, which goes with")]
    [TestCase("\"2*k\"\n", "\"x\"\n", "p.toml:19: total_flux of boundary \"right\" depends on the coordinates")]
    [TestCase("at = [\"d\", 0.5]", "", "p.toml:22: a source needs at")]
    [TestCase("[\"d\", 0.5]", "[\"d\"]", "p.toml:23: \"at\" must be a point with 2 coordinates.")]
    [TestCase("[\"d\", 0.5]", "[9, 0.5]", "p.toml:23: the source at (9, 0.5) is outside the domain")]
    [TestCase("strength = \"k\"", "", "p.toml:23: the source at (0.25, 0.5) needs a strength or a dipole.")]
    [TestCase("[0, \"-d\"]", "1", "p.toml:28: \"dipole\" must be a list of its 2 components.")]
    [TestCase("axes = [\"y\"]", "", "p.toml:30: [periodic] needs the axes")]
    [TestCase("[\"y\"]", "[\"z\"]", "p.toml:31: the periodic axes are [z]")]
    [TestCase("4*d", "y", "p.toml:32: gradient depends on the coordinates")]
    public void MistakesGiveTheLine(string clean, string typed, string message) =>
        Assert.That(
            () => Parse(Clean.Replace(clean, typed, StringComparison.Ordinal)).Prepare(),
            Throws.TypeOf<CuspException>().With.Message.StartsWith(message)
        );

    [Test]
    public void AConstantThatPlacedASourceCannotChangeUnnoticed()
    {
        Assert.That(Parse(Clean).Constant("k", 4).Prepare().Extensions.Sources[0].Strength, Is.EqualTo(4));
        Assert.That(Parse(Clean).Constant("d", 0.3).Prepare, RegionTests.Refused("d = 0.25"));
    }

    [Test]
    public void MutatedEntriesEndCleanly() =>
        Mutations.Run(
            "entries",
            [Encoding.UTF8.GetBytes(Clean)],
            bytes => Parse(TextDecoder.Decode(bytes)).Prepare(),
            cases: 300,
            words: ["[", "]", "[]", "{", "}", "\"", ",", "true", "open = 0\n", "[[source]]\n"]
        );

    private static Problem Parse(string text) =>
        ProblemFile.Parse(text, "p.toml", FileReaders.Library with { Geometry = (_, _) => Mesh }).Problem;
}
