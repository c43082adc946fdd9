using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Problems;

namespace Cusp.Solving.Surveying;

/// <summary>
/// A singular function of an edge's cross-section: Re(c w^lambda), or its derivative in lambda, Re(c w^lambda log w).
/// The middle of the wedge is the positive real axis of w.
/// </summary>
internal readonly record struct EdgeMode(double Exponent, Complex Phase, bool WithLog);

/// <summary>One wedge at one place on an edge.</summary>
/// <param name="Piece">The piece that fills it.</param>
/// <param name="Middle">The unit vector that halves it.</param>
/// <param name="Opening">Its angle.</param>
/// <param name="Modes">Its singular functions, in rising order.</param>
internal sealed record EdgeWedge(int Piece, Vector3D Middle, double Opening, EdgeMode[] Modes)
{
    /// <summary>
    /// Whether it is convex and conducts far better than all round it, so that the singularity is weak in it.
    /// </summary>
    public bool IsShielded { get; init; }
}

/// <summary>
/// The 2D corner that is seen along a 3D edge. It fixes the edge's exponents and modes (Costabel, Dauge and Yosibash,
/// "A quasi-dual function method for extracting edge stress intensity functions", 2004).
/// </summary>
/// <param name="Position">The place on the edge.</param>
/// <param name="Tangent">The unit vector about which angles turn counter-clockwise.</param>
/// <param name="Fans">The wedges. Their angles are from the tangent's <see cref="Vector3D.Perpendicular"/>.</param>
/// <param name="IsDriven">Whether sources or the data on the faces may resonate with a whole exponent.</param>
/// <param name="IsPlain">Whether the faces are flat, and the equation and conditions have only leading terms.</param>
internal sealed record CrossSection(Vector3D Position, Vector3D Tangent, Fan[] Fans, bool IsDriven, bool IsPlain)
{
    /// <summary>An exponent that is this near a whole number counts as whole.</summary>
    private const double Whole = 1e-3;

    private const double ShieldingContrast = 4;

    /// <summary>Polynomials follow the logarithms of higher powers well enough.</summary>
    private const int HighestLog = 2;

    /// <summary>Whether the coefficients, the sources and the data on the faces are constants.</summary>
    public bool HasConstantData { get; init; }

    /// <summary>A periodic cell. On its sides some of the wedges are those of the edge's images.</summary>
    public PeriodicCell? Cell { get; init; }

    /// <summary>The least power of the distance with which u is not smooth; infinite if there is none.</summary>
    public double Exponent { get; } =
        Fans.Select(fan =>
                fan.DataJumps
                    ? 0
                    : fan.Exponents.FirstOrDefault(power => IsSingular(power, IsDriven), double.PositiveInfinity)
            )
            .Append(double.PositiveInfinity)
            .Min();

    /// <summary>
    /// The least beta over conductance of its Robin conditions and contacts. Further from the edge than this they hold
    /// u and not the flux, and its modes no longer serve.
    /// </summary>
    public double Layer =>
        Fans.SelectMany(fan =>
                new[] { fan.Wedges[0].Beta / fan.Rays[0].Conductance, fan.Wedges[^1].Beta / fan.Rays[^1].Conductance }
            )
            .Min(Math.Abs);

    /// <param name="varies">Whether the exponents change along the edge.</param>
    public EdgeWedge[] Wedges(bool varies)
    {
        Vector3D x = Tangent.Perpendicular,
            y = Tangent.Cross(x);
        return
        [
            .. from fan in Fans
            from wedge in fan.Wedges.Index()
            let middle = wedge.Item.Start + wedge.Item.Opening / 2
            let way = Math.Cos(middle) * x + Math.Sin(middle) * y
            where Cell?.LeadsIn(Position, way) ?? true
            select new EdgeWedge(
                wedge.Item.Piece,
                way,
                wedge.Item.Opening,
                [.. Modes(fan, wedge.Index, varies || fan.Spirals.Length > 0).Distinct().OrderBy(mode => mode.Exponent)]
            )
            {
                IsShielded =
                    fan is { DataJumps: false, Rays: [{ Kind: not RayKind.Fixed }, _, .., { Kind: not RayKind.Fixed }] }
                    && wedge.Item.Opening < 0.9 * Math.PI
                    && fan.Wedges.Count(other => other.Beta > wedge.Item.Beta / ShieldingContrast) == 1,
            },
        ];
    }

    private static bool IsWhole(double exponent) => Math.Abs(exponent - Math.Max(1, Math.Round(exponent))) < Whole;

    private static bool IsSingular(double exponent, bool isDriven) =>
        !IsWhole(exponent) || (isDriven && exponent < HighestLog + Whole);

    /// <summary>
    /// Curvature, Robin conditions and varying coefficients add "shadows" to each mode, one power higher and of any
    /// phase. An exponent that changes along the edge, or has an imaginary part, adds the derivative in lambda.
    /// </summary>
    private List<EdgeMode> Modes(Fan fan, int wedge, bool varies)
    {
        static EdgeMode[] With(double exponent, Complex? phase, bool withLog) =>
            phase is Complex c
                ? [new(exponent, c, withLog)]
                : [new(exponent, Complex.One, withLog), new(exponent, Complex.ImaginaryOne, withLog)];
        List<EdgeMode> modes = fan.DataJumps ? [.. With(0, -Complex.ImaginaryOne, true)] : [];
        modes.AddRange(fan.DataJumps && !IsPlain ? With(1, null, true) : []);
        foreach (double exponent in fan.Exponents.Where(exponent => IsSingular(exponent, IsDriven)))
        {
            bool isWhole = IsWhole(exponent),
                isLeading = exponent < 1.5;
            Complex? phase = varies ? null : fan.Mode(wedge, exponent);
            double power = isWhole ? Math.Round(exponent) : exponent;
            modes.AddRange(With(power, phase, isWhole));
            modes.AddRange(isLeading && !IsPlain ? With(power + 1, null, isWhole) : []);
            modes.AddRange(isLeading && varies && !isWhole ? With(exponent, fan.Mode(wedge, exponent), true) : []);
        }

        return modes;
    }
}
