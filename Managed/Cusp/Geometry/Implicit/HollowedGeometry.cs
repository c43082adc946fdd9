using Cusp.Foundation;
using Cusp.Geometries.Polygons;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>A geometry of level sets in which some pieces are holes.</summary>
internal sealed class HollowedGeometry : Geometry
{
    public const string Tag = "hollowed";

    /// <summary>So many points show which share of the edges is left.</summary>
    private const int EdgeProbes = 2000;

    private readonly ImplicitGeometry whole;
    private readonly IReadOnlyDictionary<int, string> holes;
    private readonly int[] kept;
    private readonly double edgeShare;

    /// <param name="whole">The geometry with all its pieces.</param>
    /// <param name="holes">The name of the rim of each piece that is left out.</param>
    /// <param name="kept">The other pieces, in order.</param>
    public HollowedGeometry(ImplicitGeometry whole, IReadOnlyDictionary<int, string> holes, int[] kept)
        : this(whole, holes, kept, Array.ConvertAll(kept, piece => whole.Pieces[piece])) { }

    private HollowedGeometry(ImplicitGeometry whole, IReadOnlyDictionary<int, string> holes, int[] kept, Piece[] pieces)
        : base(
            ImplicitGeometry.Hull(pieces).Lower,
            ImplicitGeometry.Hull(pieces).Upper,
            pieces,
            [.. whole.Faces.Select(face => Remaining(face, holes, kept)).OfType<Face>()]
        )
    {
        (this.whole, this.holes, this.kept, LevelSet, Notes) = (whole, holes, kept, whole.LevelSet, whole.Notes);
        Points edges = whole.SampleEdges(EdgeProbes, new RandomStream(0));
        edgeShare = OnPieces(edges).Count / Math.Max(1.0, edges.Count);
    }

    internal override bool HasEdges => edgeShare > 0;

    /// <summary>Reads what <see cref="Write"/> wrote after the tag.</summary>
    public static HollowedGeometry ReadBody(ArchiveReader reader)
    {
        reader.Require(reader.ReadString() == ImplicitGeometry.Tag, "its holes are not in level sets");
        var whole = ImplicitGeometry.ReadBody(reader);
        Dictionary<int, string> holes = reader
            .ReadList(() => (Piece: reader.ReadInt(0, whole.Pieces.Length - 1), reader.ReadString()))
            .DistinctBy(hole => hole.Piece)
            .ToDictionary();
        reader.Require(holes.Count < whole.Pieces.Length, "every region is a hole");
        return whole.Without(holes);
    }

    internal override HollowedGeometry Without(IReadOnlyDictionary<int, string> holes) =>
        whole.Without(this.holes.Concat(holes.ToDictionary(hole => kept[hole.Key], hole => hole.Value)).ToDictionary());

    internal override void Locate(Points points, Span<int> pieces)
    {
        whole.Locate(points, pieces);
        Renumber(pieces[..points.Count]);
    }

    internal override void LocateLeniently(Points points, Span<int> pieces)
    {
        whole.LocateLeniently(points, pieces, piece => !holes.ContainsKey(piece));
        Renumber(pieces[..points.Count]);
    }

    internal override Points SampleEdges(int count, RandomStream random) =>
        HasEdges ? OnPieces(whole.SampleEdges((int)(count / edgeShare), random)) : Points.None(Dimension);

    internal override PolygonNet? ToPolygons()
    {
        if (whole.ToPolygons() is not PolygonNet all)
        {
            return null;
        }

        var net = new PolygonNet();
        ILookup<Face, FacePart> parts = all.Parts.ToLookup(part => part.Face);
        foreach (RemainingFace face in Faces.Cast<RemainingFace>())
        {
            foreach (FacePart part in parts[face.Original])
            {
                net.AddCopy(face, part.Polygons, face.IsReversed);
            }
        }

        return net;
    }

    internal override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        whole.Write(writer);
        writer.WriteList(holes, hole =>
        {
            writer.Write(hole.Key);
            writer.Write(hole.Value);
        });
    }

    private static int NumberOf(int piece, int[] kept) => Math.Max(Array.BinarySearch(kept, piece), Outside);

    private static RemainingFace? Remaining(Face face, IReadOnlyDictionary<int, string> holes, int[] kept)
    {
        (int minus, int plus) = (NumberOf(face.Minus, kept), NumberOf(face.Plus, kept));
        return minus == plus ? null
            : minus == Outside ? new RemainingFace(face, plus, minus, face.NamesBeside(holes), true)
            : new RemainingFace(face, minus, plus, face.NamesBeside(holes), false);
    }

    private void Renumber(Span<int> pieces)
    {
        foreach (ref int piece in pieces)
        {
            piece = NumberOf(piece, kept);
        }
    }

    private Points OnPieces(Points points)
    {
        var pieces = new int[points.Count];
        LocateLeniently(points, pieces);
        return points.Pick(i => pieces[i] != Outside);
    }

    /// <summary>A face between other pieces, turned round if the one behind it has become a hole.</summary>
    private sealed class RemainingFace(Face original, int minus, int plus, string[] names, bool isReversed)
        : Face(minus, plus, names)
    {
        public Face Original => original;

        public bool IsReversed => isReversed;

        public override double Measure => original.Measure;

        public override SurfacePoints Sample(int count, RandomStream random) => Turned(original.Sample(count, random));

        public override SurfacePoints Quadrature(int count) => Turned(original.Quadrature(count));

        private SurfacePoints Turned(SurfacePoints points) =>
            isReversed ? points with { Normals = points.Normals.Scaled(-1) } : points;
    }
}
