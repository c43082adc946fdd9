using Cusp.Formats;
using Cusp.Foundation;
using Cusp.Problems;

namespace Cusp;

/// <summary>What a problem file holds.</summary>
public sealed class ProblemFile
{
    private static readonly string[] Tables =
    [
        "geometry",
        "constants",
        "region",
        "interface",
        "boundary",
        "source",
        "periodic",
        "solver",
    ];

    private ProblemFile(Problem problem, SolverOptions options)
    {
        Problem = problem;
        Options = options;
    }

    /// <summary>The geometry, coefficients and conditions.</summary>
    public Problem Problem { get; }

    /// <summary>The settings in [solver].</summary>
    public SolverOptions Options { get; }

    /// <summary>Reads a problem file and the files that it names.</summary>
    public static ProblemFile Load(string path) => Load(path, FileReaders.Library);

    /// <summary>Reads the text of a problem file.</summary>
    /// <param name="text">The TOML.</param>
    /// <param name="path">
    /// The name that messages give it. The files that it names are looked for beside this path.
    /// </param>
    public static ProblemFile Parse(string text, string path = "problem.toml") =>
        Parse(text, path, FileReaders.Library);

    internal static ProblemFile Load(string path, FileReaders readers)
    {
        ArgumentNullException.ThrowIfNull(path);
        byte[] bytes = InputFile.ReadBytes(path, Limits.ProblemFileBytes);
        string text = TextDecoder.Decode(bytes);
        return
            text.Contains('\0')
            || text.StartsWith("$MeshFormat", StringComparison.Ordinal)
            || DxfReader.Recognises(bytes)
            ? throw new CuspException(
                $"{path}: this is not a problem file, which is TOML text. "
                    + "For a mesh or a drawing, \"cusp init\" writes one."
            )
            : Parse(text, path, readers);
    }

    internal static ProblemFile Parse(string text, string path, FileReaders readers)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(path);
        Limits.Require(text.Length, Limits.ProblemFileBytes, $"{path}: the number of characters");
        Dictionary<string, TomlNode> tables = new TomlReader(path).Read(text).Entries("a problem file", Tables);
        IEnumerable<TomlNode> Children(string table) =>
            tables.GetValueOrDefault(table)?.Table.Values.AsEnumerable() ?? [];

        string folder = Path.GetDirectoryName(path) ?? "";
        TomlNode shape = tables.GetValueOrDefault("geometry")
            ?? throw new CuspException(
                $"{path}: there is no [geometry] table. Add one, for example with file = \"mesh.msh\"."
            );
        var constants = new ConstantTable();
        Define(constants, Children("constants"), dimension: 1);
        var geometry = new GeometrySection(shape, folder, readers, constants);
        var problem = new Problem(geometry.Read(), constants, path);
        if (geometry.Axis is AxisEntry axis)
        {
            problem.Add(axis);
        }

        // Only now is it known which of y, z, x2 and so on are coordinates.
        int dimension = problem.Geometry.Dimension;
        Define(constants, Children("constants"), dimension);
        var read = new EntryReader(constants, dimension);
        Children("region").ToList().ForEach(node => problem.Add(read.Region(node)));
        tables.GetValueOrDefault("interface")?.OneOrMore.ForEach(node => problem.Add(EntryReader.Interface(node)));
        Children("boundary").ToList().ForEach(node => problem.Add(EntryReader.Boundary(node)));
        tables.GetValueOrDefault("source")?.OneOrMore.ForEach(node => problem.Add(read.Source(node)));
        if (tables.TryGetValue("periodic", out TomlNode? periodic))
        {
            problem.Add(read.Periodic(periodic));
        }

        Dictionary<string, TomlNode> settings = tables
            .GetValueOrDefault("solver")
            ?.Entries("[solver]", [.. SolverSettings.Keys])
            ?? [];
        var options = new SolverOptions();
        foreach ((string key, TomlNode setting) in settings)
        {
            options = setting.Placed(() => SolverSettings.Apply(options, key, setting.Text, folder, dimension));
        }

        return new ProblemFile(problem, options);
    }

    private static void Define(ConstantTable constants, IEnumerable<TomlNode> nodes, int dimension)
    {
        foreach (TomlNode node in nodes)
        {
            constants.Set(node.Key, node.Field, dimension);
        }
    }
}
