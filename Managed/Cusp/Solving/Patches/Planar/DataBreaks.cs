using System.Numerics;
using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Planar;

/// <summary>
/// Finds the jumps and kinks of the formulas that are given on a curve. Each becomes a corner of the patches.
/// </summary>
/// <param name="setup">The problem.</param>
/// <param name="curve">The curve.</param>
internal sealed class DataBreaks(Setup setup, PlaneCurve curve)
{
    private const int Probes = 256;
    private const int MostBreaks = 2000;

    /// <summary>
    /// A test such as abs(y - 1) &lt; 1e-9 picks one face, and is not meant for this share of its neighbours.
    /// </summary>
    private const double Allowance = 1e-6;

    private readonly SortedSet<double> breaks = [];

    /// <summary>The breaks in rising order of arc length.</summary>
    /// <param name="hints">
    /// Arc lengths at which to look too, for features that are narrower than the probes' spacing.
    /// </param>
    public IEnumerable<(double At, Apex Corner)> Find(IEnumerable<double> hints)
    {
        foreach (
            Switches switches in setup.GivenOn(curve).Select(field => Switches.Of(field?.Expression)).OfType<Switches>()
        )
        {
            double[] probes =
            [
                .. Enumerable.Range(0, Probes + 1).Select(i => curve.Measure * i / Probes).Concat(hints).Order(),
            ];
            foreach ((double from, double to) in probes.Zip(probes.Skip(1)))
            {
                Search(switches, from, to);
            }
        }

        return from at in breaks
            let step = StepAt(at)
            select (at, new Apex(curve.At(at).Position.InSpace(), [], step > 0, null) { StepWithinFace = step });
    }

    /// <summary>
    /// The first switch to change sign is smooth. On each side of its zero, those that depend on it are too.
    /// </summary>
    private void Search(Switches switches, double from, double to)
    {
        (Complex start, Complex end) = (curve.At(from).Position, curve.At(to).Position);
        Rectangle box = Rectangle.Empty.With(start).With(end).Widened((to - from) / 8);
        double margin = Allowance * curve.Measure;
        foreach (Switch candidate in switches.Within([new(box.Left, box.Right), new(box.Bottom, box.Top)]))
        {
            double Value(double at, double lift = 0)
            {
                CurvePoint point = curve.At(at);
                Complex place = point.Position + lift * point.Normal;
                return switches.Value(
                    candidate,
                    [place.Real, place.Imaginary],
                    [point.Normal.Real, point.Normal.Imaginary]
                );
            }

            // A switch that vanishes all along the curve changes sign there by rounding alone.
            (double first, double last) = (Value(from), Value(to));
            if (
                (first < 0) == (last < 0)
                || !(Math.Abs(last - first) > 1e-4 * Math.Abs(Value(from, to - from) - first))
            )
            {
                continue;
            }

            double root = Bisection.Root(at => Value(at), from, to, first);
            root = curve.IsLoop && curve.Measure - root < 1e-6 * margin ? 0 : root;
            bool isInner = curve.IsLoop || (root > margin && root < curve.Measure - margin);
            if (
                isInner
                && breaks.Count < MostBreaks
                && breaks.GetViewBetween(root - 1e-3 * margin, root + 1e-3 * margin).Count == 0
            )
            {
                breaks.Add(curve.IsLoop && root < 1e-6 * margin ? 0 : root);
            }

            if (root - from > margin && to - root > margin)
            {
                Search(switches, from, root - 1e-6 * margin);
                Search(switches, root + 1e-6 * margin, to);
                return;
            }
        }
    }

    /// <summary>The size of the step in the given values of u; 0 if they are continuous.</summary>
    private double StepAt(double at)
    {
        double step = 1e-4 * Allowance * curve.Measure;
        SurfacePoints sides = curve.Points([at - 3 * step, at - step, at + step, at + 3 * step], new double[4]);
        double[] given = curve.IsBoundary
            ? setup.Boundary(curve, sides) is var data && data.B[0] == 0
                ? [.. data.G.Zip(data.A, (g, a) => g / a)]
                : new double[4]
            : setup.Interface(curve, sides) is var contact && contact.Resistance[0] == 0
                ? contact.Jump
                : new double[4];
        double smooth = Math.Abs(given[1] - given[0]) + Math.Abs(given[3] - given[2]) + 1e-13 * Vectors.MaxAbs(given);
        return Math.Abs(given[2] - given[1]) is var jump && jump > 10 * smooth ? jump : 0;
    }
}
