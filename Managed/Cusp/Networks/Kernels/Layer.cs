using System.Runtime.CompilerServices;
using Cusp.Numerics;

namespace Cusp.Networks;

/// <summary>The two halves of a layer, on one point in each lane.</summary>
internal static unsafe class Layer<T> where T : unmanaged, ISimd<T>
{
    /// <summary>target[j] = the sum over i of weights[j * across + i * along] source[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(double* weights, nint across, nint along, T* source, int sources, T* target, int targets)
    {
        // Four sums at a time hide the latency of the multiply-add.
        nint j = 0;
        for (; j + 4 <= targets; j += 4)
        {
            T first = T.Zero, second = T.Zero, third = T.Zero, fourth = T.Zero;
            double* low = weights + j * across, high = low + 2 * across;
            for (nint i = 0; i < sources; i++, low += along, high += along)
            {
                T x = source[i];
                T.AddProduct(ref first, T.Broadcast(low), x);
                T.AddProduct(ref second, T.Broadcast(low + across), x);
                T.AddProduct(ref third, T.Broadcast(high), x);
                T.AddProduct(ref fourth, T.Broadcast(high + across), x);
            }

            target[j] = first;
            target[j + 1] = second;
            target[j + 2] = third;
            target[j + 3] = fourth;
        }

        for (; j < targets; j++)
        {
            T sum = T.Zero;
            for (nint i = 0; i < sources; i++)
            {
                sum = T.Fma(T.Broadcast(weights[j * across + i * along]), source[i], sum);
            }

            target[j] = sum;
        }
    }

    /// <summary>Adds each neuron's bias to its sum and applies the activation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Activate(Activation activation, double* biases, nint stride, T* sums, T* values, int count)
    {
        for (nint j = 0; j < count; j++)
        {
            T x = sums[j] + T.Broadcast(biases[j * stride]);
            if (activation == Activation.Relu)
            {
                values[j] = T.Max(T.Zero, x);
                continue;
            }

            T sigmoid = SimdMath.Sigmoid(activation == Activation.Tanh ? x + x : x);
            values[j] = activation == Activation.Tanh ? sigmoid + sigmoid - T.Broadcast(1) : sigmoid;
        }
    }

    /// <summary>The activation's first three derivatives, [order - 1][neuron], from its values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Differentiate(Activation activation, T* values, T* derivatives, int count)
    {
        T one = T.Broadcast(1), six = T.Broadcast(6);
        T* first = derivatives, second = first + count, third = second + count;
        for (nint j = 0; j < count; j++)
        {
            T s = values[j];
            if (activation == Activation.Sigmoid)
            {
                T slope = T.Fnma(s, s, s);
                first[j] = slope;
                second[j] = T.Fnma(s + s, slope, slope);
                third[j] = slope * T.Fnma(six, slope, one);
            }
            else if (activation == Activation.Tanh)
            {
                T slope = T.Fnma(s, s, one);
                first[j] = slope;
                second[j] = -(s + s) * slope;
                third[j] = slope * T.Fnma(six, slope, T.Broadcast(4));
            }
            else
            {
                first[j] = T.LessThan(T.Zero, s) & one;
                second[j] = third[j] = T.Zero;
            }
        }
    }

    /// <summary>The output layer, on one channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Output(double* weights, T* source, int count)
    {
        T even = T.Zero, odd = T.Zero;
        nint j = 0;
        for (; j + 2 <= count; j += 2)
        {
            even = T.Fma(T.Broadcast(weights[j]), source[j], even);
            odd = T.Fma(T.Broadcast(weights[j + 1]), source[j + 1], odd);
        }

        return j < count ? T.Fma(T.Broadcast(weights[j]), source[j], even) + odd : even + odd;
    }
}
