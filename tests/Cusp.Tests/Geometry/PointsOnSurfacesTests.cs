using CsCheck;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Tests.Implicit;
using Cusp.Tests.Meshes;
using static Cusp.Tests.Meshes.TestMesh;

namespace Cusp.Tests;

/// <summary>A point of a vertex, an edge or a face must be given to one of the pieces round it.</summary>
internal sealed class PointsOnSurfacesTests
{
    [Test]
    public void OnBlocks() =>
        Gen.Select(Similarity.Any, Gen.Int[0, 3].Array[27])
            .Sample(
                (placement, tags) =>
                {
                    TestMesh blocks = Grid(3, 3, (i, j, k) => i + j + k == 0 ? 1 : tags[i + 3 * j + 9 * k]);
                    AssertTouching(blocks.Moved(placement.Place).Build(smooth: false), placement, Lattice(0, 0.5, 7));
                },
                seed: "0000000000001",
                iter: 8,
                threads: 1
            );

    [Test]
    public void OnTheRimsAndTheTipOfACurvedMesh() =>
        Similarity.Any.Sample(
            placement =>
            {
                TestMesh rod = Revolved(16, (0, 0), (1, 0), (1, 1), (0, 1))
                    .And(Revolved(16, (1, 1), (1, 2), (0, 2)).Tagged(1))
                    .And(Revolved(16, (0, 0.25), (0.5, 0.25), (0.5, 0.75), (0, 0.75)).Tagged(2))
                    .And(Revolved(16, (0, 1.25), (0.5, 1.25), (0.25, 1.5), (0, 1.75)).Tagged(3));
                IEnumerable<Vector3D> points =
                    from r in new[] { 0, 0.25, 0.5, 1 }
                    from z in new[] { 0, 0.25, 0.5, 0.75, 0.999, 1, 1.001, 1.25, 1.5, 1.75, 2 }
                    from turn in Enumerable.Range(0, 6)
                    select new Vector3D(r * double.CosPi(turn * 0.3), r * double.SinPi(turn * 0.3), z);
                AssertTouching(rod.Moved(placement.Place).Build(weld: true), placement, points);
            },
            seed: "0000000000001",
            iter: 3,
            threads: 1
        );

    [TestCase("max(abs(abs(X) - 0.5), abs(Y), abs(Z)) - 0.25", "max(abs(X), abs(Y), abs(Z)) - 1")]
    [TestCase("min(max(abs(X - 0.25), abs(Y)), max(abs(X + 0.25), abs(Y))) - 0.25", "max(X^2 + Y^2, Z^2) - 1")]
    [TestCase("abs(Z) - 0.25", "max(abs(Y) - (X + 1) / 8, X - 1, abs(Z) - 0.5)")]
    public void OnLevelSets(string levelSet, string domain) =>
        Similarity.Any.Sample(
            placement =>
                AssertTouching(
                    placement.Build(1.8, levelSet, domain),
                    placement,
                    Lattice(-1, 0.25, 9).Where(point => point.Y >= 0 && point.Z >= 0)
                ),
            seed: "0000000000001",
            iter: 3,
            threads: 1
        );

    private static IEnumerable<Vector3D> Lattice(double first, double step, int count) =>
        Enumerable
            .Range(0, count * count * count)
            .Select(i =>
                new Vector3D(first, first, first) + step * new Vector3D(i % count, i / count % count, i / count / count)
            );

    /// <summary>The pieces round a point are those of points a little way off, which are on no surface.</summary>
    private static void AssertTouching(Geometry geometry, Similarity placement, IEnumerable<Vector3D> points)
    {
        Vector3D[] all = [.. points],
            steps = [.. Enumerable.Range(0, 150).Select(i => 1e-4 * Vector3D.Of(EvenSpread.Direction(3, i, 150)))];
        var pieces = new int[all.Length];
        geometry.LocateLeniently(Vector3D.Pack([.. all.Select(placement.Place)]), pieces);
        IEnumerable<int[]> round = geometry
            .Pieces([.. all.SelectMany(point => steps.SelectMany(step => placement.Place(point + step).ToArray()))])
            .Chunk(steps.Length);
        Assert.That(
            all.Zip(pieces, round)
                .Where(at => !at.Third.Except([Geometry.Outside]).DefaultIfEmpty(Geometry.Outside).Contains(at.Second))
                .Select(at => at.First),
            Is.Empty
        );
    }
}
