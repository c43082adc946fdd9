using Cusp.Foundation;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// The fields of sources along the axis of a solid of revolution, for a patch that comes close to it without reaching
/// it, as beside a wire or a needle. Unit n is log r times the zonal harmonic of degree n, plus the polynomial that
/// makes it harmonic in the solid: the derivative in lambda, at 0, of the rungs of <see cref="EdgeUnits"/>.
/// </summary>
internal sealed class WireUnits(Vector3D centre, double size, int degree) : DualUnits
{
    public const string Tag = "wire";

    public override int Count => degree + 1;

    public static WireUnits ReadBody(ArchiveReader reader)
    {
        double[] numbers = reader.ReadDoubles(3);
        reader.Require(numbers[2] > 0, "a wire has no size");
        return new WireUnits(new Vector3D(numbers[0], numbers[1], 0), numbers[2], reader.ReadInt(0, HighestDegree));
    }

    public override void Apply(Vector3D point, double beta, Vector3D drift, double alpha, Span<double> row) =>
        base.Apply(point, beta, drift - beta / (point.X - centre.X) * Vector3D.Axis(0), alpha, row);

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.Write([centre.X, centre.Y, size]);
        writer.Write(degree);
    }

    protected override void Evaluate<T>(Vector3D point, Span<T> units)
    {
        Vector3D offset = (point - centre) / size;
        (T r, T z) = (T.Of(offset.X, Vector3D.Axis(0) / size), T.Of(offset.Y, Vector3D.Axis(1) / size));
        (T square, T zonal, T zonalBefore, T before) = (r * r + z * z, T.Of(1, default), default, default);
        units[0] = r.Chain(Math.Log(Math.Abs(offset.X)), 1 / offset.X, -1 / (offset.X * offset.X));
        for (int n = 1; n <= degree; before = units[n++ - 1])
        {
            units[n] =
                1.0
                / n
                * (z * ((2 * n - 1) * units[n - 1] + 2 * zonal) - square * ((n - 1) * before + 2 * zonalBefore));
            (zonal, zonalBefore) = (1.0 / n * ((2 * n - 1) * (z * zonal) - (n - 1) * (square * zonalBefore)), zonal);
        }
    }
}
