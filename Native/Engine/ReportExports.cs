using System.Runtime.InteropServices;
using Cusp.Foundation;
using static Cusp.Native.Arguments;

namespace Cusp.Native;

/// <summary>The cusp_solution functions that read its report.</summary>
internal static unsafe class ReportExports
{
    [UnmanagedCallersOnly(EntryPoint = "cusp_solution_report")]
    public static Status GetReport(nint solution, CuspReport* report) =>
        Export.Run(() =>
        {
            var owned = Handles.Get<OwnedSolution>(solution);
            Fill(
                report,
                "report",
                owned.Arena.Once("report", arena => Describe(owned.Solution.Report, owned.Solution.Dimension, arena))
            );
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_solution_region")]
    public static Status Region(nint solution, byte* name, CuspRegionReport* report) =>
        Export.Run(() =>
        {
            var owned = Handles.Get<OwnedSolution>(solution);
            string found = Find(Text(name, "name"), owned.Solution.Regions, "region");
            RegionReport region = owned.Solution.Report.Regions.First(candidate => candidate.Name == found);
            Fill(report, "report", owned.Arena.Once($"region {found}", arena => new CuspRegionReport
                {
                    Measure = region.Measure,
                    Mean = region.Mean,
                    Minimum = region.Minimum,
                    Maximum = region.Maximum,
                    Energy = region.Energy,
                    MinimumAt = arena.Numbers(region.MinimumAt),
                    MaximumAt = arena.Numbers(region.MaximumAt),
                    MeasureError = region.MeasureError,
                    MeanError = region.MeanError,
                    MinimumError = region.MinimumError,
                    MaximumError = region.MaximumError,
                    EnergyError = region.EnergyError,
                }));
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_solution_flux")]
    public static Status Flux(nint solution, byte* boundary, double* flux) =>
        Export.Run(() =>
        {
            double found = FindPart(solution, boundary).Flux;
            *Required(flux, "flux") = found;
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_solution_flux_error")]
    public static Status FluxError(nint solution, byte* boundary, double* fluxError) =>
        Export.Run(() =>
        {
            double found = FindPart(solution, boundary).Error;
            *Required(fluxError, "flux_error") = found;
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_solution_potential")]
    public static Status Potential(nint solution, byte* boundary, double* potential) =>
        Export.Run(() =>
        {
            double found = FindConductor(solution, boundary).Potential;
            *Required(potential, "potential") = found;
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_solution_potential_error")]
    public static Status PotentialError(nint solution, byte* boundary, double* potentialError) =>
        Export.Run(() =>
        {
            double found = FindConductor(solution, boundary).Error;
            *Required(potentialError, "potential_error") = found;
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_solution_interface_flux")]
    public static Status InterfaceFlux(nint solution, byte* minus, byte* plus, double* minusFlux, double* plusFlux) =>
        Export.Run(() =>
        {
            InterfaceReport found = FindInterface(solution, minus, plus);
            *Required(minusFlux, "minus_flux") = found.Flux;
            if (plusFlux != null)
            {
                *plusFlux = found.PlusFlux;
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_solution_interface")]
    public static Status Interface(nint solution, byte* minus, byte* plus, CuspInterfaceReport* report) =>
        Export.Run(() =>
        {
            InterfaceReport found = FindInterface(solution, minus, plus);
            var figures = new CuspInterfaceReport
            {
                Flux = found.Flux,
                PlusFlux = found.PlusFlux,
                FluxError = found.FluxError,
                Measure = found.Measure,
                MeasureError = found.MeasureError,
            };
            Fill(report, "report", figures);
        });

    private static (double Flux, double Error) FindPart(nint solution, byte* boundary)
    {
        Report report = Handles.Get<OwnedSolution>(solution).Solution.Report;
        string part = Find(Text(boundary, "boundary"), [.. report.Flux.Keys], "boundary part");
        return (report.Flux[part], report.FluxErrorOf(part));
    }

    private static (double Potential, double Error) FindConductor(nint solution, byte* boundary)
    {
        Report report = Handles.Get<OwnedSolution>(solution).Solution.Report;
        string part = Find(Text(boundary, "boundary"), [.. report.Potential.Keys], "part with a total_flux");
        return (report.Potential[part], report.PotentialErrorOf(part));
    }

    private static InterfaceReport FindInterface(nint solution, byte* minus, byte* plus)
    {
        Solution source = Handles.Get<OwnedSolution>(solution).Solution;
        (string, string) sides = (
            Find(Text(minus, "minus"), source.Regions, "region"),
            Find(Text(plus, "plus"), source.Regions, "region")
        );
        IReadOnlyList<InterfaceReport> all = source.Report.Interfaces;
        return all.Concat(all.Select(Reverse)).FirstOrDefault(candidate => (candidate.Minus, candidate.Plus) == sides)
            ?? throw new CuspException(
                $"\"{sides.Item1}\" and \"{sides.Item2}\" do not touch. "
                    + $"The interfaces are: {Names.List(all.Select(pair => $"{pair.Minus} | {pair.Plus}"))}."
            );
    }

    private static InterfaceReport Reverse(InterfaceReport report) =>
        report with
        {
            Minus = report.Plus,
            Plus = report.Minus,
            Flux = -report.PlusFlux,
            PlusFlux = -report.Flux,
        };

    private static string Find(string name, IReadOnlyList<string> names, string noun) =>
        Names.Match(name, names) switch
        {
            [string only] => only,
            [] => throw new CuspException($"no {noun} is named \"{name}\". The solution has: {Names.List(names)}."),
            var several => throw new CuspException(
                $"\"{name}\" could be any of: {Names.List(several)}. Name one {noun}."
            ),
        };

    private static CuspReport Describe(Report report, int dimension, Arena arena) =>
        new()
        {
            Reason = (long)report.Reason,
            Message = arena.Text(report.Message),
            Notes = arena.Text(string.Join('\n', report.Notes)),
            EstimatedError = report.EstimatedError,
            GeometryError = report.GeometryError,
            TrueError = report.TrueError?.Maximum ?? double.NaN,
            Seconds = report.Seconds,
            Energy = report.Energy,
            Loss = report.Loss,
            Steps = report.Steps,
            Parameters = report.Parameters,
            Rows = report.Rows,
            LocalRows = report.LocalRows,
            Threads = report.Threads,
            Backend = arena.Text(report.Backend),
            Device = arena.Text(report.Device),
            Dimension = dimension,
            RegionCount = report.Regions.Count,
            Regions = arena.Texts(report.Regions.Select(region => region.Name)),
            Json = arena.Text(report.ToJson()),
            EnergyError = report.EnergyError,
            ResolvedSize = report.ResolvedSize ?? double.NaN,
            Text = arena.Text(report.ToText()),
        };
}
