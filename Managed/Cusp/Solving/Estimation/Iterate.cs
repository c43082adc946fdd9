using Cusp.Numerics;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Estimation;

/// <summary>The sizes of a model's residuals, each scaled to about the error in u that it causes.</summary>
/// <param name="Level">One steady figure for them all.</param>
/// <param name="Largest">The largest.</param>
/// <param name="LargestOfValues">The largest of a given value or jump of u. The error is at least about this.</param>
/// <param name="LargestGiven">About the largest value or jump of u that the data gives.</param>
/// <param name="Loss">The mean square.</param>
internal sealed record ResidualNorms(
    double Level,
    double Largest,
    double LargestOfValues,
    double LargestGiven,
    double Loss
);

/// <summary>The values of a model over the whole domain.</summary>
/// <param name="Peak">max|u|, with the mean taken out where nothing fixes the level.</param>
/// <param name="Range">max u - min u.</param>
/// <param name="Change">The largest difference from the model of the stage before; NaN if there is none.</param>
internal readonly record struct ValueNorms(double Peak, double Range, double Change);

/// <summary>A stage's model and the evidence on its error, which is the same on every rank.</summary>
internal abstract class Iterate
{
    public required ResidualNorms Norms { get; set; }

    public required ValueNorms Values { get; init; }

    /// <summary>What the geometry's uncertainty adds to the error.</summary>
    public required double GeometryError { get; init; }

    public required int Parameters { get; init; }

    /// <summary>The conditions that it was fitted to, on all ranks and on this one.</summary>
    public required (int All, int Local) Rows { get; init; }

    /// <summary>Its error on the geometry as it is known, from the <see cref="ErrorEstimator"/>.</summary>
    public Estimate Estimate { get; set; }

    /// <summary>Where the residual is largest.</summary>
    public abstract Point WorstPlace { get; }

    /// <summary>What the report should say of how it was solved.</summary>
    public virtual IEnumerable<string> Notes => [];

    /// <summary>The factor by which the likely error must be below the target.</summary>
    public virtual double Margin => 2;

    /// <summary>The most of its residual that may fall on one mode of the operator.</summary>
    public virtual double ShareOnMode => 1;

    /// <summary>
    /// Its figures and their checks; null until u is good enough for them to matter, or the solve ends.
    /// </summary>
    public Review? Review { get; set; }

    /// <summary>The places where the given values of u disagree, if it was made for them.</summary>
    public virtual IEnumerable<Step> Steps => [];

    /// <summary>Whether its error is little more than the rounding of u.</summary>
    public bool IsAtRounding => Estimate.IsCalibrated && Estimate.Likely <= 3e-14 * Values.Peak;

    /// <summary>Whether to stop refining.</summary>
    public bool IsAccepted => Estimate.IsCalibrated && Estimate.Cautious <= Estimate.Target;

    /// <summary>
    /// The figure to report: the best guess, once that is safe. Until then it leans to caution, and is never within the
    /// tolerance if the cautious figure is not.
    /// </summary>
    public double FitError =>
        Estimate.IsCalibrated && Estimate.Cautious <= Estimate.Allowed
            ? Estimate.Likely
            : Math.Max(Estimate.Cautious / Margin, Math.Min(Estimate.Cautious, Margin * Estimate.Allowed));

    public double RelativeError => Relative(FitError + GeometryError);

    /// <summary>
    /// An error as a share of the exact max|u|. When the error is large, only the data says how small that may be.
    /// </summary>
    public double Relative(double error)
    {
        double least =
            Norms.LargestGiven > 0
                ? Math.Max(1e-3 * Values.Peak, Math.Min(Norms.LargestGiven, Values.Peak))
                : 0.3 * Values.Peak;
        double share = error / Math.Max(Values.Peak - error, least);
        return error == 0 ? 0
            : double.IsFinite(share) ? share
            : double.MaxValue;
    }

    /// <summary>
    /// Takes the <see cref="Norms"/> again at enough points to accept it by, unless they already are.
    /// </summary>
    public virtual void CheckClosely() { }

    /// <summary>A feature of the data whose error the residuals do not show, if there is one.</summary>
    public abstract Peak? UnresolvedFeature();

    /// <summary>The model, with a mean of zero where nothing fixes its level, and the figures of the report.</summary>
    public abstract (Model Model, Quantities Quantities) Finish(Doubt doubt);
}
