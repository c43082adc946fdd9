using Cusp.Expressions;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>Decides which interface entry holds between each pair of pieces that touch, and which way round.</summary>
internal sealed class InterfaceMap
{
    private readonly Dictionary<(int Minus, int Plus), Match> matches = [];
    private readonly Material[] materials;
    private readonly Contact perfect;

    /// <param name="geometry">The shape, less its holes.</param>
    /// <param name="claims">The region of each piece.</param>
    /// <param name="materials">The coefficients of each piece.</param>
    /// <param name="entries">What the user said.</param>
    /// <param name="binder">Binds their fields.</param>
    /// <param name="across">The pieces that face each other across the sides of a periodic cell.</param>
    public InterfaceMap(
        Geometry geometry,
        Claim[] claims,
        Material[] materials,
        InterfaceEntry[] entries,
        FieldBinder binder,
        IEnumerable<(int Minus, int Plus)> across
    )
    {
        this.materials = materials;
        perfect = new Contact(new InterfaceEntry("*", "*", null), binder);

        // A name means the region that goes by it. Only a name that no region goes by means the geometry's group.
        HashSet<string> regions = [.. claims.Select(claim => claim.Name)];
        string[][] aliases =
        [
            .. geometry.Pieces.Zip(claims, (piece, claim) =>
                (string[])[claim.Name, .. piece.Names.Where(name => !regions.Contains(name))]
            ),
        ];
        var names = new NameIndex("region", aliases.SelectMany(alias => alias));
        (int Minus, int Plus)[] pairs =
        [
            .. geometry
                .Faces.Where(face => !face.IsBoundary)
                .Select(face => (face.Minus, face.Plus))
                .Union(across.Where(pair => claims[pair.Minus].Name != claims[pair.Plus].Name)),
        ];
        ILookup<(int Minus, int Plus), Match> candidates = entries.SelectMany(MatchesOf).ToLookup(match => match.Pair);
        foreach (IGrouping<(int Minus, int Plus), Match> pair in candidates)
        {
            matches[pair.Key] = Winner([.. pair], claims[pair.Key.Minus].Name, claims[pair.Key.Plus].Name);
        }

        List<Match> MatchesOf(InterfaceEntry entry)
        {
            HashSet<string> minus = [.. names.Pick(entry.Minus, entry.Place)],
                plus = [.. names.Pick(entry.Plus, entry.Place)];
            var contact = new Contact(entry, binder);
            long rank = (long)names.Rank(entry.Minus) + names.Rank(entry.Plus);
            List<Match> found =
            [
                .. pairs
                    .Where(pair => minus.Overlaps(aliases[pair.Minus]) && plus.Overlaps(aliases[pair.Plus]))
                    .Select(pair => new Match(pair, contact, false, rank)),
                .. pairs
                    .Where(pair => minus.Overlaps(aliases[pair.Plus]) && plus.Overlaps(aliases[pair.Minus]))
                    .Select(pair => new Match(pair, contact, true, rank)),
            ];
            IEnumerable<string> touching = pairs
                .Select(pair => $"{claims[pair.Minus].Name} and {claims[pair.Plus].Name}")
                .Distinct();
            if (found.Count > 0)
            {
                return found;
            }

            string others =
                pairs.Length == 0
                    ? "The geometry has no interface."
                    : $"There are interfaces between: {Names.List(touching)}.";
            throw new CuspException(
                $"{Words.At(entry.Place)}the regions {Words.Quote(entry.Minus)} and {Words.Quote(entry.Plus)} "
                    + $"do not touch. {others}"
            );
        }
    }

    public BoundField?[] Given(Face face) => matches.GetValueOrDefault((face.Minus, face.Plus))?.Contact.Given ?? [];

    public InterfaceData Evaluate(Face face, SurfacePoints at, Func<BoundField?, BoundField?> branch)
    {
        Match? match = matches.GetValueOrDefault((face.Minus, face.Plus));
        return (match?.Contact ?? perfect).Evaluate(
            at.Points,
            at.Normals,
            materials[face.Minus],
            materials[face.Plus],
            match is { Reversed: true },
            branch
        );
    }

    /// <summary>Between points of a periodic cell's side and their images, behind which is another piece.</summary>
    public InterfaceData Evaluate((int Minus, int Plus) pieces, SurfacePoints at, Points images)
    {
        Match? match = matches.GetValueOrDefault(pieces);
        return (match?.Contact ?? perfect).Evaluate(
            at.Points,
            at.Normals,
            materials[pieces.Minus],
            materials[pieces.Plus],
            match is { Reversed: true },
            field => field,
            images
        );
    }

    private Match Winner(List<Match> candidates, string minus, string plus)
    {
        Match best = candidates.MaxBy(match => match.Rank)!;
        InterfaceEntry entry = best.Contact.Entry;
        if (
            candidates.Find(match =>
                match.Rank == best.Rank && match != best && !(match.Contact == best.Contact && best.Contact.IsSymmetric)
            ) is
            { } rival
        )
        {
            string place = Words.At(rival.Contact.Entry.Place),
                faces = $"the faces between {Words.Quote(minus)} and {Words.Quote(plus)}";
            throw new CuspException(
                rival.Contact == best.Contact
                    ? $"{place}{entry.Title} fits {faces} either way round, so the sign of its data is not clear. "
                        + "Name the two sides apart."
                    : $"{place}{faces} are given twice: as {entry.Title}, and as {rival.Contact.Entry.Title}. "
                        + "Keep one of the two."
            );
        }

        FieldBinder.RequireExact(entry.Fields, entry.Title, materials[best.Pair.Minus]);
        FieldBinder.RequireExact(entry.Fields, entry.Title, materials[best.Pair.Plus]);
        return best;
    }

    private sealed record Match((int Minus, int Plus) Pair, Contact Contact, bool Reversed, long Rank);
}
