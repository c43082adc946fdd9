using Cusp.Foundation;
using Cusp.Geometries.Implicit;
using Cusp.Geometries.Intervals;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Surfaces;

namespace Cusp.Geometries.Sources;

/// <summary>Reads a saved geometry of any kind, by the tag that <see cref="Geometry.Write"/> puts first.</summary>
internal static class GeometryArchive
{
    public static Geometry Read(ArchiveReader reader)
    {
        Geometry? geometry = reader.ReadString() switch
        {
            PlanarGeometry.Tag => PlanarGeometry.ReadBody(reader),
            IntervalGeometry.Tag => IntervalGeometry.ReadBody(reader),
            SurfaceGeometry.Tag => SurfaceGeometry.ReadBody(reader),
            ImplicitGeometry.Tag => ImplicitGeometry.ReadBody(reader),
            HollowedGeometry.Tag => HollowedGeometry.ReadBody(reader),
            _ => null,
        };
        reader.Require(geometry is not null, "its geometry is of an unknown kind");
        return geometry;
    }
}
