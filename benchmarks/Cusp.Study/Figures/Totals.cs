namespace Cusp.Study;

internal enum FigureKind
{
    Flux,

    /// <summary>Out of the first of two regions into the second, on the first one's side.</summary>
    InterfaceFlux,
    InterfaceMeasure,
    Measure,
    Mean,
    Minimum,
    Maximum,
    Energy,

    /// <summary>Of a part that is given a total flux.</summary>
    Potential,

    /// <summary>Of a matrix of terminals or an effective tensor, named by its row and column.</summary>
    Entry,
}

/// <summary>Which figure of a report. The name is that of a part or a region, of a pair, or empty.</summary>
internal readonly record struct Figure(FigureKind Kind, string Name)
{
    public bool IsFlux => Kind is FigureKind.Flux or FigureKind.InterfaceFlux;

    public static string Pair(string from, string to) => $"{from}>{to}";

    public override string ToString() => $"{Kind} {Name}".TrimEnd();
}

/// <summary>A true figure.</summary>
/// <param name="Value">The figure.</param>
/// <param name="Doubt">How far off it may be.</param>
/// <param name="Gross">What it would be if none of its terms cancelled.</param>
internal readonly record struct Total(double Value, double Doubt, double Gross)
{
    /// <summary>Whether it is finite only because two infinities cancel.</summary>
    public bool IsPrincipalValue { get; init; }

    public static Total operator +(Total a, Total b) =>
        new(a.Value + b.Value, a.Doubt + b.Doubt, a.Gross + b.Gross)
        {
            IsPrincipalValue = a.IsPrincipalValue || b.IsPrincipalValue,
        };

    public static Total operator *(double factor, Total a) =>
        a with
        {
            Value = factor * a.Value,
            Doubt = Math.Abs(factor) * a.Doubt,
            Gross = Math.Abs(factor) * a.Gross,
        };

    public Total Over(Total measure) =>
        1 / measure.Value * (this with { Doubt = Doubt + Math.Abs(Value) * measure.Doubt / measure.Value });
}

/// <summary>A problem's true figures, before any change of units.</summary>
internal sealed class Totals
{
    public Dictionary<Figure, Total> All { get; } = [];

    public IEnumerable<Total> Of(FigureKind kind) =>
        All.Where(each => each.Key.Kind == kind).Select(each => each.Value);

    public void Add(FigureKind kind, string name, Total total) =>
        All[new Figure(kind, name)] = All.GetValueOrDefault(new Figure(kind, name)) + total;

    /// <summary>These figures, with doubts from the same on a coarser grid.</summary>
    /// <param name="coarser">Those.</param>
    /// <param name="share">Of a change, the most that is still to come.</param>
    /// <param name="rounding">The doubt that is left, relative to the largest gross figure of the kind.</param>
    public Totals Against(Totals coarser, double share, double rounding)
    {
        // A change can vanish by chance, so none is taken as less than this share of the largest of its kind.
        const double LeastChange = 0.1;
        double Change(Figure figure) => Math.Abs(All[figure].Value - coarser.All[figure].Value);
        var result = new Totals();
        foreach (IGrouping<FigureKind, Figure> alike in All.Keys.GroupBy(figure => figure.Kind))
        {
            bool isMeasure = alike.Key is FigureKind.Measure or FigureKind.InterfaceMeasure;
            double least = LeastChange * alike.Max(Change),
                left = (isMeasure ? 1e-10 : rounding) * alike.Max(figure => All[figure].Gross);
            foreach (Figure figure in alike)
            {
                result.All[figure] = All[figure] with { Doubt = share * Math.Max(Change(figure), least) + left };
            }
        }

        return result;
    }

    /// <summary>Some of a material's surface, which is either against another material or on a part.</summary>
    public void AddSide(string material, string? other, string? part, Total outflow, Total measure)
    {
        if (other is null)
        {
            Add(FigureKind.Flux, part!, outflow);
            return;
        }

        Add(FigureKind.InterfaceFlux, Figure.Pair(material, other), outflow);
        Add(FigureKind.InterfaceMeasure, Figure.Pair(material, other), measure);
    }

    /// <summary>The whole of a material.</summary>
    public void AddMaterial(string name, Total measure, Total integral, Total energy, Total minimum, Total maximum)
    {
        Add(FigureKind.Measure, name, measure);
        Add(FigureKind.Mean, name, integral.Over(measure));
        Add(FigureKind.Energy, "", energy);
        Add(FigureKind.Minimum, name, minimum);
        Add(FigureKind.Maximum, name, maximum);
    }
}
