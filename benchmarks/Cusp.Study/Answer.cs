namespace Cusp.Study;

/// <summary>The true u at some points.</summary>
/// <param name="Values">At each point.</param>
/// <param name="Uncertainties">How far off each value may be.</param>
internal sealed record Answer(double[] Values, double[] Uncertainties)
{
    private const int FirstDegree = 3,
        LastDegree = 7;

    /// <summary>A change can vanish at a point by chance, so none is taken as less than this quantile of all.</summary>
    private const double LeastQuantile = 0.9;

    public double Peak => Values.Max(Math.Abs);

    /// <summary>The largest uncertainty, relative to the peak.</summary>
    public double Uncertainty => Uncertainties.Max() / Peak;

    public static Answer Within(double uncertainty, double[] values) =>
        new(values, [.. values.Select(_ => uncertainty)]);

    /// <summary>Raises a solver's degree. The uncertainty is the sum of the changes that are still to come.</summary>
    /// <param name="valuesAt">For a degree; null if that would take too long, which the first two never do.</param>
    /// <param name="goal">For <see cref="Uncertainty"/>.</param>
    /// <param name="decay">The most of one change that is left in the next.</param>
    public static Answer ByRefinement(Func<int, double[]?> valuesAt, double goal, double decay)
    {
        Answer answer = Within(double.PositiveInfinity, valuesAt(FirstDegree)!);
        for (int degree = FirstDegree + 1; degree <= LastDegree && answer.Uncertainty > goal; degree++)
        {
            if (valuesAt(degree) is not double[] finer)
            {
                break;
            }

            double[] changes = [.. finer.Zip(answer.Values, (fine, coarse) => Math.Abs(fine - coarse))];
            double least = changes.Order().ElementAt((int)(LeastQuantile * changes.Length));
            answer = new Answer(finer, [.. changes.Select(change => Math.Max(change, least) * decay / (1 - decay))]);
        }

        return answer;
    }

    public Answer InUnits(double unit, double offset) =>
        new([.. Values.Select(value => offset + unit * value)], [.. Uncertainties.Select(each => unit * each)]);
}
