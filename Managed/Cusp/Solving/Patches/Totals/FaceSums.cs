using Cusp.Geometries;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Totals;

/// <summary>As much of a face as belongs to the same boundary parts, which are spelt out so that two compare.</summary>
internal readonly record struct FaceKey(Face Face, string Parts);

/// <summary>The integrals over one <see cref="FaceKey"/>.</summary>
internal sealed class FaceSums(int[] parts)
{
    private double squares;

    public int[] Parts => parts;

    /// <summary>The flux out of the minus side where the data gives it.</summary>
    public Figure Given { get; private set; }

    /// <summary>And where the solution does.</summary>
    public Figure Found { get; private set; }

    /// <summary>As much of its gross as rests on slopes, and not on the drop across a contact or a film.</summary>
    public double FromSlopes { get; private set; }

    public Figure Jump { get; private set; }

    public Figure Measure { get; private set; }

    /// <summary>The measure times the uncertainty of the surface.</summary>
    public double Blur { get; private set; }

    /// <summary>
    /// The root of the sum of the squares of what the coupling adds to each facet's flux, and of the defects beside it.
    /// </summary>
    public double LocalError => Math.Sqrt(squares);

    /// <summary>Those of a facet's points with one key, each with the sums that they go to.</summary>
    public static IEnumerable<(FaceSums Sums, ArraySegment<RimPoint> Points)> Runs(
        Face face,
        RimPoint[] points,
        Dictionary<FaceKey, FaceSums> faces
    )
    {
        for (int start = 0, end; start < points.Length; start = end)
        {
            int[]? parts = points[start].Parts;
            for (end = start; end < points.Length && points[end].Parts == parts; end++) { }
            var key = new FaceKey(face, string.Join(' ', parts ?? []));
            FaceSums sums = faces.TryGetValue(key, out FaceSums? known)
                ? known
                : faces[key] = new FaceSums(parts ?? []);
            yield return (sums, new ArraySegment<RimPoint>(points, start, end - start));
        }
    }

    public static bool IsGiven(in RimPoint point) => point is { IsBoundary: true, A: 0 };

    public static double BlurOf(in RimPoint point) =>
        point.At.Weight * (point.At.Uncertainty + FaceFlux.PlaceRounding * point.At.Position.Length);

    /// <summary>Adds what needs no solution.</summary>
    public void AddData(ReadOnlySpan<RimPoint> points)
    {
        foreach (ref readonly RimPoint point in points)
        {
            double weight = point.At.Weight;
            Given += Term(IsGiven(point) ? weight * point.Minus.Beta * point.Jump / point.B : 0);
            (Jump, Measure) = (Jump + Term(weight * point.FluxJump), Measure + Term(weight));
            Blur += BlurOf(point);
        }
    }

    /// <param name="facet">The facet.</param>
    /// <param name="points">Some of its points.</param>
    /// <param name="tails">What its rule misses at corners.</param>
    /// <param name="defect">That of the patch on which its flux is read.</param>
    /// <param name="excess">The share of each point's flux that is known to be the rule's own error.</param>
    public void AddFlux(FacetRule facet, ReadOnlySpan<RimPoint> points, CornerTails tails, double defect, double excess)
    {
        (double added, double noise, double share) = (0, 0, 0);
        foreach (ref readonly RimPoint point in points)
        {
            if (!IsGiven(point))
            {
                double flux = point.At.FluxWeight * point.NumericalOutflow(true) + tails.Outflow(facet, point, true);
                Found += Term(flux - excess * Math.Abs(flux));

                // A Robin condition or a contact passes on only its share of an error.
                bool onMinus = point.IsReadOnMinus;
                (RimSide side, double passed) = (point.Side(onMinus), point.Factors(onMinus).Value);
                double conductance = point.At.Weight * passed * side.Impedance;
                added += (onMinus ? 1 : -1) * conductance * point.Misfit(onMinus);
                noise += conductance * Figure.OfValues * Math.Abs(side.Value);
                FromSlopes += Math.Min(1, 2 * passed) * Math.Abs(flux);
                share = Math.Max(share, passed);
            }
        }

        squares += added * added + noise * noise + share * defect * share * defect;
    }

    private static Figure Term(double value) => new(value, 0, Math.Abs(value));
}
