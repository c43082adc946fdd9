using System.Numerics;
using Cusp.Geometries.Curves;
using Cusp.Geometries.Fitting.Chains;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Sources;

/// <summary>Makes a 2D geometry from the outline of a mesh.</summary>
internal static class PlanarMeshes
{
    /// <summary>Fits curves to the chains of a mesh, and adds a note on how.</summary>
    /// <param name="chains">Every interface and boundary. Chains that meet have the very same end node.</param>
    /// <param name="pieceNames">The names of each piece.</param>
    /// <param name="measures">The area of each piece as meshed, or null for the area inside the fitted curves.</param>
    /// <param name="literal">Whether to take the edges as they are.</param>
    /// <param name="notes">Sentences for the report.</param>
    public static PlanarGeometry Build(
        IReadOnlyList<Chain> chains,
        IReadOnlyList<string[]> pieceNames,
        IReadOnlyList<double>? measures,
        bool literal,
        string[]? notes = null
    )
    {
        foreach ((Complex node, Complex next) in chains.SelectMany(chain => chain.Nodes.Zip(chain.Nodes.Skip(1))))
        {
            if (node == next)
            {
                throw new CuspException(
                    $"The mesh has an edge of no length at {node.InWords()}. "
                        + "Set weld = true to merge its nodes, or mesh it again."
                );
            }
        }

        ChainFitter? fitter = literal || chains.Count == 0 ? null : new ChainFitter(chains, hasEdges: true);
        IEnumerable<CurveEdge> EdgesOf(Chain chain, int index)
        {
            IEnumerable<Curve> curves = fitter?.Fit(index) ?? ChainFitter.Literal(chain);
            return curves.Select(curve => new CurveEdge(curve, chain.Minus, chain.Plus, chain.Names)
            {
                Back = chain.Back,
            });
        }

        CurveEdge[] edges = [.. chains.SelectMany(EdgesOf)];
        string note =
            fitter is null ? "The mesh's edges were taken literally, since smooth = false."
            : fitter.AllStraight
                ? $"The mesh's interfaces and boundaries are polygons ({fitter.Summary}), so nothing was smoothed."
            : $"Smooth curves were fitted through the mesh's nodes: {fitter.Summary}. "
                + "Set smooth = false to take its edges literally.";
        string[] inferred =
            !literal && chains.FirstOrDefault(chain => chain.HasInferredCorners) is { } polygon
                ?
                [
                    $"The untagged curve from {polygon.Nodes[0].InWords()} has corners where its nodes are numbered "
                        + "as points of a Gmsh model. Tag it, or save as MSH 4, if they are not.",
                ]
                : [];
        string[] all = [.. notes ?? [], note, .. inferred, .. fitter?.Doubts ?? []];
        return PlanarBuilder.FromEdges(edges, pieceNames, 0, all, measures);
    }
}
