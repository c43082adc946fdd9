using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Problems;
using Cusp.Solving.Estimation;
using Cusp.Solving.Patches;
using Cusp.Solving.Patches.Totals;
using Cusp.Solving.Surveying;

namespace Cusp.Solving;

/// <summary>
/// Finds a matrix of terminals or an effective tensor. The patches are refined for one load that mixes all the ports,
/// until its fluxes are good enough. That stage's factor then serves each port in turn.
/// </summary>
internal sealed class ResponseMethod(SolveContext context)
{
    /// <summary>The error of a flux falls about as that of u to one over this power.</summary>
    private const double Leverage = 0.7;

    /// <summary>
    /// The mixed load's own bars aim at this share of the tolerance, so that the entries' seldom miss it.
    /// </summary>
    private const double Aim = 0.5;

    private const double LongestStride = 1e4;

    private readonly Survey survey = AutoMethod.SurveyOf(context);
    private readonly Responses responses = new(context.Setup);
    private readonly StageHistory history = new();
    private readonly double tolerance = context.Options.Tolerance;

    /// <summary>The stage with the least doubt in its fluxes, and its entries once they have been taken.</summary>
    private (PatchIterate Stage, double Doubt, Figure[][]? Entries)? best;
    private StopReason? interruption;

    private Setup Setup => context.Setup;

    private bool IsTensor => Setup.Extensions.Electrodes.Terminals.Length == 0;

    public static ResponseMatrix Solve(SolveContext context) =>
        context.Options.Method == Method.Paper
            ? throw new CuspException(
                "method = \"paper\" does not support matrices or effective tensors. Use method = \"auto\"."
            )
            : new ResponseMethod(context).Run();

    private static double Shortfall(Figure[][] entries) =>
        entries.Max(row => row.Max(entry => entry.Error)) is > 0 and var bar
            ? bar / entries.Max(row => row.Max(entry => Math.Max(Math.Abs(entry.Value), 1e-3 * entry.Gross)))
            : 0;

    private static double OfGeometry(PatchIterate stage) => stage.GeometryError / (stage.Values.Range + double.Epsilon);

    private ResponseMatrix Run()
    {
        RequireEffectiveTensor();
        Resonance resonance = AutoMethod.ResonanceOf(survey, context);
        StopReason stoppedBy = Iterate(resonance);
        if (best is null || stoppedBy == StopReason.Cancelled || Entries() is not Figure[][] entries)
        {
            throw new CuspException("the solve was cancelled before it had a matrix.", ErrorKind.Cancelled);
        }

        PatchIterate stage = best.Value.Stage;
        (double shortfall, string? unseen) = (
            Shortfall(entries),
            Termination.UnseenData(stage, survey, context.Options)
        );
        StopReason reason =
            unseen is null && stage.Estimate.IsCalibrated && shortfall <= tolerance ? StopReason.Converged
            : stoppedBy == StopReason.Converged ? StopReason.Stalled
            : stoppedBy;
        IReadOnlyList<double>[] Table(Func<Figure, double> part) =>
            [.. entries.Select((row, i) => row.Select((entry, j) => Factor(i, j) * part(entry)).ToArray())];
        return new ResponseMatrix
        {
            IsTensor = IsTensor,
            Names = IsTensor
                ? [.. Setup.Extensions.Periodic!.Axes.Select(axis => Words.Axis(axis, survey.Dimension))]
                : [.. Setup.Extensions.Electrodes.Terminals.Select(terminal => terminal.Name)],
            Values = Table(entry => entry.Value),
            Errors = Table(entry => unseen is null ? entry.Error : double.NaN),
            Reason = reason,
            Message = unseen is not null
                ? $"The error is unknown: {unseen}"
                : $"The largest error bar is {Words.Rough(shortfall)} of the largest entry, "
                    + $"and the tolerance {Words.Rough(tolerance)}."
                    + Advice(reason),
            Tolerance = tolerance,
            Seconds = context.Supervisor.Seconds,
            Notes =
            [
                .. Setup.Geometry.Notes.Concat(Setup.Notes).Concat(resonance.Notes).Concat(stage.Notes).Distinct(),
            ],
        };
    }

    private static string Advice(StopReason reason) =>
        reason switch
        {
            StopReason.Converged => "",
            StopReason.TimeLimit => " Allow more time, or loosen the tolerance.",
            StopReason.GeometryLimit =>
                " The mesh is the limit. Use a finer or a second-order one, or set smooth = false.",
            _ => " A larger model no longer reduces it, or would pass the memory budget. Loosen the tolerance.",
        };

    private StopReason Iterate(Resonance resonance)
    {
        bool Interrupted() =>
            (interruption = context.Supervisor.Interruption()) is StopReason reason
            && (best is not null || reason == StopReason.Cancelled);
        if (AutoMethod.PatchesFor(survey, context, Interrupted, responses.Count) is not LocalNetworks patches)
        {
            return StopReason.Cancelled;
        }

        var estimator = new ErrorEstimator(tolerance, hasEdges: false, resonance.Gain);
        do
        {
            (Iterate? fitted, Limit limit) = patches.Fit(best is null, Interrupted);
            if (fitted is not PatchIterate stage)
            {
                return limit == Limit.Interruption ? interruption!.Value
                    : limit == Limit.Time ? StopReason.TimeLimit
                    : StopReason.Stalled;
            }

            estimator.Assess(stage);
            double demand = context.Ranks.Max(Judge(stage));
            context.Supervisor.Record(history.Count + 1, stage.Norms.Loss, best!.Value.Doubt, stage.Parameters);
            if (demand <= 1)
            {
                return OfGeometry(stage) > tolerance / 2 ? StopReason.GeometryLimit : StopReason.Converged;
            }

            double present = stage.Estimate.IsCalibrated ? stage.Estimate.Cautious : stage.Margin * stage.Norms.Level;
            stage.Estimate = stage.Estimate with
            {
                Target = present / Math.Clamp(Math.Pow(demand, Leverage), 2, LongestStride),
            };
            if ((history.Add(stage) ?? context.Supervisor.Interruption()) is StopReason stop)
            {
                return stop;
            }
        } while (patches.Refine());
        return StopReason.Stalled;
    }

    /// <summary>Keeps a stage if it is the best, and gives the factor by which its bars must still fall.</summary>
    private double Judge(PatchIterate stage)
    {
        double share = Math.Min(stage.Estimate.Cautious / (stage.Values.Change + double.Epsilon), Review.MostShare),
            own = responses.Doubt(stage.Sums, stage.SumsBefore, share),
            allowed = Math.Max(tolerance - OfGeometry(stage), OfGeometry(stage) / 10),
            doubt = OfGeometry(stage) + (stage.Estimate.IsCalibrated ? own : Math.Max(own, stage.RelativeError));
        if (best is not { Stage.Estimate.IsCalibrated: true } || doubt < best.Value.Doubt)
        {
            best = (stage, doubt, null);
        }

        return !stage.Estimate.IsCalibrated ? Math.Max(2, own / (Aim * allowed))
            : context.Ranks.Any(own > Aim * allowed || best.Value.Stage != stage) || Entries() is not Figure[][] entries
                ? Math.Max(2, own / (Aim * allowed))
            : (Shortfall(entries) - OfGeometry(stage)) / allowed;
    }

    /// <summary>Those of the best stage; null if the solve is cancelled. The clock does not stop them.</summary>
    private Figure[][]? Entries()
    {
        (PatchIterate stage, double doubt, Figure[][]? entries) = best!.Value;
        bool IsCancelled() => context.Ranks.Size == 1 && context.Supervisor.Interruption() == StopReason.Cancelled;
        entries ??= context.Supervisor.Time("responses", () =>
            responses.Of(stage.System!, doubt, tolerance / 100, context.Workers, IsCancelled)
        );
        best = (stage, doubt, entries);
        return entries;
    }

    /// <summary>From a flux for a unit rise over the cell, to a mean flux for a unit gradient.</summary>
    private double Factor(int row, int column)
    {
        if (!IsTensor)
        {
            return 1;
        }

        (PeriodicCell cell, Geometry geometry) = (Setup.Extensions.Periodic!, Setup.Geometry);
        double volume = Enumerable
            .Range(0, geometry.Dimension)
            .Aggregate(Setup.Extensions.Girth((geometry.Lower[0] + geometry.Upper[0]) / 2), (product, axis) =>
                product * cell.Period(axis)
            );
        return cell.Period(cell.Axes[row]) * cell.Period(cell.Axes[column]) / volume;
    }

    /// <summary>A cell has one only if nothing takes flux out of it.</summary>
    private void RequireEffectiveTensor()
    {
        Face? held = Array.Find(Setup.Geometry.Faces, face =>
            IsTensor
            && face.IsBoundary
            && Setup.Extensions.Electrodes.On(face) < 0
            && Setup.Boundary(face, face.Quadrature(16)).A.Any(a => a != 0)
        );
        int absorbing = Enumerable
            .Range(0, survey.Pieces.Length)
            .FirstOrDefault(piece => IsTensor && Setup.GivenIn(piece).Alpha.Expression?.Constant != 0, -1);
        if (held is not null || absorbing >= 0)
        {
            throw new CuspException(
                "a cell has no effective tensor if flux can leave it, "
                    + (
                        held is null
                            ? $"and region {Words.Quote(Setup.Regions[Setup.RegionOfPiece[absorbing]])} "
                                + "has an alpha. Leave that out."
                            : $"and the condition at {Words.Point(held.Quadrature(1).Points[0])} holds u. "
                                + "Insulate that part, or give it a total_flux of 0."
                    )
            );
        }
    }
}
