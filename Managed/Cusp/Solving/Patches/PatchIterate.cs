using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Estimation;
using Cusp.Solving.Patches.Adaptivity;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;
using Cusp.Solving.Patches.Totals;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches;

/// <summary>A stage of <see cref="LocalNetworks"/>.</summary>
internal sealed class PatchIterate(
    Survey survey,
    SolveContext context,
    Skeleton skeleton,
    Point worstPlace,
    Peak? unresolved
) : Iterate
{
    /// <summary>Two stages are compared at one in this many points.</summary>
    private const int Stride = 3;

    private const double MarginAtEdges = 1.3;

    /// <summary>
    /// Errors are relative to u less the terms of point sources, but to no less than this share of those.
    /// </summary>
    private const double LeastShareOfSources = 0.1;

    public required Model Model { get; init; }

    public required StageSolution Solution { get; init; }

    public required PatchData Data { get; init; }

    /// <summary>Its equations and their factor, if they are kept for further loads.</summary>
    public CoupledSolver? System { get; set; }

    public PatchExpansion[] Expansions => Solution.Expansions;

    public required PatchResiduals[] Residuals { get; init; }

    public required StageSums Sums { get; init; }

    /// <summary>Those of the stage before, if there was one.</summary>
    public required StageSums? SumsBefore { get; init; }

    /// <summary>Whether a later stage, which shares points with this one, may have left its own values there.</summary>
    public bool IsOverwritten { get; set; }

    /// <summary>Beside severe edges the worst residuals are jumps of u itself, so they leave less in doubt.</summary>
    public override double Margin => survey.HasSevereEdges ? MarginAtEdges : base.Margin;

    /// <summary>The coupling makes it orthogonal to the functions that a mode is made of.</summary>
    public override double ShareOnMode => 0.1;

    public Skeleton Skeleton => skeleton;

    public override Point WorstPlace => worstPlace;

    public override IEnumerable<string> Notes
    {
        get
        {
            if (context.Options.Backend != "cpu")
            {
                yield return "It was solved on patches, which use the library's own kernels on every back end.";
            }

            if (context.Ranks.Size > 1)
            {
                yield return "It was solved on patches, which ranks do not share. Each rank did all of the work.";
            }
        }
    }

    public static PatchIterate Of(
        Survey survey,
        SolveContext context,
        FirstCells cells,
        Skeleton skeleton,
        PatchData data,
        StageSolution solution,
        PatchIterate? previous,
        int unknowns
    )
    {
        var sums = new StageSums(context.Setup, skeleton, solution.Expansions, context.Workers);
        if (survey.Grounding.Floating.Count > 0)
        {
            solution = survey.Grounding.Floating.Aggregate(solution, (own, group) =>
                Levelled(own, [.. group], skeleton, sums)
            );
            skeleton.Impose(solution, context.Workers);
            sums = new StageSums(context.Setup, skeleton, solution.Expansions, context.Workers);
        }

        PatchExpansion[] expansions = solution.Expansions;
        var residuals = new PatchResiduals[expansions.Length];
        var changes = new double[expansions.Length];
        Dictionary<Patch, PatchExpansion>? before = previous?.OnPresentPatches();
        context.Workers.Run(expansions.Length, patch =>
        {
            residuals[patch] = new PatchResiduals(skeleton, patch, expansions);
            changes[patch] = before is null
                ? 0
                : Change(skeleton.Rims[patch], residuals[patch].Inside, before[skeleton.Networks[patch].Patch]);
        });

        Ranks ranks = context.Ranks;
        double Max(Func<PatchResiduals, double> norm) => ranks.Max(residuals.Max(norm));
        (double largest, double highest, double lowest) = (
            Max(own => own.Largest),
            Max(own => own.Highest),
            -Max(own => -own.Lowest)
        );
        int rows = residuals.Sum(own => own.Count);
        var byPatch = skeleton.Networks.Select(network => network.Patch).Zip(expansions).ToDictionary();
        Point worst = Vector3D.Pack([residuals.MaxBy(own => own.Largest)!.WorstPlace], survey.Dimension)[0];
        var model = new PatchModel(
            survey.Geometry,
            [.. cells.Partition.Roots.Select(root => CellTree.Of(root, byPatch))]
        );
        double least =
            context.Setup.Extensions.Sources.Length > 0 ? ranks.Max(LeastShareOfSources * SizeOfSources(skeleton)) : 0;
        return new PatchIterate(survey, context, skeleton, worst, cells.Unresolved)
        {
            Model = context.Setup.Extensions.Sources.Length > 0 ? new SourceModel(model, data.Singular) : model,
            Solution = solution,
            Data = data,
            Residuals = residuals,
            Sums = sums,
            SumsBefore = previous?.Sums,
            Norms = new ResidualNorms(
                largest,
                largest,
                Max(own => own.LargestOfValues),
                Max(own => own.LargestGiven),
                ranks.Max(residuals.Sum(own => own.SumOfSquares) / rows)
            ),
            Values = new ValueNorms(
                Math.Max(least, Math.Max(highest, -lowest)),
                Math.Max(least, highest - lowest),
                previous is null ? double.NaN : ranks.Max(changes.Max())
            ),
            GeometryError = ranks.Max(SurfaceError.Of(skeleton, expansions, data)),
            Parameters = unknowns,
            Rows = (rows, rows),
        };
    }

    public override Peak? UnresolvedFeature() => unresolved;

    public override IEnumerable<Step> Steps =>
        survey
            .Corners.SelectMany(corner => corner.Steps)
            .Concat(survey.Dimension == 3 ? survey.Edges.SelectMany(edge => edge.Steps) : [])
            .Concat(
                from network in skeleton.Networks
                where network.Patch.Apex?.StepWithinFace > 0
                let apex = network.Patch.Apex!
                select new Step(Vector3D.Pack([apex.Position], 2)[0], apex.StepWithinFace, [network.Patch.Piece], [])
            );

    public override (Model Model, Quantities Quantities) Finish(Doubt doubt)
    {
        if (IsOverwritten)
        {
            skeleton.Impose(Solution, context.Workers);
        }

        var evidence = new StageEvidence(skeleton, Data, Solution, Model, Residuals, Norms, Values, Sums, SumsBefore);
        return (Model, PatchTotals.Of(survey, evidence, doubt, context.Workers));
    }

    /// <summary>
    /// Sets the level of u in a group of pieces where nothing fixes it: by its value at infinity, or else by its mean.
    /// </summary>
    private static StageSolution Levelled(
        StageSolution solution,
        HashSet<int> pieces,
        Skeleton skeleton,
        StageSums sums
    )
    {
        (Extensions extensions, bool[] isIn) = (
            skeleton.Extensions,
            Array.ConvertAll(skeleton.Networks, own => pieces.Contains(own.Patch.Piece))
        );
        (double measure, double mean, _) = StageSums.Total([.. sums.Patches.Where((_, patch) => isIn[patch])]);
        bool isOpen = extensions.Open?.Faces.Any(face => pieces.Contains(face.Minus)) == true;
        double singular = extensions
                .Sources.Select(source => source.Piece)
                .Intersect(pieces)
                .Sum(piece => StageSums.KnownIn(piece, sums.Faces).Sum(known => known.Content.Value)),
            rise = isOpen ? -solution.Exterior!.Weights[0] : -mean - singular / measure;
        return solution with
        {
            Expansions = [.. solution.Expansions.Select((own, patch) => isIn[patch] ? own.Raised(rise) : own)],
            Exterior = isOpen ? solution.Exterior!.Raised(rise) : solution.Exterior,
            Levels =
            [
                .. solution.Levels.Zip(extensions.Electrodes.All, (level, own) =>
                    level + (pieces.Contains(own.Faces[0].Minus) ? rise : 0)
                ),
            ],
        };
    }

    /// <summary>The mean magnitude of the terms of point sources, over the faces of their pieces.</summary>
    private static double SizeOfSources(Skeleton skeleton)
    {
        (double Weight, double Size)[] terms =
        [
            .. from rim in skeleton.Rims[..skeleton.Networks.Length]
            from part in rim
            from point in part.Points
            where point.Side(part.IsMinus).Known != default
            select (point.At.Weight, Math.Abs(point.Side(part.IsMinus).Known.Value)),
        ];
        return terms.Sum(term => term.Weight * term.Size) / (terms.Sum(term => term.Weight) + double.Epsilon);
    }

    private static double Change(List<RimPart> rim, (Vector3D Place, double Value)[] inside, PatchExpansion previous)
    {
        double change = 0;
        void Compare(Vector3D point, double value) =>
            change = Math.Max(change, Math.Abs(value - previous.At(point, 0).Value));
        foreach (RimPart part in rim)
        {
            // The points of no weight are at the corners, where u changes most.
            for (int i = 0; i < part.Points.Length; i++)
            {
                if (i % Stride == 0 || part.Points[i].At.Weight == 0)
                {
                    Compare(part.Points[i].At.Position, part.Points[i].Side(part.IsMinus).Value);
                }
            }
        }

        Array.ForEach(inside, probe => Compare(probe.Place, probe.Value));
        return double.IsNaN(change) ? double.PositiveInfinity : change;
    }

    /// <summary>Its u on each of the patches that its own have since become.</summary>
    private Dictionary<Patch, PatchExpansion> OnPresentPatches() =>
        skeleton
            .Networks.Zip(Expansions)
            .SelectMany(each => Partition.PatchesOf([each.First.Patch]), (each, patch) => (patch, each.Second))
            .ToDictionary();
}
