using Cusp.Numerics;

namespace Cusp.Geometries;

/// <summary>Finds where a level set's normal jumps, as it does on the edges of max(|x|, |y|, |z|) - 1.</summary>
internal static class Creases
{
    private const double LeastTurn = 0.1;

    /// <summary>Bisects between seeds with unlike normals. On a smooth surface the difference fades, and across a crease it stays.</summary>
    public static double[] Find(Shape shape, LevelSet levelSet, Zeros seeds)
    {
        int d = shape.Dimension;
        var tree = new NearestPoints(d, seeds.Points);
        int[] from = PointLists.Spread(seeds.Count, d == 3 ? 500 : 100);
        int[] to = Array.ConvertAll(from, i => tree.Nearest(seeds.Point(i), 6).MaxBy(j => Vectors.Distance(seeds.Normal(i), seeds.Normal(j))));
        (Zeros a, Zeros b) = (seeds.Pick(from), seeds.Pick(to));
        for (int round = 0; round < 16 && a.Count > 0; round++)
        {
            int[] turning = a.Indices(i => Vectors.Distance(a.Normal(i), b.Normal(i)) > LeastTurn);
            (a, b) = (a.Pick(turning), b.Pick(turning));
            double[] middles = [.. a.Points.Zip(b.Points, (p, q) => (p + q) / 2)], normals = levelSet.Project(middles);
            for (int i = 0; i < a.Count; i++)
            {
                Span<double> normal = normals.Point(i, d);
                Zeros nearer = Vectors.Distance(normal, a.Normal(i)) < Vectors.Distance(normal, b.Normal(i)) ? a : b;
                middles.Point(i, d).CopyTo(nearer.Point(i));
                normal.CopyTo(nearer.Normal(i));
            }
        }

        return a.Where(i => Vectors.Distance(a.Point(i), b.Point(i)) < 30 * shape.Hair && shape.Box.Holds(a.Point(i))).Points;
    }
}
