using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Display;
using Cusp.Geometries.Sources;
using Cusp.Numerics;
using Cusp.Solving.Patches.Spatial;
using static Cusp.Tests.Implicit.Shapes;

namespace Cusp.Tests.Implicit;

internal sealed class HoleTests
{
    [Test]
    public void ASphericalCapacitorHasItsPotentialAndCharge([Values] bool onPatches)
    {
        Problem problem = new Problem(InBox(3, $"{Square} - 0.25", $"{Square} - 1"))
            .Region("plus", 1)
            .Hole("minus")
            .Boundary("minus", dirichlet: 1)
            .Boundary("domain", dirichlet: 0);
        Solution solution = Solver.Solve(problem, new SolverOptions { Tolerance = 1e-4, PrefersPatches = onPatches });
        var values = new double[4];
        solution.Evaluate([0.3, 0.4, 0, 0, 0, 0.8, 0, 0.6, 0.8, 0.1, 0, 0], values);
        Assert.That(values, Is.EqualTo(new[] { 1, 0.25, 0, double.NaN }).Within(1e-3));
        Assert.That(solution.Report.Flux["minus"], Is.EqualTo(4 * Math.PI).Within(0.1).Percent);
    }

    [Test]
    public void AHoleLeavesItsRimFacingOutOfTheRest([Values] bool isSaved)
    {
        Geometry whole = InBox(3, "max(abs(abs(x) - 0.5), abs(y), abs(z - 0.75)) - 0.25");
        Geometry geometry = whole.Without(new Dictionary<int, string> { [whole.Pieces(0.5, 0, 0.7)[0]] = "pocket" });
        geometry = isSaved ? GeometryArchive.Read(new ArchiveReader(Saved(geometry.Write), "copy")) : geometry;
        Face[] rim = Array.FindAll(geometry.Faces, face => face.Names.Contains("pocket"));
        Assert.That(
            rim.Select(face => (face.Minus, face.Plus, face.Measure)),
            Is.EqualTo(Enumerable.Repeat((1, -1, 0.25), 5)).Within(1e-12)
        );
        foreach (SurfacePoints at in rim.Select(face => face.Sample(20, new RandomStream(0))))
        {
            Assert.That(
                geometry.Pieces(Vectors.Add(at.Points.Coordinates, 1e-8, at.Normals.Coordinates)),
                Is.All.EqualTo(-1)
            );
            Assert.That(
                geometry.Pieces(Vectors.Add(at.Points.Coordinates, -1e-8, at.Normals.Coordinates)),
                Is.All.EqualTo(1)
            );
        }

        var pieces = new int[4];
        geometry.LocateLeniently(new Points(3, [0.25, 0.25, 0.5, 0.75, 0.25, 1, 0.5, 0, 1, -0.5, 0, 1]), pieces);
        Assert.That(pieces, Is.EqualTo(new[] { 1, 1, -1, 0 }));
        Assert.That(
            SpatialPartition.Of(geometry)!.Roots.Select(root => root.Measure),
            Is.EqualTo(new[] { 0.125, 7.75 }).Within(1e-12)
        );
        Assert.That(Tiling.Of(geometry, 8).PieceOfNode.Distinct(), Is.EquivalentTo(new[] { 0, 1 }));
    }

    [Test]
    public void TheEdgesOfTheBoxGoWithTheRegionRoundABall()
    {
        Geometry ball = InBox(3, $"{Square} - 0.25").Without(new Dictionary<int, string> { [1] = "air" });
        Assert.That((ball.HasEdges, ball.Faces.Single().Names.Single()), Is.EqualTo((false, "air")));
        Assert.That(ball.Upper, Is.All.EqualTo(0.5).Within(1e-6));
    }
}
