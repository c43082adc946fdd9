using System.Numerics;

namespace Cusp.Solving.Surveying;

/// <summary>The angle that one piece fills at a vertex.</summary>
/// <param name="Piece">The piece.</param>
/// <param name="Start">The direction of its first side, counter-clockwise from the x axis.</param>
/// <param name="Opening">Its angle, up to a whole turn.</param>
/// <param name="Beta">Its coefficient at the vertex.</param>
internal sealed record Wedge(int Piece, double Start, double Opening, double Beta);

/// <summary>A vertex of a 2D geometry, where u behaves like a sum of powers of the distance.</summary>
/// <param name="Position">The vertex.</param>
/// <param name="Exponents">The powers that the angles and coefficients admit, in rising order.</param>
/// <param name="DataJumps">
/// Whether the given values of u disagree at the vertex, so that u depends on the angle there.
/// </param>
internal sealed record Corner(Complex Position, double[] Exponents, bool DataJumps)
{
    /// <summary>Below this exponent the gradient counts as unbounded.</summary>
    public const double SevereExponent = 0.99;

    public Step[] Steps { get; init; } = [];

    /// <summary>Any exponents that are complex. Their real parts are among the others.</summary>
    public Complex[] Spirals { get; init; } = [];

    /// <summary>
    /// Whether it is on the axis of a solid of revolution, so that its exponents are those of a cone.
    /// </summary>
    public bool IsTip { get; init; }

    /// <summary>
    /// Whether u has other than whole powers here for general data, below those that a smooth fit can follow.
    /// </summary>
    public bool IsSingular =>
        DataJumps
        || Array.Exists(Exponents, power => power < 3 && Math.Abs(power - Math.Max(1, Math.Round(power))) > 1e-6);

    /// <summary>Whether the gradient is unbounded here for general data.</summary>
    public bool IsSevere => DataJumps || (Exponents.Length > 0 && Exponents[0] < SevereExponent);
}
