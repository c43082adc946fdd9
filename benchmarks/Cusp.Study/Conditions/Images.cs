using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>Point sources in the box, by the method of images.</summary>
internal static class Images
{
    /// <summary>Close to a flat interface, which the sides span. In the plane it may be a periodic row.</summary>
    public static void AcrossInterface(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        bool isRow = problem.Space == 2 && dice.Chance(0.3);
        Source source = dice.OneOf(Source.Drawing, Source.LevelSet);
        problem.Arrange(source, isRow || source == Source.LevelSet || problem.Dimension == 3);
        (int up, double height, double[] betas) = (
            problem.Dimension - 1,
            dice.Between(-0.4, 0.4),
            Manufactured.Betas(problem, 2, decades: 4)
        );
        (string[] parts, Place[] places) = Halves(problem, height);
        Formula above = problem.Axes[up] - height;
        (double level, double flux, double slope) = (
            dice.Between(-1, 1),
            dice.Between(-0.5, 0.5),
            problem.Family.IsAxisymmetric ? 0 : dice.Between(-0.5, 0.5)
        );
        Formula[] exact = [.. betas.Select(beta => level + flux / beta * above + slope * problem.Axes[0])];
        Formula Field(Pole pole, double beta) => isRow ? Row(pole, problem.Axes, beta) : pole.Field(problem, beta);
        List<(int Side, Pole Pole, double Gap)> sources = [];
        for (int count = problem.Dimension == 3 ? 1 : dice.Whole(1, 3); sources.Count < count; )
        {
            (int side, double gap) = (dice.Whole(0, 1), dice.Decades(problem.Dimension == 3 ? -1.7 : -4, -0.4));
            double[] at = problem.Family.IsAxisymmetric ? [0, 0] : dice.Point(problem.Dimension, isRow ? 0.97 : 0.7);
            at[up] = height + (2 * side - 1) * gap;
            Pole pole = Pole.Draw(problem, Triple.Of(at), betas[side], gap, !isRow);
            double reflected = (betas[side] - betas[1 - side]) / betas.Sum();
            exact[side] += Field(pole, betas[side]) + Field(pole.Image(up, height, reflected), betas[side]);
            exact[1 - side] += Field(pole, betas.Average());
            sources.Add((side, pole, gap));
        }

        problem.Region(places[0], betas[0], exact[0], f: 0);
        problem.Region(places[1], betas[1], exact[1], f: 0);
        problem.Contact(0, 1);
        sources.ForEach(each => problem.AddSource(each.Side, each.Pole, each.Gap));
        problem.Boundaries(isRow ? ["ymin", "ymax"] : parts);
        if (isRow)
        {
            problem.Traits.Add("periodic");
            problem.Periodic(slope, null);
        }
    }

    /// <summary>In one endless material, whose low sides may be planes of symmetry. It may have an alpha.</summary>
    public static void InOpenSpace(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        bool isRevolved = problem.Family.IsAxisymmetric;
        int[] mirrors =
        [
            .. Enumerable
                .Range(0, problem.Dimension)
                .Select(axis => isRevolved && axis == 0 ? 0 : dice.OneOf(0, 0, 1, -1)),
        ];
        Source source = dice.OneOf(Source.Drawing, Source.LevelSet);
        problem.Arrange(
            source,
            mirrors.Any(mirror => mirror != 0) || source == Source.LevelSet || problem.Dimension == 3
        );
        (string[] parts, Place[] places) = Halves(problem, null);
        (int grounded, double alpha) = (
            mirrors.Count(mirror => mirror < 0),
            dice.Chance(0.35) ? dice.Decades(-1, 1.3) : 0
        );

        // The far field has the planes' symmetry, and with an alpha it is level.
        double level = grounded > 0 ? 0 : dice.Signed(0.2, 1);
        bool MayTilt(int axis) =>
            alpha == 0
            && (grounded == 0 ? mirrors[axis] == 0 && !(isRevolved && axis == 0) : grounded == 1 && mirrors[axis] < 0);
        Formula far =
            level + Sum(problem.Axes.Select((x, axis) => (MayTilt(axis) ? dice.Signed(0.1, 0.5) : 0) * (x + 1)));
        List<Pole> poles = [];
        for (int count = alpha > 0 ? 1 : 2; poles.Count < count; )
        {
            double[] at = dice.Point(problem.Dimension, 0.9);
            at[0] =
                !isRevolved ? at[0]
                : alpha > 0 || dice.Chance(0.6) ? 0
                : dice.Between(0.1, 0.9);
            poles.Add(Pole.Draw(problem, Triple.Of(at), 1, 0.3, alpha == 0));
        }

        if (problem.Space == 2 && alpha == 0 && grounded == 0)
        {
            poles[1] = poles[1] with
            {
                Strength = -poles[0].Strength,
                Dipole = poles[0].Strength == 0 ? -1 * poles[0].Dipole : poles[1].Dipole,
            };
        }

        Pole[] images = [.. poles];
        foreach ((int axis, int mirror) in mirrors.Index().Where(each => each.Item != 0))
        {
            images = [.. images, .. images.Select(pole => pole.Image(axis, -1, mirror))];
            problem.Given(mirror < 0, 0, $"{"xyz"[axis]}min");
            problem.Traits.Add(mirror < 0 ? "grounded plane" : "insulated plane");
            parts = [.. parts.Except([$"{"xyz"[axis]}min"])];
        }

        problem.Traits.AddRange(alpha > 0 ? [$"alpha {alpha}"] : []);
        problem.RegionFromData(
            places[0],
            1,
            far + Sum(images.Select(pole => pole.Field(problem, 1, alpha))),
            -alpha * level,
            alpha > 0 ? alpha : null
        );
        poles.ForEach(pole => problem.AddSource(0, pole, 1 - pole.At.Coordinates(3).Max(Math.Abs)));
        problem.Open(far, parts);
    }

    /// <summary>The box, cut at any height along its last axis. The parts leave out the axis of a solid.</summary>
    private static (string[] Parts, Place[] Places) Halves(RandomProblem problem, double? height)
    {
        Formula? levelSet = height is null ? null : problem.Axes[^1] - height;
        if (problem.Dimension == 3)
        {
            problem.LevelSets(levelSet, null);
            if (levelSet is null)
            {
                problem.Shape.Box(0, Layout.BoxSides);
                return (Layout.BoxSides, [problem.PlaceAt("medium", 0)]);
            }

            LevelSetShapes.LayerInBox(problem.Shape, levelSet);
            return (Layout.BoxSides, SmoothShapes.Places);
        }

        var section = new Section(problem);
        section.Line("inner", new(-1, height ?? 2), new(1, height ?? 2));
        string[] parts = section.Finish(point => point.Imaginary > height ? 1 : 0, levelSet, null);
        return (
            [.. parts.Except([problem.Family.IsAxisymmetric ? "xmin" : ""])],
            [problem.PlaceAt("lower", new(0.5, -0.9)), problem.PlaceAt("upper", new(0.5, 0.9))]
        );
    }

    /// <summary>A source and its copies at a pitch of 2 along x.</summary>
    private static Formula Row(Pole pole, Formula[] axes, double beta)
    {
        Formula[] arm = Shift(axes, pole.At.Coordinates(2));
        return -pole.Strength
            / (2 * Math.Tau * beta)
            * Log(SquaredNorm(Sin(Math.PI / 2 * arm[0]), Sinh(Math.PI / 2 * arm[1])));
    }
}
