using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial;
using static Cusp.Tests.Implicit.Shapes;
using static Cusp.Tests.Meshes.TestMesh;

namespace Cusp.Tests.Patches;

internal sealed class SpatialPartitionTests
{
    private static readonly RuleOrder Fine = new(12, double.PositiveInfinity, 1e-8);
    private static readonly Vector3D X = Vector3D.Axis(0),
        Z = Vector3D.Axis(2);

    [TestCaseSource(typeof(Solids), nameof(Solids.All))]
    public void RandomDivisionsLeaveClosedPatchesThatFillEachPiece(Solid solid)
    {
        Geometry geometry = solid.Make();
        SpatialPartition partition = SpatialPartition.Of(geometry)!;
        var random = new RandomStream(1);
        for (int step = 0; step < 24; step++)
        {
            List<Patch> leaves = partition.Patches();
            Patch patch = step % 2 == 0 ? leaves.MaxBy(leaf => leaf.Measure)! : leaves[random.Index(leaves.Count)];
            if (step % 3 == 2)
            {
                Vector3D inside = patch.Interior(2).Positions.MinBy(patch.Frame.Reach);
                partition.Divide(patch, new Cut(inside, Vector3D.Of(random.Direction(3))));
            }
            else
            {
                Assert.That(partition.Bisect(patch, null, step % 4 == 0), Has.Length.AtLeast(2));
            }
        }

        List<Patch> patches = partition.Patches();
        Assert.That(patches, Has.Count.AtLeast(22 + geometry.Pieces.Length));
        Assert.That(
            patches.GroupBy(patch => patch.Piece).Select(piece => piece.Sum(patch => patch.Measure)).Order(),
            Is.EqualTo(solid.Volumes.Order()).Within(100 * solid.Tolerance).Percent
        );
        foreach (Patch patch in patches)
        {
            AssertCloses(patch, 10 * solid.Tolerance);
            AssertFacetsAreShared(patch);
            AssertInteriorIsRight(geometry, partition, patch);
        }
    }

    [Test]
    public void PointsLieOnTheTrueFaceWithItsNormal()
    {
        SpatialPartition partition = SpatialPartition.Of(Solids.SphereInCube(10))!;
        Patch ball = partition.Roots.MinBy(patch => patch.Measure)!;
        Facet[] facets =
        [
            .. partition
                .Divide(ball, new Cut(0.2 * X, Solids.Turned(Z)))
                .SelectMany(part => part.Facets)
                .Where(facet => facet.Face is not null),
        ];
        Assert.That(facets, Has.Length.EqualTo(2));
        foreach (Facet facet in facets)
        {
            double sign = facet.Minus.Piece == ball.Piece ? 1 : -1;
            Assert.That(
                facet.Rule(Fine).Max(point => (point.Position - 0.5 * sign * point.Normal).Length),
                Is.LessThan(1e-12)
            );
        }

        Assert.That(
            facets.SelectMany(facet => facet.Rule(Fine)).Sum(point => point.Weight),
            Is.EqualTo(Math.PI).Within(1e-8)
        );
    }

    [Test]
    public void AFineMeshCostsNoMorePointsThanACoarseOne([Values(12, 48)] int segments)
    {
        SpatialPartition partition = SpatialPartition.Of(Solids.SphereInCube(segments))!;
        Patch[] parts = [partition.Roots.MinBy(patch => patch.Measure)!];
        Assert.That(parts[0].Facets.Single().Rule(Fine), Has.Length.EqualTo(2 * 14 * 14));
        for (int axis = 0; axis < 3; axis++)
        {
            parts =
            [
                .. parts.SelectMany(part =>
                    partition.Divide(part, new Cut(default, Solids.Turned(Vector3D.Axis(axis))))
                ),
            ];
        }

        Assert.That(parts, Has.Length.EqualTo(8));
        Assert.That(
            parts.SelectMany(part => part.Facets).Select(facet => facet.Rule(Fine).Length),
            Is.All.InRange(100, 2 * 14 * 14)
        );
    }

    [Test]
    public void ARuleKeepsToTheSpacingOfTheData()
    {
        Facet side = SpatialPartition.Of(InBox(3, "z"))!.Roots[0].Facets.First(facet => facet.Plus is not null);
        double Integral(double spacing) =>
            side.Rule(new RuleOrder(2, spacing, 1e-8)).Sum(point => point.Weight * Math.Cos(30 * point.Position.X));
        Assert.That(Integral(0.05), Is.EqualTo(4 * Math.Sin(30) / 30).Within(1e-10));
    }

    [Test]
    public void CutsPassBetweenSpheresAndLeaveEachAsAHole()
    {
        List<Patch> patches = DividedUntilSimple(Solids.TenSpheres());
        Hole[] holes = [.. patches.Select(patch => patch.Hole).OfType<Hole>()];
        Assert.That(patches, Has.Count.EqualTo(20));
        Assert.That(holes.Select(hole => hole.Radius), Is.EqualTo(Enumerable.Repeat(0.3, 10)).Within(1e-9));
        Assert.That(
            holes.Select(hole => (hole.Centre.X % 1, hole.Centre.Y % 1, hole.Centre.Z)),
            Is.All.EqualTo((0.5, 0.5, 0.5)).Within(1e-9)
        );
    }

    [TestCase("x^2 + y^2 + z^2 / 1.2 - 0.25", true, true, TestName = "A round cavity is a hole")]
    [TestCase(
        "x^2 + y^2 + z^2 / 1.5 - 0.25",
        false,
        false,
        TestName = "A long cavity without multipoles is not simple"
    )]
    [TestCase("x^2 + y^2 - 0.25", false, false, TestName = "A handle is not simple")]
    [TestCase("x^2 + y^2 + (z - 1)^2 - 0.25", false, false, TestName = "A deep dent is not simple")]
    [TestCase("x^2 + y^2 + (z - 1.3)^2 - 0.25", false, true, TestName = "A shallow dent is simple")]
    public void TheBoxRoundAnInclusionIsJudgedByItsShape(string levelSet, bool hasHole, bool isSimple)
    {
        Patch[] roots = SpatialPartition.Of(InBox(3, levelSet))!.Roots;
        roots[1].NearbyHoles = hasHole ? [.. roots[1].RoundHoles] : [];
        Assert.That((roots[0].Hole, roots[0].IsSimple), Is.EqualTo(((Hole?)null, true)));
        Assert.That((roots[1].Hole is not null, roots[1].IsSimple), Is.EqualTo((hasHole, isSimple)));
        Assert.That(roots[1].Hole?.Radius ?? 0.5, Is.InRange(0.48, 0.5));
    }

    [Test]
    public void ASphereIsOneBallWithAnImageInEachSideNearIt()
    {
        Hole[] balls = [.. SpatialPartition.Of(InBox(3, "(x - 0.6)^2 + y^2 + z^2 - 0.04"))!.Roots[1].RoundHoles];
        Assert.That(
            balls.Select(ball => (ball.Centre.X, ball.Radius)),
            Is.EqualTo(new[] { (0.6, 0.2), (1.4, 0.2) }).Within(1e-9)
        );
    }

    [Test]
    public void ARingIsFilledByAChainOfBallsOnItsCore()
    {
        Hole[] balls = [.. SpatialPartition.Of(InBox(3, Solids.Torus))!.Roots[1].RoundHoles];
        Vector3D[] core =
        [
            .. Enumerable
                .Range(0, 100)
                .Select(i => 0.6 * new Vector3D(double.CosPi(i / 50.0), double.SinPi(i / 50.0), 0)),
        ];
        Hole[] links = Array.FindAll(balls, ball => core.Any(point => (point - ball.Centre).Length < 0.03));
        Assert.That(links, Has.Length.InRange(12, 30));
        Assert.That(links.Select(link => link.Radius), Is.All.InRange(0.19, 0.201));
        Assert.That(core.Max(point => links.Min(link => (point - link.Centre).Length)), Is.LessThan(0.2));
        Assert.That(
            balls.Except(links).Select(image => Math.Max(Math.Abs(image.Centre.X), Math.Abs(image.Centre.Y))),
            Is.All.GreaterThan(1)
        );
    }

    [Test]
    public void NoBallLiesInThePieceBehindAThinBowl()
    {
        (double, double)[] profile = [.. Meridian(0.5, 0, -90, 0, 8), .. Meridian(0.47, 0, 0, -90, 8)];
        Geometry geometry = Solids.InCube(Revolved(32, profile));
        Patch matrix = SpatialPartition.Of(geometry)!.Roots.MaxBy(root => root.Measure)!;
        double[] centres = [.. matrix.RoundHoles.SelectMany(ball => ball.Centre.ToArray())];
        Assert.That(geometry.Pieces(centres), Has.None.EqualTo(matrix.Piece));
    }

    [Test]
    public void TwoPartsInOneCellAreToldApartEvenAfterSaving()
    {
        Geometry geometry = InBox(3, Solids.Torus);
        SpatialPartition partition = SpatialPartition.Of(geometry)!;
        Patch half = partition.Divide(partition.Roots[0], new Cut(default, X))[0];
        Assert.That(partition.Divide(half, new Cut(-0.2 * X, X)), Has.Length.EqualTo(3));

        Part[] ends = half.Division!.Above;
        Outline?[] copies =
        [
            .. ends.Select(end =>
                SpatialOutline.Read(
                    new ArchiveReader(Saved(writer => end.Outline!.Write(writer, _ => 0)), "saved"),
                    geometry
                )
            ),
        ];
        foreach ((int index, Part end) in ends.Index())
        {
            Vector3D[] points = end.Patch.Interior(4).Positions;
            Assert.That(points.Select(point => Math.Sign(point.Y)).Distinct().Count(), Is.EqualTo(1));
            Assert.That(points.Select(point => Outline.Nearest(copies, point)), Is.All.EqualTo(index));
        }

        Assert.That(
            copies.Select(copy => copy!.Distance(new Vector3D(0, 3, 0), 10)).Order(),
            Is.EqualTo(new[] { 2.2, 3.3525 }).Within(0.1).Percent
        );
    }

    [Test]
    public void ACavityGoesToThePartThatHoldsIt()
    {
        // A cut across the two prongs of a fork, one of which has a cavity.
        Geometry geometry = Grid(3, 6, (i, j, k) => (i == 3 && k > 0) || (i, j, k) == (1, 2, 4) ? 0 : 1).Build();
        SpatialPartition partition = SpatialPartition.Of(geometry)!;
        Assert.That(
            partition.Divide(partition.Roots[0], new Cut(2 * Z, Z)).Select(part => part.Measure).Order(),
            Is.EqualTo(new[] { 48.0, 66, 71 }).Within(1e-10)
        );
    }

    [Test]
    public void CutsMayRunAlongFacesAndThroughCorners()
    {
        Geometry geometry = Grid(3, 3, (i, j, k) => (i, j, k) == (1, 1, 1) ? 1 : 2).Moved(Solids.Turned).Build();
        SpatialPartition partition = SpatialPartition.Of(geometry)!;
        foreach (Vector3D normal in new[] { X, new Vector3D(1, -1, 0), new Vector3D(-1, 1, 1), Z })
        {
            var cut = new Cut(Solids.Turned(new Vector3D(1, 1, 1)), Solids.Turned(normal.Unit));
            partition.Patches().ForEach(patch => partition.Divide(patch, cut));
            foreach (Patch patch in partition.Patches())
            {
                AssertCloses(patch, 1e-12);
                Assert.That(
                    patch.Interior(3).Positions.Select(point => cut.Height(point) < 0).Distinct().Count(),
                    Is.EqualTo(1)
                );
            }
        }

        Assert.That(partition.Patches().Sum(patch => patch.Measure), Is.EqualTo(27).Within(1e-11));
    }

    [Test]
    public void ACutThatMissesOrOnlyTouchesChangesNothing([Values(0.5, 0.7)] double place)
    {
        SpatialPartition partition = SpatialPartition.Of(InBox(3, $"{Square} - 0.25"))!;
        Patch ball = partition.Roots[0];
        Assert.That(partition.Divide(ball, new Cut(place * X, X)), Is.Empty);
        Assert.That(ball.Facets.Single().Minus, Is.SameAs(ball));
        Assert.That(
            partition.Bisect(ball, null, false).Sum(half => half.Measure),
            Is.EqualTo(Math.PI / 6).Within(1e-9)
        );
    }

    [Test]
    public void BothSidesOfAFaceMayBeCutByNearlyTheSamePlane([Values(0, 1e-12, 1e-8, 1e-5, 1e-2)] double difference)
    {
        SpatialPartition partition = SpatialPartition.Of(InBox(3, $"{Square} - 0.25"))!;
        Assert.That(partition.Divide(partition.Roots[0], new Cut(0.1 * Z, Z)), Has.Length.EqualTo(2));
        Assert.That(
            partition.Divide(partition.Roots[1], new Cut(0.1 * Z, (Z + difference * X).Unit)),
            Has.Length.EqualTo(2)
        );
        partition.Patches().ForEach(patch => Assert.That(partition.Bisect(patch, null, false), Is.Not.Empty));
        partition.Patches().ForEach(patch => AssertCloses(patch, 1e-7));
    }

    [Test]
    public void CellsShrinkTowardsAPointOfACurvedFace()
    {
        SpatialPartition partition = SpatialPartition.Of(InBox(3, $"{Square} - 0.25"))!;
        Vector3D point = 0.5 * Solids.Turned(X);
        for (int step = 0; step < 120; step++)
        {
            Assert.That(partition.Bisect(partition.Locate(step % 2, point), null, false), Is.Not.Empty);
        }

        Assert.That(partition.Locate(1, point).Frame.Radius, Is.LessThan(1e-5));
        partition.Patches().ForEach(patch => AssertCloses(patch, 1e-6));
    }

    [Test]
    public void TheFrameAndTheDepthFollowATurnedSlab()
    {
        Geometry geometry = Grid(3, 1, (_, _, _) => 1)
            .Moved(p => Solids.Turned(new Vector3D(4 * p.X, 1e-4 * p.Y, p.Z)))
            .Build();
        Patch slab = SpatialPartition.Of(geometry)!.Roots[0];
        Assert.That(slab.Frame.HalfWidths, Is.EqualTo(new[] { 2, 0.5, 5e-5 }).Within(1e-7).Percent);
        Assert.That(slab.Frame.Axes.Select(slab.Depth), Is.EqualTo(new[] { 4, 1, 1e-4 }).Within(1e-7).Percent);
    }

    [Test]
    public void ACreaseThatIsNotBetweenBranchesIsNotServed() =>
        Assert.That(SpatialPartition.Of(InBox(3, "x^2 + y^2 + (sqrt(z^2) - 0.3)^2 - 0.25", $"{Square} - 1")), Is.Null);

    [TestCase(new double[] { 0, 0, 0, 1, 0, 0, 0, 1, 0 }, new[] { 0, 1, 3 }, "no corner")]
    [TestCase(new double[] { 0, 0, 0, 1, 0, 0, 0, 1, 0 }, new[] { 0, 1 }, "no whole triangles")]
    [TestCase(new double[] { 0, 0, 0 }, new[] { 0, 0, 0 }, "no size")]
    public void ADamagedOutlineIsRefused(double[] coordinates, int[] corners, string fault)
    {
        var writer = new ArchiveWriter();
        writer.Write(coordinates);
        writer.Write(corners);
        var reader = new ArchiveReader(writer.Bytes.ToArray(), "saved");
        Assert.That(
            () => SpatialOutline.Read(reader, InBox(3, "z")),
            Throws.TypeOf<CuspException>().With.Message.Contains(fault)
        );
    }

    private static List<Patch> DividedUntilSimple(Geometry geometry)
    {
        SpatialPartition partition = SpatialPartition.Of(geometry)!;
        Array.ForEach(partition.Roots, root => root.NearbyHoles = [.. root.RoundHoles]);
        while (partition.Patches().Find(patch => !patch.IsSimple) is Patch patch)
        {
            Assert.That(partition.Bisect(patch, null, true), Is.Not.Empty);
        }

        return partition.Patches();
    }

    private static FacetPoint[] OutwardRule(Patch patch) =>
        [
            .. patch.Facets.SelectMany(
                facet => facet.Rule(Fine),
                (facet, point) => facet.Minus == patch ? point : point with { Normal = -point.Normal }
            ),
        ];

    private static void AssertCloses(Patch patch, double tolerance)
    {
        FacetPoint[] rule = OutwardRule(patch);
        double area = rule.Sum(point => point.Weight),
            volume = rule.Sum(point => point.Weight * point.Normal.Dot(point.Position - patch.Frame.Centre)) / 3;
        Assert.That(rule.Min(point => point.Weight), Is.Not.Negative);
        Assert.That(
            rule.Aggregate(default(Vector3D), (sum, point) => sum + point.Weight * point.Normal).Length,
            Is.LessThan(tolerance * area)
        );
        Assert.That(volume, Is.EqualTo(patch.Measure).Within(tolerance * area * patch.Frame.Radius));
        Assert.That(rule.Max(point => patch.Frame.Reach(point.Position)), Is.LessThan(1.05));
    }

    private static void AssertFacetsAreShared(Patch patch)
    {
        foreach (Facet facet in patch.Facets)
        {
            Assert.That(
                (facet.Minus.Piece, facet.Plus?.Piece ?? Geometry.Outside),
                Is.EqualTo((facet.Face?.Minus ?? patch.Piece, facet.Face?.Plus ?? patch.Piece))
            );
            Assert.That(
                new[] { facet.Minus, facet.Plus }
                    .OfType<Patch>()
                    .All(side => side.Division is null && side.Facets.Contains(facet))
            );
        }

        Assert.That(patch.Facets.Select(facet => (facet.Face, facet.Minus, facet.Plus)), Is.Unique);
    }

    /// <summary>The integral of exp(k . x) is checked against the flux of k exp(k . x) / k^2.</summary>
    private static void AssertInteriorIsRight(Geometry geometry, Partition partition, Patch patch)
    {
        const int Order = 7;
        (Vector3D[] points, double[] weights, int lineLength) = patch.Interior(Order);
        Assert.That(points.Length, Is.InRange(Order * Order * Order, 4 * Order * Order * Order));
        Assert.That(weights.Min(), Is.Positive);
        Assert.That(weights.Sum(), Is.EqualTo(patch.Measure).Within(1e-8).Percent);
        Assert.That(
            points.Chunk(lineLength).Max(line => (line[^1] - line[0]).Cross(patch.Frame.Axes[2]).Length),
            Is.LessThan(1e-12)
        );
        Assert.That(
            geometry.Pieces([.. Vector3D.Pack(points).Coordinates]).Distinct(),
            Is.EqualTo(new[] { patch.Piece })
        );
        Assert.That(points.All(point => partition.Locate(patch.Piece, point) == patch));

        Vector3D k = Solids.Turned(X) / patch.Frame.Radius;
        double Growth(Vector3D point) => Math.Exp(k.Dot(point - patch.Frame.Centre));
        double flux =
            OutwardRule(patch).Sum(point => point.Weight * point.Normal.Dot(k) * Growth(point.Position)) / k.Dot(k);
        Assert.That(
            points.Zip(weights, (point, weight) => weight * Growth(point)).Sum(),
            Is.EqualTo(flux).Within(0.1).Percent
        );
    }
}
