using System.Globalization;

namespace Cusp.Study;

/// <summary>The random choices for one seed. Numbers have three digits, so that a saved problem can be read.</summary>
internal sealed class Dice(int seed)
{
    // Scrambled, since the first draws of neighbouring seeds are alike.
    private readonly Random random = new((int)((uint)seed * 2654435761u >> 1));

    public double Uniform() => random.NextDouble();

    public bool Chance(double probability) => Uniform() < probability;

    /// <summary>A whole number from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public int Whole(int least, int most) => random.Next(least, most + 1);

    public double Between(double low, double high) => Short(low + (high - low) * Uniform());

    /// <summary>Ten to a power between the two.</summary>
    public double Decades(double low, double high) => Short(Math.Pow(10, low + (high - low) * Uniform()));

    /// <summary>Of either sign, and of a size between the two.</summary>
    public double Signed(double low, double high) => OneOf(-1, 1) * Between(low, high);

    /// <summary>With all its digits, as a point inside a thin layer needs.</summary>
    public double Within(double low, double high) => double.Lerp(low, high, Uniform());

    public double Angle() => Between(0, 2 * Math.PI);

    /// <summary>A disc near the middle of the square, with a radius between the two.</summary>
    public Disc Disc(double low, double high) => new(ComplexPlane.Point(Point(2, 0.2)), Between(low, high));

    public double[] Point(int dimension, double reach) =>
        [.. Enumerable.Range(0, dimension).Select(_ => Between(-reach, reach))];

    public double[] Vector(int dimension, double length)
    {
        double[] point = Point(dimension, 1);
        double norm = Math.Sqrt(point.Sum(x => x * x));
        return norm is > 0.1 and < 1 ? [.. point.Select(x => Short(length * x / norm))] : Vector(dimension, length);
    }

    /// <summary>The axes of a rotation in space, from a unit quaternion in a random direction.</summary>
    public double[][] Frame()
    {
        double[] q = Vector(4, 1);
        (double w, double x, double y, double z, double s) = (q[0], q[1], q[2], q[3], 2 / q.Sum(part => part * part));
        return
        [
            [1 - s * (y * y + z * z), s * (x * y + w * z), s * (x * z - w * y)],
            [s * (x * y - w * z), 1 - s * (x * x + z * z), s * (y * z + w * x)],
            [s * (x * z + w * y), s * (y * z - w * x), 1 - s * (x * x + y * y)],
        ];
    }

    public T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private static double Short(double number) =>
        double.Parse(number.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
