using System.Numerics;

namespace Cusp.Study;

internal static class Sums
{
    public static double OfProducts(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        (Vector<double> sums, int i) = (Vector<double>.Zero, 0);
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        }

        double sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
