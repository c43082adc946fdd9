using ScottPlot;
using SkiaSharp;

namespace Cusp.Cli.Pictures;

internal enum Swatch
{
    Heading,
    Area,
    Line,
    Dot,
}

/// <summary>A column of names with their colours, beside a plot.</summary>
internal sealed class Key
{
    private const float LineHeight = 20;
    private const float SwatchWidth = 26;
    private const int MostInGroup = 24;

    private static readonly ScottPlot.Palettes.Category10 Palette = new();
    private static readonly string[] Tints =
    [
        "#cfe2f5",
        "#fbe3bd",
        "#cde8c5",
        "#e2d3ef",
        "#f7cbc8",
        "#b9e3e0",
        "#f3f0a8",
        "#dcd5cb",
        "#a9c1e8",
        "#f2b88f",
    ];

    private readonly List<(string Text, Swatch Swatch, Color Colour)> entries = [];

    /// <summary>The top left corner on the page.</summary>
    public SKPoint Place { get; set; }

    public float Width => entries.Select(entry => SwatchWidth + Figure.WidthOf(entry.Text) + 16).DefaultIfEmpty().Max();

    public float Height => LineHeight * entries.Count;

    public static Color LineColour(int index) => Palette.GetColor(index);

    /// <summary>
    /// Pale colours. After the chosen ones, hues follow a golden angle apart, so that neighbours in a list differ most.
    /// </summary>
    public static Color AreaColour(int index) =>
        index < Tints.Length
            ? Color.FromHex(Tints[index])
            : Color.FromSKColor(SKColor.FromHsl(137.5f * index % 360, 45, 80 - 7 * (index % 3)));

    /// <summary>The same colours, deepened so that they do not turn grey in the shade.</summary>
    public static Color SolidColour(int index)
    {
        static byte Deepened(byte level) => (byte)(255 * Math.Pow(level / 255.0, 2.2));
        Color tint = AreaColour(index);
        return new Color(Deepened(tint.R), Deepened(tint.G), Deepened(tint.B));
    }

    public void Add(string heading, Swatch swatch, IReadOnlyCollection<(string Name, Color Colour)> items)
    {
        if (items.Count > 0)
        {
            entries.AddRange(heading.Length > 0 ? [(heading, Swatch.Heading, default)] : []);
            entries.AddRange(items.Take(MostInGroup).Select(item => (Figure.Label(item.Name), swatch, item.Colour)));
            entries.AddRange(
                items.Count > MostInGroup ? [($"and {items.Count - MostInGroup} more", swatch, Colors.Transparent)] : []
            );
        }
    }

    public void Draw(SKCanvas canvas)
    {
        foreach ((int row, (string text, Swatch swatch, Color colour)) in entries.Index())
        {
            (float x, float y) = (Place.X, Place.Y + (row + 0.5f) * LineHeight);
            using var paint = new SKPaint { Color = colour.ToSKColor(), IsAntialias = true };
            float half = swatch == Swatch.Area ? 6.5f : 1.5f;
            if (swatch == Swatch.Dot)
            {
                canvas.DrawCircle(x + 9, y, 4.5f, paint);
            }
            else if (swatch != Swatch.Heading)
            {
                canvas.DrawRect(x, y - half, 18, 2 * half, paint);
            }

            Figure.Write(
                canvas,
                text,
                swatch == Swatch.Heading ? x : x + SwatchWidth,
                y,
                swatch == Swatch.Heading ? Figure.Faint : Figure.Ink
            );
        }
    }
}
