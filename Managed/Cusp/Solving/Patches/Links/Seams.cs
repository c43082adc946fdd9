using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Planar;
using Cusp.Solving.Patches.Spatial;

namespace Cusp.Solving.Patches.Links;

/// <summary>
/// Joins the opposite sides of a periodic cell. Their patches need not match: each facet of the high side is divided
/// where the patches behind its image change.
/// </summary>
internal sealed class Seams(PeriodicCell cell, Partition partition)
{
    private static readonly RuleOrder FewPoints = new(4, double.PositiveInfinity, 0.1);

    private Dictionary<Facet, SeamFacet[]> known = [];

    /// <summary>All the facets, with seams in the place of those on the sides.</summary>
    public Facet[] Join(Facet[] facets)
    {
        ILookup<CellSide?, Facet> bySide = facets.ToLookup(facet =>
            facet.Face is null ? null : cell.SideOf(facet.Face)
        );
        Dictionary<Facet, SeamFacet[]> seams = [];
        foreach (CellSide high in cell.Sides.Where(side => side.Sign > 0))
        {
            Facet[] opposite = [.. bySide[Array.Find(cell.Sides, side => side.Axis == high.Axis && side.Sign < 0)]];
            foreach (Facet facet in bySide[high])
            {
                seams[facet] =
                    known.TryGetValue(facet, out SeamFacet[]? old)
                    && Array.TrueForAll(old, own => own.Twin.Minus.Division is null && own.Minus == facet.Minus)
                        ? old
                    : facet is PlanarFacet planar
                        ? [.. opposite.SelectMany(other => Overlap(planar, (PlanarFacet)other, high))]
                    : [.. Overlay((SpatialFacet)facet, opposite, high)];
            }
        }

        known = seams;
        return [.. bySide[null], .. seams.Values.SelectMany(own => own).SelectMany(seam => new[] { seam, seam.Twin })];
    }

    private static IEnumerable<SeamFacet> Overlap(PlanarFacet facet, PlanarFacet other, CellSide high)
    {
        // The other runs the opposite way. Where two ends agree, they are one node.
        Stretch stretch = facet.Stretch;
        Vector3D start = facet.Start.Position.InSpace(),
            way = (facet.End.Position.InSpace() - start).Unit;
        double slack = 1e-7 * Math.Min(stretch.Length, other.Stretch.Length);
        (double At, Node Node) End(Node own, double at, Node image, int sign)
        {
            double inward = sign * (stretch.From + (image.Position.InSpace() - high.Shift - start).Dot(way) - at);
            Apex? apex = image.Singularity is Apex far ? far with { Position = far.Position - high.Shift } : null;
            return inward > slack
                ? (at + sign * inward, new Node(image.Position - high.Shift.InPlane(), apex))
                : (at, new Node(own.Position, own.Singularity ?? (inward > -slack ? apex : null)));
        }

        var (from, to) = (End(facet.Start, stretch.From, other.End, 1), End(facet.End, stretch.To, other.Start, -1));
        if (to.At - from.At > slack)
        {
            var shape = new PlanarFacet(new Stretch(stretch.Track, from.At, to.At), from.Node, to.Node)
            {
                Minus = facet.Minus,
                Plus = MovedPatch.Shifted(other.Minus, -high.Shift),
            };
            yield return new SeamFacet(shape, high, other);
        }
    }

    /// <summary>Cuts divide the edges of polygons for good, so they are made on a copy.</summary>
    private static Region[] Copy(Region region, double tolerance)
    {
        HalfEdge[] sides = Array.ConvertAll(region.Rim, side => new HalfEdge(
            new Edge(side.From, side.To, side.Edge.Track),
            1
        ));
        return Region.Of([new Polygon(region.Surface, sides)], tolerance) ?? throw Failure(region);
    }

    private static CuspException Failure(Region region) =>
        new(
            $"the sides of the periodic cell could not be joined near {region.Rim[0].From.Position}. "
                + "Move the cell a little."
        );

    private static (Region[] Below, Region[] Above) Slice(
        Region region,
        Vector3D origin,
        Vector3D normal,
        double tolerance
    )
    {
        var slicer = new Slicer(origin, normal, tolerance);
        slicer.SplitEdges(region.Polygons);
        (List<Polygon> below, List<Polygon> above) = slicer.Divide(region.Polygons, -1);
        Region[] Regions(List<Polygon> own, List<Polygon> others) =>
            own.Count == 0 ? []
            : others.Count == 0 ? [region]
            : Region.Of(own, tolerance) ?? throw Failure(region);
        return (Regions(below, above), Regions(above, below));
    }

    /// <summary>A point well inside a region.</summary>
    private static Vector3D Within(Region region) => region.Reference.MaxBy(point => point.Weight).Position;

    private IEnumerable<SeamFacet> Overlay(SpatialFacet facet, Facet[] opposite, CellSide high)
    {
        double tolerance = ((SpatialPatch)facet.Minus).Tolerance;
        Region[] regions = [.. facet.Regions.SelectMany(region => Copy(region, tolerance))];

        // Where blocks end at the low side, the faces there have straight rims that this one may lack.
        foreach (HalfEdge rim in cell.HasUnlikeSides ? RimsBetweenPieces(opposite) : [])
        {
            Vector3D normal = rim.Chord.Cross(high.Shift).Unit;
            regions =
            [
                .. regions
                    .Select(region => Slice(region, rim.From.Position - high.Shift, normal, tolerance))
                    .SelectMany(parts => parts.Below.Concat(parts.Above)),
            ];
        }

        IEnumerable<(Region Region, Patch Patch)> Descend(Region region, Patch patch)
        {
            if (patch.Division is not Division division)
            {
                return [(region, patch)];
            }

            (Region[] below, Region[] above) = Slice(
                region,
                division.Cut.Origin - high.Shift,
                division.Cut.Normal,
                tolerance
            );
            IEnumerable<(Region, Patch)> Among(Region[] own, Part[] parts) =>
                own.SelectMany(part =>
                    Descend(
                        part,
                        parts[
                            Outline.Nearest(Array.ConvertAll(parts, each => each.Outline), Within(part) + high.Shift)
                        ].Patch
                    )
                );
            return [.. Among(below, division.Below), .. Among(above, division.Above)];
        }

        int PieceBeyond(Region region) => cell.PiecesBeyond(facet.Face!, Vector3D.Pack([Within(region)]))[0];
        ILookup<Patch, Facet> facetsOf = opposite.ToLookup(other => other.Minus);
        Facet Holder((Region Region, Patch Patch) part) =>
            (facetsOf[part.Patch].ToArray() is [_, ..] own ? own : opposite) is var choices && choices is [var only]
                ? only
                : choices.MinBy(other =>
                    other.Rule(FewPoints).Min(at => (at.Position - high.Shift - Within(part.Region)).Length)
                )!;
        return from region in regions
            let piece = PieceBeyond(region)
            where piece != Geometry.Outside
            from part in Descend(region, partition.Roots[piece])
            group part.Region by Holder(part) into share
            let shape = new SpatialFacet(facet.Face, [.. share])
            {
                Minus = facet.Minus,
                Plus = MovedPatch.Shifted(share.Key.Minus, -high.Shift),
            }
            select new SeamFacet(shape, high, share.Key);
    }

    private IEnumerable<HalfEdge> RimsBetweenPieces(Facet[] opposite) =>
        opposite
            .Cast<SpatialFacet>()
            .SelectMany(
                facet => facet.Regions.SelectMany(region => region.Rim),
                (facet, side) => (side, facet.Minus.Piece)
            )
            .GroupBy(use => use.side.Edge.Whole)
            .Where(uses => uses.Key.Track!.IsStraight && uses.DistinctBy(use => use.Piece).Count() > 1)
            .Select(uses => new HalfEdge(uses.Key, 1))
            .DistinctBy(side =>
                side.Chord.Unit is var way
                    ? (
                        Rounded(side.From.Position - side.From.Position.Dot(way) * way),
                        Math.Round(Math.Abs(way.X) + 2 * Math.Abs(way.Y))
                    )
                    : default
            );

    private Vector3D Rounded(Vector3D point) =>
        point / cell.Tolerance is var own ? new(Math.Round(own.X), Math.Round(own.Y), Math.Round(own.Z)) : default;
}
