namespace Cusp.Expressions;

/// <summary>A smooth function whose sign chooses a branch of a formula.</summary>
internal sealed class SwitchFunction
{
    /// <summary>The share of its length by which a gradient may vary where the function is nearly linear.</summary>
    private const double MostVariation = 0.5;

    private readonly Subformulas[] slopes;

    public SwitchFunction(Formula formula, int dimension)
    {
        Formula own = new ExpressionGraph().Copy(formula);
        ExpressionGraph graph = own.Graph;
        UsesNormal = Enumerable
            .Range(0, graph.Count)
            .Any(i => graph[i].Operation == Operation.Input && graph[i].Datum >= dimension);
        Expression = Expression.Of(own, dimension);
        slopes =
        [
            .. Enumerable
                .Range(0, dimension)
                .Select(axis => new Subformulas(graph.Differentiate([own], axis)[0], dimension)),
        ];
        IsAffine = !UsesNormal && Expression.IsAffine;
    }

    /// <summary>Its gradient is for a fixed normal.</summary>
    public Expression Expression { get; }

    public bool UsesNormal { get; }

    public bool IsAffine { get; }

    /// <summary>
    /// Whether its gradient varies so little in a box that no feature can hide between a few samples. How the normal
    /// varies is not known, so a function of that counts as such.
    /// </summary>
    public bool IsNearlyLinearIn(ReadOnlySpan<Interval> box)
    {
        if (IsAffine || UsesNormal)
        {
            return true;
        }

        (double variation, double length) = (0, 0);
        foreach (Subformulas slope in slopes)
        {
            (double low, double high) = slope.Bounds(slope.Whole, box)[^1];
            (variation, length) = (double.Hypot(variation, high - low), double.Hypot(length, high + low));
        }

        return double.IsFinite(variation) && variation <= MostVariation * length;
    }
}
