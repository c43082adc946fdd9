using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Solving.Auto;

/// <summary>Places points on the faces at a multiple of the density that a <see cref="Resolution"/> gives its sources.</summary>
internal sealed class SurfaceSampler(Survey survey, Resolution resolution)
{
    /// <summary>In 3D, local refinement thins an even sample, which may be at most this much finer than the face's spacing.</summary>
    private const double FinestThinning = 5;

    private const int MostThinned = 200_000;

    private readonly Geometry geometry = survey.Geometry;
    private readonly Dictionary<int, double[]> marks = [];

    /// <summary>The feet of the sources: one point to a spacing.</summary>
    public SurfaceSamples Anchors(int face, RandomStream random) =>
        geometry.Faces[face] is CurveFace curve ? OnCurve(face, curve, Even(face, curve, 1, 0.5), false) : OnSurface(face, 1, false, random);

    /// <summary>About <paramref name="density"/> points for each source but no fewer than <paramref name="least"/>, and in 2D more that close in on the corners.</summary>
    public SurfaceSamples Points(int face, double density, int least, RandomStream random)
    {
        if (geometry.Faces[face] is not CurveFace curve)
        {
            return OnSurface(face, Math.Max(density, geometry.Dimension == 1 ? 0 : least / geometry.Faces[face].Measure * Math.Pow(resolution.FaceSpacings[face], geometry.Dimension - 1)), !resolution.Edges.IsEmpty, random);
        }

        List<double> arcs = Even(face, curve, Math.Max(density, least / curve.Measure * resolution.FaceSpacings[face]), random.Uniform(0.05, 0.95));
        if (curve.StartVertex >= 0)
        {
            arcs.AddRange(Graded(curve.StartVertex, curve, density, random));
            arcs.AddRange(Graded(curve.EndVertex, curve, density, random).Select(distance => curve.Measure - distance));
        }

        return OnCurve(face, curve, arcs, true);
    }

    /// <summary>Near a corner u is a few exponentials in log r, which the largest distances tell apart; so those get most points.</summary>
    private IEnumerable<double> Graded(int vertex, CurveFace curve, double density, RandomStream random)
    {
        if (resolution.CornerLevels[vertex] < 0)
        {
            return [];
        }

        double outer = Math.Min(curve.Measure / 2, 2 * Spacing(Array.IndexOf(geometry.Faces, curve), survey.Corners[vertex].Position));
        double span = Math.Log(Math.Max(2, outer / survey.Closest(vertex))), phase = random.Uniform();
        int count = (int)(density * (1 + resolution.CornerLevels[vertex] + span / 5));
        return Enumerable.Range(0, count).Select(j => outer * Math.Exp(-span * Math.Pow((j + phase) / (count - 0.5), 2)));
    }

    private double Spacing(int face, System.Numerics.Complex point) => resolution.Spacing(face, [point.Real, point.Imaginary]);

    private List<double> Even(int face, CurveFace curve, double density, double phase)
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
    private double[] March(int face, CurveFace curve)
    {
        List<double> ruler = [0];
        while (ruler[^1] < curve.Measure)
        {
            double step = Spacing(face, curve.At(ruler[^1]).Position);
            ruler.Add(ruler[^1] + Spacing(face, curve.At(Math.Min(curve.Measure, ruler[^1] + step / 2)).Position));
        }

        return [.. ruler];
    }

    private SurfaceSamples OnCurve(int face, CurveFace curve, List<double> arcs, bool nearCorners)
    {
        double[] ruler = marks[face], spacings = new double[arcs.Count];
        for (int i = 0; i < spacings.Length; i++)
        {
            int found = Array.BinarySearch(ruler, arcs[i]), after = Math.Clamp(found < 0 ? ~found : found, 1, ruler.Length - 1);
            spacings[i] = ruler[after] - ruler[after - 1];
            if (nearCorners && curve.StartVertex >= 0)
            {
                spacings[i] = Math.Min(spacings[i], Math.Min(arcs[i], curve.Measure - arcs[i]));
            }
        }

        return new SurfaceSamples(face, SurfaceSamples.On(arcs.ConvertAll(curve.At)), spacings);
    }

    /// <summary>Thins an even sample. A fit is worst at the edge of its data, so edges get more than their share.</summary>
    private SurfaceSamples OnSurface(int face, double density, bool favoursEdges, RandomStream random)
    {
        int dimension = geometry.Dimension;
        double coarse = resolution.FaceSpacings[face], fine = Math.Clamp(resolution.SurfaceSpots.Least, coarse / FinestThinning, coarse);
        double edgeShare = Tune.Get("eshare", 0.6), finest = favoursEdges ? Math.Clamp(edgeShare * resolution.Edges.Least, fine / 24, edgeShare * fine) : fine;
        double count = Math.Min(MostThinned, density * geometry.Faces[face].Measure / Math.Pow(finest, dimension - 1));
        SurfacePoints even = geometry.Faces[face].Sample((int)Math.Ceiling(count), random);
        var all = new SurfaceSamples(face, even, new double[even.Count]);
        List<int> kept = [];
        double owed = 0.5;
        for (int i = 0; i < all.Count; i++)
        {
            ReadOnlySpan<double> point = even.Points.AsSpan(i * dimension, dimension);
            double spacing = Math.Max(fine, resolution.Spacing(face, point)), gap = spacing;
            if (favoursEdges)
            {
                double nearEdge = resolution.Edges.At(point);
                gap = Math.Min(edgeShare * nearEdge, resolution.Edges.Distance(point) < 0.3 * spacing ? edgeShare * spacing : spacing);
                spacing = Math.Min(spacing, Tune.Get("elever", 0.6) * nearEdge);
            }

            all.Spacings[i] = spacing;
            owed = Math.Min(owed, 1) + density * geometry.Faces[face].Measure / count / Math.Pow(gap, dimension - 1);
            if (owed >= 1)
            {
                kept.Add(i);
                owed -= finest < coarse ? random.Uniform(0.6, 1.4) : 1;
            }
        }

        return all.Select(kept);
    }
}
