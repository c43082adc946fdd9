using Cusp.Foundation;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Estimation;

/// <summary>
/// A stage's figures with their bars, once checks that the estimate has no part in have had their say.
/// </summary>
/// <param name="Model">Its model, with a mean of zero where nothing fixes the level.</param>
/// <param name="Quantities">Its figures.</param>
/// <param name="Shortfall">How far they are from their targets.</param>
/// <param name="Notes">Sentences for the report.</param>
internal sealed record Review(Model Model, Quantities Quantities, Shortfall Shortfall, string[] Notes)
{
    /// <summary>
    /// A smaller change of u than this allows is mostly chance, and says little of the error's shape.
    /// </summary>
    public const double MostShare = 4;

    /// <summary>The factor by which the model's own share of the bars must still fall.</summary>
    public double Demand { get; private init; }

    /// <summary>Raises the stage's estimate if a check fails.</summary>
    public static Review Of(Iterate iterate, Survey survey, SolveContext context)
    {
        (Estimate estimate, double tolerance) = (iterate.Estimate, context.Options.Tolerance);
        (Model model, Quantities quantities) = iterate.Finish(
            Doubt.OfRules(
                Math.Min(iterate.RelativeError, tolerance),
                Math.Max(tolerance, iterate.RelativeError / 10)
            ) with
            {
                Largest = estimate.Cautious,
                Share = Math.Min(estimate.Cautious / (iterate.Values.Change + double.Epsilon), MostShare),
            }
        );

        // Ranks whose processors round differently must still decide alike.
        (double imbalance, int piece) = Balance.Check(survey, quantities);
        double violation = new MaximumPrinciple(survey).Violation(quantities),
            shown = context.Ranks.Max(Math.Max(imbalance, violation));
        List<string> notes = [];
        if (shown > estimate.Likely)
        {
            double cautious = Math.Max(estimate.Cautious, iterate.Margin * shown);
            iterate.Estimate = estimate with { Likely = shown, Cautious = cautious };
            quantities = quantities.Widened(cautious - estimate.Cautious, quantities.Imbalances[piece]);
            string region = Words.Quote(survey.Setup.Regions[survey.Setup.RegionOfPiece[piece]]);
            string cause =
                violation > imbalance
                    ? "u passes the bounds of the maximum principle"
                    : $"what leaves {region} misses its source by {Words.Rough(quantities.Imbalances[piece])}";
            notes.AddRange(cautious > estimate.Target ? [$"The estimate was raised, because {cause}."] : []);
        }

        // A smaller step is the rounding of data that was meant to be continuous.
        Step[] steps = [.. iterate.Steps.Where(step => step.Size > tolerance * iterate.Values.Range)];
        quantities = InfiniteFigures.Mark(quantities, steps, survey.Setup);
        notes.AddRange(InfiniteFigures.Notes(quantities, steps, survey.Setup));

        Shortfall ShortfallOf(Quantities figures) =>
            Shortfall.Of(figures, survey.Setup, tolerance, iterate.RelativeError);
        Quantities total = quantities.Widened(iterate.GeometryError);
        Shortfall all = ShortfallOf(total);
        double own = ShortfallOf(quantities).Ratio,
            ofGeometry = Math.Max(0, all.Ratio - own);
        return new Review(model, total, all with { Ratio = context.Ranks.Max(all.Ratio) }, [.. notes])
        {
            Demand = context.Ranks.Max(own / Math.Max(ofGeometry / 10, 1 - ofGeometry)),
        };
    }
}
