using Cusp.Geometries;

namespace Cusp.Problems;

/// <summary>Finds the faces that lie across an axis.</summary>
internal static class FlatFaces
{
    private const int PointsTried = 12;

    /// <summary>Whether one coordinate has a given value all over a face.</summary>
    public static bool LiesIn(Face face, int axis, double position, double tolerance)
    {
        SurfacePoints at = face.Quadrature(PointsTried);
        return at.Count > 0
            && Enumerable
                .Range(0, at.Count)
                .All(i => Math.Abs(at.Points[i][axis] - position) <= tolerance && IsAlong(at, i, axis));
    }

    /// <summary>Whether each point of a face has its normal along some axis.</summary>
    public static bool FollowsAxes(Face face)
    {
        SurfacePoints at = face.Quadrature(PointsTried);
        return Enumerable
            .Range(0, at.Count)
            .All(i => Enumerable.Range(0, at.Points.Dimension).Any(axis => IsAlong(at, i, axis)));
    }

    private static bool IsAlong(SurfacePoints at, int point, int axis) => Math.Abs(at.Normals[point][axis]) > 1 - 1e-8;
}
