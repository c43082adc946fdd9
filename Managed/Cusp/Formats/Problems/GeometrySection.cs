using Cusp.Foundation;
using Cusp.Problems;

namespace Cusp.Formats;

/// <summary>Reads the [geometry] table of a problem file.</summary>
internal sealed class GeometrySection
{
    private const string Axisymmetric = "axisymmetric";

    private static readonly string[] MeshKeys = ["scale", "smooth", "entities", "weld"];

    /// <summary>The keys of each way to give a geometry, starting with the one that it cannot do without.</summary>
    private static readonly string[][] Sources =
    [
        ["file", .. MeshKeys, "join_tolerance", "layers"],
        ["nodes", "cells", .. MeshKeys],
        ["boundary_points", "interface_points"],
        ["box", "level_set", "level_set_grid", "grid_counts", "domain"],
    ];

    private readonly TomlNode section;
    private readonly Dictionary<string, TomlNode> entries;
    private readonly string folder;
    private readonly FileReaders readers;
    private readonly ConstantTable constants;
    private readonly Dictionary<string, double> values;

    public GeometrySection(TomlNode section, string folder, FileReaders readers, ConstantTable constants)
    {
        (this.section, this.folder, this.readers, this.constants) = (section, folder, readers, constants);
        entries = section.Entries("[geometry]", [.. Sources.SelectMany(keys => keys).Distinct(), Axisymmetric]);
        values = constants.Evaluate(dimension: 1);
    }

    /// <summary>Null unless the geometry is the half section of a solid of revolution.</summary>
    public AxisEntry? Axis => Find(Axisymmetric) is { Flag: true } node ? new AxisEntry(node.Place) : null;

    public Geometry Read()
    {
        string[] keys = Array.Find(Sources, source => entries.ContainsKey(source[0]))
            ?? throw section.Fault(
                "[geometry] needs one of: file; nodes and cells; boundary_points and interface_points; box."
            );
        if (entries.Keys.Except([.. keys, Axisymmetric]).FirstOrDefault() is string stray)
        {
            throw entries[stray]
                .Fault($"{stray} does not go with {keys[0]}, which takes: {string.Join(", ", keys.Skip(1))}.");
        }

        TomlNode main = entries[keys[0]];
        return main.Placed(() =>
            keys[0] switch
            {
                "file" => readers.Geometry(PathOf(main), Options()),
                "nodes" => Tables(main),
                "boundary_points" => Clouds(main),
                _ => Box(main),
            }
        );
    }

    private Geometry Tables(TomlNode nodes)
    {
        NumberTable points = readers.Table(PathOf(nodes), 0);
        TomlNode cells = Find("cells")
            ?? throw nodes.Fault("nodes needs cells as well: the table of each cell's node numbers.");
        return GeometryFile.FromTables(points, readers.Table(PathOf(cells), 0), Options());
    }

    private TomlNode? Find(string key) => entries.GetValueOrDefault(key);

    private string PathOf(TomlNode node) =>
        node.Name.Any(char.IsControl)
            ? throw node.Fault(
                "a backslash in double quotes starts an escape, such as \\t. Write the path with / or in single quotes."
            )
            : InputFile.Resolve(folder, node.Name);

    private double Number(TomlNode node)
    {
        constants.BuildIn(node.Field.Compile(node.Key, 1, values, hasNormal: false).Constants);
        return node.Field.Evaluate(node.Key, 1, values);
    }

    private Field? LevelSet(string key, int dimension)
    {
        if (Find(key) is not { } node)
        {
            return null;
        }

        constants.BuildIn(node.Field.Compile(key, dimension, values, hasNormal: false).Constants);
        return Field.FromExpression(node.Text, values).From(node.Place);
    }

    private GeometryOptions Options() =>
        new()
        {
            Scale = Find("scale") is { } scale ? Number(scale) : 1,
            Smooth = Find("smooth")?.Flag ?? true,
            Entities = Find("entities")?.Flag ?? false,
            Weld = Find("weld")?.Flag ?? false,
            JoinTolerance = Find("join_tolerance") is { } gap ? Number(gap) : null,
            Layers = Find("layers")?.OneOrMore.ConvertAll(layer => layer.Name),
        };

    private Geometry Clouds(TomlNode main)
    {
        NumberTable[] Tables(TomlNode? files) =>
            [.. (files?.OneOrMore ?? []).Select(file => file.Placed(() => readers.Table(PathOf(file), 0)))];

        NumberTable[] boundaries = Tables(main),
            interfaces = Tables(Find("interface_points")),
            all = [.. boundaries, .. interfaces];
        if (boundaries.Length == 0)
        {
            throw main.Wrong("a list of one or more files");
        }

        bool isFlat = Array.TrueForAll(all, table =>
            table.Dimension == 2
            || (table.Dimension == 3 && !table.Points(3).Where((_, i) => i % 3 == 2).Any(z => z != 0))
        );
        int dimension = isFlat ? 2 : boundaries[0].Dimension;
        if (dimension is not (2 or 3))
        {
            throw new CuspException(
                $"{boundaries[0].Source}: the table has {dimension} column{(dimension == 1 ? "" : "s")}. "
                    + "A point cloud has 2 or 3, with one point on each line."
            );
        }

        return Geometry.FromPointClouds(
            dimension,
            [.. interfaces.Select(table => (table.Source, table.Points(dimension)))],
            [.. boundaries.Select(table => (table.Source, table.Points(dimension)))]
        );
    }

    private Geometry Box(TomlNode box)
    {
        List<TomlNode> ranges = box.List is [{ Value: not List<TomlNode> }, ..] ? [box] : box.List;
        if (
            ranges.Count is 0 or > Limits.Dimension
            || !ranges.TrueForAll(range => range.Value is List<TomlNode> { Count: 2 })
        )
        {
            throw box.Wrong($"a [low, high] pair for each of 1 to {Limits.Dimension} axes, as in [[-1, 1], [0, 2]]");
        }

        double[] lower = [.. ranges.Select(range => Number(range.List[0]))],
            upper = [.. ranges.Select(range => Number(range.List[1]))];
        Field? domain = LevelSet("domain", lower.Length);
        if (Find("level_set_grid") is not { } file)
        {
            return Find("grid_counts") is { } stray
                ? throw stray.Fault("grid_counts goes with level_set_grid.")
                : Geometry.FromLevelSet(lower, upper, LevelSet("level_set", lower.Length), domain);
        }

        return Find("level_set") is { } both
            ? throw both.Fault("give level_set or level_set_grid, not both.")
            : file.Placed(() =>
            {
                NumberTable table = readers.Table(PathOf(file), 0);
                static int Whole(TomlNode count) =>
                    count.Value is long n and > 0 and <= Limits.Count
                        ? (int)n
                        : throw count.Wrong("positive whole numbers");
                int[]? counts = Find("grid_counts")?.OneOrMore.Select(Whole).ToArray();
                bool hasCoordinates =
                    table.Columns == lower.Length + 1
                    && (counts is null || counts.Aggregate(1.0, (product, n) => product * n) == table.Rows);
                GridTable grid = hasCoordinates
                    ? GridTable.FromColumns(table, lower.Length)
                    : GridTable.FromValues(table, lower, upper, counts);
                return Geometry.FromLevelSetGrid(
                    grid.FirstNode,
                    grid.LastNode,
                    grid.Counts,
                    grid.Values,
                    domain,
                    lower,
                    upper
                );
            });
    }
}
