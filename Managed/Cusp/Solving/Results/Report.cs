using Cusp.Problems;
using Cusp.Solving;

namespace Cusp;

/// <summary>
/// What crosses the faces between two regions: the integral of beta du/dn, with n from minus to plus.
/// </summary>
/// <param name="Minus">The region behind the normal.</param>
/// <param name="Plus">The region in front of it.</param>
/// <param name="Flux">On the minus side.</param>
/// <param name="PlusFlux">On the plus side. It differs by the integral of the flux jump.</param>
/// <param name="Measure">The length or area of the faces.</param>
public sealed record InterfaceReport(string Minus, string Plus, double Flux, double PlusFlux, double Measure)
{
    /// <summary>The error bar of both fluxes; NaN where they are infinite or it is unknown.</summary>
    public double FluxError { get; init; } = double.NaN;

    /// <summary>The error bar of the measure; NaN if it is unknown.</summary>
    public double MeasureError { get; init; } = double.NaN;
}

/// <summary>The solution over one region.</summary>
/// <param name="Name">The region.</param>
/// <param name="Measure">Its length, area or volume.</param>
/// <param name="Mean">The mean of u.</param>
/// <param name="Minimum">The least u.</param>
/// <param name="MinimumAt">Where u is least.</param>
/// <param name="Maximum">The greatest u.</param>
/// <param name="MaximumAt">Where u is greatest.</param>
/// <param name="Energy">Half the integral of beta |grad u|^2 + alpha u^2.</param>
public sealed record RegionReport(
    string Name,
    double Measure,
    double Mean,
    double Minimum,
    IReadOnlyList<double> MinimumAt,
    double Maximum,
    IReadOnlyList<double> MaximumAt,
    double Energy
)
{
    /// <summary>The error bar of the measure; NaN if it is unknown.</summary>
    public double MeasureError { get; init; } = double.NaN;

    /// <summary>The error bar of the mean; NaN if it is unknown.</summary>
    public double MeanError { get; init; } = double.NaN;

    /// <summary>The error bar of the minimum; NaN if it is unknown.</summary>
    public double MinimumError { get; init; } = double.NaN;

    /// <summary>The error bar of the maximum; NaN if it is unknown.</summary>
    public double MaximumError { get; init; } = double.NaN;

    /// <summary>The error bar of the energy; NaN where that is infinite or the bar is unknown.</summary>
    public double EnergyError { get; init; } = double.NaN;
}

/// <summary>Differences from the exact solution, each relative to the same norm of that solution.</summary>
/// <param name="Maximum">Of u, in the maximum norm.</param>
/// <param name="L2">Of u, in the L2 norm.</param>
/// <param name="Gradient">Of its gradient, in the maximum norm.</param>
public sealed record TrueError(double Maximum, double L2, double Gradient);

/// <summary>How a solve went, and the figures that are read off its solution.</summary>
public sealed partial record Report
{
    internal Report() { }

    /// <summary>
    /// Whether the estimated error, and the bars of the fluxes, means and energy, meet the tolerance.
    /// </summary>
    public bool Converged => Reason == StopReason.Converged;

    /// <summary>"converged" or "not_converged".</summary>
    public string Status => Converged ? "converged" : "not_converged";

    /// <summary>Why the solve ended.</summary>
    public StopReason Reason { get; internal init; }

    /// <summary>A sentence on why it ended and, if it fell short, what to do.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>An estimate of max|u - exact| / max|exact|.</summary>
    public double EstimatedError { get; internal init; }

    /// <summary>The share of the estimate that comes from not knowing the true surfaces.</summary>
    public double GeometryError { get; internal init; }

    /// <summary>The tolerance that was asked for.</summary>
    public double Tolerance { get; internal init; }

    /// <summary>The true errors; null unless every region was given an exact solution.</summary>
    public TrueError? TrueError { get; internal init; }

    /// <summary>The time from the loaded problem to the solution.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The integral of beta du/dn, with n outward, over each named part of the boundary.</summary>
    public IReadOnlyDictionary<string, double> Flux { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The error bar of each <see cref="Flux"/>; NaN where that is infinite or the bar is unknown.</summary>
    public IReadOnlyDictionary<string, double> FluxError { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The value of each part that was given a total flux.</summary>
    public IReadOnlyDictionary<string, double> Potential { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The error bar of each <see cref="Potential"/>; NaN if it is unknown.</summary>
    public IReadOnlyDictionary<string, double> PotentialError { get; internal init; } =
        new Dictionary<string, double>();

    /// <summary>One entry for each pair of regions that touch.</summary>
    public IReadOnlyList<InterfaceReport> Interfaces { get; internal init; } = [];

    /// <summary>One entry for each of <see cref="Solution.Regions"/>.</summary>
    public IReadOnlyList<RegionReport> Regions { get; internal init; } = [];

    /// <summary>Half the integral of beta |grad u|^2 + alpha u^2 over the domain.</summary>
    public double Energy => Regions.Sum(region => region.Energy);

    /// <summary>The error bar of the energy; NaN where that is infinite or the bar is unknown.</summary>
    public double EnergyError => Regions.Sum(region => region.EnergyError);

    /// <summary>
    /// The width of the narrowest feature of a callback that the solve would have met. Null if all data came from
    /// formulas, which are searched.
    /// </summary>
    public double? ResolvedSize { get; internal init; }

    /// <summary>Sentences on how the input was understood, and on what to beware of.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>How the network was trained.</summary>
    public Method Method { get; internal init; }

    /// <summary>"cpu" or "torch".</summary>
    public string Backend { get; internal init; } = "";

    /// <summary>The device that the back end ran on.</summary>
    public string Device { get; internal init; } = "";

    /// <summary>The vector instructions that the library's kernels used.</summary>
    public string InstructionSet { get; internal init; } = "";

    /// <summary>The number of threads.</summary>
    public int Threads { get; internal init; }

    /// <summary>The seed of the random numbers.</summary>
    public long Seed { get; internal init; }

    /// <summary>The final weighted sum of squared residuals.</summary>
    public double Loss { get; internal init; }

    /// <summary>The optimiser's steps, or the automatic method's stages.</summary>
    public int Steps { get; internal init; }

    /// <summary>The size of the model.</summary>
    public int Parameters { get; internal init; }

    /// <summary>The number of conditions that the model was fitted to.</summary>
    public int Rows { get; internal init; }

    /// <summary>The rows held by this rank.</summary>
    public int LocalRows { get; internal init; }

    /// <summary>The state after each step.</summary>
    public IReadOnlyList<Progress> History { get; internal init; } = [];

    /// <summary>The seconds spent in each phase.</summary>
    public IReadOnlyDictionary<string, double> Phases { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The largest magnitude of u, but for extremes that point sources make infinite.</summary>
    internal double Peak =>
        Regions
            .SelectMany(region => new[] { region.Minimum, region.Maximum, region.Mean })
            .Where(value => !double.IsInfinity(value))
            .Max(Math.Abs);

    internal static Report Of(
        Setup setup,
        Outcome outcome,
        SolverOptions options,
        Supervisor supervisor,
        int threads,
        string instructionSet
    ) =>
        new()
        {
            Reason = outcome.Reason,
            Message = outcome.Message,
            EstimatedError = outcome.EstimatedError,
            GeometryError = outcome.GeometryError,
            ResolvedSize = outcome.ResolvedSize,
            Tolerance = options.Tolerance,
            TrueError = outcome.Quantities.Errors is { } errors
                ? new TrueError(errors.Maximum, errors.L2, errors.Gradient)
                : null,
            Seconds = supervisor.Seconds,
            Flux = ByPart(setup, outcome.Quantities.PartFluxes.Select(flux => flux.Value)),
            FluxError = ByPart(setup, outcome.Quantities.PartFluxes.Select(flux => flux.Error)),
            Potential = ByElectrode(setup, outcome.Quantities.Potentials.Select(own => own.Value)),
            PotentialError = ByElectrode(setup, outcome.Quantities.Potentials.Select(own => own.Error)),
            Interfaces = [.. outcome.Quantities.Interfaces.Select(totals => Describe(totals, setup.Regions))],
            Regions = [.. setup.Regions.Zip(outcome.Quantities.Regions, Describe)],
            Notes = [.. setup.Geometry.Notes.Concat(setup.Notes).Concat(outcome.Notes).Distinct()],
            Method = options.Method,
            Backend = options.Backend,
            Device = options.Device,
            InstructionSet = instructionSet,
            Threads = threads,
            Seed = options.Seed,
            Loss = outcome.Loss,
            Steps = outcome.Steps,
            Parameters = outcome.Parameters,
            Rows = outcome.Rows,
            LocalRows = outcome.LocalRows,
            History = [.. supervisor.History],
            Phases = new OrderedDictionary<string, double>(supervisor.Phases),
        };

    private static OrderedDictionary<string, double> ByPart(Setup setup, IEnumerable<double> values) =>
        new(setup.Parts.Zip(values, KeyValuePair.Create));

    private static OrderedDictionary<string, double> ByElectrode(Setup setup, IEnumerable<double> values) =>
        new(setup.Extensions.Electrodes.Floating.Zip(values, (own, value) => KeyValuePair.Create(own.Name, value)));

    private static InterfaceReport Describe(InterfaceTotals totals, string[] regions) =>
        new(
            regions[totals.Minus],
            regions[totals.Plus],
            totals.MinusFlux.Value,
            totals.PlusFlux.Value,
            totals.Measure.Value
        )
        {
            FluxError = Math.Max(totals.MinusFlux.Error, totals.PlusFlux.Error),
            MeasureError = totals.Measure.Error,
        };

    private static RegionReport Describe(string name, RegionTotals totals) =>
        new(
            name,
            totals.Measure.Value,
            totals.Mean.Value,
            totals.Minimum.Value.Value,
            totals.Minimum.At,
            totals.Maximum.Value.Value,
            totals.Maximum.At,
            totals.Energy.Value
        )
        {
            MeasureError = totals.Measure.Error,
            MeanError = totals.Mean.Error,
            MinimumError = totals.Minimum.Value.Error,
            MaximumError = totals.Maximum.Value.Error,
            EnergyError = totals.Energy.Error,
        };
}
