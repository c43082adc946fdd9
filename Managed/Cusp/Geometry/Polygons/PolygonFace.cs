using Cusp.Numerics;

namespace Cusp.Geometries.Polygons;

/// <summary>Some of a 3D face, known by its polygons.</summary>
internal sealed class PolygonFace : Face
{
    /// <summary>The Gauss points each way that follow the shape of any sector.</summary>
    private const int LeastOrder = 3;

    private const int HighestOrder = 64;

    private readonly Sector[] sectors;

    /// <summary>The area before each sector, and that of them all, without those that run back.</summary>
    private readonly double[] passed;

    public PolygonFace(Face whole, IEnumerable<Polygon> polygons)
        : base(whole.Minus, whole.Plus, whole.Names)
    {
        IsSlit = whole.IsSlit;
        double sum = 0;
        sectors = [.. polygons.SelectMany(Sector.Of)];
        passed = [0, .. sectors.Select(sector => sum += Math.Max(0, sector.Area))];
        Measure = sectors.Sum(sector => sector.Area);
    }

    public override double Measure { get; }

    public override SurfacePoints Sample(int count, RandomStream random)
    {
        count = Math.Max(count, 1);
        SurfacePoints[] parts =
        [
            .. Enumerable
                .Range(0, count)
                .GroupBy(i => Bisection.LastAtMost(passed.AsSpan(..^1), (i + random.Uniform()) / count * passed[^1]))
                .Select(own =>
                    sectors[own.Key].At([.. own.Select(_ => (Math.Sqrt(random.Uniform()), random.Uniform(), 1.0))])
                ),
        ];
        return SurfacePoints.Join(3, parts) with { Weights = [.. Enumerable.Repeat(Measure / count, count)] };
    }

    public override SurfacePoints Quadrature(int count)
    {
        int Order(Sector sector) =>
            LeastOrder
            + (int)Math.Clamp(Math.Ceiling(Math.Sqrt(count * Math.Abs(sector.Area / Measure))), 1, HighestOrder);
        return SurfacePoints.Join(3, Array.ConvertAll(sectors, sector => sector.Rule(Order(sector))));
    }
}
