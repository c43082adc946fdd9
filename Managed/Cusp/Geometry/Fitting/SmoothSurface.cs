namespace Cusp.Geometries;

/// <summary>Fits a smooth level set through nodes that lie on a surface.</summary>
internal static class SmoothSurface
{
    /// <summary>
    /// The level set has a slope near 1 at the nodes and rises along their normals. The surface may be open or closed,
    /// and have several parts. Its uncertainty comes from nodes that were held out of the fit.
    /// </summary>
    /// <param name="dimension">2 or more.</param>
    /// <param name="nodes">[node][axis]: points on the surface, in any number.</param>
    /// <param name="normals">[node][axis]: rough normals, of any length, all on the same side.</param>
    /// <param name="box">Where the sign must be right away from the surface too; null when it is only used near the nodes.</param>
    public static LevelSet Fit(int dimension, double[] nodes, double[] normals, (double[] Lower, double[] Upper)? box = null) =>
        throw new NotImplementedException();
}
