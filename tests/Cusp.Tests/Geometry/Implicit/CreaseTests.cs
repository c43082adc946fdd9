using CsCheck;
using Cusp.Foundation;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Geometries.Sources;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial;
using static Cusp.Tests.Implicit.Shapes;

namespace Cusp.Tests.Implicit;

internal sealed class CreaseTests
{
    private const double Pi = Math.PI;

    private const string Radius = "sqrt(X^2 + Y^2 + Z^2)",
        Cube = "max(abs(X), abs(Y), abs(Z))",
        DistanceToCube =
            "hypot(max(abs(X) - 0.3, 0), max(abs(Y) - 0.3, 0), max(abs(Z) - 0.3, 0))" + $" + min({Cube} - 0.3, 0)";

    // The level set and the domain; then the number of faces of the interface, their area, and the volume of "minus".
    private static readonly object?[][] Known =
    [
        [$"{Cube} - 0.3", null, 6, 2.16, 0.216],
        [DistanceToCube, null, 6, 2.16, 0.216],
        [$"{DistanceToCube} - 0.1", null, 26, 2.16 + 0.4 * Pi, 0.432 + 0.018 * Pi + 0.004 * Pi / 3],
        ["abs(X) + abs(Y) + abs(Z) - 0.6", null, 8, 1.44 * Math.Sqrt(3), 0.288],
        ["min(hypot(X, Y, Z - 0.3), hypot(X, Y, Z + 0.3)) - 0.4", $"{Radius} - 0.9", 2, 1.12 * Pi, 0.49 * Pi / 3],
        ["X^2 + Y^2 + (abs(Z) - 0.3)^2 - 0.16", null, 2, 1.12 * Pi, 0.49 * Pi / 3],
        [$"max({Radius} - 0.5, 0.3 - hypot(X, Y))", null, 2, 1.28 * Pi, 0.256 * Pi / 3],
        ["hypot(X, Y, Z - max(-0.4, min(Z, 0.4))) - 0.3", null, 3, 0.84 * Pi, 0.108 * Pi],
        ["min(max(hypot(X, Y) - 0.3, abs(Z - 0.2) - 0.2), " + $"{Radius} - 0.3)", null, 3, 0.51 * Pi, 0.054 * Pi],
        [
            "min(max(abs(X) / 2, abs(Y + 0.25), abs(Z)), max(abs(X - 0.25), abs(Y - 0.25), abs(Z))) - 0.25",
            null,
            8,
            3.5,
            0.375,
        ],
        ["max(abs(X), abs(Y), abs(Z - 0.3)) - 0.2", $"{Cube} - 0.5", 5, 0.8, 0.064],
        [$"abs({Radius} - 0.5) - 1e-5", null, 2, 2 * Pi, 2e-5 * Pi],
        [$"({Radius} - 0.49999) * ({Radius} - 0.50001)", null, 2, 2 * Pi, 2e-5 * Pi],
    ];

    /// <summary>A line can step over both of two spheres that are close together.</summary>
    [Test]
    public void NestedSpheresHaveTheirAreas()
    {
        const string Square = "(x^2 + y^2 + z^2)";
        var shells = Cusp.Geometry.FromLevelSet(
            [-1, 0, -1],
            [1, 1, 1],
            $"({Square} - 0.3) * ({Square} - 0.37) * ({Square} - 0.4865)",
            $"{Square} - 0.81"
        );
        double[] curved = [.. new[] { 0.3, 0.37, 0.4865, 0.81 }.Select(square => 2 * Pi * square)],
            flat = [.. new[] { 0.3, 0.07, 0.1165, 0.3235 }.Select(ring => Pi * ring)];
        Assert.That(
            shells.Faces.Select(face => face.Measure).Order(),
            Is.EqualTo(curved.Concat(flat).Order()).Within(0.1).Percent
        );
    }

    /// <summary>Every second sphere faces the same way, and they are closer together than their seeds.</summary>
    [TestCase(0.79, 0.8, 0.85, 1.0)]
    [TestCase(0.79, 0.795, 0.8, 1.0)]
    [TestCase(0.79, 0.8, 0.82, 1.6)]
    public void EachPointOfNestedShellsIsInItsOwn(double first, double second, double third, double squeeze)
    {
        string radius = $"sqrt(x^2 + y^2 + ({squeeze} * z)^2)";
        var shells = Cusp.Geometry.FromLevelSet(
            [-1, -1, -1],
            [1, 1, 1],
            $"({radius} - {first}) * ({radius} - {second}) * ({radius} - {third})",
            $"{radius} - 0.9"
        );
        const int Count = 3000;
        int[] PiecesAt(double r)
        {
            var points = new List<double>();
            for (int i = 0; i < Count; i++)
            {
                double z = (2 * i + 1.0) / Count - 1,
                    across = r * Math.Sqrt(1 - z * z);
                points.AddRange([across * Math.Cos(2.4 * i), across * Math.Sin(2.4 * i), r * z / squeeze]);
            }

            var pieces = new int[Count];
            shells.Locate(new Points(3, [.. points]), pieces);
            return [.. pieces.Distinct()];
        }

        double[] radii = [first - 0.01, (first + second) / 2, (second + third) / 2, third + 0.01, 0.899];
        int[][] found = Array.ConvertAll(radii, PiecesAt);
        Assert.That(found, Has.All.Length.EqualTo(1));
        Assert.That(found[..4].Select(pieces => pieces[0]), Is.EquivalentTo(Enumerable.Range(0, 4)));
        Assert.That(found[4], Is.EqualTo(found[3]));
    }

    [TestCaseSource(nameof(Known))]
    public void EachFaceIsOneBranch(string levelSet, string? domain, int faces, double area, double volume) =>
        Similarity.Any.Sample(
            placement =>
            {
                Geometry geometry = placement.Build(1, levelSet, domain);
                double[] areas = [.. geometry.Faces.Where(face => !face.IsBoundary).Select(face => face.Measure)];
                double unit = placement.Unit;
                Assert.That(areas, Has.Length.EqualTo(faces));
                Assert.That(areas.Sum() / Math.Pow(unit, 2), Is.EqualTo(area).Within(1e-3).Percent);
                Assert.That(geometry.Pieces[0].Measure / Math.Pow(unit, 3), Is.EqualTo(volume).Within(1e-3).Percent);
                Assert.That(
                    SpatialPartition.Of(geometry)!.Roots[0].Measure / Math.Pow(unit, 3),
                    Is.EqualTo(volume).Within(1e-4).Percent
                );
                AssertExact(geometry, 1e-10 * unit);
            },
            seed: "0000000000001",
            iter: 1,
            threads: 1
        );

    [Test]
    public void CreasesMayPassThroughTheCornersAndAlongTheEdgesOfTheBox()
    {
        Geometry geometry = InBox(3, "max(abs(x), abs(y)) - z");
        Assert.That(
            SpatialPartition.Of(geometry)!.Roots.Select(root => root.Measure),
            Is.EqualTo(new[] { 4 / 3.0, 20 / 3.0 }).Within(1e-12)
        );
    }

    [Test]
    public void SpheresThatBarelyOverlapAreOnePiece([Values(-1e-5, 1e-5)] double gap) =>
        Assert.That(
            InBox(3, FormattableString.Invariant($"hypot(abs(x) - 0.3, y, z) - 0.3 + {gap}")).Pieces,
            Has.Length.EqualTo(gap < 0 ? 2 : 3)
        );

    [Test]
    public void TheInsideOfAVeryThinShellIsToldFromItsOutside()
    {
        Geometry geometry = InBox(3, $"abs(sqrt({Square}) - 0.5) - 1e-5");
        Points points = new(
            3,
            [.. Scattered(3, 2000), .. Ball(1000, way => 0.5 + 1e-3 * (way[0] + Math.Sign(way[0]) / 50.0))]
        );
        int inside = geometry.Pieces(0, 0, 0)[0];
        Assert.That(geometry.Pieces[inside].Measure, Is.EqualTo(Pi / 6).Within(1e-4));
        Assert.That(
            geometry.Pieces([.. points.Coordinates]).Select(piece => piece == inside),
            Is.EqualTo(points.Select(point => Vectors.Norm(point) < 0.5))
        );
    }

    [Test]
    public void AMoleculeCanBeDividedEvenAfterSaving() =>
        Gen.Int[0, 1000]
            .Sample(
                seed =>
                {
                    var random = new RandomStream(seed);
                    List<(Vector3D Centre, double Radius)> atoms = Molecule(random);
                    IEnumerable<string> distances = atoms.Select(atom =>
                        FormattableString.Invariant(
                            $"hypot(x - {atom.Centre.X}, y - {atom.Centre.Y}, z - {atom.Centre.Z}) - {atom.Radius}"
                        )
                    );
                    Geometry geometry = InBox(3, $"min({string.Join(", ", distances)})");
                    AssertExact(geometry, 1e-10);
                    SpatialPartition partition = SpatialPartition.Of(
                        GeometryArchive.Read(new ArchiveReader(Saved(geometry.Write), "copy"))
                    )!;
                    for (int step = 0; step < 12; step++)
                    {
                        List<Patch> patches = partition.Patches();
                        Assert.That(partition.Bisect(patches[random.Index(patches.Count)], null, false), Is.Not.Empty);
                    }

                    double divided = partition.Patches().Where(patch => patch.Piece == 0).Sum(patch => patch.Measure);
                    Assert.That(divided, Is.EqualTo(VolumeByChords(atoms)).Within(0.02).Percent);
                    Assert.That(geometry.Pieces[0].Measure, Is.EqualTo(divided).Within(1e-3).Percent);
                },
                seed: "0000000000001",
                iter: 2,
                threads: 1
            );

    /// <summary>Every vertex lies on all its surfaces, and every seam follows them.</summary>
    private static void AssertExact(Geometry geometry, double tolerance)
    {
        PolygonNet net = geometry.ToPolygons()!;
        Assert.That(net.Seams().Select(seam => seam.Parts.Length), Is.All.AtLeast(2));
        foreach (FacePart part in net.Parts)
        {
            Vector3D[] points =
            [
                .. part.Polygons.SelectMany(polygon => polygon.Sides, (_, side) => side.From.Position),
                .. Polygon
                    .Rim(part.Polygons)
                    .Select(side => side.Edge.Track!.Over(side.From.Position, side.To.Position, 0.5)[0]),
            ];
            Assert.That(
                part.Surface.Evaluate(points).Max(at => Math.Abs(at.Value) / at.Gradient.Length),
                Is.LessThan(tolerance)
            );
        }
    }

    private static List<(Vector3D Centre, double Radius)> Molecule(RandomStream random)
    {
        List<(Vector3D Centre, double Radius)> atoms = [(default, 0.2)];
        while (atoms.Count < 12)
        {
            ((Vector3D from, double other), double radius) = (
                atoms[random.Index(atoms.Count)],
                random.Uniform(0.12, 0.25)
            );
            Vector3D centre = from + random.Uniform(0.4, 0.97) * (other + radius) * Vector3D.Of(random.Direction(3));
            atoms.AddRange(centre.Length + radius < 0.9 ? [(centre, radius)] : []);
        }

        return atoms;
    }

    /// <summary>The midpoint rule over x and y, of the exact length along z.</summary>
    private static double VolumeByChords(List<(Vector3D Centre, double Radius)> atoms)
    {
        const int Count = 600;
        double sum = 0;
        for (int i = 0; i < Count * Count; i++)
        {
            (double x, double y) = ((2 * (i % Count) + 1.0) / Count - 1, (2 * (i / Count) + 1.0) / Count - 1);
            List<(double Low, double High)> chords = [];
            foreach (((double a, double b, double c), double radius) in atoms)
            {
                if (radius * radius - (x - a) * (x - a) - (y - b) * (y - b) is > 0 and var square)
                {
                    chords.Add((c - Math.Sqrt(square), c + Math.Sqrt(square)));
                }
            }

            chords.Sort();
            double reached = -1;
            foreach ((double low, double high) in chords)
            {
                sum += Math.Max(0, high - Math.Max(low, reached));
                reached = Math.Max(reached, high);
            }
        }

        return 4 * sum / (Count * Count);
    }
}
