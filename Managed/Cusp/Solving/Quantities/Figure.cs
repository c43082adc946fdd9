namespace Cusp.Solving;

/// <summary>A number of the report, or a term of one.</summary>
/// <param name="Value">The number.</param>
/// <param name="Error">Its error bar; NaN if the number is not finite, or the bar is unknown.</param>
/// <param name="Gross">What it would be if none of its terms cancelled.</param>
internal readonly record struct Figure(double Value, double Error = 0, double Gross = 0)
{
    /// <summary>The share of a long sum's terms that its rounding may come to.</summary>
    public const double Rounding = 2e-13;

    /// <summary>The share of max|u| by which any difference of two values of u may be off.</summary>
    public const double OfValues = 2e-16;

    public static Figure operator +(Figure a, Figure b) => new(a.Value + b.Value, a.Error + b.Error, a.Gross + b.Gross);

    public static Figure operator -(Figure a) => a with { Value = -a.Value };

    public static Figure Sum(IEnumerable<Figure> terms) => terms.Aggregate(default(Figure), (sum, term) => sum + term);

    public Figure Widened(double by) => this with { Error = Error + by };

    /// <summary>With a bar that holds the whole of a better figure's.</summary>
    public Figure Against(Figure better) =>
        double.IsFinite(better.Value) ? this with { Error = Math.Abs(Value - better.Value) + better.Error } : better;
}
