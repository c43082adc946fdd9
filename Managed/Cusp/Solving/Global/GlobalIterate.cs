using Cusp.Networks;
using Cusp.Numerics;
using Cusp.Solving.Estimation;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Global;

/// <summary>A stage of <see cref="GlobalNetworks"/>, with its residuals at points that it was not fitted to.</summary>
internal sealed class GlobalIterate(Stage stage, SolveContext context) : Iterate
{
    private const double FinalDensity = 1.5;

    /// <summary>One for each piece.</summary>
    public required Expansion[] Expansions { get; init; }

    /// <summary>Those of the stage before, if there was one.</summary>
    public required Expansion[]? Previous { get; init; }

    public required ValidationResiduals Residuals { get; set; }

    public required ValueSummary Summary { get; init; }

    public required FitCost FitCost { get; init; }

    public double Seconds { get; set; }

    public override Point WorstPlace
    {
        get
        {
            IEnumerable<Points> points = Residuals
                .Sites.Interiors.Select(samples => samples.Points)
                .Concat(Residuals.Sites.Surfaces.Select(samples => samples.Points));
            (double[] sizes, Points at) = Residuals
                .Inside.Concat(Residuals.OnFaces)
                .Zip(points)
                .MaxBy(pair => pair.First.DefaultIfEmpty(-1).Max());
            return at[Array.IndexOf(sizes, sizes.Max())];
        }
    }

    public static GlobalIterate Of(
        Stage stage,
        SolveContext context,
        Expansion[] expansions,
        GlobalIterate? previous,
        FitCost cost
    )
    {
        Sites sites = stage.Draw();
        return context.Supervisor.Time("estimate", () =>
        {
            var residuals = new ValidationResiduals(stage, expansions, sites);
            var summary = ValueSummary.Of(stage, expansions, previous?.Expansions, sites, context.Random);
            return new GlobalIterate(stage, context)
            {
                Expansions = expansions,
                Previous = previous?.Expansions,
                Residuals = residuals,
                Summary = summary,
                FitCost = cost,
                Norms = residuals.Norms,
                Values = new ValueNorms(summary.Peak, summary.Range, summary.Change),
                GeometryError = Global.GeometryError.Of(stage, expansions, sites, context.Random),
                Parameters = expansions.Sum(expansion => expansion.Weights.Length),
                Rows = (cost.Rows, cost.LocalRows),
            };
        });
    }

    public override void CheckClosely()
    {
        Sites sites = stage.Draw(FinalDensity, NarrowFeatures.CheckedPoints);
        Residuals = context.Supervisor.Time("estimate", () => new ValidationResiduals(stage, Expansions, sites));
        Norms = Residuals.Norms;
    }

    public override Peak? UnresolvedFeature()
    {
        Survey survey = stage.Survey;
        bool Matters(int piece, double source) =>
            Relative(source / survey.Pieces[piece].Beta * survey.Grounding.Amplification(piece))
            > context.Options.Tolerance;
        Points[] onFaces = [.. Residuals.Sites.Surfaces.Select(samples => samples.Points)];
        return survey.NarrowFeatures.Unseen(
            piece => Residuals.Sites.Interiors[piece].Points,
            onFaces,
            Values.Peak,
            Matters
        );
    }

    public override (Model Model, Quantities Quantities) Finish(Doubt doubt)
    {
        var integrals = new ModelIntegrals(context.Setup, new ExpansionModel(Expansions), doubt, context.Workers)
        {
            Previous = Previous is null ? null : new ExpansionModel(Previous),
            Peaks = stage.Survey.NarrowFeatures,
            Floating = stage.Survey.Grounding.Floating,
        };
        (Quantities quantities, double[] shifts) = integrals.Take();
        Expansion Raised(Expansion own, double by) => new(own.Basis, [own.Weights[0] + by, .. own.Weights.AsSpan(1)]);
        return (new ExpansionModel([.. Expansions.Zip(shifts, Raised)]), quantities);
    }
}
