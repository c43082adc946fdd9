using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Estimation;
using Cusp.Solving.Patches.Coupling;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Totals;

/// <summary>The report's figures from a stage of patches.</summary>
internal static class PatchTotals
{
    public static Quantities Of(Survey survey, StageEvidence stage, Doubt doubt, Workers workers)
    {
        Setup setup = survey.Setup;
        var finer = new FinerRules(setup, stage.Skeleton, stage.Expansions, stage.Sums, workers);
        ILookup<int, int> byPiece = Enumerable
            .Range(0, stage.Expansions.Length)
            .ToLookup(patch => stage.Skeleton.Networks[patch].Patch.Piece);
        var bars = new PatchBars(survey, stage, finer, byPiece, doubt);
        var ledger = new FluxLedger(
            setup,
            [.. stage.Sums.Faces.Keys.Select(bars.Flux)],
            [.. survey.Pieces.Select((_, piece) => Figure.Sum(byPiece[piece].Select(bars.Source)))]
        );

        var probes = new PatchProbes(stage.Skeleton, stage.Expansions, stage.Residuals);
        var search = new ExtremeSearch(
            setup.Geometry,
            stage.Model,
            survey.Dimension == 3 ? survey.Edges : [],
            0.1 * doubt.Accuracy * stage.Values.Peak + double.Epsilon
        );
        ILookup<int, int> byRegion = byPiece
            .SelectMany(piece => piece, (piece, patch) => (Region: setup.RegionOfPiece[piece.Key], patch))
            .ToLookup(use => use.Region, use => use.patch);
        var regions = new RegionTotals[setup.Regions.Length];
        workers.Run(regions.Length, region =>
        {
            int[] patches = [.. byRegion[region]];
            Extreme Find(int sign) => search.Of(probes.NearExtreme(patches, sign), sign, doubt.Largest);
            regions[region] = new RegionTotals(
                bars.Measure(region, patches),
                bars.Mean(region, patches),
                Find(-1),
                Find(1),
                bars.Energy(region, patches)
            );
        });

        HashSet<int> floating = [.. survey.Grounding.Floating.SelectMany(group => group)];
        ExactErrors? errors = setup.HasExact
            ? TrueErrors.Of(
                setup,
                new ThreadedModel(stage.Model, workers),
                probes.ByPiece(new PatchData(setup), floating, workers)
            )
            : null;
        return new Quantities(ledger.PartFluxes(), ledger.Interfaces(), regions, errors)
        {
            Imbalances = Imbalances(survey, stage, finer, byPiece),
            Supplies = ledger.Supplies(),
        };
    }

    /// <summary>What leaks at an interface goes to the side that takes it up more easily.</summary>
    private static double[] Imbalances(Survey survey, StageEvidence stage, FinerRules finer, ILookup<int, int> byPiece)
    {
        // A tie at a corner passes on some flux of its own.
        double Unconserved(int patch) =>
            stage.Skeleton.TiesOf(patch).Length > 0 ? 0 : stage.Sums.Patches[patch].Unconserved;
        double[] excess =
        [
            .. survey.Pieces.Select(
                (_, piece) => byPiece[piece].Sum(patch => finer.Inside[patch].Leak - Unconserved(patch))
            ),
        ];
        foreach ((Face face, double leak) in finer.Leaks)
        {
            bool isMinus =
                face.IsBoundary || Balance.Resistance(survey, face.Minus) <= Balance.Resistance(survey, face.Plus);
            excess[isMinus ? face.Minus : face.Plus] += leak;
        }

        return Array.ConvertAll(excess, Math.Abs);
    }
}
