namespace Cusp.Native;

/// <summary>A checked view of the caller's cusp_grid.</summary>
internal readonly unsafe ref struct Grid
{
    public Grid(CuspGrid* pointer, string name)
    {
        CuspGrid grid = Arguments.Struct(pointer, name);
        (Counts, int total) = Arguments.GridShape(grid.Counts, grid.Dimension);
        FirstNode = Arguments.Items(grid.FirstNode, $"{name}.first_node", grid.Dimension);
        LastNode = Arguments.Items(grid.LastNode, $"{name}.last_node", grid.Dimension);
        Values = Arguments.Items(grid.Values, $"{name}.values", total);
    }

    public int[] Counts { get; }

    public ReadOnlySpan<double> FirstNode { get; }

    public ReadOnlySpan<double> LastNode { get; }

    public ReadOnlySpan<double> Values { get; }
}
