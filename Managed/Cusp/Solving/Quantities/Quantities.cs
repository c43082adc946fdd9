namespace Cusp.Solving;

/// <summary>
/// The integral of beta du/dn on each side of the faces between two regions, with n from minus to plus.
/// </summary>
/// <param name="Minus">Index into <see cref="Problems.Setup.Regions"/>; never above <paramref name="Plus"/>.</param>
/// <param name="Plus">Index into <see cref="Problems.Setup.Regions"/>.</param>
/// <param name="MinusFlux">From the minus side.</param>
/// <param name="PlusFlux">From the plus side; it differs by the integral of the flux jump.</param>
/// <param name="Measure">The length or area of the faces.</param>
internal sealed record InterfaceTotals(int Minus, int Plus, Figure MinusFlux, Figure PlusFlux, Figure Measure);

/// <summary>The least or greatest u, and its place.</summary>
internal sealed record Extreme(Figure Value, double[] At);

/// <summary>
/// A region's size, the mean and extremes of u there, and half the integral of beta |grad u|^2 + alpha u^2.
/// </summary>
internal sealed record RegionTotals(Figure Measure, Figure Mean, Extreme Minimum, Extreme Maximum, Figure Energy)
{
    /// <summary>With each figure that is a value of u changed alike.</summary>
    public RegionTotals WithValues(Func<Figure, Figure> change) =>
        this with
        {
            Mean = change(Mean),
            Minimum = Minimum with { Value = change(Minimum.Value) },
            Maximum = Maximum with { Value = change(Maximum.Value) },
        };
}

/// <summary>
/// Relative differences from the exact solution: of u in the maximum and L2 norms, and of its gradient in
/// the maximum norm.
/// </summary>
internal sealed record ExactErrors(double Maximum, double L2, double Gradient);

/// <summary>What engineers read off a solution, with error bars.</summary>
/// <param name="PartFluxes">The integral of beta du/dn over each of <see cref="Problems.Setup.Parts"/>.</param>
/// <param name="Interfaces">One for each pair of regions that touch.</param>
/// <param name="Regions">One for each of <see cref="Problems.Setup.Regions"/>.</param>
/// <param name="Errors">Null without an exact solution.</param>
internal sealed record Quantities(
    Figure[] PartFluxes,
    InterfaceTotals[] Interfaces,
    RegionTotals[] Regions,
    ExactErrors? Errors
)
{
    /// <summary>
    /// For each piece, by how much its outflow is known to miss its source, by rules that it was not solved with.
    /// </summary>
    public double[] Imbalances { get; init; } = [];

    /// <summary>
    /// For each piece, the integral of f + alpha u, and that of beta du/dn over its share of the boundary less any flux
    /// jumps on the faces that it is behind.
    /// </summary>
    public (Figure Source, Figure Flux)[] Supplies { get; init; } = [];

    /// <summary>The value of each floating electrode.</summary>
    public Figure[] Potentials { get; init; } = [];

    /// <summary>The range of u less the terms of point sources; null if there are none.</summary>
    public double? Variation { get; init; }

    public Figure Energy => Figure.Sum(Regions.Select(region => region.Energy));

    public double Highest => Regions.Max(region => region.Maximum.Value.Value);

    public double Lowest => Regions.Min(region => region.Minimum.Value.Value);

    /// <summary>
    /// The bars with a further error of u, of which nothing is known but its size, and one of the fluxes.
    /// </summary>
    public Quantities Widened(double error, double ofFluxes = 0)
    {
        double share = error == 0 ? 0 : error / Math.Max(Variation ?? Highest - Lowest, Figure.Rounding * error);
        Figure Flux(Figure flux) => flux.Widened(flux.Gross == 0 ? 0 : share * flux.Gross + ofFluxes);
        return WithFluxes(Flux) with
        {
            Potentials = Array.ConvertAll(Potentials, value => value.Widened(error)),
            Regions = Array.ConvertAll(Regions, region =>
                region.WithValues(value => value.Widened(error)) with
                {
                    Energy = region.Energy.Widened((2 + share) * share * region.Energy.Gross),
                }
            ),
        };
    }

    /// <summary>With the bars that a better solution's figures give these.</summary>
    public Quantities Against(Quantities better) =>
        this with
        {
            PartFluxes = [.. PartFluxes.Zip(better.PartFluxes, (own, other) => own.Against(other))],
            Interfaces =
            [
                .. Interfaces.Zip(better.Interfaces, (own, other) =>
                    own with
                    {
                        MinusFlux = own.MinusFlux.Against(other.MinusFlux),
                        PlusFlux = own.PlusFlux.Against(other.PlusFlux),
                        Measure = own.Measure.Against(other.Measure),
                    }
                ),
            ],
            Regions =
            [
                .. Regions.Zip(better.Regions, (own, other) =>
                    new RegionTotals(
                        own.Measure.Against(other.Measure),
                        own.Mean.Against(other.Mean),
                        own.Minimum with
                        {
                            Value = own.Minimum.Value.Against(other.Minimum.Value),
                        },
                        own.Maximum with
                        {
                            Value = own.Maximum.Value.Against(other.Maximum.Value),
                        },
                        own.Energy.Against(other.Energy)
                    )
                ),
            ],
        };

    private Quantities WithFluxes(Func<Figure, Figure> change) =>
        this with
        {
            PartFluxes = Array.ConvertAll(PartFluxes, flux => change(flux)),
            Interfaces = Array.ConvertAll(Interfaces, own =>
                own with
                {
                    MinusFlux = change(own.MinusFlux),
                    PlusFlux = change(own.PlusFlux),
                }
            ),
        };
}
