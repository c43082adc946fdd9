using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using ScottPlot;

namespace Cusp.Cli.Pictures;

/// <summary>The centres of the pixels over a slice, row by row from the top, with the piece that each is in.</summary>
internal sealed class Raster : IFieldView
{
    /// <param name="slice">The plane.</param>
    /// <param name="longest">The number of pixels along the longer side.</param>
    /// <param name="rim">The number of further pixels beyond each side.</param>
    public Raster(Slice slice, int longest, int rim = 0)
    {
        Rectangle box = slice.Bounds;
        int Count(double side) => (int)Math.Max(longest / 4.0, longest * side / Math.Max(box.Width, box.Height));
        (Slice, Columns, Rows) = (slice, Count(box.Width) + 2 * rim, Count(box.Height) + 2 * rim);
        double X(int column) => box.Left + box.Width * (column - rim + 0.5) / (Columns - 2 * rim);
        double Y(int row) => box.Top - box.Height * (row - rim + 0.5) / (Rows - 2 * rim);
        Points = [.. Enumerable.Range(0, Columns * Rows).Select(i => new Complex(X(i % Columns), Y(i / Columns)))];
        Pieces = slice.Locate(Points);
    }

    public Slice Slice { get; }

    public int Columns { get; }

    public int Rows { get; }

    public Complex[] Points { get; }

    public int[] Pieces { get; }

    public string Place => Slice.Place;

    /// <summary>A function of a piece and some points in it, at the given pixels.</summary>
    public static double[] Evaluate(
        int[] pixels,
        int[] pieceOfPixel,
        Func<int[], Points> lift,
        Func<int, Points, double[]> function,
        Workers workers
    )
    {
        var values = new double[pixels.Length];
        int[][] batches =
        [
            .. Enumerable
                .Range(0, pixels.Length)
                .GroupBy(i => pieceOfPixel[pixels[i]])
                .SelectMany(piece => piece.Chunk(2048)),
        ];
        workers.Run(batches.Length, index =>
        {
            int[] batch = Array.ConvertAll(batches[index], i => pixels[i]);
            foreach ((int i, double value) in batches[index].Zip(function(pieceOfPixel[batch[0]], lift(batch))))
            {
                values[i] = value;
            }
        });
        return values;
    }

    /// <summary>The sides of a square, each directed the same way as for the square that shares it.</summary>
    public static (int From, int To)[] Sides(int[] square) =>
        [(square[0], square[1]), (square[1], square[3]), (square[2], square[3]), (square[0], square[2])];

    /// <summary>
    /// The four corners of each square that is <paramref name="step"/> pixels wide, in reading order.
    /// </summary>
    public IEnumerable<int[]> Squares(int step)
    {
        for (int row = 0; row + step < Rows; row += step)
        {
            for (int corner = row * Columns; corner + step < (row + 1) * Columns; corner += step)
            {
                yield return [corner, corner + step, corner + step * Columns, corner + step * Columns + step];
            }
        }
    }

    public double[] Sample(Func<int, Points, double[]> function, Workers workers)
    {
        int[] inside = [.. Enumerable.Range(0, Pieces.Length).Where(i => Pieces[i] != Geometry.Outside)];
        if (inside.Length == 0)
        {
            throw new CuspException($"the slice{Slice.Place} misses the domain. Move it with --slice.");
        }

        Points Lift(int[] pixels) => Slice.Lift(Array.ConvertAll(pixels, i => Points[i]));
        double[] values = [.. Pieces.Select(_ => double.NaN)];
        foreach ((int pixel, double value) in inside.Zip(Evaluate(inside, Pieces, Lift, function, workers)))
        {
            values[pixel] = value;
        }

        return values;
    }

    public Complex? Find(Point point) =>
        Slice.FixedAxes.All(axis =>
            Math.Abs(point[axis] - Slice.Through[axis])
            < 0.005 * (Slice.Geometry.Upper[axis] - Slice.Geometry.Lower[axis])
        )
            ? Slice.Flatten(point)
            : null;

    public Map Draw(double[] values, ColourScale colours, (string, string) heading, FieldStyle style)
    {
        var map = Map.Of(Slice.Bounds, (Slice.Axes[Slice.Across], Slice.Axes[Slice.Up]), heading, colours);
        map.Paint(Slice.Bounds, Columns, Pieces, pixel => colours.ColourOf(values[pixel]));
        double middle = (colours.Scale.Low + colours.Scale.High) / 2;
        foreach (IGrouping<bool, double> onDark in style.Levels.GroupBy(level => level < middle))
        {
            map.Stroke(Contours(values, [.. onDark]), (onDark.Key ? Colors.White : Colors.Black).WithAlpha(0.35), 0.7f);
        }

        ILookup<bool, Complex[]> outlines = Slice.Outlines().ToLookup(line => line.IsBoundary, line => line.Points);
        float width = Slice.Geometry.Dimension == 2 ? style.CurveWidth : 1.5f;
        map.Stroke(outlines[false], style.Interfaces, width);
        map.Stroke(outlines[true], Figure.Ink, width);
        return map;
    }

    /// <summary>
    /// Short lines along which the values are at given levels. None crosses an interface, so kinks and jumps show.
    /// </summary>
    private IEnumerable<Complex[]> Contours(double[] values, double[] levels) =>
        from square in Squares(2)
        where
            Pieces[square[0]] != Geometry.Outside
            && Array.TrueForAll(square, corner => Pieces[corner] == Pieces[square[0]])
        let low = square.Min(corner => values[corner])
        let high = square.Max(corner => values[corner])
        from level in levels
        where level > low && level <= high
        from line in Crossings(square, values, level).Chunk(2)
        select line;

    /// <summary>Where the sides of a square pass through a level, by linear interpolation.</summary>
    private IEnumerable<Complex> Crossings(int[] square, double[] values, double level) =>
        from side in Sides(square)
        where values[side.From] < level != values[side.To] < level
        let share = (level - values[side.From]) / (values[side.To] - values[side.From])
        select Points[side.From] + share * (Points[side.To] - Points[side.From]);
}
