using Cusp.Geometries;
using Cusp.Problems;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Totals;

/// <summary>As much of a face as belongs to the same boundary parts, which are spelt out so that two compare.</summary>
internal readonly record struct FaceKey(Face Face, string Parts);

/// <summary>
/// What a face adds to the outflow of a piece's singular terms, and to their integral over the piece.
/// </summary>
internal readonly record struct KnownSums(Figure Outflow, Figure Content);

/// <summary>The integrals over one <see cref="FaceKey"/>.</summary>
internal sealed class FaceSums(int[] parts, Extensions extensions)
{
    private double ofCoupling,
        ofRules;

    public int[] Parts => parts;

    /// <summary>The flux out of the minus side where the data gives it.</summary>
    public Figure Given { get; private set; }

    /// <summary>And where the solution does.</summary>
    public Figure Found { get; private set; }

    /// <summary>As much of its gross as rests on slopes, and not on the drop across a contact or a film.</summary>
    public double FromSlopes { get; private set; }

    public Figure Jump { get; private set; }

    /// <summary>Of the terms of point sources on the minus side, and on the plus side.</summary>
    public KnownSums[] Known { get; } = new KnownSums[2];

    public Figure Measure { get; private set; }

    /// <summary>The measure times the uncertainty of the surface.</summary>
    public double Blur { get; private set; }

    /// <summary>
    /// The root of the sum of the squares of what the coupling adds to each facet's flux, and of the defects beside it.
    /// </summary>
    public double LocalError => Math.Sqrt(ofCoupling + ofRules);

    /// <summary>As much of that as comes from the defects and from rounding.</summary>
    public double RuleError => Math.Sqrt(ofRules);

    /// <summary>Those of a facet's points with one key, each with the sums that they go to.</summary>
    public static IEnumerable<(FaceSums Sums, ArraySegment<RimPoint> Points)> Runs(
        Face face,
        RimPoint[] points,
        Dictionary<FaceKey, FaceSums> faces,
        Extensions extensions
    )
    {
        for (int start = 0, end; start < points.Length; start = end)
        {
            int[]? parts = points[start].Parts;
            for (end = start; end < points.Length && points[end].Parts == parts; end++) { }
            var key = new FaceKey(face, string.Join(' ', parts ?? []));
            FaceSums sums = faces.TryGetValue(key, out FaceSums? known)
                ? known
                : faces[key] = new FaceSums(parts ?? [], extensions);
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
            (double weight, double girth) = (point.At.Weight, extensions.Girth(point.At.Position.X));
            (KnownTerm minus, KnownTerm plus) = (point.Minus.Known, point.Plus.Known);
            Given += Term(
                IsGiven(point) ? weight * Restored(point.Minus.Beta * point.Jump / point.B, minus.Outflow) : 0
            );
            Jump += Term(point.IsBoundary ? 0 : weight * Restored(point.FluxJump, -(minus.Outflow + plus.Outflow)));
            (Measure, Blur) = (Measure + Term(girth * weight), Blur + girth * BlurOf(point));
            Known[0] = new(Known[0].Outflow + Term(weight * minus.Outflow), Known[0].Content + Term(minus.Content));
            Known[1] = new(Known[1].Outflow + Term(weight * plus.Outflow), Known[1].Content + Term(plus.Content));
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
                Found += Term(flux - excess * Math.Abs(flux) + point.At.Weight * point.Minus.Known.Outflow);

                // A Robin condition or a contact passes on only its share of an error.
                bool onMinus = point.IsReadOnMinus;
                (RimSide side, double passed) = (point.Side(onMinus), point.Factors(onMinus).Value);
                double conductance = point.At.Weight * passed * side.Impedance;
                added += (onMinus ? 1 : -1) * conductance * point.Misfit(onMinus);
                noise += conductance * Figure.OfValues * Math.Abs(side.Value);
                FromSlopes +=
                    Math.Min(1, 2 * passed)
                    * Math.Max(Math.Abs(flux), point.At.Weight * Math.Abs(point.Minus.Known.Outflow));
                share = Math.Max(share, passed);
            }
        }

        (ofCoupling, ofRules) = (ofCoupling + added * added, ofRules + noise * noise + share * defect * share * defect);
    }

    /// <summary>The data from which a known term was taken. What is left of a zero is only rounding.</summary>
    private static double Restored(double reduced, double known) =>
        Math.Abs(reduced + known) > 1e-15 * Math.Abs(known) ? reduced + known : 0;

    private static Figure Term(double value) => new(value, 0, Math.Abs(value));
}
