using Cusp.Problems;

namespace Cusp;

/// <summary>The condition a u + b du/dn = g.</summary>
/// <param name="A">The factor of u.</param>
/// <param name="B">The factor of du/dn.</param>
/// <param name="G">The right-hand side; null for 0, or for what follows from an exact solution.</param>
public sealed record Robin(Field A, Field B, Field? G = null);

/// <summary>div(beta grad u) - alpha u = f on a geometry, with its interface and boundary conditions.</summary>
public sealed class Problem(Geometry geometry)
{
    /// <summary>The shape.</summary>
    public Geometry Geometry => geometry;

    /// <summary>Names a number.</summary>
    public Problem Constant(string name, double value) => throw new NotImplementedException($"{geometry}");

    /// <summary>Gives a region's coefficients.</summary>
    public Problem Region(string name, Field? beta = null, Field? alpha = null, Field? f = null, Field? exact = null, IReadOnlyList<double>? at = null) =>
        throw new NotImplementedException($"{geometry}");

    /// <summary>Leaves a region out.</summary>
    public Problem Hole(string name, IReadOnlyList<double>? at = null) => throw new NotImplementedException($"{geometry}");

    /// <summary>Gives the conditions between two regions.</summary>
    public Problem Interface(string minus, string plus, Field? jump = null, Field? fluxJump = null, Field? conductance = null) =>
        throw new NotImplementedException($"{geometry}");

    /// <summary>Gives the condition on a part of the boundary.</summary>
    public Problem Boundary(string name, Field? dirichlet = null, Field? neumann = null, Field? flux = null, Robin? robin = null, Field? where = null) =>
        throw new NotImplementedException($"{geometry}");

    /// <summary>Resolves the names and checks the data.</summary>
    internal Setup Prepare() => throw new NotImplementedException($"{geometry}");
}
