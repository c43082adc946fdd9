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
        IEnumerable<(double, Apex)> Breaks(PlaneCurve curve) =>
            new DataBreaks(survey.Setup, curve).Find(
                peaks[curve.Minus]
                    .Select(peak => geometry.NearestOnCurves(new(peak.Center[0], peak.Center[1])))
                    .Where(foot => foot.Curve == curve)
                    .Select(foot => foot.ArcLength)
            );
        Apex[] corners =
        [
            .. survey.Corners.Select(corner => new Apex(
                corner.Position.InSpace(),
                corner.Exponents,
                corner.DataJumps,
                null
            )),
        ];
        return PlanarPartition.Of(geometry, corners, Breaks);
    }
}
