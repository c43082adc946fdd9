using System.Numerics;

namespace Cusp.Study;

/// <summary>
/// Round electrodes, fixed or floating and with or without contacts, in open space or inside a rim. In space they lie
/// on the y axis. The answer is a multipole series about each, by collocation.
/// </summary>
internal sealed class Conductors
{
    /// <summary>With the gaps below, the last terms are under 1e-13.</summary>
    private const int Degree = 48;

    private const double RimRadius = 0.9,
        Reach = 0.55,
        Clearance = 0.7;

    private readonly RandomProblem problem;
    private readonly List<Disc> balls = [];
    private readonly bool isOpen;

    private Conductors(RandomProblem problem)
    {
        (this.problem, Dice dice) = (problem, problem.Dice);
        isOpen = dice.Chance(0.5);
        for (
            int tries = 0, count = dice.Whole(2, problem.Space == 2 ? 5 : 3);
            balls.Count < count && tries < 200;
            tries++
        )
        {
            var ball = new Disc(
                new Complex(problem.Space == 2 ? dice.Between(-Reach, Reach) : 0, dice.Between(-Reach, Reach)),
                dice.Between(0.05, 0.2)
            );
            bool fits =
                ball.Centre.Magnitude + ball.Radius < Reach
                && balls.All(other =>
                    other.Distance(ball.Centre) > ball.Radius + Clearance * Math.Max(ball.Radius, other.Radius)
                );
            balls.AddRange(fits ? [ball] : []);
        }
    }

    /// <summary>The terms about each circle.</summary>
    private int Terms => problem.Space == 2 ? 2 * Degree + 1 : Degree + 1;

    public static void Describe(RandomProblem problem) => new Conductors(problem).Describe();

    private void Describe()
    {
        Dice dice = problem.Dice;
        string[] names = [.. balls.Select((_, i) => $"pole{i}")];
        string[] outside = Draw(names);
        double[] transfers =
            [.. names.Append("domain").Select(_ => dice.Chance(0.4) ? dice.Decades(0, 2.5) : double.PositiveInfinity)],
            values = [.. names.Select(_ => dice.Between(-1, 1))];
        Formula far =
            dice.Between(-0.5, 0.5)
            + dice.OneOf(0, 1) * Formula.Dot(problem.Space == 2 ? dice.Vector(2, 0.7) : [0, 0.7, 0], problem.Axes);
        double[][] responses = Responses(transfers, far);
        double[] weights =
        [
            .. responses[^1].Select((weight, k) => weight + values.Select((value, j) => value * responses[j][k]).Sum()),
        ];
        Formula series = new("(a multipole series)", at =>
            Basis(at).Zip(weights, (term, weight) => weight * term).Aggregate((a, b) => a + b)
        );
        problem.RegionFromData(problem.PlaceAt("medium", 0.8), 1, far + series, 0);
        problem.Shape.Detail = 1e-3;

        // Only something fixed can set the level at infinity in the plane.
        bool[] floats = [.. names.Select((_, i) => (i > 0 || !isOpen || problem.Space == 3) && dice.Chance(0.5))];
        foreach ((int i, string name) in names.Index())
        {
            if (floats[i])
            {
                problem.Floating(new Condition(values[i], transfers[i]), weights[i * Terms], name);
            }
            else
            {
                problem.Given(new Condition(values[i], transfers[i]), name);
            }
        }

        if (isOpen)
        {
            problem.Open(far, outside);
        }
        else
        {
            problem.Given(new Condition(far, transfers[^1]), "domain");
        }

        // One that floats and is no terminal is eliminated.
        double Entry(int i, int j) => responses[j][i * Terms];
        int last = names.Length - 1;
        bool isEliminated = floats[last] && last > 1;
        problem.Matrix(isEliminated ? names[..last] : names, (i, j) =>
            Entry(i, j) - (isEliminated ? Entry(i, last) * Entry(last, j) / Entry(last, last) : 0)
        );
    }

    private string[] Draw(string[] names)
    {
        Source source = problem.Dice.OneOf(Source.Drawing, Source.LevelSet);
        bool isBox = isOpen && problem.Dimension == 2 && problem.Dice.Chance(0.5);
        problem.Arrange(source, isBox && source == Source.LevelSet, mayRipple: !isOpen);
        problem.Traits.Add($"{balls.Count} electrodes");
        var section = new Section(problem);
        foreach ((string name, Disc ball) in names.Zip(balls))
        {
            section.Circle(name, ball);
            if (problem.Source == Source.LevelSet || !problem.Family.IsAxisymmetric)
            {
                problem.Hole(problem.PlaceAt(name, ball.Centre + ball.Radius / 2));
            }
        }

        Formula Side(Disc ball) =>
            Formula.SquaredNorm(Formula.Shift(problem.Axes, ((Triple)ball.Centre).Coordinates(3)))
            - ball.Radius * ball.Radius;
        string[] parts = section.Finish(
            point => balls.Any(ball => ball.Distance(point) < 0) ? -1 : 0,
            Formula.Min([.. balls.Select(Side)]),
            isBox ? null : RimRadius
        );
        return [.. parts.Except([.. names, problem.Family.IsAxisymmetric ? "xmin" : ""])];
    }

    /// <summary>The weights with each electrode at 1 in turn, and last with all at 0 in the far field.</summary>
    private double[][] Responses(double[] transfers, Formula far)
    {
        List<double[]> rows = [];
        foreach ((int i, Disc circle) in (isOpen ? balls : [.. balls, new Disc(0, RimRadius)]).Index())
        {
            for (int k = 0; k < Terms; k++)
            {
                Complex outward = ComplexPlane.Direction(
                    problem.Space == 2 ? Math.Tau * k / Terms : Math.PI * ((k + 0.5) / Terms - 0.5)
                );
                (Triple at, Triple normal) = (
                    circle.Centre + circle.Radius * outward,
                    i < balls.Count ? -outward : outward
                );
                double Trace(Dual u) => u.Value + u.Gradient.Dot(normal) / transfers[i];
                rows.Add([
                    .. Basis(at).Select(Trace),
                    .. balls.Select((_, j) => i == j ? 1.0 : 0),
                    (i < balls.Count ? 0 : far.Jet(at).Value) - Trace(far.Jet(at)),
                ]);
            }
        }

        if (isOpen && problem.Space == 2)
        {
            // There is no net charge.
            rows.Add([.. rows[0].Select((_, k) => k % Terms == 0 && k < balls.Count * Terms ? 1.0 : 0)]);
        }

        return Matrices.Solve([.. rows]);
    }

    private IEnumerable<Dual> Basis(Triple at) =>
        balls
            .SelectMany(ball => Harmonics(at, ball, isOutside: true))
            .Concat(Harmonics(at, new Disc(0, RimRadius), isOutside: false).Take(!isOpen ? Terms : 3 - problem.Space));

    /// <summary>Outside a ball, the first has unit flux and the rest have none.</summary>
    private IEnumerable<Dual> Harmonics(Triple at, Disc ball, bool isOutside)
    {
        Triple arm = at - ball.Centre;
        Dual squared = new(arm.Dot(arm), 2 * arm),
            scale = isOutside ? ball.Radius / squared : 1 / ball.Radius,
            x = scale * new Dual(arm.X, Triple.Unit(0)),
            y = scale * new Dual(arm.Y, Triple.Unit(1));
        if (problem.Space == 2)
        {
            yield return isOutside
                ? -1 / (2 * Math.Tau) * squared.Through(Math.Log(squared.Value), 1 / squared.Value)
                : 1;
            (Dual cos, Dual sin) = (1, 0);
            for (int n = 1; n <= Degree; n++)
            {
                (cos, sin) = (cos * x - sin * y, sin * x + cos * y);
                yield return cos;
                yield return sin;
            }

            yield break;
        }

        (Dual before, Dual term) = (0, isOutside ? 1 / (2 * Math.Tau) * squared.Pow(-0.5) : 1);
        for (int n = 0; n <= Degree; n++)
        {
            yield return term;
            (before, term) = (term, 1.0 / (n + 1) * ((2 * n + 1) * y * term - n * scale * scale * squared * before));
        }
    }
}
