using Cusp.Numerics;

namespace Cusp.Tests.Numerics;

public class GaussLegendreTests
{
    [Test]
    public void IntegratesItsHighestPowerExactly([Values(1, 2, 7, 40)] int n)
    {
        var rule = new GaussLegendre(n);
        double integral = rule.Nodes.Zip(rule.Weights, (x, w) => w * Math.Pow(x, 2 * n - 1)).Sum();
        Assert.That(integral, Is.EqualTo(0.5 / n).Within(1e-14));
    }
}
