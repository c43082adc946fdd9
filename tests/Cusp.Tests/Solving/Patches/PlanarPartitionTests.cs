using CsCheck;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Adaptivity;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Tests.Solving.Patches;

/// <summary>Clipping in the plane, held to the divergence theorem and to areas that are known.</summary>
internal sealed class PlanarPartitionTests
{
    private static readonly RuleOrder Fine = new(16, double.PositiveInfinity, 1e-10);

    [TestCase("x^2/0.36 + y^2/0.04 - 1", 0.12 * Math.PI)]
    [TestCase("hypot(x, y) - 0.5 - 0.15*cos(5*atan2(y, x))", (0.25 + 0.0225 / 2) * Math.PI)]
    [TestCase("(hypot(x, y) - 0.5)*(hypot(x, y) - 0.52)", 0.0204 * Math.PI)]
    [TestCase("min(hypot(x - 0.4, y) - 0.3, hypot(x + 0.4, y - 0.1) - 0.2)", 0.13 * Math.PI)]
    [TestCase("max(abs(0.6*x + 0.8*y) - 0.5, abs(0.8*x - 0.6*y) - 0.2)", 0.4)]
    public void RandomCutsLeaveClosedPatchesThatFillEachPiece(string levelSet, double area)
    {
        Survey survey = SurveyOf(levelSet);
        Gen.Long.Sample(
            seed =>
            {
                Partition partition = Partitions.Of(survey)!;
                DivideAtRandom(partition, new RandomStream(seed));
                List<Patch> patches = partition.Patches();

                Assert.That(patches, Has.Count.GreaterThan(15));
                patches.ForEach(patch => AssertCloses(patch, partition));
                IEnumerable<Patch> inside = patches.Where(patch =>
                    survey.Geometry.Pieces[patch.Piece].Names.Contains("minus")
                );
                Assert.That(inside.Sum(AreaOf), Is.EqualTo(area).Within(1e-8));
                Assert.That(patches.Sum(AreaOf), Is.EqualTo(4).Within(1e-8));
            },
            seed: "0000000000a1",
            iter: 4,
            threads: 1
        );
    }

    [Test]
    public void ACutThatMissesChangesNothing()
    {
        Partition partition = Partitions.Of(SurveyOf("x^2 + y^2 - 0.25"))!;
        Patch disc = partition.Roots.MinBy(root => root.Measure)!;
        Assert.That(partition.Divide(disc, new Cut(new Vector3D(0.7, 0, 0), Vector3D.Axis(0))), Is.Empty);
        Assert.That(partition.Patches(), Has.Count.EqualTo(2));
    }

    [Test]
    public void BisectionPassesBetweenDiscsAndLeavesEachAsAHole()
    {
        Partition partition = Partitions.Of(SurveyOf("min(hypot(x - 0.5, y) - 0.3, hypot(x + 0.45, y - 0.1) - 0.4)"))!;
        Patch[] halves = partition.Bisect(partition.Roots.MaxBy(root => root.Measure)!, 0, sparesHoles: true);
        Assert.That(halves.Select(half => half.Hole!.Radius).Order(), Is.EqualTo(new[] { 0.3, 0.4 }).Within(0.01));
    }

    [Test]
    public void TheRuleInsideFollowsASideThatIsNearlyUpright()
    {
        // Left of the line x = 0.002 y, the integral of cos(6 y) is sin(6) / 3.
        Patch patch = Partitions.Of(SurveyOf("x - 0.002*y"))!.Roots.MinBy(root => root.Frame.Centre.X)!;
        InteriorRule rule = patch.Interior(18);
        double Integral(Func<double, double> of) =>
            rule.Positions.Zip(rule.Weights, (at, weight) => weight * of(at.Y)).Sum();
        Assert.That(Integral(y => Math.Cos(6 * y)), Is.EqualTo(Math.Sin(6) / 3).Within(1e-12));
    }

    private static Survey SurveyOf(string levelSet)
    {
        var problem = new Problem(Geometry.FromLevelSet([-1, -1], [1, 1], levelSet));
        return new Survey(
            problem.Region("*", beta: 1).Boundary("*", dirichlet: 0).Prepare(),
            1e-6,
            new RandomStream(1)
        );
    }

    private static void DivideAtRandom(Partition partition, RandomStream random)
    {
        for (int step = 0; step < 30; step++)
        {
            List<Patch> patches = partition.Patches();
            Patch patch = patches[(int)random.Uniform(0, patches.Count)];
            (double sine, double cosine) = Math.SinCos(random.Uniform(0, Math.Tau));
            Vector3D origin = patch.Frame.Centre + random.Uniform(-0.5, 0.5) * patch.Frame.Radius * patch.Frame.Axes[0];
            _ =
                step % 2 == 0
                    ? partition.Divide(patch, new Cut(origin, new Vector3D(cosine, sine, 0)))
                    : partition.Bisect(patch, null, sparesHoles: false);
        }
    }

    private static Vector3D Flux(Patch patch, Func<Vector3D, double> function) =>
        patch
            .Facets.SelectMany(
                facet => facet.Rule(Fine),
                (facet, at) => (facet.Minus == patch ? 1 : -1) * at.Weight * function(at.Position) * at.Normal
            )
            .Aggregate((a, b) => a + b);

    private static double AreaOf(Patch patch) => Flux(patch, point => point.X).X;

    private static void AssertCloses(Patch patch, Partition partition)
    {
        InteriorRule rule = patch.Interior(16);
        double inside = rule.Positions.Zip(rule.Weights, (point, weight) => weight * 3 * point.Y * point.Y).Sum();

        Assert.That(Flux(patch, _ => 1).Length, Is.Zero.Within(1e-8));
        Assert.That(patch.Measure, Is.EqualTo(AreaOf(patch)).Within(1e-6));

        // Only simple patches are solved on, and the rule is made for those.
        if (patch.IsSimple)
        {
            Assert.That(inside, Is.EqualTo(Flux(patch, point => Math.Pow(point.Y, 3)).Y).Within(1e-7));
        }

        Assert.That(
            patch.Interior(3).Positions.Select(point => partition.Locate(patch.Piece, point)),
            Is.All.SameAs(patch)
        );
    }
}
