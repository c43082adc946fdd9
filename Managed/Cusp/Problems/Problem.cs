using System.Runtime.CompilerServices;
using Cusp.Problems;

namespace Cusp;

/// <summary>The condition a u + b du/dn = g.</summary>
/// <param name="A">The factor of u.</param>
/// <param name="B">The factor of du/dn.</param>
/// <param name="G">The right-hand side; null for 0, or for what follows from an exact solution.</param>
public sealed record Robin(Field A, Field B, Field? G = null);

/// <summary>
/// div(beta grad u) - alpha u = f on a geometry, with its interface and boundary conditions. A name may be a glob.
/// A second call with the same name changes only what it gives. Each method returns the problem, so calls chain.
/// </summary>
public sealed partial class Problem
{
    private readonly OrderedDictionary<string, RegionEntry> regions = [];
    private readonly OrderedDictionary<(string, string), InterfaceEntry> interfaces = [];
    private readonly OrderedDictionary<string, BoundaryEntry> boundaries = [];
    private readonly List<SourceEntry> sources = [];
    private readonly ConstantTable constants;
    private readonly NameIndex regionNames,
        boundaryNames;
    private readonly string? file;
    private PeriodicEntry? periodic;
    private AxisEntry? axis;

    /// <summary>A problem with no data yet.</summary>
    public Problem(Geometry geometry)
        : this(geometry, new ConstantTable(), file: null) { }

    internal Problem(Geometry geometry, ConstantTable constants, string? file)
    {
        ArgumentNullException.ThrowIfNull(geometry);
        (Geometry, this.file, this.constants) = (geometry, file, constants);
        (regionNames, boundaryNames) = (NameIndex.OfRegions(geometry), NameIndex.OfPossibleBoundaries(geometry));
    }

    /// <summary>The shape.</summary>
    public Geometry Geometry { get; }

    /// <summary>All that has been said so far.</summary>
    internal Statement Statement =>
        new(Geometry, file, constants.Evaluate(Geometry.Dimension))
        {
            Regions = [.. regions.Values],
            Interfaces = [.. interfaces.Values],
            Boundaries = [.. boundaries.Values],
            Sources = [.. sources],
            Periodic = periodic,
            Axis = axis,
        };

    /// <summary>Names a number for use in expressions.</summary>
    public Problem Constant(string name, double value)
    {
        ArgumentNullException.ThrowIfNull(name);
        constants.Set(name, value, Geometry.Dimension);
        return this;
    }

    /// <summary>Gives a region's coefficients.</summary>
    /// <param name="name">The region's name in the geometry or, with <paramref name="at"/>, a name of your own.</param>
    /// <param name="beta">
    /// The conductivity or permittivity: above zero, or from <see cref="Field.FromDiagonal"/> or
    /// <see cref="Field.FromTensor"/>. Every region needs one.
    /// </param>
    /// <param name="alpha">The factor of -u; 0 by default.</param>
    /// <param name="f">The right-hand side; 0 by default.</param>
    /// <param name="exact">
    /// The exact solution. Data that is left out is derived from it, and true errors are reported.
    /// </param>
    /// <param name="at">A point inside the region, or one in each of its pieces, as [point][axis].</param>
    public Problem Region(
        string name,
        Field? beta = null,
        Field? alpha = null,
        Field? f = null,
        Field? exact = null,
        IReadOnlyList<double>? at = null
    ) =>
        Add(
            new RegionEntry(name, null)
            {
                Beta = beta,
                Alpha = alpha,
                F = f,
                Exact = exact,
                At = at?.ToArray(),
            }
        );

    /// <summary>Leaves a region out of the domain. Its rim becomes a part of the boundary with the same name.</summary>
    /// <param name="name">The region's name in the geometry or, with <paramref name="at"/>, a name of your own.</param>
    /// <param name="at">A point inside the region, or one in each of its pieces, as [point][axis].</param>
    public Problem Hole(string name, IReadOnlyList<double>? at = null) =>
        Add(new RegionEntry(name, null) { At = at?.ToArray(), IsHole = true });

    /// <summary>
    /// Gives the conditions between two regions. [q] is q(plus) - q(minus), and n points from minus to plus.
    /// </summary>
    /// <param name="minus">The region behind the normal.</param>
    /// <param name="plus">The region in front of it.</param>
    /// <param name="jump">[u]; 0 by default.</param>
    /// <param name="fluxJump">[beta du/dn]; 0 by default.</param>
    /// <param name="conductance">In place of a flux jump: h in beta du/dn = h ([u] - jump).</param>
    public Problem Interface(
        string minus,
        string plus,
        Field? jump = null,
        Field? fluxJump = null,
        Field? conductance = null
    ) =>
        Add(
            new InterfaceEntry(minus, plus, null)
            {
                Jump = jump,
                FluxJump = fluxJump,
                Conductance = conductance,
            }
        );

    /// <summary>
    /// Gives one condition on a part of the boundary, with n outward. Parts that get none are insulated.
    /// </summary>
    /// <param name="name">
    /// The part's name in the geometry or, with <paramref name="where"/>, a name of your own.
    /// </param>
    /// <param name="dirichlet">u.</param>
    /// <param name="neumann">du/dn.</param>
    /// <param name="flux">beta du/dn.</param>
    /// <param name="robin">a u + b du/dn = g.</param>
    /// <param name="where">Picks the points where it is not zero, such as "x &lt; 0".</param>
    public Problem Boundary(
        string name,
        Field? dirichlet = null,
        Field? neumann = null,
        Field? flux = null,
        Robin? robin = null,
        Field? where = null
    ) =>
        Add(
            new BoundaryEntry(name, null)
            {
                Dirichlet = dirichlet,
                Neumann = neumann,
                Flux = flux,
                Robin = robin,
                Where = where,
            }
        );

    /// <summary>
    /// Gives a part of the boundary the condition beta du/dn = h (ambient - u), whatever materials it spans.
    /// </summary>
    /// <param name="name">As in <see cref="Boundary"/>.</param>
    /// <param name="h">The transfer coefficient, not below zero.</param>
    /// <param name="ambient">0 by default.</param>
    /// <param name="where">As in <see cref="Boundary"/>.</param>
    public Problem Convection(string name, Field h, Field? ambient = null, Field? where = null) =>
        Add(new BoundaryEntry(name, null) { Convection = (Required(h), ambient), Where = where });

    /// <summary>
    /// Makes a part of the boundary a floating conductor or an electrode. Its value is one unknown constant, which
    /// <see cref="Report.Potential"/> gives. Each part that a glob picks is a conductor of its own.
    /// </summary>
    /// <param name="name">As in <see cref="Boundary"/>.</param>
    /// <param name="totalFlux">
    /// The integral of beta du/dn over the part: its charge, or the current that it feeds in.
    /// </param>
    /// <param name="conductance">That of a contact in front of it; none by default.</param>
    /// <param name="where">As in <see cref="Boundary"/>.</param>
    public Problem TotalFlux(string name, Field totalFlux, Field? conductance = null, Field? where = null) =>
        Add(
            new BoundaryEntry(name, null)
            {
                TotalFlux = Required(totalFlux),
                Conductance = conductance,
                Where = where,
            }
        );

    /// <summary>Says that the material behind a part of the boundary goes on for ever.</summary>
    /// <param name="name">As in <see cref="Boundary"/>.</param>
    /// <param name="far">g, constant or linear: u - g dies away, or in 2D stays bounded. 0 by default.</param>
    /// <param name="where">As in <see cref="Boundary"/>.</param>
    public Problem Open(string name, Field? far = null, Field? where = null) =>
        Add(new BoundaryEntry(name, null) { Open = far ?? 0, Where = where });

    /// <summary>Adds strength x delta - dipole . grad delta to -div(beta grad u). Each call adds another.</summary>
    /// <param name="at">A point inside a region.</param>
    /// <param name="strength">A number, or an expression in constants.</param>
    /// <param name="dipole">Its moment along each axis.</param>
    public Problem Source(IReadOnlyList<double> at, Field? strength = null, IReadOnlyList<double>? dipole = null) =>
        Add(new SourceEntry([.. Required(at)], null) { Strength = strength, Dipole = dipole?.ToArray() });

    /// <summary>Makes u - gradient . x periodic along some axes of the bounding box.</summary>
    /// <param name="axes">Some of "x", "y" and "z".</param>
    /// <param name="gradient">The mean gradient, with a number for every axis of the geometry; 0 by default.</param>
    public Problem Periodic(IReadOnlyList<string> axes, IReadOnlyList<double>? gradient = null) =>
        Add(new PeriodicEntry([.. Required(axes)], null) { Gradient = gradient?.ToArray() });

    /// <summary>
    /// Takes a 2D geometry as the half section of a solid of revolution, with x the radius and y the axis. Fluxes,
    /// measures, means and energy are then of the solid.
    /// </summary>
    public Problem Axisymmetric() => Add(new AxisEntry(null));

    /// <summary>Resolves the names and checks the data.</summary>
    internal Setup Prepare() => Statement.Prepare(0);

    private static T Required<T>(T value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        value ?? throw new ArgumentNullException(name);
}
