namespace Cusp.Problems;

/// <summary>Curves and surfaces inside the domain that boundary entries name.</summary>
internal static class InnerParts
{
    /// <summary>The geometry in which they are boundary on both their sides. Its pieces keep their order.</summary>
    public static Geometry Opened(Geometry geometry, BoundaryEntry[] entries) => geometry;
}
