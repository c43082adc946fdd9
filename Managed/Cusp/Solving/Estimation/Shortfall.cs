using Cusp.Foundation;
using Cusp.Problems;

namespace Cusp.Solving.Estimation;

/// <summary>
/// How far the worst of the fluxes, the means and the energy is from its target, which is ten tolerances of the largest
/// figure of its kind.
/// </summary>
/// <param name="Ratio">Its bar over the target.</param>
/// <param name="Name">The figure, in words.</param>
/// <param name="Figure">Its value and bar.</param>
internal sealed record Shortfall(double Ratio, string Name, Figure Figure)
{
    private const double Tolerances = 10;

    /// <summary>A figure that is the remainder of far larger terms is held to this share of them.</summary>
    private const double LeastShare = 1e-3;

    /// <summary>Where u is this near to rounding, figures that are all zero within their bars are zero.</summary>
    private const double NearRounding = 1e-11;

    public static Shortfall None { get; } = new(0, "", default);

    /// <param name="quantities">The figures. Infinite ones have no target.</param>
    /// <param name="setup">The problem.</param>
    /// <param name="tolerance">The tolerance.</param>
    /// <param name="error">The relative error of u.</param>
    public static Shortfall Of(Quantities quantities, Setup setup, double tolerance, double error)
    {
        Shortfall Worst(IEnumerable<(Figure Figure, string Name)> kind, double leastShare = LeastShare)
        {
            (Figure Figure, string Name)[] finite = [.. kind.Where(own => double.IsFinite(own.Figure.Value))];
            bool areZero = finite.All(own => Math.Abs(own.Figure.Value) <= 2 * own.Figure.Error);
            if (finite.Length == 0 || (areZero && error <= NearRounding))
            {
                return None;
            }

            double gross = finite.Max(own => own.Figure.Gross),
                scale = areZero ? gross : Math.Max(finite.Max(own => Math.Abs(own.Figure.Value)), leastShare * gross);
            (Figure figure, string name) = finite.MaxBy(own => own.Figure.Error);
            return figure.Error == 0
                ? None
                : new Shortfall(figure.Error / (Tolerances * tolerance * scale), name, figure);
        }

        string Between(InterfaceTotals pair) =>
            $"the flux from {Words.Quote(setup.Regions[pair.Minus])} to {Words.Quote(setup.Regions[pair.Plus])}";
        Shortfall[] kinds =
        [
            Worst([
                .. quantities.PartFluxes.Zip(setup.Parts, (flux, part) =>
                    (flux, $"the flux through {Words.Quote(part)}")
                ),
                .. quantities.Interfaces.SelectMany(
                    pair => new[] { pair.MinusFlux, pair.PlusFlux },
                    (pair, flux) => (flux, Between(pair))
                ),
            ]),
            // Where u changes sign its zero is arbitrary, so the mean of |u| sets the scale.
            Worst(
                quantities.Regions.Zip(setup.Regions, (own, name) => (own.Mean, $"the mean in {Words.Quote(name)}")),
                leastShare: 1
            ),
            Worst([
                (
                    Figure.Sum(quantities.Regions.Select(own => own.Energy).Where(own => double.IsFinite(own.Value))),
                    "the energy"
                ),
            ]),
        ];
        return kinds.MaxBy(kind => kind.Ratio)!;
    }

    public override string ToString() =>
        $"{Name} is {Words.Number(Figure.Value)} with an error bar of {Words.Rough(Figure.Error)}, "
        + $"where the tolerance asks for {Words.Rough(Figure.Error / Ratio)}";
}
