using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving.Estimation;

/// <summary>
/// A problem's operator with other data, which excites every mode that may be near resonance: random waves v, applied
/// as -alpha v where alpha is negative, and as the ambient value of each Robin condition that feeds u.
/// </summary>
internal sealed class ProbeSetup : Setup
{
    private const int Waves = 12;

    private readonly Setup setup;
    private readonly (double[] Vector, double Phase)[] waves;

    /// <param name="setup">The problem.</param>
    /// <param name="wavenumber">About the highest of its modes'.</param>
    /// <param name="random">The source of directions and phases.</param>
    public ProbeSetup(Setup setup, double wavenumber, RandomStream random)
    {
        this.setup = setup;
        waves =
        [
            .. Enumerable
                .Range(1, Waves)
                .Select(k =>
                    (
                        Vectors.Scale(wavenumber * Math.Sqrt((double)k / Waves), random.Direction(Geometry.Dimension)),
                        Math.Tau * random.Uniform()
                    )
                ),
        ];
    }

    public override Geometry Geometry => setup.Geometry;

    public override UnresolvedRim? UnresolvedRim => setup.UnresolvedRim;

    public override string[] Regions => setup.Regions;

    public override int[] RegionOfPiece => setup.RegionOfPiece;

    public override string[] Parts => setup.Parts;

    public override string[] Notes => [];

    public override bool HasExact => false;

    public override bool HasConstantBeta(int piece) => setup.HasConstantBeta(piece);

    public override bool IsPoisson(int piece) =>
        HasConstantBeta(piece) && GivenIn(piece).Alpha.Expression?.Constant == 0;

    public override bool IsUniformOn(Face face) => false;

    public override double[] Beta(int piece, Points points) => setup.Beta(piece, points);

    public override EquationData Equation(int piece, Points points)
    {
        EquationData data = setup.Equation(piece, points);
        return data with { F = [.. data.Alpha.Select((alpha, i) => alpha < 0 ? -alpha * At(points[i]) : 0)] };
    }

    public override BoundaryData Boundary(Face face, SurfacePoints points)
    {
        BoundaryData data = setup.Boundary(face, points);
        return data with { G = [.. data.A.Select((a, i) => a * data.B[i] < 0 ? a * At(points.Points[i]) : 0)] };
    }

    public override InterfaceData Interface(Face face, SurfacePoints points) =>
        setup.Interface(face, points) with
        {
            Jump = new double[points.Count],
            FluxJump = new double[points.Count],
        };

    public override (BoundField Beta, BoundField Alpha, BoundField? F) GivenIn(int piece) =>
        setup.GivenIn(piece) with
        {
            F = null,
        };

    public override IEnumerable<BoundField?> GivenOn(Face face) => [];

    public override Jet Exact(int piece, Points points, int order) => throw new NotSupportedException();

    /// <summary>Its root mean square is 1.</summary>
    private double At(Point point) =>
        Math.Sqrt(2.0 / Waves)
        * waves.Sum(wave => Math.Cos(Vectors.Dot(wave.Vector, point - Geometry.Lower) + wave.Phase));
}
