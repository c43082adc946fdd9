using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// Moves points that lie on a shape's surfaces to just inside a region. A step along one normal is not enough at a
/// crease or a corner, so each point is reflected in whichever surface it is beyond until it is beyond none: the
/// relaxation method of T. S. Motzkin and I. J. Schoenberg, Canad. J. Math. 6 (1954) 393.
/// </summary>
internal sealed class Reflections(Shape shape)
{
    /// <summary>Enough for a wedge of one degree.</summary>
    private const int MostReflections = 200;

    /// <summary>Well above the rounding, and well below the thinnest layer.</summary>
    private readonly double depth =
        1e-9 * shape.Size + 1e-14 * Vectors.MaxAbs([.. shape.Box.Lower, .. shape.Box.Upper]);

    /// <summary>The indices of those points of the box that are on a surface, as well as it is known.</summary>
    public int[] OnSurfaces(Points points)
    {
        var isOn = new bool[points.Count];
        foreach (LevelSet levelSet in shape.LevelSets)
        {
            Jet jet = levelSet.Evaluate(points, 1);
            for (int i = 0; i < isOn.Length; i++)
            {
                isOn[i] |= Math.Abs(jet.Values[i]) <= Reach(levelSet) * Vectors.Norm(jet.Gradient(i));
            }
        }

        return [.. Enumerable.Range(0, isOn.Length).Where(i => isOn[i])];
    }

    /// <summary>The indices of the points that touch a region, and a place in it beside each.</summary>
    /// <param name="points">Points of the box.</param>
    /// <param name="crosses">Whether that region is across the interface from each point, or its own.</param>
    public (int[] Indices, Points Places) IntoRegion(Points points, bool crosses)
    {
        double[]? phi = shape.Interface?.Evaluate(points, 0).Values;
        var places = new PointArray(points);
        List<int> open = [.. Enumerable.Range(0, points.Count)],
            arrived = [];
        for (int round = 0; round < MostReflections && open.Count > 0; round++)
        {
            Points at = places.AsPoints().Pick([.. open]);
            Jet[] jets = Array.ConvertAll(shape.LevelSets, levelSet => levelSet.Evaluate(at, 1));
            List<int> moved = [];
            foreach ((int j, int i) in open.Index())
            {
                double Outward(int k) => k > 0 || phi is null || phi[i] < 0 != crosses ? 1 : -1;
                double Beyond(int k) => Outward(k) * jets[k].Values[j] / Vectors.Norm(jets[k].Gradient(j));

                // On a ridge, as abs has at zero, there is no normal to go along.
                int worst = Enumerable.Range(0, jets.Length).MaxBy(k => double.IsNaN(Beyond(k)) ? 0 : Beyond(k));
                double beyond = Beyond(worst);
                if (beyond <= -depth / 2)
                {
                    arrived.Add(i);
                }
                else if (double.IsNaN(beyond))
                {
                    Move(places[i], depth, new Point([.. places[i].ToArray().Select((_, k) => Math.Sqrt(2 + k))]));
                    moved.Add(i);
                }
                else if (beyond <= Reach(shape.LevelSets[worst]))
                {
                    Move(places[i], -2 * Outward(worst) * (beyond + depth), jets[worst].GradientVectors[j]);
                    moved.Add(i);
                }
            }

            open = moved;
        }

        return ([.. arrived], shape.Inner.Clamp(new PointArray(places.AsPoints(), [.. arrived])));
    }

    private double Reach(LevelSet levelSet) => shape.SurfaceOffset + 2 * levelSet.Uncertainty + 4 * depth;

    /// <summary>The sides of the box reflect too.</summary>
    private void Move(Span<double> point, double length, Point direction)
    {
        Point unit = direction.Unit();
        for (int k = 0; k < point.Length; k++)
        {
            (double low, double high, double x) = (shape.Inner.Lower[k], shape.Inner.Upper[k], point[k]);
            x += length * unit[k];
            point[k] = Math.Clamp(2 * Math.Clamp(x, low, high) - x, low, high);
        }
    }
}
