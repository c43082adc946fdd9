using Cusp.Numerics;

namespace Cusp.Solving;

/// <summary>Integrates over an interval by Gauss rules on parts, which are halved where they fall short.</summary>
internal static class IntervalCubature
{
    private const int FirstParts = 32,
        MostParts = 600,
        MostRounds = 40;

    public static VolumeRule Over(
        double low,
        double high,
        (Point Centre, double Width)[] peaks,
        double accuracy,
        Func<Points, double[][]> integrands
    )
    {
        var stops = new SortedSet<double>(
            Enumerable.Range(0, FirstParts + 1).Select(i => double.Lerp(low, high, (double)i / FirstParts))
        );
        foreach ((Point centre, double width) in peaks)
        {
            for (double gap = width; gap < (high - low) / FirstParts; gap *= 3)
            {
                stops.UnionWith(new[] { centre[0] - gap, centre[0] + gap }.Where(x => x > low && x < high));
            }
        }

        for (int round = 0; ; round++)
        {
            (double From, double To)[] parts = [.. stops.Zip(stops.Skip(1))];
            var points = new Points(
                1,
                [.. parts.SelectMany(_ => CheckedGauss.Nodes, (part, node) => double.Lerp(part.From, part.To, node))]
            );
            double[] weights =
            [
                .. parts.SelectMany(_ => CheckedGauss.Weights, (part, weight) => (part.To - part.From) * weight),
            ];
            double[][] values = integrands(points),
                terms = Array.ConvertAll(values, integrand =>
                    integrand.Zip(weights, (value, weight) => value * weight).ToArray()
                ),
                errors = Array.ConvertAll(terms, own =>
                    own.Chunk(CheckedGauss.Count).Select(part => CheckedGauss.Error(part)).ToArray()
                );
            double[] allowed = Array.ConvertAll(terms, own => accuracy * own.Sum(Math.Abs) / FirstParts);
            int before = stops.Count;
            stops.UnionWith(
                parts
                    .Where((_, i) => errors.Zip(allowed).Any(own => own.First[i] > own.Second))
                    .Select(part => (part.From + part.To) / 2)
            );
            if (stops.Count == before || stops.Count > MostParts || round == MostRounds)
            {
                return new VolumeRule(points, weights, values, Array.ConvertAll(errors, own => own.Sum()));
            }
        }
    }
}
