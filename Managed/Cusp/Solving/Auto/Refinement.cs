using System.Numerics;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Solving.Auto;

/// <summary>Makes the model finer wherever the fresh residuals are above a threshold.</summary>
/// <param name="survey">The problem.</param>
/// <param name="resolution">What is raised.</param>
/// <param name="latest">The stage just fitted.</param>
/// <param name="previous">The one before it, if any.</param>
/// <param name="threshold">Residuals below this need no work.</param>
/// <param name="floor">Errors below this will never need any.</param>
/// <param name="growth">The factor on the number of units in the places that do.</param>
internal sealed class Refinement(Survey survey, Resolution resolution, Attempt latest, Attempt? previous, double threshold, double floor, double growth)
{
    /// <summary>When more than this share of a face's or piece's points are poor, the whole of it is refined.</summary>
    private const double Widespread = 0.25;

    private const int MostCornerLevels = 8;
    private const int MostSourceOrders = 3;

    private readonly int dimension = survey.Dimension;
    private readonly Inspection inspection = latest.Inspection;
    private readonly List<(double[] Point, double Spacing)> nearEdges = [];

    public void Apply()
    {
        double[][] spacings = [.. inspection.Sites.Surfaces.Select(samples =>
            Enumerable.Range(0, samples.Count).Select(i => resolution.Spacing(samples.Face, Point(samples.At.Points, i))).ToArray())];
        HashSet<int> corners = [];
        bool[] spread = [.. inspection.Sites.Surfaces.Select(samples => RefineFace(samples, spacings[samples.Face], corners))];
        resolution.Edges.Refine(nearEdges, 0.05);
        foreach (int vertex in corners)
        {
            resolution.CornerLevels[vertex] = Math.Min(MostCornerLevels, resolution.CornerLevels[vertex] + 1);
        }

        for (int piece = 0; piece < survey.Pieces.Length; piece++)
        {
            RefinePiece(piece, Array.Exists(survey.FacesOf[piece], face => spread[face]));
        }
    }

    private ReadOnlySpan<double> Point(double[] points, int index) => points.AsSpan(index * dimension, dimension);

    private static int[] Above(double level, double[] residuals) =>
        [.. Enumerable.Range(0, residuals.Length).Where(i => residuals[i] > level).OrderByDescending(i => residuals[i])];

    /// <returns>Whether the face was refined as a whole.</returns>
    private bool RefineFace(SurfaceSamples samples, double[] spacings, HashSet<int> corners)
    {
        int face = samples.Face;
        int[] poor = Above(threshold, inspection.OnFaces[face]);
        if (!resolution.HasSources)
        {
            return poor.Length > 0;
        }

        // Least squares passes some of a poor interior's residual on to its faces, where more sources would not help.
        Face shape = survey.Geometry.Faces[face];
        int[] sides = shape.IsBoundary ? [shape.Minus] : [shape.Minus, shape.Plus];
        bool borrowed = !Array.Exists(sides, IsSlow) &&
            inspection.Typical[survey.Pieces.Length + face] < Tune.Get("borrow", 0.3) * sides.Max(piece => inspection.Typical[piece]);
        double shrink = Math.Pow(growth, -(borrowed ? Tune.Get("borrowpow", 0.3) : 1.0) / (dimension - 1)), even = resolution.FaceSpacings[face];
        if (!borrowed && previous?.Inspection.Level < 10 * inspection.Level)
        {
            poor = [.. poor.Where(i => !TakenByEdge(Point(samples.At.Points, i), spacings[i]))];
        }

        double MeasureAt(int i) => Math.Pow(Math.Min(spacings[i], samples.Spacings[i]), dimension - 1);
        bool widespread = poor.Sum(MeasureAt) > Tune.Get("wide", Widespread) * Enumerable.Range(0, samples.Count).Sum(MeasureAt);
        if (widespread)
        {
            resolution.FaceSpacings[face] *= shrink;
        }

        foreach (int i in poor)
        {
            ReadOnlySpan<double> point = Point(samples.At.Points, i);
            int vertex = NearVertex(face, point, Tune.Get("near", 1.5) * spacings[i]);
            if (vertex >= 0)
            {
                corners.Add(vertex);
            }

            if (!borrowed && (!widespread || spacings[i] < 0.9 * even))
            {
                resolution.SurfaceSpots.Add(point, Math.Max(spacings[i] * (widespread ? shrink : Math.Min(shrink, Tune.Get("spotshrink", 0.65))), 1e-6 * even));
            }
        }

        return widespread;
    }

    private bool TakenByEdge(ReadOnlySpan<double> point, double spacing)
    {
        bool near = resolution.Edges.Distance(point) < Tune.Get("enear", 0.7) * spacing;
        nearEdges.AddRange(near ? [(point.ToArray(), spacing)] : []);
        return near;
    }

    private int NearVertex(int face, ReadOnlySpan<double> point, double reach)
    {
        if (survey.Geometry.Faces[face] is not CurveFace { StartVertex: >= 0 } curve)
        {
            return -1;
        }

        var place = new Complex(point[0], point[1]);
        double start = (survey.Corners[curve.StartVertex].Position - place).Magnitude, end = (survey.Corners[curve.EndVertex].Position - place).Magnitude;
        return Math.Min(start, end) > reach ? -1 : start < end ? curve.StartVertex : curve.EndVertex;
    }

    private void RefinePiece(int piece, bool facesArePoor)
    {
        PieceFacts facts = survey.Pieces[piece];
        InteriorSamples samples = inspection.Sites.Interiors[piece];
        double[] residuals = inspection.Inside[piece];
        int[] poor = Above(threshold, residuals);

        // Sources and the trend solve such a piece exactly, unless the survey missed a small feature of its data.
        bool harmonic = facts.IsHarmonic && resolution.HasSources &&
            Vectors.MaxAbs(residuals) <= survey.FacesOf[piece].Max(face => Vectors.MaxAbs(inspection.OnFaces[face]));
        if (harmonic || (poor.Length == 0 && !facesArePoor))
        {
            return;
        }

        bool hadSpots = resolution.InteriorSpots[piece].Count > 0;
        if (dimension <= 3 && poor.Length > 0 && (previous is null || Gain(piece) < 30 || poor.Length < 0.02 * residuals.Length) &&
            new SourceFeatures(survey, piece).Mark(samples, Math.Min(threshold, floor), resolution.InteriorSpots[piece]) && !hadSpots)
        {
            return;
        }

        resolution.Neurons[piece] = (int)(resolution.Neurons[piece] * growth);
        if (poor.Length > 0 && IsSlow(piece) && dimension <= 3)
        {
            int order = resolution.SourceOrders[piece];
            bool earned = resolution.Neurons[piece] > (facts.IsLaplace ? Tune.Get("orderlap", 300) : Tune.Get("orderafter", 100)) * (dimension - 1) * Math.Pow(2, order);
            resolution.SourceOrders[piece] += resolution.HasSources && earned && order < MostSourceOrders ? 1 : 0;
            AddSpots(piece, samples, residuals);
        }
    }

    /// <summary>The factor by which the last stage cut the residual inside a piece.</summary>
    private double Gain(int piece) => previous is null ? double.NaN : previous.Inspection.Typical[piece] / inspection.Typical[piece];

    /// <summary>Whether the neurons see the solution in outline, yet gain too little: so it is nearly singular somewhere.</summary>
    private bool IsSlow(int piece) =>
        Gain(piece) < Math.Pow(Tune.Get("slow", 12), 2.0 / dimension) && inspection.Typical[piece] < Tune.Get("outline", 0.01) * latest.Profile.Range;

    /// <summary>A peak that stands far above the piece's typical residual is detail that the neurons cannot resolve.</summary>
    private void AddSpots(int piece, InteriorSamples samples, double[] residuals)
    {
        double[] even = residuals[..samples.EvenCount];
        Array.Sort(even);
        double level = Math.Max(Math.Max(threshold, residuals.Max() / 3), even.Length > 0 ? Tune.Get("peak", 30) * even[even.Length * 3 / 4] : 0);
        List<int> taken = [];
        foreach (int i in Above(level, residuals))
        {
            if (taken.Count < 6 && taken.TrueForAll(other => Vectors.Distance(Point(samples.Points, other), Point(samples.Points, i)) > 2 * samples.Lengths[other]))
            {
                taken.Add(i);
                resolution.InteriorSpots[piece].Add(Point(samples.Points, i), 0.4 * samples.Lengths[i]);
            }
        }
    }
}
