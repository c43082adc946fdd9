using System.Numerics;

namespace Cusp.Study;

/// <summary>A point or a vector. In the plane, Z is zero.</summary>
internal readonly record struct Triple(double X, double Y, double Z)
{
    public static Triple Up => new(0, 0, 1);

    public double Length => Math.Sqrt(Dot(this));

    public double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public static implicit operator Triple(Complex point) => new(point.Real, point.Imaginary, 0);

    public static Triple operator +(Triple a, Triple b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Triple operator -(Triple a, Triple b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Triple operator *(double factor, Triple a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>Coordinates that are left out are zero.</summary>
    public static Triple Of(double[] x) =>
        new(x.Length > 0 ? x[0] : 0, x.Length > 1 ? x[1] : 0, x.Length > 2 ? x[2] : 0);

    public static Triple Unit(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    /// <summary>It is exact at both ends.</summary>
    public static Triple Lerp(Triple a, Triple b, double share) =>
        share < 0.5 ? a + share * (b - a) : b + (1 - share) * (a - b);

    public Triple Map(Func<double, double> function) => new(function(X), function(Y), function(Z));

    public double Dot(Triple other) => X * other.X + Y * other.Y + Z * other.Z;

    public Triple Cross(Triple b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    public double[] Coordinates(int dimension) => dimension == 2 ? [X, Y] : [X, Y, Z];
}
