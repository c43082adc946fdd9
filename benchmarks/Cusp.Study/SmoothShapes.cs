using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>Two materials divided by a level set, with manufactured solutions.</summary>
internal static class SmoothShapes
{
    public static Place[] Places { get; } = [new("minus"), new("plus")];

    public static void InPlane(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        double[] centre = dice.Point(2, 0.12);
        Formula[] near = Shift(problem.Axes, centre);
        (string name, Formula levelSet) = dice.Whole(0, 5) switch
        {
            0 => ("ellipse", Body(problem, centre, Ellipsoid(dice, near))),
            1 or 2 => ("star", Body(problem, centre, Star(dice, near, dice.Between(0.35, 0.5), 0.25))),
            3 => ("two discs", TwoBalls(problem)),
            4 => ("ring", Ring(problem, centre)),
            _ => ("wavy layer", Wavy(problem)),
        };
        Formula? domain = dice.Chance(0.35) ? Star(dice, problem.Axes, 0.88, 0.1) : null;
        Finish(problem, name, levelSet, domain, dice.Decades(0, 1.1));
    }

    public static void InSpace(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        double[] centre = dice.Point(3, 0.12);
        Formula[] near = Shift(problem.Axes, centre);
        Formula Bumps() => dice.Between(0.02, 0.07) * Manufactured.Wave(problem, dice.Between(3, 6));
        (string name, Formula levelSet) = dice.Whole(0, 5) switch
        {
            0 or 1 => ("ellipsoid", Body(problem, centre, Ellipsoid(dice, near))),
            2 => ("bumpy ball", Body(problem, centre, SquaredNorm(near) - 0.3 + Bumps())),
            3 => ("two balls", TwoBalls(problem)),
            4 => ("torus", Torus(problem, centre)),
            _ => ("wavy layer", Wavy(problem)),
        };
        Formula? domain = dice.Chance(0.3) ? SquaredNorm(problem.Axes) - 0.98 : null;
        Finish(problem, name, levelSet, domain, dice.Decades(0, 0.6));
    }

    /// <summary>Eight to sixteen wavelengths across a cube.</summary>
    public static void OutOfReach(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        Formula levelSet = Body(problem, [0, 0, 0], Ellipsoid(dice, problem.Axes));
        problem.LevelSets(levelSet, null);
        double wavenumber = dice.Between(25, 50);
        problem.Traits.Add($"wavenumber {wavenumber}");

        Func<Triple, double> inside = PlaneWaves.Ellipsoid(levelSet);
        Func<Triple, double>[] transforms = [inside, k => PlaneWaves.Cube(k) - inside(k)];
        List<Integral> integrals = [];
        foreach ((int i, Place place) in Places.Index())
        {
            // Small ripples on a smooth solution are the ones that an estimate could overlook.
            double beta = i == 0 ? dice.Decades(-1, 1) : 1;
            PlaneWave[] waves = [PlaneWave.Draw(problem, 2), PlaneWave.Draw(problem, wavenumber, dice.Decades(-4, 0))];
            problem.Region(place, beta, Sum(waves.Select(wave => wave.In(problem.Axes))), f: null);
            integrals.Add(PlaneWaves.Over(transforms[i], beta, waves));
        }

        // Two waves are constant along lines, so their extremes are on the borders too.
        (problem.Shape.ClosedForms, problem.Shape.Goal) = (material => integrals[material], 1e-8);
        problem.Shape.Box(1, Layout.BoxSides);
        problem.Boundaries(Sides(problem));
    }

    public static string[] Sides(RandomProblem problem) =>
        [.. "xyz"[..problem.Dimension].SelectMany(axis => new[] { $"{axis}min", $"{axis}max" })];

    private static void Finish(RandomProblem problem, string name, Formula levelSet, Formula? domain, double wavenumber)
    {
        problem.Traits.Add(domain is null ? name : $"{name} in a round domain");
        problem.LevelSets(problem.Dice.Chance(0.2) ? problem.Dice.Decades(-4, 4) * levelSet : levelSet, domain);
        Manufactured.Fill(problem, Places, wavenumber);
        problem.Boundaries(domain is null ? Sides(problem) : ["domain"]);

        // Only the layer has no borders yet, since it ends on the boundary.
        Shape shape = problem.Shape;
        switch (shape.Borders.Count, domain is null ? null : Sheets.Star(problem.Dimension, default, domain))
        {
            case (0, null):
                LevelSetShapes.LayerInBox(shape, levelSet);
                break;
            case (0, Sheet rim) when problem.Dimension == 2:
                LevelSetShapes.LayerInCurve(shape, levelSet, rim);
                break;
            case (0, Sheet rim):
                LevelSetShapes.LayerInBall(shape, levelSet, rim);
                break;
            case (_, Sheet rim):
                shape.Borders.Add(new Border(rim, 1, -1, "domain"));
                break;
            default:
                shape.Box(1, Layout.BoxSides);
                break;
        }
    }

    /// <summary>Gives the shape the zeros of a level set that is a star about the centre, and returns that.</summary>
    private static Formula Body(RandomProblem problem, double[] centre, Formula levelSet)
    {
        problem.Shape.Enclose(Sheets.Star(problem.Dimension, Triple.Of(centre), levelSet), Triple.Of(centre), 0, 1);
        return levelSet;
    }

    private static Formula Ellipsoid(Dice dice, Formula[] x) =>
        SquaredNorm([
            .. x.Select(axis => dice.Between(1.7, 3) * axis),
            Dot(dice.Vector(x.Length, dice.Between(0, 3)), x),
        ]) - 1;

    private static Formula Star(Dice dice, Formula[] x, double radius, double depth) =>
        Sqrt(SquaredNorm(x))
        - radius
            * (1 + dice.Between(0.2 * depth, depth) * Sin(dice.Whole(2, 7) * Atan2(x[1], x[0]) + dice.Between(0, 6)));

    private static Formula Ring(RandomProblem problem, double[] centre)
    {
        (Triple hub, double inner) = (Triple.Of(centre), problem.Dice.Between(0.25, 0.45));
        problem.Shape.Enclose(Sheets.Ball(2, hub, inner), hub, 1, 0);
        problem.Shape.Enclose(Sheets.Ball(2, hub, 0.5), hub, 0, 1);
        Formula squared = SquaredNorm(Shift(problem.Axes, centre));
        return (Sqrt(squared) - inner) * (squared - 0.25);
    }

    private static Formula Torus(RandomProblem problem, double[] centre)
    {
        double squared = problem.Dice.Between(0.03, 0.07),
            tube = Math.Sqrt(squared);
        Sheet section = Sheets.Ellipse(0.5 * Triple.Unit(0), tube * Triple.Up, tube * Triple.Unit(0));
        problem.Shape.Enclose(Sheets.Revolved(Triple.Of(centre), section), Triple.Of(centre), 0, 1);
        Formula[] x = Shift(problem.Axes, centre);
        return SquaredNorm(Sqrt(SquaredNorm(x[0], x[1])) - 0.5, x[2]) - squared;
    }

    private static Formula TwoBalls(RandomProblem problem)
    {
        double[] centre = problem.Dice.Vector(problem.Dimension, 0.36);
        Formula Ball(double[] at) =>
            Body(problem, at, Sqrt(SquaredNorm(Shift(problem.Axes, at))) - problem.Dice.Between(0.12, 0.33));
        return Min(Ball(centre), Ball([.. centre.Select(position => -position)]));
    }

    private static Formula Wavy(RandomProblem problem) =>
        problem.Axes[^1]
        - problem.Dice.Between(-0.3, 0.3)
        - problem.Dice.Between(0.05, 0.2) * Manufactured.Wave(problem, problem.Dice.Between(1, 4));
}
