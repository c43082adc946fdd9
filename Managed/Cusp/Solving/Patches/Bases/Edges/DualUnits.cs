using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Bases;

/// <summary>A family that is written once, in dual numbers, for its values and derivatives.</summary>
internal abstract class DualUnits : LocalUnits
{
    public override void Trace(Vector3D point, Vector3D direction, Span<double> values, Span<double> slopes)
    {
        Span<Dual1> units = stackalloc Dual1[Count];
        Evaluate(point, units);
        for (int i = 0; i < units.Length; i++)
        {
            (values[i], slopes[i]) = (units[i].Value, units[i].Gradient.Dot(direction));
        }
    }

    public override void Add(Vector3D point, ReadOnlySpan<double> weights, int order, ref Derivatives sum)
    {
        switch (order)
        {
            case 0:
                Sum<Dual0>(point, weights).AddTo(ref sum);
                break;
            case 1:
                Sum<Dual1>(point, weights).AddTo(ref sum);
                break;
            default:
                Sum<Dual2>(point, weights).AddTo(ref sum);
                break;
        }
    }

    protected abstract void Evaluate<T>(Vector3D point, Span<T> units)
        where T : struct, IDual<T>;

    private T Sum<T>(Vector3D point, ReadOnlySpan<double> weights)
        where T : unmanaged, IDual<T>
    {
        Span<T> units = stackalloc T[Count];
        Evaluate(point, units);
        T sum = default;
        for (int i = 0; i < units.Length; i++)
        {
            sum += weights[i] * units[i];
        }

        return sum;
    }
}
