using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>Thin layers, domains and inclusions. All but the rectangle have no source and no given jump.</summary>
internal static class ThinLayers
{
    public static void Describe(RandomProblem problem) =>
        problem.Dice.OneOf(Slab, Slab, Strip, Shell, Shell, Ellipse, Rectangle)(problem);

    /// <summary>Up to three straight films across the square. In a level set's box they lie at any angle.</summary>
    private static void Slab(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        problem.Choose();
        problem.Traits.Add("slab");
        bool isOblique = problem.Source == Source.LevelSet;
        double reach = isOblique ? Math.Sqrt(2) : 1,
            angle = isOblique ? dice.Angle() : 0;
        Laminate along = new([-reach, reach], [1]),
            across = Laminate.Draw(problem, dice.OneOf(1, 1, 2, 3), 1e6, reach);
        Layout layout = isOblique ? Oblique(problem, across, angle) : Layout.Grid(problem, along.Edges, across.Edges);
        Crossings.Separate(problem, layout, Turned(problem.Axes, angle), along, across, !isOblique && dice.Chance(0.5));
    }

    private static Layout Oblique(RandomProblem problem, Laminate laminate, double angle)
    {
        double[] edges = laminate.Edges;
        Formula t = Turned(problem.Axes, angle)[1];
        Complex At(double along, double across) => new Complex(along, across) * ComplexPlane.Direction(angle);
        int[] films = [.. Enumerable.Range(0, laminate.Count).Where(i => i % 2 == 1)];
        Layout layout = Layout.InBox(
            problem,
            Min([.. films.Select(i => Abs(t - laminate.Middle(i)) - (edges[i + 1] - edges[i]) / 2)]),
            [
                .. Enumerable
                    .Range(0, laminate.Count)
                    .Select(i => new Place($"layer{i}", At(0, Math.Clamp(laminate.Middle(i), -0.98, 0.98)))),
            ]
        );
        LevelSetShapes.Slanted(problem.Shape, At(0, 1), edges[1..^1]);
        problem.MaterialAt = point => edges[1..^1].Count(edge => edge < t.At(point));
        foreach (int i in films)
        {
            problem.Details.Add(dice => At(dice.Within(-1.4, 1.4), dice.Within(edges[i], edges[i + 1])));
        }

        return layout;
    }

    /// <summary>
    /// A long domain of up to three layers, with an insulated bottom. Either the top is insulated too, and a mode of
    /// the cross-section dies away from one end, or u is a long wave that is fed through the top.
    /// </summary>
    private static void Strip(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        problem.Choose(Source.Drawing, Source.Mesh);
        int count = dice.Whole(1, 3);
        double aspect = dice.Decades(1, 5),
            thickness = 2 / aspect;
        bool isInsulated = dice.Chance(0.5);
        problem.Traits.Add($"{(isInsulated ? "insulated" : "fed")} strip, layers of {aspect:0.0e0}:1");
        var laminate = new Laminate(
            [.. Enumerable.Range(0, count + 1).Select(i => i * thickness / count * Math.Min(count, aspect / 10))],
            Manufactured.Betas(problem, count, 2)
        );
        Layout layout = Layout.Grid(problem, [-1, 1], laminate.Edges);
        Formula[] x = problem.Axes;
        double k = isInsulated ? laminate.InsulatedWavenumbers().First() : dice.Between(1, 8),
            slope = dice.Signed(0.3, 1);
        Formula[] across = isInsulated ? laminate.Wave(x[1], k) : laminate.Rising(x[1], k);
        Formula along = isInsulated ? Exp(-k * (x[0] + 1)) : Sin(k * x[0] + dice.Angle());
        foreach ((int i, Place place) in layout.Places.Index())
        {
            problem.Region(place, laminate.Betas[i], slope * x[0] + along * across[i], f: 0);
            if (i > 0)
            {
                problem.Contact(i - 1, i);
            }
        }

        problem.Details.Add(dice => new Complex(dice.Within(0, 5 / k) - 1, dice.Within(0, laminate.Edges[^1])));
        foreach (double decays in (double[])[4, 40])
        {
            // A rule on the whole length would miss the mode at the end.
            problem.Shape.Creases.Add(decays / k - 1);
        }

        problem.Boundary("left", "dirichlet");
        problem.Boundary("right", dice.OneOf("dirichlet", "flux", "robin"));
        problem.Insulate(isInsulated ? ["bottom", "top"] : ["bottom"]);
        if (!isInsulated)
        {
            problem.Boundary("top", dice.OneOf("dirichlet", "flux", "robin"));
        }
    }

    /// <summary>A coated disc in an applied field. The aspect ratio is that of its diameter to the coat.</summary>
    private static void Shell(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        problem.Choose();
        problem.Traits.Add("shell");
        var core = new Disc(ComplexPlane.Point(dice.Point(2, 0.15)), dice.Between(0.4, 0.65));
        var film = Film.Draw(problem, 2 * core.Radius);
        Disc coat = core with { Radius = core.Radius + film.Thickness };
        Place[] places =
        [
            new("core", core.Centre),
            new("coat", core.Centre + (core.Radius + coat.Radius) / 2),
            new("matrix", 0.99),
        ];
        string[] sides;
        if (problem.Source == Source.LevelSet)
        {
            Formula levelSet = Abs(core.Distance(problem.Axes) - film.Thickness / 2) - film.Thickness / 2;
            sides = Layout.InBox(problem, levelSet).Sides;
        }
        else
        {
            problem.Sketch.Circle("inner", core);
            problem.Sketch.Circle("inner", coat);
            sides = Polygons.Frame(problem);
        }

        double[] betas = [dice.Chance(0.5) ? 1 : dice.Decades(-1, 1), film.Beta, 1];
        Layers.Concentric(problem, core.Centre, [core.Radius, coat.Radius], betas, places, resistiveShare: 0);
        problem.Shape.Box(2, sides);
        problem.Boundaries(sides);
    }

    /// <summary>
    /// An ellipse in a uniform field, in which the field is uniform too. Outside, the disturbance is the first mode in
    /// elliptic coordinates. The aspect ratio stops at 1e4, where the radius of the tips is 1e-8 of the length.
    /// </summary>
    private static void Ellipse(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        problem.Choose(Source.Drawing, Source.LevelSet);
        problem.Traits.Add("ellipse");
        (Complex centre, Complex direction, Formula[] x) = Needle(problem);
        double a = dice.Between(0.4, 0.75);
        var film = Film.Draw(problem, 2 * a, decades: 4);
        double b = film.Thickness / 2;
        Formula levelSet = SquaredNorm(1 / a * x[0], 1 / b * x[1]) - 1;
        Layout layout;
        if (problem is { Source: Source.Drawing, Sketch: Drawing drawing })
        {
            drawing.Ellipse("inner", centre, a * direction, b / a);
            layout = new Layout([new Place("needle", centre), new Place("matrix", 0.99)], Polygons.Frame(problem));
            problem.MaterialAt = point => levelSet.At(point) < 0 ? 0 : 1;
        }
        else
        {
            layout = Layout.InBox(problem, levelSet, new Place("minus"), new Place("plus"));
        }

        Sheet rim = Sheets.Ellipse(centre, a * direction, b * Complex.ImaginaryOne * direction);
        problem.Shape.Enclose(rim, centre, 0, 1);
        problem.Shape.Cells.Add(new Cell(0, Sheets.Point(centre), rim));
        problem.Shape.Box(1, layout.Sides);

        // The semi-axes of the confocal ellipse through a point. Each branch is the one that does not cancel.
        double focal = a * a - b * b;
        Formula excess = SquaredNorm(x) - focal,
            root = Sqrt(Pow(excess, 2) + 4 * focal * Pow(x[1], 2)),
            minorSquared = If(excess > 0, 0.5 * (root + excess), 2 * focal * Pow(x[1], 2) / (root - excess)),
            minor = Sqrt(minorSquared),
            major = Sqrt(minorSquared + focal);
        double[] far = dice.Vector(2, 1),
            inside = [far[0] * (a + b) / (a + film.Beta * b), far[1] * (a + b) / (b + film.Beta * a)];
        Formula disturbance = Dot([a * (inside[0] - far[0]), b * (inside[1] - far[1])], [x[0] / major, x[1] / minor]);
        problem.Region(layout.Places[0], film.Beta, Dot(inside, x), f: 0);
        problem.Region(layout.Places[1], 1, Dot(far, x) + (a + b) * disturbance / (major + minor), f: 0);
        problem.Contact(0, 1);
        problem.Boundaries(layout.Sides);
        problem.Corners.AddRange(
            ComplexPlane.Coordinates(centre + a * direction),
            ComplexPlane.Coordinates(centre - a * direction)
        );
        problem.Details.Add(dice => centre + direction * new Complex(dice.Within(-a, a), dice.Within(-2 * b, 2 * b)));
    }

    /// <summary>
    /// A fracture that ends inside the rock. It is manufactured, but as in nature the flux through the fracture and
    /// the total along it are at most of order one.
    /// </summary>
    private static void Rectangle(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        problem.Choose(Source.Drawing, Source.Mesh);
        problem.Traits.Add("rectangle");
        (Complex centre, Complex direction, Formula[] x) = Needle(problem);
        double a = dice.Between(0.5, 0.8);
        var film = Film.Draw(problem, 2 * a);
        double b = film.Thickness / 2;
        Complex[] corners = [.. ComplexPlane.Rectangle(-a, -b, a, b).Select(z => centre + direction * z)];
        Polygons.Outline(problem, corners, _ => "inner");
        problem.Shape.Borders.AddRange(Sheets.Polygon(corners).Select(side => new Border(side, 0, 1, Hub: centre)));
        problem.Shape.Cells.Add(new Cell(0, Sheets.Line(corners[1], corners[0]), Sheets.Line(corners[2], corners[3])));
        problem.Shape.Box(1, Polygons.SideNames);
        problem.MaterialAt = point => Math.Abs(x[0].At(point)) < a && Math.Abs(x[1].At(point)) < b ? 0 : 1;
        Formula Wave() => Sin(dice.Between(1, 5) * x[0] + dice.Angle());
        Formula along = Math.Min(1, 1 / (film.Beta * film.Thickness)) * Wave(),
            across = Math.Min(1 / film.Thickness, 1 / film.Beta) * x[1] * Wave();
        problem.Region(new Place("fracture", centre), film.Beta, along + across, f: null);
        problem.Region(new Place("rock", 0.99), 1, Manufactured.Smooth(problem, dice.Decades(0, 0.8), 1), f: null);
        problem.Boundaries(Polygons.Frame(problem));
        problem.Details.Add(dice => centre + direction * new Complex(dice.Within(-a, a), dice.Within(-2 * b, 2 * b)));
    }

    /// <summary>A point near the middle, a direction, and the coordinates along and across that from there.</summary>
    private static (Complex Centre, Complex Direction, Formula[] Axes) Needle(RandomProblem problem)
    {
        (double[] centre, double angle) = (problem.Dice.Point(2, 0.12), problem.Dice.Angle());
        return (ComplexPlane.Point(centre), ComplexPlane.Direction(angle), Turned(Shift(problem.Axes, centre), angle));
    }
}
