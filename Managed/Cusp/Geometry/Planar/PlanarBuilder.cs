namespace Cusp.Geometries;

/// <summary>A curve with the pieces on its two sides. Either side may be <see cref="Geometry.Outside"/>.</summary>
/// <param name="Curve">The shape.</param>
/// <param name="Minus">The piece on the left.</param>
/// <param name="Plus">The piece on the right.</param>
/// <param name="Names">The groups that hold it.</param>
internal sealed record CurveEdge(Curve Curve, int Minus, int Plus, string[] Names);

/// <summary>Assembles a <see cref="PlanarGeometry"/> from curves that meet only at their ends.</summary>
internal static class PlanarBuilder
{
    /// <summary>Edges that continue one another exactly, with the same pieces and names, become one face.</summary>
    /// <param name="edges">In any order and direction. Those with the same piece on both sides are left out.</param>
    /// <param name="pieceNames">The names of each piece.</param>
    /// <param name="gap">Ends this near each other are one vertex, and the curves are bent to meet there.</param>
    /// <param name="notes">Sentences for the report.</param>
    public static PlanarGeometry FromEdges(IReadOnlyList<CurveEdge> edges, IReadOnlyList<string[]> pieceNames, double gap = 0, string[]? notes = null) =>
        throw new NotImplementedException();

    /// <summary>Fits curves to the chains of a mesh, and adds a note on how.</summary>
    /// <param name="chains">Every interface and boundary. Chains that meet have the very same end node.</param>
    /// <param name="pieceNames">The names of each piece.</param>
    /// <param name="measures">The area of each piece as meshed, or null for the area inside the fitted curves.</param>
    /// <param name="literal">Whether to take the edges as they are.</param>
    /// <param name="notes">Sentences for the report.</param>
    public static PlanarGeometry FromChains(
        IReadOnlyList<Chain> chains, IReadOnlyList<string[]> pieceNames, IReadOnlyList<double>? measures, bool literal, string[]? notes = null) =>
        throw new NotImplementedException();

    /// <summary>The part of a box where <paramref name="domain"/> is negative, divided by the zeros of <paramref name="levelSet"/>.</summary>
    public static PlanarGeometry FromLevelSet(double[] lower, double[] upper, LevelSet? levelSet, LevelSet? domain) =>
        throw new NotImplementedException();

    /// <summary>Closed curves through unordered points, [point][axis]. A cloud's source names it in messages.</summary>
    public static PlanarGeometry FromPointClouds(
        IReadOnlyList<(string Source, double[] Points)> interfaces, IReadOnlyList<(string Source, double[] Points)> boundaries) =>
        throw new NotImplementedException();
}
