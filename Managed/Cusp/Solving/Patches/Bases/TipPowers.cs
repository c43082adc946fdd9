using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// The singular functions of the tip of a cone, on the axis of a solid of revolution: R^nu P_nu(cos theta), with
/// Legendre's function. Each is harmonic in the solid, but for the half of the axis at which theta is a half turn.
/// </summary>
/// <param name="tip">The tip.</param>
/// <param name="size">The unit of length.</param>
/// <param name="powers">Each nu, and the way along the axis from which its theta is measured: 1 or -1.</param>
internal sealed class TipPowers(Vector3D tip, double size, (double Exponent, int Way)[] powers) : DualUnits
{
    public const string Tag = "tip";

    private const int MostTerms = 200;

    public override int Count => powers.Length;

    /// <summary>The tip's exponents and their shadows, for each way in which the patch leaves the axis free.</summary>
    public static TipPowers Of(Apex tip, double size, int degree, int[] freeWays)
    {
        double highest = 1 + degree / 3.0;
        IEnumerable<double> own = tip.Exponents.Where(nu => nu <= highest && Math.Abs(nu - Math.Round(nu)) > 1e-6);
        IEnumerable<double> exponents = own.Concat(own.Select(nu => nu + 1).Where(nu => nu <= highest - 1));
        return new TipPowers(tip.Position, size, [.. exponents.SelectMany(_ => freeWays, (nu, way) => (nu, -way))]);
    }

    public static TipPowers ReadBody(ArchiveReader reader)
    {
        double[] numbers = reader.ReadDoubles(3);
        (double Exponent, int Way)[] powers = reader.ReadList(() => (reader.ReadDouble(), reader.ReadBool() ? 1 : -1));
        reader.Require(
            numbers[2] > 0 && powers.Length < 1000 && powers.All(power => power.Exponent is > 0 and <= HighestDegree),
            "a tip's exponents are out of range"
        );
        return new TipPowers(new Vector3D(numbers[0], numbers[1], 0), numbers[2], powers);
    }

    public override void Apply(Vector3D point, double beta, Vector3D drift, double alpha, Span<double> row) =>
        base.Apply(point, beta, drift - beta / (point.X - tip.X) * Vector3D.Axis(0), alpha, row);

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.Write([tip.X, tip.Y, size]);
        writer.WriteList(powers, power =>
        {
            writer.Write(power.Exponent);
            writer.Write(power.Way > 0);
        });
    }

    /// <summary>
    /// P_nu(1 - 2t) and two derivatives in t, given t and 1 - t: the hypergeometric series about whichever end is
    /// nearer (DLMF 15.2.1 and 15.8.10).
    /// </summary>
    internal static (double Value, double First, double Second) Legendre(double nu, double t, double rest)
    {
        bool isNear = t <= 0.5;
        (double x, double log) = isNear ? (Math.Max(t, 1e-30), 0) : (Math.Max(rest, 1e-100), 1);
        double factor = isNear ? 1 : 2 * Digamma(1) - 2 * Digamma(1 + nu) - Math.PI / double.TanPi(nu) - Math.Log(x);
        (double term, double value, double first, double second) = (isNear ? 1 : -double.SinPi(nu) / Math.PI, 0, 0, 0);
        for (int n = 0; n < MostTerms && (n < nu + 3 || Math.Abs(term) * n * n > 1e-18); n++)
        {
            value += term * factor;
            first += term * (n * factor - log);
            second += term * (n * (n - 1) * factor - (2 * n - 1) * log);
            term *= x * (n - nu) * (n + nu + 1) / ((n + 1) * (n + 1));
            factor += isNear ? 0 : 2.0 / (n + 1) - 1 / (n - nu) - 1 / (n + nu + 1);
        }

        return (value, (isNear ? first : -first) / x, second / (x * x));
    }

    protected override void Evaluate<T>(Vector3D point, Span<T> units)
    {
        Vector3D offset = point == tip ? new Vector3D(CornerPowers.Nearest, 0, 0) : (point - tip) / size;
        (T x, T z) = (T.Of(offset.X, Vector3D.Axis(0) / size), T.Of(offset.Y, Vector3D.Axis(1) / size));
        T radius = Duals.Sqrt(x * x + z * z),
            cosine = z * Duals.Inverse(radius);
        (double r, double angle) = (radius.Value, Math.Atan2(offset.X, offset.Y));
        (double up, double down) = (Math.Pow(Math.Sin(angle / 2), 2), Math.Pow(Math.Cos(angle / 2), 2));
        foreach ((int k, (double nu, int way)) in powers.Index())
        {
            (double value, double first, double second) = way > 0 ? Legendre(nu, up, down) : Legendre(nu, down, up);
            double power = point == tip ? 0 : Math.Pow(r, nu);
            units[k] =
                radius.Chain(power, nu * power / r, nu * (nu - 1) * power / (r * r))
                * cosine.Chain(value, -way * first / 2, second / 4);
        }
    }

    /// <summary>By its recurrence, and then its asymptotic series.</summary>
    private static double Digamma(double x)
    {
        double sum = 0;
        for (; x < 20; x++)
        {
            sum -= 1 / x;
        }

        double y = 1 / (x * x);
        return sum + Math.Log(x) - 0.5 / x - y * (1.0 / 12 - y * (1.0 / 120 - y * (1.0 / 252 - y / 240)));
    }
}
