using Cusp.Geometries.Meshes;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Display;

/// <summary>Lays the cells of a user's mesh over a geometry. The key of each node is its index in the mesh.</summary>
internal static class MeshTiling
{
    /// <param name="meshed">A geometry whose mesh has cells.</param>
    /// <param name="solved">The same geometry less its holes, or another of the same dimension.</param>
    public static Tiling Of(Geometry meshed, Geometry solved)
    {
        Mesh mesh = meshed.Mesh!;
        int dimension = solved.Dimension;
        var matches = new int[meshed.Pieces.Length];
        solved.Locate(Points.Of(dimension, meshed.Pieces.Select(piece => piece.InsidePoint)), matches);

        // A mesh that does not follow the interfaces cannot keep jumps sharp, so each of its nodes
        // takes the side it is on.
        ILookup<int, double> measures = matches
            .Zip(meshed.Pieces)
            .ToLookup(match => match.First, match => match.Second.Measure);
        bool follows =
            solved.HasSlits
            || solved
                .Pieces.Index()
                .All(piece => Math.Abs(measures[piece.Index].Sum() / piece.Item.Measure - 1) < 0.15);
        int[] pieceOfNode = follows ? [] : new int[mesh.NodeCount];
        if (!follows)
        {
            solved.LocateLeniently(mesh.Points, pieceOfNode);
        }

        var tiling = new Tiling(dimension);
        foreach (ElementBlock block in mesh.BlocksOf(dimension))
        {
            for (int cell = 0; cell < block.Count; cell++)
            {
                int[] nodes = block[cell].ToArray();
                int own = solved.HasSlits
                    ? PieceAtCentre(solved, mesh.Points.Pick(nodes))
                    : matches[block.Pieces[cell]];
                int[] pieces = Array.ConvertAll(nodes, node => follows ? own : pieceOfNode[node]);
                if (!pieces.Contains(Geometry.Outside))
                {
                    int Tiled(int node, int piece) => tiling.Node(node, piece, mesh.Points[node]);
                    int owner = follows ? pieces[0] : pieces.CountBy(piece => piece).MaxBy(votes => votes.Value).Key;
                    tiling.AddCell(block.Type, owner, [.. nodes.Zip(pieces, Tiled)], block.Tags[cell]);
                }
            }
        }

        return SlitNodes.Parted(tiling, solved);
    }

    /// <summary>A slit may have divided the piece that the mesh gives a cell.</summary>
    private static int PieceAtCentre(Geometry geometry, Points nodes)
    {
        Span<int> piece = [Geometry.Outside];
        Vector3D centre = Vector3D.Mean([.. nodes.Select(node => node.InSpace())]);
        geometry.LocateLeniently(Vector3D.Pack([centre], geometry.Dimension), piece);
        return piece[0];
    }
}
