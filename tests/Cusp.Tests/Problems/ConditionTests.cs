using Cusp.Geometries;
using Cusp.Geometries.Planar;
using Cusp.Numerics;
using Cusp.Problems;
using static Cusp.Tests.RegionTests;

namespace Cusp.Tests;

internal sealed class ConditionTests
{
    private static Problem Plain => new Problem(Layers.Of(["a"], ["b"], ["c"])).Region("*", 2);

    private static Problem WithExact =>
        new Problem(Layers.Of(["a"], ["b"])).Region("a", 2, exact: "3*x + y").Region("b", 5, exact: "x^2");

    [Test]
    public void EachKindOfConditionHasItsFactors()
    {
        Assert.That(
            Plain.Boundary("left", dirichlet: "y").Prepare().BoundaryAt(0, 0.5),
            Is.EqualTo((1.0, 0.0, 0.5, "left ends"))
        );
        Assert.That(
            Plain.Boundary("left", neumann: "nx").Prepare().BoundaryAt(0, 0.5),
            Is.EqualTo((0.0, 1.0, -1.0, "left ends"))
        );
        Assert.That(
            Plain.Boundary("left", dirichlet: 1).Boundary("left", flux: 3).Prepare().BoundaryAt(0, 0.5),
            Is.EqualTo((0.0, 2.0, 3.0, "left ends"))
        );
        Assert.That(
            Plain.Boundary("*", robin: new Robin(3, "y + 4", 5)).Prepare().BoundaryAt(1.5, 1),
            Is.EqualTo((3.0, 5.0, 5.0, ""))
        );
    }

    [Test]
    public void UnlistedPartsAreInsulatedAndNoted()
    {
        Setup setup = Plain.Boundary("left", dirichlet: 1).Prepare();
        Assert.That(setup.BoundaryAt(3, 0.5), Is.EqualTo((0.0, 1.0, 0.0, "right ends")));
        Assert.That(
            setup.Notes,
            Is.EqualTo(
                new[] { "Insulated, since no condition was given: the unnamed boundary, right, the rest of ends." }
            )
        );
        Assert.That(Plain.Boundary("*", dirichlet: 1).Prepare().Notes, Is.Empty);
    }

    [Test]
    public void AWhereCutsCurvesAndBeatsNames()
    {
        Setup setup = Plain
            .Boundary("hot", where: "y > 0.3 and x < 0.999999")
            .Boundary("hot", dirichlet: 9)
            .Boundary("left", dirichlet: 1)
            .Boundary("*", dirichlet: 0)
            .Prepare();
        Assert.That(
            ((PlanarGeometry)setup.Geometry).Vertices.Count(vertex => Math.Abs(vertex.Imaginary - 0.3) < 1e-9),
            Is.EqualTo(1)
        );
        Assert.That(setup.BoundaryAt(0, 0.6), Is.EqualTo((1.0, 0.0, 9.0, "left ends hot")));
        Assert.That(setup.BoundaryAt(0, 0.1), Is.EqualTo((1.0, 0.0, 1.0, "left ends")));
        Assert.That(
            setup.BoundaryAt(0.9999999, 1).G,
            Is.EqualTo(9),
            "a sliver at the end of a curve follows the curve"
        );
        Assert.That(setup.BoundaryAt(1.5, 1).G, Is.Zero);
    }

    [Test]
    public void AWhereUnderAGroupsNameNarrowsTheGroup()
    {
        Setup setup = Plain.Boundary("Left", dirichlet: 9, where: "y > 0.5").Prepare();
        Assert.That(setup.BoundaryAt(0, 0.75), Is.EqualTo((1.0, 0.0, 9.0, "ends left")));
        Assert.That(setup.BoundaryAt(0, 0.25), Is.EqualTo((0.0, 1.0, 0.0, "ends")));
        Assert.That(setup.BoundaryAt(3, 0.75).A, Is.Zero);
    }

    [Test]
    public void AboveThreeDimensionsAWhereIsJudgedAtEachPoint()
    {
        Setup setup = new Problem(Geometry.FromLevelSet([0, 0, 0, 0], [1, 1, 1, 1], null))
            .Region("*", 1)
            .Boundary("patch", dirichlet: "sqrt(x1 - 0.5)", where: "x1 > 0.5 and x4 > 0.999999")
            .Prepare();
        Face top = setup.Geometry.Faces.Single(face => face.Names is ["x4max"]);
        BoundaryData data = setup.Boundary(
            top,
            new SurfacePoints(
                new Points(4, [0.25, 0.5, 0.5, 1, 0.75, 0.5, 0.5, 1]),
                new Points(4, [0, 0, 0, 1, 0, 0, 0, 1]),
                [1, 1],
                [0, 0]
            )
        );
        Assert.That(new[] { data.A, data.G }, Is.EqualTo(new[] { new[] { 0.0, 1 }, [0, 0.5] }));
        Assert.That(setup.UnresolvedRim?.Place[0], Is.EqualTo(0.5).Within(0.2));
    }

    [Test]
    public void AnInterfaceMeansTheSameEitherWayRound()
    {
        Assert.That(
            Plain.Interface("a", "b", jump: "2 + nx", fluxJump: "5*nx").Prepare().InterfaceAt(1, 0.5),
            Is.EqualTo((3.0, 5.0, 0.0))
        );
        Assert.That(
            Plain.Interface("b", "a", jump: "-2 + nx", fluxJump: "-5*nx").Prepare().InterfaceAt(1, 0.5),
            Is.EqualTo((3.0, 5.0, 0.0))
        );
    }

    [Test]
    public void NamedInterfacesBeatGlobsAndTheRestArePerfect()
    {
        Setup setup = Plain.Interface("*", "*", conductance: 4).Interface("c", "b", jump: 1).Prepare();
        Assert.That(
            new[] { setup.InterfaceAt(1, 0.5), setup.InterfaceAt(2, 0.5) },
            Is.EqualTo(new[] { (0.0, 0.0, 0.25), (-1.0, 0.0, 0.0) })
        );
        Assert.That(Plain.Interface("c", "b", jump: 1).Prepare().InterfaceAt(1, 0.5), Is.EqualTo((0.0, 0.0, 0.0)));
    }

    [Test]
    public void DataLeftOutFollowsFromTheExactSolution()
    {
        Assert.That(WithExact.Prepare().InterfaceAt(1, 0.5), Is.EqualTo((-2.5, 4.0, 0.0)));
        Assert.That(
            WithExact.Interface("b", "a", fluxJump: 7).Prepare().InterfaceAt(1, 0.5),
            Is.EqualTo((-2.5, 7.0, 0.0))
        );
        Assert.That(
            WithExact.Interface("a", "b", conductance: 2).Prepare().InterfaceAt(1, 0.5),
            Is.EqualTo((-5.5, 4.0, 0.5))
        );
        Assert.That(WithExact.Prepare().BoundaryAt(2, 0.5), Is.EqualTo((1.0, 0.0, 4.0, "right ends")));
        Assert.That(WithExact.Boundary("left", flux: Field.Exact).Prepare().BoundaryAt(0, 0.5).G, Is.EqualTo(-6));
        Assert.That(WithExact.Boundary("right", robin: new Robin(2, 3)).Prepare().BoundaryAt(2, 0.5).G, Is.EqualTo(20));
    }

    [Test]
    public void BadConditionsAreNamed()
    {
        Assert.That(
            () => Plain.Boundary("top", dirichlet: 0),
            Refused("no boundary named \"top\". The geometry has: left, ends, right. A part with no name")
        );
        Assert.That(() => Plain.Boundary("glue", dirichlet: 0), Refused("lies between two regions"));
        Assert.That(() => Plain.Boundary("left", dirichlet: 0, flux: 1), Refused("more than one condition"));
        Assert.That(Plain.Boundary("left").Prepare, Refused("boundary \"left\" has no condition"));
        Assert.That(
            Plain.Boundary("left", dirichlet: 0).Boundary("ends", dirichlet: 1).Prepare,
            Refused("with different conditions")
        );
        Assert.That(
            Plain.Boundary("far", dirichlet: 0, where: "x > 9").Prepare,
            Refused("where of boundary \"far\" picks no part")
        );
        Assert.That(Plain.Boundary("left", neumann: "exact").Prepare, Refused("has no exact solution"));
        Assert.That(
            () => Plain.Boundary("left", robin: new Robin(0, 0)).Prepare().BoundaryAt(0, 0.5),
            Refused("no unique solution")
        );
        Assert.That(() => Plain.Interface("a", "d"), Refused("no region named \"d\""));
        Assert.That(
            () => Plain.Interface("a", "b", fluxJump: 1, conductance: 1),
            Refused("both a conductance and a flux_jump")
        );
        Assert.That(
            Plain.Interface("a", "c", jump: 1).Prepare,
            Refused("do not touch. There are interfaces between: a and b, b and c.")
        );
        Assert.That(Plain.Interface("a", "b", jump: 1).Interface("b", "a", jump: 1).Prepare, Refused("given twice"));
        Assert.That(Plain.Interface("*", "*", jump: 1).Prepare, Refused("either way round"));
        Assert.That(Plain.Interface("a", "b", conductance: 0).Prepare, Refused("must be positive"));
    }
}
