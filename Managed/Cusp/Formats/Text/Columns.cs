namespace Cusp.Formats;

/// <summary>Lays out text for a terminal.</summary>
internal static class Columns
{
    /// <summary>Text from a user's file, less the control characters that would steer a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '\uFFFD' : letter));

    /// <summary>A table with aligned columns; empty when it has no rows.</summary>
    public static string Table(string[] header, IEnumerable<string[]> rows)
    {
        string[][] all = [header, .. rows];
        int[] widths = [.. header.Select((_, column) => all.Max(row => row[column].Length))];
        return all.Length == 1
            ? ""
            : string.Join(
                '\n',
                all.Select(row => string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd())
            );
    }

    /// <summary>The sections that are not empty, with a blank line between them.</summary>
    public static string Page(params string[] sections) =>
        Printable(string.Join("\n\n", sections.Where(section => section.Length > 0)));

    public static string Notes(IEnumerable<string> notes) => string.Join('\n', notes.Select(note => $"Note: {note}"));
}
