using System.Numerics;

namespace Cusp.Formats;

/// <summary>A point or vector of a drawing, which has three coordinates even when it is flat.</summary>
internal readonly record struct DxfPoint(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(X * X + Y * Y + Z * Z);

    /// <summary>As seen from above.</summary>
    public Complex Plan => new(X, Y);

    public static DxfPoint operator +(DxfPoint a, DxfPoint b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static DxfPoint operator -(DxfPoint a, DxfPoint b) => a + -1 * b;

    public static DxfPoint operator *(double factor, DxfPoint a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public DxfPoint Cross(DxfPoint b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    public DxfPoint Unit() => 1 / Length * this;
}

/// <summary>An affine map, given by the images of the three axes and of the origin.</summary>
internal sealed record DxfPlacement(DxfPoint X, DxfPoint Y, DxfPoint Z, DxfPoint Origin)
{
    public static DxfPlacement Scaling(double x, double y, double z) => new(new(x, 0, 0), new(0, y, 0), new(0, 0, z), default);

    public DxfPoint Vector(DxfPoint vector) => vector.X * X + vector.Y * Y + vector.Z * Z;

    public DxfPoint Point(DxfPoint point) => Origin + Vector(point);

    /// <summary>The map that applies <paramref name="inner"/> first, and then this one.</summary>
    public DxfPlacement After(DxfPlacement inner) => new(Vector(inner.X), Vector(inner.Y), Vector(inner.Z), Point(inner.Origin));

    public DxfPlacement AfterShift(DxfPoint shift) => this with { Origin = Point(shift) };

    public DxfPlacement AfterTurn(double degrees)
    {
        (double sin, double cos) = double.SinCosPi(degrees / 180);
        return this with { X = cos * X + sin * Y, Y = cos * Y - sin * X };
    }

    /// <summary>Takes an entity's object coordinates, whose axes follow from its unit normal by DXF's "arbitrary axis algorithm".</summary>
    public DxfPlacement AfterPlane(DxfPoint normal)
    {
        bool isNearZ = Math.Abs(normal.X) < 1.0 / 64 && Math.Abs(normal.Y) < 1.0 / 64;
        DxfPoint x = (isNearZ ? new DxfPoint(0, 1, 0) : new DxfPoint(0, 0, 1)).Cross(normal).Unit();
        return After(new DxfPlacement(x, normal.Cross(x), normal, default));
    }
}
