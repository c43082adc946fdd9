using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial.Panels;

/// <summary>
/// Crowds a Gauss rule towards the sides of a panel that lie along singular edges or meet a vertex, by Korobov's
/// polynomial change of variable, whose slope is a multiple of t^(start - 1) (1 - t)^(end - 1).
/// </summary>
/// <param name="Start">The power with which the points approach the first side; 1 for no grading.</param>
/// <param name="End">The same at the last side.</param>
/// <param name="Fewest">The points that the singularities need, however short the lines.</param>
internal readonly record struct Grading(int Start, int End, double Fewest)
{
    /// <summary>
    /// A side is on an edge, or near it, if its distance is less than this share of the opposite side's.
    /// </summary>
    private const double On = 0.02,
        Near = 0.15;

    private const int HighestPower = 6,
        AtVertex = 3;

    /// <summary>The digits to which a rule integrates the flux of an edge that is near.</summary>
    private const double Digits = 3.5;

    private const int MostForPole = 30,
        MostForRay = 12;

    /// <summary>
    /// The points that make up for a small exponent are further from the side than rounding can matter.
    /// </summary>
    private const double Clear = 1e-8;

    /// <summary>
    /// The exponents of edges on its two sides that are too small for the highest power; 0 if none is.
    /// </summary>
    public (double Start, double End) Strong { get; init; }

    public static Grading None => new(1, 1, 0);

    /// <summary>For the lines of a panel along u (way 0) or v (way 1).</summary>
    public static Grading Of(Lattice samples, int way, Patch[] patches)
    {
        Grading grading = None;
        foreach (Patch patch in patches)
        {
            foreach (NearbyEdge edge in patch.Edges)
            {
                grading = edge.HasUnits ? grading.And(For(edge, samples, way)) : grading;
            }

            if (patch.InnermostPole is Pole pole)
            {
                grading = grading
                    .And(For(pole, samples, way, 0))
                    .And(For(pole, samples, way, samples.Count(1 - way) - 1));
            }
        }

        return grading;
    }

    /// <summary>The points that do as well on smooth functions as so many do without grading.</summary>
    public double PointsFor(double count) =>
        Math.Pow(Start + End - 1, 0.2) is var factor ? factor * Math.Max(Fewest, factor * count) : 0;

    /// <summary>A rule on the unit interval after the change of variable.</summary>
    public (double[] Nodes, double[] Weights) Applied((double[] Nodes, double[] Weights) rule)
    {
        // The map is the chance of at least Start successes in so many trials.
        int trials = Start + End - 1;
        if (trials == 1)
        {
            return rule;
        }

        (var nodes, var weights) = (new double[rule.Nodes.Length], new double[rule.Nodes.Length]);
        for (int i = 0; i < nodes.Length; i++)
        {
            double t = rule.Nodes[i],
                term = Math.Pow(t, trials);
            for (int k = trials; k >= Start; term *= k * (1 - t) / ((trials - k + 1) * t), k--)
            {
                (nodes[i], weights[i]) = (nodes[i] + term, rule.Weights[i] * k * term / t);
            }
        }

        return (nodes, weights);
    }

    /// <summary>
    /// The share by which each weight of a graded rule must change to be exact for the flux and the work of a strong
    /// edge, x^(lambda - 1) and x^(2 lambda - 1). Most of both may lie nearer than any point.
    /// </summary>
    public double[] Spares((double[] Nodes, double[] Weights) rule)
    {
        var spares = new double[rule.Nodes.Length];
        foreach (
            (double exponent, bool isStart) in new[] { (Strong.Start, true), (Strong.End, false) }.Where(side =>
                side.Item1 > 0
            )
        )
        {
            double X(int i) => isStart ? rule.Nodes[i] : 1 - rule.Nodes[i];
            int[] clear = [.. Enumerable.Range(0, spares.Length).Where(i => X(i) > Clear).OrderBy(X)];
            double Term(int i, double power) => rule.Weights[i] * Math.Pow(X(i), power - 1);
            double Missed(double power) => 1 / power - clear.Sum(i => Term(i, power));
            if (clear is [int a, int b, ..])
            {
                double determinant =
                    Term(a, exponent) * Term(b, 2 * exponent) - Term(b, exponent) * Term(a, 2 * exponent);
                spares[a] +=
                    (Missed(exponent) * Term(b, 2 * exponent) - Missed(2 * exponent) * Term(b, exponent)) / determinant;
                spares[b] +=
                    (Missed(2 * exponent) * Term(a, exponent) - Missed(exponent) * Term(a, 2 * exponent)) / determinant;
                Array.ForEach([.. Enumerable.Range(0, spares.Length).Except(clear)], i => spares[i] = -1);
            }
        }

        return spares;
    }

    private static Grading For(NearbyEdge edge, Lattice samples, int way)
    {
        // The flux r^(lambda - 1) dr becomes t^(power lambda - 1) dt, which should be as smooth as t.
        int power =
            edge.Exponent == 0
                ? 2
                : (int)
                    Math.Clamp(
                        Math.Ceiling(2 / edge.Exponent - 0.1),
                        edge.Wedge.Modes[0].WithLog ? 2 : 1,
                        HighestPower
                    );
        int PowerAt(double ratio) =>
            ratio < On ? power
            : ratio < Near ? Math.Min(power, 2)
            : 1;
        (double first, double last) = (1, 1);
        foreach (double across in (ReadOnlySpan<double>)[0.25, 0.5, 0.75])
        {
            double ratio =
                edge.DistanceTo(OnSide(samples, way, 0, across))
                / edge.DistanceTo(OnSide(samples, way, samples.Count(way) - 1, across));
            (first, last) = (Math.Min(first, ratio), Math.Min(last, 1 / ratio));
        }

        // Gauss's error falls like the square of Bernstein's ellipse through the edge.
        double least = Math.Max(Math.Min(first, last), Near);
        double fewest =
            edge.Exponent <= 1 && least < 1 ? Digits * Math.Log(10) / (2 * Math.Acosh((1 + least) / (1 - least))) : 0;

        // In a narrow notch the far side of a half-line's branch cut runs close to the faces.
        double clearance = edge.Sweep * Math.Sin(Math.Max(edge.Wedge.Opening, Math.PI) / 2);
        fewest = edge.IsHalfLine && least < 0.5 ? Math.Max(fewest, Math.Min(MostForRay, 3 / clearance)) : fewest;
        double StrongAt(double ratio) =>
            edge.Touches && ratio < Clear && edge.Exponent * HighestPower < 2 ? edge.Exponent : 0;
        return new Grading(PowerAt(first), PowerAt(last), fewest) { Strong = (StrongAt(first), StrongAt(last)) };
    }

    /// <summary>For one line of a panel and the pole that is nearest to a vertex.</summary>
    private static Grading For(Pole pole, Lattice samples, int way, int line)
    {
        (Vector3D from, Vector3D to) = (samples.On(way, line, 0), samples.On(way, line, samples.Count(way) - 1));
        double gap = pole.Distance + Distances.ToSegment(pole.Vertex, from, to),
            ratio = (to - from).Length / gap;
        int PowerAt(Vector3D end) => (pole.Vertex - end).Length < 2 * gap ? AtVertex : 1;
        (int start, int end) = (PowerAt(from), PowerAt(to));
        return ratio < 3
            ? None
            : new Grading(
                start,
                end,
                start + end > 2 ? 2 + 1.3 * (1 + pole.Orders) * Math.Log(ratio) : Math.Min(MostForPole, ratio)
            );
    }

    private static Vector3D OnSide(Lattice samples, int way, int side, double across)
    {
        double place = across * (samples.Count(1 - way) - 1);
        Vector3D from = samples.On(way, (int)place, side);
        return from + (place - (int)place) * (samples.On(way, (int)place + 1, side) - from);
    }

    private Grading And(Grading other) =>
        new(Math.Max(Start, other.Start), Math.Max(End, other.End), Math.Max(Fewest, other.Fewest))
        {
            Strong = (Math.Max(Strong.Start, other.Strong.Start), Math.Max(Strong.End, other.Strong.End)),
        };
}
