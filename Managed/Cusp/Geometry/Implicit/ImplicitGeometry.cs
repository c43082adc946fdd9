using Cusp.Foundation;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>A box divided and trimmed by level sets, in three or more dimensions.</summary>
internal sealed class ImplicitGeometry : Geometry
{
    /// <summary>The share of the area of a face's polygons by which that of its own rules may differ.</summary>
    private const double MostMissed = 1e-3;

    public const string Tag = "implicit";

    private readonly PieceMap map;
    private readonly Box[] bounds;
    private readonly Points edges;
    private readonly Lazy<ShapeParts?> parts;

    private ImplicitGeometry(
        PieceMap map,
        Piece[] pieces,
        ImplicitFace[] faces,
        Points edges,
        Lazy<ShapeParts?>? parts = null
    )
        : base(Hull(pieces).Lower, Hull(pieces).Upper, pieces, [.. faces])
    {
        (this.map, this.edges, bounds) = (
            map,
            edges,
            Loosened(pieces.Select(piece => new Box(piece.Lower, piece.Upper)))
        );
        this.parts = parts ?? new(() => Dimension == 3 ? ShapePolygons.Find(map.Shape, Faces, edges) : null);
        LevelSet = map.Shape.Interface?.Exact;
        HasEdges = edges.Count > 0 || map.Shape.OnBoxEdges(120, new RandomStream(0)).Count > 0;
    }

    internal override bool HasEdges { get; }

    internal override bool MayHaveSevereEdges => edges.Count > 0;

    /// <param name="shape">The box and its level sets.</param>
    /// <param name="domainNames">The names of the faces where the domain's level set is zero.</param>
    /// <param name="notes">Sentences for the report.</param>
    public static ImplicitGeometry Of(Shape shape, string[] domainNames, params string[] notes)
    {
        var random = new RandomStream(0);
        var survey = new ShapeSurvey(shape, random);
        var found = Sheets.Of(shape, survey);

        // A survey cannot be trusted to see every crease, a very thin layer, or that two pieces just overlap.
        CsgReader? reader = shape.Dimension == 3 ? new CsgReader(shape) : null;
        Lazy<ShapeParts?>? parts = reader?.Branched.Count > 0 ? new(ShapeParts.Of(shape, reader, found.Boxes())) : null;
        ShapeParts? exact = parts?.Value;
        ShapeLayout? layout = exact is null || !reader!.HasKinks ? ShapeLayout.Of(shape, survey, found, random) : null;
        ImplicitGeometry From(ShapeLayout own) => Of(shape, own, parts, domainNames, notes);
        ImplicitGeometry? surveyed =
            layout is not null && (exact is null || layout.Matches(exact)) ? From(layout) : null;
        return surveyed is not null && (exact is null || surveyed.HasAreaOf(exact))
            ? surveyed
            : From(ShapeLayout.Of(shape, survey, exact!));
    }

    private static ImplicitGeometry Of(
        Shape shape,
        ShapeLayout layout,
        Lazy<ShapeParts?>? parts,
        string[] domainNames,
        string[] notes
    )
    {
        PieceMap map = layout.Map;
        Point[] inside = [.. map.RegionOfPiece.Select((_, piece) => map.InsidePoint(piece))];
        shape.RequireParts(
            inside.Length > 0,
            map.Sheets.Seeds.Kinds.Contains(ZeroKind.Interface),
            inside.FirstOrDefault()
        );

        Box[] boxes = [.. inside.Select((point, piece) => layout.BoxOf(piece, point))];
        ImplicitFace[] faces = layout.Faces(Loosened(boxes), domainNames);
        if (Array.Find(faces, face => !(face.Measure > 0)) is { } lost)
        {
            Point place = lost is SheetFace sheet ? sheet.Extent.Box.Centre : inside[lost.Minus];
            throw new CuspException(
                $"a part of the geometry near {Words.Point(place)} is too small or too thin to resolve. "
                    + "Remove it, or use a smaller box."
            );
        }

        Piece PieceIn(Box box, int piece)
        {
            string[] names = Shape.NamesOf(map.RegionOfPiece[piece]);
            return new Piece(names, Volume(piece, inside[piece], faces), box.Lower, box.Upper, inside[piece]);
        }

        Piece[] pieces = [.. boxes.Select(PieceIn)];
        return new ImplicitGeometry(map, pieces, faces, layout.Edges, parts)
        {
            Notes = faces.All(face => face.IsHighOrder)
                ? notes
                :
                [
                    .. notes,
                    "Some faces are too intricate for a high-order rule, so measures, "
                        + "fluxes and means are good to about three digits.",
                ],
        };
    }

    public static Box Hull(Piece[] pieces) =>
        Box.Around(pieces[0].Lower.Length, pieces.Select(piece => new Box(piece.Lower, piece.Upper)));

    public static ImplicitGeometry ReadBody(ArchiveReader reader)
    {
        var map = PieceMap.Read(reader);
        int d = map.Shape.Dimension,
            sheet = 0;
        Piece[] pieces = reader.ReadList(() => Piece.Read(reader, d));
        reader.Require(d >= 3 && pieces.Length == map.RegionOfPiece.Length, "its regions do not match its surfaces");
        Box[] loose = Loosened(pieces.Select(piece => new Box(piece.Lower, piece.Upper)));
        ImplicitFace[] faces = reader.ReadList<ImplicitFace>(() =>
        {
            double measure = reader.ReadDouble();
            reader.Require(measure > 0 && double.IsFinite(measure), "a face has no size");
            return sheet < map.Sheets.Count
                ? new SheetFace(
                    map,
                    sheet++,
                    new SheetExtent(Box.Read(reader, d), reader.ReadBool()),
                    reader.ReadList(reader.ReadString),
                    measure
                )
                : new SideFace(
                    map,
                    loose,
                    reader.ReadInt(0, 2 * d - 1),
                    reader.ReadInt(0, pieces.Length - 1),
                    reader.ReadBool(),
                    measure
                );
        });
        double[] edges = reader.ReadDoubles();
        reader.Require(edges.Length % d == 0, "an array has the wrong length");
        return new ImplicitGeometry(map, pieces, faces, new Points(d, edges))
        {
            Notes = reader.ReadList(reader.ReadString),
        };
    }

    internal override Points SampleEdges(int count, RandomStream random)
    {
        Points ofBox = map.Shape.OnBoxEdges(edges.Count > 0 ? count / 2 : count, random);
        int rest = Math.Max(count / 2, count - ofBox.Count);
        return Points.Join(Dimension, ofBox, edges.Pick(EvenSpread.Indices(edges.Count, rest, random.Uniform())));
    }

    internal override void Locate(Points points, Span<int> pieces) =>
        Locate(points, pieces, 0, held => map.Locate(held, bounds));

    internal override void LocateLeniently(Points points, Span<int> pieces) =>
        LocateLeniently(points, pieces, _ => true);

    /// <summary>A point on a surface gets a piece that touches it, and one that is wanted if there is any.</summary>
    internal void LocateLeniently(Points points, Span<int> pieces, Func<int, bool> isWanted) =>
        Locate(points, pieces, map.Shape.SurfaceOffset, held =>
        {
            var reflections = new Reflections(map.Shape);
            int[] found = map.Locate(held, bounds),
                open = reflections.OnSurfaces(held);
            for (int attempt = 0; attempt < 2 && open.Length > 0; attempt++)
            {
                (int[] moved, Points places) = reflections.IntoRegion(held.Pick(open), crosses: attempt == 1);
                List<int> settled = [];
                foreach ((int i, int piece) in moved.Zip(map.Locate(places, bounds)))
                {
                    if (piece != Outside && isWanted(piece))
                    {
                        found[open[i]] = piece;
                        settled.Add(open[i]);
                    }
                }

                open = [.. open.Except(settled)];
            }

            return found;
        });

    internal override PolygonNet? ToPolygons() =>
        parts.Value is ShapeParts found ? ShapePolygons.Of(map, Faces, found) : null;

    internal override HollowedGeometry Without(IReadOnlyDictionary<int, string> holes) =>
        new(this, holes, PiecesBesides(holes));

    internal override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        map.Write(writer);
        writer.WriteList(Pieces, piece => piece.Write(writer));
        writer.WriteList(Faces, face =>
        {
            writer.Write(face.Measure);
            if (face is SheetFace sheet)
            {
                sheet.Extent.Box.Write(writer);
                writer.Write(sheet.Extent.IsStarShaped);
                writer.WriteList(face.Names, writer.Write);
            }
            else if (face is SideFace side)
            {
                writer.Write(side.Side);
                writer.Write(side.Minus);
                writer.Write(side.IsWhole);
            }
        });
        writer.Write(edges.Coordinates);
        writer.WriteList(Notes, writer.Write);
    }

    private static Box[] Loosened(IEnumerable<Box> boxes) => [.. boxes.Select(box => box.Padded(0.02 * box.Diagonal))];

    /// <summary>
    /// The lines that rules are found along can step over both sides of a layer, and miss some of each.
    /// </summary>
    private bool HasAreaOf(ShapeParts exact)
    {
        double[] own = [.. Faces.Select(face => face.Measure).Order()],
            ofPolygons = [.. exact.Parts.Select(part => part.Rule(3).Weights.Sum()).Order()];
        return own.Zip(ofPolygons).All(areas => Math.Abs(areas.First - areas.Second) <= MostMissed * areas.Second);
    }

    /// <summary>By the divergence theorem.</summary>
    private static double Volume(int piece, Point origin, ImplicitFace[] faces)
    {
        (int d, double volume) = (origin.Dimension, 0);
        foreach (ImplicitFace face in faces.Where(face => face.Minus == piece || face.Plus == piece))
        {
            SurfacePoints rule = face.Quadrature(0);
            double flux = 0;
            for (int i = 0; i < rule.Count; i++)
            {
                ReadOnlySpan<double> point = rule.Points[i],
                    normal = rule.Normals[i];
                for (int k = 0; k < d; k++)
                {
                    flux += rule.Weights[i] * normal[k] * (point[k] - origin[k]);
                }
            }

            volume += (face.Minus == piece ? flux : -flux) / d;
        }

        return Math.Abs(volume);
    }

    /// <summary>Takes the points that are within a margin of the box into it, and locates them in batches.</summary>
    private void Locate(Points points, Span<int> pieces, double margin, Func<Points, int[]> locate)
    {
        Shape shape = map.Shape;
        List<int> held = [];
        for (int i = 0; i < points.Count; i++)
        {
            pieces[i] = Outside;
            if (shape.Box.Holds(points[i], margin))
            {
                held.Add(i);
            }
        }

        foreach (int[] batch in held.Chunk(1024))
        {
            int[] found = locate(shape.Inner.Clamp(new PointArray(points, batch)));
            for (int j = 0; j < batch.Length; j++)
            {
                pieces[batch[j]] = found[j];
            }
        }
    }
}
