using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>All that the user said of a problem, before any name is resolved.</summary>
/// <param name="Geometry">Its shape.</param>
/// <param name="File">The file that it was read from, for messages about no line in particular.</param>
/// <param name="Constants">The values of its constants.</param>
internal sealed record Statement(Geometry Geometry, string? File, IReadOnlyDictionary<string, double> Constants)
{
    public required RegionEntry[] Regions { get; init; }

    public required InterfaceEntry[] Interfaces { get; init; }

    public required BoundaryEntry[] Boundaries { get; init; }

    public required SourceEntry[] Sources { get; init; }

    public required PeriodicEntry? Periodic { get; init; }

    public required AxisEntry? Axis { get; init; }

    /// <summary>Resolves the names and checks the data.</summary>
    /// <param name="featureSize">That of the smallest part that a callback picks; 0 if it is not known.</param>
    public Setup Prepare(double featureSize) =>
        new ProblemSetup(this, featureSize) is var setup && Axis is null ? setup : new AxisymmetricSetup(setup);

    /// <summary>
    /// The same operator, driven only by values on some parts of the boundary. Those values are unrelated to one
    /// another, so that a solution has all the roughness that any one terminal causes.
    /// </summary>
    public Statement DrivenByTerminals(IReadOnlyList<string> names)
    {
        string[] known =
        [
            .. Geometry
                .Faces.SelectMany(face => face.Names)
                .Concat(Geometry.InnerGroups.Names)
                .Concat(Regions.Where(region => region.IsHole).SelectMany(HoleNames))
                .Concat(Boundaries.Where(entry => entry.Where is not null).Select(entry => entry.Name))
                .Distinct(),
        ];
        string[] terminals =
        [
            .. names.SelectMany(name =>
                Names.Match(name, known).OrderBy(Padded, StringComparer.Ordinal).DefaultIfEmpty(name)
            ),
        ];
        if (terminals.Length == 0 || terminals.CountBy(name => name).Any(name => name.Value > 1))
        {
            throw new CuspException(
                terminals.Length == 0
                    ? "a matrix needs at least one terminal. Name some parts of the boundary."
                    : $"a terminal is named twice among: {Names.List(terminals)}. Name each once."
            );
        }

        Statement rest = Unloaded();
        double[] levels = Unrelated(terminals.Length);
        BoundaryEntry[] driven =
        [
            .. terminals.Select((name, i) => rest.EntryFor(name) with { Terminal = (i, levels[i]) }),
        ];
        BoundaryEntry Replaced(BoundaryEntry entry) =>
            Array.Find(driven, own =>
                !Names.IsGlob(entry.Name) && Names.Match(entry.Name, terminals).Contains(own.Name)
            ) ?? entry;
        return rest with { Boundaries = [.. rest.Boundaries.Select(Replaced).Union(driven)] };
    }

    /// <summary>Likewise, driven only by the mean gradient of a periodic cell.</summary>
    public Statement DrivenByGradient()
    {
        int dimension = Geometry.Dimension;
        PeriodicEntry cell = Periodic
            ?? new([.. Enumerable.Range(0, dimension).Select(k => Words.Axis(k, dimension))], null);
        double[] drops = Unrelated(cell.Axes.Length);
        return Unloaded() with { Periodic = cell with { Gradient = null, Drops = drops } };
    }

    /// <summary>Of alternating signs, and sizes from a half to 1.</summary>
    private static double[] Unrelated(int count)
    {
        var random = new RandomStream(0);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => (i % 2 == 0 ? 1 : -1) * (i == 0 ? 1 : 0.5 + random.Uniform() / 2)),
        ];
    }

    /// <summary>With a number at its end padded, so that e2 sorts before e10.</summary>
    private static string Padded(string name) =>
        name.TrimEnd([.. "0123456789"]) is var stem ? stem + name[stem.Length..].PadLeft(20, '0') : name;

    private static Field? Zeroed(Field? field) => field is null ? null : Field.FromNumber(0);

    private IEnumerable<string> HoleNames(RegionEntry hole) =>
        hole.At is null
            ? Names.Match(hole.Name, [.. Geometry.Pieces.SelectMany(piece => piece.Names).Distinct()])
            : [hole.Name];

    /// <summary>A terminal keeps any film or contact in front of it. Otherwise its value is given.</summary>
    private BoundaryEntry EntryFor(string terminal)
    {
        BoundaryEntry? own = Boundaries
            .Where(entry =>
                (entry.Where is null || !Names.IsGlob(entry.Name)) && Names.Match(entry.Name, [terminal]).Length > 0
            )
            .MaxBy(entry => Names.IsGlob(entry.Name) ? entry.Name.Count(letter => letter != '*') : int.MaxValue);
        var bare = new BoundaryEntry(terminal, own?.Place) { Where = own?.Where };
        return own switch
        {
            { Robin: not null } or { Convection: not null } => own with { Name = terminal },
            { Conductance: Field h } => bare with { Convection = (h, null) },
            _ => bare with { Dirichlet = 0 },
        };
    }

    private Statement Unloaded() =>
        this with
        {
            Regions = Array.ConvertAll(Regions, entry => entry with { F = 0, Exact = Zeroed(entry.Exact) }),
            Interfaces = Array.ConvertAll(Interfaces, entry => entry with { Jump = null, FluxJump = null }),
            Boundaries = Array.ConvertAll(Boundaries, entry =>
                entry with
                {
                    Dirichlet = Zeroed(entry.Dirichlet),
                    Neumann = Zeroed(entry.Neumann),
                    Flux = Zeroed(entry.Flux),
                    Robin = entry.Robin is null ? null : entry.Robin with { G = null },
                    Convection = entry.Convection is var (h, _) ? (h, null) : null,
                    TotalFlux = Zeroed(entry.TotalFlux),
                    Open = Zeroed(entry.Open),
                }
            ),
            Sources = [],
            Periodic = Periodic is null ? null : Periodic with { Gradient = null },
        };
}
