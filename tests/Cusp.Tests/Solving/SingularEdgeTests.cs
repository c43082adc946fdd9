using Cusp.Numerics;
using Cusp.Solving.Surveying;
using Cusp.Tests.Patches;
using static Cusp.Tests.Solving.Parts;

namespace Cusp.Tests.Solving;

/// <summary>The edges that are found in 3D parts, and their exponents, against closed forms.</summary>
internal sealed class SingularEdgeTests
{
    [Test]
    public void ABlockHasTwelveAndTheInsulatedCubeRoundItNone()
    {
        SingularEdge[] edges = EdgesOf(CubeInCube());
        Assert.That(
            edges.Select(edge => edge.Path.Length).Order(),
            Is.EqualTo(Enumerable.Repeat(0.4, 8).Concat(Enumerable.Repeat(0.45, 4))).Within(1e-12)
        );
        Assert.That(
            edges.Select(edge => edge.Exponent),
            Is.All.EqualTo(2 / Math.PI * Math.Acos(9 / 22.0)).Within(1e-9)
        );
        Assert.That(edges.SelectMany(edge => edge.Ends).Distinct().Count(), Is.EqualTo(8));
    }

    [Test]
    public void EachModeIsContinuousWithItsFluxAcrossBothFaces()
    {
        SingularEdge edge = EdgesOf(CubeInCube())[0];
        EdgeWedge[] wedges =
        [
            .. edge.WedgesAt(edge.Path.At(0.1), edge.Path.Direction(0.1)).OrderBy(wedge => wedge.Opening),
        ];
        Assert.That(
            wedges.Select(wedge => wedge.Opening),
            Is.EqualTo(new[] { Math.PI / 2, 3 * Math.PI / 2 }).Within(1e-9)
        );
        foreach ((EdgeMode inner, EdgeMode outer) in wedges[0].Modes.Zip(wedges[1].Modes))
        {
            // Each wedge has a scale of its own, so it is the ratio of flux to value that must agree.
            static double Ratio(EdgeMode mode, double beta, double theta) =>
                -beta * Math.Tan(mode.Phase.Phase + mode.Exponent * theta);
            Assert.That(Ratio(inner, 10, Math.PI / 4), Is.EqualTo(Ratio(outer, 1, -3 * Math.PI / 4)).Within(1e-6));
            Assert.That(Ratio(inner, 10, -Math.PI / 4), Is.EqualTo(Ratio(outer, 1, 3 * Math.PI / 4)).Within(1e-6));
        }
    }

    [Test]
    public void TheCreaseOfTwoBallsIsOneCircle()
    {
        var geometry = Geometry.FromLevelSet(
            [-1, -1, -1],
            [1, 1, 1],
            null,
            "min(sqrt(x^2 + y^2 + (z - 0.3)^2), sqrt(x^2 + y^2 + (z + 0.3)^2)) - 0.5"
        );
        SingularEdge edge = EdgesOf(new Problem(geometry).Region("*", beta: 1, f: 1).Boundary("*", dirichlet: 0))
            .Single();
        Assert.That(edge.Ends, Is.Empty);
        Assert.That(edge.Exponent, Is.EqualTo(Math.PI / (Math.PI + 2 * Math.Asin(0.6))).Within(1e-5));
        Assert.That(
            Enumerable.Range(0, 9).Select(i => edge.Path.At(0.31 * i).Length),
            Is.All.EqualTo(0.4).Within(1e-10)
        );
    }

    [TestCase(0, 2, TestName = "A source resonates with a right angle between cold walls")]
    [TestCase(1, 0, TestName = "Walls at different values make the data jump")]
    public void WholeExponentsCountWhereTheDataDrivesThem(double lid, double least)
    {
        Problem problem = new Problem(Geometry.FromLevelSet([0, 0, 0], [1, 1, 1], null))
            .Region("*", beta: 1, f: 1)
            .Boundary("*", dirichlet: 0)
            .Boundary("zmax", dirichlet: lid);
        Assert.That(
            EdgesOf(problem).Select(edge => edge.Exponent).Order(),
            Is.EqualTo(Enumerable.Repeat(least, 4).Concat(Enumerable.Repeat(2.0, 8))).Within(1e-9)
        );
    }

    [Test]
    public void ASphereInAnInsulatedCubeHasNone() =>
        Assert.That(
            EdgesOf(new Problem(Solids.SphereInCube(14)).Region("*", beta: 1).Boundary("*", flux: 0)),
            Is.Empty
        );

    private static SingularEdge[] EdgesOf(Problem problem) =>
        new Survey(problem.Prepare(), 1e-3, new RandomStream(1)).Edges;
}
