namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>
/// A function's value at each pixel of a cutaway, for about a tenth of the evaluations. It is evaluated on a lattice,
/// and wherever the surface or the values do not allow the gaps to be filled by interpolation.
/// </summary>
internal sealed class PixelValues(DepthBuffer buffer, Func<int[], double[]> evaluate)
{
    private const int Spacing = 4;

    /// <summary>In pixels: how far the surface may be from a straight line between two neighbours.</summary>
    private const double GreatestBend = 0.25;

    /// <summary>As a share of the range: how much the lattice's neighbours may differ.</summary>
    private const double GreatestStep = 0.03;

    private readonly double[] values = new double[buffer.Pieces.Length];

    /// <summary>NaN where nothing is seen.</summary>
    public double[] Compute()
    {
        Array.Fill(values, double.NaN);
        Fill((0, 0), (Spacing, Spacing), 0);
        Scale range = Scale.Around("", values);
        for (int step = Spacing / 2; step > 0; step /= 2)
        {
            double limit = step > 1 ? GreatestStep * (range.High - range.Low) : double.PositiveInfinity;
            Fill((step, 0), (2 * step, 2 * step), limit);
            Fill((0, step), (step, 2 * step), limit);
        }

        return values;
    }

    /// <summary>Fills a lattice. The first pixel is also the offset to the known ones on either side of each.</summary>
    private void Fill((int Column, int Row) first, (int Column, int Row) step, double limit)
    {
        (int[] pieces, double[] heights) = (buffer.Pieces, buffer.Heights);
        int offset = first.Row * buffer.Columns + first.Column;
        List<int> open = [];
        for (int row = first.Row; row < buffer.Rows; row += step.Row)
        {
            for (int column = first.Column; column < buffer.Columns; column += step.Column)
            {
                int pixel = row * buffer.Columns + column;
                (int before, int after) = (pixel - offset, pixel + offset);
                if (pieces[pixel] == Geometry.Outside)
                {
                    continue;
                }

                if (
                    offset > 0
                    && after < values.Length
                    && pieces[before] == pieces[pixel]
                    && pieces[after] == pieces[pixel]
                    && Math.Abs((heights[before] + heights[after]) / 2 - heights[pixel]) < GreatestBend
                    && Math.Abs(values[after] - values[before]) <= limit
                )
                {
                    values[pixel] = (values[before] + values[after]) / 2;
                }
                else
                {
                    open.Add(pixel);
                }
            }
        }

        foreach ((int pixel, double value) in open.Zip(evaluate([.. open])))
        {
            values[pixel] = value;
        }
    }
}
