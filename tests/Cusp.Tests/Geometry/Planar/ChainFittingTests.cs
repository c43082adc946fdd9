using System.Globalization;
using System.Numerics;
using Cusp.Geometries;
using Cusp.Geometries.Fitting.Chains;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Primitives;
using Cusp.Geometries.Sources;
using Cusp.Numerics;

namespace Cusp.Tests.Planar;

internal sealed class ChainFittingTests
{
    [TestCase(1, 0)]
    [TestCase(1e-8, 0)]
    [TestCase(3, 1e4)]
    public void AFlowerOf120NodesIsRecoveredWithinItsUncertainty(double scale, double offset)
    {
        Complex Shape(double t) => offset + scale * Flower(t);
        CurveFace curve = Fit(EvenNodes(Shape, 120)).Curves.Single();
        (double error, double uncertainty) = Compare([curve], Shape);
        Assert.That(curve.IsLoop);
        Assert.That(error / scale, Is.LessThan(1e-9));
        Assert.That(uncertainty, Is.InRange(error, 1e-8 * scale));
    }

    [TestCase(7, 1)]
    [TestCase(17, 0)]
    [TestCase(8, 4)]
    [TestCase(300, 3)]
    public void NodesOnACircleGiveThatCircleHoweverFewOrWhateverItsArcs(int edges, int arcs)
    {
        PlanarGeometry geometry = Fit(
            EvenNodes(t => new Complex(3, 1) + Complex.FromPolarCoordinates(2, Math.Tau * t), edges),
            arcs
        );
        Assert.That(geometry.Vertices, Is.Empty);
        Assert.That(geometry.Pieces[0].Measure, Is.EqualTo(4 * Math.PI).Within(1e-12));
        Assert.That(geometry.Curves[0].At(1).Uncertainty, Is.Zero);
        Assert.That(geometry.Notes.Single(), Does.Contain("1 circle"));
    }

    [Test]
    public void AFewNodesThatNothingVouchesForAreUncertainAsFarAsTheirPolygon(
        [Values(7, 8, 12, 16)] int sides,
        [Values(1, 1.1)] double stretch
    )
    {
        Complex Corner(int k) => new(stretch * double.CosPi(2.0 * k / sides), double.SinPi(2.0 * k / sides));
        PlanarGeometry geometry = Fit([.. Enumerable.Range(0, sides).Select(Corner), Corner(0)], 0);
        foreach (int k in Enumerable.Range(0, sides))
        {
            CurveFoot foot = geometry.Nearest((Corner(k) + Corner(k + 1)) / 2);
            Assert.That(foot.Curve.At(foot.ArcLength).Uncertainty, Is.GreaterThanOrEqualTo(0.95 * foot.Distance));
        }

        Assert.That(geometry.Notes, Has.Some.Contains("the corners of a polygon"));
    }

    [Test]
    public void ACoarseTiltedEllipseIsExact()
    {
        PlanarGeometry geometry = Fit(
            EvenNodes(t => new Complex(1, 2) * new Complex(3 * Math.Cos(Math.Tau * t), Math.Sin(Math.Tau * t)), 12),
            4
        );
        Assert.That(geometry.Vertices, Is.Empty);
        Assert.That(geometry.Pieces[0].Measure, Is.EqualTo(15 * Math.PI).Within(1e-11));
    }

    [TestCase(4, 1, false)]
    [TestCase(6, 1, false)]
    [TestCase(24, 1, true)]
    [TestCase(24, 2, false)]
    [TestCase(200, 3, false)]
    public void APolygonStaysAPolygon(int sides, int edgesPerSide, bool withEntities)
    {
        Complex Corner(int k) => Complex.FromPolarCoordinates(1, Math.Tau * (k % sides) / sides);
        Complex[] nodes =
        [
            .. Enumerable
                .Range(0, sides * edgesPerSide + 1)
                .Select(i =>
                    Corner(i / edgesPerSide)
                    + (Corner(i / edgesPerSide + 1) - Corner(i / edgesPerSide)) * (i % edgesPerSide) / edgesPerSide
                ),
        ];
        PlanarGeometry geometry = Fit(nodes, withEntities ? sides : 0);
        Assert.That(geometry.Vertices, Has.Length.EqualTo(sides));
        Assert.That(geometry.Pieces[0].Measure, Is.EqualTo(sides * Math.Sin(Math.Tau / sides) / 2).Within(1e-13));
    }

    [Test]
    public void AThinRectangleKeepsItsFourSides(
        [Values(1e-2, 1e-4, 1e-6)] double thickness,
        [Values(1, 7, 40)] int edges,
        [Values(0, 0.7)] double angle,
        [Values(0, 1)] int entities
    )
    {
        IEnumerable<Complex> lower = Enumerable.Range(0, edges + 1).Select(i => new Complex((double)i / edges, 0));
        Complex[] outline = [.. lower, .. lower.Reverse().Select(node => node + new Complex(0, thickness)), 0];
        PlanarGeometry geometry = Fit(
            [.. outline.Select(node => 0.25 + node * Complex.FromPolarCoordinates(1, angle))],
            entities
        );
        Assert.That(geometry.Vertices, Has.Length.EqualTo(4));
        Assert.That(geometry.Pieces[0].Measure, Is.EqualTo(thickness).Within(1e-6).Percent);
    }

    [Test]
    public void ADiscThatTouchesTheSideOfASquareMeetsItAtAVertex()
    {
        Complex[] disc = EvenNodes(t => 0.5 + Complex.FromPolarCoordinates(0.5, Math.Tau * t), 12);
        PlanarGeometry geometry = PlanarMeshes.Build(
            [
                new Chain(0, 1, [], disc, 1, new int[12], null),
                new Chain(
                    1,
                    Geometry.Outside,
                    [],
                    [1, new(1, 1), new(-1, 1), new(-1, -1), new(1, -1), 1],
                    1,
                    new int[5],
                    null
                ),
            ],
            [
                ["disc"],
                ["square"],
            ],
            null,
            false
        );
        Assert.That((geometry.Curves.Length, geometry.Vertices.Length), Is.EqualTo((6, 5)));
    }

    [Test]
    public void AJaggedOutlineIsNotSmoothed()
    {
        var random = new RandomStream(3);
        Complex[] nodes =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i => Complex.FromPolarCoordinates(1 + 0.04 * random.Uniform(), Math.Tau * i / 60)),
        ];
        Assert.That(Fit([.. nodes, nodes[0]], 0).Vertices, Is.EquivalentTo(nodes));
    }

    [Test]
    public void AShallowRoofThatMayBeAnArcIsUncertainByTheDifference()
    {
        PlanarGeometry geometry = Fit([0, 2, new(2, 1), new(1, 1.2), new(0, 1), 0], 0);
        CurveFoot foot = geometry.Nearest(new Complex(0.5, 1.1));
        Assert.That(foot.Curve.At(foot.ArcLength).Uncertainty, Is.GreaterThanOrEqualTo(0.95 * foot.Distance));
    }

    [TestCase(2)]
    [TestCase(6)]
    public void LinesAndFilletsAreToldApartWithoutEntities(int edgesPerFillet)
    {
        Complex[] quarter =
        [
            .. Enumerable.Range(0, 5).Select(i => new Complex(1.25, -1 + 0.4 * i)),
            .. Enumerable
                .Range(0, edgesPerFillet)
                .Select(i => new Complex(1, 1) + Complex.FromPolarCoordinates(0.25, Math.PI / 2 * i / edgesPerFillet)),
        ];
        PlanarGeometry geometry = Fit(
            [
                .. new[] { 1, Complex.ImaginaryOne, -1, -Complex.ImaginaryOne }.SelectMany(turn =>
                    quarter.Select(node => turn * node)
                ),
                quarter[0],
            ],
            0
        );
        Assert.That(geometry.Curves, Has.Length.EqualTo(8));
        Assert.That(geometry.Pieces[0].Measure, Is.EqualTo(6 + Math.PI / 16).Within(1e-13));
        Assert.That(geometry.Curves.Select(curve => curve.At(0.1).Uncertainty), Is.All.Zero);
    }

    [TestCase(6, 1e-5)]
    [TestCase(8, 1e-7)]
    public void NodesPrintedWithFewDigitsGiveASmoothCurveOfThatAccuracy(int digits, double bound)
    {
        double Printed(double value) =>
            double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        foreach (
            (Func<double, Complex> shape, string kind) in new (Func<double, Complex>, string)[]
            {
                (Flower, "1 spline"),
                (t => Complex.FromPolarCoordinates(0.7, Math.Tau * t), "1 circle"),
            }
        )
        {
            PlanarGeometry geometry = Fit(
                [.. EvenNodes(shape, 600).Select(node => new Complex(Printed(node.Real), Printed(node.Imaginary)))],
                0
            );
            (double error, double uncertainty) = Compare(geometry.Curves, shape);
            Assert.That(geometry.Notes.Single(), Does.Contain(kind));
            Assert.That(geometry.Vertices, Is.Empty);
            Assert.That(uncertainty, Is.InRange(error, bound));
        }
    }

    [Test]
    public void CurvedEdgesAreSmoothedOrTakenLiterally()
    {
        Complex[] nodes = EvenNodes(t => Complex.FromPolarCoordinates(1, Math.Tau * t), 8);
        Assert.That(Fit(nodes, 1, order: 2).Pieces[0].Measure, Is.EqualTo(Math.PI).Within(1e-12));

        // Archimedes: a parabolic segment is two thirds of its base times its height.
        PlanarGeometry literal = Fit(nodes, 1, order: 2, literal: true);
        Assert.That(
            literal.Pieces[0].Measure,
            Is.EqualTo(2 + 4 * 2.0 / 3 * Math.Sqrt(2) * (1 - Math.Sqrt(0.5))).Within(1e-12)
        );
        Assert.That(literal.Notes.Single(), Does.Contain("literally"));
    }

    [Test]
    public void PointsInTheFlatCellsRoundAHoleAreLocatedLeniently()
    {
        Complex[] hole = EvenNodes(t => Complex.FromPolarCoordinates(0.5, -Math.Tau * t), 7);
        PlanarGeometry geometry = PlanarMeshes.Build(
            [
                new Chain(0, Geometry.Outside, [], hole, 1, new int[7], null),
                new Chain(0, Geometry.Outside, [], [.. Shapes.Square, new(-1, -1)], 1, new int[4], null),
            ],
            [
                ["plate"],
            ],
            null,
            false
        );
        var pieces = new int[2];
        geometry.LocateLeniently(PlaneVectors.Coordinates([(hole[2] + hole[3]) / 2, 0.3]), pieces);
        Assert.That(pieces, Is.EqualTo(new[] { 0, Geometry.Outside }));
    }

    // Half of the shapes are Catmull-Rom splines, as Gmsh's are, and half are cut open along a chord.
    [Test]
    public void TheUncertaintyOfRandomShapesIsSeldomMuchBelowTheirError()
    {
        var random = new RandomStream(5);
        List<double> ratios = [];
        for (int trial = 0; trial < 48; trial++)
        {
            (double a, double b, int k, double phase) = (
                random.Uniform(0, 0.1),
                random.Uniform(0, 0.08),
                3 + random.Index(4),
                random.Uniform(0, 6)
            );
            Complex Blob(double t) =>
                Complex.FromPolarCoordinates(
                    0.6 + a * Math.Cos(2 * Math.Tau * t + phase) + b * Math.Sin(k * Math.Tau * t),
                    Math.Tau * t
                );
            Func<double, Complex> shape = trial % 2 == 0 ? Blob : CatmullRom(Blob, 8 + random.Index(40));
            bool open = trial % 4 >= 2;
            int count = (int)(Math.Exp(random.Uniform(0, 2.5)) * (open ? 10 : 24));
            Complex[] nodes = EvenNodes(t => shape(open ? 0.4 * t : t), count, !open);
            PlanarGeometry geometry = open
                ? PlanarMeshes.Build(
                    [
                        new Chain(0, -1, [], nodes, 1, [.. Enumerable.Repeat(1, count)], null),
                        new Chain(0, -1, [], [nodes[^1], 0, nodes[0]], 1, [2, 3], null),
                    ],
                    [
                        ["a"],
                    ],
                    null,
                    false
                )
                : Fit(nodes);
            (double error, double uncertainty) = Compare(
                geometry.Curves.Where(curve => curve.Start != 0 && curve.End != 0),
                shape
            );
            ratios.Add((uncertainty + 1e-13) / (error + 1e-13));
        }

        // A spline with about one control point for each node has wiggles that its nodes cannot show.
        Assert.That(ratios, Is.All.GreaterThan(0.1));
        Assert.That(ratios.Count(ratio => ratio < 0.5), Is.LessThan(ratios.Count / 10));
        Assert.That(ratios.Order().ElementAt(ratios.Count / 2), Is.InRange(1, 10));
    }

    private static Complex Flower(double t) =>
        Complex.FromPolarCoordinates(0.5 + 0.1 * Math.Sin(5 * Math.Tau * t), Math.Tau * t);

    private static Func<double, Complex> CatmullRom(Func<double, Complex> shape, int count) =>
        t =>
        {
            double first = Math.Floor(t * count),
                u = t * count - first;
            Complex[] p = [.. Enumerable.Range(-1, 4).Select(j => shape((first + j) / count))];
            return p[1]
                + u
                    / 2
                    * (
                        p[2]
                        - p[0]
                        + u * (2 * p[0] - 5 * p[1] + 4 * p[2] - p[3] + u * (3 * (p[1] - p[2]) + p[3] - p[0]))
                    );
        };

    // Exactly on the curve, and about evenly spaced along it, as a mesher puts them.
    private static Complex[] EvenNodes(Func<double, Complex> shape, int edges, bool closed = true)
    {
        const int Steps = 1000;
        var lengths = new double[Steps + 1];
        for (int i = 0; i < Steps; i++)
        {
            lengths[i + 1] = lengths[i] + (shape((i + 1.0) / Steps) - shape((double)i / Steps)).Length();
        }

        Complex Node(double length)
        {
            int i = Array.FindLastIndex(lengths, Steps - 1, value => value <= length);
            return shape((i + (length - lengths[i]) / (lengths[i + 1] - lengths[i])) / Steps);
        }

        return [.. Enumerable.Range(0, edges).Select(i => Node(lengths[^1] * i / edges)), shape(closed ? 0 : 1)];
    }

    private static PlanarGeometry Fit(Complex[] nodes, int entities = 1, int order = 1, bool literal = false)
    {
        int edges = (nodes.Length - 1) / order;
        var chain = new Chain(
            0,
            Geometry.Outside,
            [],
            nodes,
            order,
            [.. Enumerable.Range(0, edges).Select(i => entities == 0 ? 0 : 1 + i * entities / edges)],
            null
        );
        return PlanarMeshes.Build(
            [chain],
            [
                ["inside"],
            ],
            null,
            literal
        );
    }

    // The shapes are star-like, with a parameter close to the polar angle, which starts the search
    // for the nearest point.
    private static (double Error, double Uncertainty) Compare(
        IEnumerable<CurveFace> curves,
        Func<double, Complex> shape
    )
    {
        Complex centre = (shape(0) + shape(0.5)) / 2;
        CurvePoint[] points = [.. curves.SelectMany(curve => Shapes.Along(curve, 301))];
        double Distance(Complex point)
        {
            (double t, Complex velocity) = ((point - centre).Phase / Math.Tau, 0);
            for (int iteration = 0; iteration < 5; iteration++)
            {
                velocity = (shape(t + 1e-5) - shape(t - 1e-5)) / 2e-5;
                t += (point - shape(t)).Dot(velocity) / velocity.Dot(velocity);
            }

            return Math.Abs(velocity.Unit().Cross(point - shape(t)));
        }

        return (points.Max(point => Distance(point.Position)), points.Max(point => point.Uncertainty));
    }
}
