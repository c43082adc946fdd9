using System.Collections.Concurrent;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>One side of a periodic cell.</summary>
/// <param name="Index">That of its axis among the periodic ones.</param>
/// <param name="Axis">The axis.</param>
/// <param name="Sign">1 for the high side and -1 for the low.</param>
/// <param name="Shift">From it to the opposite side.</param>
internal sealed record CellSide(int Index, int Axis, int Sign, Vector3D Shift);

/// <summary>The opposite sides of a geometry's bounding box that are joined.</summary>
internal sealed class PeriodicCell
{
    /// <summary>Places that are within this share of the cell's size are the same.</summary>
    private const double Closeness = 1e-7;

    /// <summary>The share of a face that may lie opposite something else, as fitted rims do.</summary>
    private const double MostMismatch = 2e-3;

    private const int PointsPerFace = 600;

    private readonly Geometry geometry;
    private readonly string place;
    private readonly ConcurrentDictionary<Face, CellSide?> sideOf = [];

    public PeriodicCell(Geometry geometry, PeriodicEntry entry, bool isAxisymmetric)
    {
        (this.geometry, place, Axes) = (geometry, Words.At(entry.Place), Check(geometry, entry));
        if (isAxisymmetric && Axes.Contains(0))
        {
            throw new CuspException($"{place}an axisymmetric problem can be periodic only along its axis, y.");
        }

        Tolerance = Closeness * Vectors.Distance(geometry.Lower, geometry.Upper);
        Sides =
        [
            .. from axis in Axes.Index()
            from sign in (int[])[1, -1]
            select new CellSide(axis.Index, axis.Item, sign, -sign * Period(axis.Item) * Vector3D.Axis(axis.Item)),
        ];
        Drops = entry.Drops ?? Array.ConvertAll(Axes, axis => (entry.Gradient?[axis] ?? 0) * Period(axis));
        Neighbours = [.. Sides.SelectMany(Match).Distinct()];
    }

    public int[] Axes { get; }

    public CellSide[] Sides { get; }

    /// <summary>The rise of u over the cell, along each of those axes.</summary>
    public double[] Drops { get; }

    /// <summary>The distance within which two places count as the same.</summary>
    public double Tolerance { get; }

    /// <summary>The pairs of pieces that face each other, each both ways round.</summary>
    public (int Minus, int Plus)[] Neighbours { get; }

    public HashSet<string> Notes { get; } = [];

    /// <summary>Whether the regions change along some side in places where they do not along the other.</summary>
    public bool HasUnlikeSides => Notes.Count > 0;

    /// <summary>The numbers of the axes that an entry names.</summary>
    public static int[] Check(Geometry geometry, PeriodicEntry entry)
    {
        int dimension = geometry.Dimension;
        string[] names = [.. Enumerable.Range(0, dimension).Select(axis => Words.Axis(axis, dimension))];
        int[] axes = Array.ConvertAll(entry.Axes, name => Array.IndexOf(names, Names.Fold(name ?? "")));
        double[] gradient = entry.Gradient ?? new double[dimension];
        string? fault =
            dimension is not (2 or 3) ? "a periodic cell needs a geometry of two or three dimensions"
            : axes.Length == 0 || axes.Contains(-1) || axes.Distinct().Count() < axes.Length
                ? $"the periodic axes are [{Names.List(entry.Axes)}]. Give some of {Names.List(names)}, each once"
            : gradient.Length != dimension || !Vectors.AllFinite(gradient)
                ? $"the periodic gradient is {Words.Point(gradient)}. It needs {dimension} finite numbers"
            : Enumerable.Range(0, dimension).Except(axes).Any(axis => gradient[axis] != 0)
                ? "the periodic gradient has a part along an axis that is not periodic, where it would do nothing. "
                    + "Make that part 0, and drive u there by boundary conditions"
            : null;
        return fault is null ? axes : throw new CuspException($"{Words.At(entry.Place)}{fault}.");
    }

    /// <summary>Whether flux is made or lost between two opposite sides.</summary>
    public bool HasJumps(Setup setup) =>
        setup.Geometry.Faces.Any(face =>
            SideOf(face) is not null
            && Neighbours.Any(pair =>
                pair.Minus == face.Minus
                && setup.AcrossSide(face, pair.Plus, face.Quadrature(8)).FluxJump.Any(jump => jump != 0)
            )
        );

    public double Period(int axis) => geometry.Upper[axis] - geometry.Lower[axis];

    /// <summary>The side that a face lies on, if any.</summary>
    public CellSide? SideOf(Face face) =>
        sideOf.GetOrAdd(face, _ =>
            face.IsBoundary
                ? Array.Find(Sides, side => FlatFaces.LiesIn(face, side.Axis, PositionOf(side), Tolerance))
                : null
        );

    /// <summary>The shifts from a point to itself and to its images on the other sides.</summary>
    public List<Vector3D> ShiftsFrom(Vector3D point)
    {
        List<Vector3D> shifts = [default];
        foreach (CellSide side in Sides.Where(side => Math.Abs(point[side.Axis] - PositionOf(side)) <= Tolerance))
        {
            shifts.AddRange([.. shifts.Select(shift => shift + side.Shift)]);
        }

        return shifts;
    }

    /// <summary>Whether a direction leads from a point on the sides into the cell.</summary>
    public bool LeadsIn(Vector3D point, Vector3D direction) =>
        Array.TrueForAll(Sides, side =>
            Math.Abs(point[side.Axis] - PositionOf(side)) > Tolerance || side.Sign * direction[side.Axis] < 0
        );

    public Points Images(Face face, Points points) =>
        SideOf(face) is var side ? points.MovedAlong(side!.Axis, side.Shift[side.Axis]) : default;

    /// <summary>The piece behind the image of each of some points of a side.</summary>
    public int[] PiecesBeyond(Face face, Points points)
    {
        (CellSide side, var pieces) = (SideOf(face)!, new int[points.Count]);
        geometry.LocateLeniently(Images(face, points).MovedAlong(side.Axis, side.Sign * Tolerance), pieces);
        return pieces;
    }

    private double PositionOf(CellSide side) => (side.Sign > 0 ? geometry.Upper : geometry.Lower)[side.Axis];

    /// <summary>
    /// Blocks may end at a side, as the layers of a laminate do. Any other interface that ends at one, and does not go
    /// on from the other, is an inclusion whose image was left out.
    /// </summary>
    private IEnumerable<(int Minus, int Plus)> Match(CellSide side)
    {
        Face[] faces = Array.FindAll(geometry.Faces, face => SideOf(face) == side);
        string axis = Words.Axis(side.Axis, geometry.Dimension),
            start = $"{place}the sides of the periodic cell along {axis} do not match: ";
        if (faces.Length == 0)
        {
            throw new CuspException(
                $"{start}the domain has no flat side at {axis} = {Words.Number(PositionOf(side))}."
            );
        }

        foreach (Face face in faces)
        {
            SurfacePoints at = face.Quadrature(PointsPerFace);
            int[] beyond = PiecesBeyond(face, at.Points);
            IGrouping<int, int>[] shares =
            [
                .. Enumerable
                    .Range(0, at.Count)
                    .GroupBy(i => beyond[i])
                    .OrderBy(share => share.Sum(i => at.Weights[i])),
            ];
            int[] pieces =
            [
                .. shares
                    .Where(share => share.Sum(i => at.Weights[i]) > MostMismatch * at.Weights.Sum())
                    .Select(share => share.Key),
            ];
            string Image(int piece) => Words.Point(Images(face, at.Points)[Array.IndexOf(beyond, piece)]);
            if (pieces.Contains(Geometry.Outside))
            {
                throw new CuspException(
                    $"{start}{Image(Geometry.Outside)} is outside the domain, but the point opposite is in it. "
                        + "A hole that crosses one side must go on from the other."
                );
            }

            if (
                !geometry
                    .Faces.Where(own => pieces.Contains(own.Minus) && pieces.Contains(own.Plus))
                    .All(FlatFaces.FollowsAxes)
            )
            {
                throw new CuspException(
                    $"{start}the region at {Image(pieces[0])} is cut off by its side, "
                        + "and does not go on from the other. "
                        + "Add the rest of it there, or move the cell so that it is whole."
                );
            }

            if (pieces.Length > 1)
            {
                Notes.Add(
                    $"The regions differ on the two sides of the cell along {axis}, so those sides are an interface."
                );
            }

            foreach (int piece in beyond.Distinct().Where(piece => piece != Geometry.Outside))
            {
                yield return (face.Minus, piece);
            }
        }
    }
}
