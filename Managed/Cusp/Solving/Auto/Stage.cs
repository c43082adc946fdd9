using Cusp.Networks;
using Cusp.Numerics;
using Cusp.Training;

namespace Cusp.Solving.Auto;

/// <summary>The steps of one stage, at the current resolution: place the units, fit their weights, and try the result.</summary>
internal sealed class Stage(Survey survey, Resolution resolution, SolveContext context)
{
    private readonly TrainedNeurons trained = new(survey, context);
    private double lastBudget;
    private (double[], double)[] edgeFeet = [];

    public double LastLevel { get; set; }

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
        edgeFeet = [.. resolution.Edges.Feet(Tune.Get("ecoarse", 2) * resolution.FaceSpacings.Max(), Tune.Get("egap", 0.6))];
        Basis[] bases = [.. survey.Pieces.Select((_, piece) => new Basis(UnitsOf(piece, anchors, sites)))];
        return new EliminationTree(bases, survey.Geometry.Faces.Where(face => !face.IsBoundary).Select(face => (face.Minus, face.Plus)));
    });

    /// <summary>The fitted expansions, or null if interrupted.</summary>
    public Expansion[]? Fit(EliminationTree tree, IReadOnlyList<RowBlock> rows, Func<bool> interrupted) => context.Supervisor.Time("least squares", () =>
    {
        // The constant, which comes first, is all but free, so that an offset in u costs nothing.
        double ridge = Tune.Get("ridge", 1e-14);
        double[][] ridges = [.. resolution.Emphases.Select((emphasis, piece) =>
            tree.FrontOf(piece).Layout.Bases[piece].Families.SelectMany(family => Enumerable.Repeat(emphasis * (family is RadialUnits ? Math.Max(ridge, Tune.Get("soften", 1e-4) * LastLevel) : ridge), family.Count)).Skip(1).Prepend(1e-30).ToArray())];
        using var solver = new SparseLeastSquares(context.Backend.Linear, tree, context.Ranks);
        return solver.Solve(rows, ridges, interrupted);
    });

    /// <summary>Trains hidden layers for about as many operations as <paramref name="budget"/>, if that buys enough steps to matter.</summary>
    public void Train(Attempt attempt, double budget)
    {
        const int MostRows = 4000, MostSteps = 400;
        int steps = (int)Math.Min(Math.Min(150, MostSteps - trained.Steps), budget / (Math.Min(attempt.Rows, MostRows) * trained.RowCost));
        if (budget < 2 * lastBudget || steps < Tune.Get("leaststeps", 25) || !(attempt.Profile.Range > 0))
        {
            return;
        }

        lastBudget = budget;
        List<RowBlock> rows = Collocation.ForTraining(Draw(Math.Min(1, (double)MostRows / attempt.Rows)));
        Expansion[] offsets = [.. survey.Pieces.Zip(attempt.Profile.Middles, (facts, middle) =>
            new Expansion(new Basis([new TrendUnits(facts.Frame)]), [middle, .. new double[survey.Dimension + 1]]))];
        RowBlock[] centred = [.. rows.Zip(Residuals(offsets, rows), (block, rest) => block with { Targets = Array.ConvertAll(rest, value => -value / attempt.Profile.Range) })];
        context.Supervisor.Time("training", () =>
        {
            trained.Train(centred, new StoppingRule(steps, 0, (_, _) => context.Supervisor.Interruption() is null));
            return 0;
        });
    }

    public Inspection Inspect(Expansion[] expansions, Sites sites) =>
        context.Supervisor.Time("estimate", () => new Inspection(sites, Collocation, rows => Residuals(expansions, rows), context.Ranks));

    private IEnumerable<Units> UnitsOf(int piece, SurfaceSamples[] anchors, Sites sites)
    {
        (PieceFacts facts, int neurons, int order) = (survey.Pieces[piece], resolution.Neurons[piece], resolution.SourceOrders[piece]);
        int copies = trained.Steps > 0 && !resolution.IsQuiet(piece) ? (int)(neurons * Tune.Get("copies", 0.3)) : 0;
        List<Units> families = [
            new TrendUnits(facts.Frame),
            NeuronPlacement.OfPosition(facts, survey.Geometry.Pieces[piece], neurons - copies, resolution.Steepness[piece], context.Random)];
        families.AddRange(copies > 0 ? [trained.Widen(piece, copies)] : []);
        if (facts.UsesCusp && !resolution.IsQuiet(piece) && CuspInput.Of(survey.Geometry) is ExtraInput phi)
        {
            families.Add(NeuronPlacement.OfCusp(facts, phi, 4 + (int)NeuronPlacement.Degree(neurons, survey.Dimension), context.Random));
        }

        families.AddRange(resolution.HasSources ? SourcePlacement.Place(survey, piece, order, anchors, sites) : []);
        families.AddRange(survey.Corners.SelectMany((corner, vertex) => CornerPlacement.Place(corner, resolution.CornerLevels[vertex], piece, facts.IsLaplace && order == 0)));
        families.AddRange(edgeFeet.Length > 0 ? [EdgePlacement.Place(survey, piece, edgeFeet, context.Random)] : []);
        families.Add(LocalUnits.Place(facts.Frame, resolution.InteriorSpots[piece], context.Random));
        return families;
    }
}
