using Cusp.Foundation;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Meshes;

/// <summary>
/// Makes sheets: facets that are boundary on both their sides. Each is fitted once, so its sides agree exactly.
/// </summary>
internal static class Sheets
{
    /// <summary>
    /// Reads the sides of a mesh that touch as slits, and makes each two that have their nodes in the same places one
    /// sheet. It refuses those that overlap, and those that have no name to give a condition by.
    /// </summary>
    public static Skeleton OfSlits(Skeleton skeleton, List<string> notes)
    {
        Contact[] contacts = [.. Contacts.Find(skeleton, interfacesToo: false)];
        if (contacts.Length == 0)
        {
            return skeleton;
        }

        Facet[] facets = skeleton.Facets;
        Dictionary<int, int> twins = Welding.Twins(
            skeleton.Points,
            facets.Where(facet => facet.Plus == Geometry.Outside).SelectMany(facet => facet.Nodes).Distinct()
        );
        Dictionary<int, int> partners = Partners(skeleton, twins);

        // A side that has no name takes that of the other.
        string[] NamesOf(int f) =>
            facets[f].Names.Length == 0 && partners.TryGetValue(f, out int other)
                ? facets[other].Names
                : facets[f].Names;
        Contact[] sides =
        [
            .. contacts.Where(contact => !partners.ContainsKey(contact.Facet)),
            .. partners.Select(pair => new Contact(pair.Key, facets[pair.Value].Minus, IsFlush: true)),
        ];
        CuspException Fault(Contact side) =>
            Contacts.Fault(skeleton, facets[side.Facet], side.Beyond, partners.ContainsKey(side.Facet));
        if (Array.Find(sides, side => !side.IsFlush || NamesOf(side.Facet).Length == 0) is Contact flaw)
        {
            throw Fault(flaw);
        }

        Proviso[] provisos =
        [
            .. sides
                .DistinctBy(side => NamesOf(side.Facet))
                .Select(side => new Proviso(NamesOf(side.Facet), () => Fault(side).Message)),
        ];
        notes.Add(
            "These groups hold sides that touch without sharing nodes, which are a slit if a condition names them: "
                + $"{Names.List(provisos.Select(proviso => proviso.Names[0]).Distinct())}."
        );

        // Of nodes in one place, that on a point or curve of the model is kept, since it tells of a corner.
        Dictionary<int, int> merged = partners
            .Keys.SelectMany(f => facets[f].Nodes)
            .Distinct()
            .GroupBy(node => twins.GetValueOrDefault(node, node))
            .Select(same => (Nodes: same, Kept: same.MinBy(node => (skeleton.Mesh.NodeEntities?[node], node))))
            .SelectMany(same => same.Nodes, (same, node) => (node, same.Kept))
            .ToDictionary();
        Facet Fused(Facet facet, int f) =>
            !partners.TryGetValue(f, out int other) ? facet
            : facet.IsReversed ? facet with { Behind = facets[other].Minus, Names = NamesOf(other), Back = NamesOf(f) }
            : facet with { Ahead = facets[other].Minus, Names = NamesOf(f), Back = NamesOf(other) };
        (uint, int) Rank(int f) => ((uint)(facets[f].Entity - 1), f);
        return skeleton with
        {
            Facets =
            [
                .. from f in Enumerable.Range(0, facets.Length)
                where !partners.TryGetValue(f, out int other) || Rank(f).CompareTo(Rank(other)) < 0
                select Fused(facets[f], f) with
                {
                    Nodes = Array.ConvertAll(facets[f].Nodes, node => merged.GetValueOrDefault(node, node)),
                },
            ],
            Provisos = provisos,
        };
    }

    /// <summary>
    /// Turns the sheets within one piece to face as their neighbours do. Until then the names of a sheet are those
    /// behind its normal.
    /// </summary>
    public static Skeleton Oriented(Skeleton skeleton)
    {
        Facet[] facets = skeleton.Facets;
        var sets = new OrientedSets(facets.Length);
        var ridges =
            from f in Enumerable.Range(0, facets.Length)
            where facets[f].Behind == facets[f].Ahead
            from ridge in Ridges(facets[f])
            group (Facet: f, ridge.IsRising) by ridge.Nodes;
        foreach (var uses in ridges)
        {
            if (uses.ToArray() is [var one, var other])
            {
                sets.Join(one.Facet, other.Facet, opposite: one.IsRising == other.IsRising);
            }
        }

        Facet Turned(Facet facet, int f) =>
            facet.Back is null ? facet
            : (facet with { IsTurned = sets.Find(f).IsFlipped }) is { IsReversed: true } turned
                ? turned with
                {
                    Names = facet.Back,
                    Back = facet.Names,
                }
            : facet;
        return skeleton with { Facets = [.. facets.Select(Turned)] };
    }

    /// <summary>Its ends or its sides. Neighbours that face alike run through one in opposite ways.</summary>
    private static IEnumerable<((int, int) Nodes, bool IsRising)> Ridges(Facet facet) =>
        from k in Enumerable.Range(0, facet.Type.CornerCount)
        let a = facet.Nodes[k]
        let b = facet.Nodes[(k + 1) % facet.Type.CornerCount]
        select facet.Type.Dimension == 1 ? ((a, a), k == 0) : ((Math.Min(a, b), Math.Max(a, b)), a < b);

    /// <summary>For each facet of the boundary that lies back to back with another, that other.</summary>
    private static Dictionary<int, int> Partners(Skeleton skeleton, Dictionary<int, int> twins)
    {
        Facet[] facets = skeleton.Facets;
        Vector3D Outward(int f) =>
            (facets[f].IsReversed ? -1 : 1)
            * FacetShapes.Normal(FacetShapes.Simplices(facets[f], skeleton.Points).First());
        Dictionary<int, int> partners = [];
        var places =
            from f in Enumerable.Range(0, facets.Length)
            where facets[f].Plus == Geometry.Outside
            group f by string.Join(' ', facets[f].Nodes.Select(node => twins.GetValueOrDefault(node, node)).Order());
        foreach (IGrouping<string, int> same in places)
        {
            if (same.ToArray() is [int one, int other] && Outward(one).Dot(Outward(other)) < 0)
            {
                (partners[one], partners[other]) = (other, one);
            }
        }

        return partners;
    }
}
