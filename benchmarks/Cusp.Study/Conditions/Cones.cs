using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>
/// A cone on the axis, which is a second material, an electrode or a wall, with its lowest mode r^k P_k(cos t).
/// </summary>
internal static class Cones
{
    private const double RimRadius = 0.9;

    /// <summary>Enough for 125 degrees from the pole.</summary>
    private const int Terms = 150;

    public static void Describe(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        problem.Arrange(Source.Drawing, isUpright: true);
        (double angle, string cone) = (
            double.DegreesToRadians(dice.Between(55, 125)),
            dice.OneOf("material", "material", "electrode", "wall")
        );
        double[] betas = Manufactured.Betas(problem, cone == "material" ? 2 : 1, decades: 4);
        var section = new Section(problem);
        section.Line("cone", 0, ComplexPlane.Direction(Math.PI / 2 - angle));
        section.Finish(
            point =>
                point.Imaginary > Math.Cos(angle) * point.Magnitude ? 0
                : cone == "material" ? 1
                : -1,
            null,
            RimRadius
        );

        // On the cone, as seen from the top and from the bottom.
        Dual Above(double k) => Legendre(k, new Dual((1 - Math.Cos(angle)) / 2, Triple.Up));
        Dual Below(double k) => Legendre(k, new Dual((1 + Math.Cos(angle)) / 2, Triple.Up));
        double Mismatch(double k) =>
            cone switch
            {
                "electrode" => Above(k).Value,
                "wall" => Above(k).Gradient.Z,
                _ => betas[0] * Above(k).Gradient.Z * Below(k).Value + betas[1] * Below(k).Gradient.Z * Above(k).Value,
            };
        (double exponent, double level) = (Roots.Between(Mismatch, 0.01, 10, 0.01).First(), dice.Between(-1, 1));
        problem.Traits.Add($"cone of {cone}, exponent {exponent:F3}");
        problem.Shape.Detail = 0.01;

        Formula r = Sqrt(SquaredNorm(problem.Axes));
        double[] scales = cone == "material" ? [Below(exponent).Value, Above(exponent).Value] : [1];
        foreach ((int i, double scale) in scales.Index())
        {
            // The text is one flat sum, since a parser limits the depth of brackets.
            Formula t = 0.5 + (i - 0.5) * (problem.Axes[1] / r);
            string text = string.Join(
                " + ",
                Coefficients(exponent).Select((c, m) => (c * (m == 0 ? 1 : Pow(t, m))).Text)
            );
            Formula shape = new($"({text})", at => at == default ? 0 : Legendre(exponent, t.Jet(at)));
            problem.Region(
                new Place($"part{i}", new Complex(0.1, 0.5 - i)),
                betas[i],
                level + scale / scales.Max(Math.Abs) * Pow(r, exponent) * shape,
                f: 0
            );
        }

        if (cone == "material")
        {
            problem.Contact(0, 1);
        }
        else
        {
            problem.Given(cone == "electrode", cone == "electrode" ? level : 0, "cone");
        }

        problem.Boundaries("domain");
    }

    /// <summary>Of P_k(1 - 2 t), the hypergeometric series F(-k, k + 1; 1; t).</summary>
    private static IEnumerable<double> Coefficients(double k)
    {
        double c = 1;
        for (int m = 0; m < Terms; c *= (m - k) * (m + k + 1) / ((m + 1) * (m + 1)), m++)
        {
            yield return c;
        }
    }

    private static Dual Legendre(double k, Dual t) =>
        Coefficients(k).Reverse().Aggregate(default(Dual), (sum, c) => sum * t + c);
}
