using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Estimation;
using Cusp.Solving.Patches.Adaptivity;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;
using Cusp.Solving.Patches.Links;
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

    /// <summary>
    /// The exterior aims at this share of the goal. Its errors are smooth, and reach the whole domain.
    /// </summary>
    private const double ExteriorShare = 0.1;

    private const long LargeFactor = 100_000_000;

    private readonly Survey survey;
    private readonly SolveContext context;
    private readonly FirstCells cells;
    private readonly PatchData data;
    private readonly Refinement refinement;
    private readonly StageBudget budget;
    private readonly Func<Face?, double> spacingOn;
    private readonly int loads;
    /// <summary>In a solid of revolution, the singular corners on its axis.</summary>
    private readonly Apex[]? tips;
    private readonly Seams? seams;
    private readonly Exterior? exterior;
    private PatchPlan[] plans;

    /// <summary>That of the exterior, while its basis serves.</summary>
    private PatchPlan? outside;
    private PatchIterate? latest;

    /// <summary>The indicator that the present stage aims at; 0 for the first.</summary>
    private double goal;

    private LocalNetworks(Survey survey, SolveContext context, FirstCells cells, int loads)
    {
        (this.loads, Extensions extensions) = (loads, context.Setup.Extensions);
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
        tips = extensions.IsAxisymmetric ? [.. survey.Corners.Where(corner => corner is { IsTip: true, IsSingular: true }).Select(Partitions.ApexOf)] : null;
        seams = extensions.Periodic is PeriodicCell cell ? new Seams(cell, cells.Partition) : null;
        exterior = extensions.Open is null ? null : new Exterior(context.Setup, FacetsInUse(), digits);
        double spacing = NarrowFeatures.CheckedSpacingOnFaces(survey.Geometry);
        spacingOn = face => face is null || context.Setup.IsUniformOn(face) ? double.PositiveInfinity : spacing;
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
        if (!steps.InBatches("local training", plans.Length, Train))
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
        Skeleton skeleton = context.Supervisor.Time("rules", MakeSkeleton);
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
        Traces[] traces = [.. plans.Append(outside).OfType<PatchPlan>().Select(plan => plan.Traces!)];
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
        return context.Ranks.Any(RefineExterior(last) || next is not null || context.Supervisor.SecondsLeft <= 0);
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

    /// <summary>Which side is to blame for the residuals on the open parts is not known, so both are refined.</summary>
    private bool RefineExterior(PatchIterate last)
    {
        double worst = outside is null
                ? 0
                : last
                    .Skeleton.Rims[^1]
                    .SelectMany(part => part.Points)
                    .Max(point =>
                        PatchResiduals.Scaled(point) is var own
                            ? Math.Max(Math.Abs(own.OfValue), Math.Abs(own.OfFlux))
                            : 0
                    ),
            aim = Math.Min(ExteriorShare * Math.Max(goal, LongestStride * last.Norms.Level), last.Norms.Level / 2);

        // The second stage always has a finer one, so that the change of u shows its error too.
        aim = last.Estimate.IsCalibrated ? aim : Math.Min(aim, worst / 10);
        if (worst > aim)
        {
            exterior!.Refine(Math.Log10(worst / aim));
            outside = null;
        }

        return worst > aim;
    }

    private void Orthonormalise(int patch, List<RimPart> rim)
    {
        ref PatchPlan plan = ref patch < plans.Length ? ref plans[patch] : ref outside!;
        plan = plan with { Traces = plan.Traces?.For(plan.Network!, rim) ?? new Traces(plan.Network!, rim) };
    }

    /// <summary>Gives a network to each plan that lacks one. Only this thread may read the data.</summary>
    private void Train(Range batch)
    {
        int[] fresh = [.. Enumerable.Range(0, plans.Length).Take(batch).Where(patch => plans[patch].Network is null)];
        var rules = new InteriorRule[fresh.Length];
        context.Workers.Run(fresh.Length, i => rules[i] = RuleInside(plans[fresh[i]]));
        InteriorSample[] samples =
        [
            .. fresh
                .Zip(rules)
                .GroupBy(pair => plans[pair.First].Patch.Piece, pair => pair.Second)
                .SelectMany(piece => data.Inside(piece.Key, [.. piece])),
        ];
        Tensor?[] shapes = [.. fresh.Zip(samples, (patch, sample) => data.ShapeFor(plans[patch].Patch, sample))];
        context.Workers.Run(fresh.Length, i =>
        {
            (PatchPlan plan, InteriorSample sample) = (
                plans[fresh[i]],
                samples[i] with
                {
                    Axis = tips is null ? null : AxisView.Of(plans[fresh[i]].Patch, context.Setup.Extensions.Axis, tips),
                }
            );
            plans[fresh[i]] = plan with
            {
                Network = shapes[i] is Tensor shape
                    ? LocalNetwork.Of(plan.Patch, plan.Degree, sample, shape)
                    : LocalNetwork.Of(plan.Patch, plan.Degree, sample),
            };
        });
    }

    private Facet[] FacetsInUse() =>
        [.. plans.SelectMany(plan => plan.Patch.Facets.Where(facet => facet.Minus == plan.Patch))];

    /// <summary>
    /// Data that may vary is read at points close enough to meet what the search for narrow features passes over.
    /// </summary>
    private InteriorRule RuleInside(PatchPlan plan)
    {
        if (context.Setup.IsPoisson(plan.Patch.Piece))
        {
            return new InteriorRule([survey.Geometry.Pieces[plan.Patch.Piece].InsidePoint.InSpace()], [1], 1);
        }

        double share = plan.Patch.Measure / survey.Measure;
        int dense = (int)Math.Pow(NarrowFeatures.CheckedPoints * share, 1.0 / survey.Dimension);
        InteriorRule rule = plan.Patch.Interior(Math.Max(plan.Degree + 2, dense));
        return survey.Pieces[plan.Patch.Piece].IsLaplace ? rule : plan.Patch.ForTraining(rule, plan.Degree);
    }

    private Skeleton MakeSkeleton()
    {
        LocalNetwork[] networks = Array.ConvertAll(plans, plan => plan.Network!);
        Facet[] facets = seams?.Join(FacetsInUse()) ?? FacetsInUse();
        if (exterior is not null && outside is null)
        {
            LocalBasis basis = exterior.Basis([
                .. plans.SelectMany(
                    plan => plan.Patch.Facets.Where(exterior.IsOpen),
                    (plan, facet) => (facet, plan.Degree)
                ),
            ]);
            outside = new PatchPlan(exterior, 0, 0) { Network = new LocalNetwork(exterior, 0, basis, null, 0) };
        }

        RuleOrder OrderOf(Facet facet, int degree) =>
            new(
                degree,
                exterior?.IsOpen(facet) == true ? exterior.SpacingOn(facet) : spacingOn(facet.Face),
                context.Options.Tolerance
            );
        var skeleton = new Skeleton(
            networks,
            outside?.Network,
            facets,
            context.Setup.Extensions,
            latest?.Skeleton,
            OrderOf,
            context.Workers
        );
        data.ReadConditions(skeleton);
        context.Workers.Run(skeleton.Fresh.Length, facet => skeleton.Weigh(skeleton.Fresh[facet]));
        return skeleton;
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
