using Cusp.Foundation;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Surfaces;

/// <summary>The geometry of a 3D mesh: the pieces that its faces enclose. It does not depend on the cells.</summary>
internal sealed class SurfaceGeometry : Geometry
{
    public const string Tag = "surfaces";

    /// <summary>Patches know a curved slit to within this share of its size.</summary>
    private const double Clearance = 2e-3;

    private readonly double clearance;
    private readonly TriangleFace[] faces;
    private readonly SurfaceLocator locator;
    private readonly (Triangulation Triangles, int Side)[] edges;
    private readonly double[] runningLengths;

    private SurfaceGeometry(Piece[] pieces, TriangleFace[] faces, SurfaceLocator locator)
        : base(
            Extreme(pieces, piece => piece.Lower, Math.Min),
            Extreme(pieces, piece => piece.Upper, Math.Max),
            pieces,
            [.. faces]
        )
    {
        (this.faces, this.locator) = (faces, locator);
        edges = [.. faces.SelectMany(face => face.SharpSides, (face, side) => (face.Triangles, side))];
        double sum = 0;
        runningLengths = Array.ConvertAll(edges, edge =>
            sum += (edge.Triangles.OnSide(edge.Side, 1) - edge.Triangles.OnSide(edge.Side, 0)).Length
        );
        FindSlits();
        clearance = faces
            .Where(face => face.IsSlit && face.Bulges.ContainsAnyExcept(0))
            .Select(face => Clearance * Box3D.Around(face.Triangles.Vertices).Diagonal)
            .DefaultIfEmpty()
            .Max();
    }

    internal override bool HasEdges => edges.Length > 0;

    public static SurfaceGeometry Of(TriangleFace[] faces, string[][] pieceNames, double[] measures, string[] notes)
    {
        var locator = new SurfaceLocator(faces, pieceNames.Length);
        return new SurfaceGeometry(SurfacePieces.Of(faces, locator, pieceNames, measures), faces, locator)
        {
            Notes = notes,
        };
    }

    /// <summary>Reads what <see cref="Write"/> wrote after the tag.</summary>
    public static SurfaceGeometry ReadBody(ArchiveReader reader)
    {
        Piece[] pieces = reader.ReadList(() => Piece.Read(reader, 3));
        TriangleFace[] faces = reader.ReadList(() => TriangleFace.Read(reader, pieces.Length));
        reader.Require(faces.Length > 0, "the geometry has no faces");
        return new SurfaceGeometry(pieces, faces, new SurfaceLocator(faces, pieces.Length))
        {
            Notes = reader.ReadList(reader.ReadString),
        };
    }

    internal override SurfaceGeometry Without(IReadOnlyDictionary<int, string> holes)
    {
        int[] kept = PiecesBesides(holes);
        int Renumber(int piece) => Math.Max(Array.BinarySearch(kept, piece), Outside);
        TriangleFace[] remaining =
        [
            .. faces
                .Where(face => Renumber(face.Minus) != Renumber(face.Plus))
                .Select(face => face.Between(Renumber(face.Minus), Renumber(face.Plus), face.NamesBeside(holes))),
        ];
        return new SurfaceGeometry(
            Array.ConvertAll(kept, piece => Pieces[piece]),
            remaining,
            new SurfaceLocator(remaining, kept.Length)
        )
        {
            Notes = Notes,
        };
    }

    internal override void Locate(Points points, Span<int> pieces)
    {
        var found = new List<int>();
        for (int i = 0; i < points.Count; i++)
        {
            pieces[i] = locator.Locate(Vector3D.At(points, i), found);
        }
    }

    internal override void LocateLeniently(Points points, Span<int> pieces)
    {
        Locate(points, pieces);
        var found = new List<int>();
        for (int i = 0; i < points.Count; i++)
        {
            pieces[i] = pieces[i] == Outside ? locator.BehindNearestFace(Vector3D.At(points, i), found) : pieces[i];
        }
    }

    internal override double? DoubtOnSlit(Vector3D node) => locator.DoubtOnSlit(node);

    internal override Vector3D ClearOfSlits(Vector3D point) =>
        clearance > 0 ? locator.ClearOfSlits(point, clearance) : point;

    internal override Points SampleEdges(int count, RandomStream random)
    {
        var points = new Vector3D[HasEdges ? count : 0];
        for (int i = 0; i < points.Length; i++)
        {
            int found = Array.BinarySearch(runningLengths, (i + random.Uniform()) / count * runningLengths[^1]);
            (Triangulation triangles, int side) = edges[Math.Min(found < 0 ? ~found : found, edges.Length - 1)];
            points[i] = triangles.OnSide(side, random.Uniform());
        }

        return Vector3D.Pack(points);
    }

    internal override PolygonNet ToPolygons() => MeshPolygons.Of(faces);

    internal override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.WriteList(Pieces, piece => piece.Write(writer));
        writer.WriteList(faces, face => face.Write(writer));
        writer.WriteList(Notes, writer.Write);
    }

    private static double[] Extreme(Piece[] pieces, Func<Piece, double[]> corner, Func<double, double, double> pick) =>
        [.. Enumerable.Range(0, 3).Select(axis => pieces.Select(piece => corner(piece)[axis]).Aggregate(pick))];
}
