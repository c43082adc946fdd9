using Cusp.Networks;

namespace Cusp.Solving.Auto;

/// <summary>A stage's model and what is known of its error.</summary>
/// <param name="Expansions">One for each piece.</param>
/// <param name="Inspection">Its fresh residuals.</param>
/// <param name="Profile">Its values.</param>
/// <param name="FitError">The estimate of max|u - exact| on the geometry as it is known.</param>
/// <param name="GeometryError">What the geometry's uncertainty adds to that.</param>
/// <param name="IsCalibrated">Whether the estimate rests on a comparison with an earlier stage.</param>
internal sealed record Attempt(Expansion[] Expansions, Inspection Inspection, Profile Profile, double FitError, double GeometryError, bool IsCalibrated)
{
    public int Rows { get; init; }

    public int LocalRows { get; init; }

    /// <summary>The floating-point operations of this rank's share of the fit.</summary>
    public double Cost { get; init; }

    public double Seconds { get; init; }

    public int Parameters => Expansions.Sum(expansion => expansion.Weights.Length);

    public double RelativeError => Relative(FitError + GeometryError);

    /// <summary>An error as a share of max|u|. A model that has overflowed is as bad as a number can say.</summary>
    public double Relative(double error) => error == 0 ? 0 : double.IsFinite(error / Profile.Peak) ? error / Profile.Peak : double.MaxValue;
}
