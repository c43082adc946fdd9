using Cusp.Numerics;

namespace Cusp.Tests.Numerics;

/// <summary>Runs a fixture's tests on one vector width.</summary>
internal abstract class WidthFixture(SimdWidth width)
{
    private IDisposable? forcing;

    [SetUp]
    public void Force() => forcing = Simd.Force(width);

    [TearDown]
    public void Release() => forcing?.Dispose();
}
