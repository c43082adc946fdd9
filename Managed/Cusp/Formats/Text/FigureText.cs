using System.Globalization;
using Cusp.Foundation;

namespace Cusp.Formats;

/// <summary>Spells the figures of a report with only the digits that mean something.</summary>
internal static class FigureText
{
    /// <summary>Sums of many terms have few more than these, whatever their bars say.</summary>
    private const int MostDigits = 12;

    private const int DigitsWithoutABar = 3;

    /// <summary>The powers of ten of the smallest value, and of the smallest bar, that need no exponent.</summary>
    private const int LeastPlainValue = -4,
        LeastPlainBar = -3;

    /// <summary>
    /// "value ± bar", both ending at the same digit. The bar is widened by the rounding of the value and rounded up, so
    /// the printed interval holds all of the true one. A value that its bar cannot tell from zero is 0.
    /// </summary>
    /// <param name="value">The figure.</param>
    /// <param name="bar">Its absolute error bar; NaN if that is unknown.</param>
    /// <param name="plusMinus">The sign between them.</param>
    /// <param name="largest">The largest figure of its kind. Without a bar, mere rounding beside that is 0.</param>
    public static string Of(double value, double bar, string plusMinus = "±", double largest = 0)
    {
        if (!double.IsFinite(value))
        {
            return Infinite(value);
        }

        if (!(bar >= 0 && double.IsFinite(bar)))
        {
            int last = Exponent(value) - DigitsWithoutABar + 1;
            decimal digits = Math.Abs(value) < largest * Math.Pow(10, -MostDigits) ? 0 : Math.Round(Units(value, last));
            return $"{Spell(digits, last, LeastPlainValue)} {plusMinus} unknown";
        }

        int place = LastPlace(value, bar);
        decimal exact = Units(value, place),
            shown = Math.Abs(value) <= bar ? 0 : Math.Round(exact),
            width = Math.Ceiling(Units(bar, place) + Math.Abs(exact - shown));
        return bar == 0 && width == 0
            ? $"{Shortest(value)} {plusMinus} 0"
            : $"{Spell(shown, place, LeastPlainValue)} {plusMinus} {Spell(Math.Max(width, 1), place, LeastPlainBar)}";
    }

    /// <summary>
    /// Spells figures of one kind with their bars. A blank in place of the plus sign keeps their digits in line.
    /// </summary>
    public static Func<double, double, string> Column(IEnumerable<double> all, string plusMinus)
    {
        double largest = all.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return (value, bar) => Of(value, bar, plusMinus, largest) is var text && text[0] == '-' ? text : $" {text}";
    }

    /// <summary>Where u is least. An infinite extreme is at a source, whose place was given.</summary>
    public static string PlaceOfMinimum(RegionReport region) =>
        double.IsFinite(region.Minimum)
            ? Place(region.MinimumAt, region.MinimumError, region)
            : Given(region.MinimumAt);

    public static string PlaceOfMaximum(RegionReport region) =>
        double.IsFinite(region.Maximum)
            ? Place(region.MaximumAt, region.MaximumError, region)
            : Given(region.MaximumAt);

    /// <summary>The words for a figure that is not finite.</summary>
    public static string Infinite(double value) =>
        $"infinite ({(double.IsNaN(value) ? "both signs" : value > 0 ? "positive" : "negative")})";

    /// <summary>
    /// Where a region's extreme lies. Near a smooth extreme, u changes by its bar over a distance of about the region's
    /// size times the square root of the bar's share of the range of u.
    /// </summary>
    public static string Place(IReadOnlyList<double> point, double bar, RegionReport region)
    {
        const double Finest = 1e-5,
            Coarsest = 1e-2;
        double Finite(double extreme) => double.IsFinite(extreme) ? extreme : region.Mean;
        double share = Math.Sqrt(bar / (Finite(region.Maximum) - Finite(region.Minimum))),
            size = Math.Pow(region.Measure, 1.0 / point.Count),
            distance = size * (double.IsNaN(share) ? Coarsest : Math.Clamp(share, Finest, Coarsest)),
            unit = Math.Pow(10, Math.Floor(Math.Log10(distance)));
        return double.IsNormal(unit) ? Given(point.Select(x => Math.Round(x / unit) * unit)) : Words.Point([.. point]);
    }

    private static string Given(IEnumerable<double> point) => $"({string.Join(", ", point.Select(Shortest))})";

    /// <summary>The power of ten of the last digit. A bar has one digit, or two if it starts with 1 or 2.</summary>
    private static int LastPlace(double value, double bar)
    {
        int finest = Exponent(value) - MostDigits + 1;
        if (bar == 0)
        {
            return finest;
        }

        int place = Exponent(bar) - (Units(bar, Exponent(bar)) < 3 ? 1 : 0);
        return value == 0 ? place : Math.Max(place, finest);
    }

    private static int Exponent(double value) => Decompose(value).Exponent;

    /// <summary>The value over 10^place. It goes by decimal digits, since a division would round them.</summary>
    private static decimal Units(double value, int place)
    {
        (string mantissa, int exponent) = Decompose(value);
        return decimal.Parse($"{mantissa}e{exponent - place}", NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>Digits that give the value back, with one of them before the point: 0.3 is 3.00...0e-1.</summary>
    private static (string Mantissa, int Exponent) Decompose(double value)
    {
        string[] parts = Enumerable
            .Range(14, 3)
            .Select(decimals => value.ToString($"E{decimals}", CultureInfo.InvariantCulture))
            .First(text => double.Parse(text, CultureInfo.InvariantCulture) == value)
            .Split('E');
        return (parts[0], int.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    /// <summary>A whole number of units of 10^place, with every one of its digits.</summary>
    private static string Spell(decimal units, int place, int leastPlain)
    {
        if (units == 0)
        {
            return "0";
        }

        string sign = units < 0 ? "-" : "",
            digits = Math.Abs(units).ToString("0", CultureInfo.InvariantCulture);
        int exponent = place + digits.Length - 1;
        return place <= 0 && exponent >= leastPlain
            ? sign + WithPoint(digits.PadLeft(1 - place, '0'), -place)
            : FormattableString.Invariant($"{sign}{WithPoint(digits, digits.Length - 1)}e{exponent}");
    }

    private static string WithPoint(string digits, int decimals) =>
        decimals == 0 ? digits : digits.Insert(digits.Length - decimals, ".");

    private static string Shortest(double value) =>
        (value + 0.0).ToString($"G{MostDigits}", CultureInfo.InvariantCulture).Replace('E', 'e');
}
