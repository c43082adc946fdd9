using Cusp.Foundation;
using Cusp.Geometries;

namespace Cusp.Problems;

/// <summary>The names of one kind that a geometry has, and the errors for a name that picks none or several.</summary>
internal sealed class NameIndex(string kind, IEnumerable<string> names, Func<string, string>? advise = null)
{
    /// <summary>The rank of a plain name. That of a glob is the number of its other characters.</summary>
    public const int PlainRank = int.MaxValue - 1;

    private readonly string[] all = [.. names.Distinct()];

    public IReadOnlyList<string> All => all;

    public static NameIndex OfRegions(Geometry geometry) =>
        new("region", geometry.Pieces.SelectMany(piece => piece.Names));

    /// <summary>The parts of the boundary as it is.</summary>
    public static NameIndex OfBoundaries(Geometry geometry) => OfBoundaries(geometry, []);

    /// <summary>Those, and the groups inside the domain that a condition would make boundary.</summary>
    public static NameIndex OfPossibleBoundaries(Geometry geometry) =>
        OfBoundaries(geometry, geometry.InnerGroups.Names);

    private static NameIndex OfBoundaries(Geometry geometry, IEnumerable<string> inner) =>
        new(
            "boundary",
            geometry.Faces.Where(face => face.IsBoundary).SelectMany(face => face.Names).Concat(inner),
            name =>
                IsInterior(name, geometry.Faces)
                    ? " That group lies between two regions, where a condition is given as an interface."
                    : " A part with no name is picked with \"where\", and the whole boundary with \"*\"."
        );

    /// <summary>Whether a glob picks everything, even what has no name.</summary>
    public static bool IsEverything(string pattern) => pattern.Length > 0 && !pattern.AsSpan().ContainsAnyExcept('*');

    /// <summary>Of two entries that pick the same thing, the one of higher rank holds.</summary>
    public int Rank(string pattern) => IsPlain(pattern) ? PlainRank : pattern.Count(letter => letter != '*');

    public bool Knows(string pattern) => Names.Match(pattern, all).Length > 0;

    /// <summary>The names that a name or glob picks: at least one, unless it is "*".</summary>
    public string[] Pick(string pattern, string? place)
    {
        string[] found = Names.Match(pattern, all);
        if (found.Length > 1 && IsPlain(pattern))
        {
            throw new CuspException(
                $"{Words.At(place)}the {kind} {Words.Quote(pattern)} could be any of: {Names.List(found)}. "
                    + "Spell it as the geometry does."
            );
        }

        if (found.Length == 0 && !IsEverything(pattern))
        {
            string has = all.Length == 0 ? $"The geometry names no {kind}." : $"The geometry has: {Names.List(all)}.";
            throw new CuspException(
                $"{Words.At(place)}no {kind} {(IsPlain(pattern) ? "named" : "matches")} {Words.Quote(pattern)}. "
                    + $"{has}{advise?.Invoke(pattern)}"
            );
        }

        return found;
    }

    private static bool IsInterior(string name, Face[] faces) =>
        Names.Match(name, [.. faces.Where(face => !face.IsBoundary).SelectMany(face => face.Names)]).Length > 0;

    private bool IsPlain(string pattern) => !Names.IsGlob(pattern) || all.Contains(pattern);
}
