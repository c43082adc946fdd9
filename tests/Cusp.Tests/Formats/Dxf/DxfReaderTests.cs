using System.Text;
using System.Text.Json;
using Cusp.Formats;
using static Cusp.Tests.Formats.DxfText;

namespace Cusp.Tests.Formats;

internal sealed class DxfReaderTests
{
    [Test]
    public void PublicDrawingsHaveTheirBoundsAndCloseWhenTheyShould()
    {
        using JsonDocument manifest = JsonDocument.Parse(File.ReadAllBytes(TestFiles.Shared("files/manifest.json")));
        JsonElement[] entries =
        [
            .. manifest
                .RootElement.GetProperty("files")
                .EnumerateArray()
                .Where(entry => entry.TryGetProperty("ezdxf", out _)),
        ];
        Assert.That(entries, Is.Not.Empty);
        using var scope = Assert.EnterMultipleScope();
        foreach (JsonElement entry in entries)
        {
            string name = entry.GetProperty("name").GetString()!;
            byte[] bytes = File.ReadAllBytes(TestFiles.Shared($"files/{name}"));
            Drawing drawing = DxfReader.Read(bytes, name, new());
            double[] bounds =
            [
                .. entry
                    .GetProperty("ezdxf")
                    .GetProperty("bbox_curves")
                    .EnumerateArray()
                    .SelectMany(corner => corner.EnumerateArray().Take(2))
                    .Select(x => x.GetDouble()),
            ];

            // The manifest also counts an end as free when it lies on the middle of another curve, as in these two.
            bool closes =
                entry.GetProperty("derived").GetProperty("free_ends_rel_1e_6").GetInt32() == 0
                || name is "dxf/trimesh_overlapping_ends.dxf" or "dxf/skymaker_cp1252_layers.dxf";
            Assert.That(DxfReader.Recognises(bytes), name);
            Assert.That(
                drawing.Lower.Concat(drawing.Upper),
                Is.EqualTo(bounds).Within(1e-5 * Math.Max(bounds[2] - bounds[0], bounds[3] - bounds[1])),
                name
            );
            Assert.That(drawing.Fault, closes ? Is.Null : Does.Contain("does not close"), name);
        }
    }

    [TestCase("0 LWPOLYLINE|70 1|10 0|20 0|10 2|20 0|42 1|10 2|20 2|10 0|20 2|42 -0.41421356237309503", 5, 0, 0, 3, 2)]
    [TestCase(
        "0 ARC|10 3|20 0|40 1|50 270|51 90|230 -1|0 LINE|10 -3|20 -1|11 -3|21 1|230 -1",
        Math.PI / 2,
        -4,
        -1,
        -3,
        1
    )]
    [TestCase(
        "0 ELLIPSE|10 3|20 0|11 2|21 0|40 0.5|41 0|42 3.141592653589793|230 -1|0 LINE|10 1|20 0|11 5|21 0",
        Math.PI,
        1,
        -1,
        5,
        0
    )]
    [TestCase("0 ELLIPSE|10 0|20 0|11 0|21 2|40 0.5|41 0|42 6.283186", 2 * Math.PI, -1, -2, 1, 2)]
    [TestCase("0 POLYLINE|70 1|230 -1|0 VERTEX|10 1|20 0|42 1|0 VERTEX|10 3|20 0|0 SEQEND", Math.PI / 2, -3, -1, -1, 0)]
    [TestCase(
        "0 SPLINE|71 2|40 0|40 0|40 0|40 1|40 1|40 2|40 2|40 3|40 3|40 3|10 1|20 0|41 1|10 1|20 1|41 "
            + "0.7071067811865476|10 0|20 1|41 1"
            + "|10 0|20 1|41 1|10 0|20 0|41 1|10 0.5|20 0|41 1|10 1|20 0|41 1",
        Math.PI / 4,
        0,
        0,
        1,
        1
    )]
    [TestCase("0 SPLINE|11 -1|21 0|11 0|21 1|11 1|21 0|0 LINE|10 -1|20 0|11 1|21 0", 1.25, -1, 0, 1, 1)]
    [TestCase(
        "0 SPLINE|71 3|40 0|40 0|40 0|40 0|40 1|40 1|40 1|40 1|10 0|20 0|10 0|20 0|10 1|20 0|10 1|20 1|0 "
            + "LINE|10 0|20 0|11 1|21 1",
        0.3,
        0,
        0,
        1,
        1
    )]
    public void EntitiesAreExact(string entities, double area, double left, double bottom, double right, double top)
    {
        Geometry geometry = Read(Whole(entities)).ToGeometry();
        Assert.That(geometry.Pieces.Single().Measure, Is.EqualTo(area).Within(1e-8));
        Assert.That(geometry.Lower.Concat(geometry.Upper), Is.EqualTo(new[] { left, bottom, right, top }).Within(1e-8));
    }

    [Test]
    public void NestedBlocksAreMirroredTurnedAndRepeated()
    {
        // A half disc over its base point (5, 5); mirrored and stretched; then in two rows, turned a quarter turn.
        Drawing drawing = Read(
            Whole(
                "0 INSERT|8 pins|2 outer|10 100|20 0|50 90|43 0|71 2|45 -10",
                "0 BLOCK|2 inner|10 5|20 5|0 LWPOLYLINE|8 0|70 1|10 6|20 5|42 1|10 4|20 5|0 ENDBLK|0 BLOCK|2 Outer|0 "
                    + "INSERT|2 inner|10 1|20 0|42 -3|0 ENDBLK"
            )
        );
        Assert.That(drawing.Lower.Concat(drawing.Upper), Is.EqualTo(new[] { 100.0, 0, 113, 2 }).Within(1e-12));
        Assert.That(Regions(drawing), Is.EqualTo(new[] { ("pins", 3 * Math.PI) }).Within(1e-10));
    }

    [Test]
    public void EveryWayOfSavingGivesTheSameDrawing()
    {
        byte[][] copies =
        [
            Binary(Assortment, wideCodes: false),
            Binary(Assortment, wideCodes: true),
            Ascii(Assortment, Encoding.UTF8, "\r\n"),
            Ascii(Assortment, Encoding.Unicode),
            Ascii(Assortment, newline: "\r"),
            Ascii("999 made by hand|" + Assortment.Replace('.', ',')),
            Ascii(Assortment.Replace("|0 EOF", "", StringComparison.Ordinal)),
        ];
        Assert.That(Read(Assortment).ToGeometry().Pieces, Has.Length.EqualTo(9));
        foreach (byte[] copy in copies)
        {
            Assert.That(DxfReader.Recognises(copy));
            Assert.That(Regions(DxfReader.Read(copy, "copy", new())), Is.EqualTo(Regions(Read(Assortment))));
        }
    }

    [TestCase("AC1015", "ANSI_1251", "\u00cc\u00e5\u00e4\u00fc", "Медь")]
    [TestCase("AC1012", "dos850", "trac\u0082", "tracé")]
    [TestCase("AC1009", "UNDEFINED", "\\U+039B\u00c4", "ΛÄ")]
    [TestCase("AC1015", "ANSI_932", "\u0093\u00ba", "銅")]
    [TestCase("AC1021", "ANSI_1251", "\u00c3\u00a9", "é")]
    public void LayerNamesFollowTheCodePage(string version, string page, string bytes, string name) =>
        Assert.That(
            Regions(
                    Read(
                        Whole(
                            $"0 CIRCLE|8 {bytes}|10 0|20 0|40 1",
                            header: $"9 $ACADVER|1 {version}|9 $DWGCODEPAGE|3 {page}"
                        )
                    )
                )
                .Single()
                .Name,
            Is.EqualTo(name)
        );

    [Test]
    public void AFaceIsNamedByTheLayerThatEnclosesItMostTightly()
    {
        Drawing drawing = Read(
            Whole(
                $"{Square}|0 CIRCLE|8 fibre|10 0|20 0|40 2|0 LINE|8 cut|10 -2|20 0|11 2|21 0|0 "
                    + "CIRCLE|8 FIBRE|10 5|20 0|40 1"
            )
        );
        Assert.That(
            Regions(drawing),
            Is.EqualTo(new[] { ("fibre", 5 * Math.PI), ("plate", 16 - 4 * Math.PI) }).Within(1e-10)
        );
    }

    [Test]
    public void TilesKeepTheirOwnLayersThoughTheirNeighboursEncloseThemToo()
    {
        static string Tile(int x, int y) =>
            string.Join(
                '|',
                new[] { (0, 0, 1, 0), (1, 0, 1, 1), (1, 1, 0, 1), (0, 1, 0, 0) }.Select(side =>
                    $"0 LINE|8 colour{(x + y) % 2}|10 {x + side.Item1}|20 {y + side.Item2}|11 "
                    + $"{x + side.Item3}|21 {y + side.Item4}"
                )
            );
        Geometry board = Read(Whole(string.Join('|', Enumerable.Range(0, 25).Select(i => Tile(i % 5, i / 5)))))
            .ToGeometry();
        Assert.That(
            board.Pieces.Select(tile => tile.Names.Single()),
            Is.EqualTo(board.Pieces.Select(tile => $"colour{tile.InsidePoint.Sum(x => (int)x) % 2}"))
        );
    }

    [Test]
    public void AnInsertFillsAHoleOfTheSameShapeAndTrueTiesKeepBothNames()
    {
        static string Disc(string layer, int x) => $"0 CIRCLE|8 {layer}|10 {x}|20 0|40 0.5";
        Geometry found = Read(Whole($"{Square}|{Disc("plate", -1)}|{Disc("insert", -1)}|{Disc("a", 1)}|{Disc("b", 1)}"))
            .ToGeometry();
        Assert.That(
            found.Pieces.Select(piece => string.Join('+', piece.Names)),
            Is.EquivalentTo(new[] { "plate", "insert", "a+b" })
        );
    }

    [Test]
    public void AnArcThatStandsOnAnEdgeNamesWhatItCutsOff() =>
        Assert.That(
            Regions(Read(Whole($"{Square}|0 ARC|8 drop|10 0|20 -2|40 1|50 0|51 180"))),
            Is.EqualTo(new[] { ("drop", Math.PI / 2), ("plate", 16 - Math.PI / 2) }).Within(1e-10)
        );

    [Test]
    public void OnlyWhatIsSeenOrAskedForIsRead()
    {
        string pairs = Whole(
            $"{Square}|0 CIRCLE|8 off|10 0|20 0|40 1|0 LINE|67 1|10 0|20 0|11 9|21 9|0 LINE|60 1|10 0|20 0|11 9|21 9",
            tables: "0 LAYER|2 off|62 -7"
        );
        Assert.That(Regions(Read(pairs)), Is.EqualTo(new[] { ("plate", 16.0) }).Within(1e-10));
        Assert.That(Read(pairs).Notes, Has.Some.Contains("off or frozen were left out: off"));
        Assert.That(
            Regions(Read(pairs, new() { Layers = ["O*"], Scale = 2 })),
            Is.EqualTo(new[] { ("off", 4 * Math.PI) }).Within(1e-10)
        );
        Assert.That(
            () => Read(pairs, new() { Layers = ["x"] }),
            Throws.TypeOf<CuspException>().With.Message.Contains("has: off, plate")
        );
    }

    [TestCase("70 1", 1)]
    [TestCase("62 -7", 2)]
    public void FreezingALayerHidesTheWholeOfItsBlocksButTurningItOffDoesNot(string state, int regions)
    {
        string pairs = Whole(
            $"{Square}|0 INSERT|8 spare|2 pin",
            "0 BLOCK|2 pin|0 CIRCLE|8 core|10 0|20 0|40 1|0 ENDBLK",
            tables: $"0 LAYER|2 spare|{state}"
        );
        Assert.That(Regions(Read(pairs)), Has.Length.EqualTo(regions));
        Assert.That(
            Read(pairs).Notes.Count(note => note.Contains("frozen layers were left out: spare")),
            Is.EqualTo(2 - regions)
        );
        Assert.That(Regions(Read(pairs, new() { Layers = ["plate", "core"] })), Has.Length.EqualTo(2));
    }

    [Test]
    public void AGapIsReportedWithARemedyThatWorks()
    {
        string pairs = Whole($"{Square}|0 LWPOLYLINE|8 chip|10 0|20 0|10 1|20 0|10 1|20 1|10 0|20 0.01");
        Assert.That(
            Read(pairs, new() { Scale = 1e-3 }).Fault,
            Is.EqualTo(
                "part.dxf:46: the outline does not close. "
                    + "This LWPOLYLINE on layer \"chip\" ends at (0, 0), 1.0e-2 from (0, 0.01). "
                    + "Close the gap in the drawing, or set join_tolerance = 1.1e-2 under [geometry]."
            )
        );
        Geometry mended = Read(pairs, new() { Scale = 1e-3, JoinTolerance = 1.1e-2 }).ToGeometry();
        Assert.That(mended.Pieces, Has.Length.EqualTo(2));
        Assert.That(mended.Notes, Has.Some.EqualTo("A gap was closed, 1.0e-2 wide at (0, 0)."));
    }

    [TestCase(Square + "|0 LINE|8 axis|10 -1|20 3|11 1|21 3", "", "in layers under [geometry]: plate")]
    [TestCase("0 INSERT|2 a", "0 BLOCK|2 a|0 INSERT|2 a|0 ENDBLK", "inside itself")]
    [TestCase("0 INSERT|2 a|70 30000|71 30000|44 1|45 1", "0 BLOCK|2 a|0 ENDBLK", "past the limit")]
    [TestCase(
        "0 INSERT|2 a|70 150|44 1e-9",
        "0 BLOCK|2 a|0 CIRCLE|10 0|20 0|40 1|0 ENDBLK",
        "part.dxf: the curves cross or overlap in too many"
    )]
    [TestCase("0 INSERT|2 b", "", "does not define")]
    [TestCase("0 CIRCLE|10 0|20 0|40 1|220 1|230 0", "", "not parallel to the xy plane")]
    [TestCase("0 CIRCLE|10 0|20 zero|40 1", "", "part.dxf:28: group 20 must be a number")]
    [TestCase("0 CIRCLE|10 0|20 0|40 NaN", "", "not a finite number")]
    [TestCase("0 CIRCLE|10 0|20 0", "", "has no group 40")]
    [TestCase("0 CIRCLE|10 0|20 0|40 0", "", "enclose no area")]
    [TestCase("0 SPLINE|71 3|40 0|40 1|10 0|20 0", "", "do not fit its degree")]
    [TestCase("0 HATCH", "", "1 HATCH")]
    public void BadDrawingsGetTheCause(string entities, string blocks, string cause) =>
        Assert.That(
            () => Read(Whole(entities, blocks)).ToGeometry(),
            Throws.TypeOf<CuspException>().With.Message.Contains(cause)
        );

    [Test]
    public void DeepNestingIsRefused()
    {
        string blocks = string.Join(
            '|',
            Enumerable.Range(0, 40).Select(i => $"0 BLOCK|2 b{i}|0 INSERT|2 b{i + 1}|0 ENDBLK")
        );
        Assert.That(
            () => Read(Whole("0 INSERT|2 b0", blocks)),
            Throws.TypeOf<CuspException>().With.Message.Contains("more than 32 deep")
        );
    }

    [Test]
    public void AFileCutShortIsNeverReadAsASmallerDrawing([Values] bool binary)
    {
        byte[] whole = binary ? Binary(Assortment, wideCodes: true) : Ascii(Assortment);
        for (int length = 30; length < whole.Length - 20; length += 7)
        {
            Assert.That(
                () => DxfReader.Read(whole[..length], "cut", new()),
                Throws.TypeOf<CuspException>().With.Message.Contains("cut short")
            );
        }
    }

    private static (string Name, double Measure)[] Regions(Drawing drawing) =>
        [.. new GeometrySummary(drawing.ToGeometry()).Regions.Select(region => (region.Name, region.Measure)).Order()];
}
