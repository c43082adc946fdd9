using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Adaptivity;

/// <summary>The singularity that most slows a patch's polynomials, and the axis along which it does.</summary>
/// <param name="Rate">The digits that they gain for each degree, by Bernstein's ellipse through it.</param>
/// <param name="Focus">A point of it.</param>
/// <param name="Axis">The axis.</param>
/// <param name="Gap">The distance from it over which the patch is smooth.</param>
internal readonly record struct Roughness(double Rate, Vector3D Focus, Vector3D Axis, double Gap);

/// <summary>
/// Predicts from the geometry alone how well a 3D patch follows u beside edges and vertices. It only steers the
/// refinement. The constants were measured on blocks, stacks and bars.
/// </summary>
internal static class SingularRates
{
    /// <summary>The degree that gives a vertex all its units.</summary>
    public const int VertexDegree = 4;

    /// <summary>
    /// The digits that a patch with poles and edge units gains at its vertex, for each degree up to that.
    /// </summary>
    public const double RateAtVertex = 0.2;

    /// <summary>
    /// Singularities are weak, and nearby ones have units. So a slow rate is this many times Bernstein's, a fast one
    /// gains the bonus below, and a patch does as well as one of two degrees more would.
    /// </summary>
    private const double SlowFactor = 1.8,
        Bonus = 0.12,
        FastestRate = 0.5,
        ExtraDegrees = 2;

    /// <summary>The further digits at a vertex whose edges all shield the patch.</summary>
    private const double ShieldedBonus = 0.3;

    /// <summary>A vertex's exponent is about this far below its edges' least: 0.21 at Fichera's corner.</summary>
    private const double VertexDrop = 0.18;

    /// <summary>
    /// Whether a patch holds a vertex that only smaller cells resolve. Where a step in the data ends they would not,
    /// since u is alike at every scale; there it has units instead.
    /// </summary>
    public static bool NeedsZoom(Patch patch) => patch.Vertices.Length > 0 && !patch.HasStepAtVertex;

    /// <summary>The digits to which a patch of some degree follows the singular part of u.</summary>
    public static double Digits(Patch patch, double degree)
    {
        if (!NeedsZoom(patch))
        {
            return (degree + ExtraDegrees) * Rate(patch);
        }

        bool hasUnits = patch.Edges.All(edge => edge is not { Touches: true, HasUnits: false, Edge.IsSevere: true });
        return hasUnits && patch.Frame.Furthest(patch.Vertices[0]).Reach <= Scale(patch, patch.Vertices[0])
            ? RateAtVertex * Math.Min(degree, VertexDegree)
                + (patch.Edges.All(edge => edge.Wedge.IsShielded || !edge.Touches) ? ShieldedBonus : 0)
            : 0;
    }

    /// <summary>The degree at which a patch without a vertex has some digits.</summary>
    public static double DegreeFor(Patch patch, double digits) => digits / Rate(patch) - ExtraDegrees;

    /// <summary>About the power of the distance with which u varies at a patch's vertices.</summary>
    public static double VertexExponent(Patch patch) =>
        Math.Clamp(
            patch.Edges.Where(edge => edge.Touches).Select(edge => edge.Edge.Exponent).Append(2).Min() - VertexDrop,
            0.25,
            1.2
        );

    /// <summary>
    /// The distance within which u varies like a power of the distance from a vertex. Further out the next vertex, the
    /// far side of a layer or a Robin condition takes part, and smaller cells gain nothing yet.
    /// </summary>
    public static double Scale(Patch patch, Vector3D vertex)
    {
        SingularEdge[] edges =
        [
            .. patch.Edges.Where(edge => edge is { Touches: true, Edge.IsSevere: true }).Select(edge => edge.Edge),
        ];
        IEnumerable<double> lengths = edges.SelectMany(edge =>
            edge.Ends.Select(end => (end.Position - vertex).Length).Append(2 * edge.Layer)
        );
        return edges.Length == 0
            ? double.PositiveInfinity
            : 2 * lengths.Where(length => length > 0).Append(patch.Thickness).Min();
    }

    /// <summary>Null if no singularity is near.</summary>
    public static Roughness? Roughest(Patch patch)
    {
        PatchFrame frame = patch.Frame;
        Roughness? roughest = null;
        foreach ((Vector3D focus, Vector3D along, double gap) in Singularities(patch))
        {
            foreach ((Vector3D axis, double half) in frame.Axes.Zip(frame.HalfWidths))
            {
                // As seen along the axis it lies at a complex place, which for an edge along the axis is far away.
                double offset = Math.Abs((focus - frame.Centre).Dot(axis)),
                    beyond = Math.Max(0, offset - half),
                    sine = along == default ? 1 : axis.Cross(along).Length;
                Complex place =
                    new Complex(offset, Math.Sqrt(Math.Max(0, gap * gap - beyond * beyond)) / (sine + 1e-9)) / half;
                double rate = Math.Log10((place + Complex.Sqrt(place - 1) * Complex.Sqrt(place + 1)).Magnitude);
                roughest = rate >= roughest?.Rate ? roughest : new Roughness(rate, focus, axis, gap);
            }
        }

        return roughest;
    }

    /// <summary>The digits that a further degree gains.</summary>
    public static double Rate(Patch patch) =>
        Roughest(patch)?.Rate is double rate
            ? Math.Min(SlowFactor * rate, Math.Min(rate + Bonus, FastestRate))
            : FastestRate;

    /// <summary>
    /// A point of each, its direction if it is an edge, and its distance. Mild edges count only on their own.
    /// </summary>
    private static IEnumerable<(Vector3D Focus, Vector3D Along, double Gap)> Singularities(Patch patch)
    {
        double least = 0.2 * patch.Frame.HalfWidths[^1];
        bool hasSevere = Array.Exists(patch.Edges, edge => edge.Edge.IsSevere);
        NearbyEdge[] edges = Array.FindAll(patch.Edges, edge => edge.Edge.IsSlowing || edge.Touches || !hasSevere);
        foreach (NearbyEdge edge in edges.Where(edge => !edge.IsHalfLine))
        {
            // An edge's own series converges as far as the next edge, or its own image in the far side of a layer.
            double gap = !edge.HasUnits
                ? 0
                : edges
                    .Where(other => other.Edge != edge.Edge)
                    .Select(other => other.Edge.Path.Nearest(edge.Chart.Origin).Distance)
                    .Append(Math.Min(edge.Edge.Layer, patch.Thickness))
                    .Min();
            if (gap < 2 * patch.Frame.Radius)
            {
                yield return (edge.Chart.Origin, edge.Chart.Tangent, Math.Max(least, Math.Max(gap, edge.Distance)));
            }
        }

        foreach (Vector3D vertex in edges.SelectMany(edge => edge.Edge.Ends, (_, end) => end.Position).Distinct())
        {
            yield return (vertex, default, Math.Max(least, patch.Frame.Distance(vertex)));
        }
    }
}
