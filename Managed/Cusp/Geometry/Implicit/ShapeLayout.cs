using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>The pieces of a shape, and the surfaces that bound them.</summary>
/// <param name="Map">The pieces and the sheets.</param>
/// <param name="Extents">Of each sheet.</param>
/// <param name="Beside">The pieces that each side of the box bounds.</param>
/// <param name="IsWhole">For each side of the box, whether no surface divides it.</param>
/// <param name="Edges">Points where sheets end.</param>
/// <param name="Parts">The polygons that all this was read from; none if it was from a survey.</param>
internal sealed record ShapeLayout(
    PieceMap Map,
    SheetExtent[] Extents,
    int[][] Beside,
    bool[] IsWhole,
    Points Edges,
    ShapePart[] Parts
)
{
    /// <summary>From scattered points of the surfaces, which serves in any dimension.</summary>
    public static ShapeLayout Of(Shape shape, ShapeSurvey survey, Sheets sheets, RandomStream random)
    {
        var creases = Creases.Of(shape, sheets, survey.Spacing);
        var map = PieceMap.Of(shape, sheets, creases, random);
        Points edges = Points.Join(shape.Dimension, survey.Edges, creases.Points);
        return new ShapeLayout(
            map,
            [.. Enumerable.Range(0, sheets.Count).Select(i => SheetExtent.Of(shape, sheets, i, survey.Spacing, edges))],
            [
                .. survey.SideProbes.Select(probes =>
                    map.Locate(probes, null).Where(piece => piece >= 0).Distinct().Order().ToArray()
                ),
            ],
            [.. survey.IsWhole],
            edges,
            []
        );
    }

    /// <summary>From polygons, which show the smallest face and the shallowest crease.</summary>
    public static ShapeLayout Of(Shape shape, ShapeSurvey survey, ShapeParts parts)
    {
        ShapePart[] own = parts.Sheets;
        var sheets = Sheets.Of(shape, survey.Spacing, Array.ConvertAll(own, part => survey.Thinned(part.Centres())));
        SheetExtent ExtentOf(ShapePart part, int sheet) =>
            Polygon.Rim(part.Polygons).Length == 0
                ? SheetExtent.Of(shape, sheets, sheet, survey.Spacing, Points.None(3))
                : new SheetExtent(part.Bounds().Within(shape.Box), false);
        ShapePart[][] sides =
        [
            .. Enumerable.Range(0, 6).Select(side => Array.FindAll(parts.Parts, part => part.Side == side)),
        ];
        bool IsWhole(ShapePart[] on, int side) =>
            on is [ShapePart only]
            && only.Polygons.Sum(polygon => polygon.VectorArea.Dot(only.Surface.Normal))
                > (1 - 1e-12) * shape.Box.Measure / shape.Box.Width(side / 2);
        return new ShapeLayout(
            new PieceMap(
                shape,
                sheets,
                [.. own.SelectMany(part => new[] { part.Minus, part.Plus })],
                parts.RegionOfPiece
            ),
            [.. own.Select(ExtentOf)],
            [.. sides.Select(on => on.Select(part => part.Minus).Distinct().Order().ToArray())],
            [.. sides.Select(IsWhole)],
            parts.Edges(),
            parts.Parts
        );
    }

    /// <summary>Whether it has as many pieces and faces as some polygons show.</summary>
    public bool Matches(ShapeParts parts) =>
        Map.RegionOfPiece.SequenceEqual(parts.RegionOfPiece)
        && Extents.Length == parts.Sheets.Length
        && Extents.Length + Beside.Sum(pieces => pieces.Length) == parts.Parts.Length;

    /// <summary>A piece's farthest point in any direction lies on one of its sheets, or on the box.</summary>
    public Box BoxOf(int piece, Point inside)
    {
        Shape shape = Map.Shape;
        IEnumerable<Box> extents = Extents
            .Where((_, sheet) => Map.PieceBeside(sheet, 0) == piece || Map.PieceBeside(sheet, 1) == piece)
            .Select(extent => extent.Box);
        Box box = Box.Around(shape.Dimension, extents.Prepend(Box.Around(inside.AsPoints())));
        for (int k = 0; k < shape.Dimension; k++)
        {
            box = box.With(
                k,
                (Beside[2 * k].Contains(piece) ? shape.Box : box).Lower[k],
                (Beside[2 * k + 1].Contains(piece) ? shape.Box : box).Upper[k]
            );
        }

        return box;
    }

    /// <summary>The sheets in their order, and then the parts of the box's sides.</summary>
    /// <param name="bounds">A box round each piece.</param>
    /// <param name="domainNames">The names of the faces where the domain's level set is zero.</param>
    public ImplicitFace[] Faces(Box[] bounds, string[] domainNames) =>
        [
            .. Extents.Select(
                (extent, sheet) =>
                    new SheetFace(Map, sheet, extent, Map.Sheets.KindOf(sheet) == ZeroKind.Interface ? [] : domainNames)
                    {
                        Parts = Parts.Length > 0 ? [Parts[sheet]] : [],
                    }
            ),
            .. Beside.SelectMany(
                (pieces, side) =>
                    pieces.Select(piece => new SideFace(Map, bounds, side, piece, IsWhole[side])
                    {
                        Parts = Array.FindAll(Parts, part => part.Side == side && part.Minus == piece),
                    })
            ),
        ];
}
