using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Coupling;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Totals;

/// <summary>
/// Gives a stage's integrals their error bars. By Green's identity the error of a figure is the sum of the misfits
/// weighted by a dual solution (Becker and Rannacher, Acta Numerica 10, 2001). The energy's dual is u itself, and its
/// relative error, the pollution, stands for what distant misfits do to the other figures. To that are added a figure's
/// change from the stage before, the misfits beside it, and the errors of the rules. Any one of these may vanish by
/// chance. Their factors were fitted on random problems, so that 99 bars in 100 hold the truth.
/// </summary>
internal sealed class PatchBars
{
    public const double OfTrend = 3,
        OfPollution = 3,
        OfRules = 3;

    private const double OfLocalMisfits = 8,
        OfTypicalError = 0.1;

    private readonly Survey survey;
    private readonly StageEvidence stage;
    private readonly StageSums sums;
    private readonly FinerRules finer;
    private readonly Doubt doubt;
    private readonly double pollution;

    /// <summary>For each piece, the relative error of the slopes in it.</summary>
    private readonly double[] slopeShares;

    public PatchBars(Survey survey, StageEvidence stage, FinerRules finer, ILookup<int, int> byPiece, Doubt doubt)
    {
        (this.survey, this.stage, this.finer, this.doubt, sums) = (survey, stage, finer, doubt, stage.Sums);

        // A false source does work on u, as a misfit does.
        double leaked = Range * finer.Inside.Sum(change => Math.Abs(change.Leak));
        pollution = Math.Min(
            1,
            sums.Pollution + leaked / (2 * sums.Patches.Sum(own => own.Energy.Gross + own.KnownEnergy) + double.Epsilon)
        );
        slopeShares =
        [
            .. survey.Pieces.Select(
                (_, piece) =>
                    OfPollution * StageSums.PollutionOf(byPiece[piece].Select(i => sums.Patches[i]))
                    + OfTypicalError * TypicalError([.. byPiece[piece]]) / Range
            ),
        ];
    }

    private double Range => stage.Values.Range + double.Epsilon;

    /// <summary>The integral of f + alpha u over a patch.</summary>
    public Figure Source(int patch)
    {
        LocalNetwork network = stage.Skeleton.Networks[patch];
        double absorbed = network.Sample is { } sample ? Vectors.MaxAbs(sample.Alpha) * network.Patch.Measure : 0;

        // Two rules inside may share a fault. The defect is that of the first against the rules on the rim.
        PatchSums own = sums.Patches[patch];
        double defect = network.Sample is null ? 0 : Math.Min(Math.Abs(own.Defect), own.Source.Gross);
        return own.Source.Widened(OfRules * Math.Abs(finer.Inside[patch].Source) + defect + absorbed * doubt.Largest);
    }

    /// <summary>An integral of the singular terms of a piece's point sources.</summary>
    public Figure OfSingularPart(int piece, Func<KnownSums, Figure> figure)
    {
        if (!Array.Exists(survey.Setup.Extensions.Sources, source => source.Piece == piece))
        {
            return default;
        }

        Figure By(Dictionary<FaceKey, FaceSums> faces) => Figure.Sum(StageSums.KnownIn(piece, faces).Select(figure));
        Figure own = By(sums.Faces);
        return own.Widened(OfRules * Math.Abs(own.Value - By(finer.Faces).Value) + Figure.Rounding * own.Gross);
    }

    public FaceFlux Flux(FaceKey key)
    {
        (Face face, FaceSums own, FaceSums again) = (
            key.Face,
            sums.Faces[key],
            finer.Faces.GetValueOrDefault(key) ?? new FaceSums([], survey.Setup.Extensions)
        );
        Figure Checked(Func<FaceSums, Figure> figure) =>
            figure(own)
                .Widened(
                    OfRules * Math.Abs(figure(own).Value - figure(again).Value) + Figure.Rounding * figure(own).Gross
                );
        int softer =
            face.IsBoundary || survey.Pieces[face.Minus].Beta <= survey.Pieces[face.Plus].Beta ? face.Minus : face.Plus;
        Figure found = own.Found.Widened(
            Trend(own.Found.Value, stage.SumsBefore?.Faces.GetValueOrDefault(key)?.Found.Value, own.Found.Gross)
                + OfLocalMisfits * own.LocalError
                + (own.Found.Gross > 0 ? Checked(part => part.Known[0].Outflow).Error : 0)
                + Math.Max(OfPollution * pollution * own.Found.Gross, slopeShares[softer] * own.FromSlopes)
        );
        return new FaceFlux(
            face,
            own.Parts,
            found + Checked(part => part.Given),
            Checked(part => part.Jump),
            Checked(part => part.Measure).Widened(own.Blur * FaceFlux.Curvature(survey.Geometry, face))
        )
        {
            IsGiven = own.Found.Gross == 0,
        };
    }

    /// <summary>The divergence theorem on each patch's rules gives its measure a second time.</summary>
    public Figure Measure(int region, int[] patches)
    {
        Extensions extensions = survey.Setup.Extensions;
        double Gap(int patch)
        {
            (Vector3D centre, double sum, double blur) = (stage.Expansions[patch].Frame.Centre, 0, 0);
            foreach (RimPart part in stage.Skeleton.Rims[patch])
            {
                foreach (ref readonly RimPoint point in part.Points.AsSpan())
                {
                    // The circumference of a solid of revolution is constant along y, so there only that term is taken.
                    (Vector3D offset, double girth) = (
                        point.At.Position - centre,
                        extensions.Girth(point.At.Position.X)
                    );
                    double rise = extensions.IsAxisymmetric
                        ? 2 * offset.Y * point.At.Normal.Y
                        : offset.Dot(point.At.Normal);
                    sum += (part.IsMinus ? 1 : -1) * girth * point.At.Weight * rise;
                    blur += part.Facet.Face is null ? 0 : girth * FaceSums.BlurOf(point);
                }
            }

            return Math.Abs(sum / survey.Dimension - sums.Patches[patch].Measure) + blur;
        }

        double measure = sums.Regions[region].Measure;
        return new Figure(measure, patches.Sum(Gap) + Figure.Rounding * measure, measure);
    }

    public Figure Mean(int region, int[] patches)
    {
        (double measure, double mean, _) = sums.Regions[region];
        double Averaged(Func<PatchSums, int, double> term) =>
            patches.Sum(i => sums.Patches[i].Measure * term(sums.Patches[i], i)) / measure;
        double ofModel =
                Trend(mean, stage.SumsBefore?.Regions[region].Mean, Range) + TypicalError(patches) + pollution * Range,
            ofRules = Averaged(
                (own, i) => Math.Abs(finer.Inside[i].Mean) + own.Leverage * Math.Abs(own.Defect) / own.Measure
            );
        Figure singular = Figure.Sum(
            patches
                .Select(i => stage.Skeleton.Networks[i].Patch.Piece)
                .Distinct()
                .Select(piece => OfSingularPart(piece, known => known.Content))
        );
        return new Figure(
            mean + Averaged((_, i) => finer.Inside[i].Mean) + singular.Value / measure,
            Math.Min(doubt.Largest, ofModel)
                + OfRules * ofRules
                + Figure.Rounding * stage.Values.Peak
                + singular.Error / measure,
            Averaged((own, _) => Math.Max(Math.Abs(own.Mean), own.Variation / 4)) + singular.Gross / measure
        );
    }

    public Figure Energy(int region, int[] patches)
    {
        Figure energy = sums.Regions[region].Energy;
        double OfRule(int i) =>
            Figure.OfValues * stage.Values.Peak * sums.Patches[i].Throughput
            + sums.Patches[i].Variation * (Math.Abs(sums.Patches[i].Defect) + Math.Abs(finer.Inside[i].Source));
        return energy.Widened(
            Trend(energy.Value, stage.SumsBefore?.Regions[region].Energy.Value, 2 * energy.Gross) / OfTrend
                + patches.Sum(i => sums.Patches[i].MisfitError)
                + (OfPollution * pollution + Figure.Rounding) * energy.Gross
                + OfRules * patches.Sum(OfRule)
        );
    }

    /// <summary>A figure's error by its change; with no stage before, by the error of u.</summary>
    private double Trend(double value, double? before, double gross) =>
        before is double earlier && double.IsFinite(doubt.Share)
            ? OfTrend * doubt.Share * Math.Abs(value - earlier)
            : gross * Math.Min(1, doubt.Largest / Range);

    /// <summary>About the mean magnitude of the error of u on some patches.</summary>
    private double TypicalError(int[] patches) =>
        patches.Sum(i => sums.Patches[i].Measure * stage.Residuals[i].Typical)
        / patches.Sum(i => sums.Patches[i].Measure)
        / (stage.Norms.Level + double.Epsilon)
        * doubt.Largest;
}
