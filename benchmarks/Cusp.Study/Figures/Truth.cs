namespace Cusp.Study;

/// <summary>A true figure in the file's units, and what its error is measured against.</summary>
/// <param name="Total">The figure.</param>
/// <param name="Scale">The largest flux, max|u|, or the energy or measure itself.</param>
/// <param name="IsScaleGross">Whether the fluxes or the energy cancel, so that the gross figure sets the scale.</param>
internal sealed record Truth(Total Total, double Scale, bool IsScaleGross = false)
{
    /// <summary>No scale is less than this share of the gross figure.</summary>
    private const double LeastShare = 1e-3;

    private const double Rounding = 2.3e-16;

    /// <summary>About that of a network of films, in the family's unit.</summary>
    private const double LongestPerimeter = 30;

    /// <summary>Of every figure that is known. With point sources, max|u| is that of the miss.</summary>
    public static Dictionary<Figure, Truth> Of(RandomProblem problem, Totals totals, Miss miss)
    {
        if (totals.All.Count == 0)
        {
            return [];
        }

        Dictionary<Figure, Total> all = InFileUnits(problem, totals);
        Total[] Where(Func<Figure, bool> holds) => [.. all.Where(each => holds(each.Key)).Select(each => each.Value)];
        double peak = problem.Materials.Any(material => material.Sources.Count > 0)
            ? miss.Peak
            : Where(figure => figure.Kind is FigureKind.Minimum or FigureKind.Maximum)
                .Max(total => Math.Abs(total.Value));
        (double Scale, bool IsGross) fluxes = ScaleOf(Where(figure => figure.IsFlux));
        return all.ToDictionary(
            each => each.Key,
            each =>
            {
                (double scale, bool isGross) = each.Key.Kind switch
                {
                    FigureKind.Flux or FigureKind.InterfaceFlux => fluxes,
                    FigureKind.Mean or FigureKind.Minimum or FigureKind.Maximum or FigureKind.Potential => (
                        peak,
                        false
                    ),
                    FigureKind.Entry => ScaleOf(Where(figure => figure.Kind == FigureKind.Entry)),
                    FigureKind.Energy => ScaleOf([each.Value]),
                    _ => (each.Value.Value, false),
                };
                return new Truth(each.Value, scale, isGross);
            }
        );
    }

    /// <summary>The largest; or a share of the gross figure if that is more, and all of it if they vanish.</summary>
    private static (double Scale, bool IsGross) ScaleOf(Total[] totals)
    {
        (double largest, double gross) = (totals.Max(total => Math.Abs(total.Value)), totals.Max(total => total.Gross));
        return largest >= LeastShare * gross ? (largest, false)
            : totals.All(total => Math.Abs(total.Value) <= total.Doubt + 1e-12 * gross) ? (gross, true)
            : (LeastShare * gross, true);
    }

    private static Dictionary<Figure, Total> InFileUnits(RandomProblem problem, Totals totals)
    {
        (Units units, double length) = (problem.Units, problem.Placement.Length);
        double conductance = units.Beta * Math.Pow(length, problem.Space - 2);
        Total level = problem.IsFloating
            ? -1 * DomainMean(totals)
            : new Total(units.Level, Rounding * Math.Abs(units.Level), 0);

        // The file's coordinates are rounded, so its shape is not quite the family's.
        double shift = problem.Placement.Rounding * (problem.Placement.Warp?.Ratio ?? 1),
            thinnest = problem.Shape.Thinnest;
        Total Convert(Figure figure, Total total)
        {
            Total Blurred(double size) => total with { Doubt = total.Doubt + shift * size };
            return figure.Kind switch
            {
                FigureKind.Flux or FigureKind.InterfaceFlux => conductance * units.U * Blurred(total.Gross / thinnest),
                FigureKind.InterfaceMeasure => Math.Pow(length, problem.Space - 1) * Blurred(1 + total.Value),
                FigureKind.Measure => Math.Pow(length, problem.Space)
                    * Blurred(Math.Min(total.Value / thinnest, LongestPerimeter)),
                FigureKind.Energy => conductance * units.U * units.U * Blurred(total.Gross / thinnest),
                FigureKind.Entry => (problem.Terminals is null ? units.Beta : conductance)
                    * Blurred(total.Gross / thinnest),
                _ => units.U * (Blurred(1 / thinnest) + level),
            };
        }

        return totals
            .All.Concat(problem.Stated.All)
            .ToDictionary(each => each.Key, each => Convert(each.Key, each.Value));
    }

    /// <summary>Where only fluxes are given, the solver makes this zero.</summary>
    private static Total DomainMean(Totals totals)
    {
        double whole = totals.Of(FigureKind.Measure).Sum(measure => measure.Value);
        return totals
            .All.Where(each => each.Key.Kind == FigureKind.Mean)
            .Select(mean => totals.All[mean.Key with { Kind = FigureKind.Measure }].Value / whole * mean.Value)
            .Aggregate((a, b) => a + b);
    }
}
