using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Totals;

/// <summary>
/// The flux through each port of a problem for a unit value at each, from one factor. Its ports are its terminals, or
/// else the pairs of sides of its periodic cell.
/// </summary>
internal sealed class Responses
{
    private readonly Setup setup;
    private readonly HashSet<Face>[] ports;
    private readonly bool areTerminals;

    public Responses(Setup setup)
    {
        (this.setup, Extensions own) = (setup, setup.Extensions);
        areTerminals = own.Electrodes.Terminals.Length > 0;
        ports = areTerminals
            ? [.. own.Electrodes.Terminals.Select(terminal => terminal.Faces.ToHashSet())]
            :
            [
                .. own.Periodic!.Axes.Select(axis =>
                    setup
                        .Geometry.Faces.Where(face =>
                            own.Periodic.SideOf(face) is { Sign: > 0 } side && side.Axis == axis
                        )
                        .ToHashSet()
                ),
            ];
    }

    public int Count => ports.Length;

    /// <summary>
    /// The relative error of the fluxes that a stage of the mixed load shows: by their change from the stage before,
    /// and by its pollution.
    /// </summary>
    /// <param name="sums">The stage's integrals.</param>
    /// <param name="before">Those of the stage before, if any.</param>
    /// <param name="share">See <see cref="Doubt.Share"/>.</param>
    public double Doubt(StageSums sums, StageSums? before, double share)
    {
        double Trend(int port) =>
            before is not null && Flux(sums, port) is var own
                ? PatchBars.OfTrend
                    * share
                    * Math.Abs(own.Value - Flux(before, port).Value)
                    / (own.Gross + double.Epsilon)
                : 0;
        return Enumerable.Range(0, Count).Max(Trend) + PatchBars.OfPollution * sums.Pollution;
    }

    /// <summary>[port][driven port]; null if interrupted.</summary>
    /// <param name="solver">The stage's system, which has been solved once.</param>
    /// <param name="doubt">A relative error that every entry is taken to have.</param>
    /// <param name="accuracy">An error of u that does not matter.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="interrupted">Asked often.</param>
    public Figure[][]? Of(CoupledSolver solver, double doubt, double accuracy, Workers workers, Func<bool> interrupted)
    {
        (var columns, var pollutions) = (new Figure[Count][], new double[Count]);
        for (int driven = 0; driven < Count; driven++)
        {
            var load = Load.Of(setup.Extensions.Unloaded());
            (areTerminals ? load.Given.AsSpan(^Count) : load.Drops)[driven] = 1;
            if (
                (solver.Solve(load, accuracy, interrupted) ?? solver.Solve(load, 0, interrupted))
                is not StageSolution solution
            )
            {
                return null;
            }

            var sums = new StageSums(setup, solver.Skeleton, solution.Expansions, workers);
            (columns[driven], pollutions[driven]) = (
                [.. Enumerable.Range(0, Count).Select(port => Flux(sums, port))],
                sums.Pollution
            );
        }

        // The dual solution of an entry is that of its own port, so the two ports' energies set its scale.
        Figure Entry(int port, int driven)
        {
            (Figure own, double scale) = (
                columns[driven][port],
                Math.Sqrt(columns[port][port].Gross * columns[driven][driven].Gross)
            );
            double share = Math.Max(doubt, PatchBars.OfPollution * Math.Max(pollutions[port], pollutions[driven]));
            return own with
            {
                Error = Math.Max(
                    own.Error + (share + Figure.Rounding) * scale,
                    Math.Abs(own.Value - columns[port][driven].Value)
                ),
            };
        }

        return [.. ports.Select((_, port) => ports.Select((_, driven) => Entry(port, driven)).ToArray())];
    }

    /// <summary>
    /// No port touches another given value, so its dual solution has no step. The pollution then has all that the
    /// misfits do, and only the rules' errors are added.
    /// </summary>
    private Figure Flux(StageSums sums, int port) =>
        Figure.Sum(
            sums.Faces.Where(own => ports[port].Contains(own.Key.Face))
                .Select(own => own.Value.Found.Widened(PatchBars.OfRules * own.Value.RuleError))
        );
}
