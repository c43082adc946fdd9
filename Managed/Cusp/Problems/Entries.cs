using Cusp.Foundation;

namespace Cusp.Problems;

/// <summary>
/// What the user said about a region or a glob of regions. <paramref name="Place"/> is where a file said it.
/// </summary>
internal sealed record RegionEntry(string Name, string? Place)
{
    public Field? Beta { get; init; }

    public Field? Alpha { get; init; }

    public Field? F { get; init; }

    public Field? Exact { get; init; }

    /// <summary>[point][axis]: a point in each piece that it picks, or null to pick by name.</summary>
    public double[]? At { get; init; }

    public bool IsHole { get; init; }

    public string Title => $"region {Words.Quote(Name)}";

    public IEnumerable<(string Key, Field? Field)> Fields =>
        [("beta", Beta), ("alpha", Alpha), ("f", F), ("exact", Exact)];

    public bool Agrees(RegionEntry other) =>
        IsHole == other.IsHole && Fields.Zip(other.Fields).All(pair => Field.Same(pair.First.Field, pair.Second.Field));
}

/// <summary>What the user said about the faces between two regions.</summary>
internal sealed record InterfaceEntry(string Minus, string Plus, string? Place)
{
    public Field? Jump { get; init; }

    public Field? FluxJump { get; init; }

    public Field? Conductance { get; init; }

    public string Title => $"the interface between {Words.Quote(Minus)} and {Words.Quote(Plus)}";

    public IEnumerable<(string Key, Field? Field)> Fields =>
        [("jump", Jump), ("flux_jump", FluxJump), ("conductance", Conductance)];
}

/// <summary>What the user said about a part of the boundary.</summary>
internal sealed record BoundaryEntry(string Name, string? Place)
{
    public const string Kinds = "dirichlet, neumann, flux, robin, convection, total_flux and open";

    public Field? Dirichlet { get; init; }

    public Field? Neumann { get; init; }

    public Field? Flux { get; init; }

    public Robin? Robin { get; init; }

    public (Field H, Field? Ambient)? Convection { get; init; }

    public Field? TotalFlux { get; init; }

    /// <summary>That of the contact in front of an electrode with a <see cref="TotalFlux"/>.</summary>
    public Field? Conductance { get; init; }

    public Field? Open { get; init; }

    public Field? Where { get; init; }

    /// <summary>Its place among the terminals of a matrix, and the value that it is held at.</summary>
    public (int Index, double Level)? Terminal { get; init; }

    public string Title => $"boundary {Words.Quote(Name)}";

    public int Conditions =>
        new object?[] { Dirichlet, Neumann, Flux, Robin, Convection, TotalFlux, Open }.Count(condition =>
            condition is not null
        );

    public IEnumerable<(string Key, Field? Field)> Fields =>
        [
            ("dirichlet", Dirichlet),
            ("neumann", Neumann),
            ("flux", Flux),
            ("robin a", Robin?.A),
            ("robin b", Robin?.B),
            ("robin g", Robin?.G),
            ("convection h", Convection?.H),
            ("ambient", Convection?.Ambient),
            ("total_flux", TotalFlux),
            ("conductance", Conductance),
            ("open", Open),
            ("where", Where),
        ];

    public bool Agrees(BoundaryEntry other) =>
        Terminal == other.Terminal
        && Fields.Zip(other.Fields).All(pair => Field.Same(pair.First.Field, pair.Second.Field));
}

/// <summary>A point source, a dipole, or both at one place.</summary>
internal sealed record SourceEntry(double[] At, string? Place)
{
    public Field? Strength { get; init; }

    public double[]? Dipole { get; init; }

    public string Title => $"the source at {Words.Point(At)}";
}

/// <summary>The axes along which u less a linear function repeats.</summary>
internal sealed record PeriodicEntry(string[] Axes, string? Place)
{
    /// <summary>That of the linear function, along every axis of the geometry; null for none.</summary>
    public double[]? Gradient { get; init; }

    /// <summary>In its place, the rise of u over the cell along each of <see cref="Axes"/>.</summary>
    public double[]? Drops { get; init; }
}

/// <summary>Says that a problem is axisymmetric.</summary>
internal sealed record AxisEntry(string? Place);
