using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial.Panels;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>The faces round a 3D patch, as flat triangles.</summary>
internal sealed class SpatialOutline : Outline
{
    /// <summary>How far the triangles may be from a curved panel, as a share of its size.</summary>
    private const double Sag = 5e-4;

    private readonly Vector3D[] vertices;
    private readonly int[] corners;
    private readonly Box3D bounds;
    private readonly Lazy<BoxTree<Box3D>> tree;

    private SpatialOutline(Vector3D[] vertices, int[] corners)
    {
        (this.vertices, this.corners, bounds) = (vertices, corners, Box3D.Around(vertices));
        tree = new Lazy<BoxTree<Box3D>>(() =>
            new BoxTree<Box3D>(
                [.. corners.Chunk(3).Select(triangle => Box3D.Around(triangle.Select(corner => vertices[corner])))],
                TreeSplit.Midpoint
            )
        );
    }

    public static SpatialOutline Of(IEnumerable<Bound> surface)
    {
        (List<Vector3D> vertices, List<int> corners) = ([], []);
        foreach (
            (Panel panel, Bound bound) in surface
                .Where(bound => bound.Face is not null)
                .SelectMany(bound => bound.Region.Panels, (bound, panel) => (panel, bound))
        )
        {
            (FacetPoint[] points, _, int columns) = panel.Tessellate(Sag);
            for (int i = 0; i + columns < points.Length; i++)
            {
                int at = vertices.Count + i;
                corners.AddRange(
                    (i + 1) % columns == 0 ? [] : [at, at + columns, at + 1, at + 1, at + columns, at + columns + 1]
                );
            }

            // The triangles of a slit are put wholly behind it, so that a point is nearer its own side.
            Box3D box = Box3D.Around(points.Select(point => point.Position));
            double hair = (bound.Region.Surface.IsFlat ? 1e-8 : 1.5 * Sag) * box.Diagonal + 1e3 * box.Rounding;
            vertices.AddRange(
                points.Select(point => bound.IsSlit ? point.Position - hair * point.Normal : point.Position)
            );
        }

        return new SpatialOutline([.. vertices], [.. corners]);
    }

    public static SpatialOutline Read(ArchiveReader reader, Geometry geometry)
    {
        (double[] coordinates, int[] corners) = (reader.ReadDoubles(), reader.ReadInts());
        reader.Require(geometry.Dimension == 3, "a patch has the wrong dimension");
        reader.Require(
            coordinates.Length % 3 == 0 && corners.Length % 3 == 0 && corners.Length > 0,
            "a patch's outline has no whole triangles"
        );
        reader.Require(
            Array.TrueForAll(corners, corner => corner >= 0 && corner < coordinates.Length / 3),
            "a triangle of a patch's outline has no corner"
        );
        var outline = new SpatialOutline(Vector3D.Unpack(new Points(3, coordinates)), corners);
        reader.Require(double.IsNormal(outline.bounds.Diagonal), "a patch's outline has no size");
        return outline;
    }

    public override double Distance(Vector3D point, double limit)
    {
        // The search widens until it holds a triangle, and then once more, to the distance of the nearest so far.
        double gap = Math.Max((point - bounds.Centre).Length - bounds.Diagonal / 2, 0);
        List<int> found = [];
        for (double reach = gap + bounds.Diagonal / 64; gap < limit && double.IsFinite(reach); )
        {
            tree.Value.Find(Box3D.Around(point, reach), found);
            double least = double.PositiveInfinity;
            foreach (int t in found)
            {
                least = Math.Min(
                    least,
                    Distances.ToTriangle(
                        point,
                        vertices[corners[3 * t]],
                        vertices[corners[3 * t + 1]],
                        vertices[corners[3 * t + 2]]
                    )
                );
            }

            if (least <= reach || reach >= limit)
            {
                return least;
            }

            reach = Math.Min(limit, found.Count > 0 ? least : 2 * reach);
        }

        return double.PositiveInfinity;
    }

    public override void Write(ArchiveWriter writer, Func<Face, int> indexOf)
    {
        writer.Write(Vector3D.Pack(vertices).Coordinates);
        writer.Write(corners);
    }
}
