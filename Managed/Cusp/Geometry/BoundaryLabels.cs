using Cusp.Expressions;

namespace Cusp.Geometries;

/// <summary>Says which part of the boundary each of its points belongs to.</summary>
/// <param name="At">Labels a batch of points on a face. A negative label is for what no part picks.</param>
/// <param name="Formulas">Conditions that decide the labels, which can be searched for narrow parts.</param>
/// <param name="Spacing">How far apart probes may be, for the conditions that cannot.</param>
internal sealed record BoundaryLabels(
    Func<Face, SurfacePoints, int[]> At,
    Expression[] Formulas,
    double Spacing = double.PositiveInfinity
)
{
    /// <summary>
    /// The share of the geometry's size that a condition may leave as room for rounding: x &lt; -0.999999 means the
    /// side x = -1, and not also the first millionth of its neighbours.
    /// </summary>
    public const double Allowance = 1e-4;

    /// <summary>Likewise between two conditions, as in x &lt; -1e-9 and x &gt; 1e-9, which are meant to meet.</summary>
    public const double Gap = 1e-6;

    /// <summary>Such room is this many times narrower than the faces beside it.</summary>
    public const double Narrowness = 100;
}
