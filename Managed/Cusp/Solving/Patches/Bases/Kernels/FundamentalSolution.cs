using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving.Patches.Bases;

/// <summary>Where a kernel's source is spread.</summary>
internal enum Space
{
    Plane,
    Solid,

    /// <summary>Round the y axis of a solid of revolution.</summary>
    Revolved,
}

/// <summary>The u of a point source in an endless, uniform medium.</summary>
/// <param name="Space">The kind of source.</param>
/// <param name="Beta">The size of beta.</param>
/// <param name="Map">Takes lengths to coordinates in which beta is a scalar.</param>
/// <param name="Screening">alpha over beta.</param>
/// <param name="Size">The distance at which a logarithm vanishes.</param>
internal sealed record FundamentalSolution(Space Space, double Beta, Tensor Map, double Screening, double Size)
{
    /// <summary>The points round a screened ring, for each of its radii in the distance from it.</summary>
    private const int RingPoints = 16;

    public static FundamentalSolution Of(Medium medium, Setup setup)
    {
        Geometry geometry = setup.Geometry;
        Space space =
            geometry.Dimension == 3 ? Space.Solid
            : setup.Extensions.IsAxisymmetric ? Space.Revolved
            : Space.Plane;
        double screening = medium.Alpha < 0 && space == Space.Plane ? 0 : medium.Alpha / medium.Beta;
        Tensor map = medium.Shape.Power(-0.5, geometry.Dimension);
        return new(space, medium.Beta, map, screening, Vectors.Distance(geometry.Lower, geometry.Upper));
    }

    public static FundamentalSolution Read(ArchiveReader reader)
    {
        (var space, double[] numbers) = ((Space)reader.ReadInt(0, (int)Space.Revolved), reader.ReadDoubles(12));
        reader.Require(space != Space.Plane || numbers[1] >= 0, "a source's medium is out of range");
        return new(space, numbers[0], Tensor.Of(numbers.AsSpan(3)), numbers[1], numbers[2]);
    }

    public void Write(ArchiveWriter writer)
    {
        writer.Write((int)Space);
        writer.Write([Beta, Screening, Size, .. Vector3D.Pack([Map.X, Map.Y, Map.Z]).Coordinates]);
    }

    /// <summary>That of strength x delta - dipole . grad delta.</summary>
    public T At<T>(Vector3D point, Vector3D source, double strength, Vector3D dipole = default)
        where T : struct, IDual<T>
    {
        T square = SquaredDistance<T>(point - source);
        double scale = (Space == Space.Revolved ? Map.X.Length : 1) / Beta;
        if (Space == Space.Revolved && source.X > 0)
        {
            return strength * scale * OfRing(square, SquaredDistance<T>(point - source with { X = -source.X }));
        }

        (double g0, double g1, double g2, double g3) = Radial(square.Value);
        T sum = strength * scale * square.Chain(g0, -g1 / 2, g2 / 4);
        Vector3D lever = Map * (Map * dipole);
        return dipole == default
            ? sum
            : sum + scale * (square.Chain(g1, -g2 / 2, g3 / 4) * T.Of(lever.Dot(point - source), lever));
    }

    /// <summary>
    /// The mean of the solid's kernel round a ring, given the squares of the least and greatest distances.
    /// </summary>
    private T OfRing<T>(T near, T far)
        where T : struct, IDual<T>
    {
        if (Screening != 0)
        {
            (int count, T sum) = (4 + (int)Math.Min(RingPoints * Math.Sqrt(far.Value / near.Value) / 2, 1000), default);
            for (int i = 0; i < count; i++)
            {
                T square = near + Math.Pow(double.SinPi((i + 0.5) / (2 * count)), 2) * (far - near);
                (double g0, double g1, double g2, _) = Radial(square.Value);
                sum += 1.0 / count * square.Chain(g0, -g1 / 2, g2 / 4);
            }

            return sum;
        }

        // Gauss: the mean of one over the distance is one over the arithmetic-geometric mean of the two extremes.
        (T a, T b) = (Duals.Sqrt(far), Duals.Sqrt(near));
        for (double gap = 1; gap > 1e-9 && b.Value > 0; (a, b) = (0.5 * (a + b), Duals.Sqrt(a * b)))
        {
            gap = 1 - b.Value / a.Value;
        }

        return 1 / (4 * Math.PI) * Duals.Inverse(b);
    }

    private T SquaredDistance<T>(Vector3D offset)
        where T : struct, IDual<T>
    {
        (T x, T y) = (T.Of(Map.X.Dot(offset), Map.X), T.Of(Map.Y.Dot(offset), Map.Y));
        T z = Space == Space.Solid ? T.Of(Map.Z.Dot(offset), Map.Z) : default;
        return x * x + y * y + z * z;
    }

    /// <summary>The kernel of a unit beta, and what -1/r d/dr makes of it once, twice and three times.</summary>
    private (double, double, double, double) Radial(double square)
    {
        (double r, int dimension) = (Math.Sqrt(square), Space == Space.Plane ? 2 : 3);
        double x = Math.Sqrt(Math.Abs(Screening)) * r;
        (double value, double flux) = (dimension, Math.Sign(Screening)) switch
        {
            (2, 0) => (Math.Log(Size / r), 1),
            (2, _) => Bessel.K(x) is var (k0, k1) ? (k0, x * k1) : default,
            (_, 0) => (0.5 / r, 0.5 / r),
            (_, 1) => Math.Exp(-x) / (2 * r) is var decay ? (decay, (1 + x) * decay) : default,
            _ => (Math.Cos(x) / (2 * r), (Math.Cos(x) + x * Math.Sin(x)) / (2 * r)),
        };
        (double g0, double g1) = (value / Math.Tau, flux / (Math.Tau * square));
        double g2 = (dimension * g1 + Screening * g0) / square;
        return (g0, g1, g2, ((dimension + 2) * g2 + Screening * g1) / square);
    }
}
