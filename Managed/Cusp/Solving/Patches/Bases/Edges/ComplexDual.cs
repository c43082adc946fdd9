using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cusp.Solving.Patches.Bases;

/// <summary>A complex function of position, with its derivatives.</summary>
internal readonly record struct ComplexDual<T>(T Real, T Imaginary)
    where T : struct, IDual<T>
{
    /// <summary>The principal logarithm.</summary>
    public ComplexDual<T> Log
    {
        get
        {
            // Divided by its own value it is 1 + e, whose logarithm is e - e^2 / 2 to second order.
            (double x, double y, double square) = (
                Real.Value,
                Imaginary.Value,
                Real.Value * Real.Value + Imaginary.Value * Imaginary.Value
            );
            var e = new ComplexDual<T>(
                (x / square * Real + y / square * Imaginary).Chain(0, 1, 0),
                (x / square * Imaginary - y / square * Real).Chain(0, 1, 0)
            );
            ComplexDual<T> squared = e * e;
            return new(
                (e.Real - 0.5 * squared.Real).Chain(Math.Log(square) / 2, 1, 0),
                (e.Imaginary - 0.5 * squared.Imaginary).Chain(Math.Atan2(y, x), 1, 0)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexDual<T> operator *(ComplexDual<T> a, ComplexDual<T> b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    public static ComplexDual<T> operator /(ComplexDual<T> a, ComplexDual<T> b)
    {
        T scale = Duals.Inverse(b.Real * b.Real + b.Imaginary * b.Imaginary);
        return a * new ComplexDual<T>(scale * b.Real, -1 * (scale * b.Imaginary));
    }

    /// <summary>The exponential of a multiple of this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexDual<T> Exp(double factor)
    {
        (double sin, double cos) = Math.SinCos(factor * Imaginary.Value);
        double size = Math.Exp(factor * Real.Value),
            square = factor * factor;
        T modulus = Real.Chain(size, factor * size, square * size);
        return new(
            modulus * Imaginary.Chain(cos, -factor * sin, -square * cos),
            modulus * Imaginary.Chain(sin, factor * cos, -square * sin)
        );
    }

    /// <summary>The real part of a multiple of this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T RealPart(Complex factor) => factor.Real * Real - factor.Imaginary * Imaginary;
}

/// <summary>Functions of real dual numbers.</summary>
internal static class Duals
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Inverse<T>(T x)
        where T : struct, IDual<T> => 1 / x.Value is var y ? x.Chain(y, -y * y, 2 * y * y * y) : x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sqrt<T>(T x)
        where T : struct, IDual<T> => Math.Sqrt(x.Value) is var y ? x.Chain(y, 0.5 / y, -0.25 / (y * x.Value)) : x;
}
