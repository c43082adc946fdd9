using Cusp.Foundation;
using Cusp.Geometries;

namespace Cusp.Problems;

/// <summary>Curves and surfaces inside the domain that boundary entries name: thin electrodes and walls.</summary>
internal static class InnerParts
{
    /// <summary>
    /// The geometry in which they are boundary on both their sides. One that is closed, or runs right across a piece,
    /// divides it. Neither "*" nor an entry with "where" names any, nor a glob that picks some of the outer boundary.
    /// </summary>
    public static Opened Open(Geometry geometry, BoundaryEntry[] entries, Func<int, bool> isHole)
    {
        InnerGroups groups = geometry.InnerGroups;
        IReadOnlyList<string> all = NameIndex.OfPossibleBoundaries(geometry).All;
        HashSet<string> outer =
        [
            .. geometry
                .Faces.Where(face => face.IsBoundary || isHole(face.Minus) || isHole(face.Plus))
                .SelectMany(face => face.Names)
                .Concat(geometry.Pieces.Where((_, piece) => isHole(piece)).SelectMany(piece => piece.Names)),
        ];
        HashSet<string> slits = [.. groups.Provisos.SelectMany(proviso => proviso.Names)];
        IEnumerable<string> NamedBy(string pattern) =>
            Names.Match(pattern, all) is var found
            && !all.Contains(pattern)
            && Names.IsGlob(pattern)
            && outer.Overlaps(found)
                ? found.Where(slits.Contains)
                : found;
        HashSet<string> named =
        [
            .. entries
                .Where(entry => entry.Where is null && !NameIndex.IsEverything(entry.Name))
                .SelectMany(entry => NamedBy(entry.Name)),
        ];
        if (Array.Find(groups.Provisos, proviso => !named.Overlaps(proviso.Names)) is Proviso unmet)
        {
            throw new CuspException(
                $"{unmet.Fault()} If a thin electrode or wall is meant, "
                    + $"give boundary {Words.Quote(unmet.Names[0])} a condition."
            );
        }

        RequireWhole(geometry, entries, outer);
        return (named.Overlaps(groups.Names) ? groups.Open(named, isHole) : null) ?? Opened.InOrder(geometry);
    }

    /// <summary>A "where" under such a name would pick from the outer boundary instead.</summary>
    private static void RequireWhole(Geometry geometry, BoundaryEntry[] entries, HashSet<string> outer)
    {
        string[] inner = [.. geometry.InnerGroups.Names.Except(NameIndex.OfRegions(geometry).All).Except(outer)];
        bool Narrows(BoundaryEntry entry) =>
            entry.Where is not null && !Names.IsGlob(entry.Name) && Names.Match(entry.Name, inner).Length > 0;
        if (Array.Find(entries, Narrows) is BoundaryEntry narrowing)
        {
            throw new CuspException(
                $"{Words.At(narrowing.Place)}{narrowing.Title} lies inside the domain, "
                    + "so \"where\" cannot narrow it. Give the part a group of its own, or this entry another name."
            );
        }
    }
}
