using System.Numerics;
using Cusp.Expressions;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Planar;

/// <summary>
/// Finds where the switches of some conditions change sign along curves, however close together those places are, by
/// interval branch and bound (Moore, "Interval Analysis", 1966).
/// </summary>
internal sealed class CurveSwitches
{
    /// <summary>The stretches after which the search of one condition on one curve gives up.</summary>
    private const int MostStretches = 50_000;

    private readonly Branches branches = new(2);
    private readonly Formula[] conditions;
    private readonly double rounding;

    /// <param name="formulas">The conditions.</param>
    /// <param name="bounds">A box round all the curves.</param>
    /// <param name="rounding">How far rounding may have moved a point of them.</param>
    public CurveSwitches(Expression[] formulas, Rectangle bounds, double rounding)
    {
        Interval[] box = Sides(bounds.Widened(rounding));
        this.rounding = rounding;
        conditions = [.. formulas.Select(formula => branches.Of(formula, box)?.Not()).OfType<Formula>()];
    }

    /// <summary>Rising arc lengths, ends included, between which no condition changes.</summary>
    public double[] Along(CurveFace curve)
    {
        SortedSet<double> zeros = [0, curve.Measure];
        double[] stations = curve.Stations(0, curve.Measure);
        foreach (Formula condition in conditions)
        {
            var pending = new Queue<Stretch>(
                stations.Zip(stations.Skip(1), (from, to) => new Stretch(condition, from, to))
            );
            for (int left = stations.Length + MostStretches; left > 0 && !branches.IsFull && pending.Count > 0; left--)
            {
                Array.ForEach(Narrow(curve, pending.Dequeue(), zeros), pending.Enqueue);
            }
        }

        return [.. zeros];
    }

    private static Interval[] Sides(Rectangle box) => [new(box.Left, box.Right), new(box.Bottom, box.Top)];

    private static Jet Evaluate(SwitchFunction function, CurveFace curve, params double[] arcLengths)
    {
        SurfacePoints at = curve.Points(arcLengths, new double[arcLengths.Length]);
        return function.Expression.Evaluate(at.Points, 1, at.Normals);
    }

    /// <summary>Decides one switch on a stretch, or else halves it. Nothing is left when all are decided.</summary>
    private Stretch[] Narrow(CurveFace curve, Stretch stretch, SortedSet<double> zeros)
    {
        (Formula formula, double from, double to) = stretch;
        (Complex start, Complex end, double middle) = (curve.At(from).Position, curve.At(to).Position, (from + to) / 2);
        double bulge = curve.TotalCurvature == 0 ? 0 : (to - from) / 8;
        Interval[] box = Sides(Rectangle.Empty.With(start).With(end).Widened(bulge + rounding));
        formula = branches.Within(formula, box);
        if (!branches.SwitchesOf(formula).Any() || to - from < rounding)
        {
            return [];
        }

        foreach (SwitchFunction function in branches.SwitchesOf(formula).Where(own => own.IsNearlyLinearIn(box)))
        {
            Stretch Taking(double sign, double low, double high) =>
                new(branches.Taking(formula, function, Math.Sign(sign)), low, high);
            Jet jet = Evaluate(function, curve, from, middle, to);
            (double first, double centre, double last) = (jet.Values[0], jet.Values[1], jet.Values[2]);
            double noise = rounding * Vectors.Norm(jet.Gradient(1)),
                spread = Math.Abs(centre - first) + Math.Abs(last - centre);
            if (Vectors.MaxAbs(jet.Values) <= noise || Math.Abs(centre) > 2 * spread)
            {
                return [Taking(Math.Abs(centre) > noise ? centre : 0, from, to)];
            }

            if ((centre - first) / (last - centre) is > 0.5 and < 2)
            {
                bool crosses = first < 0 != last < 0;
                double zero =
                    crosses ? Bisection.Root(at => Evaluate(function, curve, at).Values[0], from, to, first)
                    : Math.Abs(first) < Math.Abs(last) ? from
                    : to;
                zeros.UnionWith(crosses || Math.Min(Math.Abs(first), Math.Abs(last)) <= noise ? [zero] : []);
                return crosses
                    ? [Taking(first - last, from, zero), Taking(last - first, zero, to)]
                    : [Taking(centre, from, to)];
            }
        }

        return [new(formula, from, middle), new(formula, middle, to)];
    }

    /// <summary>What is left of a condition between two arc lengths.</summary>
    private readonly record struct Stretch(Formula Formula, double From, double To);
}
