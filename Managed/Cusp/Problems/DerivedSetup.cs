using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>Another setup, with whatever a subclass changes.</summary>
internal abstract class DerivedSetup(Setup setup) : Setup
{
    public override Geometry Geometry => setup.Geometry;

    public override UnresolvedRim? UnresolvedRim => setup.UnresolvedRim;

    public override string[] Regions => setup.Regions;

    public override int[] RegionOfPiece => setup.RegionOfPiece;

    public override string[] Parts => setup.Parts;

    public override string[] Notes => setup.Notes;

    public override bool HasExact => setup.HasExact;

    public override Extensions Extensions => setup.Extensions;

    public override bool HasConstantBeta(int piece) => setup.HasConstantBeta(piece);

    public override bool IsPoisson(int piece) => setup.IsPoisson(piece);

    public override bool IsUniformOn(Face face) => setup.IsUniformOn(face);

    public override double[] Beta(int piece, Points points) => setup.Beta(piece, points);

    public override Tensor[]? Shapes(int piece, Points points) => setup.Shapes(piece, points);

    public override EquationData Equation(int piece, Points points) => setup.Equation(piece, points);

    public override BoundaryData Boundary(Face face, SurfacePoints points) => setup.Boundary(face, points);

    public override InterfaceData Interface(Face face, SurfacePoints points) => setup.Interface(face, points);

    public override InterfaceData AcrossSide(Face side, int beyond, SurfacePoints points) =>
        setup.AcrossSide(side, beyond, points);

    public override GivenData GivenIn(int piece) => setup.GivenIn(piece);

    public override IEnumerable<BoundField?> GivenOn(Face face) => setup.GivenOn(face);

    public override Jet Exact(int piece, Points points, int order) => setup.Exact(piece, points, order);
}
