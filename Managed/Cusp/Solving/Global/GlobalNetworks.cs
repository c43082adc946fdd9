using Cusp.Networks;
using Cusp.Solving.Estimation;
using Cusp.Solving.Surveying;
using Cusp.Training;

namespace Cusp.Solving.Global;

/// <summary>
/// One network for each whole piece, fitted by least-squares collocation. The hidden layers are fixed, so a fit is one
/// linear solve, as in the random feature method (Chen, Chi, E and Yang, arXiv 2207.13380). On a few smooth pieces
/// nothing is faster, and it works in any dimension; but it does not conserve flux, and its factor is dense.
/// </summary>
internal sealed class GlobalNetworks : IDiscretisation
{
    /// <summary>More pieces than this are left to patches.</summary>
    private const int MostPieces = 6;

    /// <summary>A piece is thin when its size is more than this many times its mean thickness.</summary>
    private const double MostSlenderness = 12;

    private readonly SolveContext context;
    private readonly Survey survey;
    private readonly bool isTrial;
    private readonly Resolution resolution;
    private readonly Stage stage;
    private readonly TrainedNeurons trained;
    private readonly BasisBuilder basisBuilder;
    private readonly StageController controller;
    private readonly List<GlobalIterate> iterates = [];

    /// <param name="survey">The problem.</param>
    /// <param name="context">The solve.</param>
    /// <param name="isTrial">Whether patches can take over, so that it should give up as soon as it is slow.</param>
    public GlobalNetworks(Survey survey, SolveContext context, bool isTrial)
    {
        (this.survey, this.context, this.isTrial) = (survey, context, isTrial);
        resolution = new Resolution(survey);
        stage = new Stage(survey, resolution, context);
        trained = new TrainedNeurons(stage, context);
        basisBuilder = new BasisBuilder(survey, resolution, trained, context.Random);
        controller = new StageController(context, iterates);
    }

    public bool HasBareEdges => survey.Geometry.HasEdges;

    /// <summary>
    /// Whether a problem has a few stout pieces, and nothing in its shape or data that makes u rough. In 3D a few units
    /// at a narrow peak are far cheaper than cells that shrink towards it.
    /// </summary>
    public static bool Suit(Survey survey)
    {
        bool IsThin(int piece) =>
            survey.Pieces[piece].Frame.Scale * survey.FacesOf[piece].Sum(face => survey.Geometry.Faces[face].Measure)
            > MostSlenderness * survey.Geometry.Pieces[piece].Measure;
        return survey.Pieces.Length <= MostPieces
            && !Enumerable.Range(0, survey.Pieces.Length).Any(IsThin)
            && !Array.Exists(survey.Corners, corner => corner.IsSingular)
            && !survey.HasKinks
            && !survey.Geometry.HasRims
            && !survey.Geometry.HasSlits
            && (survey.NarrowFeatures.IsEmpty || survey.Dimension == 3)
            && !(survey.Geometry.MayHaveSevereEdges && survey.HasRoughEdges);
    }

    public (Iterate? Iterate, Limit Limit) Fit(bool isFirst, Func<bool> interrupted)
    {
        double started = context.Supervisor.Seconds;
        Sites sites = stage.Draw();
        EliminationTree tree = context.Supervisor.Time("units", () => basisBuilder.Place(sites));
        List<RowBlock> rows = context.Supervisor.Time("rows", () => stage.Collocation.ForTraining(sites));
        var cost = FitCost.Of(tree, rows, context.Ranks);
        if (iterates.Count == 0 && controller.IsTooLargeToStart(tree, cost) && resolution.Coarsen())
        {
            return Fit(isFirst, interrupted);
        }

        if (controller.LimitOn(tree, cost) is not Limit.None and Limit limit)
        {
            return (null, limit);
        }

        GlobalIterate? previous = iterates.LastOrDefault();
        if (stage.Fit(tree, rows, basisBuilder.Ridges(tree, previous), interrupted) is not Expansion[] expansions)
        {
            return (null, Limit.Interruption);
        }

        iterates.Add(GlobalIterate.Of(stage, context, expansions, previous, cost));
        iterates[^1].Seconds = context.Supervisor.Seconds - started;
        return (iterates[^1], Limit.None);
    }

    public bool Refine()
    {
        // The edges of a level set's box are looked for only when the gain is that of a singularity.
        if (isTrial && (controller.IsSlow || (HasBareEdges && controller.IsAlgebraic && survey.HasRoughEdges)))
        {
            return false;
        }

        GlobalIterate? previous = iterates.Count > 1 ? iterates[^2] : null;
        var indicators = new ErrorIndicators(survey, iterates[^1], previous, controller.Growth());
        bool[] refinedFaces = new FaceRefinement(survey, resolution, indicators).Apply();
        new PieceRefinement(survey, resolution, indicators, context.Options.Tolerance).Apply(refinedFaces);
        bool needsNeurons = !Enumerable.Range(0, survey.Pieces.Length).All(resolution.UsesHarmonicBasisOnly);
        if (!isTrial && needsNeurons && controller.TrainingBudget() is > 0 and double budget)
        {
            trained.Train(iterates[^1], budget);
        }

        return true;
    }
}
