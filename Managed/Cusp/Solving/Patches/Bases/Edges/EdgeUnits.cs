using System.Numerics;
using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Bases;

/// <summary>A mode of an edge, and the first and last of the rungs that it is taken with.</summary>
internal readonly record struct Ladder(EdgeMode Mode, int First, int Last)
{
    public int Count => Last - First + 1;
}

/// <summary>
/// The singular functions of a 3D edge. Each is exactly harmonic, and near the edge behaves like a mode of its
/// cross-section times a function of the place along it. They are written in the edge's chart, with w = x + iy and R
/// the distance from its origin; along a circle they are Kelvin's transforms of those.
/// </summary>
/// <remarks>
/// Along a whole line, rung n is Re(c w^lambda) R^n C_n(z / R), with Gegenbauer's polynomial of order lambda + 1/2.
/// <para>
/// Past a re-entrant vertex that line would run on into the piece. There the edge is the half-line z > 0. By Donkin's
/// formula any analytic F(s) of the stereographic coordinate s = w / (R + z) is harmonic, and F = c (s / (1 + s /
/// t))^lambda is singular only on that half-line and on the ray s = -t, which lies outside. With D = s d/ds, the rungs
/// U_0 = F, U_1 = z F + R D F and U_(n+1) = (2n + 1) z U_n - (n^2 - D^2) R^2 U_(n-1) are harmonic and of degree n, like
/// Legendre's functions; and so is U_(-1) = F / R.
/// </para>
/// </remarks>
internal sealed class EdgeUnits : DualUnits
{
    public const string Tag = "edge";

    /// <summary>The highest rung of a half-line.</summary>
    public const int HighestFromVertex = 3;

    /// <summary>On the edge itself the units are taken at this w, so that it has values.</summary>
    private const double Nearest = 1e-50;

    /// <summary>A logarithmic unit is a central difference over this step each way in lambda.</summary>
    private const double Step = 1e-4;

    private const int MostUnits = 1000;

    private readonly EdgeChart chart;
    private readonly double size,
        sweep,
        cotangent;
    private readonly Ladder[] ladders;
    private readonly Term[] terms;

    /// <param name="chart">The chart.</param>
    /// <param name="size">The unit of length.</param>
    /// <param name="sweep">See <see cref="NearbyEdge.Sweep"/>.</param>
    /// <param name="ladders">The modes, with equal exponents next to each other.</param>
    public EdgeUnits(EdgeChart chart, double size, double sweep, Ladder[] ladders)
    {
        (this.chart, this.size, this.sweep, this.ladders) = (chart, size, sweep, ladders);
        (cotangent, Count) = (1 / Math.Tan(sweep / 2), ladders.Sum(ladder => ladder.Count));
        List<Term> all = [];
        for (int i = 0, start = 0; i < ladders.Length; start += ladders[i++].Count)
        {
            (double exponent, Complex phase, bool withLog) = ladders[i].Mode;
            foreach (double step in withLog ? [Step, -Step] : new[] { 0.0 })
            {
                all.Add(
                    new Term(
                        exponent + step,
                        withLog ? phase / (2 * step) : phase,
                        start,
                        ladders[i].First,
                        ladders[i].Last
                    )
                );
            }
        }

        terms = [.. all.OrderBy(term => term.Exponent)];
    }

    public override int Count { get; }

    /// <summary>The distance within which a point counts as on the edge, if the data has a step there; or 0.</summary>
    public double StepWidth { get; init; }

    public static EdgeUnits ReadBody(ArchiveReader reader)
    {
        (EdgeChart chart, double size, double sweep) = (
            EdgeChart.Read(reader),
            reader.ReadDouble(),
            reader.ReadDouble()
        );
        bool isHalf = sweep < Math.PI;
        Ladder[] ladders = reader.ReadList(() =>
        {
            double[] numbers = reader.ReadDoubles(3);
            var mode = new EdgeMode(numbers[0], new Complex(numbers[1], numbers[2]), reader.ReadBool());
            int first = reader.ReadInt(isHalf ? -1 : 0, isHalf ? HighestFromVertex : 0);
            return new Ladder(mode, first, reader.ReadInt(first, isHalf ? HighestFromVertex : HighestDegree));
        });
        reader.Require(size > 0 && sweep is > 0 and <= Math.PI, "an edge has no size");
        reader.Require(
            ladders.All(ladder => ladder.Mode.Exponent is >= 0 and <= HighestDegree)
                && ladders.Sum(ladder => (long)ladder.Count) <= MostUnits,
            "an edge's exponents are out of range"
        );
        return new EdgeUnits(chart, size, sweep, ladders) { StepWidth = reader.ReadDouble() };
    }

    public override Vector3D OffStep(Vector3D point)
    {
        if (!(StepWidth > 0 && chart.Distance(point) < StepWidth))
        {
            return point;
        }

        Vector3D place = chart.Map(point).Place;
        return sweep < Math.PI && place.Z < 0 ? point : chart.Unmap(new Vector3D(StepWidth, 0, place.Z));
    }

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        chart.Write(writer);
        writer.Write(size);
        writer.Write(sweep);
        writer.WriteList(ladders, ladder =>
        {
            writer.Write([ladder.Mode.Exponent, ladder.Mode.Phase.Real, ladder.Mode.Phase.Imaginary]);
            writer.Write(ladder.Mode.WithLog);
            writer.Write(ladder.First);
            writer.Write(ladder.Last);
        });
        writer.Write(StepWidth);
    }

    protected override void Evaluate<T>(Vector3D point, Span<T> units)
    {
        Vector3D offset = point - chart.Origin,
            bend = chart.Components(chart.Bend);
        T Along(Vector3D axis) => T.Of(offset.Dot(axis) / size, 1 / size * axis);
        (T x, T y, T z, T kelvin) = (Along(chart.Middle), Along(chart.Across), Along(chart.Tangent), T.Of(1, default));
        if (!chart.IsStraight)
        {
            bend = size * bend;
            T square = x * x + y * y + z * z,
                inverse = Duals.Inverse(kelvin - 2 * (bend.X * x + bend.Y * y + bend.Z * z) + bend.Dot(bend) * square);
            (x, y, z) = (
                inverse * (x - bend.X * square),
                inverse * (y - bend.Y * square),
                inverse * (z - bend.Z * square)
            );
            kelvin = Duals.Sqrt(inverse);
        }

        x = Math.Abs(x.Value) + Math.Abs(y.Value) < Nearest ? x.Chain(Nearest, 1, 0) : x;
        units.Clear();
        if (sweep < Math.PI)
        {
            OfHalfLine(x, y, z, kelvin, units);
        }
        else
        {
            OfLine(x, y, z, kelvin, units);
        }
    }

    private void OfLine<T>(T x, T y, T z, T kelvin, Span<T> units)
        where T : struct, IDual<T>
    {
        T square = x * x + y * y + z * z;
        (ComplexDual<T> log, ComplexDual<T> power, double last) = (new ComplexDual<T>(x, y).Log, default, double.NaN);
        foreach (Term term in terms)
        {
            (power, last) = (term.Exponent == last ? power : log.Exp(term.Exponent), term.Exponent);
            (T rung, T before) = (kelvin * power.RealPart(term.Factor), default);
            units[term.Start] += rung;
            for (int n = 1; n <= term.Last; n++)
            {
                double share = 1.0 / n;
                (rung, before) = (
                    share * (2 * (n + last) - 1) * (z * rung) - share * (n + 2 * last - 1) * (square * before),
                    rung
                );
                units[term.Start + n] += rung;
            }
        }
    }

    private void OfHalfLine<T>(T x, T y, T z, T kelvin, Span<T> units)
        where T : struct, IDual<T>
    {
        // Here s is already s / (1 + s / t), in the form that does not cancel. Then D s = s g and D g = g (g - 1).
        T square = x * x + y * y + z * z,
            r = Duals.Sqrt(square),
            zz = z * z;
        ComplexDual<T> s =
            z.Value >= 0
                ? new ComplexDual<T>(x, y) / new ComplexDual<T>(r + z + cotangent * x, cotangent * y)
                : new ComplexDual<T>(r - z, default) / new ComplexDual<T>(x + cotangent * (r - z), -1 * y);
        ComplexDual<T> log = s.Log,
            g = new(T.Of(1, default) - cotangent * s.Real, -cotangent * s.Imaginary);
        (ComplexDual<T> f0, ComplexDual<T> f1, ComplexDual<T> f2, ComplexDual<T> f3, double last) = (
            default,
            default,
            default,
            default,
            double.NaN
        );
        foreach ((double l, Complex c, int start, int first, int final) in terms)
        {
            if (l != last)
            {
                (f0, last) = (log.Exp(l), l);
                f3 = (f2 = (f1 = f0 * g) * g) * g;
            }

            // d_k is R^k D^k F.
            (T a1, T a2) = (l * f1.RealPart(c), l * (l + 1) * f2.RealPart(c));
            T d0 = f0.RealPart(c),
                d1 = r * a1,
                d2 = square * (a2 - a1);
            for (int n = first; n <= final; n++)
            {
                units[start + n - first] +=
                    kelvin
                    * n switch
                    {
                        -1 => d0 * Duals.Inverse(r),
                        0 => d0,
                        1 => z * d0 + d1,
                        2 => (3 * zz - square) * d0 + 3 * (z * d1) + d2,
                        _ => z * ((15 * zz - 9 * square) * d0 + 6 * d2)
                            + (15 * zz - 4 * square) * d1
                            + square * r * (l * (l + 1) * (l + 2) * f3.RealPart(c) - 3 * a2 + a1),
                    };
            }
        }
    }

    /// <summary>A power that adds to the units from <paramref name="Start"/> on.</summary>
    private readonly record struct Term(double Exponent, Complex Factor, int Start, int First, int Last);
}
