using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>Steep changes of u that the geometry does not show: fronts, and the layers of a large alpha.</summary>
internal static class Fronts
{
    /// <summary>How many of its widths the probes reach from a front or layer.</summary>
    private const double Reach = 5;

    /// <summary>1 - cos t, at the midpoints of equal steps from 0 to pi.</summary>
    private static readonly double[] Versines =
    [
        .. Enumerable.Range(0, 200).Select(i => 2 * Math.Pow(double.SinPi((i + 0.5) / 400), 2)),
    ];

    public static void Describe(RandomProblem problem)
    {
        problem.Choose();
        problem.Dice.OneOf(Front, Front, Front, AlongSides, AlongRim, AlongInterface)(problem);
    }

    /// <summary>A manufactured tanh across a line, a circle or a sine curve, which may run through a disc.</summary>
    private static void Front(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        (string shape, Formula distance, Func<Dice, double, Complex> beside) = Curve(problem);
        double steepness = dice.Decades(1, 2);
        problem.Traits.Add($"{shape} front, steepness {steepness}");
        problem.Details.Add(dice => beside(dice, dice.Within(-Reach, Reach) / steepness));
        Layout layout = dice.Chance(0.6) ? Layout.Discs(problem, [dice.Disc(0.3, 0.6)]) : Layout.Square(problem);
        foreach (Place place in layout.Places)
        {
            Formula beta = dice.Decades(0, 1.3) * (dice.Chance(0.4) ? 1 + 0.5 * Manufactured.Wave(problem, 1.5) : 1),
                exact = Tanh(steepness * distance) + dice.Between(0, 0.5) * Manufactured.Wave(problem, 2);
            problem.Region(place, beta, exact, f: null);
        }

        problem.Boundaries(layout.Sides);
    }

    /// <summary>A curve: its name, about the distance from it, and a random point at a given such distance.</summary>
    private static (string, Formula, Func<Dice, double, Complex>) Curve(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        if (dice.Chance(0.35))
        {
            // The square of the radius keeps u smooth at the centre.
            Disc disc = dice.Disc(0.25, 0.8);
            Formula squared = SquaredNorm(Shift(problem.Axes, ComplexPlane.Coordinates(disc.Centre)));
            return ("round", 0.5 / disc.Radius * (squared - disc.Radius * disc.Radius), disc.Beside);
        }

        (double angle, double height, double k) = (dice.Angle(), dice.Between(-0.5, 0.5), dice.Between(1, 4));
        double swing = dice.Chance(0.35) ? dice.Between(0.05, 0.2) : 0;
        Formula[] x = Turned(problem.Axes, angle);
        Complex At(double along, double distance) =>
            new Complex(along, height + swing * Math.Sin(k * along) + distance) * ComplexPlane.Direction(angle);
        return (swing == 0 ? "straight" : "wavy", x[1] - height - swing * Sin(k * x[0]), (dice, distance) =>
            At(dice.Within(-1.4, 1.4), distance)
        );
    }

    /// <summary>An even source in the square, and a wave along each side that dies away from it.</summary>
    private static void AlongSides(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        double alpha = Alpha(problem, "layers along the sides");
        Layout layout = Layout.Square(problem);
        Formula exact = 1;
        for (int side = 0; side < 4; side++)
        {
            Complex direction = ComplexPlane.Direction(side * Math.PI / 2);
            Formula[] x = Turned(problem.Axes, side * Math.PI / 2);
            double k = dice.Chance(0.5) ? 0 : dice.Between(1, 6),
                decay = Math.Sqrt(alpha + k * k);
            exact += dice.Signed(0.3, 1) * Cos(k * x[0]) * Exp(-decay * (x[1] + 1));
            problem.Details.Add(dice => direction * new Complex(dice.Within(-1, 1), dice.Within(0, Reach) / decay - 1));
        }

        problem.Corners.AddRange(ComplexPlane.Rectangle(-1, -1, 1, 1).Select(ComplexPlane.Coordinates));
        problem.Region(layout.Places[0], 1, exact, -alpha, alpha);
        problem.Boundaries(layout.Sides);
    }

    /// <summary>An even source in a disc whose rim is held at zero: u = 1 - I0(k r) / I0(k R).</summary>
    private static void AlongRim(RandomProblem problem)
    {
        double alpha = Alpha(problem, "layer along a rim"),
            k = Math.Sqrt(alpha);
        var rim = new Disc(0, problem.Dice.Between(0.7, 0.98));
        Layout layout = Layout.Round(problem, rim);
        double atRim = ScaledBessel(k * rim.Radius).I0;
        Dual Answer(Triple point)
        {
            double r = point.Length,
                share = Math.Exp(k * (r - rim.Radius)) / atRim;
            (double i0, double i1) = ScaledBessel(k * r);
            return new Dual(1 - share * i0, -share * k * i1 / r * point);
        }

        var answer = new Formula("(1 - I0(k r) / I0(k R))", Answer);
        problem.RegionFromData(layout.Places[0], 1, answer, -alpha, alpha);
        problem.Dirichlet(0, layout.Sides);
        problem.Details.Add(dice => rim.Beside(dice, -dice.Within(0, Reach) / k));
    }

    /// <summary>Two materials in perfect contact. Their sources hold u at 0 and at 1 away from the interface.</summary>
    private static void AlongInterface(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        double height = dice.Between(-0.5, 0.5);
        double[] betas = Manufactured.Betas(problem, 2, 3),
            decays = [Math.Sqrt(Alpha(problem, "layer below an interface")), Math.Sqrt(Alpha(problem, "and above"))];
        double atContact = betas[1] * decays[1] / (betas[0] * decays[0] + betas[1] * decays[1]);
        Layout layout = Layout.Halves(problem, height);
        foreach ((int level, Place place) in layout.Places.Index())
        {
            double rate = level == 0 ? decays[0] : -decays[1],
                alpha = betas[level] * rate * rate;
            Formula exact = level + (atContact - level) * Exp(rate * (problem.Axes[1] - height));
            problem.Region(place, betas[level], exact, -alpha * level, alpha);
            problem.Details.Add(dice => new Complex(dice.Within(-1, 1), height - dice.Within(0, Reach) / rate));
        }

        problem.Contact(0, 1);
        problem.Insulate(layout.Sides[1], layout.Sides[3]);
        problem.Boundaries(layout.Sides[0], layout.Sides[2]);
    }

    /// <summary>A ratio of alpha to beta from 100 to 1e6.</summary>
    private static double Alpha(RandomProblem problem, string trait)
    {
        double alpha = problem.Dice.Decades(2, 6);
        problem.Traits.Add($"{trait}, alpha {alpha:0.0e0}");
        return alpha;
    }

    /// <summary>
    /// exp(-x) In(x) is the mean of exp(x (cos t - 1)) cos nt. This rule has it to rounding up to x = 1000.
    /// </summary>
    private static (double I0, double I1) ScaledBessel(double x)
    {
        (double i0, double i1) = (0, 0);
        foreach (double versine in Versines)
        {
            double term = Math.Exp(-x * versine) / Versines.Length;
            (i0, i1) = (i0 + term, i1 + term * (1 - versine));
        }

        return (i0, i1);
    }
}
