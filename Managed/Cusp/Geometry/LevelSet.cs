using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Geometries;

/// <summary>A function whose zeros are a surface, negative inside it. Safe to evaluate from many threads.</summary>
internal abstract class LevelSet
{
    public abstract int Dimension { get; }

    public abstract Jet Evaluate(ReadOnlySpan<double> points, int order);

    /// <summary>Writes a tag and the data that <see cref="Read"/> rebuilds the function from.</summary>
    public abstract void Write(ArchiveWriter writer);

    public static LevelSet Read(ArchiveReader reader, int dimension) => throw new NotImplementedException();
}
