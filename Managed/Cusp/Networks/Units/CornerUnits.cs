using System.Numerics;
using System.Runtime.CompilerServices;
using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Networks;

/// <summary>w^Exponent, times log w if asked.</summary>
internal readonly record struct CornerPower(double Exponent, bool WithLog);

/// <summary>
/// The singular functions of a corner c in 2D: M G(log w), where w = (z - c) / (z - p), G(L) = exp(lambda L) or
/// L exp(lambda L), and M = conj((z - c) / |p - c|)^m. The branch cut is the segment from c to p. The real parts of
/// all powers come first, then the imaginary parts. The real part of log w itself is unbounded, and is replaced by 0.
/// </summary>
internal sealed class CornerUnits : Units
{
    public const string Tag = "corner";

    /// <summary>On the corner itself, where w is 0, units are taken this far from it, as a share of the cut's length.</summary>
    public const double Nearest = 1e-100;

    private const int HighestOrder = 16;

    private readonly int stride;

    /// <summary>[exponent; 1 with a logarithm and 0 without; 0 where the real part is dropped and 1 elsewhere][power].</summary>
    private readonly double[] lanes;

    public CornerUnits(Complex position, Complex cutEnd, int order, CornerPower[] powers)
    {
        (Position, CutEnd, Order, Powers) = (position, cutEnd, order, powers);
        stride = Simd.Pad(powers.Length);
        lanes = ToLanes([.. powers.SelectMany(power => new[] { power.Exponent, power.WithLog ? 1 : 0, power.Exponent == 0 ? 0 : 1 })], 3);
    }

    public Complex Position { get; }

    public Complex CutEnd { get; }

    /// <summary>m.</summary>
    public int Order { get; }

    public CornerPower[] Powers { get; }

    public override int Count => 2 * Powers.Length;

    public static CornerUnits ReadBody(ArchiveReader reader)
    {
        (double[] ends, int order) = (reader.ReadDoubles(4), reader.ReadInt(0, HighestOrder));
        CornerPower[] powers = reader.ReadList(() => new CornerPower(reader.ReadDouble(), reader.ReadBool()));
        reader.Require(Array.TrueForAll(powers, power => power.Exponent is >= 0 and < 1000), "a corner's exponent is out of range");
        return new CornerUnits(new Complex(ends[0], ends[1]), new Complex(ends[2], ends[3]), order, powers);
    }

    public override void Fill(UnitRows rows) => Simd.Run(new FillKernel(this, rows));

    public override void Add(ReadOnlySpan<double> points, double[] weights, Jet sum) => Simd.Run(new AddKernel(this, points, weights, sum));

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.Write([Position.Real, Position.Imaginary, CutEnd.Real, CutEnd.Imaginary]);
        writer.Write(Order);
        writer.WriteList(Powers, power =>
        {
            writer.Write(power.Exponent);
            writer.Write(power.WithLog);
        });
    }

    private static Complex Inverse(Complex z) => Complex.Conjugate(z) * (1 / (z.Real * z.Real + z.Imaginary * z.Imaginary));

    private Place At(ReadOnlySpan<double> point)
    {
        Complex cut = CutEnd - Position, offset = new Complex(point[0], point[1]) - Position;
        offset = offset == Complex.Zero ? -Nearest * cut : offset;
        Complex near = Inverse(offset), far = Inverse(offset - cut), w = offset * far;
        var log = new Complex(0.5 * Math.Log(w.Real * w.Real + w.Imaginary * w.Imaginary), Math.Atan2(w.Imaginary, w.Real));
        (Complex factor, Complex slope, Complex bend) = (Complex.One, Complex.Zero, Complex.Zero);
        for (int m = 0; m < Order; m++)
        {
            double inverse = 1 / cut.Magnitude;
            Complex step = Complex.Conjugate(offset) * inverse;
            (factor, slope, bend) = (factor * step, slope * step + factor * inverse, bend * step + 2 * inverse * slope);
        }

        return new Place(log, near - far, far * far - near * near, factor, slope, bend);
    }

    /// <summary>exp(lambda L).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pair<T> Power<T>(T exponent, Complex log) where T : unmanaged, ISimd<T>
    {
        T size = SimdMath.Exp(exponent * T.Broadcast(log.Real));
        (T sin, T cos) = SimdMath.SinCos(exponent * T.Broadcast(log.Imaginary));
        return new Pair<T>(size * cos, size * sin);
    }

    /// <summary>L = log w with its two derivatives in z, and M with its two derivatives in conj(z).</summary>
    private readonly record struct Place(Complex L, Complex L1, Complex L2, Complex M, Complex M1, Complex M2);

    /// <summary>A complex number in each lane.</summary>
    private readonly record struct Pair<T>(T Real, T Imaginary) where T : unmanaged, ISimd<T>
    {
        public static implicit operator Pair<T>(Complex z) => new(T.Broadcast(z.Real), T.Broadcast(z.Imaginary));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<T> operator +(Pair<T> a, Pair<T> b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<T> operator *(T a, Pair<T> b) => new(a * b.Real, a * b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<T> operator *(Pair<T> a, Pair<T> b) =>
            new(T.Fnma(a.Imaginary, b.Imaginary, a.Real * b.Real), T.Fma(a.Imaginary, b.Real, a.Real * b.Imaginary));

        /// <summary>L where the flag is 1, and 1 where it is 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair<T> LogOrOne(T flag, Complex log) => new(T.Fma(flag, T.Broadcast(log.Real), T.Broadcast(1) - flag), flag * T.Broadcast(log.Imaginary));

        public Complex Sum() => new(T.Sum(Real), T.Sum(Imaginary));
    }

    private readonly ref struct FillKernel(CornerUnits units, UnitRows rows) : ISimdKernel
    {
        private readonly UnitRows rows = rows;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>() where T : unmanaged, ISimd<T>
        {
            int stride = units.stride, count = units.Powers.Length;
            double[] lanes = units.lanes, imaginary = new double[stride];
            for (int row = 0; row < rows.Count; row++)
            {
                // The row is a G + b G', since d/dx = d/dz + d/dconj(z), d/dy = i (d/dz - d/dconj(z)) and lap = 4 d/dz d/dconj(z).
                ReadOnlySpan<double> factors = rows.Factors(row);
                Place at = units.At(rows.Point(row));
                var along = new Complex(factors[1], factors[2]);
                Pair<T> a = factors[0] * at.M + Complex.Conjugate(along) * at.M1, b = (along * at.M + 4 * factors[3] * at.M1) * at.L1;
                Span<double> output = rows.Output(row, count + stride);
                for (int j = 0; j < stride; j += T.Count)
                {
                    T exponent = T.Load(in lanes[j]), withLog = T.Load(in lanes[stride + j]);
                    Pair<T> value = Power(exponent, at.L) * (Pair<T>.LogOrOne(withLog, at.L) * (a + exponent * b) + withLog * b);
                    (value.Real * T.Load(in lanes[2 * stride + j])).Store(ref output[j]);
                    value.Imaginary.Store(ref imaginary[j]);
                }

                imaginary.CopyTo(output[count..]);
            }
        }
    }

    private readonly ref struct AddKernel(CornerUnits units, ReadOnlySpan<double> points, double[] weights, Jet sum) : ISimdKernel
    {
        private readonly ReadOnlySpan<double> points = points;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>() where T : unmanaged, ISimd<T>
        {
            // The sum is the real part of M times a sum of G, with one complex weight for each power.
            int stride = units.stride, count = units.Powers.Length;
            double[] lanes = units.lanes, real = new double[stride], imaginary = new double[stride];
            for (int j = 0; j < count; j++)
            {
                (real[j], imaginary[j]) = (weights[j] * lanes[2 * stride + j], -weights[count + j]);
            }

            for (int i = 0; i < sum.Count; i++)
            {
                Place at = units.At(points.Slice(2 * i, 2));
                Pair<T> g = default, g1 = default, g2 = default;
                for (int j = 0; j < stride; j += T.Count)
                {
                    T exponent = T.Load(in lanes[j]), withLog = T.Load(in lanes[stride + j]);
                    Pair<T> power = new Pair<T>(T.Load(in real[j]), T.Load(in imaginary[j])) * Power(exponent, at.L), value = power * Pair<T>.LogOrOne(withLog, at.L);
                    Pair<T> slope = exponent * value + withLog * power;
                    (g, g1, g2) = (g + value, g1 + slope, g2 + exponent * (slope + withLog * power));
                }

                sum.Values[i] += (at.M * g.Sum()).Real;
                if (sum.Order >= 1)
                {
                    AddDerivatives(i, at, g.Sum(), g1.Sum() * at.L1, g2.Sum() * at.L1 * at.L1 + g1.Sum() * at.L2);
                }
            }
        }

        /// <summary>From F and its two derivatives in z.</summary>
        private void AddDerivatives(int i, Place at, Complex f, Complex f1, Complex f2)
        {
            Complex byZ = at.M * f1, byConjugate = at.M1 * f;
            sum.Gradient(i)[0] += (byZ + byConjugate).Real;
            sum.Gradient(i)[1] -= (byZ - byConjugate).Imaginary;
            if (sum.Order >= 2)
            {
                double pure = (at.M * f2 + at.M2 * f).Real, mixed = 2 * (at.M1 * f1).Real, cross = -(at.M * f2 - at.M2 * f).Imaginary;
                Span<double> hessian = sum.Hessian(i);
                (hessian[0], hessian[1], hessian[2], hessian[3]) = (hessian[0] + mixed + pure, hessian[1] + cross, hessian[2] + cross, hessian[3] + mixed - pure);
            }
        }
    }
}
