namespace Cusp.Geometries.Primitives;

/// <summary>
/// Whether the ray from a point along +x crosses a segment or a triangle: +1 along its normal, -1 against it, else 0.
/// A ray through a shared edge or corner is counted as if moved aside a little, so a closed surface has no leaks.
/// </summary>
internal static class RayCrossing
{
    public static Box3D Ray(Vector3D start) => new(start, start with { X = double.PositiveInfinity });

    /// <summary>For a segment in the plane z = 0, whose normal points to its right.</summary>
    public static int Of(Vector3D start, Vector3D a, Vector3D b)
    {
        (a, b) = (a - start, b - start);
        int sign = (b.Y > 0 ? 1 : 0) - (a.Y > 0 ? 1 : 0);
        return sign * (a.X * b.Y - a.Y * b.X) > 0 ? sign : 0;
    }

    /// <summary>Right unless the start is within rounding of the triangle, however nearly the ray grazes it.</summary>
    public static int Of(Vector3D start, Vector3D a, Vector3D b, Vector3D c)
    {
        (a, b, c) = (a - start, b - start, c - start);

        // The barycentric weights of the crossing, but for a common factor.
        (double u, double v, double w) = (Area(b, c), Area(c, a), Area(a, b));
        int sign = Side(w, a, b);
        return sign == Side(u, b, c) && sign == Side(v, c, a) && sign * (u * a.X + v * b.X + w * c.X) > 0 ? sign : 0;
    }

    // a x b seen along the ray, by Kahan's algorithm, whose relative error is small even where the products cancel.
    private static double Area(Vector3D a, Vector3D b)
    {
        double product = a.Z * b.Y;
        return Math.FusedMultiplyAdd(a.Y, b.Z, -product) - Math.FusedMultiplyAdd(a.Z, b.Y, -product);
    }

    private static int Side(double area, Vector3D a, Vector3D b) =>
        area != 0 ? area.CompareTo(0.0)
        : a.Z != b.Z ? a.Z.CompareTo(b.Z)
        : b.Y.CompareTo(a.Y);
}
