using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Solving.Surveying;

/// <summary>
/// Finds the narrow peaks of a callback, by reading it at points half their stated width apart. A peak shows as a
/// fourth difference that is larger than any data could give which the solver's own points resolve.
/// </summary>
/// <param name="field">The data.</param>
/// <param name="area">Where it applies.</param>
/// <param name="size">The width of its narrowest feature.</param>
internal sealed class CallbackScan(BoundField field, SearchArea area, double size)
{
    private const int MostPoints = 8_000_000,
        PointsAtOnce = 50_000,
        MostPeaks = 256,
        Stencil = 5;

    /// <summary>Differences below this share of the data may be its rounding, even in single precision.</summary>
    private const double Noise = 1e-5;

    /// <summary>A peak disturbs the differences for this many of its widths.</summary>
    private const double Skirt = 5;

    private readonly List<(double Roughness, Peak Peak)> suspects = [];
    private readonly double step = size / 2;

    /// <summary>Null if there would be too many points or peaks.</summary>
    public List<Peak>? InPiece(Geometry geometry, int piece)
    {
        double[] counts = Array.ConvertAll(area.Box, side =>
            Math.Max(Stencil, Math.Ceiling((side.High - side.Low) / step))
        );
        double total = counts.Aggregate((product, count) => product * count);
        if (total > MostPoints)
        {
            return null;
        }

        int[] strides =
        [
            .. counts.Select((_, axis) => (int)counts[..axis].Aggregate(1.0, (product, count) => product * count)),
        ];
        int Index(int node, int axis) => node / strides[axis] % (int)counts[axis];
        Point At(int node) =>
            new([
                .. area.Box.Select(
                    (side, axis) => double.Lerp(side.Low, side.High, (Index(node, axis) + 0.5) / counts[axis])
                ),
            ]);
        var values = new double[(int)total];
        Array.Fill(values, double.NaN);
        foreach (int[] nodes in Enumerable.Range(0, values.Length).Chunk(PointsAtOnce))
        {
            (Points points, var pieces) = (Points.Of(area.Dimension, nodes.Select(At)), new int[nodes.Length]);
            geometry.Locate(points, pieces);
            int[] inside = [.. Enumerable.Range(0, nodes.Length).Where(i => pieces[i] == piece)];
            foreach (
                (int i, double value) in inside.Zip(
                    inside.Length > 0 ? field.Evaluate(points.Pick(inside), 0).Values : []
                )
            )
            {
                values[nodes[i]] = value;
            }
        }

        double least = LeastRoughness(values);
        for (int axis = 0; axis < area.Dimension; axis++)
        {
            for (int node = 0; node < values.Length; node++)
            {
                if (Index(node, axis) is var index && index >= 2 && index < counts[axis] - 2)
                {
                    Examine(values, node, strides[axis], least, At);
                }
            }
        }

        return Peaks();
    }

    /// <summary>Likewise. A curve is read in order; a surface along a short line through each of many points.</summary>
    public List<Peak>? OnFace(Face face)
    {
        double count = Math.Max(Stencil, face.Measure / Math.Pow(step, area.Dimension - 1));
        if (count * (face.Curve is null ? Stencil : 1) > MostPoints)
        {
            return null;
        }

        SurfacePoints at = face.Curve is { } curve
            ? curve.Points(
                [.. Enumerable.Range(0, (int)count).Select(i => (i + 0.5) / (int)count * curve.Measure)],
                new double[(int)count]
            )
            : Lines(face.Sample((int)count, new RandomStream(0)));
        double[] values = field.EvaluateUnchecked(at.Points, 0, at.Normals).Values;
        double least = LeastRoughness(values);
        for (int i = 2; i < values.Length - 2; i += face.Curve is null ? Stencil : 1)
        {
            Examine(values, i, 1, least, node => at.Points[node]);
        }

        return Peaks();
    }

    private SurfacePoints Lines(SurfacePoints middles)
    {
        (PointsBuilder points, PointsBuilder normals) = (
            new(area.Dimension, Stencil * middles.Count),
            new(area.Dimension, Stencil * middles.Count)
        );
        var random = new RandomStream(0);
        for (int i = 0; i < middles.Count; i++)
        {
            Point way = random.Direction(area.Dimension);
            way = way.Moved(-Vectors.Dot(way, middles.Normals[i]), middles.Normals[i]).Unit();
            for (int k = -2; k <= 2; k++)
            {
                points.AddMoved(middles.Points[i], k * step, way);
                normals.Add(middles.Normals[i]);
            }
        }

        return middles with
        {
            Points = points.ToPoints(),
            Normals = normals.ToPoints(),
        };
    }

    /// <summary>
    /// The fourth difference of a Gaussian as high as the data and as wide as the solver's points resolve.
    /// </summary>
    private double LeastRoughness(double[] values)
    {
        (double low, double high) = (
            values.Where(double.IsFinite).DefaultIfEmpty().Min(),
            values.Where(double.IsFinite).DefaultIfEmpty().Max()
        );
        return (high - low) * Math.Min(0.1, 12 * Math.Pow(step / area.Reach, 4)) + Noise * Math.Max(-low, high);
    }

    private void Examine(double[] values, int node, int stride, double least, Func<int, Point> at)
    {
        double second = values[node - stride] - 2 * values[node] + values[node + stride],
            fourth = Math.Abs(values[node - 2 * stride] - 2 * values[node] + values[node + 2 * stride] - 4 * second);
        if (fourth > least && suspects.Count < MostPoints / 100)
        {
            // For exp(-(x / w)^2) their ratio at the top is 6 (step / w)^2.
            double width = step * Math.Max(1, Math.Sqrt(6 * Math.Abs(second) / fourth)) * Math.Sqrt(Math.Log(2));
            suspects.Add(
                (
                    fourth,
                    new Peak(
                        at(node).ToArray(),
                        width,
                        width,
                        Math.Abs(second) * Math.Pow(width / step, 2),
                        Jumps: false
                    )
                )
            );
        }
    }

    private List<Peak>? Peaks()
    {
        List<Peak> peaks = [];
        foreach (
            (_, Peak suspect) in suspects
                .OrderByDescending(own => own.Roughness)
                .TakeWhile(_ => peaks.Count <= MostPeaks)
        )
        {
            bool isKnown = peaks.Exists(peak => Vectors.Distance(peak.Center, suspect.Center) < Skirt * peak.Width);
            peaks.AddRange(isKnown ? [] : [suspect]);
        }

        return peaks.Count > MostPeaks || suspects.Count == MostPoints / 100 ? null : peaks;
    }
}
