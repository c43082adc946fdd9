using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Display;

/// <summary>Gives each side of a slit nodes of its own, moved just off it, so that a jump of u stays sharp.</summary>
internal static class SlitNodes
{
    /// <summary>A node is moved by this many times its doubt, since the way into its cell may be slanted.</summary>
    private const double Steps = 20;

    public static Tiling Parted(Tiling tiling, Geometry geometry)
    {
        if (!geometry.HasSlits)
        {
            return tiling;
        }

        Vector3D[] places = [.. tiling.Points.Select(point => point.InSpace())];
        double?[] doubts = Array.ConvertAll(places, geometry.DoubtOnSlit);
        (TileBlock Block, long Tag, int[] Nodes)[] cells =
        [
            .. from block in tiling.Blocks
            from cell in block.Tags.Zip(block.Nodes.Chunk(block.Type.NodeCount))
            select (block, cell.First, cell.Second),
        ];

        // Cells round a node are on one side if they share another node that is off the slits. The first stands for it.
        Dictionary<(int Node, int Cell), int> sides = [];
        IEnumerable<IGrouping<int, int>> around =
            from cell in Enumerable.Range(0, cells.Length)
            from node in cells[cell].Nodes
            where doubts[node] is not null
            group cell by node;
        foreach (IGrouping<int, int> star in around)
        {
            foreach (
                int[] side in Connectivity.Components([.. star], cell =>
                    cells[cell].Nodes.Where(node => doubts[node] is null)
                )
            )
            {
                Array.ForEach(side, cell => sides[(star.Key, cell)] = side[0]);
            }
        }

        var parted = new Tiling(geometry.Dimension);
        int Copy(int node, int cell)
        {
            Vector3D place = places[node];
            if (sides.TryGetValue((node, cell), out int side))
            {
                Vector3D inwards = Vector3D.Mean(Array.ConvertAll(cells[side].Nodes, other => places[other])) - place;
                place += Math.Min(0.5, Steps * doubts[node]!.Value / inwards.Length) * inwards;
            }

            return parted.Node(tiling.Keys[node], tiling.PieceOfNode[node], place.ToArray(), side);
        }

        foreach ((int cell, (TileBlock block, long tag, int[] nodes)) in cells.Index())
        {
            parted.AddCell(block.Type, block.Piece, Array.ConvertAll(nodes, node => Copy(node, cell)), tag);
        }

        return parted;
    }
}
