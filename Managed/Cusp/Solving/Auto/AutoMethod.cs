using Cusp.Networks;
using Cusp.Numerics;
using Cusp.Training;

namespace Cusp.Solving.Auto;

/// <summary>Fits a model, tries it at fresh points, and refines it where it is poor, until the estimate meets the tolerance.</summary>
internal sealed class AutoMethod
{
    /// <summary>Before a model is accepted, the equation is tried at this many points, to find small features of the data.</summary>
    private const int FinalPoints = 8000;

    private readonly SolveContext context;
    private readonly Survey survey;
    private readonly Resolution resolution;
    private readonly Stage stage;
    private readonly ErrorEstimator estimator;
    private readonly Pacing pacing;
    private readonly List<Attempt> attempts = [];

    private AutoMethod(SolveContext context)
    {
        this.context = context;
        survey = context.Supervisor.Time("survey", () => new Survey(context.Setup, context.Options.Tolerance, context.Random));
        resolution = new Resolution(survey, context.Random);
        stage = new Stage(survey, resolution, context);
        estimator = new ErrorEstimator(survey.Geometry.HasEdges);
        pacing = new Pacing(context, attempts);
    }

    public static Outcome Solve(SolveContext context) => new AutoMethod(context).Run();

    private Outcome Run()
    {
        var gauge = new Gauge(survey, context.Options.Tolerance);
        gauge.RequireBalance();
        StopReason? reason;
        while ((reason = Advance()) is null)
        {
            Refine(attempts[^1]);
        }

        if (attempts.Count == 0)
        {
            throw new CuspException("the solve was cancelled before it had a solution.", ErrorKind.Cancelled);
        }

        Attempt best = pacing.Best;
        return Verdict.Of(best, reason.Value, survey, context.Options) with
        {
            Model = gauge.Level(new ExpansionModel(survey.Dimension, best.Expansions)),
            Steps = attempts.Count,
            Notes = [.. gauge.Notes, .. Verdict.Notes(survey)],
        };
    }

    /// <summary>Runs one stage, and says why to stop, if there is a reason.</summary>
    private StopReason? Advance()
    {
        double started = context.Supervisor.Seconds;
        Sites sites = stage.Draw();
        EliminationTree tree = stage.Place(sites);
        List<RowBlock> rows = context.Supervisor.Time("rows", () => stage.Collocation.ForTraining(sites));
        double cost = SparseLeastSquares.Cost(tree, rows);
        if (attempts.Count == 0 && pacing.IsTooLargeToStart(tree, cost) && resolution.Coarsen())
        {
            return Advance();
        }

        if (pacing.Refusal(tree, cost) is StopReason refusal)
        {
            return refusal;
        }

        // The clock alone does not stop the first stage, so that there is always a solution to return.
        StopReason? interruption = null;
        bool Interrupted() => (interruption = context.Supervisor.Interruption()) is StopReason reason && (attempts.Count > 0 || reason == StopReason.Cancelled);
        if (stage.Fit(tree, rows, Interrupted) is not Expansion[] expansions)
        {
            return interruption;
        }

        Span<double> allRows = [rows.Sum(block => block.Count), cost];
        context.Ranks.Sum(allRows);
        Attempt attempt = Judge(expansions) with { Rows = (int)allRows[0], LocalRows = rows.Sum(block => block.Count), Cost = cost, AllCost = allRows[1] };
        attempts.Add(attempt with { Seconds = context.Supervisor.Seconds - started });
        context.Supervisor.Record(attempts.Count, attempt.Inspection.Loss, attempt.RelativeError, attempt.Parameters);
        Tune.Log?.Invoke($"{attempts.Count,2} t={context.Supervisor.Seconds:F3} gf={cost / 1e9:F2} rows={attempt.Rows} cols={string.Join("+", expansions.Take(6).Select(e => e.Basis.Count))}={attempt.Parameters} N={string.Join(",", resolution.Neurons.Take(4))} m={resolution.SourceOrders.Max()} spots={resolution.SurfaceSpots.Count}/{resolution.InteriorSpots.Sum(s => s.Count)} lv={resolution.CornerLevels.DefaultIfEmpty().Max()} in={attempt.Inspection.Inside.Max(r => r.DefaultIfEmpty().Max()) / attempt.Profile.Peak:0.0e0} on={attempt.Inspection.OnFaces.Max(r => r.DefaultIfEmpty().Max()) / attempt.Profile.Peak:0.0e0} dir={attempt.Inspection.LargestDirect / attempt.Profile.Peak:0.0e0} D={attempt.Profile.Change / attempt.Profile.Peak:0.0e0} C={attempt.Estimate.Cautious / attempt.Profile.Peak:0.0e0} geo={attempt.GeometryError / attempt.Profile.Peak:0.0e0} E={attempt.RelativeError:0.0e0} L={attempt.Inspection.Level / attempt.Profile.Peak:0.00e0} ti={attempt.Inspection.Typical.Take(expansions.Length).Max() / attempt.Profile.Peak:0.00e0} tf={attempt.Inspection.Typical.Skip(expansions.Length).Max() / attempt.Profile.Peak:0.00e0} big={attempt.Inspection.Largest / attempt.Profile.Peak:0.00e0} loss={Math.Sqrt(attempt.Inspection.Loss) / attempt.Profile.Peak:0.00e0} w={expansions.Max(e => Vectors.MaxAbs(e.Weights)) / attempt.Profile.Peak:0e0}", new ExpansionModel(survey.Dimension, expansions));
        if (Tune.Get("dbg", 0) > 0) { Tune.Note?.Invoke($"      train max {stage.Residuals(expansions, rows).Max(r => Vectors.MaxAbs(r)):0.0e0} fam " + string.Join(" | ", expansions.Take(2).Select(e => string.Join(",", e.Basis.Families.Select(f => f.Count)))) + " worst " + string.Join(" ", attempt.Inspection.Sites.Surfaces.SelectMany(s => attempt.Inspection.OnFaces[s.Face].Select((r, i) => (r, s, i))).OrderByDescending(t => t.r).Take(4).Select(t => $"{t.r:0.0e0}@{string.Join(",", t.s.At.Points.Skip(survey.Dimension * t.i).Take(survey.Dimension).Select(x => x.ToString("F3")))}/h{t.s.Spacings[t.i]:F3}"))); }
        return pacing.Decision() ?? context.Supervisor.Interruption();
    }

    private Attempt Judge(Expansion[] expansions)
    {
        Inspection inspection = stage.Inspect(expansions, stage.Draw());
        Expansion[]? previous = attempts.LastOrDefault()?.Expansions;
        Profile profile = context.Supervisor.Time("estimate", () => Profile.Of(stage, expansions, previous, inspection.Sites, context.Random));
        estimator.Advance(inspection, profile.Change);
        double geometryError = context.Supervisor.Time("estimate", () => GeometryError.Of(stage, expansions, inspection.Sites, context.Random));
        Estimate estimate = estimator.ErrorOf(inspection);
        double aim = pacing.Aim(profile, geometryError);
        if (estimator.IsCalibrated && estimate.Likely <= Math.Max(aim, context.Options.Tolerance * profile.Peak))
        {
            inspection = stage.Inspect(expansions, stage.Draw(Tune.Get("final", 1.5), FinalPoints));
            Estimate closer = estimator.ErrorOf(inspection);
            estimate = new Estimate(Math.Max(estimate.Likely, closer.Likely), Math.Max(estimate.Cautious, closer.Cautious));
        }

        return new Attempt(expansions, inspection, profile, estimate, aim, geometryError, estimator.IsCalibrated);
    }

    private void Refine(Attempt attempt)
    {
        stage.LastLevel = attempt.Relative(attempt.Inspection.Level);
        double worst = attempt.Inspection.Inside.Concat(attempt.Inspection.OnFaces).Max(residuals => Vectors.MaxAbs(residuals));
        double share = Math.Clamp(0.5 * attempt.Aim / attempt.Estimate.Cautious, !resolution.Edges.IsEmpty && pacing.StagesToGo > 4 ? Tune.Get("eshare2", 0.2) : Tune.Get("share", 0.02), 0.3);
        new Refinement(survey, resolution, attempt, attempts.Count > 1 ? attempts[^2] : null, share * worst, attempt.Aim, pacing.Growth()).Apply();

        // Training costs as much as many stages, so it waits until they are seen to be slow. In high dimensions they always are.
        bool high = survey.Dimension > 3, busy = Enumerable.Range(0, survey.Pieces.Length).Any(piece => !resolution.IsQuiet(piece));
        if (busy && attempts.Count >= (high ? 3 : 4) && pacing.StagesToGo > 2.5)
        {
            stage.Train(attempt, Math.Max(Tune.Get("budget", 2) * attempt.AllCost, high ? 2e11 : Tune.Get("leastbudget", 1e10)));
        }

        // Flat neurons approximate best, until their weights are so large that rounding takes over.
        foreach ((int piece, Expansion expansion) in attempt.Expansions.Index())
        {
            double noise = Tune.Get("noise", 3e-14) * Vectors.MaxAbs(expansion.Weights.AsSpan(1, expansion.Basis.Families[0].Count + resolution.Neurons[piece] / 3));
            if (noise * resolution.Emphases[piece] > Vectors.MaxAbs(attempt.Inspection.Inside[piece]))
            {
                resolution.Steepness[piece] = Math.Min(0.3, 1.25 * resolution.Steepness[piece]);
            }
        }

        // In a good conductor u barely varies, yet its small gradient carries the flux.
        double softest = survey.Pieces.Min(facts => facts.Beta), most = Math.Max(1, 1e12 * context.Options.Tolerance);
        resolution.Emphases = [.. survey.Pieces.Select((facts, piece) => attempt.Profile.Variations[piece] is > 0 and double variation
            ? Math.Max(1, Math.Min(attempt.Profile.Range / variation / 10, Math.Min(most, facts.Beta / softest)) / survey.Grounding.Amplification(piece))
            : 1)];
    }
}
