using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Surveying;

namespace Cusp.Solving;

/// <summary>
/// The report's figures from any model that is smooth on each piece, by rules on the whole pieces and faces.
/// </summary>
internal sealed class ModelIntegrals(Setup setup, Model model, Doubt doubt, Workers workers)
{
    /// <summary>The change of a flux from the stage before is read at one in this many points.</summary>
    private const int Stride = 3;

    /// <summary>
    /// The factors in a flux's bar, fitted on random problems: on the magnitudes of its changes from the stage before,
    /// on what the balance corrected, and on the misfits of its condition.
    /// </summary>
    private const double OfChanges = 0.3,
        OfCorrection = 4,
        OfMisfits = 0.2;

    /// <summary>Those in a mean's: on the mean magnitude of the change, and on the largest error of u.</summary>
    private const double OfMeanChange = 2,
        OfLargest = 0.03;

    private readonly ThreadedModel model = new(model, workers);

    /// <summary>The model of the stage before, if there was one.</summary>
    public Model? Previous { get; init; }

    /// <summary>Those of the data, if they have been searched for.</summary>
    public NarrowFeatures? Peaks { get; init; }

    /// <summary>Groups of pieces whose mean is to be zero.</summary>
    public IReadOnlyList<int[]> Floating { get; init; } = [];

    /// <summary>The figures, and the constant that was added to u on each piece for them.</summary>
    public (Quantities Quantities, double[] Shifts) Take()
    {
        var faceRules = new FaceRules(setup.Geometry, doubt.Accuracy);
        PieceIntegrals[] pieces =
        [
            .. setup.Geometry.Pieces.Select(
                (_, piece) =>
                    new PieceIntegrals(setup, model, piece, doubt, Peaks?.Within(piece) ?? [], faceRules, workers)
            ),
        ];
        (double low, double high) = (pieces.Min(piece => piece.Values.Min()), pieces.Max(piece => piece.Values.Max()));
        double peak = Math.Max(Math.Abs(low), Math.Abs(high));
        (FaceFlux[] entries, double[] imbalances) = OverFaces(pieces, faceRules, high - low, peak);
        double[] changes =
        [
            .. pieces.Select(piece =>
                Previous is null
                    ? 0
                    : OfMeanChange * doubt.Share * piece.MeanChange(Previous) + OfLargest * doubt.Largest
            ),
        ];
        var ledger = new FluxLedger(
            setup,
            entries,
            [.. pieces.Zip(changes, (piece, change) => piece.SourceWithin(change))]
        );
        Figure[] means = [.. pieces.Zip(changes, (piece, change) => piece.Mean().Widened(change))],
            shifts = new Figure[pieces.Length];
        foreach (int[] group in Floating)
        {
            Figure mean = MeanOf(group, pieces, piece => means[piece]);
            Array.ForEach(group, piece => shifts[piece] = -mean);
        }

        var quantities = new Quantities(
            ledger.PartFluxes(),
            ledger.Interfaces(),
            [
                .. Enumerable
                    .Range(0, pieces.Length)
                    .GroupBy(piece => setup.RegionOfPiece[piece])
                    .OrderBy(region => region.Key)
                    .Select(region => OverRegion([.. region], pieces, means, shifts, peak)),
            ],
            setup.HasExact ? TrueErrors.Of(setup, model, [.. pieces.Select(piece => piece.Samples())]) : null
        )
        {
            Imbalances = imbalances,
            Supplies = ledger.Supplies(),
        };
        return (
            Previous is null ? quantities.Widened(doubt.Largest) : quantities,
            Array.ConvertAll(shifts, shift => shift.Value)
        );
    }

    private static Figure MeanOf(int[] some, PieceIntegrals[] pieces, Func<int, Figure> meanOf)
    {
        double[] measures = Array.ConvertAll(some, piece => pieces[piece].Measure.Value);
        double level = meanOf(some[0]).Value;
        double Averaged(Func<Figure, double> term) =>
            some.Zip(measures, (piece, measure) => measure * term(meanOf(piece))).Sum() / measures.Sum();
        return new Figure(level + Averaged(mean => mean.Value - level), Averaged(mean => mean.Error));
    }

    /// <summary>Before any correction, and less what the rules themselves may be to blame for.</summary>
    private static double[] Imbalances(Face[] faces, (FluxPoint[] Points, double Error)[] read, PieceIntegrals[] pieces)
    {
        const double Caution = 3;
        Figure[] excess = Array.ConvertAll(pieces, piece => -piece.TotalSource);
        foreach ((Face face, (FluxPoint[] points, double error)) in faces.Zip(read))
        {
            (Figure flux, Figure jump) = (
                Sum(points, point => point.Flux, error),
                Sum(points, point => point.FluxJump, error)
            );
            excess[face.Minus] += flux;
            if (!face.IsBoundary)
            {
                excess[face.Plus] += -(flux + jump);
            }
        }

        return Array.ConvertAll(excess, own => Math.Max(0, Math.Abs(own.Value) - Caution * own.Error));
    }

    private static Figure Sum(IEnumerable<FluxPoint> points, Func<FluxPoint, double> term, double share) =>
        Figure.Sum(
            points
                .Select(term)
                .Select(value => new Figure(value, (share + Figure.Rounding) * Math.Abs(value), Math.Abs(value)))
        );

    /// <param name="face">The face.</param>
    /// <param name="points">Its points.</param>
    /// <param name="ofRule">The relative error of their rule.</param>
    /// <param name="ofModel">The error of the flux through all of it where that is not given.</param>
    private IEnumerable<FaceFlux> Entries(Face face, FluxPoint[] points, double ofRule, double ofModel) =>
        from own in points.GroupBy(point => point.Parts)
        group own by string.Join(' ', own.Key) into same
        let some = same.SelectMany(own => own).ToArray()
        select new FaceFlux(
            face,
            some[0].Parts,
            Sum(some, point => point.Flux, ofRule)
                .Widened(Array.Exists(some, point => point.Uncertainty > 0) ? ofModel : 0),
            Sum(some, point => point.FluxJump, ofRule),
            Sum(some, point => point.Weight, face.Curve is null ? ofRule : 0)
                .Widened(FaceFlux.Curvature(setup.Geometry, face) * some.Sum(point => point.Weight * point.Blur))
        )
        {
            IsGiven = Array.TrueForAll(some, point => point.Uncertainty == 0),
        };

    /// <summary>
    /// Reads the fluxes, makes them balance, and hands them to the pieces. Gives the imbalances before that.
    /// </summary>
    private (FaceFlux[] Entries, double[] Imbalances) OverFaces(
        PieceIntegrals[] pieces,
        FaceRules rules,
        double range,
        double peak
    )
    {
        (Face[] faces, var meter) = (setup.Geometry.Faces, new FluxMeter(setup, model, rules));
        (FluxPoint[] Points, double Error)[] read =
        [
            .. faces.Select(
                (face, i) => meter.Over(face, doubt.Accuracy, range, Peaks?.FinestOn(i) ?? double.PositiveInfinity)
            ),
        ];
        FluxPoint[][] balanced = [.. read.Select(own => own.Points.ToArray())];
        double tolerance = doubt.Accuracy * peak + double.Epsilon;
        FluxBalance.Enforce(
            faces,
            balanced,
            [.. pieces.Select(piece => piece.TotalSource.Value)],
            [.. pieces.Select(piece => piece.TotalSource.Error * 30 * meter.ErrorLength / tolerance)]
        );

        FluxMeter? earlier = Previous is null ? null : new FluxMeter(setup, Previous, rules);
        List<FaceFlux> entries = [];
        foreach ((Face face, (FluxPoint[] raw, double ofRule), FluxPoint[] points) in faces.Zip(read, balanced))
        {
            double ofModel =
                OfChanges * doubt.Share * (earlier?.Change(face, raw, Stride) ?? 0)
                + OfCorrection * Math.Abs(points.Sum(point => point.Flux) - raw.Sum(point => point.Flux))
                + OfMisfits * points.Sum(point => point.Misfit);
            entries.AddRange(Entries(face, points, ofRule, ofModel));
            Array.ForEach<int>(face.IsBoundary ? [face.Minus] : [face.Minus, face.Plus], piece =>
                pieces[piece].AddFace(face, points, ofRule)
            );
        }

        return ([.. entries], Imbalances(faces, read, pieces));
    }

    private RegionTotals OverRegion(int[] own, PieceIntegrals[] pieces, Figure[] means, Figure[] shifts, double peak)
    {
        var search = new ExtremeSearch(setup.Geometry, model, [], 0.1 * doubt.Accuracy * peak + double.Epsilon);
        Extreme Find(int sign) =>
            own.GroupBy(piece => shifts[piece])
                .Select(alike =>
                {
                    Extreme found = search.Of(
                        alike.SelectMany(piece => pieces[piece].NearExtreme(sign)),
                        sign,
                        doubt.Largest
                    );
                    return found with { Value = found.Value + alike.Key };
                })
                .MaxBy(found => sign * found.Value.Value)!;
        return new RegionTotals(
            Figure.Sum(own.Select(piece => pieces[piece].Measure)),
            MeanOf(own, pieces, piece => means[piece] + shifts[piece])
                + new Figure(
                    0,
                    Figure.Rounding * peak,
                    MeanOf(own, pieces, piece => new Figure(pieces[piece].MeanMagnitude(shifts[piece].Value))).Value
                ),
            Find(-1),
            Find(1),
            Figure.Sum(own.Select(piece => pieces[piece].Energy(means[piece], Previous, doubt.Share)))
        );
    }
}
