using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Solving.Patches.Spatial.Panels;

/// <summary>The part of a plane region between two arcs, which run forwards over the same range of x.</summary>
/// <param name="Lower">Its arc at low y.</param>
/// <param name="Upper">Its arc at high y.</param>
/// <param name="Loops">The loops that those are part of.</param>
internal sealed record Trapezoid(Arc Lower, Arc Upper, (int Lower, int Upper) Loops)
{
    /// <summary>The trapezoidal decomposition of the region within some loops, by a sweep along x.</summary>
    /// <param name="loops">The region lies to their left.</param>
    /// <param name="x">A unit vector.</param>
    /// <param name="y">The unit vector to its left.</param>
    /// <param name="tolerance">Values of x that are nearer than this are the same.</param>
    public static List<Trapezoid> Sweep(IReadOnlyList<Loop> loops, Vector3D x, Vector3D y, double tolerance)
    {
        Graph[] graphs =
        [
            .. loops.SelectMany(
                (loop, index) => loop.Arcs.SelectMany(arc => Monotone(arc, x)).Select(arc => Graph.Of(arc, x, index))
            ),
        ];
        List<double> stops = [];
        foreach (double place in graphs.SelectMany(graph => new[] { graph.Low, graph.High }).Order())
        {
            if (stops.Count == 0 || place > stops[^1] + tolerance)
            {
                stops.Add(place);
            }
        }

        // Each pair of graphs that bound the region gives one trapezoid for as long as nothing comes between them.
        List<(Graph Lower, Graph Upper, double From, double To)> found = [];
        Dictionary<(Graph, Graph), int> latest = [];
        foreach ((double from, double to) in stops.Zip(stops.Skip(1)))
        {
            // The two sides of a slit are drawn apart, each into its own part of the region.
            Graph[] column =
            [
                .. graphs
                    .Where(graph => graph.Low < to && graph.High >= to)
                    .OrderBy(graph =>
                        graph.Arc.At(Place(graph.Arc, x, (from + to) / 2, 0)).Point.Dot(y) + graph.Sign * tolerance
                    ),
            ];
            for (int i = 0, winding = 0; i + 1 < column.Length; i++)
            {
                winding += column[i].Sign;
                (Graph lower, Graph upper) = (column[i], column[i + 1]);
                if (winding > 0 && latest.TryGetValue((lower, upper), out int index) && found[index].To == from)
                {
                    found[index] = found[index] with { To = to };
                }
                else if (winding > 0)
                {
                    latest[(lower, upper)] = found.Count;
                    found.Add((lower, upper, from, to));
                }
            }
        }

        Arc Between(Arc arc, double from, double to) =>
            arc.Part(Place(arc, x, from, tolerance), Place(arc, x, to, tolerance));
        return found.ConvertAll(part => new Trapezoid(
            Between(part.Lower.Arc, part.From, part.To),
            Between(part.Upper.Arc, part.From, part.To),
            (part.Lower.Loop, part.Upper.Loop)
        ));
    }

    /// <summary>Its parts before and after the middle of its range of x.</summary>
    public (Trapezoid First, Trapezoid Second) Halves(Vector3D x)
    {
        double middle = (Lower.Start + Lower.End).Dot(x) / 2;
        (double below, double above) = (Place(Lower, x, middle, 0), Place(Upper, x, middle, 0));
        return (
            this with
            {
                Lower = Lower.Part(0, below),
                Upper = Upper.Part(0, above),
            },
            this with
            {
                Lower = Lower.Part(below, 1),
                Upper = Upper.Part(above, 1),
            }
        );
    }

    /// <summary>Where an arc that runs forwards has a value of x.</summary>
    private static double Place(Arc arc, Vector3D x, double value, double tolerance)
    {
        (double low, double high) = (arc.Start.Dot(x), arc.End.Dot(x));
        return value <= low + tolerance ? 0
            : value >= high - tolerance ? 1
            : arc.Trace.IsStraight ? (value - low) / (high - low)
            : Bisection.Root(t => arc.At(t).Point.Dot(x) - value, 0, 1, low - value);
    }

    /// <summary>The parts of an arc between the places where it turns back along x.</summary>
    private static IEnumerable<Arc> Monotone(Arc arc, Vector3D x)
    {
        double Slope(double t) => arc.At(t).Velocity.Unit.Dot(x);
        (double start, double last, double lastSlope) = (0, 0, 0);
        for (int i = 0, count = arc.Trace.Resolution; i <= count && !arc.Trace.IsStraight; i++)
        {
            double t = (double)i / count,
                slope = Slope(t);
            if (Math.Abs(slope) < 1e-7)
            {
                continue;
            }

            if (slope * lastSlope < 0)
            {
                double turn = Bisection.Root(Slope, last, t, lastSlope);
                yield return arc.Part(start, turn);
                start = turn;
            }

            (last, lastSlope) = (t, slope);
        }

        yield return arc.Part(start, 1);
    }

    /// <summary>
    /// An arc that runs forwards from Low to High, with the region above it if Sign is 1, and below if -1.
    /// </summary>
    private sealed record Graph(Arc Arc, double Low, double High, int Sign, int Loop)
    {
        public static Graph Of(Arc arc, Vector3D x, int loop)
        {
            (double from, double to) = (arc.Start.Dot(x), arc.End.Dot(x));
            return from <= to ? new Graph(arc, from, to, 1, loop) : new Graph(arc.Reversed, to, from, -1, loop);
        }
    }
}
