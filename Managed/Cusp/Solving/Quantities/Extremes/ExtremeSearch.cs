using Cusp.Numerics;
using Cusp.Solving.Surveying;

namespace Cusp.Solving;

/// <summary>Finds the least or greatest u in a region, by climbing from each of its samples' own peaks.</summary>
/// <param name="geometry">The geometry.</param>
/// <param name="model">u.</param>
/// <param name="edges">The edges of a 3D geometry, along which a search on a face cannot move.</param>
/// <param name="tolerance">A difference of u that does not matter.</param>
internal sealed class ExtremeSearch(Geometry geometry, Model model, SingularEdge[] edges, double tolerance)
{
    /// <summary>
    /// A sample that is further below the best than this share of u's range is beside no higher peak.
    /// </summary>
    public const double Hopeless = 0.2;

    private const int MostClimbs = 12;

    /// <param name="samples">In any order.</param>
    /// <param name="sign">1 for the maximum, and -1 for the minimum.</param>
    /// <param name="error">The bar of u itself.</param>
    public Extreme Of(IEnumerable<Probe> samples, int sign, double error)
    {
        Probe[] starts = [.. Peaks(samples, sign).Take(MostClimbs + 1)];
        (Probe best, double gain) = (starts[0], 0);
        var climber = new Climber(geometry, model, sign, tolerance);
        foreach (Probe start in starts.Take(MostClimbs))
        {
            Probe top = climber.Climb(start, edges);
            gain = Math.Max(gain, sign * (top.Value - start.Value));
            best = sign * top.Value > sign * best.Value ? top : best;
        }

        // A peak that was not climbed may rise above its sample as much as any other did.
        double unseen = starts.Length > MostClimbs ? Math.Max(0, gain + sign * (starts[^1].Value - best.Value)) : 0;
        return new Extreme(
            new Figure(best.Value, error + tolerance + unseen + Figure.Rounding * Math.Abs(best.Value)),
            best.Position.ToArray()
        );
    }

    /// <summary>The samples with no higher one close by, from the highest down.</summary>
    private static IEnumerable<Probe> Peaks(IEnumerable<Probe> samples, int sign)
    {
        Probe[] cells =
        [
            .. samples
                .GroupBy(probe => (probe.Piece, probe.Face, probe.Reach, CellOf(probe)))
                .Select(cell => cell.MaxBy(probe => sign * probe.Value))
                .OrderByDescending(probe => sign * probe.Value),
        ];
        static bool Hides(Probe higher, Probe lower) =>
            higher.Piece == lower.Piece
            && (lower.Face is null || lower.Face == higher.Face)
            && higher.Position.DistanceTo(lower.Position) < Math.Max(higher.Reach, lower.Reach);
        return cells.Where((probe, rank) => !cells.Take(rank).Any(higher => Hides(higher, probe)));
    }

    private static (double, double, double) CellOf(Probe probe)
    {
        double Index(int axis) =>
            axis < probe.Position.Dimension ? Math.Floor(2 * probe.Position[axis] / probe.Reach) : 0;
        return (Index(0), Index(1), Index(2));
    }
}
