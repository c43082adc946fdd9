using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Expressions;

/// <summary>A formula in the coordinates, with exact derivatives. Safe to evaluate from many threads.</summary>
internal sealed class Expression
{
    public int Dimension { get; }

    /// <summary>Reads a formula. A mistake is a <see cref="CuspException"/> that gives its column.</summary>
    public static Expression Parse(string text, int dimension, IReadOnlyDictionary<string, double>? constants = null, bool hasNormal = false) =>
        throw new NotImplementedException();

    /// <summary>Values and derivatives at [point][axis]. They may be NaN.</summary>
    public Jet Evaluate(ReadOnlySpan<double> points, int order, ReadOnlySpan<double> normals = default) => throw new NotImplementedException($"{Dimension}");

    public void Write(ArchiveWriter writer) => throw new NotImplementedException($"{Dimension}");

    public static Expression Read(ArchiveReader reader, int dimension) => throw new NotImplementedException();
}
