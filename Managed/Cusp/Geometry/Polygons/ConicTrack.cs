using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Polygons;

/// <summary>
/// Recovers a circle or an ellipse from the arcs of a mesh along it. Beside the rim of a slit u is off by the square
/// root of the rim's own error, so the arcs themselves are not close enough.
/// </summary>
internal static class ConicTrack
{
    /// <summary>The share of its bulge by which the middle of an arc may miss a conic through the ends.</summary>
    private const double MostMiss = 0.2;

    /// <summary>Null if the nodes lie on none, or are too few to show it.</summary>
    /// <param name="arcs">Each by evenly spaced nodes.</param>
    /// <param name="tolerance">A length that is negligible.</param>
    /// <param name="uncertainty">That of the surfaces.</param>
    public static Track? Through(Vector3D[][] arcs, double tolerance, double uncertainty)
    {
        Vector3D[] ends = [.. arcs.SelectMany(arc => new[] { arc[0], arc[^1] }).Distinct()],
            middles = Array.ConvertAll(arcs, arc => Lagrange.Along(arc, 0.5).Point),
            all = [.. ends, .. middles];
        Vector3D centre = Vector3D.Mean(all),
            first = all.MaxBy(point => (point - centre).Length) - centre,
            normal = all.Select(point => first.Cross(point - centre)).MaxBy(cross => cross.Length).Unit;
        var plane = Surface.Plane(centre, normal, uncertainty);
        (Vector3D x, Vector3D y) = (first / first.Dot(first), normal.Cross(first) / first.Dot(first));

        // a |w|^2 + b Re w + c Im w + d Re w^2 + e Im w^2 = 1, where a circle has only the first three terms.
        Complex Place(Vector3D point) => new((point - centre).Dot(x), (point - centre).Dot(y));
        Surface? Fit(Vector3D[] nodes, int terms)
        {
            var rows = new BandedLeastSquares(terms, terms);
            Array.ForEach(nodes, node => rows.Add(0, Terms(Place(node)).AsSpan(0, terms), 1));
            double[] weights = [.. rows.Solve().Select(weight => weight.Real), .. new double[5 - terms]];
            Jet Evaluate(Points points, int order)
            {
                var jet = new Jet(points.Count, 3, order);
                for (int i = 0; i < jet.Count; i++)
                {
                    Complex w = Place(Vector3D.At(points, i)),
                        slope =
                            2 * weights[0] * w
                            + new Complex(weights[1], weights[2])
                            + 2 * new Complex(weights[3], weights[4]) * Complex.Conjugate(w);
                    Vector3D gradient = slope.Real * x + slope.Imaginary * y;
                    jet.Set(i, [Vectors.Dot(weights, Terms(w)) - 1, gradient.X, gradient.Y, gradient.Z]);
                }

                return jet;
            }

            var cylinder = Surface.Zeros(Evaluate, 1, uncertainty);
            double Miss(Vector3D point) => double.Hypot(plane.Height(point), cylinder.Height(point));
            bool Follows(Vector3D[] arc, Vector3D middle) =>
                Miss(middle) <= MostMiss * (middle - 0.5 * (arc[0] + arc[^1])).Length;
            return
                nodes.Length > terms + 1
                && Array.TrueForAll(nodes, node => Miss(node) <= tolerance + uncertainty)
                && arcs.Zip(middles, Follows).All(follows => follows)
                ? cylinder
                : null;
        }

        return (Fit(all, 3) ?? Fit(ends, 5)) is Surface conic ? Track.Between(plane, conic) : null;
    }

    private static double[] Terms(Complex w) => [w.Dot(w), w.Real, w.Imaginary, (w * w).Real, (w * w).Imaginary];
}
