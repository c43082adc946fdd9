namespace Cusp;

internal static class Tune
{
    public static readonly Dictionary<string, double> Values = [];
    public static Action<string, Cusp.Solving.Model>? Log { get; set; }
    public static Action<string>? Note { get; set; }
    public static double Get(string key, double value) => Values.GetValueOrDefault(key, value);
}
