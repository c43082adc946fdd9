using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>A connected part of one smooth surface of a shape, between two pieces.</summary>
/// <param name="Side">The side of the box that it lies on, or -1.</param>
/// <param name="Kind">What it is between. A side of the box counts as a boundary.</param>
/// <param name="Minus">The piece behind it.</param>
/// <param name="Plus">The piece in front, or the outside.</param>
/// <param name="Polygons">Their edges are never split, and the rim's have tracks.</param>
internal sealed record ShapePart(int Side, ZeroKind Kind, int Minus, int Plus, Polygon[] Polygons)
{
    /// <summary>Of the polynomials that stand for curved edges.</summary>
    private const int Degree = 6;

    private static readonly double[] Fractions = [.. Enumerable.Range(1, Degree - 1).Select(i => (double)i / Degree)];

    public Surface Surface => Polygons[0].Surface;

    /// <summary>The middle of each polygon.</summary>
    public Zeros Centres()
    {
        Vector3D[] centres = Array.ConvertAll(Polygons, polygon => polygon.Centre),
            normals = Cast(centres, Normals(centres));
        return new Zeros(Vector3D.Pack(centres), Vector3D.Pack(normals), Array.ConvertAll(centres, _ => Kind));
    }

    /// <summary>A box that holds it, with room for the bulge of each polygon.</summary>
    public Box Bounds()
    {
        (Box3D box, Vector3D bulge) = (Box3D.Empty, default);
        foreach (Vector3D[] nodes in Courses().Values)
        {
            box = nodes.Aggregate(box, (all, node) => all.With(node));
            Vector3D sag = Lagrange.Along(nodes, 0.5).Point - 0.5 * (nodes[0] + nodes[^1]);
            bulge = new Box3D(bulge, bulge).With(sag).With(-sag).Upper;
        }

        return new Box((box.Lower - bulge).ToArray(), (box.Upper + bulge).ToArray());
    }

    /// <summary>
    /// Product Gauss rules on the fan from each polygon's middle to its true edges, cast along the normal there. A
    /// sliver that is turned over has negative weights, which cancel what its neighbours cover twice.
    /// </summary>
    public SurfacePoints Rule(int order)
    {
        var gauss = new GaussLegendre(order);
        Dictionary<Edge, Vector3D[]> courses = Courses();
        Vector3D[] centres = Array.ConvertAll(Polygons, polygon => polygon.Centre);
        (List<Vector3D> points, List<Vector3D> directions, List<double> weights) = ([], [], []);
        foreach ((Polygon polygon, Vector3D centre, Vector3D front) in Polygons.Zip(centres, Normals(centres)))
        {
            foreach ((Edge edge, int sign) in polygon.Sides)
            {
                for (int i = 0; i < order; i++)
                {
                    (Vector3D end, Vector3D velocity) = Lagrange.Along(courses[edge], gauss.Nodes[i]);
                    double area = sign * gauss.Weights[i] * (end - centre).Cross(velocity).Dot(front);
                    for (int j = 0; j < order; j++)
                    {
                        points.Add(centre + gauss.Nodes[j] * (end - centre));
                        directions.Add(front);
                        weights.Add(area * gauss.Weights[j] * gauss.Nodes[j]);
                    }
                }
            }
        }

        Vector3D[] positions = [.. points],
            normals = Cast(positions, [.. directions]);
        return new SurfacePoints(
            Vector3D.Pack(positions),
            Vector3D.Pack(normals),
            [.. weights.Select((weight, i) => weight / normals[i].Dot(directions[i]))],
            Array.ConvertAll(positions, _ => Surface.Uncertainty)
        );
    }

    /// <summary>Evenly spaced nodes along each edge.</summary>
    private Dictionary<Edge, Vector3D[]> Courses()
    {
        Track? section = Surface.IsFlat ? null : new NormalSection(Surface);
        Vector3D[] Course(Track? track, Vector3D start, Vector3D end) =>
            track is { IsStraight: false }
            && track.Over(start, end, Fractions) is var nodes
            && double.IsFinite(nodes[0].X)
                ? [start, .. nodes, end]
                : [start, end];
        return Polygons
            .SelectMany(polygon => polygon.Sides, (_, side) => side.Edge)
            .Distinct()
            .ToDictionary(edge => edge, edge => Course(edge.Track ?? section, edge.Start.Position, edge.End.Position));
    }

    private Vector3D[] Normals(Vector3D[] points) =>
        Array.ConvertAll(Surface.Evaluate(points), slope => slope.Gradient.Unit);

    /// <summary>Moves points onto the surface along some directions, and gives its normals there.</summary>
    private Vector3D[] Cast(Vector3D[] points, Vector3D[] directions)
    {
        // No point is farther off than a tenth of the radius of curvature.
        const int Iterations = 4;
        (double Value, Vector3D Gradient)[] slopes = [];
        for (int iteration = 0; iteration < (Surface.IsFlat ? 1 : Iterations); iteration++)
        {
            slopes = Surface.Evaluate(points);
            for (int i = 0; i < points.Length; i++)
            {
                points[i] -= slopes[i].Value / slopes[i].Gradient.Dot(directions[i]) * directions[i];
            }
        }

        return Array.ConvertAll(slopes, slope => slope.Gradient.Unit);
    }
}
