using System.Numerics;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp;

/// <summary>The shape of a problem: its regions, the interfaces between them and its boundary. Immutable.</summary>
public abstract partial class Geometry
{
    /// <summary>Stands for the piece of a point that is in none.</summary>
    internal const int Outside = -1;

    private protected Geometry(double[] lower, double[] upper, Piece[] pieces, Face[] faces)
    {
        Lower = lower;
        Upper = upper;
        Pieces = pieces;
        Faces = faces;
    }

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension => Lower.Length;

    /// <summary>The low corner of the bounding box.</summary>
    internal double[] Lower { get; }

    /// <summary>The high corner of the bounding box.</summary>
    internal double[] Upper { get; }

    internal Piece[] Pieces { get; }

    internal Face[] Faces { get; }

    /// <summary>The level set that the user gave for the interface, if any: negative in region "minus".</summary>
    internal LevelSet? LevelSet { get; init; }

    /// <summary>Sentences for the report on how the input was understood, such as which faces were smoothed.</summary>
    internal string[] Notes { get; init; } = [];

    /// <summary>What a problem may open in a mesh or a drawing. A solution file does not keep it.</summary>
    internal InnerGroups InnerGroups { get; set; } = InnerGroups.None;

    /// <summary>Whether some boundary has the domain on both its sides, so that u may jump within a piece.</summary>
    internal bool HasSlits => Array.Exists(Faces, face => face.IsSlit);

    /// <summary>
    /// Whether a 3D geometry has sharp edges or junction lines, where a solution is in general singular.
    /// </summary>
    internal virtual bool HasEdges => false;

    /// <summary>Whether it may have other edges than the right angles of a box that holds one material there.</summary>
    internal virtual bool MayHaveSevereEdges => HasEdges;

    /// <summary>The same shape, without the cuts that a problem's conditions have made in its 3D faces.</summary>
    internal virtual Geometry Uncut => this;

    /// <summary>Whether a condition or its formula changes along some curve inside a 3D face.</summary>
    internal bool HasRims => Uncut != this;

    /// <summary>In 2D, the same objects as <see cref="Faces"/>; none in other dimensions.</summary>
    internal virtual PlaneCurve[] Curves => [];

    /// <summary>
    /// In 2D: corners, junctions, jumps in curvature, and the places where a name or a condition changes. None in
    /// other dimensions.
    /// </summary>
    internal virtual Complex[] Vertices => [];

    /// <summary>
    /// The piece that holds each point, judged by the smooth faces, or <see cref="Outside"/>. Thread-safe.
    /// </summary>
    internal abstract void Locate(Points points, Span<int> pieces);

    /// <summary>
    /// Like locating, but a point just outside the boundary gets the piece behind it, so that mesh nodes, points in
    /// flat boundary cells and the edges of a grid all have values. A point on a face, an edge or a vertex gets a piece
    /// that touches it.
    /// </summary>
    internal abstract void LocateLeniently(Points points, Span<int> pieces);

    /// <summary>
    /// About <paramref name="count"/> points, spread along the edges of <see cref="HasEdges"/>.
    /// </summary>
    internal virtual Points SampleEdges(int count, RandomStream random) => Points.None(Dimension);

    /// <summary>
    /// A copy in which some pieces are holes, whose rims take the names given. The other pieces keep their order.
    /// </summary>
    internal virtual Geometry Without(IReadOnlyDictionary<int, string> holes) =>
        throw new CuspException(
            "a region of this geometry cannot be made a hole. "
                + "Leave it out with the level set \"domain\", or out of the mesh."
        );

    /// <summary>
    /// In 2D, a copy whose boundary curves are cut wherever a label changes along them. Some slivers beside vertices
    /// are ignored, so read each resulting curve's label at its middle. In other dimensions, faces stay whole.
    /// </summary>
    internal virtual Geometry SplitBoundary(BoundaryLabels labels) => this;

    /// <summary>
    /// The place on <see cref="Curves"/> that is nearest to a point of the plane; no curve with none.
    /// </summary>
    internal virtual (PlaneCurve? Curve, double ArcLength) NearestOnCurves(Complex point) => (null, 0);

    /// <summary>If a node of a mesh lies on a slit, how far off it may be; otherwise null.</summary>
    internal virtual double? DoubtOnSlit(Vector3D node) => null;

    /// <summary>
    /// A point on the same side of any curved 3D slit as this one, and so far from it that flat triangles can tell the
    /// side.
    /// </summary>
    internal virtual Vector3D ClearOfSlits(Vector3D point) => point;

    /// <summary>Writes a tag for its kind, and all that is needed to locate points and to sample faces.</summary>
    internal abstract void Write(ArchiveWriter writer);

    /// <summary>The piece that holds one point, or <see cref="Outside"/>.</summary>
    internal int Locate(Point point)
    {
        Span<int> piece = [Outside];
        Locate(point.AsPoints(), piece);
        return piece[0];
    }

    /// <summary>Sets <see cref="Face.IsSlit"/>, by looking just in front of a few points of each face.</summary>
    private protected void FindSlits()
    {
        const int Probes = 3;
        double step =
            1e-10 * new Point(Lower).DistanceTo(new Point(Upper)) + 1e-13 * Vectors.MaxAbs([.. Lower, .. Upper]);
        var random = new RandomStream(0);
        foreach (Face face in Faces.Where(face => face.IsBoundary))
        {
            SurfacePoints at = face.Sample(Probes, random);
            face.IsSlit = Enumerable
                .Range(0, at.Count)
                .Any(i => Locate(at.Points[i].Moved(step, at.Normals[i])) != Outside);
        }
    }

    /// <summary>The pieces that <see cref="Without"/> keeps, in order.</summary>
    private protected int[] PiecesBesides(IReadOnlyDictionary<int, string> holes) =>
        Enumerable.Range(0, Pieces.Length).Where(piece => !holes.ContainsKey(piece)).ToArray() is [_, ..] kept
            ? kept
            : throw new CuspException(
                "Every region is a hole, so there is nothing to solve. Give at least one of them a beta."
            );
}
