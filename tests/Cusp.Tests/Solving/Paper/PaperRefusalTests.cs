namespace Cusp.Tests.Solving.Paper;

public class PaperRefusalTests
{
    private static IEnumerable<TestCaseData> BadSettings()
    {
        TestCaseData Paper(PaperOptions paper, string words) =>
            new TestCaseData(Circle.Options(paper), words).SetArgDisplayNames(words);
        TestCaseData Any(SolverOptions options, string words) =>
            new TestCaseData(options, words).SetArgDisplayNames(words);
        yield return Any(new() { Tolerance = double.NaN }, "tolerance is NaN");
        yield return Any(new() { MaxSeconds = 0 }, "max_seconds is 0");
        yield return Any(new() { FeatureSize = -1 }, "feature_size is -1");
        yield return Any(new() { FeatureSize = double.NaN }, "feature_size is NaN");
        yield return Any(new() { Threads = -1 }, "threads is -1");
        yield return Any(new() { Method = (Method)7 }, "method is 7");
        yield return Any(new() { Backend = "jax" }, "no back end \"jax\"");
        yield return Any(new() { Device = "cuda:0" }, "no device \"cuda:0\"");
        yield return Paper(new() { Layers = 0 }, "layers is 0");
        yield return Paper(new() { Layers = 32, Neurons = 10_000 }, "the number of parameters");
        yield return Paper(new() { BoundaryWeight = -1 }, "boundary_weight is -1");
        yield return Paper(new() { DampingDecrease = 1 }, "damping_decrease is 1");
        yield return Paper(new() { InteriorSamples = [] }, "interior_samples has no points");
        yield return Paper(
            new()
            {
                InteriorSamples =
                [
                    [0, 0, 0],
                ],
            },
            "must have 2 finite coordinates"
        );
        yield return Paper(
            new()
            {
                InteriorSamples =
                [
                    [0, 0],
                    [3, 0],
                ],
            },
            "point 2, (3, 0), is outside the domain"
        );
        yield return Paper(
            new()
            {
                InterfaceSamples =
                [
                    [0.5, 0],
                    [0.6, 0],
                ],
            },
            "point 2, (0.6, 0), is not on an interface"
        );
        yield return Paper(
            new()
            {
                InterfaceSamples =
                [
                    [0.5, 0.4],
                ],
            },
            "point 1, (0.5, 0.4), is not on an interface"
        );
        yield return Paper(
            new()
            {
                BoundarySamples =
                [
                    [0.5, 0],
                ],
            },
            "is not on the boundary"
        );
        yield return Paper(
            new()
            {
                BoundarySamples =
                [
                    [1, 5],
                ],
            },
            "point 1, (1, 5), is not on the boundary"
        );
    }

    [TestCaseSource(nameof(BadSettings))]
    public void ABadSettingIsNamed(SolverOptions options, string words) =>
        Assert.That(
            Assert.Throws<CuspException>(() => Solver.Solve(Circle.Problem(), options))!.Message,
            Does.Contain(words)
        );

    [Test]
    public void AContactResistanceIsRefused() =>
        Refused(
            new Problem(Circle.Square)
                .Region("*", beta: 1)
                .Interface("minus", "plus", conductance: 2)
                .Boundary("*", dirichlet: "x"),
            "conductance"
        );

    [Test]
    public void APureNeumannProblemIsRefused() =>
        Refused(new Problem(Circle.Square).Region("*", beta: 1).Boundary("*", neumann: "nx"), "up to a constant");

    [Test]
    public void ACornerIsRefused() => Refused(OnGrid((i, j) => i is 1 or 2 && j is 1 or 2 ? 1 : 2), "corner");

    [Test]
    public void AJunctionOfThreeMaterialsIsRefused() =>
        Refused(
            OnGrid(
                (i, j) =>
                    i < 2 ? 1
                    : j < 2 ? 2
                    : 3
            ),
            "two sides of one level set"
        );

    [Test]
    public void LayersThatReachTheBoundaryAreSolved()
    {
        // Across three layers with beta 1, 2 and 1 the flux is constant, and u rises by 1, 1 and 1.
        Problem problem = OnGrid((i, _) => i is 1 or 2 ? 2 : 1)
            .Region("2", beta: 2)
            .Boundary("*", dirichlet: "min(x, max((x + 1)/2, x - 1))");
        Solution solution = Solver.Solve(problem, Circle.Options());
        Assert.That(solution.Values([1, 2, 2.5, 1, 3.5, 3]), Is.EqualTo(new[] { 1, 1.75, 2.5 }).Within(1e-2));
    }

    /// <summary>Four by four unit squares, each in the region of the given number.</summary>
    private static Problem OnGrid(Func<int, int, int> region)
    {
        using var folder = new ScratchFolder();
        IEnumerable<string> nodes = Enumerable.Range(0, 25).Select(k => $"{k + 1} {k % 5} {k / 5} 0");
        IEnumerable<string> cells = Enumerable
            .Range(0, 16)
            .Select(k =>
            {
                int corner = 1 + k % 4 + 5 * (k / 4),
                    tag = region(k % 4, k / 4);
                return $"{k + 1} 3 2 {tag} {tag} {corner} {corner + 1} {corner + 6} {corner + 5}";
            });
        string[] lines =
        [
            "$MeshFormat",
            "2.2 0 8",
            "$EndMeshFormat",
            "$Nodes",
            "25",
            .. nodes,
            "$EndNodes",
            "$Elements",
            "16",
            .. cells,
            "$EndElements",
            "",
        ];
        return new Problem(GeometryFile.Read(folder.Write("grid.msh", string.Join('\n', lines))))
            .Region("*", beta: 1)
            .Boundary("*", dirichlet: "x");
    }

    private static void Refused(Problem problem, string words) =>
        Assert.That(
            Assert.Throws<CuspException>(() => Solver.Solve(problem, Circle.Options()))!.Message,
            Does.Contain(words).And.Contain("method = \"auto\"")
        );
}
