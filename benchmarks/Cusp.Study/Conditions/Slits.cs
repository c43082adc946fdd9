using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>
/// An electrode or a wall of no thickness on y = 0, in one material or between two: a strip, in elliptic coordinates,
/// or a disc, in oblate spheroidal ones.
/// </summary>
internal static class Slits
{
    /// <summary>Tells the formulas which side of the slit a point is on.</summary>
    private const double Beside = 1e-300;

    public static void Describe(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        (bool isWall, bool isDisc, int count) = (dice.Chance(0.35), problem.Family.IsAxisymmetric, dice.Whole(1, 2));
        bool isOpen = count == 1 && problem.Dimension == 2 && dice.Chance(0.5);
        problem.Arrange(
            count == 2 && problem.Dimension == 2 && dice.Chance(0.5) ? Source.Drawing : Source.Mesh,
            isUpright: false
        );
        (double a, double[] betas) = (dice.Between(0.1, 0.8), Manufactured.Betas(problem, count, decades: 3));
        (Place[] places, string[] sides) = Draw(problem, a, count - 1);
        problem.Traits.Add(isWall ? "wall" : "electrode");

        // With z = x + i y, root = sqrt(z^2 - a^2) and z + root = a exp(mu + i nu).
        (Formula x, Formula y) = (problem.Axes[0], problem.Axes[1]);
        Formula size = Pow(SquaredNorm(x - a, y) * SquaredNorm(x + a, y), 0.25),
            phase = 0.5 * (Atan2(y, x - a) + Atan2(y, x + a));
        Formula[] root = [size * Cos(phase), size * Sin(phase)];
        Formula mu = 0.5 * Log(SquaredNorm(x + root[0], y + root[1]) / (a * a)),
            sine = (y + root[1]) / (a * Exp(mu)),
            angle = Atan2(Sinh(mu), 1);
        (double value, double along, double across) = (
            dice.Between(-1, 1),
            isDisc ? 0 : dice.Signed(0.1, 0.7),
            dice.Signed(0.1, 0.7)
        );
        double charge = isWall || (isOpen && !isDisc) ? 0 : dice.Signed(0.2, 0.7);
        Formula even = isWall ? along * x : along * root[0] + charge * (isDisc ? angle : mu),
            odd = !isWall ? y
            : isDisc ? y + 2 * a / Math.PI * sine * (1 - Sinh(mu) * (Math.PI / 2 - angle))
            : root[1];
        foreach ((Place place, double beta) in places.Zip(betas))
        {
            Action<Place, Formula, Formula, Formula, Formula?> add = isOpen ? problem.RegionFromData : problem.Region;
            add(place, beta, value + even + across / beta * odd, 0, null);
        }

        if (count == 2)
        {
            problem.Contact(0, 1);
        }

        if (isWall)
        {
            problem.Insulate("slit");
        }
        else if (dice.Chance(0.5))
        {
            double length = isDisc ? 2 * a : problem.Shape.Girth(default);
            problem.Floating(Condition.Dirichlet(value), -Math.PI * length * charge * (betas[0] + betas[^1]), "slit");
        }
        else
        {
            problem.Dirichlet(value, "slit");
        }

        if (!isOpen)
        {
            problem.Boundaries(sides);
            return;
        }

        problem.Open(value + charge * Math.PI / 2 + along * x + across * y, sides);
        if (isDisc && !isWall)
        {
            problem.Matrix(["slit"], (_, _) => 8 * a);
        }
    }

    /// <summary>Two rows of cells, of material 0 and the one given. In 3D they have insulated ends.</summary>
    private static (Place[] Places, string[] Sides) Draw(RandomProblem problem, double a, int upper)
    {
        double half = problem.Dice.Between(0.3, 0.9);
        double[] xs = problem.Family.IsAxisymmetric ? [0, a, 1] : [-1, -a, a, 1];
        if (problem.Dimension == 3)
        {
            problem.Extrude(2 * half);
        }

        bool IsOnSlit(double[][] corners) => corners.All(at => at[1] == 0 && Math.Abs(at[0]) <= a);
        var mesh = new SolidMesh { ThinPartOf = corners => IsOnSlit(corners) ? "slit" : null };
        foreach ((int column, int row) in Enumerable.Range(0, 2 * xs.Length - 2).Select(cell => Math.DivRem(cell, 2)))
        {
            Complex[] corners = ComplexPlane.Rectangle(xs[column], row - 1, xs[column + 1], row);
            bool isSlit = Math.Abs(xs[column] + xs[column + 1]) < 2 * a;
            string? middle =
                isSlit ? "slit"
                : upper > 0 ? "inner"
                : null;
            string?[] layers =
            [
                row == 0 ? "ymin" : middle,
                column == xs.Length - 2 ? "xmax" : null,
                row == 0 ? middle : "ymax",
                column == 0 ? "xmin" : null,
            ];
            problem.Sketch.Cell(row * upper, corners);
            mesh.Prism(row * upper, corners[..3], _ => -half, _ => half);
            mesh.Prism(row * upper, [corners[0], .. corners[2..]], _ => -half, _ => half);
            foreach ((int side, string? layer) in layers.Index().Where(each => each.Item is not null))
            {
                (Complex from, Complex to, Complex inward) = (
                    corners[side],
                    corners[(side + 1) % 4],
                    new(0, (2 * row - 1) * Beside)
                );
                bool isRepeat = row == 1 && side == 0;
                if (!isRepeat && problem.Dimension == 2)
                {
                    problem.Sketch.Line(layer!, from, to);
                }

                Sheet line = Sheets.Eased(Sheets.Line(from + inward, to + inward));
                problem.Shape.Borders.AddRange(
                    layer != "inner" ? [new Border(line, row * upper, -1, layer)]
                    : isRepeat ? []
                    : [new Border(line, 0, 1)]
                );
            }
        }

        problem.Shape.Detail = 1e-3;
        problem.MaterialAt = at =>
            at[0] < xs[0] || Math.Abs(at[1]) < 1e-12 || Math.Abs(Triple.Of(at).Z) > half ? -1
            : at[1] > 0 ? upper
            : 0;
        Place[] places =
        [
            .. Enumerable.Range(0, upper + 1).Select(row => new Place($"part{row}", new Complex(0.9, row - 0.5))),
        ];
        if (problem.Dimension == 3)
        {
            string PartOf(double[][] corners, int _) =>
                Array.Find(Layout.BoxSides[..4], side =>
                    corners.All(at => at[side[0] - 'x'] == (side[^1] == 'x' ? 1 : -1))
                ) ?? "ends";
            places = mesh.Finish(problem, PartOf).Places;
            problem.Insulate("ends");

            // On the edges of a wall u has two values.
            problem.Edges.Clear();
        }

        double[] Near(Dice dice) =>
            (
                new Triple(dice.OneOf(-a, a, dice.Within(-a, a)), 0, dice.Within(-half, half))
                + dice.Decades(-6, -1) * ComplexPlane.Direction(dice.Angle())
            ).Coordinates(problem.Dimension);
        problem.Interiors.AddRange(Enumerable.Repeat(Near, 10));
        return (places, Layout.BoxSides[..(problem.Family.IsAxisymmetric ? 3 : 4)]);
    }
}
