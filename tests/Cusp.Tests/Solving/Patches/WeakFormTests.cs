using Cusp.Solving.Patches;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Tests.Solving.Patches;

internal sealed class WeakFormTests
{
    /// <summary>The basis is far too coarse for this solution, and the balance holds all the same.</summary>
    [Test]
    public void EveryPatchConservesFlux([Values("1e4", "1e-3*(2 + sin(3*y))")] string beta)
    {
        const double Source = 7;
        Problem problem = new Problem(
            Geometry.FromLevelSet([-1, -1], [1, 1], "hypot(x, y) - 0.5 - 0.15*cos(5*atan2(y, x))")
        )
            .Region("minus", beta: beta, f: Source)
            .Region("plus", beta: 1, f: Source)
            .Interface("minus", "plus", jump: "x*y", fluxJump: "cos(9*x)")
            .Boundary("xmin", dirichlet: "sin(12*y)")
            .Boundary("*", flux: "x");
        PatchIterate stage = Stages.First(problem);

        Assert.That(stage.Norms.Level, Is.GreaterThan(1e-2));
        Assert.That(stage.Skeleton.Networks, Has.Length.GreaterThan(5));
        foreach ((LocalNetwork network, List<RimPart> rim) in stage.Skeleton.Networks.Zip(stage.Skeleton.Rims))
        {
            // The same rule gives the flux of the particular solution, which stands for the source.
            double OverRim(Func<RimPoint, bool, double> flux) =>
                rim.Sum(part => part.Points.Sum(point => point.At.Weight * flux(point, part.IsMinus)));
            double numerical = OverRim((point, isMinus) => point.NumericalOutflow(isMinus));

            Assert.That(numerical, Is.EqualTo(OverRim((point, isMinus) => point.Side(isMinus).Outflow)).Within(1e-8));
            Assert.That(numerical, Is.EqualTo(Source * network.Patch.Measure).Within(0.02 * Source));
        }
    }

    [Test]
    public void ASolutionWithinTheBasesIsFoundToRounding()
    {
        Problem problem = new Problem(Geometry.FromLevelSet([-1, -1], [1, 1], "x^2/0.5 + y^2/0.1 - 1"))
            .Region("minus", beta: "3 + x", alpha: -2, exact: "1 + x*y")
            .Region("plus", beta: 1, exact: "x^3 - y^2");
        var point = new Cusp.Numerics.Point(0.3, 0.1);
        PatchIterate stage = Stages.First(problem);

        Assert.That(
            stage.Model.Evaluate(problem.Geometry.Locate(point), point.AsPoints(), 0).Values[0],
            Is.EqualTo(1.03).Within(1e-11)
        );
        Assert.That(stage.Norms.Level, Is.LessThan(1e-11));
    }
}
