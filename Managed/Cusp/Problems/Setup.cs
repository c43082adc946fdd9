using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>
/// div(beta grad u) - alpha u = f at a batch of points. Of a tensor beta these are its size and its divergence.
/// </summary>
internal sealed record EquationData(double[] Beta, Points BetaGradient, double[] Alpha, double[] F);

/// <summary>
/// a u + b du/dn = g at a batch of points, with the indices in <see cref="Setup.Parts"/> of the parts that
/// hold each point. Of a tensor, Beta is n . beta n, and du/dn stands for the flux over that.
/// </summary>
internal sealed record BoundaryData(double[] A, double[] B, double[] G, double[] Beta, int[][] Parts);

/// <summary>
/// [u] - resistance beta(minus) du/dn(minus) = jump and [beta du/dn] = flux jump, at a batch of points, with the
/// sides and the normal of the face. The resistance is one over the conductance, and 0 for a perfect contact.
/// </summary>
internal sealed record InterfaceData(
    double[] BetaMinus,
    double[] BetaPlus,
    double[] Jump,
    double[] FluxJump,
    double[] Resistance
);

/// <summary>A "where" whose rim was not followed, and a place near that rim.</summary>
internal sealed record UnresolvedRim(BoundField Where, double[] Place);

/// <summary>
/// A problem with its names resolved and checked: the data of each piece and face. Values are checked as they are
/// made. It runs the user's callbacks, so only the thread that called the solver may use it.
/// </summary>
internal abstract class Setup
{
    /// <summary>
    /// The problem's geometry less its holes, with its faces cut so that each has one condition. In 3D they are
    /// also cut along the jumps and kinks of their formulas.
    /// </summary>
    public abstract Geometry Geometry { get; }

    /// <summary>A change of condition inside a face along which it could not be cut, if there is one.</summary>
    public abstract UnresolvedRim? UnresolvedRim { get; }

    /// <summary>The regions as the user knows them.</summary>
    public abstract string[] Regions { get; }

    /// <summary>For each piece, its index in <see cref="Regions"/>.</summary>
    public abstract int[] RegionOfPiece { get; }

    /// <summary>The boundary parts whose flux is reported: each named boundary group and each "where" entry.</summary>
    public abstract string[] Parts { get; }

    /// <summary>Sentences for the report, such as which parts were left insulated.</summary>
    public abstract string[] Notes { get; }

    /// <summary>
    /// Whether every region has an exact solution. It is for reporting true errors, never for solving.
    /// </summary>
    public abstract bool HasExact { get; }

    /// <summary>What it has beyond a scalar beta and conditions that hold point by point.</summary>
    public abstract Extensions Extensions { get; }

    /// <summary>Whether beta is known to be the same throughout a piece.</summary>
    public abstract bool HasConstantBeta(int piece);

    /// <summary>Whether beta and f are each known to be one number throughout a piece, and alpha to be zero.</summary>
    public abstract bool IsPoisson(int piece);

    /// <summary>Whether all the data on a face is known to be constant.</summary>
    public abstract bool IsUniformOn(Face face);

    public abstract double[] Beta(int piece, Points points);

    /// <summary>A tensor beta over its size; null where beta is a scalar.</summary>
    public abstract Tensor[]? Shapes(int piece, Points points);

    public abstract EquationData Equation(int piece, Points points);

    /// <summary>Here an electrode's own value counts as 0, and periodic and open faces as insulated.</summary>
    public abstract BoundaryData Boundary(Face face, SurfacePoints points);

    public abstract InterfaceData Interface(Face face, SurfacePoints points);

    /// <summary>
    /// The contact between a side of a periodic cell and the piece behind the opposite side, without the rise of u over
    /// the cell.
    /// </summary>
    public abstract InterfaceData AcrossSide(Face side, int beyond, SurfacePoints points);

    public abstract GivenData GivenIn(int piece);

    /// <summary>The data of the conditions on a face, as the user gave it.</summary>
    public abstract IEnumerable<BoundField?> GivenOn(Face face);

    public abstract Jet Exact(int piece, Points points, int order);
}
