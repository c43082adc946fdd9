using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Cli.Pictures;

/// <summary>Finds the face of the boundary that has a sample point nearest to a given point.</summary>
internal sealed class NearestFaces
{
    private readonly Face[] owners;
    private readonly NearestPoints nearest;

    /// <param name="geometry">The geometry.</param>
    /// <param name="count">About how many samples to take in all.</param>
    public NearestFaces(Geometry geometry, int count)
    {
        Face[] boundary = [.. geometry.Faces.Where(face => face.IsBoundary)];
        var random = new RandomStream(1);
        double whole = boundary.Sum(face => face.Measure);
        SurfacePoints[] samples =
        [
            .. boundary.Select(face => face.Sample(10 + (int)(count * face.Measure / whole), random)),
        ];
        owners = [.. boundary.Zip(samples).SelectMany(pair => Enumerable.Repeat(pair.First, pair.Second.Count))];
        nearest = new NearestPoints(Points.Join(geometry.Dimension, samples.Select(sample => sample.Points)));
    }

    public Face At(ReadOnlySpan<double> point) => owners[nearest.Nearest(point)];
}
