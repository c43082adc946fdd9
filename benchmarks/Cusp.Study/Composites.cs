using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>From 50 to 400 discs, at random places and of random sizes.</summary>
internal static class Composites
{
    /// <summary>The least gap beside a disc, as a share of its radius. It sets how fast the series converge.</summary>
    private const double Clearance = 0.4;

    public static void Describe(RandomProblem problem)
    {
        problem.Choose();
        problem.Dice.OneOf(InAppliedField, InAppliedField, ManufacturedInSquare)(problem);
    }

    /// <summary>A round sample with no source, whose rim has the u or the flux of a uniform field.</summary>
    private static void InAppliedField(RandomProblem problem)
    {
        Dice dice = problem.Dice;
        var rim = new Disc(0, 0.98);
        List<Disc> discs = Scatter(problem, Math.PI * rim.Radius * rim.Radius, point => -rim.Distance(point));
        Layout layout = Layout.Discs(problem, discs, rim);
        (double beta, Complex field) = (
            Math.Pow(dice.Decades(0.3, 4), dice.OneOf(-1, 1)),
            ComplexPlane.Direction(dice.Angle())
        );
        bool isFixed = dice.Chance(0.7);
        problem.Traits.Add($"beta {beta:0.0e0}, {(isFixed ? "dirichlet" : "flux")}");

        var series = new Lazy<MultipoleSeries>(() => new MultipoleSeries(discs, beta, rim.Radius, field, isFixed));
        const string Text = "(a multipole series)";
        problem.RegionFromData(
            layout.Places[0],
            beta,
            new Formula(Text, at => series.Value.InDisc(new(at.X, at.Y))),
            0
        );
        problem.RegionFromData(layout.Places[1], 1, new Formula(Text, at => series.Value.InMatrix(new(at.X, at.Y))), 0);
        Formula uniform = Dot(ComplexPlane.Coordinates(field), problem.Axes);
        problem.Given(isFixed, isFixed ? uniform : 1 / rim.Radius * uniform, layout.Sides);
        problem.Details.Add(dice => rim.Beside(dice, -dice.Decades(-8, -1)));
    }

    private static void ManufacturedInSquare(RandomProblem problem)
    {
        List<Disc> discs = Scatter(problem, 4, point => 1 - Math.Max(Math.Abs(point.Real), Math.Abs(point.Imaginary)));
        Layout layout = Layout.Discs(problem, discs);
        Manufactured.Fill(problem, layout.Places, problem.Dice.Decades(0, 0.9));
        problem.Boundaries(layout.Sides);
    }

    /// <summary>Random sequential addition, largest first, to cover from a tenth to a third of the domain.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="area">Of the domain.</param>
    /// <param name="depth">How far a point is inside the domain.</param>
    private static List<Disc> Scatter(RandomProblem problem, double area, Func<Complex, double> depth)
    {
        const double Margin = 0.02,
            ShrinkageAtEachMiss = 0.9995;
        Dice dice = problem.Dice;
        int count = (int)(50 * dice.Decades(0, Math.Log10(8)));
        double spread = dice.Between(0, 0.8);
        double[] sizes = [.. Enumerable.Range(0, count).Select(_ => dice.Decades(-spread, 0)).OrderDescending()];
        double scale = Math.Sqrt(dice.Between(0.1, 0.33) * area / (Math.PI * sizes.Sum(size => size * size)));
        List<Disc> discs = [];
        bool Fits(Disc disc) =>
            depth(disc.Centre) > (1 + Clearance) * disc.Radius + Margin
            && discs.All(other =>
                other.Distance(disc.Centre) > disc.Radius + Clearance * Math.Max(disc.Radius, other.Radius)
            );
        foreach (double size in sizes)
        {
            var disc = new Disc(ComplexPlane.Point(dice.Point(2, 1)), scale * size);
            while (!Fits(disc))
            {
                disc = new Disc(ComplexPlane.Point(dice.Point(2, 1)), ShrinkageAtEachMiss * disc.Radius);
            }

            discs.Add(disc);
        }

        problem.Traits.Add($"{count} discs cover {discs.Sum(disc => Math.PI * disc.Radius * disc.Radius) / area:P0}");
        problem.Details.AddRange(
            discs.Select(disc => (Func<Dice, Complex>)(dice => disc.Beside(dice, disc.Radius * dice.Within(-0.3, 0.2))))
        );
        return discs;
    }
}
