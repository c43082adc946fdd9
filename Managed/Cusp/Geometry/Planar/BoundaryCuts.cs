using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Planar;

/// <summary>Finds where a label changes along the curves of a boundary.</summary>
internal sealed class BoundaryCuts
{
    private const int ProbesPerDiagonal = 1024;
    private const int MostProbes = 1_000_000;
    private const int Subdivisions = 16;

    private readonly BoundaryLabels labels;
    private readonly double size;

    /// <summary>A part that is narrower than this is lost in the rounding.</summary>
    private readonly double finest;

    private readonly Dictionary<CurveFace, Run[]> runs;

    /// <param name="curves">The boundary.</param>
    /// <param name="labels">Its parts.</param>
    /// <param name="bounds">A box round the whole geometry.</param>
    public BoundaryCuts(CurveFace[] curves, BoundaryLabels labels, Rectangle bounds)
    {
        (this.labels, size, finest) = (labels, bounds.Diagonal, 1e-13 * bounds.Diagonal + 16 * bounds.Rounding);
        var switches = new CurveSwitches(labels.Formulas, bounds, bounds.Rounding);
        runs = curves.ToDictionary(curve => curve, curve => Runs(curve, switches.Along(curve)));
    }

    /// <summary>Rising arc lengths, accurate to rounding.</summary>
    public double[] On(CurveFace curve)
    {
        Run[] own = runs[curve];
        if (!curve.IsLoop)
        {
            int first = own.TakeWhile(run => IsRoom(run, curve.StartVertex)).Count(),
                last = Enumerable.Reverse(own).TakeWhile(run => IsRoom(run, curve.EndVertex)).Count();
            own = first + last < own.Length ? own[first..^last] : [];
        }

        // Two conditions such as x < -1e-9 and x > 1e-9 leave a little between them that meets neither.
        bool IsGap(Run run, int i) =>
            run.Label < 0
            && run.Width < BoundaryLabels.Gap * size
            && (curve.IsLoop || (i > 0 && i + 1 < own.Length))
            && new[] { own[(i + own.Length - 1) % own.Length], own[(i + 1) % own.Length] } is [var before, var after]
            && before.Label != after.Label
            && BoundaryLabels.Narrowness * run.Width < Math.Min(before.Width, after.Width);
        Run[] kept = [.. own.Where((run, i) => !IsGap(run, i))];
        return
        [
            .. kept.Where(
                    (run, i) => i > 0 ? run.Label != kept[i - 1].Label : curve.IsLoop && run.Label != kept[^1].Label
                )
                .Select(run => run.From),
        ];
    }

    private static IEnumerable<double> Subdivide(double low, double high) =>
        Enumerable.Range(0, Subdivisions).Select(i => low + (high - low) * i / Subdivisions).Append(high);

    private static IEnumerable<(double Low, double High)> Changes(
        double[] arcLengths,
        int[] labels,
        int first,
        int count
    ) =>
        Enumerable
            .Range(first, count)
            .Where(i => labels[i] != labels[i + 1])
            .Select(i => (arcLengths[i], arcLengths[i + 1]));

    private double Sliver(CurveFace curve) =>
        Math.Min(BoundaryLabels.Allowance * size, curve.Measure / BoundaryLabels.Narrowness);

    private int[] Labels(CurveFace curve, double[] arcLengths) =>
        labels.At(curve, curve.Points(arcLengths, new double[arcLengths.Length]));

    /// <summary>Whether a place on a curve is within a sliver of a vertex.</summary>
    private bool IsBeside(CurveFace curve, double place, int vertex) =>
        (curve.StartVertex == vertex && place <= Sliver(curve))
        || (curve.EndVertex == vertex && curve.Measure - place <= Sliver(curve));

    /// <summary>
    /// Whether a run beside a vertex is only the room that a condition leaves for rounding. Its label then holds on far
    /// more of a curve that meets it there, or on a whole curve.
    /// </summary>
    private bool IsRoom(Run run, int vertex)
    {
        if (run.Width > Sliver(run.Curve) || !IsBeside(run.Curve, run.From, vertex))
        {
            return false;
        }

        bool IsWider(Run other) => other.Width > Math.Min(Sliver(other.Curve), BoundaryLabels.Narrowness * run.Width);
        bool Meets(Run other) => IsBeside(other.Curve, other.From, vertex) || IsBeside(other.Curve, other.To, vertex);
        bool IsWhole(Run other) => other.Width > other.Curve.Measure - 2 * Sliver(other.Curve);
        return run.Label < 0
            ? Array.Exists(runs[run.Curve], next => (next.From == run.To || next.To == run.From) && IsWider(next))
            : runs
                .Values.SelectMany(own => own)
                .Any(other => other.Label == run.Label && IsWider(other) && (Meets(other) || IsWhole(other)));
    }

    /// <param name="curve">The curve.</param>
    /// <param name="zeros">Places where the label may change. Each stretch between them gets a probe.</param>
    private Run[] Runs(CurveFace curve, double[] zeros)
    {
        double wanted = Math.Clamp(ProbesPerDiagonal * curve.Measure / size, 64, 16 * ProbesPerDiagonal),
            margin = curve.IsLoop ? 0 : Math.Min(finest, curve.Measure / 4);
        int count = (int)Math.Clamp(curve.Measure / labels.Spacing, wanted, MostProbes);
        double[] probes =
        [
            .. Enumerable
                .Range(0, count + 1)
                .Select(i => margin + (curve.Measure - 2 * margin) * i / count)
                .Concat(zeros.Zip(zeros.Skip(1), (from, to) => to - from > finest ? (from + to) / 2 : margin))
                .Order(),
        ];
        List<double> stops = [0];
        foreach (double cut in Cuts(curve, probes, count / 4 + zeros.Length))
        {
            stops.AddRange(cut - stops[^1] > finest && curve.Measure - cut > finest ? [cut] : []);
        }

        stops.Add(curve.Measure);
        int[] found = Labels(curve, [.. stops.Zip(stops.Skip(1), (from, to) => (from + to) / 2)]);
        return [.. found.Select((label, i) => new Run(curve, stops[i], stops[i + 1], label))];
    }

    private IEnumerable<double> Cuts(CurveFace curve, double[] probes, int mostCuts)
    {
        List<(double Low, double High)> brackets = [.. Changes(probes, Labels(curve, probes), 0, probes.Length - 1)];

        // Several steps at once, since a call to the label may cost far more than a point does.
        for (
            double width = brackets.Select(bracket => bracket.High - bracket.Low).DefaultIfEmpty().Max();
            brackets.Count > 0 && width > PlaneVectors.Epsilon * curve.Measure;
            width /= Subdivisions
        )
        {
            if (brackets.Count > mostCuts)
            {
                throw new CuspException(
                    "A \"where\" condition flickers between true and false along the boundary near "
                        + $"{curve.At(brackets[0].Low).Position.InWords()}. "
                        + "Give it some room for rounding, as in \"x > 0.999\" in place of \"x >= 1\"."
                );
            }

            double[] finer = [.. brackets.SelectMany(bracket => Subdivide(bracket.Low, bracket.High))];
            int[] found = Labels(curve, finer);
            int most = width > Sliver(curve) ? Subdivisions : 1;
            brackets =
            [
                .. Enumerable
                    .Range(0, brackets.Count)
                    .SelectMany(b => Changes(finer, found, b * (Subdivisions + 1), Subdivisions).Take(most)),
            ];
        }

        return brackets.Select(bracket => bracket.High);
    }

    /// <summary>A stretch of a curve with one label.</summary>
    private sealed record Run(CurveFace Curve, double From, double To, int Label)
    {
        public double Width => To - From;
    }
}
