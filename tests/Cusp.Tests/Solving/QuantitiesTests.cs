using Cusp.Foundation;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving;

namespace Cusp.Tests.Solving;

/// <summary>The integrals are taken of exact solutions, so that any error is their own.</summary>
internal sealed class QuantitiesTests
{
    private const double Pi = Math.PI;

    [Test]
    public void AHeatedCylinderInASleeveHasItsClosedForms([Values(0, 1e6)] double offset)
    {
        // beta = 2 and f = -8 inside r = 1/2, and beta = 1 outside it up to r = 1.
        Quantities found = Of(
            new Problem(Geometry.FromLevelSet([-1, -1], [1, 1], "x^2 + y^2 - 0.25", "x^2 + y^2 - 1"))
                .Constant("c", offset)
                .Region("minus", beta: 2, exact: "c + log(2) + 0.25 - x^2 - y^2")
                .Region("plus", beta: 1, exact: "c - log(x^2 + y^2)/2")
                .Boundary("domain", dirichlet: offset),
            offset == 0 ? 1e-9 : 1e-11
        );
        double bound = offset == 0 ? 1e-9 : 1e-7;
        Assert.That(found.PartFluxes.Single().Value, Is.EqualTo(-Math.Tau).Within(bound));
        Assert.That(found.Interfaces.Single().PlusFlux.Value, Is.EqualTo(-Math.Tau).Within(bound));
        Assert.That(found.Interfaces.Single().Measure.Value, Is.EqualTo(Pi).Within(1e-12));
        Assert.That(
            found.Regions.Select(region => region.Energy.Value),
            Is.EqualTo(new[] { Pi / 8, Pi * Math.Log(2) }).Within(bound)
        );
        Assert.That(
            found.Regions.Select(region => region.Mean.Value - offset),
            Is.EqualTo(new[] { Math.Log(2) + 0.125, 0.5 - Math.Log(2) / 3 }).Within(bound)
        );
        Assert.That(
            found.Regions[0].Maximum.Value.Value - offset,
            Is.EqualTo(Math.Log(2) + 0.25).Within(offset == 0 ? 1e-9 : 1e-5)
        );
        Assert.That(found.Regions[1].Minimum.Value.Value - offset, Is.Zero.Within(bound));
        Assert.That(found.Errors!.Maximum, Is.LessThan(1e-15));
    }

    [Test]
    public void TheFluxIsRightWhereItIsBarelyIntegrable([Values(0.1, 0.5, 0.6666)] double power)
    {
        // On the side x = 0 of the unit square, r^p cos(p theta) has du/dn = -p y^(p-1) sin(p pi/2).
        Quantities found = Of(
            new Problem(Geometry.FromLevelSet([0, 0], [1, 1], null, null))
                .Constant("p", power)
                .Region("plus", beta: 1, exact: "(x^2 + y^2 + 1e-200)^(p/2)*cos(p*atan2(y, x + 1e-100))")
                .Boundary("*", dirichlet: Field.Exact),
            1e-8,
            out string[] parts
        );
        Assert.That(
            found.PartFluxes[Array.IndexOf(parts, "xmin")].Value,
            Is.EqualTo(-Math.Sin(power * Pi / 2)).Within(1e-8)
        );

        // In polar coordinates the energy is p/2 times the integral of sec(theta)^2p up to pi/4.
        var rule = new GaussLegendre(20);
        double energy =
            power
            / 2
            * Pi
            / 4
            * rule.Nodes.Zip(rule.Weights)
                .Sum(node => node.Second * Math.Pow(Math.Cos(Pi / 4 * node.First), -2 * power));
        Assert.That(found.Energy.Value, Is.EqualTo(energy).Within(1e-7));
    }

    [Test]
    public void TheFluxThroughAGoodConductorComesFromItsNeighbour()
    {
        // The slope on the left is wrong by 1e-8, which beta would turn into an error of 1%.
        Quantities found = Of(
            new Problem(Geometry.FromLevelSet([-1, 0], [1, 1], "x", null))
                .Region("minus", beta: 1e6, f: 0, exact: "1.01e-6*x")
                .Region("plus", beta: 1, f: 0, exact: "x")
                .Interface("minus", "plus", jump: 0, fluxJump: 0)
                .Boundary("x*", dirichlet: Field.Exact)
                .Boundary("y*", flux: 0),
            1e-8,
            out string[] parts
        );
        Assert.That(found.PartFluxes[Array.IndexOf(parts, "xmin")].Value, Is.EqualTo(-1).Within(1e-7));
    }

    [Test]
    public void ExtremesAreFoundBetweenTheSamplesOfACurvedRim()
    {
        Quantities found = Of(
            new Problem(Geometry.FromLevelSet([-1, -1], [1, 1], "x^2 + y^2 - 0.25", null))
                .Region("*", beta: 1, exact: "3*x + 4*y")
                .Boundary("*", dirichlet: Field.Exact),
            1e-9
        );
        Assert.That(
            found.Regions.Select(region => region.Maximum.Value.Value),
            Is.EqualTo(new[] { 2.5, 7 }).Within(1e-7)
        );
        Assert.That(found.Regions[0].Minimum.At, Is.EqualTo(new[] { -0.3, -0.4 }).Within(1e-3));
    }

    [TestCase("sin(3*pi*x)*sin(3*pi*y) - 0.4")]
    [TestCase("sqrt(x^2 + y^2) - sin(7*atan2(y, x))/5 - 1/2")]
    [TestCase("min(max(abs(x + 0.4), abs(y)) - 0.3, abs(sqrt((x - 0.5)^2 + y^2) - 0.3) - 0.002)")]
    public void ThePiecesOfABoxIntegrateToTheWhole(string levelSet)
    {
        Geometry geometry = Geometry.FromLevelSet([-1, -1], [1, 1], levelSet, null);
        static double[] Smooth(Points points) =>
            [.. points.Select(point => Math.Exp(point[0]) * Math.Cos(2 * point[1]))];
        VolumeRule Over(int piece) => VolumeRule.Of(geometry, piece, 1e-9, points => [Smooth(points)]);
        VolumeRule[] rules = [.. Enumerable.Range(0, geometry.Pieces.Length).Select(Over)];
        Assert.That(rules.Sum(rule => rule.Integral(0)), Is.EqualTo(2 * Math.Sinh(1) * Math.Sin(2)).Within(1e-9));
        Assert.That(
            rules.Select(rule => rule.Weights.Sum()),
            Is.EqualTo(geometry.Pieces.Select(piece => piece.Measure)).Within(1e-9)
        );
    }

    [TestCase(1, 1e-12, 1)]
    [TestCase(3, 1e-6, 1)]
    [TestCase(3, 1e-6, 3)]
    [TestCase(6, 1e-3, 2)]
    public void ABallInABoxHasItsClosedForms(int d, double bound, int threads)
    {
        string square = string.Join(" + ", Enumerable.Range(1, d).Select(k => $"x{k}^2"));
        Setup setup = new Problem(
            Geometry.FromLevelSet(
                [.. Enumerable.Repeat(-1.0, d)],
                [.. Enumerable.Repeat(1.0, d)],
                $"{square} - 0.25",
                null
            )
        )
            .Region("*", beta: 1, exact: square)
            .Boundary("*", dirichlet: Field.Exact)
            .Prepare();
        Quantities found = Take(setup, new ExactModel(setup), d > 3 ? 1e-4 : 1e-7, new Workers(threads));
        int minus = Array.IndexOf(setup.Regions, "minus");
        double ball =
                Math.Pow(0.5, d)
                * d switch
                {
                    1 => 2,
                    3 => 4 * Pi / 3,
                    _ => Pi * Pi * Pi / 6,
                },
            box = Math.Pow(2, d);
        Assert.That(found.PartFluxes.Sum(flux => flux.Value), Is.EqualTo(2 * d * box).Within(100 * bound).Percent);
        Assert.That(
            found.Interfaces.Single().MinusFlux.Value,
            Is.EqualTo((minus == 0 ? 2 : -2) * d * ball).Within(100 * bound).Percent
        );
        Assert.That(found.Regions[minus].Mean.Value, Is.EqualTo(0.25 * d / (d + 2)).Within(100 * bound).Percent);
        Assert.That(found.Energy.Value, Is.EqualTo(2 * box * d / 3).Within(100 * bound).Percent);
        Assert.That(found.Regions[1 - minus].Maximum.Value.Value, Is.EqualTo(d).Within(100 * bound).Percent);
        Assert.That(found.Regions[minus].Minimum.Value.Value, Is.Zero.Within(1e-6));
    }

    [Test]
    public void TheMeanOfAPointSourceRoundASphereIsTakenFromTheFaces()
    {
        Quantities found = Of(
            new Problem(
                Geometry.FromLevelSet(
                    [-1.1, -1.1, -1.1],
                    [1.1, 1.1, 1.1],
                    null,
                    "(x^2 + y^2 + z^2 - 1)*(x^2 + y^2 + z^2 - 0.09)"
                )
            )
                .Region("plus", beta: 2, f: 0, exact: "1/sqrt(x^2 + y^2 + z^2)")
                .Boundary("*", dirichlet: Field.Exact),
            1e-7
        );
        Assert.That(found.Regions[0].Mean.Value, Is.EqualTo(1.5 * 0.91 / 0.973).Within(1e-6));
        Assert.That(found.Energy.Value, Is.EqualTo(4 * Pi * (1 / 0.3 - 1)).Within(1e-5));
    }

    [Test]
    public void WavesInAVolumeAreIntegratedAlongRays()
    {
        Quantities found = Of(
            new Problem(Geometry.FromLevelSet([0, 0, 0], [1, 1, 1], null, null))
                .Region("plus", beta: 1, exact: "sin(4*pi*x)*sin(3*pi*y)*sin(3*pi*z)")
                .Boundary("*", dirichlet: 0),
            1e-8
        );
        Assert.That(found.Energy.Value, Is.EqualTo(34 * Pi * Pi / 16).Within(found.Energy.Error));
        Assert.That(found.Energy.Error, Is.LessThan(1e-6));
    }

    [Test]
    public void APoleInAHoleIsIntegratedAlongRays()
    {
        // With u = 1 / r^2 between the radii a and 1, the integrals of u and of |grad u|^2 / 2 are elementary.
        const double A = 0.1;
        Quantities found = Of(
            new Problem(
                Geometry.FromLevelSet(
                    [-1.1, -1.1, -1.1],
                    [1.1, 1.1, 1.1],
                    null,
                    "(x^2 + y^2 + z^2 - 1)*(x^2 + y^2 + z^2 - 0.01)"
                )
            )
                .Region("plus", beta: 1, exact: "1/(x^2 + y^2 + z^2)")
                .Boundary("*", dirichlet: Field.Exact),
            1e-8
        );
        Assert.That(found.Regions[0].Mean.Value, Is.EqualTo(3 * (1 - A) / (1 - A * A * A)).Within(1e-7));
        Assert.That(found.Energy.Value, Is.EqualTo(8 * Pi / 3 * (1 / (A * A * A) - 1)).Within(1e-5).Percent);
    }

    [Test]
    public void TheHighestOfManyPeaksIsFound()
    {
        // The envelope's top is on a crest of both waves.
        Quantities found = Of(
            new Problem(Geometry.FromLevelSet([0, 0], [1, 1], null, null))
                .Region(
                    "plus",
                    beta: 1,
                    exact: "cos(15*(x - 0.71))*cos(13*(y - 0.23))*(1 - 0.002*((x - 0.71)^2 + (y - 0.23)^2))"
                )
                .Boundary("*", dirichlet: Field.Exact),
            1e-9
        );
        Assert.That(found.Regions[0].Maximum.Value.Value, Is.EqualTo(1).Within(1e-9));
        Assert.That(found.Regions[0].Maximum.At, Is.EqualTo(new[] { 0.71, 0.23 }).Within(1e-5));
    }

    [Test]
    public void ADivergedModelGivesNoFiguresAndNoFault()
    {
        Setup setup = new Problem(Geometry.FromLevelSet([-1, -1], [1, 1], "x^2 + y^2 - 0.25", null))
            .Region("*", beta: 1)
            .Boundary("*", dirichlet: 0)
            .Prepare();
        Quantities found = Take(setup, new ExactModel(null), double.NaN, Workers.Single);
        Assert.That(found.PartFluxes.Append(found.Regions[0].Mean).Select(figure => figure.Value), Is.All.NaN);
    }

    private static Quantities Of(Problem problem, double accuracy) => Of(problem, accuracy, out _);

    private static Quantities Of(Problem problem, double accuracy, out string[] parts)
    {
        Setup setup = problem.Prepare();
        parts = setup.Parts;
        return Take(setup, new ExactModel(setup), accuracy, Workers.Single);
    }

    private static Quantities Take(Setup setup, Model model, double accuracy, Workers workers) =>
        new ModelIntegrals(setup, model, Doubt.OfRules(accuracy, accuracy), workers).Take().Quantities;

    // With no setup it is NaN everywhere.
    private sealed class ExactModel(Setup? setup) : Model
    {
        public override Jet Evaluate(int piece, Points points, int order)
        {
            var unknown = new Jet(setup is null ? points.Count : 0, 2, order);
            Array.Fill(unknown.Values, double.NaN);
            return setup?.Exact(piece, points, order) ?? unknown;
        }

        public override void Write(ArchiveWriter writer) => throw new NotSupportedException();
    }
}
