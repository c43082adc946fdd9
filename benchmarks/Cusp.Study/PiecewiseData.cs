using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>Data with jumps and kinks, written with if, abs, min and max. The file has no exact solution.</summary>
internal static class PiecewiseData
{
    /// <summary>A function of the given coordinates, and its Laplacian.</summary>
    private delegate (Formula U, Formula Laplacian) Potential(Formula[] axes);

    public static void Describe(RandomProblem problem)
    {
        problem.Choose();
        problem.Dice.OneOf(Sources, Sources, Sources, StraightKinks, RoundKink, Steps, Steps)(problem);
    }

    /// <summary>
    /// Up to three sources. With their mirror images they have no flux through the mirror, which can then be an
    /// insulated side, or an interface that they run across.
    /// </summary>
    private static void Sources(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        Formula[] x = problem.Axes;
        double? mirror = dice.OneOf<double?>(null, -1, dice.Between(-0.4, 0.4));
        Formula[][] frames = mirror is double height ? [x, [x[0], 2 * height - x[1]]] : [x];
        (Formula u, Formula laplacian) = (0, 0);
        for (int count = dice.Whole(1, mirror > -1 ? 2 : 3); count > 0; count--)
        {
            (Potential potential, double size) = (dice.OneOf(HalfPlane, Spot, Block)(problem), dice.Signed(0.3, 1));
            foreach ((Formula own, Formula source) in frames.Select(potential.Invoke))
            {
                (u, laplacian) = (u + size * own, laplacian + size * source);
            }
        }

        if (mirror is not null)
        {
            problem.Shape.Creases.Mirror(mirror.Value);
        }

        Layout layout = mirror > -1 ? Layout.Halves(problem, mirror.Value) : Layout.Square(problem);
        foreach ((Place place, double beta) in layout.Places.Zip(Manufactured.Betas(problem, layout.Places.Length, 3)))
        {
            problem.RegionFromData(place, beta, u, beta * laplacian);
        }

        problem.Dirichlet(u, layout.Sides[1..]);
        problem.Given(mirror != -1, mirror != -1 ? u : 0, layout.Sides[0]);
    }

    /// <summary>A source that jumps or has a kink along a line.</summary>
    private static Potential HalfPlane(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        (double angle, double height, bool jumps) = (dice.Angle(), dice.Between(-0.6, 0.6), dice.Chance(0.5));
        double k = dice.Chance(0.5) ? 0 : dice.Between(1, 4);
        problem.Traits.Add($"f {(jumps ? "jumps" : "kinks")} on a line");
        AddLine(problem, angle, height);
        return axes =>
        {
            Formula[] x = Turned(axes, angle);
            (Formula t, Formula wave) = (x[1] - height, Cos(k * x[0]));
            Formula profile = jumps ? 0.5 * Pow(Max(t, 0), 2) : 1.0 / 6 * Pow(Abs(t), 3);
            return (profile * wave, ((jumps ? If(t > 0, 1, 0) : Abs(t)) - k * k * profile) * wave);
        };
    }

    /// <summary>A source in a disc: even, or falling to zero at the rim.</summary>
    private static Potential Spot(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        var disc = new Disc(ComplexPlane.Point(dice.Point(2, 0.7)), dice.Decades(-2, -0.3));
        bool jumps = dice.Chance(0.6);
        problem.Traits.Add($"f {(jumps ? "jumps" : "kinks")} on a circle of radius {disc.Radius}");
        AddCircle(problem, disc);
        double squared = disc.Radius * disc.Radius;
        return axes =>
        {
            Formula q = 1 / squared * SquaredNorm(Shift(axes, ComplexPlane.Coordinates(disc.Centre)));
            return (
                If(q < 1, jumps ? 0.5 * (q - 1) : q - 0.25 * Pow(q, 2) - 0.75, 0.5 * Log(q)),
                jumps ? If(q < 1, 2 / squared, 0) : 4 / squared * Max(0, 1 - q)
            );
        };
    }

    /// <summary>An even source in a rectangle, whose potential is the integral of log r over it.</summary>
    private static Potential Block(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        (double[] centre, double angle) = (dice.Point(2, 0.55), dice.Chance(0.5) ? 0 : dice.Angle());
        (double a, double b) = (dice.Decades(-2, -0.55), dice.Decades(-2, -0.55));
        problem.Traits.Add($"f jumps on a rectangle of {2 * a} by {2 * b}");
        Complex At(Complex point) => ComplexPlane.Point(centre) + point * ComplexPlane.Direction(angle);
        Complex[] outline = [.. ComplexPlane.Rectangle(-a, -b, a, b).Select(At)];
        foreach ((int i, Complex corner) in outline.Index())
        {
            problem.Corners.Add(ComplexPlane.Coordinates(corner));
            problem.Shape.Creases.Add(corner, outline[(i + 1) % 4]);
        }

        problem.Details.Add(dice => At(new Complex(dice.Within(-2 * a, 2 * a), dice.Within(-2 * b, 2 * b))));

        // The square of the distance from a side's line, times the angle that the side subtends.
        static Formula Side(Formula across, Formula along, double half) =>
            Pow(across, 2) * Atan2(2 * half * across, Pow(across, 2) + Pow(along, 2) - half * half);
        static Formula Corner(Formula x, Formula y) => x * y * Log(SquaredNorm(x, y));
        return axes =>
        {
            Formula[] x = Turned(Shift(axes, centre), angle);
            Formula sides =
                    Side(x[0] + a, x[1], b)
                    - Side(x[0] - a, x[1], b)
                    + Side(x[1] + b, x[0], a)
                    - Side(x[1] - b, x[0], a),
                corners =
                    Corner(x[0] + a, x[1] + b)
                    - Corner(x[0] - a, x[1] + b)
                    - Corner(x[0] + a, x[1] - b)
                    + Corner(x[0] - a, x[1] - b);
            return (
                1 / (8 * a * b) * (sides + corners),
                If(And(Abs(x[0]) < a, Abs(x[1]) < b), Math.PI / (2 * a * b), 0)
            );
        };
    }

    /// <summary>
    /// A kink of beta along a line, or along two that cross, with no source. If beta = b(s) c(t), and U' = 1 / b and
    /// V' = 1 / c, then U, V and U V are solutions.
    /// </summary>
    private static void StraightKinks(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        double angle = dice.Angle();
        (Formula Beta, Formula U) Kink(double turn)
        {
            (double height, double slope) = (dice.Between(-0.5, 0.5), dice.Decades(-0.3, 1.3));
            problem.Traits.Add($"beta kinks on a line, slope {slope}");
            AddLine(problem, turn, height);
            Formula t = Turned(problem.Axes, turn)[1] - height,
                climb = 1 / slope * Log(1 + slope * Abs(t));
            return dice.Chance(0.5)
                ? (1 + slope * Abs(t), If(t > 0, climb, -1 * climb))
                : (Max(1, 1 + slope * t), If(t > 0, climb, t));
        }

        (Formula b, Formula first) = Kink(angle);
        (Formula c, Formula second) = dice.Chance(0.4)
            ? Kink(angle + Math.PI / 2)
            : (1, Turned(problem.Axes, angle)[0]);
        Plate(problem, b * c, first + dice.Between(-1, 1) * second + dice.Between(-1, 1) * first * second);
    }

    /// <summary>
    /// Beta is 1 in a disc and (r / R)^p outside, with no source. The field inside is uniform, and outside u is made of
    /// r^g cos(t) with g^2 + p g = 1.
    /// </summary>
    private static void RoundKink(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        (Disc disc, double power) = (dice.Disc(0.2, 0.7), dice.Signed(0.5, 2.5));
        problem.Traits.Add($"beta kinks on a circle, power {power}");
        AddCircle(problem, disc);
        Formula[] x = Shift(problem.Axes, ComplexPlane.Coordinates(disc.Centre));
        Formula q = 1 / (disc.Radius * disc.Radius) * SquaredNorm(x);
        double rising = (Math.Sqrt(power * power + 4) - power) / 2,
            falling = -1 / rising,
            share = (1 - falling) / (rising - falling);
        Formula outside = share * Pow(q, (rising - 1) / 2) + (1 - share) * Pow(q, (falling - 1) / 2);
        Plate(problem, Pow(Max(1, q), power / 2), Dot(dice.Vector(2, 1), x) * If(q < 1, 1, outside));
    }

    /// <summary>
    /// Steps and kinks in the u or the flux that is given along the bottom. With z measured from each, the solutions
    /// are parts of log z, z log z and z^2 log z.
    /// </summary>
    private static void Steps(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        (bool isFixed, bool hasStep) = (dice.Chance(0.6), false);
        double k = dice.Between(0.5, 3),
            smooth = dice.Between(-1, 1) / Math.Cosh(2 * k);
        Formula y = problem.Axes[1] + 1,
            wave = smooth * Sin(k * problem.Axes[0] + dice.Angle()),
            u = wave * Cosh(k * y),
            data = isFixed ? wave : 0;
        for (int i = 0, count = dice.Whole(1, 3); i < count; i++)
        {
            (double position, bool jumps) = ((2 * i + 1 + dice.Between(-0.8, 0.8)) / count - 1, dice.Chance(0.6));
            double size = dice.Signed(0.3, 1);
            problem.Traits.Add($"{(isFixed ? "u" : "the flux")} {(jumps ? "steps" : "kinks")} on a side");
            problem.Corners.Add([position, -1]);
            problem.Shape.Creases.Add(new Complex(position, -1));
            hasStep |= isFixed && jumps;
            Formula x = problem.Axes[0] - position,
                angle = Math.PI / 2 - Atan2(x, y),
                log = 0.5 * Log(SquaredNorm(x, y));
            u +=
                size
                / Math.PI
                * (isFixed, jumps) switch
                {
                    (true, true) => angle,
                    (true, false) => x * angle + y * log,
                    (false, true) => x * log - y * angle,
                    (false, false) => 0.5 * (Pow(x, 2) - Pow(y, 2)) * log - x * y * angle,
                };
            data += size * (jumps ? If(x < 0, 1, 0) : Min(x, 0));
        }

        Layout layout = Layout.Square(problem);
        problem.RegionFromData(layout.Places[0], 1, u, 0);
        problem.Dirichlet(u, layout.Sides[1..]);
        problem.Given(isFixed, data, layout.Sides[0]);
        problem.Shape.SteppedPart = hasStep ? layout.Sides[0] : null;
    }

    private static void Plate(RandomProblem problem, Formula beta, Formula u)
    {
        Layout layout = Layout.Square(problem);
        problem.RegionFromData(layout.Places[0], beta, u, 0);
        problem.Dirichlet(u, layout.Sides);
    }

    private static void AddLine(RandomProblem problem, double angle, double height)
    {
        Complex At(double along, double across) => new Complex(along, height + across) * ComplexPlane.Direction(angle);
        problem.Details.Add(dice => At(dice.Within(-1.4, 1.4), dice.OneOf(-1, 1) * dice.Decades(-6, -1)));
        problem.Shape.Creases.Add(At(-4, 0), At(4, 0));
    }

    private static void AddCircle(RandomProblem problem, Disc disc)
    {
        problem.Details.Add(dice => disc.Beside(dice, disc.Radius * dice.OneOf(-1, 1) * dice.Decades(-4, 0)));
        problem.Shape.Creases.Add(disc);
    }
}
