using System.Text.Json;

namespace Cusp.Formats;

/// <summary>
/// JSON has no infinity. An infinite figure is null, and the member "infinite" of its object gives its sign under the
/// same name: <c>"flux": {"top": null}, "infinite": {"flux": {"top": "negative"}}</c>. Both signs are NaN.
/// </summary>
internal static class InfiniteFigures
{
    private const string Member = "infinite";

    /// <summary>Writes the signs of an object's own figures, and of those in one of its tables.</summary>
    public static void Signs(
        this Utf8JsonWriter writer,
        IEnumerable<KeyValuePair<string, double>> figures,
        (string Name, IEnumerable<KeyValuePair<string, double>> Figures)? table = null
    )
    {
        writer.WriteStartObject(Member);
        if (table is var (name, entries) && entries.Any(IsInfinite))
        {
            writer.WriteStartObject(name);
            WriteSigns(writer, entries);
            writer.WriteEndObject();
        }

        WriteSigns(writer, figures);
        writer.WriteEndObject();
    }

    /// <summary>Writes the signs of a matrix in its own shape, with null for finite entries, unless all are.</summary>
    public static void Signs(this Utf8JsonWriter writer, string name, IReadOnlyList<IReadOnlyList<double>> rows)
    {
        writer.WriteStartObject(Member);
        if (!rows.All(row => row.All(double.IsFinite)))
        {
            writer.List(name, rows, row => writer.List(null, row.Select(SignOf), writer.WriteStringValue));
        }

        writer.WriteEndObject();
    }

    /// <summary>Reads a figure that may be infinite.</summary>
    public static double SignedFigure(this JsonElement parent, string name) =>
        Restore(parent.Figure(name), parent.Optional(Member)?.Optional(name));

    /// <summary>Reads a table of them.</summary>
    public static OrderedDictionary<string, double> SignedFigures(this JsonElement parent, string name)
    {
        JsonElement? signs = parent.Optional(Member)?.Optional(name);
        return new(
            parent
                .Figures(name)
                .Select(figure => KeyValuePair.Create(figure.Key, Restore(figure.Value, signs?.Optional(figure.Key))))
        );
    }

    private static bool IsInfinite(KeyValuePair<string, double> figure) => !double.IsFinite(figure.Value);

    private static void WriteSigns(Utf8JsonWriter writer, IEnumerable<KeyValuePair<string, double>> figures)
    {
        foreach ((string name, double value) in figures.Where(IsInfinite))
        {
            writer.WriteString(name, SignOf(value));
        }
    }

    private static string? SignOf(double value) =>
        value switch
        {
            double.PositiveInfinity => "positive",
            double.NegativeInfinity => "negative",
            double.NaN => "both",
            _ => null,
        };

    private static double Restore(double figure, JsonElement? sign) =>
        sign?.Text() switch
        {
            "positive" => double.PositiveInfinity,
            "negative" => double.NegativeInfinity,
            _ => figure,
        };
}
