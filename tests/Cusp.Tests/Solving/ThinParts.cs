using Cusp.Geometries.Primitives;
using Cusp.Tests.Meshes;

namespace Cusp.Tests.Solving;

/// <summary>Meshes with named curves or surfaces inside them.</summary>
internal static class ThinParts
{
    /// <summary>Unit squares or cubes that fill (-2, 2) each way. In "low" the last coordinate is negative.</summary>
    /// <param name="dimension">2 or 3.</param>
    /// <param name="isSheet">Whether a facet inside, given by its centre, is in the group "sheet".</param>
    /// <param name="isLayered">Whether there is that region, besides "fill".</param>
    /// <param name="isParted">Whether the cells of "low" have their own copy of a node.</param>
    public static Geometry Grid(
        int dimension,
        Func<Vector3D, bool> isSheet,
        bool isLayered = false,
        Func<Vector3D, bool>? isParted = null
    )
    {
        TestMesh grid = TestMesh
            .Grid(dimension, 4, (_, j, k) => (dimension == 2 ? j : k) < 2 ? 2 : 1)
            .Moved(node => node - new Vector3D(2, 2, dimension == 2 ? 0 : 2));
        int Own(int node, int tag) =>
            tag == 2 && isParted?.Invoke(grid.Nodes[node]) == true ? node + grid.Nodes.Length : node;
        int[][] cells =
        [
            .. grid
                .Cells.Chunk(1 << dimension)
                .Zip(grid.Tags, (cell, tag) => Array.ConvertAll(cell, node => Own(node, tag))),
        ];
        Vector3D[] nodes = [.. grid.Nodes, .. grid.Nodes];
        int[][] sides =
            dimension == 2
                ?
                [
                    [0, 1],
                    [1, 2],
                    [2, 3],
                    [3, 0],
                ]
                :
                [
                    [0, 1, 2, 3],
                    [4, 5, 6, 7],
                    [0, 1, 5, 4],
                    [1, 2, 6, 5],
                    [2, 3, 7, 6],
                    [3, 0, 4, 7],
                ];
        (int[] Nodes, int Tag)[] facets =
        [
            .. from cell in cells
            from side in sides
            let own = Array.ConvertAll(side, corner => cell[corner])
            let centre = Vector3D.Mean(Array.ConvertAll(own, node => nodes[node]))
            let tag = centre.ToArray().Max(Math.Abs) == 2 ? 3
            : isSheet(centre) ? 4
            : 0
            where tag > 0
            select (own, tag),
        ];
        return Geometry.FromCells(
            3,
            Vector3D.Pack(nodes).Coordinates,
            [
                new CellBlock(
                    grid.Type,
                    cells.SelectMany(cell => cell).ToArray(),
                    isLayered ? grid.Tags : grid.Tagged(1).Tags
                ),
                new CellBlock(
                    dimension == 2 ? CellType.Line : CellType.Quadrangle,
                    facets.SelectMany(facet => facet.Nodes).ToArray(),
                    Array.ConvertAll(facets, facet => facet.Tag)
                ),
            ],
            [
                new(dimension, 1, "fill"),
                new(dimension, 2, "low"),
                new(dimension - 1, 3, "outer"),
                new(dimension - 1, 4, "sheet"),
            ]
        );
    }

    /// <summary>No cells, but a sphere of radius 2 round the surface that a profile sweeps about the z axis.</summary>
    public static Geometry InSphere(params IEnumerable<(double R, double Z)> profile) =>
        InSphere(TestMesh.Revolved(20, profile));

    /// <summary>Likewise round any triangles.</summary>
    public static Geometry InSphere(TestMesh sheet)
    {
        TestMesh mesh = TestMesh.Sphere(2, 20).Tagged(1).And(sheet.Tagged(2));
        return Geometry.FromCells(
            3,
            Vector3D.Pack(mesh.Nodes).Coordinates,
            [new CellBlock(mesh.Type, mesh.Cells, mesh.Tags)],
            [new(2, 1, "outer"), new(2, 2, "sheet")],
            options: new GeometryOptions { Weld = true }
        );
    }
}
