using CsCheck;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Tests.Solving.Patches;

/// <summary>The units of a patch, and the solutions of its own equation that are made of them.</summary>
internal sealed class LocalBasisTests
{
    private static readonly PatchFrame Flat = new(new(0.2, -0.1, 0), [new(0.6, 0.8, 0), new(-0.8, 0.6, 0)], [0.5, 0.2]);
    private static readonly PatchFrame Solid = new(
        Flat.Centre,
        [new(0.6, 0, 0.8), new(0, 1, 0), new(-0.8, 0, 0.6)],
        [0.5, 0.4, 0.3]
    );

    private static IEnumerable<TestCaseData> Families()
    {
        var corner = new Apex(new Vector3D(-0.5, -0.3, 0), [0.4, 1.3], DataJumps: true, null);
        yield return new(new ChebyshevProducts(Flat, 7), 2) { TestName = "Chebyshev products in 2D" };
        yield return new(new ChebyshevProducts(Solid, 5), 3) { TestName = "Chebyshev products in 3D" };
        yield return new(new FaberPolynomials(Flat, 9), 2) { TestName = "Faber polynomials" };
        yield return new(new LaurentUnits(new Hole(new Vector3D(0.7, 0.1, 0), 0.3), 5), 2)
        {
            TestName = "Laurent units",
        };
        yield return new(CornerPowers.Of(corner, Vector3D.Axis(0), 1, 5), 2) { TestName = "Corner powers" };
        yield return new(new Parabola(Solid), 3) { TestName = "A parabola" };
    }

    [TestCaseSource(nameof(Families))]
    public void DerivativesMatchDifferences(LocalUnits family, int dimension)
    {
        const double Step = 1e-5;
        var random = new RandomStream(3);
        double[] weights = [.. Enumerable.Range(0, family.Count).Select(_ => random.Uniform(-1, 1))];
        var u = new PatchExpansion(Flat, [family], weights);
        Vector3D point = new(0.25, 0.03, dimension == 3 ? 0.1 : 0),
            way = new(0.3, -0.7, dimension == 3 ? 0.5 : 0);
        (Derivatives at, Derivatives ahead, Derivatives behind) = (
            u.At(point, 2),
            u.At(point + Step * way, 1),
            u.At(point - Step * way, 1)
        );
        Vector3D bend = way.X * at.HessianX + way.Y * at.HessianY + way.Z * at.HessianZ;
        double[] values = new double[family.Count],
            slopes = new double[family.Count],
            applied = new double[family.Count];
        family.Trace(point, way, values, slopes);
        family.Apply(point, 2, way, 3, applied);

        Assert.That(at.Gradient.Dot(way), Is.EqualTo((ahead.Value - behind.Value) / (2 * Step)).Within(1e-5));
        Assert.That((bend - (ahead.Gradient - behind.Gradient) / (2 * Step)).Length, Is.LessThan(1e-3));
        Assert.That(Vectors.Dot(values, weights), Is.EqualTo(at.Value).Within(1e-12));
        Assert.That(Vectors.Dot(slopes, weights), Is.EqualTo(at.Gradient.Dot(way)).Within(1e-11));
        Assert.That(
            Vectors.Dot(applied, weights),
            Is.EqualTo(2 * at.Laplacian + at.Gradient.Dot(way) - 3 * at.Value).Within(1e-9)
        );
    }

    [Test]
    public void TheInverseLaplacianOfAPolynomialIsExact() =>
        Gen.Select(Gen.Bool, Gen.Int[2, 12], Gen.Long)
            .Sample(
                (isSolid, degree, seed) =>
                {
                    (PatchFrame frame, var random) = (isSolid ? Solid : Flat, new RandomStream(seed));
                    var terms = new ChebyshevProducts(frame, degree - 2);
                    var source = new PatchExpansion(
                        frame,
                        [terms],
                        [.. terms.Degrees.Select(_ => random.Uniform(-1, 1))]
                    );
                    LocalBasis basis = PolynomialSource.AddTo(new LocalBasis([], null, 0, []), degree, source);
                    Vector3D point = frame
                        .Axes.Zip(frame.HalfWidths)
                        .Aggregate(frame.Centre, (sum, axis) => sum + random.Uniform(-1, 1) * axis.Second * axis.First);
                    double laplacian = new PatchExpansion(frame, basis.Families, basis.Particular)
                        .At(point, 2)
                        .Laplacian;
                    Assert.That(laplacian, Is.EqualTo(source.At(point, 0).Value).Within(1e-9));
                },
                seed: "0000000000a1",
                iter: 40,
                threads: 1
            );

    /// <summary>
    /// Every solution is the particular one plus homogeneous ones, so their traces must give the exact one.
    /// </summary>
    [TestCase(0.3, TestName = "Training on a stout patch")]
    [TestCase(3e-5, TestName = "Training on a thin patch")]
    public void TrainingKeepsFewFunctionsAndLosesNoAccuracy(double thickness)
    {
        Problem problem = new Problem(Geometry.FromLevelSet([0, 0], [0.3, thickness], null)).Region(
            "*",
            beta: "2 + sin(x + y)",
            alpha: "-3 + x",
            exact: "exp(x)*cos(2*y + x)"
        );
        PatchIterate stage = Stages.First(problem, tolerance: 1e-8);
        Vector3D point = new(0.11, 0.37 * thickness, 0);

        foreach (LocalNetwork network in stage.Skeleton.Networks)
        {
            Assert.That(
                network.Basis.Count - network.Basis.Families.Skip(1).Sum(family => family.Count),
                Is.EqualTo(2 * network.Degree + 1)
            );
        }

        Assert.That(
            stage.Model.Evaluate(0, Vector3D.Pack([point], 2), 0).Values[0],
            Is.EqualTo(Math.Exp(point.X) * Math.Cos(2 * point.Y + point.X)).Within(1e-10)
        );
    }
}
