using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>
/// A solid of revolution about the y axis, as a problem in the plane: the equation and every flux are multiplied by
/// the circumference 2 pi x. Integrals of fluxes, sources and energy are then those of the solid.
/// </summary>
internal sealed class AxisymmetricSetup(Setup setup) : DerivedSetup(setup)
{
    /// <summary>A face that is within this share of the geometry's size of the axis lies on it.</summary>
    private const double OnAxis = 1e-9;

    public override string[] Notes =>
        [.. base.Notes, "It is axisymmetric about the y axis. Fluxes, measures, means and energy are of the solid."];

    /// <summary>Refuses a geometry that is not the half section of a solid.</summary>
    public static void Check(Geometry geometry, AxisEntry entry)
    {
        if (geometry.Dimension != 2)
        {
            throw new CuspException(
                $"{Words.At(entry.Place)}an axisymmetric problem needs a 2D geometry, "
                    + $"with x the radius and y the axis. This one is {geometry.Dimension}D."
            );
        }

        double least = geometry
            .Faces.SelectMany(face => face.Quadrature(32).Points, (_, point) => point[0])
            .Concat(geometry.Vertices.Select(vertex => vertex.Real))
            .Min();
        if (least < -OnAxis * Vectors.Distance(geometry.Lower, geometry.Upper))
        {
            throw new CuspException(
                $"{Words.At(entry.Place)}the radius x of an axisymmetric problem cannot be below zero, "
                    + $"but the geometry reaches x = {Words.Number(geometry.Lower[0])}. "
                    + "Give only the half to the right of the y axis."
            );
        }
    }

    public static bool IsOnAxis(Geometry geometry, double radius) =>
        radius <= OnAxis * Vectors.Distance(geometry.Lower, geometry.Upper);

    public static bool IsAxis(Geometry geometry, Face face) =>
        face.IsBoundary && FlatFaces.LiesIn(face, 0, 0, OnAxis * Vectors.Distance(geometry.Lower, geometry.Upper));

    public override bool HasConstantBeta(int piece) => false;

    public override bool IsPoisson(int piece) => false;

    public override double[] Beta(int piece, Points points) => Round(base.Beta(piece, points), points);

    public override EquationData Equation(int piece, Points points)
    {
        EquationData data = base.Equation(piece, points);
        double[] drift =
        [
            .. data.BetaGradient.SelectMany((own, i) => own.Select(slope => Math.Tau * points[i][0] * slope)),
        ];
        return new EquationData(
            Round(data.Beta, points),
            new Points(2, drift),
            Round(data.Alpha, points),
            Round(data.F, points)
        );
    }

    /// <summary>The axis has no area. Its points only check the slope, for which any circumference will do.</summary>
    public override BoundaryData Boundary(Face face, SurfacePoints points)
    {
        BoundaryData data = base.Boundary(face, points);
        return Extensions.Axis.Contains(face) ? data : data with { Beta = Round(data.Beta, points.Points) };
    }

    public override InterfaceData Interface(Face face, SurfacePoints points) =>
        Round(base.Interface(face, points), points.Points);

    public override InterfaceData AcrossSide(Face side, int beyond, SurfacePoints points) =>
        Round(base.AcrossSide(side, beyond, points), points.Points);

    private InterfaceData Round(InterfaceData data, Points points) =>
        new(
            Round(data.BetaMinus, points),
            Round(data.BetaPlus, points),
            data.Jump,
            Round(data.FluxJump, points),
            [.. data.Resistance.Select((resistance, i) => resistance / Circumference(points[i]))]
        );

    private double[] Round(double[] values, Points points) =>
        [.. values.Select((value, i) => value * Circumference(points[i]))];

    /// <summary>Rounding may put a point on the axis, or just beyond it.</summary>
    private double Circumference(Point point) => Math.Tau * Math.Max(point[0], 1e-18 * Geometry.Upper[0]);
}
