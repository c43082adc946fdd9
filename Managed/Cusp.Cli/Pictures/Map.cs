using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using ScottPlot;
using SkiaSharp;

namespace Cusp.Cli.Pictures;

/// <summary>A figure of part of a plane, or of a projection onto one, beside a colour bar or a key.</summary>
internal sealed class Map : IPlottable
{
    public const int Pixels = 640;

    private const float Longest = 560;
    private const float Shortest = 110;
    private const float BarWidth = 16;
    private const float TriadRoom = 72;

    private readonly List<Action<SKCanvas>> layers = [];
    private readonly List<SKRect> labels = [];
    private readonly Rectangle view;
    private readonly SKRect area;

    private Map(
        Rectangle view,
        SKRect area,
        (Scale Across, Scale Up)? axes,
        (string Title, string Caption) heading,
        bool isStretched,
        ColourScale? bar,
        Key? key
    )
    {
        (this.view, this.area, float height) = (view, area, area.Height);
        key?.Place = new SKPoint(area.Right + 20, area.Top);
        Figure = new Figure(
            Math.Max(
                Longest,
                area.Right + 24 + (key?.Width ?? 0) + (bar is null ? 0 : BarWidth + bar.Scale.Room(height) - 8)
            ),
            Math.Max(
                area.Bottom + (axes is null ? TriadRoom / 2 : Figure.AxisBand),
                area.Top + (key?.Height ?? 0) + 12
            ),
            heading.Title,
            heading.Caption + (isStretched ? " The axes are not to the same scale." : "")
        )
        {
            Key = key,
        };
        Plot plot = Figure.Add(area, axes?.Across ?? new Scale("", 0, 1), axes?.Up ?? new Scale("", 0, 1));
        foreach (IAxis axis in axes is null ? plot.Axes.GetAxes() : [])
        {
            axis.IsVisible = false;
        }

        plot.HideGrid();
        plot.Add.Plottable(this);
        if (bar is not null)
        {
            ScottPlot.Panels.ColorBar panel = plot.Add.ColorBar(bar);
            panel.Width = BarWidth;
            bar.Scale.Mark(panel.Axis, height);
        }
    }

    public Figure Figure { get; }

    bool IPlottable.IsVisible { get; set; } = true;

    IAxes IPlottable.Axes { get; set; } = new Axes();

    IEnumerable<LegendItem> IPlottable.LegendItems => [];

    /// <summary>A map with equal scales along both axes, unless it is very long and thin.</summary>
    /// <param name="bounds">What it must show.</param>
    /// <param name="axes">The names of the two axes.</param>
    /// <param name="heading">The title, and the line under it.</param>
    /// <param name="bar">The colour bar beside it, if any.</param>
    /// <param name="key">The key beside it, if any.</param>
    public static Map Of(
        Rectangle bounds,
        (string Across, string Up) axes,
        (string Title, string Caption) heading,
        ColourScale? bar = null,
        Key? key = null
    )
    {
        double size = bounds.Width * bounds.Height > 0 ? Math.Min(bounds.Width, bounds.Height) : bounds.Diagonal;
        Rectangle view = bounds.Widened(0.02 * size);
        double pointsPerUnit = (view.Width > 2 * view.Height ? 1.4 : 1) * Longest / Math.Max(view.Width, view.Height);
        (float width, float height) = (
            Math.Max(Shortest, (float)(pointsPerUnit * view.Width)),
            Math.Max(Shortest, (float)(pointsPerUnit * view.Height))
        );
        (Scale across, Scale up) = (
            new Scale(axes.Across, view.Left, view.Right),
            new Scale(axes.Up, view.Bottom, view.Top)
        );
        var area = SKRect.Create(up.Room(height), Figure.TitleBand, width, height);
        return new Map(view, area, (across, up), heading, Math.Min(width, height) == Shortest, bar, key);
    }

    /// <summary>A map with no axes, whose unit is a pixel of the page. It has room for a triad on its left.</summary>
    public static Map OfPixels(Rectangle bounds, (string, string) heading, bool isStretched, ColourScale? bar, Key? key)
    {
        static double Padding(double side, double least, double margin) =>
            Math.Ceiling(Math.Max(margin, (Figure.PixelsPerPoint * least - side) / 2));
        (double x, double y) = (Padding(bounds.Width, Longest - Shortest, 32), Padding(bounds.Height, 2 * Shortest, 0));
        var view = new Rectangle(bounds.Left - x, bounds.Bottom - y, bounds.Right + x, bounds.Top + y);
        var size = new SKSize((float)view.Width / Figure.PixelsPerPoint, (float)view.Height / Figure.PixelsPerPoint);
        return new Map(
            view,
            SKRect.Create(new SKPoint(TriadRoom, Figure.TitleBand), size),
            null,
            heading,
            isStretched,
            bar,
            key
        );
    }

    /// <summary>Draws on the page, given where the map is on it. This may reach into the margins.</summary>
    public void Add(Action<SKCanvas, SKRect> draw) => Figure.Overlays.Add(canvas => draw(canvas, area));

    /// <summary>Fills a box with pixels, row by row from the top. Those in no piece are left clear.</summary>
    public void Paint(Rectangle box, int columns, int[] pieces, Func<int, Color> colourOfPixel) =>
        layers.Add(canvas =>
        {
            var pixels = new SKColor[pieces.Length];
            new Workers().For(pixels.Length, (_, start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    pixels[i] = pieces[i] == Geometry.Outside ? SKColors.Transparent : colourOfPixel(i).ToSKColor();
                }
            });
            using var bitmap = new SKBitmap(columns, pieces.Length / columns) { Pixels = pixels };
            using SKImage image = SKImage.FromBitmap(bitmap);
            (SKPoint topLeft, SKPoint bottomRight) = (
                OnPage(new(box.Left, box.Top)),
                OnPage(new(box.Right, box.Bottom))
            );
            canvas.DrawImage(
                image,
                new SKRect(topLeft.X, topLeft.Y, bottomRight.X, bottomRight.Y),
                new SKSamplingOptions(SKFilterMode.Linear)
            );
        });

    public void Stroke(IEnumerable<Complex[]> lines, Color colour, float width) =>
        layers.Add(canvas =>
        {
            using var path = new SKPath();
            foreach (Complex[] line in lines)
            {
                path.AddPoly(Array.ConvertAll(line, OnPage), close: false);
            }

            using var paint = new SKPaint
            {
                Color = colour.ToSKColor(),
                IsStroke = true,
                StrokeWidth = width,
                IsAntialias = true,
            };
            (paint.StrokeCap, paint.StrokeJoin) = (SKStrokeCap.Round, SKStrokeJoin.Round);
            canvas.DrawPath(path, paint);
        });

    public void Dot(Complex point, Color colour, float radius) =>
        layers.Add(canvas =>
        {
            using var paint = new SKPaint { Color = colour.ToSKColor(), IsAntialias = true };
            canvas.DrawCircle(OnPage(point), radius, paint);
        });

    /// <summary>
    /// Marks a point and writes a name beside it, unless there is no room between the names that are there already.
    /// </summary>
    public void Label(Complex point, string name, Color colour)
    {
        string text = Figure.Label(name);
        (SKPoint at, float width) = (OnPage(point), Figure.WidthOf(text) + 6);
        SKPoint[] corners = [new(-width / 2, 4), new(-width / 2, -21), new(5, -8.5f), new(-width - 5, -8.5f)];
        SKRect box = corners
            .Select(corner => SKRect.Create(at + corner, new SKSize(width, 17)))
            .FirstOrDefault(box => area.Contains(box) && !labels.Exists(other => other.IntersectsWith(box)));
        if (box.IsEmpty)
        {
            return;
        }

        labels.Add(box);
        Dot(point, colour, 1.8f);
        layers.Add(canvas =>
        {
            using var paint = new SKPaint { Color = SKColors.White.WithAlpha(170), IsAntialias = true };
            canvas.DrawRoundRect(box, 3, 3, paint);
            Figure.Write(canvas, text, box.Left + 3, box.MidY, colour);
        });
    }

    AxisLimits IPlottable.GetAxisLimits() => AxisLimits.NoLimits;

    void IPlottable.Render(RenderPack rp) => layers.ForEach(layer => layer(rp.Canvas));

    // Rounded, which halves the size of an SVG file.
    private SKPoint OnPage(Complex point) =>
        new(
            (float)Math.Round(area.Left + area.Width * (point.Real - view.Left) / view.Width, 2),
            (float)Math.Round(area.Top + area.Height * (view.Top - point.Imaginary) / view.Height, 2)
        );
}

/// <summary>Colours for the values of a scale.</summary>
internal sealed record ColourScale(Scale Scale, IColormap Colormap) : IHasColorAxis
{
    public Color ColourOf(double value) =>
        double.IsNaN(value)
            ? Colors.Gray
            : Colormap.GetColor(Math.Clamp((value - Scale.Low) / (Scale.High - Scale.Low), 0, 1));

    public ScottPlot.Range GetRange() => new(Scale.Low, Scale.High);
}
