using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// A function's value at a point, with its derivatives to some order: forward automatic differentiation.
/// </summary>
internal interface IDual<T>
    where T : struct, IDual<T>
{
    double Value { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator *(double factor, T a);

    /// <summary>A linear function.</summary>
    static abstract T Of(double value, Vector3D gradient);

    /// <summary>A function of this one, given its value and first two derivatives at <see cref="Value"/>.</summary>
    T Chain(double value, double first, double second);

    void AddTo(ref Derivatives sum);
}

/// <summary>The value alone.</summary>
internal readonly record struct Dual0(double Value) : IDual<Dual0>
{
    public static Dual0 operator +(Dual0 a, Dual0 b) => new(a.Value + b.Value);

    public static Dual0 operator -(Dual0 a, Dual0 b) => new(a.Value - b.Value);

    public static Dual0 operator *(Dual0 a, Dual0 b) => new(a.Value * b.Value);

    public static Dual0 operator *(double factor, Dual0 a) => new(factor * a.Value);

    public static Dual0 Of(double value, Vector3D gradient) => new(value);

    public Dual0 Chain(double value, double first, double second) => new(value);

    public void AddTo(ref Derivatives sum) => sum.Value += Value;
}

/// <summary>The value in the first lane, and the gradient in the others.</summary>
internal readonly record struct Dual1(Vector256<double> Lanes) : IDual<Dual1>
{
    public double Value => Lanes.ToScalar();

    public Vector3D Gradient => new(Lanes[1], Lanes[2], Lanes[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual1 operator +(Dual1 a, Dual1 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual1 operator -(Dual1 a, Dual1 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual1 operator *(Dual1 a, Dual1 b) =>
        new(
            Vector256.MultiplyAddEstimate(
                Vector256.Create(a.Value),
                b.Lanes,
                b.Value * (a.Lanes & Vector256.Create(0, -1, -1, -1L).AsDouble())
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual1 operator *(double factor, Dual1 a) => new(factor * a.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual1 Of(double value, Vector3D gradient) =>
        new(Vector256.Create(value, gradient.X, gradient.Y, gradient.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Dual1 Chain(double value, double first, double second) => new((first * Lanes).WithElement(0, value));

    public void AddTo(ref Derivatives sum) => (sum.Value, sum.Gradient) = (sum.Value + Value, sum.Gradient + Gradient);
}

/// <summary>The value, and each component of the gradient, with their gradients.</summary>
internal readonly record struct Dual2(Dual1 Self, Dual1 X, Dual1 Y, Dual1 Z) : IDual<Dual2>
{
    public double Value => Self.Value;

    public static Dual2 operator +(Dual2 a, Dual2 b) => new(a.Self + b.Self, a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Dual2 operator -(Dual2 a, Dual2 b) => new(a.Self - b.Self, a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Dual2 operator *(Dual2 a, Dual2 b) =>
        new(a.Self * b.Self, a.X * b.Self + a.Self * b.X, a.Y * b.Self + a.Self * b.Y, a.Z * b.Self + a.Self * b.Z);

    public static Dual2 operator *(double factor, Dual2 a) =>
        new(factor * a.Self, factor * a.X, factor * a.Y, factor * a.Z);

    public static Dual2 Of(double value, Vector3D gradient) =>
        new(
            Dual1.Of(value, gradient),
            Dual1.Of(gradient.X, default),
            Dual1.Of(gradient.Y, default),
            Dual1.Of(gradient.Z, default)
        );

    public Dual2 Chain(double value, double first, double second)
    {
        Dual1 slope = Self.Chain(first, second, 0);
        return new(Self.Chain(value, first, 0), slope * X, slope * Y, slope * Z);
    }

    public void AddTo(ref Derivatives sum)
    {
        Self.AddTo(ref sum);
        sum.HessianX += X.Gradient;
        sum.HessianY += Y.Gradient;
        sum.HessianZ += Z.Gradient;
    }
}
