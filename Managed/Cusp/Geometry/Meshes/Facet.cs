using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Meshes;

/// <summary>
/// An element of a boundary or an interface. The normal of a point is +x, that of a line is to its right, and that
/// of a triangle or quadrangle follows the right-hand rule.
/// </summary>
/// <param name="Type">Its kind.</param>
/// <param name="Nodes">In Gmsh's order.</param>
/// <param name="Entity">The elementary entity that it lies on, or 0 where the input does not say.</param>
/// <param name="Names">The groups that hold it. Facets with the same names share one array.</param>
/// <param name="Behind">The piece behind the normal, or <see cref="Geometry.Outside"/>.</param>
/// <param name="Ahead">The piece in front of the normal, or <see cref="Geometry.Outside"/>.</param>
internal sealed record Facet(ElementType Type, int[] Nodes, int Entity, string[] Names, int Behind, int Ahead)
{
    /// <summary>
    /// On a sheet, which is boundary on both its sides, the groups that hold its plus side; null on any other facet.
    /// </summary>
    public string[]? Back { get; init; }

    /// <summary>On a sheet within one piece, whether its minus side is in front of the normal.</summary>
    public bool IsTurned { get; init; }

    /// <summary>
    /// Whether the normal is opposite to that of its face, which points out of the domain or towards the later piece.
    /// </summary>
    public bool IsReversed => (uint)Behind > (uint)Ahead || IsTurned;

    public int Minus => IsReversed ? Ahead : Behind;

    public int Plus => IsReversed ? Behind : Ahead;

    /// <summary>
    /// The nodes of a line from its start to its end, or those of one side of a triangle or quadrangle.
    /// </summary>
    public int[] Side(int side = 0)
    {
        int corners = Type.CornerCount,
            inner = Type.Order - 1;
        return [Nodes[side], .. Nodes.AsSpan(corners + side * inner, inner), Nodes[(side + 1) % corners]];
    }
}

/// <summary>The boundary and interfaces of a mesh, and the pieces that they enclose.</summary>
/// <param name="Mesh">The mesh, with the piece of each cell.</param>
/// <param name="Dimension">That of the pieces.</param>
/// <param name="Points">The nodes in the geometry's coordinates; those past its dimension are 0.</param>
/// <param name="Facets">Each facet of an interface, the boundary or a sheet, once.</param>
/// <param name="PieceNames">The regions that hold each piece, most specific first.</param>
/// <param name="Measures">The length, area or volume of each piece, as meshed.</param>
internal sealed record Skeleton(
    Mesh Mesh,
    int Dimension,
    Vector3D[] Points,
    Facet[] Facets,
    string[][] PieceNames,
    double[] Measures
)
{
    /// <summary>The named facets that have one piece on both sides, and are not sheets.</summary>
    public Facet[] Buried { get; init; } = [];

    public Proviso[] Provisos { get; init; } = [];
}
