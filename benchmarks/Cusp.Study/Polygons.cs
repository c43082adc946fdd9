using System.Numerics;

namespace Cusp.Study;

/// <summary>Drawings of many materials with corners and junctions, and manufactured solutions.</summary>
internal static class Polygons
{
    public static string[] SideNames { get; } = ["bottom", "right", "top", "left"];

    /// <summary>Up to twelve polygons, discs and holes in a square.</summary>
    public static void Inclusions(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        (int columns, int rows) = (dice.Whole(1, 4), dice.Whole(1, 3));
        List<Place> places = [new("matrix", new Complex(-0.995, -0.995))];
        List<(Func<double[], bool> Holds, int Material)> shapes = [];
        List<string> holes = [];
        for (int i = 0; i < columns * rows; i++)
        {
            double room = 1.0 / Math.Max(columns, rows),
                radius = dice.Between(0.4, 0.85) * room;
            Complex centre =
                new Complex((2.0 * (i % columns) + 1) / columns - 1, (2.0 * (i / columns) + 1) / rows - 1)
                + room * ComplexPlane.Point(dice.Point(2, 0.1));
            Func<double[], bool> holds = point => (ComplexPlane.Point(point) - centre).Magnitude < radius;
            IEnumerable<Sheet> outline = [Sheets.Circle(new Disc(centre, radius))];
            if (dice.Chance(0.35))
            {
                problem.Sketch.Circle("inner", new Disc(centre, radius));
            }
            else
            {
                (int sides, double turn) = (dice.Whole(3, 7), dice.Between(0, 6));
                Complex[] corners =
                [
                    .. Enumerable
                        .Range(0, sides)
                        .Select(j =>
                            centre
                            + Complex.FromPolarCoordinates(
                                radius * dice.Between(0.45, 1),
                                turn + 2 * Math.PI * j / sides
                            )
                        ),
                ];
                Outline(problem, corners, _ => "inner");
                holds = point => Holds(corners, point);
                outline = Sheets.Polygon(corners);
            }

            bool isHole = i > 0 && dice.Chance(0.15);
            shapes.Add((holds, isHole ? -1 : places.Count));
            problem.Shape.Borders.AddRange(
                outline.Select(sheet => new Border(sheet, shapes[^1].Material, 0, isHole ? $"hole{i}" : null, centre))
            );
            if (isHole)
            {
                holes.Add($"hole{i}");
                problem.Hole(new Place(holes[^1], centre));
            }
            else
            {
                places.Add(new Place($"part{i}", centre));
            }
        }

        problem.MaterialAt = point => shapes.Find(shape => shape.Holds(point)).Material;
        problem.Shape.Box(0, SideNames);
        problem.Shape.Unions["inner"] = holes;
        Manufactured.Fill(problem, places, dice.Decades(0, 0.9));
        problem.Boundaries([.. Frame(problem), .. holes]);
    }

    /// <summary>A square cut into up to sixteen quadrangles, of which one in a corner may be missing.</summary>
    public static void Tiles(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        (int columns, int rows, double jitter) = (dice.Whole(2, 4), dice.Whole(1, 4), dice.OneOf(0, 0.25, 0.25));
        double Line(int i, int count) => 2 * (i + (i % count == 0 ? 0 : dice.Between(-jitter, jitter))) / count - 1;
        Complex[] nodes =
        [
            .. Enumerable
                .Range(0, (columns + 1) * (rows + 1))
                .Select(i => new Complex(Line(i % (columns + 1), columns), Line(i / (columns + 1), rows))),
        ];
        int[][] tiles =
        [
            .. Enumerable
                .Range(rows > 1 && dice.Chance(0.4) ? 1 : 0, columns * rows)
                .Where(i => i < columns * rows)
                .Select(i => i + i / columns)
                .Select(first => new[] { first, first + 1, first + columns + 2, first + columns + 1 }),
        ];
        foreach (
            var edge in tiles
                .SelectMany(
                    (tile, i) =>
                        tile.Select((node, side) => (From: node, To: tile[(side + 1) % 4], Side: side, Tile: i))
                )
                .GroupBy(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To)))
        )
        {
            (int from, int to, int side, int tile) = edge.First();
            (int beyond, string? part) = edge.Count() == 1 ? (-1, SideNames[side]) : (edge.Last().Tile, null);
            problem.Sketch.Line(part ?? "inner", nodes[from], nodes[to]);
            problem.Shape.Borders.Add(new Border(Sheets.Line(nodes[from], nodes[to]), tile, beyond, part));
        }

        Complex[][] outlines = [.. tiles.Select(tile => tile.Select(node => nodes[node]).ToArray())];
        problem.Corners.AddRange(nodes.Select(node => new[] { node.Real, node.Imaginary }));
        problem.MaterialAt = point => Array.FindIndex(outlines, outline => Holds(outline, point));
        Manufactured.Fill(
            problem,
            [.. outlines.Select((outline, i) => new Place($"tile{i}", outline.Aggregate(Complex.Add) / 4))],
            dice.Decades(0, 0.9)
        );
        problem.Boundaries(SideNames);
    }

    /// <summary>Draws the square [-1, 1]^2, and returns the names of its sides.</summary>
    public static string[] Frame(RandomProblem problem)
    {
        Outline(problem, ComplexPlane.Rectangle(-1, -1, 1, 1), side => SideNames[side]);
        return SideNames;
    }

    /// <summary>By the number of edges that a ray crosses.</summary>
    public static bool Holds(Complex[] corners, double[] point) =>
        corners
            .Where(
                (a, i) =>
                {
                    Complex b = corners[(i + 1) % corners.Length];
                    return a.Imaginary > point[1] != b.Imaginary > point[1]
                        && point[0] < a.Real + (point[1] - a.Imaginary) * (b - a).Real / (b - a).Imaginary;
                }
            )
            .Count() % 2
        == 1;

    public static void Outline(RandomProblem problem, Complex[] corners, Func<int, string> layer)
    {
        for (int i = 0; i < corners.Length; i++)
        {
            problem.Sketch.Line(layer(i), corners[i], corners[(i + 1) % corners.Length]);
            problem.Corners.Add([corners[i].Real, corners[i].Imaginary]);
        }
    }
}
