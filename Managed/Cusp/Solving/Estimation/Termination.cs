using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Estimation;

/// <summary>
/// Says how a solve ended. It converged if the cautious estimate and the figures' bars meet the tolerance, provided
/// that it saw all of the data.
/// </summary>
internal static class Termination
{
    public static (StopReason Reason, string Message, double Error) Of(
        Iterate best,
        StopReason stoppedBy,
        Limit limit,
        Survey survey,
        SolverOptions options
    )
    {
        (double geometry, Review review) = (best.Relative(best.GeometryError), best.Review!);
        bool isMet = best.Estimate.IsCalibrated && best.RelativeError <= options.Tolerance;
        StopReason reason =
            stoppedBy == StopReason.Cancelled ? stoppedBy
            : isMet && review.Shortfall.Ratio <= 1 ? StopReason.Converged
            : stoppedBy == StopReason.Stalled
            && (isMet ? review.Demand <= 1 : best.GeometryError > best.Estimate.Likely / 3)
                ? StopReason.GeometryLimit
            : stoppedBy;
        string state =
            $"The estimated error is {Words.Rough(best.RelativeError)} and the tolerance "
            + $"{Words.Rough(options.Tolerance)}"
            + (isMet && review.Shortfall.Ratio > 1 ? $", but {review.Shortfall}." : ".");
        string advice = reason switch
        {
            StopReason.Converged => "",
            StopReason.Cancelled => " The solve was cancelled.",
            StopReason.TimeLimit =>
                $" No further stage would end within max_seconds = {Words.Number(options.MaxSeconds)}."
                    + $"{Worst(best, survey)} Allow more time, or loosen the tolerance.",
            StopReason.GeometryLimit =>
                " The mesh is the limit: not knowing the true surfaces between its points accounts for "
                    + $"{Words.Rough(geometry)}. Use a finer or a second-order mesh, "
                    + "or set smooth = false if the flat facets are the true shape. "
                    + "In a level set, the cause may be a round tip that is too sharp to follow.",
            _ when isMet && best.IsAtRounding =>
                " Rounding is the limit: that figure comes from differences of u which are tiny beside u itself. "
                    + "Take the offset out of the data, or loosen the tolerance.",
            _ => (
                limit == Limit.Memory
                    ? " A larger model would pass the memory budget: 6 GB or half of the memory for patches, "
                        + "and 400 MB for a dense factor. "
                    : " A larger model no longer reduces it. "
            )
                + Worst(best, survey).TrimStart()
                + " Look there for data that is singular or jumps inside a region, "
                + "or loosen the tolerance.",
        };
        return reason != StopReason.Cancelled && UnseenData(best, survey, options) is string unseen
            ? (
                reason == StopReason.TimeLimit ? reason : StopReason.Stalled,
                $"The error is unknown: {unseen}",
                Math.Max(1, best.RelativeError)
            )
            : (reason, state + advice, best.RelativeError);
    }

    /// <summary>
    /// What a stage may have missed of the data, and the way out; null if it met all that is known of.
    /// </summary>
    public static string? UnseenData(Iterate stage, Survey survey, SolverOptions options) =>
        survey.Setup.UnresolvedRim is { } rim
            ? $"{rim.Where.Label} changes inside a face near {Words.Point(rim.Place)}, "
                + "along a rim that could not be followed. "
                + "Give it as a simple formula, not a callback, or make the part a face of the geometry."
        : stage.UnresolvedFeature() is Peak peak
            ? $"the data has a feature about {Words.Rough(2 * peak.Width)} wide at {Words.Point(peak.Center)}, "
                + "which the model does not resolve. "
                + "Make it wider and smooth, or give it a region or a boundary part of its own."
        : options.FeatureSize > 0 && survey.NarrowFeatures.ResolvedSize is double met && met > options.FeatureSize
            ? $"a callback was read closely enough for features {Words.Rough(met)} wide, "
                + $"but feature_size is {Words.Rough(options.FeatureSize)}. "
                + "That would take too many points, or there are too many such features. "
                + "Give the data as a formula, or give each feature a region of its own."
        : null;

    public static IEnumerable<string> Notes(Survey survey)
    {
        Corner[] severe = [.. survey.Corners.Where(corner => corner.IsSevere)];
        if (severe.MinBy(corner => corner.DataJumps ? 0 : corner.Exponents[0]) is Corner worst)
        {
            string place = Words.Point([worst.Position.Real, worst.Position.Imaginary]);
            yield return $"The gradient may be unbounded at {severe.Length} singular "
                + $"point{(severe.Length > 1 ? "s" : "")}. The strongest is {place}, "
                + $"where {How(worst.DataJumps ? 0 : worst.Exponents[0])}.";
        }

        SingularEdge[] edges =
            survey.Geometry.MayHaveSevereEdges && survey.Dimension == 3
                ? Array.FindAll(survey.Edges, edge => edge.Exponent < SingularEdge.SevereExponent)
                : [];
        if (edges.MinBy(edge => edge.Exponent) is SingularEdge strongest)
        {
            Vector3D middle = strongest.Path.At(strongest.Path.Length / 2);
            yield return $"The gradient may be unbounded along {edges.Length} singular "
                + $"edge{(edges.Length > 1 ? "s" : "")}. The strongest passes through {middle}, "
                + $"where {How(strongest.Exponent)}.";
        }
    }

    private static string How(double exponent) =>
        exponent == 0 ? "the given values of u disagree" : $"u may vary as r^{Words.Number(Math.Round(exponent, 3))}";

    /// <summary>Where the residual is largest, and whether that is at a vertex or an edge.</summary>
    private static string Worst(Iterate best, Survey survey)
    {
        string place = $" The residual is largest near {Words.Point(best.WorstPlace)}";
        if (!survey.Geometry.HasEdges || survey.Dimension != 3 || survey.Edges.Length == 0)
        {
            return place
                + (
                    survey.Geometry.HasEdges && survey.Polygons is null
                        ? ". The geometry has edges that could not be followed, where u is singular."
                        : "."
                );
        }

        Vector3D point = Vector3D.Of(best.WorstPlace);
        SingularEdge edge = survey.Edges.MinBy(each => each.Path.Nearest(point).Distance)!;
        double near = 0.1 * edge.Path.Length;
        return place
            + (
                edge.Ends.MinBy(end => (end.Position - point).Length) is { } vertex
                && (vertex.Position - point).Length < near
                    ? $", by the vertex at {vertex.Position}, where u is singular."
                : edge.Path.Nearest(point).Distance < near ? ", by an edge, where u is singular."
                : "."
            );
    }
}
