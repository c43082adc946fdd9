using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Meshes;

/// <summary>
/// A facet of a 3D mesh, or half of a quadrangular one: the nodes at its corners, and its shape as meshed.
/// </summary>
internal sealed record FacetTriangle(Facet Facet, int[] Corners, CurvedTriangle Shape)
{
    /// <summary>The nodes along a side, in order. The diagonal of a quadrangle has only its ends.</summary>
    public int[] Line(int side)
    {
        (int from, int to) = (Corners[side], Corners[(side + 1) % 3]);
        return Enumerable
            .Range(0, Facet.Type.CornerCount)
            .Select(Facet.Side)
            .SelectMany(line => new[] { line, [.. Enumerable.Reverse(line)] })
            .FirstOrDefault(line => line[0] == from && line[^1] == to)
            ?? [from, to];
    }
}

/// <summary>The shapes of facets as meshed, curved ones included.</summary>
internal static class FacetShapes
{
    private static readonly GaussLegendre LineRule = new(Lagrange.HighestOrder);

    private static readonly (double U, double V, double Weight)[][] VolumeRules =
    [
        .. Enumerable.Range(0, Lagrange.HighestOrder + 1).Select(order => CurvedTriangle.Rule((3 * order + 1) / 2)),
    ];

    /// <summary>
    /// The signed measure of the cone from <paramref name="apex"/> to a facet. Those of a closed surface add up
    /// to what it encloses.
    /// </summary>
    public static double Cone(Facet facet, Vector3D[] points, Vector3D apex)
    {
        if (facet.Type.Dimension == 0)
        {
            return points[facet.Nodes[0]].X - apex.X;
        }

        double sum = 0;
        if (facet.Type.Dimension == 1)
        {
            Vector3D[] line = Array.ConvertAll(facet.Side(), node => points[node] - apex);
            for (int i = 0; i < LineRule.Nodes.Length; i++)
            {
                (Vector3D point, Vector3D velocity) = Lagrange.Along(line, LineRule.Nodes[i]);
                sum += LineRule.Weights[i] * point.Cross(velocity).Z / 2;
            }

            return sum;
        }

        foreach (FacetTriangle triangle in Triangles(facet, points))
        {
            foreach ((double u, double v, double weight) in VolumeRules[triangle.Shape.Order])
            {
                (Vector3D point, Vector3D alongU, Vector3D alongV) = triangle.Shape.Evaluate(u, v);
                sum += weight * (point - apex).Dot(alongU.Cross(alongV)) / 3;
            }
        }

        return sum;
    }

    /// <summary>The normal of a segment or a triangle, as long as the segment or twice the triangle's area.</summary>
    public static Vector3D Normal(Vector3D[] corners) =>
        (corners[1] - corners[0]).Cross(corners.Length == 2 ? Vector3D.Axis(2) : corners[2] - corners[0]);

    /// <summary>Its length or area, as meshed.</summary>
    public static double Measure(Facet facet, Vector3D[] points) =>
        Simplices(facet, points).Sum(corners => Normal(corners).Length / (corners.Length - 1));

    /// <summary>
    /// Straight segments or flat triangles through all of a facet's nodes, so that they close up with its neighbours'.
    /// </summary>
    public static IEnumerable<Vector3D[]> Simplices(Facet facet, Vector3D[] points)
    {
        IEnumerable<Vector3D[]> Segments(int[] line) =>
            line.Zip(line.Skip(1), (from, to) => new[] { points[from], points[to] });
        if (facet.Type.Dimension == 1)
        {
            return Segments(facet.Side());
        }

        if (facet.Type.Order == 1)
        {
            return Halves(facet, points).Select(half => Array.ConvertAll(half, corner => points[facet.Nodes[corner]]));
        }

        Vector3D[] nodes = Array.ConvertAll(facet.Nodes, node => points[node]);
        if (!facet.Type.IsComplete)
        {
            Vector3D centre = Vector3D.Mean(nodes);
            return Enumerable
                .Range(0, facet.Type.CornerCount)
                .Select(facet.Side)
                .SelectMany(Segments, (_, segment) => segment.Append(centre).ToArray());
        }

        Dictionary<(int I, int J), Vector3D> nodeAt = ElementLayout.Lattice(facet.Type).Zip(nodes).ToDictionary();
        return from at in nodeAt.Keys
            from step in (int[])[1, -1]
            where nodeAt.ContainsKey((at.I + step, at.J)) && nodeAt.ContainsKey((at.I, at.J + step))
            select new[] { nodeAt[at], nodeAt[(at.I + step, at.J)], nodeAt[(at.I, at.J + step)] };
    }

    /// <summary>One triangle, or two for a quadrangle, with the facet's own normal.</summary>
    public static IEnumerable<FacetTriangle> Triangles(Facet facet, Vector3D[] points) =>
        Halves(facet, points)
            .Select(half => new FacetTriangle(
                facet,
                Array.ConvertAll(half, corner => facet.Nodes[corner]),
                Shape(facet, half, points)
            ));

    private static IEnumerable<int[]> Halves(Facet facet, Vector3D[] points)
    {
        int[] nodes = facet.Nodes;
        if (facet.Type.CornerCount == 3)
        {
            return
            [
                [0, 1, 2],
            ];
        }

        // Cutting through the widest angle keeps a dart from folding over. A repeated corner leaves one triangle.
        Vector3D normal = (points[nodes[2]] - points[nodes[0]]).Cross(points[nodes[3]] - points[nodes[1]]);
        double Turn(int k) =>
            (points[nodes[k]] - points[nodes[(k + 3) % 4]])
                .Cross(points[nodes[(k + 1) % 4]] - points[nodes[k]])
                .Dot(normal);
        int[][] halves =
            Math.Min(Turn(1), Turn(3)) < 0.5 * Math.Min(Turn(0), Turn(2))
                ?
                [
                    [0, 1, 3],
                    [1, 2, 3],
                ]
                :
                [
                    [0, 1, 2],
                    [0, 2, 3],
                ];
        return halves.Where(half => half.DistinctBy(corner => nodes[corner]).Count() == 3);
    }

    private static CurvedTriangle Shape(Facet facet, int[] half, Vector3D[] points)
    {
        ElementType type = facet.Type;
        Vector3D[] nodes = Array.ConvertAll(facet.Nodes, node => points[node]);
        Vector3D[] corners = Array.ConvertAll(half, corner => nodes[corner]);
        if (type.Order == 1 && (type.CornerCount == 3 || IsPlane(nodes)))
        {
            return new CurvedTriangle(1, corners);
        }

        (int I, int J)[] lattice = ElementLayout.Lattice(type);
        Vector3D[] inRows =
        [
            .. nodes.Index().OrderBy(node => (lattice[node.Index].J, lattice[node.Index].I)).Select(node => node.Item),
        ];
        Vector3D[][] sides =
        [
            .. Enumerable
                .Range(0, type.CornerCount)
                .Select(side => Array.ConvertAll(facet.Side(side), node => points[node])),
        ];
        if (type.CornerCount == 3)
        {
            return type.IsComplete
                ? new CurvedTriangle(type.Order, inRows)
                : CurvedTriangle.Spanning(type.Order, corners, sides);
        }

        Vector3D[][] rows = [.. inRows.Chunk(type.Order + 1)];
        ((int I, int J) a, (int I, int J) b, (int I, int J) c) = (lattice[half[0]], lattice[half[1]], lattice[half[2]]);
        return CurvedTriangle.Through(
            Math.Min(type.IsComplete ? 2 * type.Order : type.Order + 1, Lagrange.HighestOrder),
            (u, v) =>
            {
                double s = (a.I + u * (b.I - a.I) + v * (c.I - a.I)) / type.Order,
                    t = (a.J + u * (b.J - a.J) + v * (c.J - a.J)) / type.Order;
                return type.IsComplete
                    ? Lagrange.Along(Array.ConvertAll(rows, row => Lagrange.Along(row, s).Point), t).Point
                    : Coons(sides, s, t);
            }
        );
    }

    private static bool IsPlane(Vector3D[] corners)
    {
        Vector3D diagonal = corners[2] - corners[0];
        return Math.Abs((corners[1] - corners[0]).Dot(diagonal.Cross(corners[3] - corners[1]).Unit))
            <= 1e-10 * diagonal.Length;
    }

    // Transfinite interpolation of the four sides, by the bilinear blend of Coons.
    private static Vector3D Coons(Vector3D[][] sides, double s, double t)
    {
        Vector3D OffChord(int side, double along) =>
            Lagrange.Along(sides[side], along).Point - sides[side][0] - along * (sides[side][^1] - sides[side][0]);
        Vector3D bottom = sides[0][0] + s * (sides[1][0] - sides[0][0]),
            top = sides[3][0] + s * (sides[2][0] - sides[3][0]);
        return bottom
            + t * (top - bottom)
            + (1 - t) * OffChord(0, s)
            + s * OffChord(1, t)
            + t * OffChord(2, 1 - s)
            + (1 - s) * OffChord(3, 1 - t);
    }
}
