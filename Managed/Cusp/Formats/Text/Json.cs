using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Cusp.Formats;

/// <summary>Writes and reads the JSON of reports and summaries, in which a number that is not finite is null.</summary>
internal static class Json
{
    public static string Object(Action<Utf8JsonWriter> writeMembers)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (
            var writer = new Utf8JsonWriter(
                buffer,
                new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            writer.WriteStartObject();
            writeMembers(writer);
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static string SnakeCase<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static void Figure(this Utf8JsonWriter writer, string name, double value)
    {
        writer.WritePropertyName(name);
        writer.Figure(value);
    }

    public static void Figure(this Utf8JsonWriter writer, double value)
    {
        if (double.IsFinite(value))
        {
            writer.WriteNumberValue(value);
        }
        else
        {
            writer.WriteNullValue();
        }
    }

    /// <summary>An array, as the member <paramref name="name"/>, or with null as an item of another array.</summary>
    public static void List<T>(this Utf8JsonWriter writer, string? name, IEnumerable<T> items, Action<T> writeItem)
    {
        if (name is not null)
        {
            writer.WritePropertyName(name);
        }

        writer.WriteStartArray();
        foreach (T item in items)
        {
            writeItem(item);
        }

        writer.WriteEndArray();
    }

    public static void Objects<T>(
        this Utf8JsonWriter writer,
        string name,
        IEnumerable<T> items,
        Action<T> writeMembers
    ) => writer.List(name, items, item =>
        {
            writer.WriteStartObject();
            writeMembers(item);
            writer.WriteEndObject();
        });

    public static void Figures(
        this Utf8JsonWriter writer,
        string name,
        IEnumerable<KeyValuePair<string, double>> figures
    )
    {
        writer.WriteStartObject(name);
        foreach ((string key, double value) in figures)
        {
            writer.Figure(key, value);
        }

        writer.WriteEndObject();
    }

    public static double Figure(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Null ? double.NaN : element.GetDouble();

    public static double Figure(this JsonElement parent, string name) => parent.GetProperty(name).Figure();

    /// <summary>A member that older files lack; null if it is not there.</summary>
    public static JsonElement? Optional(this JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement member) ? member : null;

    /// <summary>NaN if the member is null or not there.</summary>
    public static double OptionalFigure(this JsonElement parent, string name) =>
        parent.Optional(name)?.Figure() ?? double.NaN;

    /// <summary>Empty if the member is not there.</summary>
    public static OrderedDictionary<string, double> OptionalFigures(this JsonElement parent, string name) =>
        parent.Optional(name) is null ? [] : parent.Figures(name);

    public static int Count(this JsonElement parent, string name) => parent.GetProperty(name).GetInt32();

    public static string Text(this JsonElement element) => element.GetString() ?? "";

    public static string Text(this JsonElement parent, string name) => parent.GetProperty(name).Text();

    public static T Choice<T>(this JsonElement parent, string name)
        where T : struct, Enum => Enum.GetValues<T>().First(value => SnakeCase(value) == parent.Text(name));

    public static T[] List<T>(this JsonElement parent, string name, Func<JsonElement, T> readItem) =>
        [.. parent.GetProperty(name).EnumerateArray().Select(readItem)];

    public static OrderedDictionary<string, double> Figures(this JsonElement parent, string name) =>
        new(
            parent
                .GetProperty(name)
                .EnumerateObject()
                .DistinctBy(member => member.Name)
                .Select(member => KeyValuePair.Create(member.Name, member.Value.Figure()))
        );
}
