using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Global;

/// <summary>
/// Places points on the faces at a multiple of the density that a <see cref="Resolution"/> gives its sources.
/// </summary>
internal sealed class SurfaceSampler(Survey survey, Resolution resolution, Workers? workers = null)
{
    /// <summary>
    /// In 3D, local refinement thins an even sample, which may be at most this much finer than the face's spacing.
    /// </summary>
    private const double FinestThinning = 10;

    private const int PointsAtCorner = 2;

    private const int MostThinned = 100_000;
    private const int LeastShared = 150;

    /// <summary>The gap between points at an edge, as a share of the spacing there.</summary>
    private const double EdgeGap = 0.6;

    private readonly Geometry geometry = survey.Geometry;
    private readonly Dictionary<int, double[]> marks = [];

    /// <summary>The feet of the sources: one point to a spacing.</summary>
    public SurfaceSamples Anchors(int face, RandomStream random) =>
        geometry.Faces[face].Curve is { } curve
            ? OnCurve(face, curve, Even(face, curve, 1, 0.5))
            : OnSurface(face, 1, false, random);

    /// <summary>
    /// About <paramref name="density"/> points for each source but no fewer than <paramref name="least"/>, and in 2D
    /// more that close in on the corners.
    /// </summary>
    public SurfaceSamples Points(int face, double density, int least, RandomStream random)
    {
        double sources = geometry.Faces[face].Measure / Math.Pow(resolution.FaceSpacings[face], geometry.Dimension - 1);
        double evenDensity = geometry.Dimension == 1 ? density : Math.Max(density, least / sources);
        if (geometry.Faces[face].Curve is not { } curve)
        {
            return OnSurface(face, evenDensity, survey.EdgePoints.Count > 0, random);
        }

        List<double> arcs = Even(face, curve, evenDensity, random.Uniform(0.05, 0.95));
        if (curve.StartVertex >= 0)
        {
            // A fit is worst at the ends of its data, and u may be mildly singular there.
            double[] near =
            [
                .. Enumerable.Range(1, PointsAtCorner).Select(j => Math.Pow(0.1, j * j - random.Uniform())),
            ];
            arcs.AddRange([
                .. near.Select(share => share * arcs[0]),
                .. near.Select(share => double.Lerp(curve.Measure, arcs[^1], share)),
            ]);
        }

        return OnCurve(face, curve, arcs);
    }

    private double Spacing(int face, System.Numerics.Complex point) =>
        resolution.Spacing(face, [point.Real, point.Imaginary]);

    private List<double> Even(int face, PlaneCurve curve, double density, double phase)
    {
        if (!marks.TryGetValue(face, out double[]? ruler))
        {
            marks[face] = ruler = March(face, curve);
        }

        double spacings = ruler.Length - 2 + (curve.Measure - ruler[^2]) / (ruler[^1] - ruler[^2]);
        int count = (int)Math.Ceiling(density * spacings - 1e-6);
        var arcs = new List<double>(count);
        for (int i = 0; i < count; i++)
        {
            double place = (i + phase) / count * spacings;
            arcs.Add(double.Lerp(ruler[(int)place], ruler[(int)place + 1], place % 1));
        }

        return arcs;
    }

    /// <summary>Arc lengths one local spacing apart, from the start to just past the end.</summary>
    private double[] March(int face, PlaneCurve curve)
    {
        List<double> ruler = [0];
        while (ruler[^1] < curve.Measure)
        {
            double step = Spacing(face, curve.At(ruler[^1]).Position);
            ruler.Add(ruler[^1] + Spacing(face, curve.At(Math.Min(curve.Measure, ruler[^1] + step / 2)).Position));
        }

        return [.. ruler];
    }

    private SurfaceSamples OnCurve(int face, PlaneCurve curve, List<double> arcs)
    {
        double[] ruler = marks[face],
            spacings = new double[arcs.Count];
        for (int i = 0; i < spacings.Length; i++)
        {
            int found = Array.BinarySearch(ruler, arcs[i]),
                after = Math.Clamp(found < 0 ? ~found : found, 1, ruler.Length - 1);
            spacings[i] = ruler[after] - ruler[after - 1];
        }

        return new SurfaceSamples(face, 2, curve.Points([.. arcs], new double[arcs.Count]), spacings);
    }

    /// <summary>An even sample, and more points thinned from a finer one where spots or edges want them.</summary>
    private SurfaceSamples OnSurface(int face, double density, bool favoursEdges, RandomStream random)
    {
        double coarse = resolution.FaceSpacings[face],
            measure = geometry.Faces[face].Measure;
        double PerMeasure(double gap) => density / Math.Pow(gap, geometry.Dimension - 1);
        (SurfaceSamples even, double[] gaps) = Draw(
            face,
            (int)Math.Ceiling(measure * PerMeasure(coarse)),
            favoursEdges,
            random
        );
        if (gaps.Length == 0 || gaps.Min() > 0.9 * coarse)
        {
            return even;
        }

        double finest = Math.Max(
            coarse / FinestThinning,
            (favoursEdges ? EdgeGap : 1) * Math.Min(resolution.SurfaceSizes.Least, coarse)
        );
        int count = (int)Math.Min(MostThinned, Math.Ceiling(measure * (PerMeasure(finest) - PerMeasure(coarse))));
        (SurfaceSamples fine, gaps) = Draw(face, count, favoursEdges, random);
        List<int> kept = [];
        double owed = 0.5,
            given = PerMeasure(coarse);
        for (int i = 0; i < fine.Count; i++)
        {
            owed += Math.Min(1, measure / count * (gaps[i] == coarse ? 0 : PerMeasure(gaps[i]) - given));
            if (owed >= 1)
            {
                kept.Add(i);
                owed -= random.Uniform(0.6, 1.4);
            }
        }

        return even.Join(fine.Select(kept));
    }

    /// <summary>
    /// Even points, and the gap wanted between points at each. A fit is worst at the rim of its data, so
    /// edges get more.
    /// </summary>
    private (SurfaceSamples Samples, double[] Gaps) Draw(int face, int count, bool favoursEdges, RandomStream random)
    {
        SurfacePoints at = geometry.Faces[face].Sample(count, random);
        Points points = at.Points;
        double[] spacings = new double[at.Count],
            gaps = new double[at.Count];
        (workers ?? Workers.Single).For(
            at.Count,
            (_, start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    ReadOnlySpan<double> point = points[i];
                    spacings[i] = resolution.Spacing(face, point);
                    gaps[i] =
                        spacings[i]
                        * (
                            favoursEdges && survey.EdgePoints.Nearest(point, out double _, 0.3 * spacings[i]) >= 0
                                ? EdgeGap
                                : 1
                        );
                }
            },
            LeastShared
        );

        return (new SurfaceSamples(face, points.Dimension, at, spacings), gaps);
    }
}
