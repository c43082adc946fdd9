using System.Numerics;
using Cusp.Cli.Pictures.Cutaways;

namespace Cusp.Cli.Pictures;

/// <summary>Finds where names fit best in a picture, given the name of each piece's region.</summary>
internal static class Labels
{
    private const int Most = 60;

    /// <summary>A cutaway is searched at every third pixel.</summary>
    private const int Thinning = 3;

    /// <summary>In pixels. On anything narrower, a label would hide what it names.</summary>
    private const double LeastDepth = 20;

    /// <summary>A label for each piece.</summary>
    public static IEnumerable<(Complex Place, string Name)> Of(Raster raster, string[] names) =>
        Deepest(raster.Pieces, raster.Columns).Select(at => (raster.Points[at.Pixel], names[raster.Pieces[at.Pixel]]));

    /// <summary>A label for each named boundary, and one for each region, on the cut if there is room.</summary>
    public static IEnumerable<(Complex Place, string Name, bool IsBoundary)> Of(Cutaway view, string[] names)
    {
        DepthBuffer buffer = view.Buffer;
        int[] pixels =
        [
            .. from row in Enumerable.Range(0, buffer.Rows / Thinning)
            from column in Enumerable.Range(0, buffer.Columns / Thinning)
            select Thinning * (row * buffer.Columns + column),
        ];
        (string Name, bool IsBoundary) NameAt(int pixel) =>
            view.BoundaryAt(pixel) is string name ? (name, true) : (names[buffer.Pieces[pixel]], false);
        Dictionary<((string, bool), int), int> numbers = [];
        int ZoneAt(int pixel)
        {
            ((string, bool), int) zone = (NameAt(pixel), view.WallAt(pixel));
            return numbers.TryGetValue(zone, out int number) ? number : numbers[zone] = numbers.Count;
        }

        int[] zones = Array.ConvertAll(pixels, pixel =>
            buffer.Pieces[pixel] == Geometry.Outside ? Geometry.Outside : ZoneAt(pixel)
        );
        return from pixel in Deepest(zones, buffer.Columns / Thinning)
                .Where(at => Thinning * at.Depth >= LeastDepth)
                .Select(at => pixels[at.Pixel])
                .OrderBy(pixel => view.WallAt(pixel) == 0)
                .DistinctBy(NameAt)
            let at = buffer.PointAt(pixel)
            select (new Complex(at.X, at.Y), NameAt(pixel).Name, NameAt(pixel).IsBoundary);
    }

    /// <summary>
    /// Each zone's pixel that is farthest from any other zone, with that distance, starting with the widest.
    /// </summary>
    private static IEnumerable<(int Pixel, double Depth)> Deepest(int[] zones, int columns)
    {
        var depth = new double[zones.Length];
        double Via(int pixel, int offset, double step) =>
            (zones[pixel + offset] == zones[pixel] ? depth[pixel + offset] : 0) + step;
        double Nearest(int pixel, int sign) =>
            Math.Min(
                Math.Min(Via(pixel, sign, 1), Via(pixel, sign * columns, 1)),
                Math.Min(Via(pixel, sign * (columns - 1), 1.4), Via(pixel, sign * (columns + 1), 1.4))
            );
        int[] inner =
        [
            .. Enumerable
                .Range(columns, Math.Max(0, zones.Length - 2 * columns))
                .Where(pixel => zones[pixel] != Geometry.Outside && (pixel + 1) % columns > 1),
        ];
        Array.ForEach(inner, pixel => depth[pixel] = Nearest(pixel, -1));
        Array.ForEach([.. inner.OrderDescending()], pixel => depth[pixel] = Math.Min(depth[pixel], Nearest(pixel, 1)));
        IEnumerable<int> deepest = inner
            .GroupBy(pixel => zones[pixel])
            .Select(pixels => pixels.MaxBy(pixel => depth[pixel]));
        return deepest.OrderByDescending(pixel => depth[pixel]).Take(Most).Select(pixel => (pixel, depth[pixel]));
    }
}
