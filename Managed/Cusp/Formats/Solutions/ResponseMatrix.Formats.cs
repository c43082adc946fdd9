using Cusp.Formats;
using Cusp.Foundation;

namespace Cusp;

public sealed partial record ResponseMatrix
{
    /// <summary>So many figures with their bars fit across a terminal.</summary>
    private const int ColumnsInABlock = 4;

    /// <summary>What the entries are.</summary>
    internal string Meaning =>
        IsTensor
            ? "The mean of beta grad u along each row's axis, for a unit mean gradient along the column's."
            : "The flux through each row's terminal, with the column's at 1 and the others at 0.";

    /// <summary>
    /// A JSON object, as <c>cusp matrix --json</c> or <c>cusp effective --json</c> prints it. An unknown bar is null,
    /// and so is an infinite entry, whose sign is then in the member "infinite".
    /// </summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            void Table(string name, IReadOnlyList<IReadOnlyList<double>> rows) =>
                json.List(name, rows, row => json.List(null, row, json.Figure));
            string key = IsTensor ? "beta" : "matrix";
            json.WriteString("status", Status);
            json.WriteString("reason", Json.SnakeCase(Reason));
            json.WriteString("message", Message);
            json.Figure("tolerance", Tolerance);
            json.Figure("seconds", Seconds);
            json.List(IsTensor ? "axes" : "terminals", Names, json.WriteStringValue);
            Table(key, Values);
            Table("error", Errors);
            json.Signs(key, Values);
            json.List("notes", Notes, json.WriteStringValue);
        });

    /// <summary>As the program prints it: each entry with its error bar, rounded to that bar's last digit.</summary>
    public string ToText() => ToText("±");

    internal string ToText(string plusMinus)
    {
        Func<double, double, string> entry = FigureText.Column(Values.SelectMany(row => row), plusMinus);
        string Block(int[] columns) =>
            Columns.Table(
                [IsTensor ? "Axis" : "Terminal", .. columns.Select(j => $" {Names[j]}")],
                Names.Select<string, string[]>(
                    (name, i) => [name, .. columns.Select(j => entry(Values[i][j], Errors[i][j]))]
                )
            );
        string seconds = FormattableString.Invariant($"{Seconds:0.00}");
        return Columns.Page([
            $"{(Converged ? "Converged" : "Not converged")} in {seconds} s: tolerance {Words.Rough(Tolerance)}.\n"
                + Meaning,
            .. Enumerable.Range(0, Names.Count).Chunk(ColumnsInABlock).Select(Block),
            Columns.Notes(Notes),
        ]);
    }
}
