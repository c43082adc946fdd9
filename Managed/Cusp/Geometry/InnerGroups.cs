namespace Cusp.Geometries;

/// <summary>A geometry in which some inner curves or surfaces are boundary on both their sides.</summary>
/// <param name="Geometry">The geometry.</param>
/// <param name="Origins">For each of its pieces, the one that it was, or was part of.</param>
internal sealed record Opened(Geometry Geometry, int[] Origins)
{
    /// <summary>A geometry whose pieces are as they were.</summary>
    public static Opened InOrder(Geometry geometry) => new(geometry, [.. Enumerable.Range(0, geometry.Pieces.Length)]);
}

/// <summary>
/// Something that is a flaw of the input unless it is meant as a thin electrode or wall: a curve with a loose end, or
/// sides that touch without sharing nodes.
/// </summary>
/// <param name="Names">Its groups. A condition on any of them shows that it is meant.</param>
/// <param name="Fault">The message otherwise.</param>
internal sealed record Proviso(string[] Names, Func<string> Fault);

/// <summary>The named curves or surfaces inside a geometry's domain, which a problem may give conditions.</summary>
/// <param name="Measures">The length or area of each group, on one side.</param>
/// <param name="Provisos">Those that a problem must give conditions.</param>
/// <param name="Open">Makes the groups of some names boundary, except beside the pieces that are holes.</param>
internal sealed record InnerGroups(
    (string Name, double Measure)[] Measures,
    Proviso[] Provisos,
    Func<IReadOnlySet<string>, Func<int, bool>, Opened?> Open
)
{
    public static readonly InnerGroups None = new([], [], (_, _) => null);

    public IEnumerable<string> Names => Measures.Select(group => group.Name);

    /// <summary>Adds up the measures of some parts under each of their names.</summary>
    public static (string Name, double Measure)[] Sum(IEnumerable<(string[] Names, double Measure)> parts) =>
        [
            .. from part in parts
            from name in part.Names
            group part.Measure by name into measures
            select (measures.Key, measures.Sum()),
        ];

    /// <summary>The sentence for the report on those that were opened.</summary>
    public static string Note(IEnumerable<string> names) =>
        "These groups lie inside the domain, and their conditions hold on both their sides: "
        + $"{Foundation.Names.List(names.Distinct())}.";
}
