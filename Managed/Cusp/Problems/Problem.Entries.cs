using Cusp.Foundation;
using Cusp.Problems;

namespace Cusp;

// Takes in entries from a program or a file, and refuses at once what is wrong with one alone.
public sealed partial class Problem
{
    internal Problem Add(AxisEntry entry)
    {
        AxisymmetricSetup.Check(Geometry, entry);
        axis = entry;
        return this;
    }

    internal Problem Add(PeriodicEntry entry)
    {
        PeriodicCell.Check(Geometry, entry);
        periodic = entry;
        return this;
    }

    internal Problem Add(SourceEntry entry)
    {
        Problems.Source.Check(Geometry, entry);
        sources.Add(entry);
        return this;
    }

    internal Problem Add(RegionEntry entry)
    {
        ArgumentNullException.ThrowIfNull(entry.Name, "name");
        CheckSyntax(entry.Title, entry.Fields);
        if (entry.At is { } at && (at.Length == 0 || at.Length % Geometry.Dimension != 0))
        {
            throw new CuspException(
                $"{Words.At(entry.Place)}\"at\" of {entry.Title} has {at.Length} numbers. "
                    + $"A point of this geometry has {Geometry.Dimension}."
            );
        }

        string key =
            entry.At is null && !regions.ContainsKey(entry.Name)
                ? Spelling(regionNames, entry.Name, entry.Place)
                : entry.Name;
        RegionEntry? old = Earlier(regions, key, entry.Place, entry.Title, other => other.Place);
        regions[key] = entry with
        {
            Beta = entry.Beta ?? old?.Beta,
            Alpha = entry.Alpha ?? old?.Alpha,
            F = entry.F ?? old?.F,
            Exact = entry.Exact ?? old?.Exact,
            At = entry.At ?? old?.At,
        };
        return this;
    }

    internal Problem Add(InterfaceEntry entry)
    {
        ArgumentNullException.ThrowIfNull(entry.Minus, "minus");
        ArgumentNullException.ThrowIfNull(entry.Plus, "plus");
        CheckSyntax(entry.Title, entry.Fields);
        bool hasJumps = entry.Jump is not null || entry.FluxJump is not null;
        if (entry.FluxJump is not null && entry.Conductance is not null)
        {
            throw new CuspException(
                $"{Words.At(entry.Place)}{entry.Title} has both a conductance and a flux_jump. "
                    + "Give conductance or flux_jump, with or without a jump."
            );
        }

        var names = new NameIndex(
            "region",
            regionNames.All.Concat(regions.Values.Where(region => region.At is not null).Select(region => region.Name))
        );
        (string, string) key = (Spelling(names, entry.Minus, entry.Place), Spelling(names, entry.Plus, entry.Place));
        InterfaceEntry? old = Earlier(interfaces, key, entry.Place, entry.Title, other => other.Place);
        interfaces[key] = entry.Conductance is not null
            ? entry
            : entry with
            {
                Jump = entry.Jump ?? old?.Jump,
                FluxJump = entry.FluxJump ?? old?.FluxJump,
                Conductance = hasJumps ? null : old?.Conductance,
            };
        return this;
    }

    internal Problem Add(BoundaryEntry entry)
    {
        ArgumentNullException.ThrowIfNull(entry.Name, "name");
        CheckSyntax(entry.Title, entry.Fields);
        string? fault = entry switch
        {
            { Conditions: > 1 } => $"has more than one condition. Give one of {BoundaryEntry.Kinds}",
            { Robin: { A: null } or { B: null } } => "needs both a and b for robin",
            { Conductance: not null, TotalFlux: null } =>
                "has a conductance, which goes with total_flux. For a given value behind a contact, use convection",
            _ => null,
        };
        if (fault is not null)
        {
            throw new CuspException($"{Words.At(entry.Place)}{entry.Title} {fault}.");
        }

        // Holes add to the boundary, so with any of them the name is checked only when the problem is solved.
        bool isOwnName = entry.Where is not null || boundaries.ContainsKey(entry.Name);
        bool mayBeRim = regions.Values.Any(region => region.IsHole) && !boundaryNames.Knows(entry.Name);
        string key = isOwnName || mayBeRim ? entry.Name : Spelling(boundaryNames, entry.Name, entry.Place);
        BoundaryEntry? old = Earlier(boundaries, key, entry.Place, entry.Title, other => other.Place);
        boundaries[key] = (entry.Conditions == 0 ? old ?? entry : entry) with { Where = entry.Where ?? old?.Where };
        return this;
    }

    private static void CheckSyntax(string title, IEnumerable<(string Key, Field? Field)> fields)
    {
        foreach ((string key, Field? field) in fields)
        {
            field?.CheckSyntax($"{key} of {title}");
        }
    }

    /// <summary>Checks a name, and gives the geometry's spelling of it so that two spellings share an entry.</summary>
    private static string Spelling(NameIndex names, string name, string? place) =>
        names.Pick(name, place) is [string only] && !Names.IsGlob(name) ? only : name;

    // A caller may change its mind, but a file that says one thing twice is a mistake.
    private static T? Earlier<TKey, T>(
        OrderedDictionary<TKey, T> entries,
        TKey key,
        string? place,
        string title,
        Func<T, string?> placeOf
    )
        where TKey : notnull
        where T : class =>
        entries.TryGetValue(key, out T? old) && place is not null
            ? throw new CuspException($"{place}: {title} was already given at {placeOf(old)}. Keep one of the two.")
            : old;
}
