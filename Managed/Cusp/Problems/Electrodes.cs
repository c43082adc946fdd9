using Cusp.Foundation;
using Cusp.Geometries;

namespace Cusp.Problems;

/// <summary>A part of the boundary with one value of u on it, or behind a contact.</summary>
/// <param name="Name">The part.</param>
/// <param name="Faces">Its faces.</param>
/// <param name="Given">The flux through it if it floats, and its value if it is a terminal.</param>
internal sealed record Electrode(string Name, Face[] Faces, double Given);

/// <summary>A problem's electrodes. They are numbered with the floating ones first.</summary>
internal sealed class Electrodes
{
    private readonly Dictionary<Face, int> indexOf = [];

    /// <param name="linked">Faces with their conditions, and the parts for which those hold.</param>
    /// <param name="entries">The boundary entries, in the user's order.</param>
    public Electrodes((Face Face, BoundaryCondition Condition, string Part)[] linked, BoundaryEntry[] entries)
        : this(
            [
                .. from use in linked
                where use.Condition.TotalFlux is not null
                orderby Array.IndexOf(entries, use.Condition.Entry)
                group use.Face by (use.Part, Flux: use.Condition.TotalFlux!.Value) into faces
                select new Electrode(faces.Key.Part, [.. faces], faces.Key.Flux),
            ],
            [
                .. from entry in entries
                where entry.Terminal is not null
                orderby entry.Terminal!.Value.Index
                select Terminal(entry, [.. linked.Where(use => use.Condition.Entry == entry).Select(use => use.Face)]),
            ]
        ) { }

    private Electrodes(Electrode[] floating, Electrode[] terminals)
    {
        (Floating, Terminals, All) = (floating, terminals, [.. floating, .. terminals]);
        foreach ((int index, Electrode electrode) in All.Index())
        {
            Array.ForEach(electrode.Faces, face => indexOf[face] = index);
        }
    }

    /// <summary>Those whose values are unknown.</summary>
    public Electrode[] Floating { get; }

    /// <summary>Those of a matrix.</summary>
    public Electrode[] Terminals { get; }

    public Electrode[] All { get; }

    /// <summary>The number of the electrode that a face belongs to, or -1.</summary>
    public int On(Face? face) => face is null ? -1 : indexOf.GetValueOrDefault(face, -1);

    public Electrodes Unloaded() =>
        new([.. Floating.Select(own => own with { Given = 0 })], [.. Terminals.Select(own => own with { Given = 0 })]);

    private static Electrode Terminal(BoundaryEntry entry, Face[] faces) =>
        faces.Length > 0
            ? new Electrode(entry.Name, faces, entry.Terminal!.Value.Level)
            : throw new CuspException(
                $"the terminal {Words.Quote(entry.Name)} has no part of the boundary to itself. "
                    + "A \"where\" entry or another terminal holds all of it."
            );
}
