using System.Text.Json;
using Cusp.Cli.Pictures;
using Cusp.Cli.Starters;
using Cusp.Formats;
using Cusp.Tests.Formats;
using Cusp.Tests.Meshes;
using NPOI.XSSF.UserModel;
using SkiaSharp;
using static Cusp.Tests.CuspProgram;

namespace Cusp.Tests;

internal sealed class ResultCommandTests : IDisposable
{
    private const string OddDrawing =
        DxfText.Square
        + "|0 CIRCLE|8 =1+1|10 1|20 0|40 0.5|0 CIRCLE|8 <a&\"b\">|10 -1|20 0|40 0.5|0 CIRCLE|8 plate|10 "
        + "0|20 1.2|40 0.3";

    private readonly ScratchFolder folder = new();

    private string Saved => folder.PathOf("u.cusp");

    [OneTimeSetUp]
    public void SaveASolution()
    {
        ComparisonTests.Solution.Save(Saved);
        folder.Write("problem.toml", ComparisonTests.Problem);
    }

    public void Dispose() => folder.Dispose();

    [Test]
    public void TheFieldHasTheColourOfItsValueOnEachSide()
    {
        Succeed("plot", Saved, folder.PathOf("u.png"));
        using SKBitmap picture = SKBitmap.Decode(folder.PathOf("u.png"));

        // The scale runs from dark violet at -1.1 to yellow at 6. u is near 0 at the centre and 5.5 towards
        // the top right.
        (SKColor centre, SKColor corner) = (
            picture.GetPixel(picture.Width / 2, picture.Height / 2),
            picture.GetPixel(picture.Width * 4 / 5, picture.Height / 5)
        );
        Assert.That(centre.Blue > 100 && centre.Green < 90, centre.ToString());
        Assert.That(corner.Blue < 90 && corner.Green > 190, corner.ToString());
    }

    [TestCase("gradient", "Gradient |grad u|")]
    [TestCase("section", "Section at y = 0")]
    [TestCase("error", "True error u − exact")]
    [TestCase("residual", "Relative residual")]
    [TestCase("history", "tolerance")]
    public void EveryPictureIsDrawn(string kind, string text)
    {
        Succeed("plot", Saved, folder.PathOf("u.svg"), "--show", kind, "--problem", folder.PathOf("problem.toml"));
        Assert.That(Texts("u.svg"), Does.Contain(text));
    }

    [Test]
    public void TextNeedsNoInstalledFont()
    {
        using SKFont font = Figure.FontFor("β = 1, Медь");
        Assert.That((font.Typeface.FamilyName, font.ContainsGlyphs("β = 1, Медь")), Is.EqualTo(("Inter", true)));
    }

    [Test]
    public void InspectAndInitShowWhatCanBeAThinWall()
    {
        string mesh = TestFiles.InProject("samples/gallery/seepage.msh");
        Assert.That(Succeed("inspect", mesh), Does.Match(@"inside the domain +Length\npile +6\n"));
        Assert.That(Succeed("init", mesh, "-o", folder.PathOf("pile.toml")), Does.Contain("# [boundary.pile]"));
    }

    [Test]
    public void InitWritesAProblemThatSolvesUnderThePicturesNames()
    {
        string drawing = folder.PathOf("odd name.dxf"),
            problem = folder.PathOf("odd.toml");
        string[] names = ["plate_1", "plate_2", "=1+1", "<a&\"b\">"];
        File.WriteAllBytes(drawing, DxfText.Ascii(DxfText.Whole(OddDrawing)));
        Succeed("inspect", drawing, "--plot", folder.PathOf("odd.svg"));
        Assert.That(Texts("odd.svg"), Is.SupersetOf(names));

        Assert.That(
            Succeed("init", drawing, "-o", problem),
            Is.EqualTo(File.ReadAllText(problem)).And.Contain("file = \"odd name.dxf\"")
        );
        Assert.That(ProblemFile.Load(problem).Options.Tolerance, Is.EqualTo(1e-4));
        Solution solution = Solver.Solve(ProblemFile.Load(problem).Problem);
        Assert.That(solution.Regions, Is.EquivalentTo(names));
        Assert.That(solution.Values([0.7, 0.1]), Is.EqualTo(new[] { 0.7 }).Within(1e-5));
        Refuse("--force", "init", drawing, "-o", problem);
    }

    [TestCase("samples/package/package.msh", 1e-3)]
    [TestCase("", 1e-4)]
    public void InitAsksForFewerDigitsOfA3DPartWithEdges(string mesh, double tolerance)
    {
        Geometry geometry =
            mesh.Length > 0
                ? GeometryFile.Read(TestFiles.InProject(mesh), new GeometryOptions())
                : TestMesh.Sphere(1).Build(weld: true);
        string[] lines = StarterProblem.Text(geometry, mesh, new GeometryOptions()).Split('\n');
        int line = Array.FindIndex(lines, text => text.StartsWith("tolerance = ", StringComparison.Ordinal));
        Assert.That(double.Parse(lines[line].Split(' ')[2], null), Is.EqualTo(tolerance));
        Assert.That(lines[line - 1].Contains("sharp edges", StringComparison.Ordinal), Is.EqualTo(mesh.Length > 0));
    }

    [TestCase("x y u\n0 0 0.5\n0.9 0 5\n")]
    [TestCase("0,0,0.5\n0.9,0,5\n")]
    [TestCase("exact;y;x;U\n0;0;0;0,5\n5;0;0,9;5\n")]
    [TestCase("6 5 4\n5 0.5 5\n4 5 6\n", "--counts", "3,3")]
    [TestCase("5\n0.5\n5\n", "--counts", "3,1", "--from", "-1,0", "--to", "1,0")]
    public void CompareTakesListsAndGrids(string table, params string[] flags)
    {
        JsonElement overall = JsonElement
            .Parse(Succeed(["compare", Saved, folder.Write("values.txt", table), "--json", .. flags]))
            .GetProperty("overall");
        Assert.That(overall.GetProperty("maximum").GetDouble(), Is.EqualTo(0.5).Within(1e-6));
        Assert.That(overall.GetProperty("worst_point").EnumerateArray().Select(x => x.GetDouble()), Is.All.Zero);
    }

    [Test]
    public void MistakesGetTheWayOutAndLoseNothing()
    {
        string mesh = folder.Write("mine.msh", "$MeshFormat\n");
        Refuse("not an earlier result", "solve", folder.PathOf("problem.toml"), "--export", mesh);
        Assert.That(File.ReadAllText(mesh), Is.EqualTo("$MeshFormat\n"));
        Refuse(".png or .svg", "plot", Saved, folder.PathOf("u.jpg"));
        Refuse("Add --problem", "plot", Saved, folder.PathOf("u.png"), "--show", "error");
        Refuse("misses the domain", "plot", Saved, folder.PathOf("u.png"), "--from", "5,5", "--to", "6,6");
        Refuse("leave two coordinates free", "plot", Saved, folder.PathOf("u.png"), "--slice", "x=0");
        Refuse("the geometry is 2D", "plot", Saved, folder.PathOf("u.png"), "--view", "1,1,1");
        Refuse("--column, from: a, b", "compare", Saved, folder.Write("two.csv", "x,y,a,b\n0,0,1,2\n"));
        Refuse("not an Excel workbook", "eval", Saved, folder.Write("text.xlsx", "1 2"));
    }

    [Test]
    public void AWorkbookWithSeveralTablesNeedsASheetsName()
    {
        string path = folder.PathOf("book.xlsx");
        using (var book = new XSSFWorkbook())
        using (FileStream file = File.Create(path))
        {
            NPOI.SS.UserModel.IRow[] rows =
            [
                book.CreateSheet("Coarse").CreateRow(2),
                book.CreateSheet("Unsaved").CreateRow(0),
            ];
            Array.ForEach(rows, row => row.CreateCell(1).SetCellValue(0.25));
            rows[0].CreateCell(2).SetCellValue(0.125);
            rows[1].CreateCell(2).SetCellFormula("B1/2");
            book.Write(file);
        }

        Refuse("any of the sheets Coarse, Unsaved", "eval", Saved, path);
        Refuse("C1 has no saved value", "eval", Saved, path + ":Unsaved");
        Assert.That(Succeed("eval", Saved, path + ":coarse"), Does.Contain("0.25,0.125,minus,"));
    }

    private string[] Texts(string name) => TextsOf(folder.PathOf(name));
}
