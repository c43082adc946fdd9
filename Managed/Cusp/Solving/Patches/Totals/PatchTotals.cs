using Cusp.Geometries;
using Cusp.Geometries.Primitives;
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
        var finer = new FinerRules(setup, stage.Data, stage.Skeleton, stage.Expansions, stage.Sums, workers);
        ILookup<int, int> byPiece = Enumerable
            .Range(0, stage.Expansions.Length)
            .ToLookup(patch => stage.Skeleton.Networks[patch].Patch.Piece);
        var bars = new PatchBars(survey, stage, finer, byPiece, doubt);
        var ledger = new FluxLedger(
            setup,
            [.. stage.Sums.Faces.Keys.Select(bars.Flux)],
            [
                .. survey.Pieces.Select(
                    (_, piece) =>
                        Figure.Sum(byPiece[piece].Select(bars.Source))
                        + bars.OfSingularPart(piece, known => known.Outflow)
                ),
            ]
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
            Source[] sources = Array.FindAll(setup.Extensions.Sources, source =>
                setup.RegionOfPiece[source.Piece] == region && (source.Strength != 0 || source.Dipole != default)
            );
            Extreme Find(int sign) =>
                Array.Find(sources, source => sign * source.Strength > 0 || source.Dipole != default) is Source spike
                    ? new Extreme(
                        new Figure(sign * double.PositiveInfinity, double.NaN),
                        spike.Position.ToArray()[..survey.Dimension]
                    )
                    : search.Of(
                        sources.Length > 0
                            ? probes.NearExtreme(patches, sign, stage.Data.Singular)
                            : probes.NearExtreme(patches, sign),
                        sign,
                        doubt.Largest
                    );
            regions[region] = new RegionTotals(
                bars.Measure(region, patches),
                bars.Mean(region, patches),
                Find(-1),
                Find(1),
                sources.Length > 0 ? new Figure(double.PositiveInfinity, double.NaN) : bars.Energy(region, patches)
            );
        });

        HashSet<int> floating = [.. survey.Grounding.Floating.SelectMany(group => group)];
        ExactErrors? errors = setup.HasExact
            ? TrueErrors.Of(
                setup,
                new ThreadedModel(stage.Model, workers),
                probes.ByPiece(stage.Data, floating, workers)
            )
            : null;
        return new Quantities(ledger.PartFluxes(), ledger.Interfaces(), regions, errors)
        {
            Imbalances = Imbalances(survey, stage, finer, byPiece),
            Supplies = ledger.Supplies(),
            Potentials =
            [
                .. setup.Extensions.Electrodes.Floating.Select(
                    (_, i) => new Figure(stage.Solution.Levels[i], doubt.Largest + Figure.Rounding * stage.Values.Peak)
                ),
            ],
            Variation = setup.Extensions.Sources.Length > 0 ? stage.Values.Range : null,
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

        // An electrode's equation has only the rule's own points, where its figure also has what they miss at corners.
        foreach (Electrode electrode in survey.Setup.Extensions.Electrodes.Floating)
        {
            Figure found = Figure.Sum(
                stage.Sums.Faces.Where(own => electrode.Faces.Contains(own.Key.Face)).Select(own => own.Value.Found)
            );
            double gap = found.Value - electrode.Given;
            excess[electrode.Faces[0].Minus] += Math.Abs(gap) > Figure.Rounding * found.Gross ? gap : 0;
        }

        return Array.ConvertAll(excess, Math.Abs);
    }
}
