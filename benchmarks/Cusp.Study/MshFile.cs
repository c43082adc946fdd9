namespace Cusp.Study;

/// <summary>Gmsh's numbers for the kinds of element.</summary>
internal enum MshElement
{
    Line = 1,
    Triangle,
    Quadrangle,
    Tetrahedron,
}

/// <summary>A file in MSH 2.2 in the making. Equal points are one node.</summary>
/// <param name="coordinates">A point's three coordinates in the file.</param>
internal sealed class MshFile<TPoint>(Func<TPoint, double[]> coordinates)
    where TPoint : notnull
{
    private readonly OrderedDictionary<TPoint, int> nodes = [];
    private readonly OrderedDictionary<(int Dimension, string Name), int> groups = [];
    private readonly List<string> elements = [];

    /// <summary>The tag of a physical group.</summary>
    public int Group(int dimension, string name) => Tag(groups, (dimension, name));

    public void Add(MshElement type, int group, int entity, TPoint[] corners) =>
        elements.Add(
            $"{elements.Count + 1} {(int)type} 2 {group} {entity} "
                + string.Join(' ', corners.Select(corner => Tag(nodes, corner)))
        );

    public string Text() =>
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
        + Section("PhysicalNames", [.. groups.Select(each => $"{each.Key.Dimension} {each.Value} \"{each.Key.Name}\"")])
        + Section("Nodes", [.. nodes.Select(node => $"{node.Value} {Spell(node.Key)}")])
        + Section("Elements", elements);

    private static string Section(string name, List<string> lines) =>
        $"${name}\n{lines.Count}\n{string.Join('\n', lines)}\n$End{name}\n";

    private static int Tag<T>(OrderedDictionary<T, int> tags, T key)
        where T : notnull
    {
        tags.TryAdd(key, tags.Count + 1);
        return tags[key];
    }

    private string Spell(TPoint point) => string.Join(' ', coordinates(point).Select(Formula.Spell));
}
