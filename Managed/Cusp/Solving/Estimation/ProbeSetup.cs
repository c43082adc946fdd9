using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving.Estimation;

/// <summary>
/// A problem's operator with other data, which excites every mode that may be near resonance: random waves v, applied
/// as -alpha v where alpha is negative, and as the ambient value of each Robin condition that feeds u.
/// </summary>
internal sealed class ProbeSetup : DerivedSetup
{
    private const int Waves = 12;

    private readonly (double[] Vector, double Phase)[] waves;

    /// <param name="setup">The problem.</param>
    /// <param name="wavenumber">About the highest of its modes'.</param>
    /// <param name="random">The source of directions and phases.</param>
    public ProbeSetup(Setup setup, double wavenumber, RandomStream random)
        : base(setup)
    {
        Extensions = setup.Extensions.Unloaded();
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

    public override Extensions Extensions { get; }

    public override string[] Notes => [];

    public override bool HasExact => false;

    public override bool IsPoisson(int piece) =>
        HasConstantBeta(piece) && GivenIn(piece).Alpha.Expression?.Constant == 0;

    public override bool IsUniformOn(Face face) => false;

    public override EquationData Equation(int piece, Points points)
    {
        EquationData data = base.Equation(piece, points);
        return data with { F = [.. data.Alpha.Select((alpha, i) => alpha < 0 ? -alpha * At(points[i]) : 0)] };
    }

    public override BoundaryData Boundary(Face face, SurfacePoints points)
    {
        BoundaryData data = base.Boundary(face, points);
        return data with { G = [.. data.A.Select((a, i) => a * data.B[i] < 0 ? a * At(points.Points[i]) : 0)] };
    }

    public override InterfaceData Interface(Face face, SurfacePoints points) => Unloaded(base.Interface(face, points));

    public override InterfaceData AcrossSide(Face side, int beyond, SurfacePoints points) =>
        Unloaded(base.AcrossSide(side, beyond, points));

    public override GivenData GivenIn(int piece) => base.GivenIn(piece) with { F = null };

    public override IEnumerable<BoundField?> GivenOn(Face face) => [];

    public override Jet Exact(int piece, Points points, int order) => throw new NotSupportedException();

    private static InterfaceData Unloaded(InterfaceData data) =>
        data with
        {
            Jump = new double[data.Jump.Length],
            FluxJump = new double[data.Jump.Length],
        };

    /// <summary>Its root mean square is 1.</summary>
    private double At(Point point) =>
        Math.Sqrt(2.0 / Waves)
        * waves.Sum(wave => Math.Cos(Vectors.Dot(wave.Vector, point - Geometry.Lower) + wave.Phase));
}
