using CsCheck;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Spatial;
using Cusp.Tests.Meshes;
using static System.FormattableString;
using static Cusp.Tests.Solving.Parts;

namespace Cusp.Tests;

/// <summary>Faces are cut along the rims of "where" parts, and along the jumps and kinks of their data.</summary>
internal sealed class RimTests
{
    private const string Lid = $"{Z} > 0.999999";

    private static readonly Dictionary<string, Lazy<Geometry>> Shapes = new()
    {
        ["square"] = new(() => Geometry.FromLevelSet([0, 0], [1, 1], null)),
        ["disc"] = new(() => Geometry.FromLevelSet([-2, -2], [2, 2], null, "x^2 + y^2 - 1")),
        ["box"] = new(() => Geometry.FromLevelSet([0, 0, 0], [1, 1, 1], null)),
        ["turned"] = new(() => Blocks([0, 0.5, 1], [0, 0.5, 1], [0, 0.5, 1], (_, _, _) => 1)),
        ["step"] = new(() => Blocks([0, 0.5, 1], [0, 0.5, 1], [0, 1, 2], (i, _, k) => (i, k) == (1, 1) ? 0 : 1)),
        ["ball"] = new(() => Geometry.FromLevelSet([-2, -2, -2], [2, 2, 2], null, "x^2 + y^2 + z^2 - 1")),
        ["sphere"] = new(() => TestMesh.Sphere(1).Build(weld: true)),
        ["can"] = new(() => TestMesh.Revolved(20, (0, 0), (1, 0), (1, 1), (0, 1)).Build(weld: true)),
    };

    [TestCase("square", "y > 1 - 1e-9 and x > 0.37 and x < 0.37 + 1e-10", 1e-10)]
    [TestCase("square", "y > 0.999999 and sin(20*pi*x) > cos(1e-4)", 1e-4 / Math.PI)]
    [TestCase("square", "y > 1 - 1e-9 and x < 5e-5", 5e-5)]
    [TestCase("square", "y > 1 - 1e-9 and abs(x - 3e-5) < 1e-5", 2e-5)]
    [TestCase("square", "y > 1 - 1e-9 and (x < 5e-5 or x > 0.5)", 0.50005)]
    [TestCase("square", "hypot(x, y) < 1e-5", 2e-5)]
    [TestCase("square", "x > 0.999999", 1)]
    [TestCase("square", "y >= 1 and mod(x, 0.25) < 1e-6 and x > 0.1 and x < 0.9", 3e-6)]
    [TestCase("disc", "hypot(x, y) > 0.999999 and abs(atan2(y, x) - 1) < 1e-7", 2e-7)]
    [TestCase("disc", "ny > 0 and abs(nx) < 1e-6", 2e-6)]
    [TestCase("box", "z > 0.999999", 1)]
    [TestCase("box", "z >= 1 and x < 0.37", 0.37)]
    [TestCase("box", "z > 0.999999 or x < 0.25", 2.75)]
    [TestCase("box", "z > 1 - 1e-9 and max(x, y) < 5e-5", 25e-10)]
    [TestCase("box", "nz > 0 and hypot(x - 0.3, y - 0.6) < 1e-6", 1e-12 * Math.PI)]
    [TestCase("box", "nz > 0 and (x - 0.3) * (y - 0.6) > 0", 0.46)]
    [TestCase("box", "nz > 0 and hypot(mod(x, 0.5) - 0.25, mod(y, 0.5) - 0.25) < 0.01", 4e-4 * Math.PI)]
    [TestCase("box", "hypot(x - 0.5, y - 0.5) < 0.5", Math.PI / 2)]
    [TestCase("turned", $"{Lid} and {X} < 0.5", 0.5)]
    [TestCase("turned", $"{Lid} and abs({X} - 0.5) + abs({Y} - 0.5) < 0.5", 0.5)]
    [TestCase("turned", $"{Lid} and abs(hypot({X}, {Y}) - 0.5) < 1e-3", 5e-4 * Math.PI)]
    [TestCase("turned", $"{Lid} and exp(-(({X} - 0.2)^2 + 4*({Y} - 0.3)^2) / 1e-6) > exp(-1)", 5e-7 * Math.PI)]
    [TestCase("step", Lid, 4)]
    [TestCase("sphere", "z > 0.2 and z < 0.5", 0.6 * Math.PI)]
    [TestCase("sphere", "0.6*x + 0.8*y > 0.99999", 2e-5 * Math.PI)]
    [TestCase("sphere", "hypot(x, y, z) > 0.999 and x > 0 and y > 0 and z > 0", Math.PI / 2)]
    [TestCase("ball", "nz > 0.8", 0.4 * Math.PI)]
    [TestCase("can", "hypot(x, y) > 0.999999 and atan2(y, x) > 2 and z > 0.5", Math.PI / 2 - 1)]
    [TestCase("can", "z > 0.999999 and abs(atan2(y, x) * 180 / pi - 100) < 45", Math.PI / 4)]
    [TestCase("can", "z > 0.999999 and mod(atan2(y, x), pi / 2) < 0.25", 0.5)]
    [TestCase("can", "z > 1e-9 and z < 1 - 1e-9 and x > 0.5", Math.Tau / 3)]
    public void APartHasItsTrueMeasure(string shape, string where, double measure)
    {
        Setup setup = On(shape).Boundary("part", dirichlet: 1, where: where).Prepare();
        Assert.That(setup.UnresolvedRim, Is.Null);
        Assert.That(MeasureWhere(setup, 1), Is.EqualTo(measure).Within(1e-7 * measure + 1e-15));
        Assert.That(setup.Geometry.Dimension == 2 || SpatialPartition.Of(setup.Geometry) is not null);
    }

    /// <summary>By Archimedes, a ball of radius r about a point of a sphere holds pi r^2 of it.</summary>
    [Test]
    public void ASpotOfAnySizeIsFoundAnywhereOnASphere() =>
        Gen.Int[0, 1_000_000]
            .Sample(
                seed =>
                {
                    var random = new RandomStream(seed);
                    (Vector3D at, double radius) = (
                        Vector3D.Of(random.Direction(3)),
                        Math.Pow(10, random.Uniform(-5, 0))
                    );
                    string where = Invariant($"hypot(x - {at.X}, y - {at.Y}, z - {at.Z}) < {radius}");
                    Setup setup = On("sphere").Boundary("spot", dirichlet: 1, where: where).Prepare();
                    Assert.That(MeasureWhere(setup, 1), Is.EqualTo(Math.PI * radius * radius).Within(1e-4).Percent);
                    Assert.That(SpatialPartition.Of(setup.Geometry), Is.Not.Null);
                },
                seed: "0000000000001",
                iter: 8,
                threads: 1
            );

    [TestCase("square", "y > 1 - 1e-9 and x < 0.5 - 1e-9", "y > 1 - 1e-9 and x > 0.5 + 1e-9")]
    [TestCase("box", "z > 1 - 1e-9 and x < 0.5 - 1e-9", "z > 1 - 1e-9 and x > 0.5 + 1e-9")]
    [TestCase("box", "nz > 0 and hypot(x, y) < 0.5", "nz > 0 and x^2 + y^2 > 0.25")]
    public void TwoPartsThatAreMeantToMeetLeaveNothingBetweenThem(string shape, string first, string second)
    {
        Setup setup = On(shape).Boundary("a", dirichlet: 1, where: first).Boundary("b", 2, where: second).Prepare();
        Assert.That(setup.Geometry.Faces, Has.Length.EqualTo(Shapes[shape].Value.Faces.Length + 1));
        Assert.That(MeasureWhere(setup, 1) + MeasureWhere(setup, 2), Is.EqualTo(1).Within(1e-10));
    }

    [Test]
    public void AStepInAFormulaLeavesFacesWithConstantData()
    {
        Setup setup = On("box").Boundary("zmax", flux: "if(hypot(x - 0.4, y - 0.5) < 0.1, 3, floor(2*x))").Prepare();
        Assert.That(setup.Geometry.Faces.All(setup.IsUniformOn));
        Assert.That(
            new[] { MeasureWhere(setup, 3), MeasureWhere(setup, 1) },
            Is.EqualTo(new[] { 0.01 * Math.PI, 0.5 }).Within(1e-9)
        );
    }

    [Test]
    public void AnInterfaceIsCutAlongAStepInItsJump()
    {
        Setup setup = new Problem(Geometry.FromLevelSet([-1, -1, -1], [1, 1, 1], "x^2 + y^2 + z^2 - 0.25"))
            .Region("*", beta: 1)
            .Interface("plus", "minus", jump: "if(z > 0.3, 1, 0)")
            .Prepare();
        Face cap = setup.Geometry.Faces.Where(face => !face.IsBoundary).MinBy(face => face.Measure)!;
        Assert.That(cap.Measure, Is.EqualTo(0.2 * Math.PI).Within(1e-7));
        Assert.That(setup.Interface(cap, cap.Sample(50, new RandomStream(1))).Jump, Is.All.EqualTo(-1));
    }

    [Test]
    public void ZerosThatCrossAreReportedAndNotRefused()
    {
        Setup setup = On("box").Boundary("zmax", dirichlet: 1, where: "(x - 0.3)^2 > (y - 0.6)^2").Prepare();
        Assert.That(setup.UnresolvedRim?.Place, Is.EqualTo(new[] { 0.3, 0.6, 1 }).Within(1e-6));
    }

    [Test]
    public void ACallbackIsProbedAsFinelyAsItsFeaturesAsk()
    {
        Field contact = Implicit.Shapes.Callback(p => p[1] > 0.999999 && Math.Abs(p[0] - 0.37) < 5e-5 ? 1 : 0);
        Problem problem = On("square").Boundary("contact", dirichlet: 1, where: contact);
        Assert.That(() => problem.Prepare(), Throws.TypeOf<CuspException>().With.Message.Contains("feature_size"));
        Assert.That(MeasureWhere(problem.Statement.Prepare(featureSize: 1e-4), 1), Is.EqualTo(1e-4).Within(1e-14));
    }

    private static Problem On(string shape) => new Problem(Shapes[shape].Value).Region("*", beta: 1);

    /// <summary>Of the boundary on which the data has a value.</summary>
    private static double MeasureWhere(Setup setup, double value) =>
        setup.Geometry.Faces.Sum(face =>
        {
            SurfacePoints at = face.Quadrature(50);
            return setup.Boundary(face, at).G.Zip(at.Weights, (g, weight) => g == value ? weight : 0).Sum();
        });
}
