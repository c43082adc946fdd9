using System.Globalization;

namespace Cusp.Foundation;

/// <summary>Spells values for messages, the same way in every locale.</summary>
internal static class Words
{
    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>An error or tolerance, to two digits.</summary>
    public static string Rough(double value) => value.ToString("0.0e-0", CultureInfo.InvariantCulture);

    public static string Point(ReadOnlySpan<double> point) => $"({string.Join(", ", point.ToArray().Select(Number))})";
}
