using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>A point source and a dipole. Off the axis of a solid of revolution it is a ring.</summary>
internal sealed record Pole(Triple At, double Strength, Triple Dipole)
{
    /// <summary>A source, a dipole or both, whose u is of order one so far away.</summary>
    public static Pole Draw(RandomProblem problem, Triple at, double beta, double distance, bool mayBeDipole)
    {
        Dice dice = problem.Dice;
        bool isRevolved = problem.Family.IsAxisymmetric,
            isDipole = mayBeDipole && !(isRevolved && at.X > 0) && dice.Chance(0.5);
        double unit = 5 * beta * Math.Pow(isRevolved ? Math.Max(distance, at.X) : distance, problem.Space - 2);
        Triple direction = isRevolved ? Triple.Unit(1) : Triple.Of(dice.Vector(problem.Dimension, 1));
        return new Pole(
            at,
            isDipole && dice.Chance(0.8) ? 0 : unit * dice.Signed(0.3, 1),
            isDipole ? unit * distance * dice.Signed(0.3, 1) * direction : default
        );
    }

    /// <summary>Whether u is unbounded with this sign.</summary>
    public bool Reaches(int sign) => Dipole != default || sign * Strength > 0;

    /// <summary>Its image in the plane where a coordinate has a value, times a factor.</summary>
    public Pole Image(int axis, double plane, double factor) =>
        new(
            At + 2 * (plane - At[axis]) * Triple.Unit(axis),
            factor * Strength,
            factor * (Dipole - 2 * Dipole[axis] * Triple.Unit(axis))
        );

    /// <summary>Its u in an endless material. With alpha it has no dipole and is no ring. Some have no text.</summary>
    public Formula Field(RandomProblem problem, double beta, double alpha = 0)
    {
        Formula[] arm = Shift(problem.Axes, At.Coordinates(problem.Dimension));
        (Formula squared, Formula along) = (SquaredNorm(arm), Dot(Dipole.Coordinates(problem.Dimension), arm));
        (Formula r, double decay) = (Sqrt(squared), Math.Sqrt(alpha / beta));
        Formula sum =
            problem.Family.IsAxisymmetric && At.X > 0 ? Strength / Mean(r, Sqrt(SquaredNorm(arm[0] + 2 * At.X, arm[1])))
            : alpha > 0 ? Strength * (problem.Space == 2 ? BesselK0(decay * r) : Exp(-decay * r) / r)
            : problem.Space == 2 ? -Strength / 2 * Log(squared) + along * Pow(squared, -1)
            : Strength * Pow(squared, -0.5) + along * Pow(squared, -1.5);
        return 1 / (Math.Tau * (problem.Space - 1) * beta) * sum;
    }

    /// <summary>Gauss's arithmetic-geometric mean.</summary>
    private static Formula Mean(Formula first, Formula second) => new("(an elliptic integral)", at =>
        {
            (Dual a, Dual b) = (first.Jet(at), second.Jet(at));
            for (int step = 0; step < 10; step++)
            {
                (a, b) = (0.5 * (a + b), (a * b).Pow(0.5));
            }

            return a;
        });

    /// <summary>By the trapezoidal rule on the integral of exp(-x cosh t).</summary>
    private static Formula BesselK0(Formula argument) => new("(a Bessel function)", at =>
        {
            const double Step = 0.1,
                LastExponent = 40;
            Dual x = argument.Jet(at);
            (double value, double slope) = (0, 0);
            for (int i = 0; Math.Cosh(i * Step) is var cosh && x.Value * (cosh - 1) < LastExponent; i++)
            {
                double term = (i == 0 ? Step / 2 : Step) * Math.Exp(-x.Value * cosh);
                (value, slope) = (value + term, slope - cosh * term);
            }

            return x.Through(value, slope);
        });
}
