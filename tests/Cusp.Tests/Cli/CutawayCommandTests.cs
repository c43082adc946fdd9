using Cusp.Cli.Pictures;
using Cusp.Geometries.Primitives;
using SkiaSharp;
using static Cusp.Tests.CuspProgram;

namespace Cusp.Tests;

/// <summary>The pictures of a ball in a cube, in which u = x + 2 z, as the program writes them.</summary>
internal sealed class CutawayCommandTests : IDisposable
{
    private const string Problem = """
        geometry = {box = [[-1, 1], [-1, 1], [-1, 1]], level_set = "x^2 + y^2 + z^2 - 0.25"}
        region = {minus = {beta = 1, exact = "x + 2 * z"}, plus = {beta = 1, exact = "x + 2 * z"}}
        boundary."*".dirichlet = "x + 2 * z"
        """;

    private static readonly string[] FromACorner = ["--view", "1,1,1", "--cut", "x=0,y=0,z=0"];

    private readonly ScratchFolder folder = new();

    private string Saved => folder.PathOf("u.cusp");

    private string Png => folder.PathOf("u.png");

    private string Svg => folder.PathOf("u.svg");

    [OneTimeSetUp]
    public void SaveASolution() =>
        Succeed("solve", folder.Write("ball.toml", Problem), "-o", Saved, "--plot", folder.PathOf("solved.svg"));

    public void Dispose() => folder.Dispose();

    [Test]
    public void SolveCutsThePartOpen() =>
        Assert.That(
            TextsOf(folder.PathOf("solved.svg")),
            Is.SupersetOf(["Solution u, cut at x = 0, y = 0, z = 0", "x", "y", "z"])
        );

    [Test]
    public void EachPlaceHasTheColourOfItsValue()
    {
        Succeed(["plot", Saved, Png, .. FromACorner]);
        var viridis = new ScottPlot.Colormaps.Viridis();
        Vector3D[] places =
        [
            new(-0.5, 0.3, 1),
            new(1, -0.4, -0.75),
            new(-0.7, 1, -0.6),
            new(0, 0.2, 0.25),
            new(0.7, 0.6, 0),
            new(0.75, 0, 0.68),
        ];

        // The picture shows all of u's range, from -3 to 3.
        double[] values = [.. Enumerable.Range(0, 601).Select(i => i / 100.0 - 3)];
        Assert.That(
            ColoursAt(places).Select(colour => values.MinBy(u => HueGap(colour, viridis.GetColor((u + 3) / 6)))),
            Is.EqualTo(places.Select(place => place.X + 2 * place.Z)).Within(0.08)
        );
    }

    [Test]
    public void EachPlaceHasTheColourOfItsRegion()
    {
        Succeed(["inspect", Saved, "--plot", Png, .. FromACorner]);
        Vector3D[] places =
        [
            new(0, 0.44, 0.1),
            new(0, 0.55, 0.1),
            new(0.1, 0.44, 0),
            new(0.1, 0.55, 0),
            new(-0.9, 0.9, 1),
        ];
        Assert.That(
            ColoursAt(places).Select(colour => Enumerable.Range(0, 10).MinBy(i => HueGap(colour, Key.SolidColour(i)))),
            Is.EqualTo(places.Select(place => place.Length < 0.5 ? 0 : 1))
        );
    }

    [TestCase("Solution u at z = 0.25", "--slice", "z=0.25")]
    [TestCase("Solution u at z = 0", "--slice", "auto")]
    [TestCase("Gradient |grad u| at z = 0", "--show", "gradient")]
    [TestCase("Gradient |grad u|, cut at y = 0.1", "--show", "gradient", "--cut", "y=0.1")]
    [TestCase("True error u − exact", "--show", "error", "--hide", "plus", "--cut", "none")]
    [TestCase("Relative residual, cut at x = 0.1, y = 0.2, z = 0", "--show", "residual", "--cut", "0.1,0.2,0")]
    public void TheFlagsChooseBetweenASliceAndAView(string title, params string[] flags)
    {
        Succeed(["plot", Saved, Svg, "--problem", folder.PathOf("ball.toml"), .. flags]);
        Assert.That(TextsOf(Svg), Does.Contain(title));
    }

    [Test]
    public void InspectSaysWhatIsOutOfSight()
    {
        Succeed(["inspect", Saved, "--plot", Svg, .. FromACorner]);
        Assert.That(TextsOf(Svg), Is.SupersetOf(["minus", "xmax", "xmin (not in this view)"]));
        Succeed("inspect", Saved, "--plot", Svg, "--slice", "z=0.75");
        Assert.That(TextsOf(Svg), Is.SupersetOf(["u.cusp at z = 0.75", "minus (not in this slice)", "xmin"]));
    }

    [Test]
    public void TheChosenCutShowsEveryLayerOfTheSamplePackage()
    {
        Succeed("inspect", TestFiles.InProject("samples/package/package.toml"), "--plot", Svg);
        Assert.That(
            TextsOf(Svg),
            Is.SupersetOf(["package.toml, cut at x = 0, y = 0", "board", "pad", "attach", "die", "mould", "underside"])
        );
    }

    [TestCase("no direction", "--view", "0,0,0")]
    [TestCase("3 numbers", "--view", "30,60")]
    [TestCase("misses the domain", "--cut", "x=2")]
    [TestCase("one of x, y, z", "--cut", "w=0")]
    [TestCase("planes such as", "--cut", "half")]
    [TestCase("leaves nothing", "--cut", "x=-1")]
    [TestCase("There are: minus, plus", "--hide", "air")]
    [TestCase("every region", "--hide", "minus", "--hide", "plus")]
    [TestCase("--slice draws a plane", "--cut", "x=0", "--slice", "z=0")]
    [TestCase("is a graph", "--view", "1,1,1", "--show", "section")]
    public void MistakesGetTheWayOut(string cause, params string[] flags) =>
        Refuse(cause, ["plot", Saved, Png, .. flags]);

    /// <summary>The angle between two colours, which shading does not change.</summary>
    private static double HueGap(SKColor seen, ScottPlot.Color colour) =>
        new Vector3D(seen.Red, seen.Green, seen.Blue).AngleTo(new Vector3D(colour.R, colour.G, colour.B));

    /// <summary>The cube is drawn as a regular hexagon, whose top and bottom are found in the picture.</summary>
    private SKColor[] ColoursAt(Vector3D[] places)
    {
        using SKBitmap picture = SKBitmap.Decode(Png);
        (int X, int Y)[] inked =
        [
            .. from y in Enumerable.Range(120, picture.Height - 120)
            from x in Enumerable.Range(400, 500)
            where picture.GetPixel(x, y).Green < 128
            select (x, y),
        ];
        (double centre, double middle, double radius) = (
            inked.Where(pixel => pixel.Y == inked[0].Y).Average(pixel => pixel.X),
            (inked[^1].Y + inked[0].Y) / 2.0,
            (inked[^1].Y - inked[0].Y) / 2.0
        );
        return Array.ConvertAll(places, p =>
            picture.GetPixel(
                (int)(centre + radius * Math.Sqrt(3) / 4 * (p.Y - p.X)),
                (int)(middle - radius * (2 * p.Z - p.X - p.Y) / 4)
            )
        );
    }
}
