using Cusp.Geometries;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>
/// The partition of a 3D geometry. A cut is checked before it is kept: if the rules on its parts do not close, as when
/// it grazes a face, it is refused and the patch stays as it was.
/// </summary>
internal sealed class SpatialPartition : Partition
{
    /// <summary>
    /// The share by which a face's area may differ from the geometry's own figure, which can be rough.
    /// </summary>
    private const double MostAreaError = 0.02;

    /// <summary>A cut that leaves a part with less than this share of the volume only grazes the patch.</summary>
    private const double LeastShare = 1e-9;

    private readonly Geometry geometry;

    private SpatialPartition(Geometry geometry, SpatialPatch[] roots) =>
        (this.geometry, Roots) = (geometry, [.. roots]);

    public override Patch[] Roots { get; }

    /// <summary>Null if the geometry cannot give a closed, piecewise smooth surface for each piece.</summary>
    public static SpatialPartition? Of(Geometry geometry, Func<Patch, Vector3D?>? grainOf = null) =>
        Of(geometry, geometry.ToPolygons(), [], grainOf);

    /// <summary>Likewise, with the edges for which patches take units.</summary>
    /// <param name="geometry">The geometry.</param>
    /// <param name="net">Its polygons, which are then divided.</param>
    /// <param name="edges">Their singular edges.</param>
    /// <param name="grainOf">A direction that should be an axis of a piece's cells, if there is one.</param>
    public static SpatialPartition? Of(
        Geometry geometry,
        PolygonNet? net,
        SingularEdge[] edges,
        Func<Patch, Vector3D?>? grainOf
    )
    {
        if (net is null || FacetsOf(geometry, net) is not List<SpatialFacet> facets)
        {
            return null;
        }

        ILookup<int, Bound> bounds = facets
            .SelectMany(facet => facet.Regions, (facet, region) => new Bound(region, 1, facet.Face))
            .SelectMany(bound => new[] { bound, bound with { Sign = -1 } })
            .ToLookup(bound => bound.Sign > 0 ? bound.Face!.Minus : bound.Face!.Plus);
        ILookup<int, SingularEdge> edgesOf = edges
            .SelectMany(edge => edge.Pieces, (edge, piece) => (edge, piece))
            .ToLookup(use => use.piece, use => use.edge);
        var roots = new SpatialPatch[geometry.Pieces.Length];
        for (int piece = 0; piece < roots.Length; piece++)
        {
            if (Shell.Of([.. bounds[piece]]) is not Shell[] shells || !(shells.Sum(shell => shell.Moments.Volume) > 0))
            {
                return null;
            }

            var root = new SpatialPatch(geometry, piece, null, shells, [.. edgesOf[piece]]);
            roots[piece] = grainOf?.Invoke(root) is Vector3D grain
                ? new SpatialPatch(geometry, piece, null, shells, [.. edgesOf[piece]], grain)
                : root;
        }

        facets.ForEach(facet =>
            Attach(facet, roots[facet.Face!.Minus], facet.Face.IsBoundary ? null : roots[facet.Face.Plus])
        );
        return new SpatialPartition(geometry, roots);
    }

    protected override IEnumerable<Cut> Cuts(Patch patch, int? axis, bool sparesHoles) =>
        ((SpatialPatch)patch)
            .AlongSlits.Select(along => along.Cut)
            .Concat(SpatialCuts.Of((SpatialPatch)patch, axis, sparesHoles));

    protected override (Patch[] Below, Patch[] Above)? Clip(Patch patch, Cut cut)
    {
        var whole = (SpatialPatch)patch;
        if (
            Halves.Of(whole, cut) is not Halves halves
            || PatchesOf(whole, halves.Below) is not SpatialPatch[] below
            || PatchesOf(whole, halves.Above) is not SpatialPatch[] above
        )
        {
            return null;
        }

        SpatialPatch[] parts = [.. below, .. above];
        if (
            !(Math.Abs(parts.Sum(part => part.Measure) - whole.Measure) <= whole.Shells.Sum(shell => shell.VolumeError))
        )
        {
            return null;
        }

        Reattach(whole, halves, parts);
        return ([.. below], [.. above]);
    }

    /// <summary>
    /// One facet for each face; null if a face is missing, in part or whole, or has one piece on both sides.
    /// </summary>
    private static List<SpatialFacet>? FacetsOf(Geometry geometry, PolygonNet net)
    {
        var box = new Box3D(Vector3D.Of(geometry.Lower), Vector3D.Of(geometry.Upper));
        double tolerance = 1e-11 * box.Diagonal + 5 * box.Rounding;
        ILookup<Face, FacePart> parts = net.Parts.ToLookup(part => part.Face);
        List<SpatialFacet> facets = [];
        foreach (Face face in geometry.Faces)
        {
            Region[]?[] found = [.. parts[face].Select(part => Region.Of(part.Polygons, tolerance))];
            Region[] regions = [.. found.SelectMany(part => part ?? [])];
            double area = regions.SelectMany(region => region.Reference).Sum(point => point.Weight);
            if (
                face.Minus == face.Plus
                || found.Contains(null)
                || !(Math.Abs(area - face.Measure) <= MostAreaError * face.Measure)
            )
            {
                return null;
            }

            facets.Add(new SpatialFacet(face, regions));
        }

        return facets;
    }

    private static void Attach(SpatialFacet facet, SpatialPatch minus, SpatialPatch? plus)
    {
        (facet.Minus, facet.Plus) = (minus, plus);
        minus.Surface.Add(facet);
        plus?.Surface.Add(facet);
    }

    /// <summary>
    /// Hands a patch's facets on to its parts, dividing those that go to several, and adds the walls.
    /// </summary>
    private static void Reattach(SpatialPatch whole, Halves halves, SpatialPatch[] parts)
    {
        Dictionary<(Region, int), SpatialPatch> owners = parts
            .SelectMany(part => part.Bounds, (part, bound) => ((bound.Region, bound.Sign), part))
            .ToDictionary();
        foreach (SpatialFacet facet in whole.Surface)
        {
            int sign = facet.Minus == whole ? 1 : -1;
            var neighbour = (SpatialPatch?)(sign > 0 ? facet.Plus : facet.Minus);
            neighbour?.Surface.Remove(facet);
            foreach (
                IGrouping<SpatialPatch, Region> share in facet
                    .Regions.SelectMany(halves.PartsOf)
                    .GroupBy(region => owners[(region, sign)])
            )
            {
                SpatialFacet part = share.SequenceEqual(facet.Regions)
                    ? facet
                    : new SpatialFacet(facet.Face, [.. share]);
                Attach(part, sign > 0 ? share.Key : neighbour!, sign > 0 ? neighbour : share.Key);
            }
        }

        foreach (
            IGrouping<(SpatialPatch Below, SpatialPatch Above), Region> wall in halves.Walls.GroupBy(region =>
                (owners[(region, 1)], owners[(region, -1)])
            )
        )
        {
            Attach(new SpatialFacet(null, [.. wall]), wall.Key.Below, wall.Key.Above);
        }

        whole.Surface.Clear();
    }

    /// <summary>
    /// The connected solids within a closed surface; null if it does not close, or one of them is a mere sliver.
    /// </summary>
    private SpatialPatch[]? PatchesOf(SpatialPatch whole, List<Bound> bounds)
    {
        if (Shell.Of(bounds) is not Shell[] shells)
        {
            return null;
        }

        // What the cut leaves untouched and inside out is a cavity, however small. It lies in the solid that is
        // nearest.
        Shell[] cavities = Array.FindAll(shells, shell =>
                shell.IsCavity && Array.TrueForAll(shell.Bounds, bound => bound.Face is not null)
            ),
            solids = [.. shells.Except(cavities)];
        if (solids.Length == 0 || Array.Exists(solids, solid => !(solid.Moments.Volume > LeastShare * whole.Measure)))
        {
            return null;
        }

        Outline?[] outlines = Array.ConvertAll(solids, solid =>
            solids.Length > 1 && cavities.Length > 0 ? SpatialOutline.Of(solid.Bounds) : null
        );
        ILookup<int, Shell> within = cavities.ToLookup(cavity => Outline.Nearest(outlines, cavity.Samples.First()));
        return
        [
            .. solids.Select(
                (solid, index) => new SpatialPatch(geometry, whole.Piece, whole, [solid, .. within[index]])
            ),
        ];
    }
}
