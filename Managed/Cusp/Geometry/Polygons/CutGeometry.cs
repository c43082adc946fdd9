using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Polygons;

/// <summary>A 3D geometry with some of its faces cut into several. It is saved without the cuts.</summary>
internal sealed class CutGeometry : Geometry
{
    private readonly Geometry whole;
    private readonly FacePart[] parts;
    private readonly Edge[] rims;

    private CutGeometry(Geometry whole, Face[] faces, FacePart[] parts, Edge[] rims)
        : base(whole.Lower, whole.Upper, whole.Pieces, faces) =>
        (this.whole, this.parts, this.rims, LevelSet, Notes) = (whole, parts, rims, whole.LevelSet, whole.Notes);

    internal override Geometry Uncut => whole.Uncut;

    internal override bool HasEdges => true;

    /// <summary>
    /// Makes the parts of a face that have one label a face of their own. A face with a single label stays as it is,
    /// and so does a geometry that has only such faces.
    /// </summary>
    /// <param name="whole">The geometry.</param>
    /// <param name="labelled">All the parts of its faces, whose edges must not be split again.</param>
    /// <returns>The geometry, and for each of its faces the one that it comes from, and its label.</returns>
    public static (Geometry Geometry, Dictionary<Face, (Face Whole, TLabel Label)> Origins) Of<TLabel>(
        Geometry whole,
        IEnumerable<(FacePart Part, TLabel Label)> labelled
    )
    {
        ILookup<Face, (FacePart Part, TLabel Label)> partsOf = labelled.ToLookup(each => each.Part.Face);
        (List<Face> faces, List<FacePart> parts, List<Edge> rims) = ([], [], []);
        Dictionary<Face, (Face, TLabel)> origins = [];
        foreach (Face face in whole.Faces)
        {
            IGrouping<TLabel, FacePart>[] groups = [.. partsOf[face].GroupBy(each => each.Label, each => each.Part)];
            rims.AddRange(groups.Length > 1 ? LayRims([.. partsOf[face].Select(each => each.Part)], whole) : []);
            foreach (IGrouping<TLabel, FacePart> group in groups)
            {
                Face own = groups.Length == 1 ? face : new PolygonFace(face, group.SelectMany(part => part.Polygons));
                faces.Add(own);
                parts.AddRange(group.Select(part => part with { Face = own }));
                origins[own] = (face, group.Key);
            }
        }

        bool isCut = faces.Count > whole.Faces.Length;
        return (isCut ? new CutGeometry(whole, [.. faces], [.. parts], [.. rims]) : whole, origins);
    }

    /// <summary>A geometry's polygons; null if it cannot give some for every face.</summary>
    public static IReadOnlyList<FacePart>? PartsOf(Geometry geometry) =>
        geometry.ToPolygons()?.Parts is { } parts && !geometry.Faces.Except(parts.Select(part => part.Face)).Any()
            ? parts
            : null;

    public static Box3D BoundsOf(Geometry geometry) => new(Vector3D.Of(geometry.Lower), Vector3D.Of(geometry.Upper));

    internal override void Locate(Points points, Span<int> pieces) => whole.Locate(points, pieces);

    internal override void LocateLeniently(Points points, Span<int> pieces) => whole.LocateLeniently(points, pieces);

    internal override double? DoubtOnSlit(Vector3D node) => whole.DoubtOnSlit(node);

    internal override Vector3D ClearOfSlits(Vector3D point) => whole.ClearOfSlits(point);

    internal override Points SampleEdges(int count, RandomStream random)
    {
        Vector3D[] onRims = [.. EvenSpread.Indices(rims.Length, count / 2).Select(i => rims[i].Start.Position)];
        return Points.Join(3, [whole.SampleEdges(count - onRims.Length, random), Vector3D.Pack(onRims)]);
    }

    internal override PolygonNet ToPolygons()
    {
        var net = new PolygonNet();
        Array.ForEach(parts, part => net.AddCopy(part.Face, part.Polygons, isReversed: false));
        return net;
    }

    internal override void Write(ArchiveWriter writer) => whole.Write(writer);

    /// <summary>
    /// The seams between some parts of one face, each with a track. Curved zero sets may cut straight lines, which are
    /// then marked as such.
    /// </summary>
    private static IEnumerable<Edge> LayRims(FacePart[] parts, Geometry geometry)
    {
        double negligible = ZeroSheet.Negligible(BoundsOf(geometry));
        Seam[] seams = [.. Seam.Between(parts.Select(part => part.Polygons)).Where(seam => seam.Parts.Length > 1)];
        Dictionary<Surface, Track> sections = [];
        foreach (Seam seam in seams.Where(seam => seam.Edge.Track is null))
        {
            Surface surface = parts[seam.Parts[0]].Surface;
            sections.TryAdd(surface, new NormalSection(surface));
            seam.Edge.Track = sections[surface];
        }

        Edge[] curved = [.. seams.Select(seam => seam.Edge).Where(edge => !edge.Track!.IsStraight)];
        foreach (
            Edge[] chain in Connectivity.Components(curved, edge =>
                new[] { (edge.Start, edge.Track), (edge.End, edge.Track) }
            )
        )
        {
            Vector3D[] points =
            [
                .. chain.SelectMany(edge => edge.Track!.Over(edge.Start.Position, edge.End.Position, 0, 0.5, 1)),
            ];
            Vector3D way = (points.MaxBy(point => (point - points[0]).Length) - points[0]).Unit;
            if (Array.TrueForAll(points, point => (point - points[0]).Cross(way).Length <= negligible))
            {
                var straight = new StraightTrack(Math.Max(chain[0].Track!.Uncertainty, negligible));
                Array.ForEach(chain, edge => edge.Track = straight);
            }
        }

        return seams.Select(seam => seam.Edge);
    }
}
