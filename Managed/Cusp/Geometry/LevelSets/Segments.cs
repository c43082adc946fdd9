using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.LevelSets;

/// <summary>Values of a function at a batch of points, with derivatives up to an order.</summary>
internal delegate Jet BatchFunction(Points points, int order);

/// <summary>Where a function changes sign on a segment, from 0 at its start to 1 at its end.</summary>
internal readonly record struct Crossing(int Segment, double Position) : IComparable<Crossing>
{
    public int CompareTo(Crossing other) =>
        Segment != other.Segment ? Segment - other.Segment : Position.CompareTo(other.Position);
}

/// <summary>
/// A batch of straight segments, and the places where a function changes sign on them. Zero counts as positive.
/// </summary>
internal sealed class Segments(Points starts, Points ends)
{
    private const int PointsAtOnce = 1500,
        UsualHalvings = 11,
        MostIterations = 70;

    public int Count => starts.Count;

    /// <summary>The segments through the given points that cross a box along one axis.</summary>
    public static Segments Across(Box box, int axis, Points through) =>
        new(through.With(axis, box.Lower[axis]), through.With(axis, box.Upper[axis]));

    /// <summary>The crossings, in order of segment and position.</summary>
    /// <param name="function">The function.</param>
    /// <param name="steps">
    /// The equal steps at which each segment is first sampled. Dips between them are looked into.
    /// </param>
    /// <param name="precision">A length below which the function's own noise makes a better root meaningless.</param>
    /// <param name="halvings">How often a step with a dip may be halved.</param>
    public List<Crossing> Crossings(
        BatchFunction function,
        int steps,
        double precision = 0,
        int halvings = UsualHalvings
    )
    {
        List<Crossing> crossings = [];
        List<Interval> brackets = [],
            doubtful = [];
        for (int first = 0, batch = PointsAtOnce / (steps + 1) + 1; first < Count; first += batch)
        {
            Scan(function, first, Math.Min(batch, Count - first), steps, brackets, doubtful);
            if (brackets.Count + doubtful.Count >= PointsAtOnce / 2 || first + batch >= Count)
            {
                Split(function, halvings, brackets, doubtful);
                Refine(function, brackets, precision, crossings);
            }
        }

        crossings.Sort();
        return crossings;
    }

    /// <summary>Whether a segment runs with a normal rather than against it.</summary>
    public bool Climbs(int segment, ReadOnlySpan<double> normal) =>
        Vectors.Dot(ends[segment] - starts[segment], normal) > 0;

    public Points PointsAt(IReadOnlyList<Crossing> crossings)
    {
        var points = new PointArray(starts.Dimension, crossings.Count);
        for (int i = 0; i < crossings.Count; i++)
        {
            Place(crossings[i].Segment, crossings[i].Position, points[i]);
        }

        return points.AsPoints();
    }

    /// <summary>
    /// An interval with ends of one sign could hide two crossings if the slopes nearby would let the
    /// function reach zero.
    /// </summary>
    private static void Classify(Interval interval, List<Interval> brackets, List<Interval> doubtful)
    {
        if (interval.AtA < 0 != interval.AtB < 0)
        {
            brackets.Add(interval);
        }
        else if (Math.Abs(interval.AtA + interval.AtB) < 1.5 * interval.Rise)
        {
            doubtful.Add(interval);
        }
    }

    private void Scan(
        BatchFunction function,
        int first,
        int count,
        int steps,
        List<Interval> brackets,
        List<Interval> doubtful
    )
    {
        var points = new PointArray(starts.Dimension, count * (steps + 1));
        for (int i = 0, at = 0; i < count; i++)
        {
            for (int j = 0; j <= steps; j++)
            {
                Place(first + i, (double)j / steps, points[at++]);
            }
        }

        double[] values = function(points.AsPoints(), 0).Values;
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> f = values.AsSpan(i * (steps + 1), steps + 1);
            for (int j = 0; j < steps; j++)
            {
                double before = j > 0 ? Math.Abs(f[j] - f[j - 1]) : 0,
                    after = j + 1 < steps ? Math.Abs(f[j + 2] - f[j + 1]) : 0;
                double rise = double.MaxNative(Math.Abs(f[j + 1] - f[j]), double.MaxNative(before, after));
                Classify(
                    new Interval(first + i, (double)j / steps, (j + 1.0) / steps, f[j], f[j + 1], rise),
                    brackets,
                    doubtful
                );
            }
        }
    }

    private void Split(BatchFunction function, int halvings, List<Interval> brackets, List<Interval> doubtful)
    {
        // Dips stay few as they narrow. Noise multiplies.
        int most = 2 * doubtful.Count;
        for (
            int depth = 0;
            depth < halvings && doubtful.Count > 0 && (depth < UsualHalvings || doubtful.Count <= most);
            depth++
        )
        {
            Interval[] round = [.. doubtful];
            doubtful.Clear();
            Crossing[] middles = Array.ConvertAll(round, interval => new Crossing(
                interval.Segment,
                (interval.A + interval.B) / 2
            ));
            double[] values = function(PointsAt(middles), 0).Values;
            for (int i = 0; i < round.Length; i++)
            {
                Interval whole = round[i];
                double rise = Math.Max(
                    whole.Rise / 4,
                    Math.Max(Math.Abs(values[i] - whole.AtA), Math.Abs(values[i] - whole.AtB))
                );
                Classify(whole with { B = middles[i].Position, AtB = values[i], Rise = rise }, brackets, doubtful);
                Classify(whole with { A = middles[i].Position, AtA = values[i], Rise = rise }, brackets, doubtful);
            }
        }

        doubtful.Clear();
    }

    /// <summary>
    /// The method of false position as Anderson and Bjorck modified it, with bisection for the stubborn.
    /// </summary>
    private void Refine(BatchFunction function, List<Interval> brackets, double precision, List<Crossing> crossings)
    {
        Interval[] open = [.. brackets];
        brackets.Clear();
        var points = new PointArray(starts.Dimension, open.Length);
        var trials = new double[open.Length];
        double[] tolerances = Array.ConvertAll(open, interval => Tolerance(interval.Segment, precision));
        for (int iteration = 0, count = open.Length; count > 0; iteration++)
        {
            for (int i = 0; i < count; i++)
            {
                ref Interval s = ref open[i];
                trials[i] = s.B + (s.A - s.B) * (iteration > 8 && iteration % 3 != 0 ? 0.5 : s.AtB / (s.AtB - s.AtA));
                Place(s.Segment, trials[i], points[i]);
            }

            double[] values = function(points.AsPoints()[..count], 0).Values;
            int kept = 0;
            for (int i = 0; i < count; i++)
            {
                (Interval s, double t, double f) = (open[i], trials[i], values[i]);
                double nextStep = Math.Abs(f * (t - s.B) / (f - s.AtB));
                if (
                    f == 0
                    || nextStep <= tolerances[i]
                    || Math.Abs(s.A - s.B) <= tolerances[i]
                    || iteration == MostIterations
                )
                {
                    crossings.Add(new Crossing(s.Segment, t));
                    continue;
                }

                double damping = 1 - f / s.AtB;
                tolerances[kept] = tolerances[i];
                (double a, double atA) =
                    f < 0 != s.AtB < 0 ? (s.B, s.AtB) : (s.A, s.AtA * (damping > 0 ? damping : 0.5));
                open[kept++] = new Interval(s.Segment, a, t, atA, f, s.Rise);
            }

            count = kept;
        }
    }

    private double Length(int segment) => Vectors.Distance(starts[segment], ends[segment]);

    private double Tolerance(int segment, double precision) =>
        2e-15 + (precision + 4e-16 * Vectors.MaxAbs(starts[segment])) / Length(segment);

    private void Place(int segment, double t, Span<double> point)
    {
        ReadOnlySpan<double> start = starts[segment],
            end = ends[segment];
        for (int k = 0; k < point.Length; k++)
        {
            point[k] = t == 1 ? end[k] : start[k] + t * (end[k] - start[k]);
        }
    }

    /// <summary>
    /// A part of a segment, the values at its ends, and how much the function may change over its length.
    /// </summary>
    private record struct Interval(int Segment, double A, double B, double AtA, double AtB, double Rise);
}
