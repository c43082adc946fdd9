namespace Cusp.Solving;

/// <summary>What is known of a model's error, from which the error bars of its figures follow.</summary>
/// <param name="Largest">A figure that max|u - exact| seldom passes.</param>
/// <param name="Share">
/// That over the largest change of u from the stage before. The change times this share is a field like the error, so
/// the same share of a figure's change is about that figure's error. NaN in a first stage.
/// </param>
/// <param name="Accuracy">The relative error that integrals and searches aim at, where that is cheap.</param>
/// <param name="Tolerance">The one that they must reach even where it is dear.</param>
internal readonly record struct Doubt(double Largest, double Share, double Accuracy, double Tolerance)
{
    private const double Loosest = 1e-4,
        Tightest = 1e-11;

    /// <summary>For figures that need no more than to be integrated to about a relative error.</summary>
    public static Doubt OfRules(double error, double tolerance) =>
        new(0, 0, error < Loosest ? Math.Max(error, Tightest) : Loosest, Math.Max(tolerance, Tightest));
}
