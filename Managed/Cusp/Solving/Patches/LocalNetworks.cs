using Cusp.Solving.Estimation;
using Cusp.Solving.Patches.Adaptivity;
using Cusp.Solving.Patches.Coupling;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches;

/// <summary>
/// A small network on each patch, trained on its own and then coupled to its neighbours in weak form: a Trefftz
/// discontinuous Galerkin method with hp-refinement. It conserves flux on every patch, and its factor is sparse.
/// </summary>
internal sealed class LocalNetworks : IDiscretisation
{
    /// <summary>
    /// The indicators aim this far below what the estimate needs, so that a stage seldom just misses.
    /// </summary>
    private const double Margin = 0.4;

    /// <summary>The first stage takes up to this many times as long as all that came before it.</summary>
    private const double FirstStageCost = 4;

    private const int LowestDegree = 2;

    /// <summary>An iteration may leave this share of the goal as its own error.</summary>
    private const double IterationShare = 3e-3;

    /// <summary>No stage that iterates cuts the residuals by more than this factor, whatever its goal.</summary>
    private const double LongestStride = 1e-3;

    private const long LargeFactor = 100_000_000;

    private readonly Survey survey;
    private readonly SolveContext context;
    private readonly FirstCells cells;
    private readonly PatchData data;
    private readonly Refinement refinement;
    private readonly StageBudget budget;
    private readonly PatchTrainer trainer;
    private readonly SkeletonMaker skeletons;
    private readonly int loads;
    private PatchPlan[] plans;
    private PatchIterate? latest;

    /// <summary>The indicator that the present stage aims at; 0 for the first.</summary>
    private double goal;

    private LocalNetworks(Survey survey, SolveContext context, FirstCells cells, int loads)
    {
        (this.survey, this.context, this.cells, data) = (survey, context, cells, new PatchData(context.Setup));
        int digits = (int)Math.Clamp(Math.Round(-Math.Log10(context.Options.Tolerance)), 2, 10);
        bool HasTime() => latest is null ? !IsShortOfTime(context) : context.Supervisor.SecondsLeft > 0;
        (refinement, budget) = (
            new Refinement(cells.Partition, survey.Dimension, digits, HasTime),
            new StageBudget(context)
        );
        plans = context.Supervisor.Time<PatchPlan[]>("cells", () =>
            [.. cells.Partition.Patches().SelectMany(refinement.First)]
        );
        (trainer, this.loads) = (new PatchTrainer(survey, data, context.Workers), loads);
        skeletons = new SkeletonMaker(context, data, cells.Partition, digits);
    }

    public bool HasBareEdges => false;

    /// <summary>Null if the geometry cannot be divided, or the solve was interrupted.</summary>
    /// <param name="survey">The problem.</param>
    /// <param name="context">The solve.</param>
    /// <param name="interrupted">Whether to give up.</param>
    /// <param name="loads">The further right-hand sides for which each stage keeps its factor.</param>
    public static LocalNetworks? Of(Survey survey, SolveContext context, Func<bool> interrupted, int loads = 0) =>
        new StageSteps(context, interrupted).Run("cells", stops =>
            FirstCells.Of(survey, stops, () => !IsShortOfTime(context))
        )
            is FirstCells cells
            ? new LocalNetworks(survey, context, cells, loads)
            : null;

    /// <summary>The cells are made already. These are the steps from there to the estimate.</summary>
    public (Iterate? Iterate, Limit Limit) Fit(bool isFirst, Func<bool> interrupted)
    {
        var steps = new StageSteps(context, interrupted);
        double started = context.Supervisor.Seconds;
        if (isFirst && context.Ranks.Any(IsShortOfTime(context)))
        {
            Coarsen();
        }

        // Each patch solves its own equation, with the singular units of its corner and holes.
        if (!steps.InBatches("local training", plans.Length, batch => trainer.Train(plans, batch)))
        {
            return (null, Limit.Interruption);
        }

        // The first stage must give a solution and the second its estimate, so a limit only makes them coarser.
        (Iterate?, Limit)? Held(Limit limit) =>
            limit == Limit.None ? null
            : (isFirst ? Coarsen() : latest is { Estimate.IsCalibrated: false } && Relax()) ? Fit(isFirst, interrupted)
            : isFirst ? null
            : (null, limit);

        // The faces and walls get their rules, on which each basis is made orthonormal.
        Skeleton skeleton = context.Supervisor.Time("rules", () => skeletons.Make(plans, latest?.Skeleton));
        long tableBytes = skeleton.Rims.Select((rim, patch) => Traces.BytesFor(rim, skeleton.NetworkOf(patch)!)).Sum();
        if (Held(budget.Check(tableBytes, null)) is { } beforeTables)
        {
            return beforeTables;
        }

        if (!steps.ForEach("bases", skeleton.Rims.Length, patch => Orthonormalise(patch, skeleton.Rims[patch])))
        {
            return (null, Limit.Interruption);
        }

        // The patches are coupled in weak form, and solved for together.
        Traces[] traces = [.. plans.Append(skeletons.Outside).OfType<PatchPlan>().Select(plan => plan.Traces!)];
        WeakForm form = context.Supervisor.Time("coupling", () =>
            new WeakForm(skeleton, traces, Pinned(), context.Workers)
        );
        CoupledSolver solver = context.Supervisor.Time("sparse solve", () =>
            new CoupledSolver(form, context.Workers, loads)
        );
        if (Held(budget.Check(tableBytes, solver.Cost)) is { } beforeFactor)
        {
            return beforeFactor;
        }

        // The collector is slow to notice the factor and the tables of the stage before, which would double the peak.
        if (!solver.Iterates && solver.Cost.Bytes > LargeFactor)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        if (!steps.ForEach("coupling", form.Matrix.Blocks, form.Assemble))
        {
            return (null, Limit.Interruption);
        }

        double assembled = context.Supervisor.Seconds;
        latest?.IsOverwritten = true;
        var load = Load.Of(context.Setup.Extensions);
        StageSolution? solution = steps.Run("sparse solve", stops =>
            solver.Solve(load, IterationShare * Math.Max(goal, LongestStride * (latest?.Norms.Level ?? 0)), stops)
        );
        if (solution is null && !steps.HasStopped)
        {
            // The iteration has failed, and only a factor is left.
            if (Held(budget.Check(tableBytes, solver.Cost)) is { } beforeFallback)
            {
                return beforeFallback;
            }

            solution = steps.Run("sparse solve", stops => solver.Solve(load, 0, stops));
        }

        if (solution is null)
        {
            return (null, Limit.Interruption);
        }

        double now = context.Supervisor.Seconds;
        budget.Record(tableBytes, now - started, solver.Cost.Operations, now - assembled);

        // The residuals and the change from the stage before are the evidence for the estimate.
        latest = context.Supervisor.Time("estimate", () =>
            PatchIterate.Of(survey, context, cells, skeleton, data, solution, latest, form.Matrix.Size)
        );
        latest.System = loads > 0 ? solver : null;
        return (latest, Limit.None);
    }

    public bool Refine()
    {
        PatchIterate last = latest!;
        goal = GoalAfter(last);
        PatchPlan[]? next = context.Supervisor.Time("cells", () =>
            refinement.Next(
                plans,
                last.Expansions,
                last.Residuals,
                goal,
                last.Values.Range + double.Epsilon,
                budget.RoomAfter(last.Parameters)
            )
        );

        // If time has run out, it is the next stage that says so.
        plans = next ?? plans;
        bool isFiner = skeletons.RefineExterior(last, Math.Max(goal, LongestStride * last.Norms.Level));
        return context.Ranks.Any(isFiner || next is not null || context.Supervisor.SecondsLeft <= 0);
    }

    private static bool IsShortOfTime(SolveContext context) =>
        context.Supervisor.SecondsLeft < FirstStageCost * context.Supervisor.Seconds;

    /// <summary>
    /// Makes the first stage as small as it can be, since it must run to its end. False if it was already.
    /// </summary>
    private bool Coarsen()
    {
        bool wasFiner = Array.Exists(plans, plan => plan.Degree > LowestDegree);
        plans = wasFiner ? Array.ConvertAll(plans, plan => new PatchPlan(plan.Patch, LowestDegree, plan.Rate)) : plans;
        return wasFiner;
    }

    /// <summary>Lowers by a fifth the degrees that the present stage has changed. False if they are too low.</summary>
    private bool Relax()
    {
        HashSet<LocalNetwork> kept = [.. latest!.Skeleton.Networks];
        bool IsLowered(PatchPlan plan) => !kept.Contains(plan.Network!) && plan.Degree > LowestDegree + 1;
        bool wasFiner = Array.Exists(plans, IsLowered);
        plans = Array.ConvertAll(plans, plan =>
            IsLowered(plan) ? new PatchPlan(plan.Patch, plan.Degree * 4 / 5, plan.Rate) : plan
        );
        return wasFiner;
    }

    /// <summary>The indicator that would be small enough.</summary>
    private static double GoalAfter(Iterate last) =>
        Margin
        * last.Estimate.Target
        * (last.Estimate.IsCalibrated ? Math.Min(1, last.Norms.Level / last.Estimate.Cautious) : 1 / last.Margin);

    private void Orthonormalise(int patch, List<RimPart> rim)
    {
        PatchPlan Traced(PatchPlan plan) =>
            plan with
            {
                Traces = plan.Traces?.For(plan.Network!, rim) ?? new Traces(plan.Network!, rim),
            };
        _ = patch < plans.Length ? plans[patch] = Traced(plans[patch]) : skeletons.Outside = Traced(skeletons.Outside!);
    }

    private int[] Pinned() =>
        [
            .. survey.Grounding.Floating.Select(group =>
                Enumerable
                    .Range(0, plans.Length)
                    .Where(patch => plans[patch].Patch.Piece == group[0])
                    .MaxBy(patch => plans[patch].Patch.Measure)
            ),
        ];
}
