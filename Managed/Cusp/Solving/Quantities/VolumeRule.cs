using Cusp.Numerics;

namespace Cusp.Solving;

/// <summary>
/// A rule for integrals over one piece. Its points are in the piece or on its rim, and some weights may be negative.
/// </summary>
/// <param name="Points">Its nodes.</param>
/// <param name="Weights">They add up to the piece's measure within its smooth faces.</param>
/// <param name="Values">[integrand][point], for the integrands that the rule was made for.</param>
/// <param name="Errors">The likely error in the integral of each of them.</param>
internal sealed record VolumeRule(Points Points, double[] Weights, double[][] Values, double[] Errors)
{
    private const int MomentGrowth = 2,
        LeastGain = 3,
        MostMomentPoints = 16_000;

    /// <param name="geometry">The geometry.</param>
    /// <param name="piece">The piece to integrate over.</param>
    /// <param name="accuracy">
    /// The relative error to aim at. Beyond two dimensions it is reached only for nearly polynomial integrands.
    /// </param>
    /// <param name="integrands">
    /// Gives [integrand][point] for a batch of points. In the plane the rule is refined until they are resolved.
    /// </param>
    /// <param name="leastSize">
    /// For an integrand that may be mere rounding noise, the size that its error is at least relative to.
    /// </param>
    /// <param name="faceRules">Rules on the faces, if they are shared with other work.</param>
    /// <param name="workers">The threads that may help. The integrands are called on this one.</param>
    /// <param name="peaks">The centres and widths of narrow peaks, which the rule on an interval must meet.</param>
    public static VolumeRule Of(
        Geometry geometry,
        int piece,
        double accuracy,
        Func<Points, double[][]> integrands,
        Func<int, double>? leastSize = null,
        FaceRules? faceRules = null,
        Workers? workers = null,
        (Point Centre, double Width)[]? peaks = null
    ) =>
        geometry switch
        {
            { Dimension: 2 } => CellCubature.Over(
                SlabCell.Of(geometry, piece),
                Vectors.Distance(geometry.Lower, geometry.Upper),
                accuracy,
                integrands,
                leastSize ?? (_ => 0)
            ),
            { Dimension: 1 } => IntervalCubature.Over(
                geometry.Pieces[piece].Lower[0],
                geometry.Pieces[piece].Upper[0],
                peaks ?? [],
                accuracy,
                integrands
            ),
            _ => MomentCubature.Over(
                geometry,
                piece,
                MomentCubature.PointsFor(geometry, accuracy),
                integrands,
                faceRules ?? new FaceRules(geometry, accuracy),
                workers ?? Workers.Single
            ),
        };

    public double Integral(int integrand) => Vectors.Dot(Values[integrand], Weights);

    /// <summary>The largest of its errors, as a multiple of what is allowed for each integrand.</summary>
    public double Excess(double[] allowed) =>
        Errors.Zip(allowed, (error, most) => error / (most + double.Epsilon)).Max();

    /// <summary>
    /// Beyond two dimensions, a rule that comes nearer to what is allowed: moments of higher degree while they gain
    /// fast enough, and then rays. Scattered points may pass a narrow peak by, and then no digit of their sums is sure.
    /// </summary>
    public VolumeRule Improved(
        Geometry geometry,
        int piece,
        Func<Points, double[][]> integrands,
        double[] allowed,
        (Point Centre, double Width)[] peaks,
        FaceRules faceRules,
        Workers workers
    )
    {
        VolumeRule best = peaks.Length == 0 ? this : this with { Errors = Array.ConvertAll(Values, Sizes) };
        for (
            int count = MomentGrowth * Weights.Length;
            peaks.Length == 0 && count <= MostMomentPoints && best.Excess(allowed) > 1;
            count *= MomentGrowth
        )
        {
            (VolumeRule before, best) = (
                best,
                MomentCubature.Over(geometry, piece, count, integrands, faceRules, workers)
            );
            if (best.Excess(allowed) > before.Excess(allowed) / LeastGain)
            {
                break;
            }
        }

        return
            best.Excess(allowed) > 1
            && RadialCubature.Over(geometry, piece, integrands, allowed, peaks, faceRules) is VolumeRule radial
            && radial.Excess(allowed) < best.Excess(allowed)
            ? radial
            : best;
        double Sizes(double[] values) => Vectors.MaxAbs(values) * Weights.Sum() + double.Epsilon;
    }
}
