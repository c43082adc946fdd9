using System.Numerics;
using Cusp.Numerics;

namespace Cusp.Geometries.Primitives;

/// <summary>The plane as the complex numbers, and as the points of space with z = 0.</summary>
internal static class PlanePoints
{
    public static Complex InPlane(this Vector3D point) => new(point.X, point.Y);

    public static Vector3D InSpace(this Complex point) => new(point.Real, point.Imaginary, 0);

    public static Vector3D InSpace(this Point point) => new(point[0], point[1], point.Dimension > 2 ? point[2] : 0);
}
