using System.CommandLine;

namespace Cusp.Study;

/// <summary>
/// Solves seeded random problems with known answers. It exits with 1 if they miss the targets of <see cref="Tally"/>.
/// </summary>
internal static class Program
{
    private const int LastSeed = 999_999;

    private static int Main(string[] args)
    {
        Argument<string[]> seeds = new("SEEDS")
        {
            Description =
                $"Seeds, or ranges such as 0-199. From {Family.FirstPartSeed} on they are 3D parts, "
                + $"and from {Family.FirstConditionSeed} on they have tensors, electrodes, sources and the like.",
            DefaultValueFactory = _ =>
                [
                    "0-199",
                    $"{Family.FirstPartSeed}-{Family.FirstPartSeed + 49}",
                    $"{Family.FirstConditionSeed}-{Family.FirstConditionSeed + 79}",
                ],
        };
        Option<double> seconds = new("--seconds")
        {
            Description = "The limit for each solve.",
            DefaultValueFactory = _ => 10,
        };
        Option<double?> tolerance = new("--tolerance")
        {
            Description = "One tolerance for all, in place of each seed's own.",
        };
        Option<string> family = new("--family")
        {
            Description = "Only those of one family, such as singular, of one dimension, such as 3D or RZ, or parts.",
        };
        family.AcceptOnlyFromAmong([
            .. Family
                .Rotation.Concat(Family.Parts)
                .Concat(Family.Conditions)
                .SelectMany(each => each.Labels)
                .Distinct()
                .Order(),
        ]);
        Option<DirectoryInfo> save = new("--save")
        {
            Description = "Writes the problem files and answers to this folder, and solves nothing.",
        };
        Option<FileInfo> csv = new("--csv")
        {
            Description = "Writes every figure of every trial to this file, with its bar and its truth.",
        };
        Command answer = new("answer", "Reads a part made of blocks from references.py, and prints its answer.");
        answer.SetAction(_ => Console.WriteLine(AnswerFile.OfBlocks(Console.In.ReadToEnd())));
        Command batch = new("batch", "Solves the problem files that benchmarks/hunt sends it.");
        batch.SetAction(_ => Batch.Run(Console.In, Console.Out));
        RootCommand command = new(
            "Solves seeded random problems with known answers, and compares each error with its estimate."
        )
        {
            seeds,
            seconds,
            tolerance,
            family,
            save,
            csv,
            answer,
            batch,
        };
        seeds.Validators.Add(result =>
        {
            if (
                result.Tokens.FirstOrDefault(token =>
                    !token.Value.Split('-', 2).All(end => int.TryParse(end, out int seed) && seed <= LastSeed)
                ) is
                { } bad
            )
            {
                result.AddError($"\"{bad.Value}\" is not a seed or a range of seeds, such as 7 or 0-199.");
            }
        });
        command.SetAction(parsed =>
        {
            IEnumerable<RandomProblem> problems = parsed
                .GetValue(seeds)!
                .Select(range => range.Split('-').Select(int.Parse).ToArray())
                .SelectMany(ends => Enumerable.Range(ends.Min(), ends.Max() - ends.Min() + 1))
                .Where(seed => parsed.GetValue(family) is not string wanted || Family.Of(seed).Labels.Contains(wanted))
                .Select(seed => RandomProblem.Of(seed, parsed.GetValue(tolerance)));
            return parsed.GetValue(save) is DirectoryInfo folder
                ? Save(problems, folder, parsed.GetValue(seconds))
                : Solve(problems, parsed.GetValue(seconds), parsed.GetValue(csv));
        });
        return command.Parse(args).Invoke();
    }

    private static int Save(IEnumerable<RandomProblem> problems, DirectoryInfo folder, double seconds)
    {
        folder.Create();
        foreach (RandomProblem problem in problems)
        {
            string path = problem.Save(folder.FullName, seconds);
            if (problem.Family.IsPart || problem.Family.HasConditions)
            {
                File.WriteAllText(Path.ChangeExtension(path, "json"), AnswerFile.Of(problem));
            }

            Console.WriteLine(path);
        }

        return 0;
    }

    private static int Solve(IEnumerable<RandomProblem> problems, double seconds, FileInfo? csv)
    {
        using TextWriter figures = csv?.CreateText() ?? TextWriter.Null;
        figures.WriteLine(FigureTable.Heading);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("cusp-study");
        try
        {
            Console.WriteLine(Tally.Heading);
            List<Trial> trials = [];
            foreach (RandomProblem problem in problems)
            {
                trials.Add(Trial.Run(problem, scratch.FullName, seconds));
                Console.WriteLine(Tally.Line(trials[^1]));
                figures.WriteLine(string.Join('\n', FigureTable.Lines(trials[^1])));
                figures.Flush();
            }

            Console.Write(Tally.Tables(trials));
            return trials.Count > 0 && Tally.MeetsTargets(trials) ? 0 : 1;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
