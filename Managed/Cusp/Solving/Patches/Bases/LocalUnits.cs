using Cusp.Foundation;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Bases;

/// <summary>A family of functions on a patch. Immutable.</summary>
internal abstract class LocalUnits
{
    /// <summary>No file may ask for more, so that a damaged one cannot exhaust the stack.</summary>
    public const int HighestDegree = 64;

    public abstract int Count { get; }

    /// <summary>The 2D corner whose real powers they are, if any.</summary>
    public virtual Vector3D? Corner => null;

    /// <summary>
    /// For such a family, the terms of a sum at a point by their powers of the distance, with the products of their
    /// gradients and a vector. Those with a logarithm are left out, but for the slope of the angle.
    /// </summary>
    public virtual List<(double Exponent, double Value, double Slope)> Terms(
        Vector3D point,
        Vector3D direction,
        ReadOnlySpan<double> weights
    ) => [];

    /// <summary>Writes each unit's value at a point, and the product of its gradient with a vector.</summary>
    public abstract void Trace(Vector3D point, Vector3D direction, Span<double> values, Span<double> slopes);

    /// <summary>
    /// Writes beta lap v + drift . grad v - alpha v for each unit v. This version is for harmonic units.
    /// </summary>
    public virtual void Apply(Vector3D point, double beta, Vector3D drift, double alpha, Span<double> row)
    {
        Span<double> values = stackalloc double[Count];
        Trace(point, drift, values, row);
        for (int i = 0; i < values.Length; i++)
        {
            row[i] -= alpha * values[i];
        }
    }

    /// <summary>Adds a weighted sum of the units at a point, with its derivatives up to an order.</summary>
    public abstract void Add(Vector3D point, ReadOnlySpan<double> weights, int order, ref Derivatives sum);

    /// <summary>
    /// Where u is read for a point. That is a little way inside, if the point is on a step in the data: there the units
    /// depend on the direction, which its rounding must not choose.
    /// </summary>
    public virtual Vector3D OffStep(Vector3D point) => point;

    /// <summary>Writes a tag and what rebuilds the family.</summary>
    public abstract void Write(ArchiveWriter writer);
}
