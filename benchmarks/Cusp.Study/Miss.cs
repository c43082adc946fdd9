namespace Cusp.Study;

/// <summary>How far a solution is from the answer, as max|u - exact| / max|exact|; NaN if a value is missing.</summary>
/// <param name="Error">Taking the answer as exact.</param>
/// <param name="Least">The least that the answer's uncertainty allows.</param>
/// <param name="Most">The most that it allows.</param>
/// <param name="Where">The worst point, in the file's coordinates.</param>
internal sealed record Miss(double Error, double Least, double Most, double[] Where)
{
    /// <summary>The max|exact|, which leaves out each point source's own term in its material.</summary>
    public double Peak { get; private init; }

    public static Miss Unknown { get; } = new(double.NaN, double.NaN, double.NaN, []);

    public static Miss Of(RandomProblem problem, Solution solution, double[][] probes, Answer answer)
    {
        double[][] points = Array.ConvertAll(probes, problem.Placement.InFileUnits);
        double[] values = solution.Values([.. points.SelectMany(point => point)]),
            gaps = [.. values.Zip(answer.Values, (value, truth) => value - truth)];

        // Where only fluxes are given, any constant may be added, and the solver's own choice sets the size of u.
        double level = problem.IsFloating ? gaps[0] + gaps.Take(Probes.EvenCount).Average(gap => gap - gaps[0]) : 0,
            peak = answer
                .Values.Zip(probes, (truth, probe) => Math.Abs(truth + level - problem.SingularTermAt(probe)))
                .Max();
        double[] errors = [.. gaps.Select(gap => Math.Abs(gap - level))];

        // The answer's own level may be far larger than u, and its values are rounded to that level's last place.
        double rounding = Math.BitIncrement(Math.Abs(level)) - Math.Abs(level);
        double Worst(int sign) =>
            errors
                .Zip(answer.Uncertainties, (error, doubt) => error + sign * (doubt + rounding))
                .Aggregate(0.0, Math.Max) / peak;
        int worst = Array.IndexOf(errors, errors.Aggregate(Math.Max));
        return new Miss(Worst(0), Worst(-1), Worst(1), points[worst]) { Peak = peak };
    }
}
