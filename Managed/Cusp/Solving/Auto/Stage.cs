using Cusp.Networks;
using Cusp.Numerics;
using Cusp.Training;

namespace Cusp.Solving.Auto;

/// <summary>The steps of one stage, at the current resolution: place the units, fit their weights, and try the result.</summary>
internal sealed class Stage(Survey survey, Resolution resolution, SolveContext context)
{
    public Survey Survey => survey;

    public Ranks Ranks => context.Ranks;

    public Collocation Collocation { get; } = new(survey, resolution, context.Ranks);

    public double[][] Residuals(Expansion[] expansions, IReadOnlyList<RowBlock> rows) => context.Backend.Linear.Residuals(expansions, rows);

    public Sites Draw(double density = 1, int leastEven = 0) =>
        context.Supervisor.Time("points", () => Sites.Draw(survey, resolution, context.Random, density, leastEven));

    public EliminationTree Place(Sites sites) => context.Supervisor.Time("units", () =>
    {
        var sampler = new SurfaceSampler(survey, resolution);
        SurfaceSamples[] anchors = resolution.HasSources ? [.. survey.Geometry.Faces.Select((_, face) => sampler.Anchors(face, context.Random))] : [];
        Basis[] bases = [.. survey.Pieces.Select((_, piece) => new Basis(UnitsOf(piece, anchors, sites)))];
        return new EliminationTree(bases, survey.Geometry.Faces.Where(face => !face.IsBoundary).Select(face => (face.Minus, face.Plus)));
    });

    /// <summary>The fitted expansions, or null if interrupted.</summary>
    public Expansion[]? Fit(EliminationTree tree, IReadOnlyList<RowBlock> rows, Func<bool> interrupted) => context.Supervisor.Time("least squares", () =>
    {
        // The constant, which comes first, is all but free, so that an offset in u costs nothing.
        double ridge = Tune.Get("ridge", 1e-14);
        double[][] ridges = [.. resolution.Emphases.Select((emphasis, piece) =>
            Enumerable.Repeat(ridge * emphasis, tree.FrontOf(piece).Pivots - 1).Prepend(1e-30).ToArray())];
        using var solver = new SparseLeastSquares(context.Backend.Linear, tree, context.Ranks);
        return solver.Solve(rows, ridges, interrupted);
    });

    public Inspection Inspect(Expansion[] expansions, Sites sites) =>
        context.Supervisor.Time("estimate", () => new Inspection(sites, Collocation, rows => Residuals(expansions, rows), context.Ranks));

    private IEnumerable<Units> UnitsOf(int piece, SurfaceSamples[] anchors, Sites sites)
    {
        (PieceFacts facts, int neurons, int order) = (survey.Pieces[piece], resolution.Neurons[piece], resolution.SourceOrders[piece]);
        List<Units> families = [new TrendUnits(facts.Frame), NeuronPlacement.OfPosition(facts, survey.Geometry.Pieces[piece], neurons, resolution.Steepness[piece], context.Random)];
        if (facts.UsesCusp && CuspInput.Of(survey.Geometry) is ExtraInput phi)
        {
            families.Add(NeuronPlacement.OfCusp(facts, phi, 4 + (int)NeuronPlacement.Degree(neurons, survey.Dimension), context.Random));
        }

        families.AddRange(resolution.HasSources ? SourcePlacement.Place(survey, piece, order, anchors, sites) : []);
        families.AddRange(survey.Corners.SelectMany((corner, vertex) => CornerPlacement.Place(corner, resolution.CornerLevels[vertex], piece, facts.IsLaplace && order == 0)));
        families.Add(LocalUnits.Place(facts.Frame, resolution.InteriorSpots[piece], context.Random));
        return families;
    }
}
