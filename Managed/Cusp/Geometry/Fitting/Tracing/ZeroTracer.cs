using System.Numerics;
using Cusp.Geometries.Curves;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Fitting.Tracing;

/// <summary>
/// Follows a zero set from its seeds by predictor-corrector continuation, in steps that are each as long as one
/// polynomial can span. A curve ends where it closes, leaves the box, or meets a place that no step can cross.
/// </summary>
internal sealed class ZeroTracer
{
    private const int MostSteps = 200_000;
    private const int CellsPerCurve = 100,
        MostCells = 512 * 512;
    private const double LongestStep = 0.25;
    private const double StepNearJump = 1e-4;

    private readonly ZeroSet zeros;
    private readonly List<TraceStep> fresh = [];
    private readonly List<Complex> vertices = [];
    private readonly List<(Complex Point, Complex Gradient)> seeds;
    private int attempts;

    private ZeroTracer(ZeroSet zeros, IEnumerable<(Complex, Complex)> seeds) =>
        (this.zeros, this.seeds) = (zeros, [.. seeds]);

    /// <summary>The smooth curves of the zero set, each with the negative side on its left.</summary>
    public static List<Curve> Trace(ZeroSet zeros, ZeroSeeds grid)
    {
        var tracer = new ZeroTracer(zeros, grid.Find());
        List<Curve> curves = [];
        while (tracer.seeds.Count > 0)
        {
            Complex seed = tracer.seeds[^1].Point;
            tracer.seeds.RemoveAt(tracer.seeds.Count - 1);
            if (
                !tracer.vertices.Exists(vertex => (vertex - seed).Length() < 0.4 * zeros.CornerRadius)
                && tracer.Through(seed) is Curve curve
            )
            {
                curves.Add(curve);
            }

            tracer.DropCoveredSeeds();
        }

        // Among many curves a small one may have no node nearer to it than to the others, and so no descent.
        int wanted = Math.Min(CellsPerCurve * curves.Count, MostCells);
        return wanted > 2 * grid.Cells ? Trace(zeros, new ZeroSeeds(zeros, wanted)) : curves;
    }

    private static List<CurveSpan> Reversed(List<CurveSpan> spans) =>
        [.. Enumerable.Reverse(spans).Select(span => span.Part(1, -1))];

    private void DropCoveredSeeds()
    {
        double tolerance = zeros.Coincidence;
        Rectangle reach = fresh.Aggregate(Rectangle.Empty, (box, step) =>
            box.With(Rectangle.Empty.With(step.Span.Coefficients[0]).Widened(2 * step.Span.Width + tolerance))
        );
        seeds.RemoveAll(seed => reach.Contains(seed.Point) && fresh.Exists(step => step.Covers(seed, tolerance)));
        fresh.Clear();
    }

    private PiecewiseCurve? Through(Complex seed)
    {
        CurvePoint start = zeros.Project(seed);
        if (!Complex.IsFinite(start.Tangent))
        {
            return null;
        }

        (List<CurveSpan> ahead, Complex? end) = Follow(start, 1);
        if (end is null)
        {
            return new PiecewiseCurve(ahead, true);
        }

        (List<CurveSpan> behind, Complex? beginning) = Follow(start, -1);
        List<CurveSpan> spans = [.. Reversed(behind).Concat(ahead).Where(span => span.Width > 16 * zeros.Box.Rounding)];
        if (spans.Sum(span => span.Width) < zeros.CornerRadius / 2)
        {
            return null;
        }

        spans = EndedAt(Reversed(EndedAt(Reversed(spans), beginning ?? start.Position, -1)), end.Value, 1);
        return new PiecewiseCurve(spans, false);
    }

    // The steps from a point in one direction, and where the curve ends; null if it comes back to that point.
    private (List<CurveSpan> Spans, Complex? End) Follow(CurvePoint start, double sense)
    {
        List<CurveSpan> spans = [];
        (Complex point, Complex heading, double curvature) = (
            start.Position,
            sense * start.Tangent,
            sense * start.Curvature
        );
        for (double length = LongestStep * zeros.Size; ; )
        {
            if (++attempts > MostSteps)
            {
                throw new CuspException(
                    $"The zeros of {zeros.Name} are too intricate or too rough to follow near {point.InWords()}. "
                        + "Use a simpler function, or a mesh."
                );
            }

            length = Math.Min(
                length,
                Math.Min(LongestStep * zeros.Size, 1.05 * DistanceToSide(point, heading) + 1e-3 * zeros.Size)
            );
            length = Math.Max(length * Math.Min(1, 0.5 / Math.Abs(curvature * length)), zeros.ShortestStep);
            if (TraceStep.Fit(zeros, point, length * heading, sense, curvature, pinned: false) is not TraceStep step)
            {
                if (Obstacle(point, heading, length) is Complex vertex)
                {
                    return (spans, vertex);
                }

                length /= 2;
                continue;
            }

            fresh.Add(step);
            if (
                spans.Count > 1
                && step.Passes(start.Position, zeros.Coincidence) is double closing
                && step.Covers((start.Position, start.Normal), zeros.Coincidence)
            )
            {
                List<CurveSpan> loop = closing > -1 + 1e-12 ? [.. spans, step.Span.Part(-1, closing)] : spans;
                return (EndedAt(loop, start.Position, sense), null);
            }

            if (Stop(step) is (double u, Complex end))
            {
                return (u > -1 ? [.. spans, step.Span.Part(-1, u)] : spans, end);
            }

            spans.Add(step.Span);
            (point, Complex velocity, Complex acceleration) = Polynomial.Evaluate(step.Span.Coefficients, 1);
            (heading, curvature) = (velocity.Unit(), velocity.Unit().Cross(acceleration) / velocity.Dot(velocity));
            length *= 1.6;
        }
    }

    // After a step of some length has failed: the vertex that it ran into, or null if a shorter step is worth trying.
    private Complex? Obstacle(Complex point, Complex heading, double length)
    {
        if (length > zeros.ShortestStep)
        {
            if (
                length > StepNearJump * zeros.Size
                || length < zeros.CornerRadius
                || zeros.Uncertainty > 0
                || ZeroCorner.CurvatureJump(zeros, point, 1.2 * length * heading) is not Complex jump
            )
            {
                return null;
            }

            (Complex, Complex) BranchAlong(Complex way)
            {
                CurvePoint at = zeros.Project(jump + zeros.CornerRadius * way);
                return (at.Position, at.Normal);
            }

            return VertexAt(jump, [BranchAlong(-heading), BranchAlong(heading)]);
        }

        (Complex corner, (Complex Point, Complex Gradient)[] branches) = ZeroCorner.Near(zeros, point, heading);
        double toSide = DistanceToSide(point, heading);
        int inner = branches.Count(branch => zeros.Box.Widened(-zeros.ShortestStep).Contains(branch.Point));
        return inner < 2 && toSide < zeros.CornerRadius
            ? zeros.Clamped(point + toSide * heading)
            : VertexAt(corner, branches);
    }

    private Complex VertexAt(Complex place, (Complex, Complex)[] branches)
    {
        int known = vertices.FindIndex(vertex => (vertex - place).Length() < zeros.CornerRadius);
        if (known >= 0)
        {
            return vertices[known];
        }

        vertices.Add(zeros.Clamped(place));
        seeds.AddRange(branches);
        return vertices[^1];
    }

    // The first place where a step leaves the box.
    private (double U, Complex Point)? Stop(TraceStep step)
    {
        Rectangle box = zeros.Box.Widened(4 * zeros.Tolerance);
        Complex At(double u) => Polynomial.Evaluate(step.Span.Coefficients, u).Value;
        for (int j = 0; j <= Polynomial.NodeCount; j++)
        {
            (double inside, double outside) = (
                j > 0 ? Polynomial.Nodes[j - 1] : -1,
                j < Polynomial.NodeCount ? Polynomial.Nodes[j] : 1
            );
            if (box.Contains(At(outside)))
            {
                continue;
            }

            box = zeros.Box.Contains(At(inside)) ? zeros.Box : box;
            (inside, outside) = Bisection.Bracket(u => box.Contains(At(u)), inside, outside);

            return (inside, zeros.Clamped(At(outside)));
        }

        return null;
    }

    // A heading that runs along a side, to rounding, does not meet it.
    private double DistanceToSide(Complex point, Complex heading)
    {
        static double Along(double at, double speed, double low, double high) =>
            Math.Abs(speed) < 1e-9 ? double.PositiveInfinity : Math.Max(0, ((speed > 0 ? high : low) - at) / speed);
        Rectangle box = zeros.Box;
        return Math.Min(
            Along(point.Real, heading.Real, box.Left, box.Right),
            Along(point.Imaginary, heading.Imaginary, box.Bottom, box.Top)
        );
    }

    // Steps shrink as they near an end, and short ones have poor normals, so as many as possible are replaced by one.
    private List<CurveSpan> EndedAt(List<CurveSpan> spans, Complex end, double sense)
    {
        int first = spans.Count - 1;
        for (
            double covered = spans[first].Width;
            first > 0 && covered < 3 * spans[first - 1].Width + 100 * zeros.CornerRadius;

        )
        {
            covered += spans[--first].Width;
        }

        for (; first < spans.Count; first++)
        {
            (Complex start, Complex velocity, _) = Polynomial.Evaluate(spans[first].Coefficients, -1);
            double turn = velocity.AngleTo(end - start);
            if (
                Math.Abs(turn) < 0.7
                && TraceStep.Fit(zeros, start, end - start, sense, 2 * turn / (end - start).Length(), pinned: true)
                    is TraceStep step
            )
            {
                fresh.Add(step);
                return [.. spans.Take(first), step.Span];
            }
        }

        // At a cusp no polynomial reaches the tip, so the last step is bent to it.
        Complex shift = (end - spans[^1].End) / 2;
        Complex[] bent = [.. spans[^1].Coefficients];
        (bent[0], bent[1]) = (bent[0] + shift, bent[1] + shift);
        return [.. spans.SkipLast(1), spans[^1] with { Coefficients = bent, Uncertainty = GapOf(bent) }];
    }

    // A round tip that is too sharp to follow ends as a cusp too, and there the bent step leaves the zeros.
    private double GapOf(Complex[] shape)
    {
        const int Probes = 16;
        Jet jet = zeros.Evaluate(
            [
                .. Enumerable
                    .Range(0, Probes)
                    .Select(i => Polynomial.Evaluate(shape, double.CosPi((i + 0.5) / Probes)).Value),
            ],
            1
        );
        return Enumerable
            .Range(0, Probes)
            .Select(i => Math.Abs(jet.Values[i]) / ZeroSet.Gradient(jet, i).Length())
            .Where(gap => gap > zeros.Tolerance)
            .Select(gap => Math.Min(gap, zeros.CornerRadius))
            .Append(zeros.Uncertainty)
            .Max();
    }
}
