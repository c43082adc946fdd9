using Cusp.Numerics;

namespace Cusp.Solving.Auto;

/// <summary>
/// The sharp edges of a 3D geometry, as a dense set of points, each with the finest scale that the model resolves
/// there. Scales come from one ladder, so that sources on the same rung can be spaced evenly.
/// </summary>
internal sealed class EdgeField
{
    private const int MostPoints = 12000;
    private const double Rung = 0.55;

    private readonly double[] points;
    private readonly NearestPoints tree;
    private readonly double top;

    /// <summary>For each point, its rung; 0 where the edge has needed nothing.</summary>
    private readonly int[] rungs;

    public EdgeField(Geometry geometry, RandomStream random)
    {
        points = geometry is { HasEdges: true, Dimension: 3 } ? geometry.SampleEdges(MostPoints, random) : [];
        tree = new NearestPoints(3, points);
        top = Vectors.Distance(geometry.Lower, geometry.Upper);
        rungs = new int[tree.Count];
    }

    public bool IsEmpty => rungs.Length == 0;

    /// <summary>The finest scale anywhere.</summary>
    public double Least => IsEmpty ? double.PositiveInfinity : Scale(rungs.Max());

    public double Distance(ReadOnlySpan<double> point) => !IsEmpty && tree.Nearest(point, out double distance) >= 0 ? distance : double.PositiveInfinity;

    /// <summary>The length over which the edges' sources can vary at a point.</summary>
    public double At(ReadOnlySpan<double> point) =>
        !IsEmpty && tree.Nearest(point, out double distance) is int nearest && rungs[nearest] > 0 ? Math.Max(Scale(rungs[nearest]), distance) : double.PositiveInfinity;

    /// <summary>Moves the edges near each poor point down a rung, or onto the first rung below the spacing there.</summary>
    public void Refine(IEnumerable<(double[] Point, double Spacing)> poor, double finestShare)
    {
        int[] before = [.. rungs];
        foreach ((double[] point, double spacing) in poor)
        {
            int first = (int)Math.Ceiling(Math.Log(spacing / top, Rung)), last = (int)Math.Log(finestShare * spacing / top, Rung);
            int rung = Math.Min(last, Math.Max(first, before[tree.Nearest(point, out double distance)] + (int)Tune.Get("rungs", 1)));
            double reach = distance + Tune.Get("ereach", 3) * Scale(rung);
            for (int i = 0; i < rungs.Length; i++)
            {
                rungs[i] = rungs[i] < rung && Vectors.SquaredDistance(point, points.AsSpan(3 * i, 3)) < reach * reach ? rung : rungs[i];
            }
        }
    }

    /// <summary>For each scale below <paramref name="coarsest"/>, the points that reach it, thinned to <paramref name="share"/> of it apart.</summary>
    public IEnumerable<(double[] Point, double Scale)> Feet(double coarsest, double share)
    {
        for (int rung = Math.Max(1, (int)Math.Ceiling(Math.Log(coarsest / top, Rung))); !IsEmpty && rung <= rungs.Max(); rung++)
        {
            double gap = share * Scale(rung);
            List<int> taken = [];
            for (int i = 0; i < rungs.Length; i++)
            {
                if (rungs[i] >= rung && taken.FindLastIndex(other => Vectors.SquaredDistance(points.AsSpan(3 * other, 3), points.AsSpan(3 * i, 3)) < gap * gap) < 0)
                {
                    taken.Add(i);
                    yield return (points[(3 * i)..(3 * i + 3)], Scale(rung));
                }
            }
        }
    }

    private double Scale(int rung) => top * Math.Pow(Rung, rung);
}
