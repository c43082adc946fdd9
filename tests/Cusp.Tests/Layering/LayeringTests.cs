namespace Cusp.Tests.Layering;

/// <summary>The library's folders depend on one another one way only, as docs/architecture.md describes.</summary>
internal sealed class LayeringTests
{
    // Each uses only those above it.
    private static readonly Layers Library = new(
        "Foundation",
        "Numerics/Simd",
        "Numerics/Threads",
        "Numerics",
        "Numerics/Dense",
        "Numerics/Sparse",
        "Expressions",
        "Networks",
        "Networks/Kernels",
        "Networks/Units",
        "Training",
        "Training/Linear",
        "Training/Cpu",
        "Training/Backends.cs",
        "Geometry/Primitives",
        "Geometry",
        "Geometry/Curves",
        "Geometry/Arrangements",
        "Geometry/LevelSets",
        "Geometry/Polygons",
        "Geometry/Meshes",
        "Geometry/Intervals",
        "Geometry/Planar",
        "Geometry/Implicit",
        "Geometry/Surfaces",
        "Geometry/Fitting/Chains",
        "Geometry/Fitting/Tracing",
        "Geometry/Fitting/Reconstruction",
        "Geometry/Fitting/Segmentation",
        "Geometry/Sources",
        "Geometry/Display",
        "Problems",
        "Solving",
        "Solving/Surveying/**",
        "Solving/Quantities/**",
        "Solving/Outcome.cs",
        "Solving/Estimation",
        "Solving/Global/**",
        "Solving/Patches/Cells",
        "Solving/Patches/Planar",
        "Solving/Patches/Spatial/Panels",
        "Solving/Patches/Spatial",
        "Solving/Patches/Bases/**",
        "Solving/Patches/Links",
        "Solving/Patches/Coupling",
        "Solving/Patches/Adaptivity",
        "Solving/Patches/Totals",
        "Solving/Patches",
        "Solving/AutoMethod.cs",
        "Solving/Paper",
        "Solving/Results",
        "Solving/ResponseMethod.cs",
        "Solving/Solver.cs",
        "Formats/Text",
        "Formats/Dxf",
        "Formats/Msh",
        "Formats",
        "Formats/Problems",
        "Formats/Results",
        "Formats/Solutions"
    );

    private static readonly Abstraction Geometries = new(
        Users: ["Problems", "Solving"],
        Bases: ["Geometry", "Face", "LevelSet"],
        Kinds: ["Geometry/Intervals", "Geometry/Planar", "Geometry/Implicit", "Geometry/Surfaces"]
    );

    private string[] files = [];
    private Reference[] references = [];

    [OneTimeSetUp]
    public void BindTheLibrary()
    {
        string root = TestFiles.InProject("Managed/Cusp");
        Dictionary<string, string> sources = Directory
            .EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(file => file.Split('/')[0] is not ("bin" or "obj"))
            .Order(StringComparer.Ordinal)
            .ToDictionary(file => file, file => File.ReadAllText(Path.Combine(root, file)));

        (files, references) = ([.. sources.Keys], SourceReferences.Find(sources));
    }

    [Test]
    public void TheSolverNeverTestsTheTypeOfAGeometry()
    {
        string[] faults = [.. Geometries.Faults(references)];
        Assert.That(faults, Has.Length.Zero, string.Join('\n', faults));
    }

    [Test]
    public void EachFolderUsesOnlyThoseAboveIt()
    {
        string[] faults = Library.Faults(files, references);

        string advice = $"Move the code, or change the order in {nameof(LayeringTests)}.cs and docs/architecture.md.";
        Assert.That(faults, Has.Length.Zero, string.Join('\n', [.. faults, advice]));
    }
}
