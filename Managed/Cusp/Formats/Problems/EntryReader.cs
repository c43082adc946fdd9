using Cusp.Foundation;
using Cusp.Problems;

namespace Cusp.Formats;

/// <summary>Reads the tables of a problem file that give coefficients, conditions and sources.</summary>
internal sealed class EntryReader(ConstantTable constants, int dimension)
{
    private readonly Dictionary<string, double> values = constants.Evaluate(dimension);

    private string PointInWords => $"a point with {dimension} coordinate{(dimension == 1 ? "" : "s")}";

    public static InterfaceEntry Interface(TomlNode node)
    {
        Dictionary<string, TomlNode> entries = node.Entries(
            "[[interface]]",
            "between",
            "jump",
            "flux_jump",
            "conductance"
        );
        TomlNode between = entries.GetValueOrDefault("between")
            ?? throw node.Fault("an interface needs between = [\"MINUS\", \"PLUS\"], the names of its two regions.");
        return between.Value is not List<TomlNode> { Count: 2 } sides
            ? throw between.Wrong("the names of two regions, as in [\"minus\", \"plus\"]")
            : new InterfaceEntry(sides[0].Name, sides[1].Name, between.Place)
            {
                Jump = FieldOf(entries, "jump"),
                FluxJump = FieldOf(entries, "flux_jump"),
                Conductance = FieldOf(entries, "conductance"),
            };
    }

    public static BoundaryEntry Boundary(TomlNode node)
    {
        Dictionary<string, TomlNode> entries = NamedEntries(
            node,
            "boundary",
            "dirichlet",
            "neumann",
            "flux",
            "robin",
            "convection",
            "total_flux",
            "conductance",
            "open",
            "where"
        );
        return new BoundaryEntry(node.Key, node.Place)
        {
            Dirichlet = FieldOf(entries, "dirichlet"),
            Neumann = FieldOf(entries, "neumann"),
            Flux = FieldOf(entries, "flux"),
            Robin = entries.TryGetValue("robin", out TomlNode? robin) ? RobinOf(robin) : null,
            Convection = entries.TryGetValue("convection", out TomlNode? film) ? ConvectionOf(film) : null,
            TotalFlux = FieldOf(entries, "total_flux"),
            Conductance = FieldOf(entries, "conductance"),
            Open = entries.GetValueOrDefault("open") is { Value: bool } flag
                ? throw flag.Wrong("the value that u tends to far away, as in open = 0")
                : FieldOf(entries, "open"),
            Where = FieldOf(entries, "where"),
        };
    }

    public RegionEntry Region(TomlNode node)
    {
        Dictionary<string, TomlNode> entries = NamedEntries(
            node,
            "region",
            "beta",
            "alpha",
            "f",
            "exact",
            "at",
            "hole"
        );
        TomlNode? at = entries.GetValueOrDefault("at");
        List<TomlNode>? points =
            at is null ? null
            : at.Value is List<TomlNode> and [{ Value: List<TomlNode> }, ..] ? at.List
            : [at];
        return new RegionEntry(node.Key, node.Place)
        {
            Beta = entries.TryGetValue("beta", out TomlNode? beta) ? BetaOf(beta) : null,
            Alpha = FieldOf(entries, "alpha"),
            F = FieldOf(entries, "f"),
            Exact = FieldOf(entries, "exact"),
            At = points?.SelectMany(point => Vector(point, $"{PointInWords}, or a list of such points")).ToArray(),
            IsHole = entries.GetValueOrDefault("hole")?.Flag ?? false,
        };
    }

    public SourceEntry Source(TomlNode node)
    {
        Dictionary<string, TomlNode> entries = node.Entries("[[source]]", "at", "strength", "dipole");
        TomlNode at = entries.GetValueOrDefault("at")
            ?? throw node.Fault($"a source needs at = [...], {PointInWords}.");
        return new SourceEntry(FixedVector(at, PointInWords), at.Place)
        {
            Strength = FieldOf(entries, "strength"),
            Dipole = entries.TryGetValue("dipole", out TomlNode? dipole)
                ? FixedVector(dipole, $"a list of its {dimension} components")
                : null,
        };
    }

    public PeriodicEntry Periodic(TomlNode node)
    {
        Dictionary<string, TomlNode> entries = node.Entries("[periodic]", "axes", "gradient");
        TomlNode axes = entries.GetValueOrDefault("axes")
            ?? throw node.Fault("[periodic] needs the axes along which the cell repeats, as in axes = [\"x\", \"y\"].");
        return new PeriodicEntry([.. axes.OneOrMore.Select(axis => axis.Name)], axes.Place)
        {
            Gradient = entries.TryGetValue("gradient", out TomlNode? gradient)
                ? FixedVector(gradient, $"a list of {dimension} numbers, one for each axis of the geometry")
                : null,
        };
    }

    private static Dictionary<string, TomlNode> NamedEntries(TomlNode node, string kind, params string[] keys) =>
        node.Value is OrderedDictionary<string, TomlNode>
            ? node.Entries($"[{kind}.{node.Key}]", keys)
            : throw node.Fault($"{Words.Quote(node.Key)} is under [{kind}], which has no name. Write [{kind}.NAME].");

    private static Dictionary<string, TomlNode> InlineEntries(TomlNode node, string title, params string[] keys) =>
        node.Value is OrderedDictionary<string, TomlNode> ? node.Entries(title, keys) : [];

    private static Field? FieldOf(Dictionary<string, TomlNode> entries, string key) =>
        entries.GetValueOrDefault(key)?.Field;

    private static Robin RobinOf(TomlNode node)
    {
        Dictionary<string, TomlNode> entries = InlineEntries(node, "robin", "a", "b", "g");
        return FieldOf(entries, "a") is { } a && FieldOf(entries, "b") is { } b
            ? new Robin(a, b, FieldOf(entries, "g"))
            : throw node.Wrong("like {a = 1, b = 2, g = 0}, meaning a u + b du/dn = g");
    }

    private static (Field H, Field? Ambient) ConvectionOf(TomlNode node)
    {
        Dictionary<string, TomlNode> entries = InlineEntries(node, "convection", "h", "ambient");
        return FieldOf(entries, "h") is { } h
            ? (h, FieldOf(entries, "ambient"))
            : throw node.Wrong("like {h = 10, ambient = 20}, meaning beta du/dn = h (ambient - u)");
    }

    private Field BetaOf(TomlNode node)
    {
        bool IsRow(TomlNode row) =>
            row.Value is List<TomlNode> items
            && items.Count == dimension
            && items.TrueForAll(item => item.Value is not List<TomlNode>);
        Field[] FieldsOf(TomlNode row) => [.. row.List.Select(item => item.Field)];
        if (node.Value is not List<TomlNode> rows)
        {
            return node.Field;
        }

        Field tensor =
            IsRow(node) ? Field.FromDiagonal(FieldsOf(node))
            : rows.Count == dimension && rows.TrueForAll(IsRow)
                ? node.Placed(() => Field.FromTensor([.. rows.SelectMany(FieldsOf)]))
            : throw node.Wrong(
                $"one value, a list of {dimension} along the axes, or the {dimension} rows of a tensor "
                    + $"with {dimension} in each"
            );
        return tensor.From(node.Place);
    }

    private double[] Vector(TomlNode node, string expected) =>
        node.OneOrMore.Count == dimension
            ? [.. node.OneOrMore.Select(item => item.Field.Evaluate(node.Key, dimension, values))]
            : throw node.Wrong(expected);

    /// <summary>Its numbers are worked out once, so a later change to a constant in them is refused.</summary>
    private double[] FixedVector(TomlNode node, string expected)
    {
        double[] vector = Vector(node, expected);
        node.OneOrMore.ForEach(item =>
            constants.BuildIn(item.Field.Compile(node.Key, dimension, values, hasNormal: false).Constants)
        );
        return vector;
    }
}
