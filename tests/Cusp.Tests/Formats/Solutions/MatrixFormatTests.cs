using System.Text.Json.Nodes;

namespace Cusp.Tests;

internal sealed class MatrixFormatTests
{
    private static readonly ResponseMatrix Sample = new()
    {
        Names = ["a", "second"],
        Values =
        [
            [2.12500003, double.NegativeInfinity],
            [-1.23456, 1e-17],
        ],
        Errors =
        [
            [3e-7, double.NaN],
            [double.NaN, 2e-9],
        ],
        Tolerance = 1e-6,
        Seconds = 0.25,
        Notes = ["These figures are made up."],
    };

    [Test]
    public void JsonHasRowsWithNullForWhatIsNotFinite()
    {
        JsonNode json = JsonNode.Parse(Sample.ToJson())!;
        Assert.That(json["terminals"]!.ToJsonString(), Is.EqualTo("""["a","second"]"""));
        Assert.That(json["matrix"]!.ToJsonString(), Is.EqualTo("[[2.12500003,null],[-1.23456,1E-17]]"));
        Assert.That(json["error"]!.ToJsonString(), Is.EqualTo("[[3E-07,null],[null,2E-09]]"));
        Assert.That(json["infinite"]!.ToJsonString(), Is.EqualTo("""{"matrix":[[null,"negative"],[null,null]]}"""));
    }

    [Test]
    public void TheTextHasOnlyDigitsThatMeanSomething() =>
        Assert.That(
            Sample.ToText(),
            Is.EqualTo(
                """
                Converged in 0.25 s: tolerance 1.0e-6.
                The flux through each row's terminal, with the column's at 1 and the others at 0.

                Terminal   a                  second
                a          2.1250000 ± 4e-7   infinite (negative)
                second    -1.23 ± unknown     0 ± 2.1e-9

                Note: These figures are made up.
                """
            )
        );

    [Test]
    public void AWideMatrixIsPrintedInBlocksOfColumns()
    {
        double[][] Filled(double value) => [.. Enumerable.Repeat(Enumerable.Repeat(value, 16).ToArray(), 16)];
        ResponseMatrix wide = Sample with
        {
            Names = [.. Enumerable.Range(1, 16).Select(i => $"electrode_{i}")],
            Values = Filled(-0.123456789),
            Errors = Filled(1e-9),
        };
        string[] lines = wide.ToText().Split('\n');
        Assert.That(lines.Max(line => line.Length), Is.LessThanOrEqualTo(120));
        Assert.That(lines.Sum(line => line.Count('±')), Is.EqualTo(256));
    }
}
