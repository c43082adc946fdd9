using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Totals;

/// <summary>
/// The integrals of one stage. They are taken at once, as the next stage leaves its own values at the same points.
/// </summary>
internal sealed class StageSums
{
    public StageSums(Setup setup, Skeleton skeleton, PatchExpansion[] expansions, Workers workers)
    {
        var tails = new CornerTails(expansions, Vectors.Distance(setup.Geometry.Lower, setup.Geometry.Upper));
        var patches = new PatchSums[expansions.Length];
        workers.Run(patches.Length, i =>
            patches[i] = new PatchSums(skeleton.Networks[i], skeleton.Rims[i], expansions[i], tails, setup.Extensions)
        );
        Patches = patches;
        foreach (FacetRule facet in skeleton.Facets.Where(facet => facet is { Face: not null, Points.Length: > 0 }))
        {
            int patch = facet.Plus < 0 || facet.Points[0].IsReadOnMinus ? facet.Minus : facet.Plus;

            // Beside a 3D step the rules cut off two infinite fluxes at slightly different places. That is the defect.
            Patch own = skeleton.Networks[patch].Patch;
            bool hasStep = PatchSums.HasStepEdge(own);
            double excess =
                hasStep && EndsAtStep(facet, own)
                    ? (patch == facet.Minus ? 1 : -1) * patches[patch].Defect / FoundAtSteps(skeleton.Rims[patch], own)
                    : 0;
            foreach (
                (FaceSums sums, ArraySegment<RimPoint> points) in FaceSums.Runs(
                    facet.Face!,
                    facet.Points,
                    Faces,
                    setup.Extensions
                )
            )
            {
                sums.AddData(points);
                sums.AddFlux(facet, points, tails, hasStep ? 0 : patches[patch].Defect, excess);
            }
        }

        ILookup<int, PatchSums> byRegion = Enumerable
            .Range(0, patches.Length)
            .ToLookup(i => setup.RegionOfPiece[skeleton.Networks[i].Patch.Piece], i => patches[i]);
        Regions = [.. setup.Regions.Select((_, region) => Total([.. byRegion[region]]))];
    }

    public PatchSums[] Patches { get; }

    public Dictionary<FaceKey, FaceSums> Faces { get; } = [];

    public (double Measure, double Mean, Figure Energy)[] Regions { get; }

    /// <summary>The relative error of the energy, as the misfits show it.</summary>
    public double Pollution => PollutionOf(Patches);

    public static double PollutionOf(IEnumerable<PatchSums> patches) =>
        Math.Min(
            1,
            patches.Sum(own => own.MisfitError)
                / (patches.Sum(own => own.Energy.Gross + own.KnownEnergy) + double.Epsilon)
        );

    /// <summary>The sums of a piece's singular terms on each of the faces round it.</summary>
    public static IEnumerable<KnownSums> KnownIn(int piece, Dictionary<FaceKey, FaceSums> faces) =>
        faces.SelectMany(own =>
            own.Value.Known.Where((_, side) => (side == 0 ? own.Key.Face.Minus : own.Key.Face.Plus) == piece)
        );

    public static (double Measure, double Mean, Figure Energy) Total(PatchSums[] patches)
    {
        (double measure, double level) = (patches.Sum(patch => patch.Measure), patches[0].Mean);
        return (
            measure,
            level + patches.Sum(patch => patch.Measure * (patch.Mean - level)) / measure,
            Figure.Sum(patches.Select(patch => patch.Energy))
        );
    }

    /// <summary>
    /// Its rule is graded towards the step, so some point is far nearer to it than the patch is thick.
    /// </summary>
    private static bool EndsAtStep(FacetRule facet, Patch patch) =>
        patch.Edges.Any(edge =>
            edge.IsStep
            && Array.Exists(facet.Points, point =>
                edge.DistanceTo(point.At.Position) < 0.05 * patch.Frame.HalfWidths[^1]
            )
        );

    /// <summary>The gross flux through those of a patch's faces that end at a step, where it is not given.</summary>
    private static double FoundAtSteps(List<RimPart> rim, Patch patch) =>
        double.Epsilon
        + rim.Where(part => part.Facet.Face is not null && EndsAtStep(part.Facet, patch))
            .SelectMany(part => part.Points)
            .Sum(point => FaceSums.IsGiven(point) ? 0 : Math.Abs(point.At.Weight * point.NumericalOutflow(true)));
}
