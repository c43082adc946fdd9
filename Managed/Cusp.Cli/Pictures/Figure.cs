using System.Text;
using Cusp.Formats;
using ScottPlot;
using SkiaSharp;

namespace Cusp.Cli.Pictures;

/// <summary>A page of plots in one style, laid out in points, that is saved as PNG or SVG.</summary>
internal sealed class Figure
{
    public const float TextSize = 13;
    public const float TitleBand = 64;
    public const float AxisBand = 56;
    public const int PixelsPerPoint = 2;

    private const int LongestName = 48;

    private readonly List<Plot> plots = [];
    private readonly float width;
    private readonly float height;
    private readonly string title;
    private readonly string caption;

    public Figure(float width, float height, string title, string caption)
    {
        PictureFont.Install();
        (this.width, this.height, this.title, this.caption) = (
            MathF.Ceiling(width),
            MathF.Ceiling(height),
            title,
            caption
        );
    }

    public Key? Key { get; init; }

    /// <summary>What is drawn over the plots.</summary>
    public List<Action<SKCanvas>> Overlays { get; } = [];

    public static Color Ink => Color.FromHex("#1f2430");

    public static Color Faint => Color.FromHex("#667085");

    /// <summary>A user's name, on one line and of a length that fits.</summary>
    public static string Label(string name)
    {
        string[] letters =
        [
            .. name.EnumerateRunes().Select(letter => Rune.IsControl(letter) ? " " : letter.ToString()),
        ];
        return letters.Length <= LongestName
            ? string.Concat(letters)
            : string.Concat(letters[..(LongestName - 1)]) + "…";
    }

    /// <summary>Adds a plot whose data fill a rectangle of the page.</summary>
    public Plot Add(SKRect area, Scale across, Scale up)
    {
        var plot = new Plot();
        plots.Add(plot);
        plot.FigureBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Layout.Fixed(new PixelPadding(area.Left, width - area.Right, height - area.Bottom, area.Top));
        plot.Axes.SetLimits(across.Low, across.High, up.Low, up.High);
        plot.Axes.Color(Faint);
        across.Mark(plot.Axes.Bottom, area.Width);
        up.Mark(plot.Axes.Left, area.Height);
        plot.Grid.MajorLineColor = Ink.WithAlpha(0.07);
        return plot;
    }

    public void Save(string path) =>
        OutputFile.Write(path, stream =>
            stream.Write(Path.GetExtension(path).Equals(".svg", StringComparison.OrdinalIgnoreCase) ? ToSvg() : ToPng())
        );

    public static SKFont FontFor(string text, float size = TextSize)
    {
        PictureFont.Install();
        return new SKFont(Fonts.GetTypeface(PictureFont.For(text), bold: false, italic: false), size)
        {
            Subpixel = true,
            LinearMetrics = true,
        };
    }

    public static float WidthOf(string text)
    {
        using SKFont font = FontFor(text);
        return font.MeasureText(text);
    }

    /// <summary>Writes text to the right of a point, and centred on its height.</summary>
    public static void Write(SKCanvas canvas, string text, float x, float y, Color colour, float size = TextSize)
    {
        using SKFont font = FontFor(text, size);
        using var paint = new SKPaint { Color = colour.ToSKColor(), IsAntialias = true };
        canvas.DrawText(text, x, y + 0.36f * size, font, paint);
    }

    private byte[] ToPng()
    {
        using SKSurface surface = SKSurface.Create(
            new SKImageInfo(PixelsPerPoint * (int)width, PixelsPerPoint * (int)height)
        );
        surface.Canvas.Scale(PixelsPerPoint);
        Draw(surface.Canvas);
        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    private byte[] ToSvg()
    {
        using var svg = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, height), svg))
        {
            Draw(canvas);
        }

        // Text stays text, so a viewer needs a font to fall back on. The view box lets a page scale the picture.
        string font = $"font-family=\"{PictureFont.Name}",
            text = Encoding.UTF8.GetString(svg.ToArray());
        text = text.Replace($"{font}\"", $"{font}, Helvetica, Arial, sans-serif\"", StringComparison.Ordinal);
        text = text.Replace("<svg ", $"<svg viewBox=\"0 0 {width} {height}\" ", StringComparison.Ordinal);
        return Encoding.UTF8.GetBytes(text);
    }

    private void Draw(SKCanvas canvas)
    {
        using var paper = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, width, height, paper);
        foreach (Plot plot in plots)
        {
            int state = canvas.Save();
            plot.Render(canvas, (int)width, (int)height);
            canvas.RestoreToCount(state);
        }

        Write(canvas, title, 16, 21, Ink, 17);
        Write(canvas, caption, 16, 43, Faint, Math.Min(TextSize, TextSize * (width - 32) / WidthOf(caption)));
        Key?.Draw(canvas);
        Overlays.ForEach(draw => draw(canvas));
    }
}
