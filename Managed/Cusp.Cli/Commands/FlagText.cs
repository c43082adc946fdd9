using Cusp.Formats;
using Cusp.Foundation;

namespace Cusp.Cli.Commands;

/// <summary>Reads the flags whose values are points and planes.</summary>
internal static class FlagText
{
    /// <summary>Numbers with commas between them, such as 0.5,-1.</summary>
    public static double[] Numbers(string flag, string text, int count, string meaning)
    {
        double[] numbers =
        [
            .. text.Trim('(', ')', '[', ']')
                .Split(',')
                .Select(item => NumberText.TryParse(item, out double value) ? value : double.NaN),
        ];
        return numbers.Length == count && Array.TrueForAll(numbers, double.IsFinite)
            ? numbers
            : throw new CuspException(
                $"{flag} is {Words.Quote(text)}. "
                    + $"It must be {count} number{(count == 1 ? "" : "s with commas between them")}: {meaning}."
            );
    }

    /// <summary>The coordinate that each text such as z=0.5 gives, by its axis.</summary>
    public static Dictionary<int, double> Planes(string flag, IEnumerable<string> texts, int dimension)
    {
        string[] axes = Csv.Axes(dimension);
        Dictionary<int, double> fixedAt = [];
        foreach (string text in texts)
        {
            if (
                text.Split('=', StringSplitOptions.TrimEntries) is not [string name, string value]
                || Array.IndexOf(axes, name.ToLowerInvariant()) is not (>= 0 and var axis)
            )
            {
                throw new CuspException(
                    $"{flag} is {Words.Quote(text)}. "
                        + $"It must be like {axes[^1]}=0.5, with one of {string.Join(", ", axes)}."
                );
            }

            fixedAt[axis] = Numbers(flag, value, 1, $"the value of {name}")[0];
        }

        return fixedAt;
    }

    /// <summary>The coordinates that --slice flags hold fixed.</summary>
    public static Dictionary<int, double> FixedAxes(IEnumerable<string>? slices, int dimension)
    {
        Dictionary<int, double> fixedAt = Planes("--slice", slices ?? [], dimension);
        return fixedAt.Count <= Math.Max(dimension - 2, 0)
            ? fixedAt
            : throw new CuspException(
                $"--slice must leave two coordinates free, and the geometry has {dimension}. "
                    + "For a line, use \"cusp plot --show section\"."
            );
    }
}
