namespace Cusp.Formats;

/// <summary>A rectangular table of numbers, with at least one row.</summary>
/// <param name="Source">The file, for messages.</param>
/// <param name="Columns">The number of values in each row.</param>
/// <param name="Values">[row][column].</param>
/// <param name="Lines">The line of the file that each row is on, from 1.</param>
/// <param name="Header">The names of the columns; empty when the file gives none.</param>
internal sealed record NumberTable(string Source, int Columns, double[] Values, int[] Lines, string[] Header)
{
    public int Rows => Lines.Length;

    /// <summary>The table as finite points, [point][axis]. Columns headed x, y, z are picked from among others.</summary>
    public double[] Points(int dimension) => throw new NotImplementedException($"{Source}");
}
