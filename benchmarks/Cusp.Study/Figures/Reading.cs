namespace Cusp.Study;

/// <summary>A figure of a report, beside its truth. The verdicts allow for the truth's doubt.</summary>
/// <param name="Figure">Which it is.</param>
/// <param name="Value">As reported; NaN if the report lacks it.</param>
/// <param name="Bar">As reported.</param>
/// <param name="Truth">Null if it is not known.</param>
internal sealed record Reading(Figure Figure, double Value, double Bar, Truth? Truth)
{
    /// <summary>A truth that should be zero is a sum of rounded slopes, and off by this share of its scale.</summary>
    private const double Rounding = 1e-15;

    /// <summary>Taking the truth as exact.</summary>
    public double Miss => Math.Abs(Value - (Truth?.Total.Value ?? double.NaN));

    /// <summary>The least miss that the truth allows. It is infinite if just one of the two is finite.</summary>
    public double LeastMiss =>
        Truth is null || IsRightlyInfinite ? 0
        : double.IsFinite(Miss) ? Math.Max(0, Miss - Truth.Total.Doubt - Rounding * Truth.Scale)
        : double.PositiveInfinity;

    public bool IsCovered => Truth is not null && (IsRightlyInfinite || Miss + Truth.Total.Doubt <= Bar);

    public bool IsUncovered => Truth is not null && !IsRightlyInfinite && !(LeastMiss <= Bar);

    /// <summary>Whether the truth is sharp enough to tell.</summary>
    public bool IsChecked => IsCovered || IsUncovered;

    /// <summary>The least relative error, if "converged" answers for this figure.</summary>
    public double PromisedError =>
        LeastMiss > 0
        && (
            Figure.IsFlux
            || Figure.Kind is FigureKind.Mean or FigureKind.Energy or FigureKind.Potential or FigureKind.Entry
        )
            ? (double.IsFinite(LeastMiss) ? LeastMiss / Truth!.Scale : LeastMiss)
            : 0;

    private bool IsRightlyInfinite =>
        !double.IsFinite(Value)
        && Truth is { Total: var total }
        && (double.IsInfinity(total.Value) || total.IsPrincipalValue);

    /// <summary>Every figure of the report and of any matrix, and those that they should have had.</summary>
    public static Reading[] Of(Report report, ResponseMatrix? matrix, Dictionary<Figure, Truth> truths)
    {
        Reading Read(FigureKind kind, string name, double value, double bar) =>
            new(new Figure(kind, name), value, bar, truths.GetValueOrDefault(new Figure(kind, name)));
        Reading[] readings =
        [
            .. report.Flux.Select(part => Read(FigureKind.Flux, part.Key, part.Value, report.FluxError[part.Key])),
            .. report.Interfaces.SelectMany<InterfaceReport, Reading>(pair =>
                [
                    Read(FigureKind.InterfaceFlux, Figure.Pair(pair.Minus, pair.Plus), pair.Flux, pair.FluxError),
                    Read(FigureKind.InterfaceFlux, Figure.Pair(pair.Plus, pair.Minus), -pair.PlusFlux, pair.FluxError),
                    Read(
                        FigureKind.InterfaceMeasure,
                        Figure.Pair(pair.Minus, pair.Plus),
                        pair.Measure,
                        pair.MeasureError
                    ),
                ]
            ),
            .. report.Regions.SelectMany<RegionReport, Reading>(region =>
                [
                    Read(FigureKind.Measure, region.Name, region.Measure, region.MeasureError),
                    Read(FigureKind.Mean, region.Name, region.Mean, region.MeanError),
                    Read(FigureKind.Minimum, region.Name, region.Minimum, region.MinimumError),
                    Read(FigureKind.Maximum, region.Name, region.Maximum, region.MaximumError),
                ]
            ),
            Read(FigureKind.Energy, "", report.Energy, report.EnergyError),
            .. report.Potential.Select(part =>
                Read(FigureKind.Potential, part.Key, part.Value, report.PotentialError[part.Key])
            ),
            .. from row in (matrix?.Names ?? []).Index()
            from column in matrix!.Names.Index()
            select Read(
                FigureKind.Entry,
                Figure.Pair(row.Item, column.Item),
                matrix!.Values[row.Index][column.Index],
                matrix.Errors[row.Index][column.Index]
            ),
        ];

        // An interface's measure is known under both orders of its regions, and reported under one.
        IEnumerable<Figure> lacking = truths
            .Keys.Where(figure => figure.Kind != FigureKind.InterfaceMeasure)
            .Except(readings.Select(reading => reading.Figure));
        return [.. readings, .. lacking.Select(figure => Read(figure.Kind, figure.Name, double.NaN, double.NaN))];
    }
}
