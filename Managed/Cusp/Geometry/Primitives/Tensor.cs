using Cusp.Numerics;

namespace Cusp.Geometries.Primitives;

/// <summary>A symmetric 3 x 3 matrix, by its rows. One of the plane has the third row of the identity.</summary>
internal readonly record struct Tensor(Vector3D X, Vector3D Y, Vector3D Z)
{
    public static Tensor Identity { get; } = new(Vector3D.Axis(0), Vector3D.Axis(1), Vector3D.Axis(2));

    public double Determinant => X.Dot(Y.Cross(Z));

    public bool IsDiagonal => X.Y == 0 && X.Z == 0 && Y.Z == 0;

    /// <summary>By Sylvester's criterion.</summary>
    public bool IsPositive => X.X > 0 && X.X * Y.Y > X.Y * X.Y && Determinant > 0;

    public static Vector3D operator *(Tensor a, Vector3D v) => new(a.X.Dot(v), a.Y.Dot(v), a.Z.Dot(v));

    public static Tensor operator +(Tensor a, Tensor b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>From the rows of a matrix of two or three dimensions, with zeros for the rest.</summary>
    public static Tensor Of(ReadOnlySpan<double> rows) =>
        rows.Length == 4
            ? new(new(rows[0], rows[1], 0), new(rows[2], rows[3], 0), default)
            : new(Vector3D.Of(rows), Vector3D.Of(rows[3..]), Vector3D.Of(rows[6..]));

    public static Tensor Outer(double factor, Vector3D v) => new(factor * v.X * v, factor * v.Y * v, factor * v.Z * v);

    /// <summary>v . A v.</summary>
    public double Along(Vector3D v) => v.Dot(this * v);

    /// <summary>The sum of the products of their entries.</summary>
    public double Contract(Tensor other) => X.Dot(other.X) + Y.Dot(other.Y) + Z.Dot(other.Z);

    /// <summary>A B A, where this is A.</summary>
    public Tensor Around(Tensor inner) => new(this * (inner * X), this * (inner * Y), this * (inner * Z));

    /// <summary>The eigenvalues and unit eigenvectors of a positive one, within its first few dimensions.</summary>
    public (double Value, Vector3D Axis)[] Principal(int dimension) =>
        [
            .. SingularVectors
                .Of([.. new[] { X, Y, Z }[..dimension].Select(row => row.ToArray()[..dimension])])
                .Select(mode => (mode.Value, Vector3D.Of([.. mode.Vector, 0]))),
        ];

    /// <summary>A power of a positive one.</summary>
    public Tensor Power(double exponent, int dimension) =>
        IsDiagonal
            ? new(
                Math.Pow(X.X, exponent) * Identity.X,
                Math.Pow(Y.Y, exponent) * Identity.Y,
                Math.Pow(Z.Z, exponent) * Identity.Z
            )
            : Principal(dimension)
                .Aggregate(Outer(3 - dimension, Identity.Z), (sum, own) =>
                    sum + Outer(Math.Pow(own.Value, exponent), own.Axis)
                );
}
