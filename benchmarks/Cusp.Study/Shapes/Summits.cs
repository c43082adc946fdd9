namespace Cusp.Study;

/// <summary>A function's value at a point.</summary>
internal readonly record struct Sample(Triple At, double Value);

/// <summary>The local maxima of a function, from samples that resolve it.</summary>
internal static class Summits
{
    /// <summary>A sample beside a summit is below it by less than this share of the samples' range.</summary>
    private const double MostShortfall = 0.25;

    private const int MostStarts = 400,
        MostSteps = 400;

    /// <summary>Climbs from each sample that is the highest in its neighbourhood, unless it is far too low.</summary>
    /// <param name="function">Of the first so many coordinates. NaN counts as lowest.</param>
    /// <param name="dimension">How many those are.</param>
    /// <param name="samples">Of the function.</param>
    /// <param name="known">A height that need not be matched.</param>
    public static IEnumerable<Sample> Of(Func<Triple, double> function, int dimension, Sample[] samples, double known)
    {
        (double low, double high, double width) = (double.MaxValue, double.MinValue, 0);
        foreach (Sample sample in samples)
        {
            (low, high) = (double.MinNumber(low, sample.Value), double.MaxNumber(high, sample.Value));
            width = Math.Max(width, (sample.At - samples[0].At).Length);
        }

        double floor = known - MostShortfall * (high - low),
            size = width / Math.Pow(samples.Length, 1.0 / dimension);
        return Dominant(samples.Where(sample => sample.Value >= floor), dimension, size)
            .OrderByDescending(sample => sample.Value)
            .Take(MostStarts)
            .Select(start => Climb(function, dimension, start, size));
    }

    /// <summary>The same in the unit box, where a summit may be on the boundary. Only the heights are given.</summary>
    public static IEnumerable<double> InUnitBox(
        Func<Triple, double> function,
        int dimension,
        Sample[] samples,
        double known
    ) => Of(at => function(Folded(at)), dimension, Array.ConvertAll(samples, Unfolded), known).Select(top => top.Value);

    /// <summary>The height of the summit above one sample in the unit box.</summary>
    public static double NearInUnitBox(Func<Triple, double> function, int dimension, Sample start) =>
        Climb(at => function(Folded(at)), dimension, Unfolded(start), 0.1).Value;

    /// <summary>Each coordinate becomes sin^2(pi x / 2), which frees a search of its bounds.</summary>
    private static Triple Folded(Triple at) => at.Map(x => double.SinPi(x / 2)).Map(sine => sine * sine);

    private static Sample Unfolded(Sample sample) =>
        sample with
        {
            At = sample.At.Map(share => 2 * double.AsinPi(Math.Sqrt(Math.Clamp(share, 0, 1)))),
        };

    /// <summary>The highest of each bin, if no bin next to it has a higher.</summary>
    private static IEnumerable<Sample> Dominant(IEnumerable<Sample> samples, int dimension, double size)
    {
        const long Stride = 1 << 20;
        long[] strides = [1, Stride + 7, Stride * Stride + 7919];
        long Bin(Triple at) =>
            (long)Math.Floor(at.X / size)
            + strides[1] * (long)Math.Floor(at.Y / size)
            + strides[2] * (long)Math.Floor(at.Z / size);
        Dictionary<long, Sample> bins = [];
        foreach (Sample sample in samples)
        {
            long bin = Bin(sample.At);
            if (!bins.TryGetValue(bin, out Sample best) || sample.Value > best.Value)
            {
                bins[bin] = sample;
            }
        }

        long[] steps = strides[..dimension]
            .Aggregate((long[])[0], (near, stride) =>
                [.. near.SelectMany(step => new[] { step - stride, step, step + stride })]
            );
        bool IsBeaten(long bin, double value)
        {
            foreach (long step in steps)
            {
                if (bins.TryGetValue(bin + step, out Sample other) && other.Value > value)
                {
                    return true;
                }
            }

            return false;
        }

        return bins.Where(bin => !IsBeaten(bin.Key, bin.Value.Value)).Select(bin => bin.Value);
    }

    /// <summary>Nelder and Mead's simplex method.</summary>
    private static Sample Climb(Func<Triple, double> function, int dimension, Sample start, double size)
    {
        Sample At(Triple point) => new(point, double.MaxNumber(function(point), double.MinValue));
        Sample[] simplex =
        [
            start,
            .. Enumerable.Range(0, dimension).Select(k => At(start.At + size / 2 * Triple.Unit(k))),
        ];
        for (int step = 0; ; step++)
        {
            Array.Sort(simplex, (a, b) => b.Value.CompareTo(a.Value));
            (Sample best, Sample worst) = (simplex[0], simplex[^1]);
            bool isFlat = best.Value - worst.Value < 1e-15 && (best.At - worst.At).Length < 1e-3 * size;
            if (isFlat || step == MostSteps)
            {
                return best;
            }

            Triple centre =
                1.0 / dimension * simplex[..^1].Aggregate(default(Triple), (sum, corner) => sum + corner.At);
            Sample Beyond(double share) => At(centre + share * (centre - worst.At));
            Sample reflected = Beyond(1);
            if (reflected.Value > simplex[^2].Value)
            {
                simplex[^1] =
                    reflected.Value > best.Value && Beyond(2) is var far && far.Value > reflected.Value
                        ? far
                        : reflected;
            }
            else if (
                Beyond(reflected.Value > worst.Value ? 0.5 : -0.5) is var near
                && near.Value > Math.Max(worst.Value, reflected.Value)
            )
            {
                simplex[^1] = near;
            }
            else
            {
                simplex = [best, .. simplex[1..].Select(corner => At(Triple.Lerp(best.At, corner.At, 0.5)))];
            }
        }
    }
}
