using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Planar;
using Cusp.Solving.Patches.Spatial;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Adaptivity;

/// <summary>Makes each piece of a problem's geometry one patch.</summary>
internal static class Partitions
{
    /// <summary>Null if the geometry cannot be divided.</summary>
    public static Partition? Of(Survey survey)
    {
        Geometry geometry = survey.Geometry;
        if (geometry.Dimension != 2)
        {
            return SpatialPartition.Of(geometry, survey.Polygons, survey.Edges, root => Grain.Of(survey.Setup, root));
        }

        ILookup<int, Peak> peaks = survey.NarrowFeatures.ByPiece(geometry);
        Apex[] corners = Array.ConvertAll(survey.Corners, ApexOf);
        ILookup<PlaneCurve?, (double At, Apex)> images = Images(survey, corners)
            .ToLookup(own => own.Curve, own => (own.At, own.Apex));
        IEnumerable<(double At, Apex)> Breaks(PlaneCurve curve) =>
            new DataBreaks(survey.Setup, curve)
                .Find(
                    peaks[curve.Minus]
                        .Select(peak => geometry.NearestOnCurves(new(peak.Center[0], peak.Center[1])))
                        .Where(foot => foot.Curve == curve)
                        .Select(foot => foot.ArcLength)
                )
                .Concat(images[curve])
                .OrderBy(stop => stop.Item1);
        return PlanarPartition.Of(geometry, corners, Breaks);
    }

    public static Apex ApexOf(Corner corner) =>
        new(corner.Position.InSpace(), corner.Exponents, corner.DataJumps, null)
        {
            Spirals = corner.Spirals,
            IsTip = corner.IsTip,
        };

    /// <summary>The images of corners on the sides of a periodic cell, where the geometry has no vertex.</summary>
    private static IEnumerable<(PlaneCurve? Curve, double At, Apex Apex)> Images(Survey survey, Apex[] corners) =>
        from corner in corners
        let cell = survey.Setup.Extensions.Periodic
        from shift in cell?.ShiftsFrom(corner.Position) ?? []
        let image = corner.Position + shift
        where shift != default && !Array.Exists(corners, other => (other.Position - image).Length <= cell.Tolerance)
        let foot = survey.Geometry.NearestOnCurves(image.InPlane())
        select (
            foot.Curve,
            foot.ArcLength,
            corner with
            {
                Position = foot.Curve!.At(foot.ArcLength).Position.InSpace(),
            }
        );
}
