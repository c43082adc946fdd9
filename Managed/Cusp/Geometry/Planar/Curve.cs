using System.Numerics;

namespace Cusp.Geometries;

/// <summary>A smooth plane curve, for t from 0 to 1. A point (x, y) is the complex number x + iy.</summary>
internal abstract class Curve
{
    /// <summary>The point and its first two derivatives in t.</summary>
    public abstract (Complex Point, Complex Velocity, Complex Acceleration) Evaluate(double t);
}
