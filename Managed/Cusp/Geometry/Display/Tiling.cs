using Cusp.Geometries.Meshes;
using Cusp.Geometries.Planar;
using Cusp.Numerics;

namespace Cusp.Geometries.Display;

/// <summary>
/// Cells that cover a geometry for display. Each lies in one piece, and each piece has nodes of its own.
/// </summary>
/// <param name="dimension">1, 2 or 3.</param>
internal sealed class Tiling(int dimension)
{
    private readonly Dictionary<(long Key, int Piece, int Side), int> nodes = [];
    private readonly Dictionary<(ElementType, int), TileBlock> blocks = [];
    private readonly PointsBuilder points = new(dimension);

    public Points Points => points.ToPoints();

    public List<int> PieceOfNode { get; } = [];

    /// <summary>
    /// What the maker of the tiling called each node. Copies of a node in several pieces have the same key.
    /// </summary>
    public List<long> Keys { get; } = [];

    public IEnumerable<TileBlock> Blocks => blocks.Values;

    public int CellCount { get; private set; }

    /// <summary>
    /// A tiling with about <paramref name="resolution"/> cells along each side of a square or cube of the same size.
    /// </summary>
    public static Tiling Of(Geometry geometry, int resolution) =>
        geometry switch
        {
            PlanarGeometry planar => SlitNodes.Parted(PlanarTiling.Of(planar, resolution), planar),
            _ => ClippedGrid.Of(geometry, resolution),
        };

    /// <summary>The copy of a node for a piece, and for one side of any slit through it.</summary>
    public int Node(long key, int piece, ReadOnlySpan<double> point, int side = 0)
    {
        if (nodes.TryAdd((key, piece, side), Keys.Count))
        {
            points.Add(point[..dimension]);
            PieceOfNode.Add(piece);
            Keys.Add(key);
        }

        return nodes[(key, piece, side)];
    }

    /// <summary>Adds a cell with its nodes in Gmsh's order. Without a tag, cells are numbered from 1.</summary>
    public void AddCell(ElementType type, int piece, ReadOnlySpan<int> cellNodes, long? tag = null)
    {
        if (!blocks.TryGetValue((type, piece), out TileBlock? block))
        {
            blocks[(type, piece)] = block = new TileBlock(type, piece, [], []);
        }

        CellCount++;
        block.Nodes.AddRange(cellNodes);
        block.Tags.Add(tag ?? CellCount);
    }
}

/// <summary>Cells of one type in one piece, with their nodes as [cell][node].</summary>
internal sealed record TileBlock(ElementType Type, int Piece, List<int> Nodes, List<long> Tags);
