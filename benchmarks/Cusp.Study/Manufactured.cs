using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>Gives each material a smooth solution, unrelated to the shape. The source and the jumps follow.</summary>
internal static class Manufactured
{
    /// <summary>Values of beta whose largest ratio is spread evenly over up to so many decades.</summary>
    public static double[] Betas(RandomProblem problem, int count, double decades = 6)
    {
        Dice dice = problem.Dice;
        double contrast = dice.Decades(0, decades);
        double[] betas = [.. Enumerable.Range(0, count).Select(_ => dice.Decades(0, Math.Log10(contrast)))];
        int least = dice.Whole(0, count - 1);
        (betas[(least + dice.Whole(1, Math.Max(1, count - 1))) % count], betas[least]) = (contrast, 1);
        problem.Traits.Add(count == 1 ? "one material" : $"{count} materials, contrast {betas.Max():G2}");
        return betas;
    }

    /// <param name="problem">The problem.</param>
    /// <param name="places">Those of the materials.</param>
    /// <param name="wavenumber">The highest in any solution.</param>
    public static void Fill(RandomProblem problem, IReadOnlyList<Place> places, double wavenumber)
    {
        Dice dice = problem.Dice;
        double[] betas = Betas(problem, places.Count);
        (bool varies, bool reacts, bool hasLevels) = (dice.Chance(0.3), dice.Chance(0.3), dice.Chance(0.5));
        problem.Traits.AddRange([
            $"wavenumber {wavenumber}",
            .. varies ? ["variable beta"] : (string[])[],
            .. reacts ? ["alpha"] : (string[])[],
        ]);
        for (int i = 0; i < betas.Length; i++)
        {
            Formula exact = (hasLevels ? dice.Between(-1, 1) : 0.5) + Smooth(problem, wavenumber, betas[i]);
            Formula beta = varies
                ? betas[i] * Exp(dice.Between(0.2, 1) * Wave(problem, dice.Between(0.5, 2)))
                : betas[i];
            Formula? alpha = reacts ? dice.Decades(-1, 2) * (dice.Chance(0.5) ? 1 : 1.5 + Wave(problem, 1)) : null;
            problem.Region(places[i], beta, exact, f: null, alpha);
        }
    }

    /// <summary>
    /// As in nature, it varies little in a good conductor. Otherwise its level would hang on the last digits of the
    /// fluxes.
    /// </summary>
    public static Formula Smooth(RandomProblem problem, double wavenumber, double beta) =>
        Math.Min(1, 30 / beta) * Ripples(problem, wavenumber);

    public static Formula Wave(RandomProblem problem, double wavenumber) =>
        PlaneWave.Draw(problem, wavenumber).In(problem.Axes);

    private static Formula Ripples(RandomProblem problem, double wavenumber)
    {
        Dice dice = problem.Dice;
        Formula[] x = problem.Axes;
        Formula other = dice.Whole(0, 3) switch
        {
            0 => Exp(Dot(dice.Vector(x.Length, dice.Between(0.3, 1.2)), x)),
            1 => Exp(-dice.Between(0.5, 1 + wavenumber / 2) * SquaredNorm(Shift(x, dice.Point(x.Length, 0.8)))),
            2 => Log(SquaredNorm(Shift(x, dice.Vector(x.Length, dice.Between(2.2, 3))))),
            _ => x[0] * x[^1] * Wave(problem, wavenumber / 2),
        };
        return dice.Between(0.3, 1) * Wave(problem, wavenumber) + dice.Between(-1, 1) * other;
    }
}
