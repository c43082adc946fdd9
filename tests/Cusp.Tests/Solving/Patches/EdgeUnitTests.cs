using System.Numerics;
using CsCheck;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial.Panels;
using Cusp.Solving.Surveying;

namespace Cusp.Tests.Patches;

/// <summary>The singular functions of 3D edges, and the rules that integrate them.</summary>
internal sealed class EdgeUnitTests
{
    private const double Size = 1.7;

    private static readonly Vector3D Origin = new(3, -1, 2),
        Tangent = Solids.Turned(Vector3D.Axis(2)),
        Middle = Solids.Turned(Vector3D.Axis(0)),
        Across = Tangent.Cross(Middle);

    [Test]
    public void EachIsHarmonicAndItsDerivativesMatchDifferences() =>
        Gen.Select(
                Gen.Double[0, 3],
                Gen.Double[0, 6],
                Gen.Bool,
                Gen.Int[0, 1].Select(i => 0.2 * i),
                Gen.OneOf(Gen.Const(Math.PI), Gen.Const(0.9), Gen.Const(0.3)),
                Gen.Double[-1, 1]
            )
            .Sample(
                (exponent, phase, withLog, bend, sweep, z) =>
                {
                    const double Step = 1e-4;
                    EdgeUnits units = Units(
                        new EdgeMode(exponent, Complex.FromPolarCoordinates(1, phase), withLog),
                        bend * (Middle + Across),
                        sweep
                    );
                    Vector3D place = Origin + 0.4 * Middle - 0.7 * Across + z * Tangent;
                    (var values, var slopes) = (new double[units.Count], new double[units.Count]);
                    units.Trace(place, 2 * Middle + Tangent, values, slopes);
                    for (int unit = 0; unit < units.Count; unit++)
                    {
                        Derivatives u = One(units, unit, place, 2);
                        double scale = 1 + u.HessianX.Length + u.HessianY.Length;
                        Assert.That(u.Laplacian, Is.Zero.Within(1e-10 * scale));
                        Assert.That(values[unit], Is.EqualTo(u.Value).Within(1e-10 * scale));
                        Assert.That(
                            slopes[unit],
                            Is.EqualTo(u.Gradient.Dot(2 * Middle + Tangent)).Within(1e-10 * scale)
                        );
                        foreach ((int k, Vector3D row) in new[] { u.HessianX, u.HessianY, u.HessianZ }.Index())
                        {
                            Vector3D step = Step * Vector3D.Axis(k);
                            double rise =
                                One(units, unit, place + step, 0).Value - One(units, unit, place - step, 0).Value;
                            Vector3D turn =
                                One(units, unit, place + step, 1).Gradient - One(units, unit, place - step, 1).Gradient;
                            Assert.That(u.Gradient[k], Is.EqualTo(rise / (2 * Step)).Within(1e-6 * scale));
                            Assert.That((row - turn / (2 * Step)).Length, Is.LessThan(1e-5 * scale));
                        }
                    }
                },
                seed: "0000000000a1",
                iter: 60,
                threads: 1
            );

    [Test]
    public void BesideTheEdgeEachIsTheModeOfTheCrossSection(
        [Values(0, 0.25)] double bend,
        [Values(Math.PI, 0.9)] double sweep
    )
    {
        // The edge passes through this point, a third of a radian round its circle if it bends.
        (double sin, double cos) = Math.SinCos(bend == 0 ? 0 : 1.0 / 3);
        Vector3D onEdge = bend == 0
                ? Origin + 0.6 * Tangent
                : Origin + 0.5 / bend * (sin * Tangent + (1 - cos) * Middle),
            middle = cos * Middle - sin * Tangent;
        EdgeUnits units = Units(new EdgeMode(2.0 / 3, Complex.One, false), bend * Middle, sweep);
        for (int unit = 0; unit < units.Count; unit++)
        {
            double At(double r, double theta) =>
                One(units, unit, onEdge + r * (Math.Cos(theta) * middle + Math.Sin(theta) * Across), 0).Value;
            Assert.That(At(8e-7, 2) / At(1e-7, 0), Is.EqualTo(4 * Math.Cos(4.0 / 3)).Within(1e-3));
        }
    }

    [Test]
    public void PastItsVertexAHalfLineIsSmoothAndOnItThereAreValues()
    {
        EdgeUnits units = Units(new EdgeMode(0.6, Complex.One, false), default, 0.9);
        for (int unit = 0; unit < units.Count; unit++)
        {
            Derivatives on = One(units, unit, Origin - Tangent, 1),
                beside = One(units, unit, Origin - Tangent - 1e-6 * Middle + 1e-7 * Across, 1);
            Assert.That((on.Gradient - beside.Gradient).Length, Is.LessThan(1e-4));
            Assert.That(One(units, unit, Origin + 0.5 * Tangent, 0).Value, Is.Zero.Within(1e-8));
        }

        Assert.That(One(units, 2, Origin, 0).Value, Is.Zero.Within(1e-20));
    }

    [TestCase(3, 1, 2.0 / 3)]
    [TestCase(4, 1, 0.5)]
    [TestCase(3, 3, 0.73)]
    public void AGradedRuleIntegratesASingularFlux(int start, int end, double exponent)
    {
        var gauss = GaussLegendre.Of(14);
        (double[] nodes, double[] weights) = new Grading(start, end, 0).Applied((gauss.Nodes, gauss.Weights));
        double Integral(double power) => nodes.Zip(weights, (x, weight) => weight * Math.Pow(x, power)).Sum();
        Assert.That(Integral(exponent - 1), Is.EqualTo(1 / exponent).Within(1e-5));
        Assert.That(Integral(2), Is.EqualTo(1.0 / 3).Within(1e-13));
    }

    [Test]
    public void SpareWeightsMakeUpForAnExponentTooSmallToGradeFor([Values(0.02, 0.127, 0.3)] double exponent)
    {
        (var gauss, var grading) = (GaussLegendre.Of(12), new Grading(6, 1, 0) { Strong = (exponent, 0) });
        (double[] nodes, double[] weights) = grading.Applied((gauss.Nodes, gauss.Weights));
        double[] spares = grading.Spares((nodes, weights));
        double Integral(double power) =>
            nodes.Select((x, i) => weights[i] * (1 + spares[i]) * Math.Pow(x, power)).Sum();
        Assert.That(Integral(exponent - 1), Is.EqualTo(1 / exponent).Within(1e-10));
        Assert.That(Integral(2 * exponent - 1), Is.EqualTo(0.5 / exponent).Within(1e-10));
        Assert.That(Integral(0), Is.EqualTo(1).Within(1e-3));
    }

    private static EdgeUnits Units(EdgeMode mode, Vector3D bend, double sweep) =>
        new(new EdgeChart(Origin, Tangent, Middle, bend), Size, sweep, [new Ladder(mode, sweep < Math.PI ? -1 : 0, 3)]);

    private static Derivatives One(EdgeUnits units, int unit, Vector3D place, int order)
    {
        (var weights, Derivatives sum) = (new double[units.Count], default(Derivatives));
        weights[unit] = 1;
        units.Add(place, weights, order, ref sum);
        return sum;
    }
}
