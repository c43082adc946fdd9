using System.Numerics;
using CsCheck;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Curves;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Primitives;
using Cusp.Geometries.Sources;
using Cusp.Numerics;

namespace Cusp.Tests.Planar;

internal sealed class PlanarGeometryTests
{
    [Test]
    public void AnEllipseIsFollowedByArcLengthToRounding()
    {
        PlanarGeometry geometry = Shapes.EllipseInSquare();
        CurveFace ellipse = geometry.Curves.Single(curve => curve.IsLoop);

        // The trapezoidal rule converges geometrically on a periodic integrand.
        double perimeter =
            Enumerable
                .Range(0, 200)
                .Sum(i => double.Hypot(0.8 * double.SinPi(i / 100.0), 0.3 * double.CosPi(i / 100.0)))
            * Math.Tau
            / 200;
        Assert.That(ellipse.Measure, Is.EqualTo(perimeter).Within(1e-14));
        Assert.That(ellipse.Quadrature(10).Weights.Sum(), Is.EqualTo(perimeter).Within(1e-14));
        Assert.That(
            geometry.Pieces.Select(piece => piece.Measure),
            Is.EqualTo(new[] { 0.24 * Math.PI, 4 - 0.24 * Math.PI }).Within(1e-14)
        );
        Assert.That(geometry.Pieces[0].Upper, Is.EqualTo(new[] { 0.8, 0.3 }).Within(1e-14));
        foreach (CurvePoint point in Shapes.Along(ellipse, 500))
        {
            var gradient = new Complex(point.Position.Real / 0.64, point.Position.Imaginary / 0.09);
            Assert.That(gradient.Dot(point.Position), Is.EqualTo(1).Within(1e-14));
            Assert.That((point.Normal - gradient.Unit()).Length(), Is.LessThan(1e-13));
            Assert.That(point.Curvature, Is.EqualTo(1 / (0.64 * 0.09 * Math.Pow(gradient.Length(), 3))).Within(1e-9));
        }
    }

    [TestCase(1, 0)]
    [TestCase(1e-9, 0)]
    [TestCase(10, 4e5)]
    public void PointsAreLocatedRightUpToACurve(double scale, double offset)
    {
        var centre = new Complex(offset, -offset);
        PlanarGeometry geometry = Shapes.EllipseInSquare(scale, centre);
        Gen.Select(Gen.Double[0, Math.Tau], Gen.Double[-12 + (offset > 0 ? 3 : 0), -0.7], Gen.Bool)
            .Sample(
                (angle, exponent, inside) =>
                {
                    double radius = scale * (1 + (inside ? -1 : 1) * Math.Pow(10, exponent));
                    return geometry.Locate(centre + radius * new Complex(0.8 * Math.Cos(angle), 0.3 * Math.Sin(angle)))
                        == (inside ? 0 : 1);
                },
                seed: "0000000000001",
                iter: 2000,
                threads: 1
            );
        Assert.That(
            geometry.Pieces.Select(piece => geometry.Locate(PlaneVectors.Of(piece.InsidePoint))),
            Is.EqualTo(new[] { 0, 1 })
        );
    }

    [Test]
    public void RaysThroughVerticesAndAlongEdgesAreCountedOnce()
    {
        PlanarGeometry geometry = PlanarBuilder.FromEdges(
            [
                .. Shapes.Polygon(0, 1, 0.5, new(0, 0.5), -0.5, new(0, -0.5)),
                .. Shapes.Polygon(1, Geometry.Outside, Shapes.Square),
            ],
            [
                ["a"],
                ["b"],
            ]
        );
        for (int i = 0; i < 169; i++)
        {
            (double x, double y) = ((i % 13 - 6) / 4.0, (i / 13 - 6) / 4.0);
            int expected =
                Math.Abs(x) + Math.Abs(y) <= 0.5 ? 0
                : Math.Max(Math.Abs(x), Math.Abs(y)) <= 1 ? 1
                : Geometry.Outside;
            Assert.That(geometry.Locate(new Complex(x, y)), Is.EqualTo(expected), $"({x}, {y})");
        }

        var pieces = new int[3];
        geometry.LocateLeniently(new Points(2, [1 + 1e-6, 1 + 1e-6, 1.001, 0, double.NaN, 0]), pieces);
        Assert.That(pieces, Is.EqualTo(new[] { 1, Geometry.Outside, Geometry.Outside }));
    }

    [Test]
    public void ArcsOfOneCircleJoinButAFilletKeepsItsVertices()
    {
        CurveEdge[] edges =
        [
            new(Shapes.Arc(0, 0.5, 0, 2), Geometry.Outside, 0, []),
            new(Shapes.Arc(0, 0.5, 0, 2 - Math.Tau), 0, Geometry.Outside, []),
            new(new Segment(new(-1, -1), new(0.2, -1)), 0, Geometry.Outside, []),
            new(new Segment(new(0.2, -1), new(1, -1)), 0, Geometry.Outside, []),
            new(Shapes.Arc(1, 1, -Math.PI / 2, Math.PI), 0, Geometry.Outside, []),
            new(new Segment(new(1, 1), new(-1, 1 + 1e-7)), 0, Geometry.Outside, []),
            new(new Segment(new(-1, 1), new(-1, -1)), 0, Geometry.Outside, []),
        ];
        PlanarGeometry geometry = PlanarBuilder.FromEdges(
            edges,
            [
                ["plate"],
            ],
            gap: 1e-6
        );
        Assert.That((geometry.Curves.Length, geometry.Vertices.Length), Is.EqualTo((5, 4)));
        Assert.That(geometry.Pieces[0].Measure, Is.EqualTo(4 + Math.PI / 4).Within(1e-6));
        Assert.That(
            () =>
                PlanarBuilder.FromEdges(
                    edges,
                    [
                        ["plate"],
                    ]
                ),
            Throws.TypeOf<CuspException>().With.Message.Contains("does not close at (-1, 1)")
        );
    }

    [Test]
    public void TheBoundaryIsCutWhereALabelChangesButNotForSlivers()
    {
        static int[] Label(SurfacePoints at, Func<double, bool> ofX) =>
            [.. Enumerable.Range(0, at.Count).Select(i => ofX(at.Points[i][0]) ? 1 : 0)];
        PlanarGeometry square = Shapes.EllipseInSquare();
        Assert.That(square.SplitBoundary(new((_, at) => Label(at, x => x < -0.999999), [])), Is.SameAs(square));

        PlanarGeometry disc = PlanarBuilder
            .FromEdges(
                [Shapes.Circle(0, 1, 0, Geometry.Outside)],
                [
                    ["disc"],
                ]
            )
            .SplitBoundary(new((_, at) => Label(at, x => x > 0.5), []));
        Assert.That(
            disc.Curves.Select(curve => curve.Measure).Order(),
            Is.EqualTo(new[] { Math.Tau / 3, 2 * Math.Tau / 3 }).Within(1e-13)
        );
        Assert.That(
            disc.Curves.SelectMany(curve => Shapes.Along(curve, 50)).Select(point => point.Position.Length()),
            Is.All.EqualTo(1).Within(1e-14)
        );
    }

    [Test]
    public void AHoleTurnsItsInterfaceIntoABoundaryWithOutwardNormals()
    {
        PlanarGeometry geometry = Shapes.EllipseInSquare().Without(new Dictionary<int, string> { [0] = "hole" });
        CurvePoint point = geometry.Curves.Single(curve => curve.IsLoop && curve.IsBoundary).At(1);
        Assert.That(geometry.Locate(point.Position + 1e-6 * point.Normal), Is.EqualTo(Geometry.Outside));
        Assert.That(geometry.Locate(point.Position - 1e-6 * point.Normal), Is.Zero);
    }

    [Test]
    public void AWrittenGeometryReadsBackAndADamagedOneIsRefusedOrUsable()
    {
        PlanarGeometry original = Shapes.EllipseInSquare();
        var writer = new ArchiveWriter();
        original.Write(writer);
        var copy = (PlanarGeometry)GeometryArchive.Read(new ArchiveReader(writer.Bytes.ToArray(), "a.cusp"));
        Assert.That(
            copy.Curves.Select(curve => curve.At(0.3)),
            Is.EqualTo(original.Curves.Select(curve => curve.At(0.3)))
        );

        var random = new RandomStream(1);
        var pieces = new int[3];
        for (int trial = 0; trial < 500; trial++)
        {
            byte[] bytes = writer.Bytes.ToArray();
            bytes[random.Index(bytes.Length)] = (byte)random.Index(256);
            try
            {
                Geometry damaged = GeometryArchive.Read(new ArchiveReader(bytes, "a.cusp"));
                damaged.LocateLeniently(new Points(2, [0, 0, 0.8, 0, -2, 0.1]), pieces);
                Assert.That(pieces, Is.All.InRange(Geometry.Outside, damaged.Pieces.Length - 1));
            }
            catch (CuspException refusal)
            {
                Assert.That(refusal.Message, Does.StartWith("a.cusp"));
            }
        }
    }
}
