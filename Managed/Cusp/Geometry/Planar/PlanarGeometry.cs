using System.Numerics;
using Cusp.Foundation;

namespace Cusp.Geometries;

/// <summary>Every 2D geometry, whatever it was read from: smooth curves that meet at vertices.</summary>
internal sealed class PlanarGeometry(double[] lower, double[] upper, Piece[] pieces, CurveFace[] curves, Complex[] vertices)
    : Geometry(lower, upper, pieces, [.. curves])
{
    /// <summary>The same objects as <see cref="Geometry.Faces"/>.</summary>
    public CurveFace[] Curves => curves;

    /// <summary>Corners, junctions and the places where a name or a condition changes.</summary>
    public Complex[] Vertices => vertices;

    /// <summary>A copy whose boundary curves are cut wherever a label, given for a batch of points, changes along them.</summary>
    public PlanarGeometry SplitBoundary(Func<CurveFace, SurfacePoints, int[]> label) => throw new NotImplementedException($"{Dimension}");

    /// <summary>A copy in which the given pieces are holes. The other pieces keep their order.</summary>
    public PlanarGeometry Without(IReadOnlySet<int> holes) => throw new NotImplementedException($"{Dimension}");

    internal override void Locate(ReadOnlySpan<double> points, Span<int> pieces) => throw new NotImplementedException();

    internal override void LocateLeniently(ReadOnlySpan<double> points, Span<int> pieces) => throw new NotImplementedException();

    internal override void Write(ArchiveWriter writer) => throw new NotImplementedException();
}
