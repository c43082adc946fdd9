using Cusp.Expressions;
using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Geometries;

/// <summary>A function whose zeros are a surface, negative inside it. Safe to evaluate from many threads.</summary>
internal abstract class LevelSet
{
    public abstract int Dimension { get; }

    /// <summary>How far the true surface may be from the zeros, as a length; 0 for a formula.</summary>
    public virtual double Uncertainty => 0;

    /// <summary>The function itself, where this one only stands in for its signs and zeros.</summary>
    public virtual LevelSet Exact => this;

    /// <summary>Its formula, if it is given by one.</summary>
    public virtual Expression? Expression => null;

    public abstract Jet Evaluate(Points points, int order);

    /// <summary>Writes a tag for its kind, and the data that the function is rebuilt from.</summary>
    public abstract void Write(ArchiveWriter writer);

    /// <summary>
    /// The zeros next to points that are near them, by Newton's method, and the unit normals there.
    /// </summary>
    public (Points Points, Points Normals) Project(Points near)
    {
        PointArray points = new(near),
            normals = new(Dimension, near.Count);
        double first = 0;
        for (int iteration = 0; iteration < 12; iteration++)
        {
            Jet jet = Evaluate(points.AsPoints(), 1);
            double longest = 0;
            for (int i = 0; i < jet.Count; i++)
            {
                Span<double> point = points[i],
                    normal = normals[i],
                    gradient = jet.Gradient(i);
                double slope = Vectors.Norm(gradient);
                if (slope > 0)
                {
                    double distance = jet.Values[i] / slope;
                    longest = Math.Max(longest, Math.Abs(distance));
                    for (int k = 0; k < point.Length; k++)
                    {
                        normal[k] = gradient[k] / slope;
                        point[k] -= distance * normal[k];
                    }
                }
            }

            first = Math.Max(first, longest);
            if (longest <= Math.Max(1e-8 * first, 1e-14 * Vectors.MaxAbs(points.AsPoints().Coordinates)))
            {
                break;
            }
        }

        return (points.AsPoints(), normals.AsPoints());
    }
}
