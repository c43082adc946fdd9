using System.Numerics;
using Cusp.Numerics;

namespace Cusp.Geometries;

/// <summary>A place on a <see cref="CurveFace"/>.</summary>
/// <param name="Position">The point.</param>
/// <param name="Tangent">The unit vector along the curve.</param>
/// <param name="Curvature">Positive where the curve turns left, towards its minus piece.</param>
/// <param name="Uncertainty">How far the true curve may be from this one here.</param>
internal readonly record struct CurvePoint(Complex Position, Complex Tangent, double Curvature, double Uncertainty)
{
    /// <summary>The unit vector to the right, towards the plus piece.</summary>
    public Complex Normal => new(Tangent.Imaginary, -Tangent.Real);
}

/// <summary>A face in 2D: a smooth curve with its minus piece on the left.</summary>
internal sealed class CurveFace(int minus, int plus, string[] names) : Face(minus, plus, names)
{
    /// <summary>Index into <see cref="PlanarGeometry.Vertices"/>, or -1 for a smooth closed loop.</summary>
    public int StartVertex { get; init; }

    /// <summary>Index into <see cref="PlanarGeometry.Vertices"/>, or -1 for a smooth closed loop.</summary>
    public int EndVertex { get; init; }

    public override double Measure => throw new NotImplementedException();

    /// <summary>The place at an arc length from the start. The ends are exactly the vertices, and a loop wraps round.</summary>
    public CurvePoint At(double arcLength) => throw new NotImplementedException($"{StartVertex}");

    public override SurfacePoints Sample(int count, RandomStream random) => throw new NotImplementedException();

    public override SurfacePoints Quadrature(int count) => throw new NotImplementedException();
}
