namespace Cusp.Cli.Workbooks;

/// <summary>The sheets of the workbook of a matrix of terminals, or of an effective tensor.</summary>
internal static class MatrixSheets
{
    public static IEnumerable<Sheet> Of(ResponseMatrix matrix)
    {
        Sheet Table(string title, IReadOnlyList<IReadOnlyList<double>> rows, Func<double, object> cell) =>
            new(
                title,
                [matrix.IsTensor ? "axis" : "terminal", .. matrix.Names],
                [.. matrix.Names.Zip(rows, object?[] (name, row) => [name, .. row.Select(cell)])]
            );

        yield return Table(matrix.IsTensor ? "Beta" : "Matrix", matrix.Values, Workbook.Figure);
        yield return Table("Error", matrix.Errors, bar => bar);
        yield return new Sheet(
            "Summary",
            ["quantity", "value"],
            [
                ["status", matrix.Status],
                ["message", matrix.Message],
                ["entries", matrix.Meaning],
                ["tolerance", matrix.Tolerance],
                ["seconds", matrix.Seconds],
                .. matrix.Notes.Select(note => new object[] { "note", note }),
            ]
        );
    }
}
