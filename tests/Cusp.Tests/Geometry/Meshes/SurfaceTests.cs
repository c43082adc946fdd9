using CsCheck;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Geometries.Sources;
using Cusp.Numerics;
using static Cusp.Tests.Meshes.TestMesh;

namespace Cusp.Tests.Meshes;

internal sealed class SurfaceTests
{
    private static IEnumerable<TestCaseData> Solids()
    {
        static TestCaseData Case(string name, TestMesh mesh, double volume, string surfaces, bool hasEdges) =>
            new TestCaseData(mesh, volume, surfaces, hasEdges).SetArgDisplayNames(name);
        const double Pi = Math.PI;
        double cap = 1 - Math.Cos(Pi / 12);
        yield return Case("sphere", Sphere(2), 32 * Pi / 3, ": 1 sphere.", false);
        yield return Case("coarse sphere", Sphere(1, 8), 4 * Pi / 3, ": 1 sphere.", false);
        yield return Case(
            "ellipsoid",
            Sphere(1, 20).Moved(p => new Vector3D(p.X, 0.7 * p.Y, 1.5 * p.Z)),
            1.4 * Pi,
            ": 1 other quadric.",
            false
        );
        yield return Case(
            "thin disc",
            Revolved(18, (0, 0), (1, 0), (1, 0.02), (0, 0.02)),
            0.02 * Pi,
            ": 2 planes, 1 cylinder.",
            true
        );
        yield return Case(
            "frustum",
            Revolved(18, (0, 0), (2, 0), (1.8, 1), (0, 1)),
            Pi * (4 + 3.6 + 3.24) / 3,
            ": 2 planes, 1 other quadric.",
            true
        );
        yield return Case(
            "shallow lens",
            Revolved(16, [.. Meridian(1, 1 - cap, -90, -75, 5), .. Meridian(1, cap - 1, 75, 90, 5)]),
            2 * Pi * cap * cap * (1 - cap / 3),
            ": 2 spheres.",
            true
        );
        yield return Case(
            "capsule",
            Revolved(16, [.. Meridian(1, 0, -90, 0, 6), (1, 0.5), .. Meridian(1, 1, 0, 90, 6)]),
            7 * Pi / 3,
            ": 2 spheres, 1 cylinder.",
            false
        );
        yield return Case(
            "torus",
            Revolved(20, Meridian(0.4, 0, 0, 360, 14).Select(at => (at.R + 1, at.Z))),
            0.32 * Pi * Pi,
            ": 1 free-form surface",
            false
        );
        yield return Case(
            "octagonal prism",
            Revolved(8, (0, 0), (1, 0), (1, 1), (0, 1)),
            Math.Sqrt(8),
            "flat (10 planes)",
            true
        );
        yield return Case(
            "shallow roof",
            Grid(3, 2, (_, _, _) => 1).Moved(p => p with { Z = p.Z * (p.X == 1 ? 1.05 : 1) }),
            8.2,
            "flat (7 planes)",
            true
        );
    }

    [TestCaseSource(nameof(Solids))]
    public void TheTrueSolidIsRecoveredFromItsNodesAlone(TestMesh mesh, double volume, string surfaces, bool hasEdges)
    {
        Vector3D first = new Vector3D(2, 1, 2) / 3,
            second = new Vector3D(1, 2, -2) / 3,
            third = first.Cross(second);
        Geometry geometry = mesh.Moved(p => p.X * first + p.Y * second + p.Z * third + new Vector3D(3, -1, 0.5))
            .Build(weld: true);
        Assert.That(geometry.Notes[^1], Does.Contain(surfaces));
        Assert.That(geometry.HasEdges, Is.EqualTo(hasEdges));
        Assert.That(Volume(geometry), Is.EqualTo(volume).Within(1e-4).Percent);
        AssertSidesAreLocated(geometry);
    }

    [TestCase(12)]
    [TestCase(16)]
    public void APrismThatMayBeACylinderIsUncertainByTheDifference(int sides)
    {
        Geometry geometry = Revolved(sides, (0, 0), (1, 0), (1, 1), (0, 1)).Build(weld: true);
        Assert.That(
            geometry.Faces.Max(face => face.Quadrature(1).Uncertainties.Max()),
            Is.EqualTo(1 - Math.Cos(Math.PI / sides)).Within(15).Percent
        );
        Assert.That(geometry.Notes[^1], Does.Contain("may as well be the true shape"));
    }

    [Test]
    public void AFreeFormSurfaceIsWithinItsUncertainty()
    {
        static double Radius(Vector3D p) => 1 + 0.2 * Math.Sin(2 * p.X + p.Y) * p.Z;
        SurfacePoints samples = Sphere(1, 24)
            .Moved(p => Radius(p) * p)
            .Build(weld: true)
            .Faces.Single()
            .Sample(300, new RandomStream(1));
        double error = Vector3D.Unpack(samples.Points).Max(p => Math.Abs(p.Length - Radius(p.Unit)));
        Assert.That(samples.Uncertainties[0], Is.InRange(error / 2, 1e-3));
    }

    [Test]
    public void ACoatingThinnerThanTheSagOfItsFacetsIsLocatedByItsSpheres()
    {
        var writer = new ArchiveWriter();
        Sphere(1).Tagged(1).And(Sphere(1.01).Tagged(2)).Build(weld: true).Write(writer);
        Geometry geometry = GeometryArchive.Read(new ArchiveReader(writer.Bytes.ToArray(), "saved"));
        Assert.That(geometry.Upper, Is.All.EqualTo(1.01).Within(1e-5));
        Assert.That(
            geometry.Pieces.Select(piece => Name(geometry, Vector3D.Of(piece.InsidePoint))),
            Is.EqualTo(new[] { "inside_2", "inside_1" })
        );
        Gen.Select(Gen.Long, Gen.Int[0, 999])
            .Sample(
                (seed, step) =>
                {
                    double radius = 0.94005 + 1e-4 * step;
                    string? name = Name(geometry, radius * Vector3D.Of(new RandomStream(seed).Direction(3)));
                    return name
                        == (
                            radius < 1 ? "inside_1"
                            : radius < 1.01 ? "inside_2"
                            : null
                        );
                },
                seed: "0000000000aa",
                iter: 3000
            );
    }

    [Test]
    public void ACavityHasItsNameItsNormalsAndValuesInItsFlatCells()
    {
        TestMesh inner = Sphere(1);
        Geometry geometry = inner
            .Tagged(1)
            .And(Sphere(2).Tagged(2))
            .Build(weld: true)
            .Without(new Dictionary<int, string> { [1] = "cavity" });
        Assert.That(Volume(geometry), Is.EqualTo(28 * Math.PI / 3).Within(1e-4).Percent);
        Assert.That(geometry.Faces.Count(face => face.Names.Contains("cavity")), Is.EqualTo(1));
        AssertSidesAreLocated(geometry);

        Vector3D onFacet = Vector3D.Mean([.. inner.Cells[120..123].Select(node => inner.Nodes[node])]);
        var pieces = new int[4];
        geometry.LocateLeniently(Vector3D.Pack([onFacet, 0.8 * onFacet, new(0, 0, 2), new(double.NaN, 0, 0)]), pieces);
        Assert.That(Name(geometry, onFacet), Is.Null);
        Assert.That(pieces, Is.EqualTo(new[] { 0, -1, 0, -1 }));
    }

    [Test]
    public void TheWideWedgeUnderAnOverhangIsLocatedRightUpToItsEdge()
    {
        Geometry geometry = Revolved(12, [(0, -1), (2, -1), (2, 0), .. Meridian(1, Math.Sqrt(0.5), -45, 90, 6)])
            .Build(weld: true);
        var random = new RandomStream(1);
        Vector3D[] neck = [.. Vector3D.Unpack(geometry.SampleEdges(20_000, random)).Where(p => p.Length < 1)];
        Assert.That(neck.Select(p => p.Length), Is.Not.Empty.And.All.EqualTo(Math.Sqrt(0.5)).Within(1e-6));
        Assert.That(
            neck.Select(p => p + random.Uniform(0, 0.04) * Vector3D.Of(random.Direction(3)))
                .Where(p =>
                    Name(geometry, p) is not null != (p.Z < 0 || (p - new Vector3D(0, 0, Math.Sqrt(0.5))).Length < 1)
                ),
            Is.Empty
        );
    }

    [Test]
    public void ARoundElectrodeOnAFlatFaceHasTheAreaOfItsCircle()
    {
        TestMesh can = Revolved(16, (0, 0), (0.5, 0), (1, 0), (1, 1), (0, 1));
        Geometry geometry = (can with { Tags = [.. can.Tags.Select((_, t) => t < 32 ? 1 : 0)] }).Build(weld: true);
        Assert.That(new GeometrySummary(geometry).Boundaries.Single().Measure, Is.EqualTo(Math.PI / 4).Within(1e-8));
    }

    [Test]
    public void NodesWithSevenDigitsStillGiveASphereButNotAnExactOne()
    {
        Geometry geometry = Sphere(1).Moved(p => new Vector3D((float)p.X, (float)p.Y, (float)p.Z)).Build(weld: true);
        Assert.That(geometry.Notes[^1], Does.Contain("1 sphere, uncertain"));
        Assert.That(geometry.Faces[0].Sample(1, new RandomStream(1)).Uncertainties[0], Is.InRange(1e-9, 1e-7));
    }

    [Test]
    public void LiteralFacetsEncloseTheVolumeAsMeshed()
    {
        Geometry geometry = Sphere(1).Build(weld: true, smooth: false);
        Assert.That(geometry.Notes[^1], Does.Contain("literally"));
        Assert.That(geometry.HasEdges);
        Assert.That(Volume(geometry), Is.EqualTo(geometry.Pieces[0].Measure).Within(1e-12).And.LessThan(4));
        AssertSidesAreLocated(geometry);
    }

    [Test]
    public void SamplesLeaveNoWideGapHoweverUnevenTheTriangles()
    {
        Face face = Sphere(1).Build(weld: true).Faces[0];
        var random = new RandomStream(1);
        Vector3D[] samples = Vector3D.Unpack(face.Sample(500, random).Points);
        double gap = Enumerable
            .Range(0, 1000)
            .Select(_ => Vector3D.Of(random.Direction(3)))
            .Max(p => samples.Min(sample => (sample - p).Length));
        Assert.That(gap, Is.LessThan(1.25 * Math.Sqrt(4 * Math.PI / 500)));
    }

    /// <summary>By the divergence theorem, which tests the points, normals and weights of the rule together.</summary>
    internal static double Volume(Geometry geometry) =>
        geometry
            .Faces.Where(face => face.IsBoundary)
            .Select(face => face.Quadrature(100))
            .Sum(rule =>
                rule.Weights.Select(
                        (weight, i) => weight * Vector3D.At(rule.Points, i).Dot(Vector3D.At(rule.Normals, i)) / 3
                    )
                    .Sum()
            );

    private static string? Name(Geometry geometry, Vector3D point) =>
        geometry.Pieces.ElementAtOrDefault(geometry.Locate(point.ToArray()))?.Names[0];

    internal static void AssertSidesAreLocated(Geometry geometry)
    {
        foreach (Face face in geometry.Faces)
        {
            SurfacePoints samples = face.Sample(200, new RandomStream(1));
            var pieces = new int[samples.Count];
            foreach ((double step, int piece) in new[] { (-1e-8, face.Minus), (1e-8, face.Plus) })
            {
                IEnumerable<Point> beside = samples.Points.Zip(samples.Normals, (x, normal) => x.Moved(step, normal));
                geometry.Locate(Points.Of(geometry.Dimension, beside), pieces);
                Assert.That(pieces, Is.All.EqualTo(piece));
            }
        }
    }
}
