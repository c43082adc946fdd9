using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Solving;

/// <summary>Refuses settings that no solve could use, under the names that a problem file gives them.</summary>
internal static class OptionChecks
{
    public static void Check(SolverOptions options)
    {
        Positive("tolerance", options.Tolerance);
        Require(options.MaxSeconds > 0, "max_seconds", options.MaxSeconds, "a positive number");
        NonNegative("feature_size", options.FeatureSize);
        Require(options.Threads >= 0, "threads", options.Threads, "a number of threads, or 0 for all");
        Known("method", options.Method);
        if (options.Method == Method.Paper)
        {
            Check(
                options.Paper
                    ?? throw new CuspException("the paper's options are null. Leave them out to use the defaults.")
            );
        }
    }

    /// <summary>
    /// Ranks that draw different points, or take different steps, would add up sums that do not belong together.
    /// </summary>
    public static void CheckSameOnAllRanks(SolverOptions options, Ranks ranks)
    {
        if (ranks.Size == 1)
        {
            return;
        }

        PaperOptions paper = options.Method == Method.Paper ? options.Paper : new PaperOptions();
        (string Key, double Value)[] settings =
        [
            ("seed", (int)options.Seed),
            ("seed", options.Seed >> 32),
            ("tolerance", options.Tolerance),
            ("feature_size", options.FeatureSize),
            ("method", (int)options.Method),
            ("layers", paper.Layers),
            ("neurons", paper.Neurons),
            ("activation", (int)paper.Activation),
            ("input", (int)paper.Input),
            ("optimizer", (int)paper.Optimizer),
            ("geodesic", paper.Geodesic ? 1 : 0),
            ("damping_decrease", paper.DampingDecrease),
            ("max_steps", paper.MaxSteps),
            ("loss_threshold", paper.LossThreshold),
            ("jump_neurons", paper.JumpNeurons),
            ("interior_count", paper.InteriorSamples?.Count ?? paper.InteriorCount),
            ("jump_count", paper.JumpCount),
            ("interface_count", paper.InterfaceSamples?.Count ?? paper.InterfaceCount),
            ("interface_weight", paper.InterfaceWeight),
            ("boundary_count", paper.BoundarySamples?.Count ?? paper.BoundaryCount),
            ("boundary_weight", paper.BoundaryWeight),
            ("divide_by_beta", paper.DivideByBeta ? 1 : 0),
            ("learning_rate", paper.LearningRate),
        ];
        double[] first = [.. settings.Select(setting => ranks.Rank == 0 ? setting.Value : 0)];
        ranks.Sum(first);
        foreach (((string key, double value), double expected) in settings.Zip(first))
        {
            if (value != expected)
            {
                throw new CuspException(
                    $"{key} differs between rank {ranks.Rank} and rank 0. Every rank must solve with the same settings."
                );
            }
        }
    }

    private static void Check(PaperOptions paper)
    {
        Count("layers", paper.Layers, Limits.NetworkDepth);
        Count("neurons", paper.Neurons, Limits.NetworkWidth);
        Count("jump_neurons", paper.JumpNeurons, Limits.NetworkWidth);
        Count("interior_count", paper.InteriorCount, Limits.TrainingPoints);
        Count("interface_count", paper.InterfaceCount, Limits.TrainingPoints);
        Count("boundary_count", paper.BoundaryCount, Limits.TrainingPoints);
        Count("jump_count", paper.JumpCount, Limits.TrainingPoints);
        Known("activation", paper.Activation);
        Known("input", paper.Input);
        Known("optimizer", paper.Optimizer);
        Positive("interface_weight", paper.InterfaceWeight);
        Positive("boundary_weight", paper.BoundaryWeight);
        Positive("learning_rate", paper.LearningRate);
        Require(
            paper.DampingDecrease is > 1 and <= 100,
            "damping_decrease",
            paper.DampingDecrease,
            "above 1 and at most 100"
        );
        Require(paper.MaxSteps >= 0, "max_steps", paper.MaxSteps, "zero or more");
        NonNegative("loss_threshold", paper.LossThreshold);
    }

    private static void Positive(string key, double value) =>
        Require(value > 0 && double.IsFinite(value), key, value, "a positive number");

    private static void NonNegative(string key, double value) =>
        Require(value >= 0 && double.IsFinite(value), key, value, "zero or a positive number");

    private static void Count(string key, int value, int most) =>
        Require(value >= 1 && value <= most, key, value, $"a whole number from 1 to {most}");

    private static void Known<T>(string key, T value)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            throw new CuspException($"{key} is {value}. It must be one of: {string.Join(", ", Enum.GetNames<T>())}.");
        }
    }

    private static void Require(bool holds, string key, double value, string expected)
    {
        if (!holds)
        {
            throw new CuspException($"{key} is {Words.Number(value)}. It must be {expected}.");
        }
    }
}
