using System.Runtime.Intrinsics;

namespace Cusp.Study;

/// <summary>Up to four <see cref="Total"/>s that are integrated together, or their densities at a point.</summary>
internal readonly record struct Integral(Vector256<double> Value, Vector256<double> Doubt, Vector256<double> Gross)
{
    public Total this[int i] => new(Value[i], Doubt[i], Gross[i]);

    public static Integral operator +(Integral a, Integral b) =>
        new(a.Value + b.Value, a.Doubt + b.Doubt, a.Gross + b.Gross);

    public static Integral operator *(double weight, Integral a) =>
        new(weight * a.Value, Math.Abs(weight) * a.Doubt, Math.Abs(weight) * a.Gross);

    public static Integral Of(Total a, Total b = default, Total c = default) =>
        new(
            Vector256.Create(a.Value, b.Value, c.Value, 0),
            Vector256.Create(a.Doubt, b.Doubt, c.Doubt, 0),
            Vector256.Create(a.Gross, b.Gross, c.Gross, 0)
        );
}

/// <summary>Adaptive quadrature by bisection, with Gauss's rule of 15 points and Kronrod's extension to 31.</summary>
internal static class Quadrature
{
    private const int MostPanels = 200;

    /// <summary>Rules that differ by less than this share, and by as much after bisection, see only rounding.</summary>
    private const double MostRounding = 1e-9;

    /// <summary>The nodes on (0, 1) with their weights in each rule, and last the middle.</summary>
    private static readonly (double Node, double Kronrod, double Gauss)[] Half =
    [
        (0.99800229869339706029, 0.00537747987292334899, 0),
        (0.98799251802048542849, 0.01500794732931612254, 0.03075324199611726835),
        (0.96773907567913913426, 0.02546084732671532019, 0),
        (0.93727339240070590431, 0.03534636079137584622, 0.07036604748810812471),
        (0.89726453234408190088, 0.04458975132476487661, 0),
        (0.84820658341042721620, 0.05348152469092808727, 0.10715922046717193501),
        (0.79041850144246593297, 0.06200956780067064029, 0),
        (0.72441773136017004742, 0.06985412131872825871, 0.13957067792615431445),
        (0.65099674129741697053, 0.07684968075772037889, 0),
        (0.57097217260853884754, 0.08308050282313302104, 0.16626920581699393355),
        (0.48508186364023968069, 0.08856444305621177065, 0),
        (0.39415134707756336990, 0.09312659817082532123, 0.18616100001556221103),
        (0.29918000715316881217, 0.09664272698362367851, 0),
        (0.20119409399743452230, 0.09917359872179195933, 0.19843148532711157646),
        (0.10114206691871749903, 0.10076984552387559504, 0),
        (0, 0.10133000701479154902, 0.20257824192556127288),
    ];

    private static readonly (double Node, double Kronrod, double Gauss)[] Rule =
    [
        .. Half,
        .. Half[..^1].Select(point => point with { Node = -point.Node }),
    ];

    /// <summary>The doubt of the result is the difference of the two rules, and the integrand's own.</summary>
    /// <param name="integrand">Of the position, and of the goal for any integral that it takes itself.</param>
    /// <param name="goal">For that difference, relative to the gross integral.</param>
    /// <param name="cuts">The ends of the first panels; by default 0 and 1.</param>
    public static Integral Over(Func<double, double, Integral> integrand, double goal, double[]? cuts = null)
    {
        cuts ??= [0, 1];
        List<Panel> panels = [.. cuts.Zip(cuts[1..], (from, to) => Apply(integrand, goal, from, to))];
        while (true)
        {
            (Integral sum, Vector256<double> gap, Vector256<double> settled) = (default, default, default);
            foreach (Panel panel in panels)
            {
                (sum, gap, settled) = (
                    sum + panel.Sum,
                    gap + panel.Gap,
                    panel.IsSettled ? settled + panel.Gap : settled
                );
            }

            Vector256<double> allowed = goal * sum.Gross + sum.Doubt + 2 * settled + Vector256.Create(1e-300);
            if (!(Largest(gap / allowed) > 1) || panels.Count >= MostPanels)
            {
                return sum with { Doubt = sum.Doubt + gap };
            }

            Panel worst = panels.Where(panel => !panel.IsSettled).MaxBy(panel => Largest(panel.Gap / allowed))!;
            double middle = (worst.From + worst.To) / 2;
            (Panel low, Panel high) = (
                Apply(integrand, goal, worst.From, middle),
                Apply(integrand, goal, middle, worst.To)
            );
            bool isSettled =
                Largest((low.Gap + high.Gap) / allowed) > 0.7 * Largest(worst.Gap / allowed)
                && Vector256.LessThanOrEqualAll(low.Gap + high.Gap, MostRounding * worst.Sum.Gross + worst.Sum.Doubt);
            panels.Remove(worst);
            panels.AddRange(low with { IsSettled = isSettled }, high with { IsSettled = isSettled });
        }
    }

    /// <summary>Over the parameters of a sheet.</summary>
    public static Integral OverSheet(int dimension, Func<double, double, double, Integral> integrand, double goal) =>
        Over(
            (s, inner) => dimension == 2 ? integrand(s, 0, inner) : Over((t, last) => integrand(s, t, last), inner),
            goal
        );

    private static double Largest(Vector256<double> v) => Math.Max(Math.Max(v[0], v[1]), Math.Max(v[2], v[3]));

    private static Panel Apply(Func<double, double, Integral> integrand, double goal, double from, double to)
    {
        // A narrow panel weighs little, so its inner integrals may be rougher.
        double half = (to - from) / 2,
            inner = goal * Math.Clamp(1 / (64 * half), 1, 1e6);
        (Integral sum, Vector256<double> gap) = (default, default);
        foreach ((double node, double kronrod, double gauss) in Rule)
        {
            Integral density = integrand(from + half * (1 + node), inner);
            (sum, gap) = (sum + half * kronrod * density, gap + half * (kronrod - gauss) * density.Value);
        }

        return new Panel(from, to, sum, Vector256.Abs(gap));
    }

    private sealed record Panel(double From, double To, Integral Sum, Vector256<double> Gap, bool IsSettled = false);
}
