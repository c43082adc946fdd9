using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>Materials whose tensors are not multiples of one another, as those of a <see cref="Warp"/> are.</summary>
internal static class Tensors
{
    private const double RimRadius = 0.9;

    public static void Describe(RandomProblem problem) => problem.Dice.OneOf(Inclusion, Varying)(problem);

    /// <summary>Its values are up to 100 times the least. In a solid of revolution it is upright.</summary>
    public static Formula[][] Constant(RandomProblem problem, double least)
    {
        Triple[] frame = Matrices.Frame(problem.Dice, problem.Family.IsAxisymmetric ? 0 : problem.Dimension);
        double decades = problem.Dice.OneOf(0.5, 2);
        return Matrices.Congruent(
            Matrices.Of(problem.Dimension, (i, j) => frame[j][i]),
            Matrices.Of(problem.Dimension, (i, j) => i == j ? least * problem.Dice.Decades(0, decades) : 0)
        );
    }

    /// <summary>The image of a <see cref="Wedge"/>. In the plane each sector has a linear map of its own.</summary>
    public static void AtCorner(RandomProblem problem)
    {
        problem.Arrange(
            problem.Dimension == 3 ? Source.Mesh : Source.Drawing,
            isUpright: false,
            problem.Dimension == 3 ? 1 : 0.6
        );
        if (problem.Dimension == 3)
        {
            ExtrudedWedges.InPlace(problem);
            return;
        }

        var wedge = new Wedge(problem, mostDecades: 4);
        Complex[] rays =
        [
            .. wedge.Outlines.Select(outline => outline[1] - wedge.Apex),
            wedge.Outlines[^1][^1] - wedge.Apex,
        ];
        static double Cross(Complex a, Complex b) => ((Triple)a).Cross(b).Z;

        // Each ray shrinks along itself; but little if that would shear a sector that is nearly straight.
        double leeway = rays.Zip(rays[1..], (a, b) => Math.Abs(Cross(a, b)) / (a * b).Magnitude).Min();
        double[] shares = [.. rays.Select(_ => leeway < 0.05 ? 1 : Math.Exp(-leeway * problem.Dice.Between(0, 1.2)))];
        shares[^1] = wedge.IsInside ? shares[0] : shares[^1];
        Complex Map(int i, Complex v, int power) =>
            leeway < 0.05
                ? v
                : (
                    Math.Pow(shares[i], power) * Cross(v, rays[i + 1]) * rays[i]
                    + Math.Pow(shares[i + 1], power) * Cross(rays[i], v) * rays[i + 1]
                ) / Cross(rays[i], rays[i + 1]);
        Formula[][] Matrix(int i, int power) =>
            Matrices.Of(2, (row, k) => ((Triple)Map(i, k == 0 ? 1 : Complex.ImaginaryOne, power))[row]);
        Complex Moved(Complex point) =>
            wedge.Apex + Map(wedge.NearestSector(ComplexPlane.Coordinates(point)), point - wedge.Apex, 1);
        problem.TensorOf = i =>
            Matrices.Congruent(
                Matrix(i, 1),
                Matrices.Of(2, (row, k) => row == k ? 1 / (shares[i] * shares[i + 1]) : 0)
            );
        Formula[] Before(int i) =>
            [
                .. Matrix(i, -1)
                    .Zip(ComplexPlane.Coordinates(wedge.Apex), (row, start) =>
                        start + Dot(row, wedge.FromApex(problem.Axes))
                    ),
            ];
        Wedges.Fill(problem, wedge, Moved, Before);
    }

    /// <summary>A ball in a uniform field, inside which the field is uniform too.</summary>
    private static void Inclusion(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        problem.Arrange(dice.OneOf(Source.Drawing, Source.LevelSet), isUpright: false);
        (double radius, int space) = (dice.Between(0.2, 0.8), problem.Space);
        Formula squared = SquaredNorm(problem.Axes);
        var section = new Section(problem);
        section.Circle("inner", new Disc(0, radius));
        section.Finish(point => point.Magnitude < radius ? 0 : 1, squared - radius * radius, RimRadius);

        Formula[][] tensor = Constant(problem, dice.Decades(-3, 2));
        Triple inside = problem.Family.IsAxisymmetric ? Triple.Unit(1) : Triple.Of(dice.Vector(problem.Dimension, 1)),
            outside = 1.0 / space * (Matrices.Times(tensor, default, inside) + (space - 1) * inside);
        Formula Field(Triple gradient) =>
            Dot((1 / outside.Length * gradient).Coordinates(problem.Dimension), problem.Axes);
        problem.TensorOf = material => material == 0 ? tensor : null;
        problem.RegionFromData(problem.PlaceAt("ball", radius / 2), 1, Field(inside), 0);
        problem.RegionFromData(
            problem.PlaceAt("matrix", 0.85),
            1,
            Field(outside) + Field(inside - outside) * Pow(squared / (radius * radius), -space / 2.0),
            0
        );
        problem.Traits.Add("anisotropic ball");
        if (dice.Chance(0.5))
        {
            problem.Open(Field(outside), "domain");
        }
        else
        {
            problem.Dirichlet(problem.Materials[1].Exact!, "domain");
        }
    }

    /// <summary>Manufactured solutions, with tensors that vary and turn. A solid of revolution is a ring.</summary>
    private static void Varying(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        if (problem.Family.IsAxisymmetric)
        {
            problem.ArrangeOffAxis();
        }

        bool isTensor = !problem.Family.IsAxisymmetric || dice.Chance(0.5),
            varies = dice.Chance(0.7);
        problem.Traits.Add(
            !isTensor ? "scalar"
            : varies ? "varying tensors"
            : "constant tensors"
        );
        Formula Shear() =>
            dice.Between(-1, 1)
            + (varies ? dice.Between(0.1, 0.6) * Manufactured.Wave(problem, dice.Between(0.5, 2)) : 0);
        problem.TensorOf = _ => isTensor ? Matrices.Congruent(Matrices.Of(problem.Dimension, (i, j) => i == j ? 1
                        : i > j ? Shear()
                        : 0), Matrices.Of(problem.Dimension, (i, j) => i == j ? dice.Decades(0, 1) : 0)) : null;
        Action<RandomProblem> describe =
            problem.Dimension == 3 ? SmoothShapes.InSpace : dice.OneOf(SmoothShapes.InPlane, Polygons.Tiles);
        describe(problem);
    }
}
