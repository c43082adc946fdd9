namespace Cusp.Study;

/// <summary>A spectral element along one axis.</summary>
/// <param name="First">The number of its first node.</param>
/// <param name="Start">Its low end.</param>
/// <param name="Length">Its length.</param>
/// <param name="Rule">Its nodes and polynomials.</param>
internal sealed record AxisElement(int First, double Start, double Length, LobattoRule Rule)
{
    public int Count => Rule.Nodes.Length;

    /// <summary>The integrals of the products of its polynomials' slopes, row by row.</summary>
    public double[] Stiffness { get; } = SlopeProducts(Rule, Length);

    private static double[] SlopeProducts(LobattoRule rule, double length)
    {
        double[][] slopes = [.. rule.Nodes.Select(node => rule.At(node).Slopes)];
        double Integral(int a, int b) =>
            slopes.Zip(rule.Weights, (at, weight) => weight * at[a] * at[b]).Sum() / length;
        return [.. slopes.SelectMany((_, a) => slopes.Select((_, b) => Integral(a, b)))];
    }
}

/// <summary>The elements between two neighbouring cuts.</summary>
internal sealed class AxisInterval
{
    public AxisInterval(AxisElement[] elements)
    {
        (Elements, First) = (elements, elements[0].First);
        Masses = new double[elements[^1].First + elements[^1].Count - First];
        foreach (AxisElement element in elements)
        {
            for (int i = 0; i < element.Count; i++)
            {
                Masses[element.First - First + i] += element.Length * element.Rule.Weights[i];
            }
        }
    }

    public AxisElement[] Elements { get; }

    public int First { get; }

    /// <summary>The lumped mass at each node from the first.</summary>
    public double[] Masses { get; }

    /// <summary>The node at the low end, 0, or the high end, 1.</summary>
    public int NodeAt(int end) => First + end * (Masses.Length - 1);
}

/// <summary>
/// Elements that shrink geometrically towards each cut while their degree falls: the hp-mesh on which corner and edge
/// singularities converge exponentially (Babuska and Guo).
/// </summary>
internal sealed class GradedAxis
{
    private const double Ratio = 0.15;

    /// <summary>The first layer ends this share of the part's width from its cut.</summary>
    private const double Reach = 0.06;

    private readonly AxisElement[] elements;

    private GradedAxis(double[] cuts, double width, int degree, int layers)
    {
        // The elements from the middle of an interval to a cut, each with the distance of its nearer end.
        (double Distance, int Degree)[] Layers(int cut, double half)
        {
            // On the bounding box u is at worst like r log r, which needs fewer layers.
            bool isOuter = cut == 0 || cut == cuts.Length - 1;
            int count = isOuter ? degree - 1 : layers;
            int DegreeOf(int j) =>
                isOuter ? degree - j : (int)Math.Round(degree * Math.Pow(1 - j / (count + 1.0), 1.5));
            return
            [
                .. Enumerable
                    .Range(0, count + 1)
                    .Select(j => (Distance: j == count ? 0 : Reach * width * Math.Pow(Ratio, j), Degree: DegreeOf(j)))
                    .Where(layer => layer.Distance < 0.6 * half)
                    .Select((layer, j) => (layer.Distance, Math.Max(layer.Degree, j == 0 ? degree - 1 : 1))),
            ];
        }

        Intervals = new AxisInterval[cuts.Length - 1];
        for (int i = 0, node = 0; i < Intervals.Length; i++)
        {
            double half = (cuts[i + 1] - cuts[i]) / 2;
            var rising = Enumerable.Reverse(Layers(i, half)).ToArray();
            var falling = Layers(i + 1, half);
            double[] ends =
            [
                .. rising.Select(layer => cuts[i] + layer.Distance),
                cuts[i] + half,
                .. falling.Select(layer => cuts[i + 1] - layer.Distance),
            ];
            List<AxisElement> own = [];
            foreach ((int j, int order) in rising.Concat(falling).Select(layer => layer.Degree).Index())
            {
                own.Add(new AxisElement(node, ends[j], ends[j + 1] - ends[j], new LobattoRule(order)));
                node += order;
            }

            Intervals[i] = new AxisInterval([.. own]);
        }

        elements = [.. Intervals.SelectMany(interval => interval.Elements)];
    }

    public AxisInterval[] Intervals { get; }

    public int NodeCount => Intervals[^1].NodeAt(1) + 1;

    /// <summary>Along each axis of the grid, with this highest degree and so many layers at an inner cut.</summary>
    public static GradedAxis[] Of(BlockGrid grid, int degree, int layers)
    {
        double width = grid.Cuts.Max(cuts => cuts[^1] - cuts[0]);
        return [.. grid.Cuts.Select(cuts => new GradedAxis(cuts, width, degree, layers))];
    }

    /// <summary>The value at a point of the function that has these values at the nodes of a tensor grid.</summary>
    public static double Interpolate(GradedAxis[] axes, int[] strides, double[] values, double[] point)
    {
        (int First, double[] Shapes)[] factors = [.. axes.Zip(point, (axis, x) => axis.ShapesAt(x))];
        double Sum(int k, int node) =>
            k == axes.Length
                ? values[node]
                : factors[k]
                    .Shapes.Select((shape, i) => shape * Sum(k + 1, node + (factors[k].First + i) * strides[k]))
                    .Sum();
        return Sum(0, 0);
    }

    public double PositionOf(int node)
    {
        AxisElement element = elements.Last(each => each.First <= node);
        return element.Start + element.Length * element.Rule.Nodes[node - element.First];
    }

    private (int First, double[] Shapes) ShapesAt(double x)
    {
        AxisElement element = Array.FindLast(elements, each => each.Start <= x) ?? elements[0];
        return (element.First, element.Rule.At((x - element.Start) / element.Length).Values);
    }
}
