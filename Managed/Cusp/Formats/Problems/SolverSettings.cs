using System.Globalization;
using Cusp.Formats;
using Cusp.Foundation;

namespace Cusp;

/// <summary>Sets solver options by the keys of a problem file's [solver] table.</summary>
public static class SolverSettings
{
    private static readonly (string Key, Func<SolverOptions, SettingText, SolverOptions> Set)[] Table =
    [
        ("tolerance", (options, text) => options with { Tolerance = text.Positive() }),
        ("max_seconds", (options, text) => options with { MaxSeconds = text.Positive(allowInfinity: true) }),
        ("feature_size", (options, text) => options with { FeatureSize = text.NonNegative() }),
        ("seed", (options, text) => options with { Seed = text.Whole(long.MinValue, long.MaxValue) }),
        ("threads", (options, text) => options with { Threads = text.Count(0, 4096) }),
        ("method", (options, text) =>
            options with
            {
                Method = text.Choice(("auto", Method.Auto), ("paper", Method.Paper)),
            }
        ),
        ("backend", (options, text) => options with { Backend = text.Choice(("cpu", "cpu"), ("torch", "torch")) }),
        ("device", (options, text) => options with { Device = Device(text) }),
        .. PaperSettings.Table,
    ];

    /// <summary>The keys that <see cref="Apply(SolverOptions, string, string)"/> knows.</summary>
    public static IReadOnlyList<string> Keys { get; } = [.. Table.Select(setting => setting.Key)];

    /// <summary>A copy of the options with one setting changed.</summary>
    /// <param name="options">The options so far.</param>
    /// <param name="key">A key of [solver], such as "tolerance".</param>
    /// <param name="text">Its value, such as "1e-8".</param>
    public static SolverOptions Apply(SolverOptions options, string key, string text) =>
        Apply(options, key, text, folder: "", dimension: 0);

    internal static SolverOptions Apply(SolverOptions options, string key, string text, string folder, int dimension)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(text);
        int index = Array.FindIndex(Table, setting => Names.Fold(setting.Key) == Names.Fold(key));
        return index >= 0
            ? Table[index].Set(options, new SettingText(Table[index].Key, text.Trim(), folder, dimension))
            : throw new CuspException(
                $"there is no solver setting {Words.Quote(key)}. The settings are: {string.Join(", ", Keys)}."
            );
    }

    private static string Device(SettingText text)
    {
        string device = text.Text.ToLowerInvariant();
        bool numbered =
            device.StartsWith("cuda:", StringComparison.Ordinal)
            && ushort.TryParse(device.AsSpan(5), NumberStyles.None, CultureInfo.InvariantCulture, out _);
        return device is "cpu" or "cuda" || numbered ? device : throw text.Wrong("cpu, cuda or cuda:N");
    }
}
