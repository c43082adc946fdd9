using Cusp.Geometries.Primitives;

namespace Cusp.Problems;

/// <summary>The operator div(beta grad u) - alpha u at one point, in two or three dimensions.</summary>
/// <param name="Beta">The size of beta.</param>
/// <param name="Shape">The tensor beta over its size.</param>
/// <param name="Alpha">Alpha.</param>
internal sealed record Medium(double Beta, Tensor Shape, double Alpha)
{
    /// <summary>The divergence of beta.</summary>
    public Vector3D Drift { get; init; }
}
