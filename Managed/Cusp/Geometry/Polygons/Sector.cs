using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Polygons;

/// <summary>
/// The part of a polygon that a line from a point of it sweeps along one side, carried onto the surface. Its area is
/// negative where the side runs back.
/// </summary>
internal sealed class Sector
{
    private const int CurvedOrder = 6,
        Projections = 5;

    private readonly Surface surface;
    private readonly Vector3D apex,
        front;
    private readonly Vector3D[] side;

    private Sector(Surface surface, Vector3D apex, Vector3D front, Vector3D[] side)
    {
        (this.surface, this.apex, this.front, this.side) = (surface, apex, front, side);
        Area = Rule(surface.IsFlat && side.Length == 2 ? 1 : 4).Weights.Sum();
    }

    public double Area { get; }

    public static IEnumerable<Sector> Of(Polygon polygon)
    {
        Surface surface = polygon.Surface;
        bool IsStraight(HalfEdge side) => side.Edge.Track?.IsStraight ?? surface.IsFlat;
        Vector3D[] Nodes(HalfEdge side)
        {
            (Vector3D from, Vector3D to) = (side.From.Position, side.To.Position);
            double[] shares = [.. Enumerable.Range(1, CurvedOrder - 1).Select(i => (double)i / CurvedOrder)];
            Vector3D[] inner = IsStraight(side)
                ? []
                : (side.Edge.Track ?? new NormalSection(surface)).Over(from, to, shares);
            return inner is [{ X: double.NaN }, ..] ? [from, to] : [from, .. inner, to];
        }

        Vector3D apex = polygon.Centre,
            front = surface.NormalAt(apex);
        return polygon.Sides.Select(side => new Sector(surface, apex, front, Nodes(side)));
    }

    /// <summary>The product of two Gauss rules with so many points each.</summary>
    public SurfacePoints Rule(int count)
    {
        var gauss = GaussLegendre.Of(count);
        (double Node, double Weight)[] line = [.. gauss.Nodes.Zip(gauss.Weights)];
        return At([.. from s in line from t in line select (s.Node, t.Node, s.Weight * t.Weight)]);
    }

    /// <summary>Points at shares of the way from the apex and along the side, with weights in that square.</summary>
    public SurfacePoints At((double Out, double Along, double Weight)[] places)
    {
        (var points, var weights) = (new Vector3D[places.Length], new double[places.Length]);
        for (int i = 0; i < places.Length; i++)
        {
            (Vector3D end, Vector3D velocity) = Lagrange.Along(side, places[i].Along);
            points[i] = apex + places[i].Out * (end - apex);
            weights[i] = places[i].Weight * places[i].Out * (end - apex).Cross(velocity).Dot(front);
        }

        (double Value, Vector3D Gradient)[] slopes = [];
        for (int step = 0; step < (surface.IsFlat ? 1 : Projections); step++)
        {
            slopes = surface.Evaluate(points);
            for (int i = 0; i < points.Length; i++)
            {
                points[i] -= slopes[i].Value / slopes[i].Gradient.Dot(front) * front;
            }
        }

        Vector3D[] normals = Array.ConvertAll(slopes, slope => slope.Gradient.Unit);
        return new SurfacePoints(
            Vector3D.Pack(points),
            Vector3D.Pack(normals),
            [.. weights.Zip(normals, (weight, normal) => weight / normal.Dot(front))],
            [.. points.Select(_ => surface.Uncertainty)]
        );
    }
}
