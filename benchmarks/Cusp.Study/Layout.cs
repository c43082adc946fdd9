using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>A geometry that has been given to a problem, from whichever source the problem chose.</summary>
/// <param name="Places">The materials, in the order of their numbers.</param>
/// <param name="Sides">The parts of the boundary. Those of a rectangle are its bottom, right, top and left.</param>
internal sealed record Layout(Place[] Places, string[] Sides)
{
    /// <summary>A level set's box has these parts; in 2D, the first four.</summary>
    public static string[] BoxSides { get; } = ["ymin", "xmax", "ymax", "xmin", "zmin", "zmax"];

    /// <summary>The square, of one material.</summary>
    public static Layout Square(RandomProblem problem) =>
        problem.Source == Source.LevelSet
            ? Stacked(problem, null, [-1, 1], new Place("plate", 0))
            : Grid(problem, [-1, 1], [-1, 1]);

    /// <summary>The square, with one material below y = height and another above.</summary>
    public static Layout Halves(RandomProblem problem, double height) =>
        problem.Source == Source.LevelSet
            ? Stacked(problem, problem.Axes[1] - height, [-1, height, 1], new Place("minus"), new Place("plus"))
            : Grid(problem, [-1, 1], [-1, height, 1]);

    /// <summary>The square as a level set's box.</summary>
    public static Layout InBox(RandomProblem problem, Formula? levelSet, params Place[] places)
    {
        problem.LevelSets(levelSet, null);
        return new Layout(places, BoxSides[..4]);
    }

    /// <summary>Discs of material 0 in a matrix of material 1, which fills the square or else the given rim.</summary>
    public static Layout Discs(RandomProblem problem, IReadOnlyList<Disc> discs, Disc? rim = null)
    {
        Layout layout;
        if (problem.Source == Source.LevelSet)
        {
            problem.LevelSets(Min([.. discs.Select(disc => disc.Distance(problem.Axes))]), rim?.Distance(problem.Axes));
            layout = new Layout([new Place("minus"), new Place("plus")], rim is null ? BoxSides[..4] : ["domain"]);
        }
        else
        {
            foreach (Disc disc in discs)
            {
                problem.Sketch.Circle("inner", disc);
            }

            // No disc comes this close to the outside.
            var matrix = new Place("matrix", rim is Disc round ? round.Centre + 0.985 * round.Radius : 0.995);
            layout = new Layout(
                [new Place("discs", [.. discs.Select(disc => disc.Centre)]), matrix],
                rim is null ? Polygons.Frame(problem) : DrawRim(problem, rim.Value)
            );
        }

        problem.Shape.Borders.AddRange(discs.Select(disc => new Border(Sheets.Circle(disc), 0, 1, Hub: disc.Centre)));
        if (rim is Disc outer)
        {
            problem.Shape.Borders.Add(new Border(Sheets.Circle(outer), 1, -1, "domain"));
        }
        else
        {
            problem.Shape.Box(1, layout.Sides);
        }

        problem.MaterialAt = point =>
            rim?.Distance(ComplexPlane.Point(point)) >= 0 ? -1
            : discs.Any(disc => disc.Distance(ComplexPlane.Point(point)) < 0) ? 0
            : 1;
        return layout;
    }

    /// <summary>A disc of one material.</summary>
    public static Layout Round(RandomProblem problem, Disc rim)
    {
        string[] sides = DrawRim(problem, rim);
        problem.Shape.Borders.Add(new Border(Sheets.Circle(rim), 0, -1, sides[0]));
        problem.MaterialAt = point => rim.Distance(ComplexPlane.Point(point)) < 0 ? 0 : -1;
        return new Layout([new Place("plate", rim.Centre)], sides);
    }

    /// <summary>A drawing or mesh of the cells between the lines x = xs[i] + shear y and y = ys[j].</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="xs">The rising edges of the columns.</param>
    /// <param name="ys">The rising edges of the rows.</param>
    /// <param name="materialOf">Of a column and row. By default each cell is a material, counted along x first.</param>
    /// <param name="shear">How far the columns lean.</param>
    public static Layout Grid(
        RandomProblem problem,
        double[] xs,
        double[] ys,
        Func<int, int, int>? materialOf = null,
        double shear = 0
    )
    {
        (int columns, int rows) = (xs.Length - 1, ys.Length - 1);
        Complex Lean(Complex point) => point + shear * point.Imaginary;
        int Material(int i, int j) =>
            i < 0 || j < 0 || i >= columns || j >= rows ? -1 : materialOf?.Invoke(i, j) ?? i + columns * j;

        List<(int Material, Complex Centre)> cells = [];
        for (int cell = 0; cell < columns * rows; cell++)
        {
            (int j, int i) = Math.DivRem(cell, columns);
            Complex[] corners = [.. ComplexPlane.Rectangle(xs[i], ys[j], xs[i + 1], ys[j + 1]).Select(Lean)];
            int[] neighbours = [Material(i, j - 1), Material(i + 1, j), Material(i, j + 1), Material(i - 1, j)];
            problem.Sketch.Cell(Material(i, j), corners);
            problem.Shape.Quadrangle(Material(i, j), corners, neighbours, Polygons.SideNames);
            foreach ((int side, int neighbour) in neighbours.Index().Where(each => each.Item < Material(i, j)))
            {
                string layer = neighbour < 0 ? Polygons.SideNames[side] : "inner";
                problem.Sketch.Line(layer, corners[side], corners[(side + 1) % 4]);
            }

            cells.Add((Material(i, j), (corners[0] + corners[2]) / 2));
            problem.Details.Add(dice =>
                Lean(new Complex(dice.Within(xs[i], xs[i + 1]), dice.Within(ys[j], ys[j + 1])))
            );
        }

        problem.Corners.AddRange(xs.SelectMany(x => ys.Select(y => ComplexPlane.Coordinates(Lean(new Complex(x, y))))));
        problem.MaterialAt = point =>
            Material(xs.Count(x => x < point[0] - shear * point[1]) - 1, ys.Count(y => y < point[1]) - 1);
        IEnumerable<Place> places = cells
            .GroupBy(cell => cell.Material, cell => cell.Centre)
            .OrderBy(centres => centres.Key)
            .Select(centres => new Place($"part{centres.Key}", [.. centres]));
        return new Layout([.. places], Polygons.SideNames);
    }

    /// <summary>The box in layers between these heights.</summary>
    private static Layout Stacked(RandomProblem problem, Formula? levelSet, double[] ys, params Place[] places)
    {
        for (int j = 0; j < places.Length; j++)
        {
            int[] neighbours = [j - 1, -1, j + 1 < places.Length ? j + 1 : -1, -1];
            problem.Shape.Quadrangle(j, ComplexPlane.Rectangle(-1, ys[j], 1, ys[j + 1]), neighbours, BoxSides);
        }

        return InBox(problem, levelSet, places);
    }

    /// <summary>Returns the parts of the boundary.</summary>
    private static string[] DrawRim(RandomProblem problem, Disc rim)
    {
        if (problem.Source == Source.LevelSet)
        {
            problem.LevelSets(null, rim.Distance(problem.Axes));
        }
        else
        {
            problem.Sketch.Circle("domain", rim);
        }

        problem.Details.Add(dice => rim.Beside(dice, -dice.Decades(-8, -1)));
        return ["domain"];
    }
}
