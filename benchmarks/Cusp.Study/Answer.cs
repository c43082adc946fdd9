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

    /// <summary>The figures before any change of units, if a reference solver gave them.</summary>
    public Totals? Totals { get; init; }

    public double Peak => Values.Max(Math.Abs);

    /// <summary>The largest uncertainty, relative to the peak.</summary>
    public double Uncertainty => Uncertainties.Max() / Peak;

    public static Answer Within(double uncertainty, double[] values) =>
        new(values, [.. values.Select(_ => uncertainty)]);

    /// <summary>Raises a solver's degree. The uncertainty is the sum of the changes that are still to come.</summary>
    /// <param name="answerAt">For a degree; null if that would take too long, which the first two never do.</param>
    /// <param name="goal">For <see cref="Uncertainty"/>.</param>
    /// <param name="decay">The most of one change that is left in the next.</param>
    /// <param name="rounding">The relative error that the solver leaves in its figures at any degree.</param>
    public static Answer ByRefinement(Func<int, Answer?> answerAt, double goal, double decay, double rounding)
    {
        Answer coarser = answerAt(FirstDegree)!,
            answer = Within(double.PositiveInfinity, coarser.Values);
        for (int degree = FirstDegree + 1; degree <= LastDegree && !answer.Meets(goal); degree++)
        {
            if (answerAt(degree) is not Answer finer)
            {
                break;
            }

            double[] changes = [.. finer.Values.Zip(coarser.Values, (fine, coarse) => Math.Abs(fine - coarse))];
            double least = changes.Order().ElementAt((int)(LeastQuantile * changes.Length));
            answer = finer with
            {
                Uncertainties = [.. changes.Select(change => Math.Max(change, least) * decay / (1 - decay))],
                Totals = finer.Totals!.Against(coarser.Totals!, decay / (1 - decay), rounding),
            };
            coarser = finer;
        }

        return answer;
    }

    public Answer In(Units units) =>
        this with
        {
            Values = [.. Values.Select(value => units.Offset + units.U * value)],
            Uncertainties = [.. Uncertainties.Select(each => units.U * each)],
        };

    /// <summary>Bars are far tighter than the tolerance, so the energy must be sharper than u.</summary>
    private bool Meets(double goal) =>
        Uncertainty <= goal && Totals!.Of(FigureKind.Energy).All(energy => energy.Doubt <= goal / 20 * energy.Value);
}
