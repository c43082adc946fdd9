using Cusp.Geometries;
using Cusp.Geometries.Fitting.Tracing;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Tests.Planar;

internal sealed class TracingTests
{
    private const double Pi = Math.PI;

    // The level set, then the area and the number of pieces where it is negative, and the vertices besides the box's.
    [Test]
    public void SmallDiscsInTheGapsOfManyLargeOnesAreAllFound()
    {
        // The box's sides cut the outer small discs, which still count.
        static string Discs(double offset, double radius) =>
            FormattableString.Invariant(
                $"hypot(20*x - {offset} - round(20*x - {offset}), 20*y - {offset} - round(20*y - {offset})) - {radius}"
            );
        Geometry geometry = Geometry.FromLevelSet([0, 0], [1, 1], $"min({Discs(0.5, 0.48)}, {Discs(0, 0.02)})");
        Assert.That(geometry.Pieces, Has.Length.EqualTo(20 * 20 + 21 * 21 + 1));
    }

    [TestCase("4*x^2 + 4*y^2 - 1", Pi / 4, 1, 0)]
    [TestCase("sqrt(x^2 + y^2) - sin(5*atan2(y, x))/10 - 1/2", Pi * 0.255, 1, 0)]
    [TestCase("1e-30*((x/0.9)^2 + (y/0.01)^2 - 1)", Pi * 0.009, 1, 0)]
    [TestCase("tanh(200*(x^2 + y^2 - 0.25))", Pi / 4, 1, 0)]
    [TestCase("min(x^2 + y^2 - 0.25, (x - 0.7)^2 + (y - 0.6)^2 - 1e-8)", Pi * (0.25 + 1e-8), 2, 0)]
    [TestCase("abs(sqrt(x^2 + y^2) - 0.5) - 0.0005", Pi * 0.001, 1, 0)]
    [TestCase("y - 0.3*sin(pi*x)", 2, 1, 2)]
    [TestCase("x", 2, 1, 2)]
    [TestCase("x - y", 2, 1, 0)]
    [TestCase("y - sqrt(x + 1)^3/4", 2 + 0.565685424949238, 1, 2)]
    [TestCase("(x - 1)^2 + (y - 1)^2 - 1e-4", Pi * 0.25e-4, 1, 2)]
    [TestCase("max(abs(x), abs(y)) - 0.5", 1, 1, 4)]
    [TestCase("max(abs(y) - 0.02*(0.5 - x), -0.5 - x)", 0.02, 1, 3)]
    [TestCase("y - 0.001*abs(x - 0.1)", 2.00101, 1, 3)]
    [TestCase("min((x - 0.25)^2 + y^2, (x + 0.25)^2 + y^2) - 0.25", Pi / 3 + 0.21650635094610965, 1, 2)]
    [TestCase("sqrt(max(abs(x) - 0.3, 0)^2 + max(abs(y) - 0.3, 0)^2) - 0.2", 0.84 + Pi * 0.04, 1, 8)]
    [TestCase("min(y, max(abs(x - 0.31) - 0.002, abs(y) - 0.1))", 2.0004, 1, 6)]
    [TestCase("x*y", 2, 2, 5)]
    [TestCase("sin(2*pi*x)*sin(2*pi*y)", 2, 8, 21)]
    [TestCase("x^2 + y^2 - 1", Pi, 1, 4)]
    public void ZerosAreTracedToRounding(string levelSet, double area, int pieces, int vertices)
    {
        PlanarGeometry geometry = Trace(levelSet, null);
        Piece[] minus = [.. geometry.Pieces.Where(piece => piece.Names[0] == "minus")];
        Assert.That((minus.Length, geometry.Vertices.Length), Is.EqualTo((pieces, 4 + vertices)));
        Assert.That(minus.Sum(piece => piece.Measure), Is.EqualTo(area).Within(1e-12));
        Assert.That(
            geometry.Curves.Where(curve => curve.IsBoundary).SelectMany(curve => curve.Names).Distinct(),
            Is.EquivalentTo(new[] { "xmin", "xmax", "ymin", "ymax" })
        );
        Assert.That(
            geometry.Curves.Where(curve => !curve.IsBoundary).Select(curve => geometry.Pieces[curve.Minus].Names[0]),
            Is.All.EqualTo("minus")
        );
    }

    [Test]
    public void NormalsAreThoseOfTheLevelSet()
    {
        PlanarGeometry geometry = Trace("sqrt(x^2 + y^2) - sin(5*atan2(y, x))/10 - 1/2", null);
        foreach (CurvePoint point in Shapes.Along(geometry.Curves.Single(curve => curve.IsLoop), 400))
        {
            Jet jet = geometry.LevelSet!.Evaluate(PlaneVectors.Coordinates([point.Position]), 1);
            Assert.That(jet.Values[0], Is.Zero.Within(1e-13));
            Assert.That((point.Normal - ZeroSet.Gradient(jet, 0).Unit()).Length(), Is.LessThan(1e-10));
        }
    }

    [TestCase("x^2 + y^2 - 1", Pi, 1, "domain")]
    [TestCase("abs(x^2 + y^2 - 0.41) - 0.4", Pi * 0.8, 2, "domain")]
    [TestCase("max(abs(x), abs(y)) - 1", 4, 4, "xmax xmin ymax ymin")]
    [TestCase("min(x, y)", 3, 6, "domain xmax xmin ymax ymin")]
    public void TheDomainIsWhereItsFunctionIsNegative(string domain, double area, int curves, string names)
    {
        PlanarGeometry geometry = Trace("(x + 0.4)^2 + y^2 - 0.04", domain);
        CurveFace[] boundary = [.. geometry.Curves.Where(curve => curve.IsBoundary)];
        Assert.That(geometry.Pieces.Sum(piece => piece.Measure), Is.EqualTo(area).Within(1e-12));
        Assert.That(boundary, Has.Length.EqualTo(curves));
        Assert.That(string.Join(' ', boundary.SelectMany(curve => curve.Names).Distinct().Order()), Is.EqualTo(names));
    }

    [Test]
    public void ACardioidIsFollowedIntoItsCusp()
    {
        PlanarGeometry geometry = Trace("(3*(x^2 + y^2) - x)^2 - x^2 - y^2", null);
        Assert.That(geometry.Pieces[0].Measure, Is.EqualTo(Pi / 6).Within(1e-10));
        Assert.That(geometry.Vertices, Has.Length.EqualTo(5));
    }

    [TestCase(17, 1e-5)]
    [TestCase(129, 1e-11)]
    public void AGridOfValuesGivesOneSmoothLoop(int count, double bound)
    {
        double At(int i) => 2.0 * i / (count - 1) - 1;
        double[] values =
        [
            .. Enumerable.Range(0, count * count).Select(i => double.Hypot(At(i % count), At(i / count)) - 0.7),
        ];
        var geometry = (PlanarGeometry)Geometry.FromLevelSetGrid([-1, -1], [1, 1], [count, count], values);
        Assert.That(geometry.Vertices, Has.Length.EqualTo(4));
        Assert.That(geometry.Pieces[0].Measure, Is.EqualTo(0.49 * Pi).Within(bound));
    }

    [TestCase("x^2 + y^2 + 1", null, "never negative")]
    [TestCase("if(x^2 + y^2 < 0.25, -1, 1)", null, "jumps from negative to positive")]
    [TestCase("x", "1", "domain is not negative")]
    public void AnUnusableFunctionIsRefused(string levelSet, string? domain, string message) =>
        Assert.That(() => Trace(levelSet, domain), Throws.TypeOf<CuspException>().With.Message.Contains(message));

    private static PlanarGeometry Trace(string levelSet, string? domain) =>
        (PlanarGeometry)Geometry.FromLevelSet([-1, -1], [1, 1], levelSet, domain is null ? null : (Field)domain);
}
