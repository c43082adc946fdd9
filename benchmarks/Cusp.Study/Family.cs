namespace Cusp.Study;

/// <summary>A kind of random problem, and the code that describes one.</summary>
internal sealed record Family(string Name, int Dimension, Action<RandomProblem> Describe)
{
    /// <summary>The seeds from here on are 3D parts with edges.</summary>
    public const int FirstPartSeed = 100_000;

    /// <summary>The seeds from here on have tensors, electrodes, sources, open space and the like.</summary>
    public const int FirstConditionSeed = 200_000;

    private static readonly Family Smooth = new("smooth", 2, SmoothShapes.InPlane),
        Singular = new("singular", 2, Wedges.Describe),
        Inclusions = new("inclusions", 2, Polygons.Inclusions),
        Tiles = new("tiles", 2, Polygons.Tiles),
        Shells = new("layers", 2, Layers.Circles),
        Thin = new("thin", 2, ThinLayers.Describe),
        Crossing = new("crossings", 2, Crossings.Describe),
        Front = new("fronts", 2, Fronts.Describe),
        Wave = new("waves", 2, Waves.Describe),
        Composite = new("composites", 2, Composites.Describe),
        Piecewise = new("piecewise", 2, PiecewiseData.Describe),
        Solid = new("smooth", 3, SmoothShapes.InSpace),
        Sphere = new("sphere", 3, Layers.Sphere),
        Edges = new("edges", 3, ExtrudedWedges.Describe),
        Blocks = new("blocks", 3, BlockParts.Describe),
        Curved = new("curved edges", 3, CurvedEdges.Describe);

    /// <summary>The one that is meant to be beyond the time given.</summary>
    public static Family OutOfReach { get; } = new("out of reach", 3, SmoothShapes.OutOfReach);

    /// <summary>The seeds take these in turn, so that any long range of them has the same mix.</summary>
    public static IReadOnlyList<Family> Rotation { get; } =
    [
        .. (Family[])[Smooth, Singular, Inclusions, Thin, Solid, Shells, Piecewise, Crossing, Front, Sphere],
        .. (Family[])[Smooth, Thin, Composite, Wave, Solid, Thin, Piecewise, Singular, Tiles, Crossing],
        .. (Family[])[Smooth, Front, Inclusions, Thin, Solid, Shells, Piecewise, Thin, Tiles, Wave],
        .. (Family[])[Smooth, Singular, Composite, Smooth, Solid, Thin, Piecewise, Crossing, Front, OutOfReach],
    ];

    /// <summary>The same for the seeds of parts.</summary>
    public static IReadOnlyList<Family> Parts { get; } = [Edges, Blocks, Curved, Blocks, Edges];

    /// <summary>The same for the seeds of conditions: each kind twice in the plane, revolved, and in space.</summary>
    public static IReadOnlyList<Family> Conditions { get; } =
    [
        .. from setting in ((int Dimension, bool IsRevolved)[])[(2, false), (2, true), (2, false), (3, false)]
        from kind in ((string Name, Action<RandomProblem> Describe)[])
            [
                ("shells", SourceInShells.Describe),
                ("conductors", Conductors.Describe),
                ("images", Images.AcrossInterface),
                ("open", Images.InOpenSpace),
                ("slits", Slits.Describe),
                ("shells", SourceInShells.Describe),
                ("periodic", PeriodicCells.Describe),
                ("tensors", Tensors.Describe),
                ("corners", setting.IsRevolved ? Cones.Describe : Tensors.AtCorner),
                ("bridges", Bridges.Describe),
            ]
        select new Family(kind.Name, setting.Dimension, kind.Describe) { IsAxisymmetric = setting.IsRevolved },
    ];

    /// <summary>Whether the plane is the half section of a solid about the y axis.</summary>
    public bool IsAxisymmetric { get; private init; }

    public bool IsPart => Parts.Contains(this);

    public bool HasConditions => Conditions.Contains(this);

    /// <summary>Its name, its setting, both together, as in "2D smooth", and its range of seeds.</summary>
    public string[] Labels =>
        [
            Name,
            Setting,
            ToString(),
            .. IsPart ? ["parts"] : (string[])[],
            .. HasConditions ? ["conditions"] : (string[])[],
        ];

    private string Setting => IsAxisymmetric ? "RZ" : $"{Dimension}D";

    public static Family Of(int seed) =>
        seed < FirstPartSeed ? Rotation[seed % Rotation.Count]
        : seed < FirstConditionSeed ? Parts[seed % Parts.Count]
        : Conditions[seed % Conditions.Count];

    public override string ToString() => $"{Setting} {Name}";
}
