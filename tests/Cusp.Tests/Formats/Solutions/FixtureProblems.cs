namespace Cusp.Tests;

/// <summary>Small problems that between them put every kind of geometry and model into a solution file.</summary>
internal static class FixtureProblems
{
    private static readonly SolverOptions Rough = new()
    {
        Tolerance = 0.05,
        Threads = 1,
        MaxSeconds = 20,
    };

    private static readonly SolverOptions OnPatches = Rough with { PrefersPatches = true };

    private static readonly SolverOptions Paper = Rough with
    {
        Method = Method.Paper,
        Paper = new PaperOptions
        {
            Layers = 2,
            Neurons = 4,
            InteriorCount = 60,
            InterfaceCount = 20,
            BoundaryCount = 40,
            MaxSteps = 10,
            JumpNeurons = 4,
            JumpCount = 20,
        },
    };

    public static IReadOnlyDictionary<string, Func<Solution>> All { get; } =
        new Dictionary<string, Func<Solution>>
        {
            ["version-1/line-mesh"] = () =>
                Solve(
                    Geometry.FromCells(
                        1,
                        [0, 0.4, 1],
                        [new CellBlock(CellType.Line, new[] { 0, 1, 1, 2 }, new[] { 1, 2 })]
                    ),
                    "1",
                    Rough
                ),
            ["version-1/plane-corners"] = () => Solve(Elbow(), "1", Rough),
            ["version-1/plane-paper"] = () =>
                Solver.Solve(
                    Conduction(Geometry.FromLevelSet([-1, -1], [1, 1], "x^2 + 2*y^2 - 0.3"), "minus")
                        .Interface("minus", "plus", jump: "y"),
                    Paper
                ),
            ["version-1/space-formula"] = () =>
                Solve(Geometry.FromLevelSet([-1, -1, -1], [1, 1, 1], "x^2 + y^2 + z^2 - 0.2"), "minus", Rough),
            ["version-1/space-grid"] = () =>
                Solve(Geometry.FromLevelSetGrid([-1, -1, -1], [1, 1, 1], [6, 6, 6], GridValues()), "minus", Paper),
            ["version-1/space-clouds"] = () =>
                Solve(
                    Geometry.FromPointClouds(3, [Cloud(0.2, -0.5, 0), Cloud(0.2, 0.5, 0)], [Cloud(1, 0, 0.05)]),
                    "minus",
                    Paper
                ),
            ["version-1/space-mesh"] = () => Solve(Ball(), "*", Rough),
            ["version-2/plane-patches"] = () => Solver.Solve(PatchesOfEveryKind(), OnPatches),
            ["version-2/plane-tensors"] = () =>
                Solver.Solve(
                    new Problem(Geometry.FromLevelSet([-1, -1], [1, 1], "max(x, y)"))
                        .Region("minus", Field.FromTensor("8 + x", 1, 1, 0.4))
                        .Region("plus", 1)
                        .Source([0.5, 0.4], 1, [0.1, 0.2])
                        .Boundary("xmin", dirichlet: 0),
                    Rough
                ),
            ["version-2/solid-of-revolution"] = () =>
                Solver.Solve(
                    new Problem(Geometry.FromLevelSet([0, -1], [1, 1], null, "min(0.05, -y/4) - x"))
                        .Axisymmetric()
                        .Region("*", 1)
                        .Source([0.6, 0.5], 1)
                        .Boundary("domain", dirichlet: 1),
                    Rough
                ),
            ["version-2/space-patches"] = () =>
                Solver.Solve(
                    new Problem(
                        Geometry.FromLevelSet(
                            [-1, -1, -1],
                            [1, 1, 1],
                            "(x^2 + y^2 + z^2 - 0.04)*(x^2 + y^2 + z^2 - 0.36)"
                        )
                    )
                        .Region("plus", 1)
                        .Region("minus", 3, alpha: 2)
                        .Boundary("*", dirichlet: "1 + x"),
                    OnPatches
                ),
            ["version-2/space-hole"] = () =>
                Solver.Solve(
                    new Problem(Geometry.FromLevelSet([-1, -1, -1], [1, 1, 1], "x^2 + y^2 + z^2 - 0.2"))
                        .Region("plus", 1)
                        .Hole("minus")
                        .Boundary("*", dirichlet: "1 + x"),
                    Rough
                ),
            ["version-2/space-edges"] = () =>
                Solver.Solve(
                    new Problem(Geometry.FromLevelSet([0, 0, 0], [1, 1, 1], null, "0.5 - max(x, y, z)"))
                        .Region("*", 1)
                        .Boundary("*", dirichlet: 0)
                        .Boundary("domain", dirichlet: 1),
                    Rough with
                    {
                        Tolerance = 0.3,
                    }
                ),
            ["version-2/space-clouds"] = () =>
                Solve(Geometry.FromPointClouds(3, [Cloud(0.2, -0.5, 0)], [Cloud(1, 0, 0)]), "minus", Paper),
            ["version-2/line-bars"] = () =>
                MadeUpReport.In(Solve(Geometry.FromLevelSet([0], [1], "x - 0.4"), "minus", Rough)),
        };

    /// <summary>A hole, corners, a source, a curved wall, and cells that hold two patches of a piece.</summary>
    private static Problem PatchesOfEveryKind() =>
        new Problem(
            Geometry.FromLevelSet([-1, -1], [1, 1], "min(hypot(x + 0.6, y) - 0.2, abs(hypot(x - 0.3, y) - 0.45) - 0.1)")
        )
            .Region("plus", 1, f: 1)
            .Region("minus", "3 + x", f: "abs(y - x^2 - 0.1)")
            .Boundary("xmin", dirichlet: "if(y > 0, 1, 0)");

    private static Problem Conduction(Geometry geometry, string inner) =>
        new Problem(geometry).Region("*", 1).Region(inner, "3 + x", f: 1).Boundary("*", dirichlet: "1 + x");

    private static Solution Solve(Geometry geometry, string inner, SolverOptions options) =>
        Solver.Solve(Conduction(geometry, inner), options);

    private static Geometry Elbow() =>
        Geometry.FromCells(
            2,
            [0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, 0, 2, 1, 2],
            [new CellBlock(CellType.Quadrangle, new[] { 0, 1, 4, 3, 1, 2, 5, 4, 3, 4, 7, 6 }, new[] { 2, 1, 2 })],
            options: new GeometryOptions { Smooth = false }
        );

    private static double[] GridValues() =>
        [
            .. Enumerable
                .Range(0, 216)
                .Select(node =>
                    new[] { node % 6, node / 6 % 6, node / 36 }.Sum(index => Math.Pow(0.4 * index - 1, 2)) - 0.4
                ),
        ];

    /// <summary>
    /// A Fibonacci lattice on a sphere whose centre is on the x axis, with a ripple that no polynomial fits.
    /// </summary>
    private static double[] Cloud(double radius, double centre, double bulge) =>
        [
            .. Enumerable
                .Range(0, 120)
                .SelectMany(i =>
                {
                    double z = (2 * i + 1) / 120.0 - 1,
                        ring = Math.Sqrt(1 - z * z),
                        turn = i * (3 - Math.Sqrt(5));
                    return new[]
                    {
                        centre + radius * ring * double.CosPi(turn),
                        radius * ring * double.SinPi(turn),
                        radius * z + bulge * Math.Cos(4 * z),
                    };
                }),
        ];

    /// <summary>The unit sphere as a mesh of triangles alone, between lines of latitude and longitude.</summary>
    private static Geometry Ball()
    {
        const int rings = 7,
            around = 14;
        List<double> nodes = [0, 0, 1, 0, 0, -1];
        List<int> triangles = [];
        int Node(int ring, int step) =>
            ring == 0 ? 0
            : ring > rings ? 1
            : 2 + (ring - 1) * around + step % around;

        for (int ring = 1; ring <= rings; ring++)
        {
            (double sin, double cos) = double.SinCosPi(ring / (rings + 1.0));
            for (int step = 0; step < around; step++)
            {
                nodes.AddRange([sin * double.CosPi(2.0 * step / around), sin * double.SinPi(2.0 * step / around), cos]);
                triangles.AddRange([
                    Node(ring, step),
                    Node(ring, step + 1),
                    Node(ring - 1, step + 1),
                    Node(ring, step + 1),
                    Node(ring, step),
                    Node(ring + 1, step),
                ]);
            }
        }

        int[] entities = [.. Enumerable.Repeat(1, triangles.Count / 3)];
        return Geometry.FromCells(
            3,
            [.. nodes],
            [new CellBlock(CellType.Triangle, triangles.ToArray(), entities, entities)]
        );
    }
}
