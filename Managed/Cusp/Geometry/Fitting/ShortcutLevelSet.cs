using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Geometries;

/// <summary>
/// Stands in for the fitted level set of a closed surface where only signs and zeros matter. Far from the surface its
/// values come from a coarse grid, at a twentieth of the cost. Derivatives, and values near the surface, are exact.
/// </summary>
internal sealed class ShortcutLevelSet : LevelSet
{
    private const int Nodes = 32;

    private readonly GridLevelSet? coarse;
    private readonly double band;

    public ShortcutLevelSet(LevelSet exact, OrientedNodes nodes)
    {
        Exact = exact;
        if (exact is KernelLevelSet)
        {
            Box box = nodes.Box.Padded(0.15 * nodes.Radius);
            int[] counts = [.. Enumerable.Repeat(Nodes, Dimension)];
            coarse = GridLevelSet.Cubic(box.Lower, box.Upper, counts, GridLevelSet.Sample(points => exact.Evaluate(points, 0).Values, box.Lower, box.Upper, counts));
            band = 3 * Vectors.MaxAbs(coarse.Evaluate(nodes.Points, 0).Values);
        }
    }

    public override LevelSet Exact { get; }

    public override int Dimension => Exact.Dimension;

    public override double Uncertainty => Exact.Uncertainty;

    public override Jet Evaluate(ReadOnlySpan<double> points, int order)
    {
        if (order > 0 || coarse is null)
        {
            return Exact.Evaluate(points, order);
        }

        Jet jet = coarse.Evaluate(points, 0);
        int[] near = [.. Enumerable.Range(0, jet.Count).Where(i => Math.Abs(jet.Values[i]) <= band)];
        double[] values = Exact.Evaluate(PointLists.Pick(Dimension, points, near), 0).Values;
        for (int j = 0; j < near.Length; j++)
        {
            jet.Values[near[j]] = values[j];
        }

        return jet;
    }

    public override void Write(ArchiveWriter writer) => Exact.Write(writer);
}
