using System.Numerics;

namespace Cusp.Geometries.Fitting.Chains;

/// <summary>
/// A longest run of mesh edges with the same two pieces and the same names, with the minus piece on its left. It ends
/// at junctions, and may hold corners. A closed chain repeats its first node at the end.
/// </summary>
/// <param name="Minus">The piece on the left.</param>
/// <param name="Plus">The piece on the right, or <see cref="Geometry.Outside"/>.</param>
/// <param name="Names">The groups that hold the edges.</param>
/// <param name="Nodes">
/// All nodes in order along the chain, those inside curved edges too: edges x order + 1 of them.
/// </param>
/// <param name="Order">1 for straight edges, 2 for quadratic ones, and so on.</param>
/// <param name="Entities">For each edge, the elementary curve it lies on, or 0 where the file does not say.</param>
/// <param name="ModelPoints">
/// For each of the edges + 1 end nodes, whether it is an elementary point; null where the file does not say.
/// </param>
internal sealed record Chain(
    int Minus,
    int Plus,
    string[] Names,
    Complex[] Nodes,
    int Order,
    int[] Entities,
    bool[]? ModelPoints
)
{
    /// <summary>If it is boundary on both its sides, the groups that hold its right side.</summary>
    public string[]? Back { get; init; }

    /// <summary>Whether the order of the file's nodes shows that some of these lie inside a curve.</summary>
    public bool HasInnerNodes { get; init; }

    /// <summary>Whether <see cref="ModelPoints"/> were read from that order.</summary>
    public bool HasInferredCorners { get; init; }
}
