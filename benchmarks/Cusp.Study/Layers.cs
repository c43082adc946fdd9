using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>
/// Concentric shells in an applied field, with no sources and perfect or resistive contacts. In each shell a harmonic
/// polynomial H of degree m gives the solution H (a + b r^(2 - d - 2m)), with a and b carried outward from the core.
/// </summary>
internal static class Layers
{
    private const double ResistiveShare = 0.3;

    public static void Circles(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        Complex centre = ComplexPlane.Point(dice.Point(2, 0.25));
        List<double> radii = [dice.Between(0.3, 0.7)];
        for (int count = dice.Whole(1, 4); radii.Count < count; )
        {
            radii.Insert(0, radii[0] * (1 - dice.Decades(-2, -0.3)));
        }

        radii.ForEach(radius => problem.Sketch.Circle("inner", new Disc(centre, radius)));
        double[] bounds = [0, .. radii, radii[^1] + 0.02];
        Place[] places =
        [
            .. bounds[1..].Select((outer, i) => new Place($"shell{i}", centre + (bounds[i] + outer) / 2)),
        ];
        Concentric(problem, centre, [.. radii], Manufactured.Betas(problem, places.Length), places, ResistiveShare);
        problem.Shape.Box(radii.Count, Polygons.SideNames);
        problem.Boundaries(Polygons.Frame(problem));
    }

    /// <summary>Fills circles that are already drawn. About the given share of the contacts resist.</summary>
    public static void Concentric(
        RandomProblem problem,
        Complex centre,
        double[] radii,
        double[] betas,
        Place[] places,
        double resistiveShare
    )
    {
        Dice dice = problem.Dice;
        problem.MaterialAt = point => radii.Count(radius => (ComplexPlane.Point(point) - centre).Magnitude > radius);
        problem.Shape.Concentric(centre, radii);
        foreach ((double inner, double outer) in radii.Zip(radii[1..]))
        {
            problem.Details.Add(dice => new Disc(centre, inner).Beside(dice, dice.Within(-1, 2) * (outer - inner)));
        }

        Formula[] x = Shift(problem.Axes, ComplexPlane.Coordinates(centre));
        (int, Formula) Mode(int m) =>
            (m, Pow(SquaredNorm(x), m / 2.0) * Cos(m * Atan2(x[1], x[0]) + dice.Between(0, 6)));
        Fill(problem, x, radii, betas, [Mode(1), Mode(dice.Whole(2, 6))], places, resistiveShare);
    }

    public static void Sphere(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        double[] centre = dice.Point(3, 0.2);
        Formula[] x = Shift(problem.Axes, centre);
        double radius = dice.Between(0.25, 0.65);
        problem.Shape.Concentric(Triple.Of(centre), [radius]);
        problem.Shape.Box(1, Layout.BoxSides);
        problem.LevelSets(SquaredNorm(x) - radius * radius, null);
        (int, Formula)[] modes = [(1, Dot(dice.Vector(3, 1), x)), (2, x[0] * x[2])];
        Fill(problem, x, [radius], Manufactured.Betas(problem, 2), modes, SmoothShapes.Places, ResistiveShare);
        problem.Boundaries(SmoothShapes.Sides(problem));
    }

    private static void Fill(
        RandomProblem problem,
        Formula[] x,
        double[] radii,
        double[] betas,
        (int Degree, Formula Harmonic)[] modes,
        Place[] places,
        double resistiveShare
    )
    {
        Dice dice = problem.Dice;
        double?[] conductances =
        [
            .. radii.Select(
                (_, i) =>
                    dice.Chance(resistiveShare) ? dice.Decades(-1, 2) * Math.Min(betas[i], betas[i + 1]) : (double?)null
            ),
        ];
        problem.Traits.Add(conductances.Any(h => h is not null) ? "contact resistance" : "perfect contacts");
        Formula[] exact = [.. betas.Select(_ => (Formula)0)];
        foreach ((int p, Formula harmonic) in modes)
        {
            int q = 2 - x.Length - p;
            List<(double A, double B)> shells = [(1, 0)];
            foreach ((int i, double r) in radii.Index())
            {
                (double rising, double falling) = (shells[i].A * Math.Pow(r, p), shells[i].B * Math.Pow(r, q));
                double flux = betas[i] * (p * rising + q * falling) / r,
                    value = rising + falling + (flux / conductances[i] ?? 0),
                    slope = r * flux / betas[i + 1];
                shells.Add(
                    ((slope - q * value) / (p - q) / Math.Pow(r, p), (p * value - slope) / (p - q) / Math.Pow(r, q))
                );
            }

            double scale = dice.Between(0.3, 1) / shells[^1].A / Math.Pow(1.3, p);
            exact =
            [
                .. shells.Select(
                    (shell, i) =>
                        exact[i]
                        + harmonic
                            * (scale * shell.A + (i == 0 ? 0 : scale * shell.B * Pow(SquaredNorm(x), (q - p) / 2.0)))
                ),
            ];
        }

        for (int i = 0; i < betas.Length; i++)
        {
            problem.Region(places[i], betas[i], exact[i], f: 0);
        }

        for (int i = 0; i < radii.Length; i++)
        {
            problem.Contact(i, i + 1, conductances[i]);
        }
    }
}
