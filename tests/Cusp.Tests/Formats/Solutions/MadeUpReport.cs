namespace Cusp.Tests;

/// <summary>
/// A report of no real solve, with every kind of figure and no two bars alike. Each language's tests read it from the
/// fixture line-bars, and so tell one bar from another.
/// </summary>
internal static class MadeUpReport
{
    private static readonly (string Name, double Flux, double Error)[] Parts =
    [
        ("left", 2.12500003, 3e-7),
        ("top", -9.16655645099e-20, 3.5e-9),
        ("hot", double.PositiveInfinity, double.NaN),
        ("cold", double.NegativeInfinity, double.NaN),
        ("step", double.NaN, double.NaN),
        ("rough", -1.23456, double.NaN),
    ];

    public static Report Value { get; } =
        new()
        {
            EstimatedError = 2e-7,
            Tolerance = 1e-6,
            Seconds = 0.25,
            Flux = new OrderedDictionary<string, double>(Parts.Select(p => KeyValuePair.Create(p.Name, p.Flux))),
            FluxError = new OrderedDictionary<string, double>(Parts.Select(p => KeyValuePair.Create(p.Name, p.Error))),
            Interfaces = [new("minus", "plus", 0.75, 0.5, 1) { FluxError = 2e-5, MeasureError = 6e-9 }],
            Regions =
            [
                new("minus", 0.4, 0.2, -1e-17, [3e-17], 0.4, [0.39999999], 1.5)
                {
                    MeasureError = 1e-3,
                    MeanError = 2e-3,
                    MinimumError = 3e-3,
                    MaximumError = 4e-3,
                    EnergyError = 0.125,
                },
                new("plus", 0.6, 0.7, 0.4, [0.4], 1, [1], 2.5) { EnergyError = 0.25 },
            ],
            ResolvedSize = 0.015,
            Notes = ["These figures are made up."],
            Backend = "cpu",
            Device = "cpu",
            InstructionSet = "AVX2",
            Threads = 1,
            Parameters = 12,
            Rows = 34,
        };

    public static Solution In(Solution solution) =>
        new(solution.Geometry, solution.RegionOfPiece, solution.Model, Value);
}
