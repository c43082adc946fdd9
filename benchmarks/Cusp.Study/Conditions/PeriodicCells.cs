using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>The box as a periodic cell, with its effective tensor. The solver is given only the data.</summary>
internal static class PeriodicCells
{
    public static void Describe(RandomProblem problem)
    {
        Action<RandomProblem> describe = problem.Family.IsAxisymmetric || problem.Dice.Chance(0.35) ? Laminate : Discs;
        describe(problem);
    }

    /// <summary>A disc or a hole anywhere in the cell, which mostly crosses the sides. In 3D, a fibre.</summary>
    private static void Discs(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        problem.Arrange(dice.OneOf(Source.Drawing, Source.LevelSet), isUpright: true);
        if (problem.Dimension == 3)
        {
            problem.Extrude(2);
        }

        (double radius, bool isHole) = (dice.Between(0.3, 0.84), dice.Chance(0.2));
        Complex centre;
        do
        {
            centre = new Complex(dice.Between(0, 1), dice.Between(0, 1));
        } while (!CrossesClearly(new Disc(centre, radius)));

        (double beta, double? conductance, double jump) = DrawContact(problem, isHole ? 0 : dice.Decades(-3, 3));
        Disc[] discs =
        [
            .. ComplexPlane
                .Rectangle(-2, -2, 0, 0)
                .Select(shift => new Disc(centre + shift, radius))
                .Where(disc => Depth(disc) > 0),
        ];
        Complex[] within = [.. discs.Select(disc => Clamped(disc.Centre))];
        Place[] places =
            problem.Source == Source.LevelSet
                ? SmoothShapes.Places
                : [new("discs", within), new("matrix", Clamped(centre - new Complex(1, 1)))];
        var section = new Section(problem);
        Array.ForEach(discs, disc => section.Circle(places[0].Name, disc));
        section.Finish(
            point => discs.Any(disc => disc.Distance(point) < 0) ? (isHole ? -1 : 1) : 0,
            Min([.. discs.Select(disc => disc.Distance(problem.Axes))]),
            null
        );
        problem.Traits.Add($"{(isHole ? "hole" : $"disc of beta {beta}")} in {discs.Length} pieces");
        problem.Shape.Detail = 0.01;

        var array = new SquareArray(radius / 2, beta, (1 / conductance ?? 0) / 2);
        Complex gradient = ComplexPlane.Direction(dice.Angle()) / 2;
        Formula Answer(bool isInDisc) => new("(a multipole series)", at =>
            {
                Complex z = (new Complex(at.X, at.Y) - centre) / 2,
                    cell = new(Math.Round(z.Real), Math.Round(z.Imaginary));
                (Dual first, Dual second) = (
                    array.At(z - cell, isInDisc),
                    array.At((z - cell) / Complex.ImaginaryOne, isInDisc)
                );
                Dual u =
                    gradient.Real * (first + cell.Real)
                    + gradient.Imaginary * (new Dual(second.Value, Triple.Up.Cross(second.Gradient)) + cell.Imaginary);
                return new Dual(2 * u.Value + (isInDisc ? jump : 0), u.Gradient);
            });

        problem.RegionFromData(places[1], 1, Answer(false), 0);
        if (!isHole)
        {
            problem.RegionFromData(places[0], beta, Answer(true), 0);
            problem.Contact(0, 1, conductance, jump);
        }
        else if (problem.Source == Source.LevelSet || discs.Length == 1)
        {
            problem.Hole(places[0]);
        }

        problem.Periodic([gradient.Real, gradient.Imaginary, .. problem.Dimension == 3 ? [0] : (double?[])[]]);
        problem.Effective(
            (i, j) =>
                i != j ? 0
                : i < 2 ? array.Effective
                : 1 + (beta - 1) * Math.PI * radius * radius / 4
        );
    }

    /// <summary>
    /// A layer across the last axis, with any two tensors. A solid of revolution has upright tensors and an insulated
    /// side.
    /// </summary>
    private static void Laminate(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        problem.Arrange(Source.LevelSet, isUpright: true, warpChance: 0);
        (int up, bool isRevolved) = (problem.Dimension - 1, problem.Family.IsAxisymmetric);
        (double low, double high) = (dice.Between(-0.9, -0.05), dice.Between(0.05, 0.9));
        Formula y = problem.Axes[up],
            levelSet = (y - low) * (y - high);
        if (problem.Dimension == 3)
        {
            problem.LevelSets(levelSet, null);
            Sheet Level(Sheet bottom, Sheet top, double height) =>
                (s, t) => SheetPoint.Lerp(bottom(s, t), top(s, t), (height + 1) / 2);
            problem.Shape.Box(Layout.BoxSides, [1, 0, 1], (bottom, top) =>
                [bottom, Level(bottom, top, low), Level(bottom, top, high), top]
            );
        }
        else
        {
            var section = new Section(problem);
            Array.ForEach([low, high], height => section.Line("inner", new(-1, height), new(1, height)));
            section.Finish(point => point.Imaginary > low && point.Imaginary < high ? 0 : 1, levelSet, null);
        }

        (double beta, double? conductance, double jump) = DrawContact(problem, dice.Decades(-2, 2));
        Formula[][][] tensors = [Tensors.Constant(problem, beta), Tensors.Constant(problem, 1)];
        (double[] widths, double resistance) = ([high - low, 2 - high + low], 1 / conductance ?? 0);
        Triple Flow(int layer, Triple gradient) => Matrices.Times(tensors[layer], default, gradient);

        // The layers share the gradient along them and the flux across them.
        Triple[] Gradients(Triple mean)
        {
            Triple along = mean - mean[up] * Triple.Unit(up);
            double Slope(int layer, double flux) => (flux - Flow(layer, along)[up]) / tensors[layer][up][up].At([]);
            double Rise(double flux) => widths[0] * Slope(0, flux) + widths[1] * Slope(1, flux) + 2 * resistance * flux;
            double flux = (2 * mean[up] - Rise(0)) / (Rise(1) - Rise(0));
            return [.. widths.Select((_, layer) => along + Slope(layer, flux) * Triple.Unit(up))];
        }

        double[] drawn = isRevolved ? [0, dice.Signed(0.3, 1)] : dice.Vector(problem.Dimension, 1);
        Triple[] gradients = Gradients(Triple.Of(drawn));
        Formula inner = Dot(gradients[0].Coordinates(problem.Dimension), problem.Axes);
        double step = resistance * Flow(0, gradients[0])[up];
        Formula Outer(double height, double rise) =>
            inner + (gradients[1] - gradients[0])[up] * (y - height) + rise + jump;
        problem.TensorOf = layer => tensors[layer];
        problem.RegionFromData(SmoothShapes.Places[0], 1, inner, 0);
        problem.RegionFromData(SmoothShapes.Places[1], 1, If(y > 0, Outer(high, step), Outer(low, -step)), 0);
        problem.Contact(0, 1, conductance, jump);
        problem.Traits.Add("laminate");
        problem.Shape.Detail = 1e-3;
        problem.Periodic([.. drawn.Select((slope, axis) => isRevolved && axis == 0 ? null : (double?)slope)]);
        if (!isRevolved)
        {
            problem.Effective(
                (i, j) =>
                    Gradients(Triple.Unit(j))
                        .Select((gradient, layer) => widths[layer] / 2 * Flow(layer, gradient)[i])
                        .Sum()
            );
        }
    }

    private static (double Beta, double? Conductance, double Jump) DrawContact(RandomProblem problem, double beta)
    {
        Dice dice = problem.Dice;
        bool resists = beta > 0 && dice.Chance(0.4);
        problem.Traits.AddRange(resists ? ["offset contact"] : []);
        return resists ? (beta, Math.Min(1, beta) * dice.Decades(-0.5, 2), dice.Signed(0.1, 1)) : (beta, null, 0);
    }

    /// <summary>The nearest point that is clearly inside the cell.</summary>
    private static Complex Clamped(Complex point) =>
        new(Math.Clamp(point.Real, -0.999, 0.999), Math.Clamp(point.Imaginary, -0.999, 0.999));

    /// <summary>It grazes no side. If it crosses two it holds their corner, so the matrix is one piece.</summary>
    private static bool CrossesClearly(Disc disc)
    {
        const double Margin = 0.03;
        double[] depths = [.. ComplexPlane.Coordinates(disc.Centre).Select(x => x + disc.Radius - 1)];
        return depths.All(depth => Math.Abs(depth) > Margin)
            && (depths.Min() < 0 || disc.Distance(new Complex(1, 1)) < -Margin);
    }

    private static double Depth(Disc disc) => -disc.Distance(Clamped(disc.Centre));
}
