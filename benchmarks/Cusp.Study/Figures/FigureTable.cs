using System.Text.Json;

namespace Cusp.Study;

/// <summary>Every figure of a trial, as lines of CSV. Kind "u" has u's relative error and its estimate.</summary>
internal static class FigureTable
{
    public const string Heading = "seed,family,tolerance,converged,kind,name,value,bar,truth,uncertainty,scale";

    public static IEnumerable<string> Lines(Trial trial)
    {
        RandomProblem problem = trial.Problem;
        string Line(string kind, string name, params double?[] numbers) =>
            $"{problem.Seed},{problem.Family},{Formula.Spell(problem.Tolerance)},{(trial.Converged ? 1 : 0)},"
            + $"{kind},{name},"
            + string.Join(',', numbers.Select(number => Formula.Spell(number ?? double.NaN)));
        return trial
            .Readings.Select(reading =>
                Line(
                    JsonNamingPolicy.SnakeCaseLower.ConvertName(reading.Figure.Kind.ToString()),
                    reading.Figure.Name,
                    reading.Value,
                    reading.Bar,
                    reading.Truth?.Total.Value,
                    reading.Truth?.Total.Doubt,
                    reading.Truth?.Scale
                )
            )
            .Prepend(Line("u", "", trial.Error, trial.Estimate, 0, trial.Miss.Most - trial.Error, 1));
    }
}
