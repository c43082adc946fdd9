using System.Numerics;
using Cusp.Cli.Pictures.Cutaways;
using Cusp.Cli.Starters;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Arrangements;
using Cusp.Geometries.Primitives;
using ScottPlot;
using SkiaSharp;

namespace Cusp.Cli.Pictures;

/// <summary>A picture of a geometry with the names that a problem file uses.</summary>
internal static class GeometryPicture
{
    private static Color Alarm => Color.FromHex("#d92d20");

    public static Figure Of(Geometry geometry, string source, IReadOnlyDictionary<int, double> fixedAt)
    {
        if (geometry.Dimension == 1)
        {
            return OfLine(geometry, source);
        }

        Slice slice = Slice.Choose(geometry, fixedAt);
        var raster = new Raster(slice, Map.Pixels);
        string[] names = StarterRegion.NamesOfPieces(geometry);
        Outline[] outlines = WithFaces(slice, slice.Outlines());
        ILookup<string, Complex[]> boundaries = outlines
            .Where(outline => outline.Face is { IsBoundary: true, Names.Length: > 0 })
            .ToLookup(outline => outline.Face!.Names[0], outline => outline.Points);
        Key key = KeyOf(
            geometry,
            names,
            Key.AreaColour,
            raster.Pieces,
            boundaries.Contains,
            geometry.Dimension == 2 ? "" : " (not in this slice)"
        );
        var map = Map.Of(
            slice.Bounds,
            (slice.Axes[slice.Across], slice.Axes[slice.Up]),
            (Title(source) + slice.Place, Span(geometry)),
            key: key
        );
        PaintRegions(map, raster, names);
        map.Stroke(outlines.Where(outline => !outline.IsBoundary).Select(outline => outline.Points), Figure.Ink, 1);
        map.Stroke(outlines.Where(outline => outline.IsBoundary).Select(outline => outline.Points), Figure.Ink, 2);
        foreach ((int i, string name) in BoundaryNames(geometry).Index())
        {
            map.Stroke(boundaries[name], Key.LineColour(i), 3);
        }

        foreach ((Complex place, string name) in Labels.Of(raster, names))
        {
            map.Label(place, name, Figure.Ink);
        }

        return map.Figure;
    }

    /// <summary>A 3D part, cut open. Each boundary has its colour where the cut meets it, and on its label.</summary>
    public static Figure Of(Geometry geometry, string source, Viewpoint viewpoint)
    {
        var view = new Cutaway(geometry, viewpoint);
        (string[] names, string[] boundaries) = (StarterRegion.NamesOfPieces(geometry), BoundaryNames(geometry));
        int[] pieces = view.Buffer.Pieces;
        ILookup<string?, Complex[]> sections = view.Lines.ToLookup(line => line.Section?.Boundary, line => line.Ends);
        HashSet<string?> seen = [.. Enumerable.Range(0, pieces.Length).Select(view.BoundaryAt)];
        Key key = KeyOf(
            geometry,
            names,
            Key.SolidColour,
            pieces.Concat(
                view.Lines.SelectMany(line => line.Section is { } face ? [face.Minus, face.Plus] : Array.Empty<int>())
            ),
            name => sections.Contains(name) || seen.Contains(name),
            " (not in this view)"
        );
        Color[] colours = ColoursOfPieces(names, Key.SolidColour);
        Map map = view.Draw(
            (Title(source) + view.Place, Span(geometry)),
            pixel => colours[pieces[pixel]],
            Figure.Ink,
            null,
            key
        );
        foreach ((int i, string name) in boundaries.Index())
        {
            map.Stroke(sections[name], Key.LineColour(i), 2.2f);
        }

        foreach ((Complex place, string name, bool isBoundary) in Labels.Of(view, names))
        {
            map.Label(
                place,
                name,
                isBoundary ? Key.LineColour(Array.IndexOf(boundaries, name)).Darken(0.3) : Figure.Ink
            );
        }

        return map.Figure;
    }

    /// <summary>A drawing that does not close: every curve, the faces that do close, and the loose ends.</summary>
    public static Figure OfOpen(Formats.Drawing drawing, string source)
    {
        var key = new Key();
        string[] layers = [.. drawing.Curves.Select(drawn => drawn.Layer).Distinct()];
        Color ColourOf(int layer) => layers.Length == 1 ? Figure.Ink : Key.LineColour(layer);
        key.Add("Layers", Swatch.Line, [.. layers.Select((layer, i) => (layer, ColourOf(i)))]);
        key.Add("Faults", Swatch.Dot, [("loose end", Alarm)]);
        var bounds = new Rectangle(drawing.Lower[0], drawing.Lower[1], drawing.Upper[0], drawing.Upper[1]);
        var map = Map.Of(
            bounds.Diagonal > 0 ? bounds : bounds.Widened(1),
            ("x", "y"),
            (Title(source), "The outline does not close. The faces that do close are shaded."),
            key: key
        );
        if (drawing.Closed is { } closed)
        {
            PaintRegions(
                map,
                new Raster(Slice.Choose(closed, Slice.NothingFixed), Map.Pixels),
                StarterRegion.NamesOfPieces(closed)
            );
        }

        foreach ((int i, var layer) in drawing.Curves.GroupBy(drawn => drawn.Layer, drawn => drawn.Curve).Index())
        {
            map.Stroke(
                CurveArc
                    .Along(layer)
                    .Select(arc => new[] { arc.From, arc.Curve.Evaluate((arc.Start + arc.End) / 2).Point, arc.To }),
                ColourOf(i),
                1.2f
            );
        }

        foreach (Complex end in drawing.LooseEnds)
        {
            map.Dot(end, Alarm, 3.5f);
        }

        return map.Figure;
    }

    private static string Title(string source) => Figure.Label(Path.GetFileName(source));

    private static string Span(Geometry geometry) =>
        $"It spans {Words.Point(geometry.Lower)} to {Words.Point(geometry.Upper)}.";

    private static string[] BoundaryNames(Geometry geometry) =>
        [.. geometry.Faces.Where(face => face.IsBoundary).SelectMany(face => face.Names.Take(1)).Distinct()];

    /// <summary>The regions and the boundaries, with a remark after those that are not seen.</summary>
    private static Key KeyOf(
        Geometry geometry,
        string[] names,
        Func<int, Color> palette,
        IEnumerable<int> piecesSeen,
        Func<string, bool> isSeen,
        string remark
    )
    {
        HashSet<string> shown =
        [
            .. piecesSeen.Distinct().Where(piece => piece != Geometry.Outside).Select(piece => names[piece]),
        ];
        var key = new Key();
        key.Add(
            "Regions",
            Swatch.Area,
            [.. names.Distinct().Select((name, i) => (shown.Contains(name) ? name : name + remark, palette(i)))]
        );
        key.Add(
            "Boundaries",
            Swatch.Line,
            [
                .. BoundaryNames(geometry)
                    .Select((name, i) => (isSeen(name) ? name : name + remark, Key.LineColour(i))),
                .. geometry.Faces.Any(face => face.IsBoundary && face.Names.Length == 0)
                    ? [("with no name", Figure.Ink)]
                    : Array.Empty<(string, Color)>(),
            ]
        );
        return key;
    }

    private static Color[] ColoursOfPieces(string[] names, Func<int, Color> palette)
    {
        Dictionary<string, int> rank = names.Distinct().Select((name, i) => (name, i)).ToDictionary();
        return Array.ConvertAll(names, name => palette(rank[name]));
    }

    private static void PaintRegions(Map map, Raster raster, string[] names)
    {
        Color[] colours = ColoursOfPieces(names, Key.AreaColour);
        map.Paint(raster.Slice.Bounds, raster.Columns, raster.Pieces, pixel => colours[raster.Pieces[pixel]]);
    }

    /// <summary>Gives each stroke of a slice's boundary the face that has a sample point nearest to it.</summary>
    private static Outline[] WithFaces(Slice slice, Outline[] outlines)
    {
        if (slice.Geometry.Dimension == 2 || BoundaryNames(slice.Geometry).Length == 0)
        {
            return outlines;
        }

        var faces = new NearestFaces(slice.Geometry, 60_000);
        Face Owner(Outline outline) => faces.At(slice.Lift([outline.Points[0]])[0]);
        return [.. outlines.Select(outline => outline.IsBoundary ? outline with { Face = Owner(outline) } : outline)];
    }

    private static Figure OfLine(Geometry geometry, string source)
    {
        string[] names = StarterRegion.NamesOfPieces(geometry),
            distinct = [.. names.Distinct()];
        var area = SKRect.Create(40, Figure.TitleBand, 620, 70);
        var key = new Key { Place = new SKPoint(area.Right + 24, area.Top) };
        key.Add("Regions", Swatch.Area, [.. distinct.Select((name, i) => (name, Key.AreaColour(i)))]);
        (double At, string Name)[] ends =
        [
            .. geometry
                .Faces.Where(face => face.IsBoundary && face.Names.Length > 0)
                .Select(face => (face.Quadrature(1).Points[0][0], face.Names[0])),
        ];
        key.Add("Boundaries", Swatch.Line, [.. ends.Select((end, i) => (end.Name, Key.LineColour(i)))]);
        var figure = new Figure(
            key.Place.X + key.Width,
            area.Top + Math.Max(area.Height + Figure.AxisBand, key.Height + 12),
            Title(source),
            Span(geometry)
        )
        {
            Key = key,
        };
        Plot plot = figure.Add(
            area,
            Scale.Around("x", [geometry.Lower[0], geometry.Upper[0]], 0.02),
            new Scale("", 0, 1)
        );
        plot.HideGrid();
        plot.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.EmptyTickGenerator();
        foreach ((Piece piece, string name) in geometry.Pieces.Zip(names))
        {
            plot
                .Add.HorizontalSpan(piece.Lower[0], piece.Upper[0], Key.AreaColour(Array.IndexOf(distinct, name)))
                .LineColor = Figure.Ink;
        }

        foreach ((int i, (double at, _)) in ends.Index())
        {
            plot.Add.VerticalLine(at, 3, Key.LineColour(i));
        }

        return figure;
    }
}
