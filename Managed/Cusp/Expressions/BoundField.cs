using Cusp.Numerics;

namespace Cusp.Expressions;

/// <summary>A <see cref="Field"/> that is ready to evaluate.</summary>
internal sealed class BoundField
{
    /// <summary>The formula, or null for a callback. A number is a formula too.</summary>
    public Expression? Expression { get; }

    /// <summary>Values and derivatives at [point][axis]. One that is not finite is an error that names the point.</summary>
    public Jet Evaluate(ReadOnlySpan<double> points, int order, ReadOnlySpan<double> normals = default) => throw new NotImplementedException($"{Expression}");

    /// <summary>Like <see cref="Evaluate"/>, but what is not finite is left for the caller to judge.</summary>
    public Jet EvaluateUnchecked(ReadOnlySpan<double> points, int order, ReadOnlySpan<double> normals = default) => throw new NotImplementedException($"{Expression}");
}
