using System.Numerics;
using Cusp.Foundation;
using Cusp.Geometries.Curves;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Fitting.Chains;

/// <summary>Fits the simplest curve that the nodes bear out to each smooth stretch of some chains.</summary>
internal sealed class ChainFitter
{
    // With fewer nodes, the uncertainty of a spline is no measure of their noise.
    private const int NodesToEstimateNoise = 16;

    // As a share of the spacing. Nodes further than this from a line or conic describe some other shape.
    private const double GreatestNoise = 0.01;

    // Regular polygons are drawn with up to 16 sides, which turn by 22.5 degrees. More stand for a circle.
    private const int MostSides = 16;
    private const double LeastPolygonTurn = 22 * Math.PI / 180;

    private readonly bool hasEdges;
    private readonly NodePrecision precision;
    private readonly HashSet<Complex> junctions;
    private readonly List<Stretch>[] stretches;
    private readonly Dictionary<Stretch, Conic?> circles;
    private readonly Lazy<ILookup<Complex, Complex>> directionsAtEnds;
    private readonly Lazy<Complex[]> landmarks;
    private int lines,
        arcs,
        ellipses,
        splines;
    private double uncertainty;
    private Stretch? doubted;

    /// <param name="chains">The nodes.</param>
    /// <param name="hasEdges">True for a mesh, whose edges may be the true shape, and false for a cloud.</param>
    public ChainFitter(IReadOnlyList<Chain> chains, bool hasEdges)
    {
        this.hasEdges = hasEdges;
        precision = NodePrecision.Of([.. chains.Select(chain => chain.Nodes)]);
        junctions =
        [
            .. chains
                .SelectMany(chain => new[] { chain.Nodes[0], chain.Nodes[^1] })
                .CountBy(end => end)
                .Where(end => end.Value > 2)
                .Select(end => end.Key),
        ];
        stretches = [.. chains.Select(chain => Corners.Split(chain, precision, junctions.Contains(chain.Nodes[0])))];
        Stretch[] all = [.. stretches.SelectMany(list => list)];
        circles = all.ToDictionary(
            stretch => stretch,
            stretch => LineResidual(stretch) <= precision.Tolerance ? null : Conic.Circle(stretch)
        );
        directionsAtEnds = new(() => LineDirections(all));
        landmarks = new(() => VerticesAndCentres(all));
    }

    /// <summary>What was fitted so far, such as "4 straight lines and 1 circle or arc".</summary>
    public string Summary
    {
        get
        {
            (int Count, string One, string Many)[] kinds =
            [
                (lines, "straight line", "straight lines"),
                (arcs, "circle or arc", "circles or arcs"),
                (ellipses, "ellipse", "ellipses"),
                (splines, "spline", "splines"),
            ];
            string list = string.Join(
                ", ",
                kinds
                    .Where(kind => kind.Count > 0)
                    .Select(kind => $"{kind.Count} {(kind.Count == 1 ? kind.One : kind.Many)}")
            );
            return uncertainty > 0 ? $"{list}, uncertain by up to {Words.Rough(uncertainty)}" : list;
        }
    }

    /// <summary>A sentence on a curve that was fitted where a polygon is as likely, if there is one.</summary>
    public IEnumerable<string> Doubts =>
        doubted is null
            ? []
            :
            [
                $"The {doubted.Count + (doubted.IsLoop ? 0 : 1)} nodes from {doubted[0].InWords()} may as well be "
                    + "the corners of a polygon, so the difference counts as uncertainty. "
                    + (
                        hasEdges
                            ? "If they are, set smooth = false. If not, tag the curve, save as MSH 4, or refine it."
                            : "Give more points."
                    ),
            ];

    public bool AllStraight => arcs + ellipses + splines == 0;

    /// <summary>
    /// The edges of a chain just as they are: straight, or polynomials through their nodes at equal steps.
    /// </summary>
    public static IEnumerable<Curve> Literal(Chain chain) =>
        Enumerable
            .Range(0, (chain.Nodes.Length - 1) / chain.Order)
            .Select(edge => LiteralEdge(chain.Nodes[(edge * chain.Order)..((edge + 1) * chain.Order + 1)]));

    /// <summary>The curves of one chain, in order, ending exactly at its nodes.</summary>
    public IEnumerable<Curve> Fit(int chain) =>
        stretches[chain]
            .SelectMany(stretch =>
            {
                if (Simplest(stretch) is var (curve, error))
                {
                    return [Finished(stretch, curve, error)];
                }

                lines += stretch.Count;
                return stretch.Nodes.Zip(stretch.Nodes.Skip(1), (from, to) => (Curve)new Segment(from, to));
            });

    private static Curve LiteralEdge(Complex[] nodes)
    {
        if (LineResidual(new Stretch(nodes, false)) <= Rectangle.Around(nodes).Rounding)
        {
            return new Segment(nodes[0], nodes[^1]);
        }

        var vandermonde = new BandedLeastSquares(nodes.Length, nodes.Length);
        for (int j = 0; j < nodes.Length; j++)
        {
            double u = 2.0 * j / (nodes.Length - 1) - 1;
            double[] powers = [.. Enumerable.Range(0, nodes.Length).Select(power => Math.Pow(u, power))];
            vandermonde.Add(0, powers, nodes[j] - nodes[0]);
        }

        Complex[] shape = vandermonde.Solve();
        shape[0] += nodes[0];
        return new PiecewiseCurve([new CurveSpan(shape, 1, 0)], false);
    }

    private static double LineResidual(Stretch stretch)
    {
        Complex chord = stretch.Nodes[^1] - stretch[0];
        return chord == 0
            ? double.PositiveInfinity
            : stretch.Nodes.Max(node => Math.Abs(chord.Unit().Cross(node - stretch[0])));
    }

    // The turns change from node to node by as much as they are large, as along a coastline, and are
    // too large to be noise.
    private static bool IsJagged(Stretch stretch)
    {
        double[] turns = [.. stretch.Inner.Select(stretch.Turn)];
        return turns.Max(Math.Abs) > 0.1
            && turns.Zip(turns.Skip(1), (a, b) => Math.Abs(a - b)).Average() > turns.Average(Math.Abs);
    }

    // The directions of the straight stretches that end at each node.
    private ILookup<Complex, Complex> LineDirections(Stretch[] all) =>
        all.Where(stretch => !stretch.IsLoop && LineResidual(stretch) <= precision.Tolerance)
            .SelectMany(
                line => new[] { line[0], line.Nodes[^1] },
                (line, end) => (end, Chord: line.Nodes[^1] - line[0])
            )
            .ToLookup(pair => pair.end, pair => pair.Chord.Unit());

    // From left to right.
    private Complex[] VerticesAndCentres(Stretch[] all)
    {
        IEnumerable<Complex> vertices = all.Where(stretch => !stretch.IsLoop).Select(stretch => stretch[0]);
        IEnumerable<Conic> exact = circles
            .Values.OfType<Conic>()
            .Where(circle => circle.Residual <= precision.Tolerance);
        return [.. vertices.Concat(exact.Select(circle => circle.Centre)).OrderBy(point => point.Real)];
    }

    private Curve Finished(Stretch stretch, Curve curve, double error)
    {
        // Two points of a cloud, unlike the ends of a mesh's edge, say nothing of what lies between them.
        error =
            !hasEdges && stretch.Count == 1 ? stretch.Chord(0).Length() / 4
            : error > 16 * precision.Rounding ? error
            : 0;
        double doubt = curve is Segment ? 0 : DistanceToPolygon(stretch);
        (error, doubted) = doubt > error ? (doubt, stretch) : (error, doubted);
        uncertainty = Math.Max(uncertainty, error);
        if (curve is Segment && error == 0)
        {
            return curve;
        }

        // Only where a boundary turns right do its flat cells reach outside the curve.
        double slack = 2 * Math.Max(0, -stretch.Inner.Select(stretch.Sagitta).DefaultIfEmpty().Min()) + error;
        curve =
            stretch.IsLoop && !junctions.Contains(stretch[0])
                ? curve
                : EdgeEnds.Bent(curve, stretch[0], stretch.Nodes[^1], precision.Rounding);
        return new FittedCurve(curve, curve.Knots.Count > 0 ? doubt : error, slack, stretch.IsLoop);
    }

    // How far a curve is from the polygon of its nodes, if that is as likely; else 0. A regular polygon has a centre
    // too, but does not run into a line at its circle's tangent.
    private double DistanceToPolygon(Stretch stretch)
    {
        bool isAsLikely =
            stretch is { IsUnvouched: true, Count: <= MostSides }
            && stretch.Inner.Average(i => Math.Abs(stretch.Turn(i))) > LeastPolygonTurn
            && !(
                circles[stretch] is Conic circle
                && (WasSpacedByMesher(stretch, circle) || (!stretch.IsLoop && MeetsLineAtTangent(stretch, circle)))
            );
        double Bulge(int i)
        {
            double half = Math.Max(stretch.Chord(i - 1).Length(), stretch.Chord(i).Length()) / 2,
                sine = Math.Min(1, half * Math.Abs(stretch.Curvature(i)));
            return half * sine / (1 + Math.Sqrt(1 - sine * sine));
        }

        return isAsLikely ? stretch.Inner.Max(Bulge) : 0;
    }

    // Null if neither the file nor the nodes give any sign of a smooth curve, so that the edges are
    // best left as they are.
    private (Curve Curve, double Uncertainty)? Simplest(Stretch stretch)
    {
        if (Exact(stretch, precision.Tolerance) is { } exact)
        {
            return exact;
        }

        bool mayBePolygon = hasEdges && !stretch.IsOnModelCurve;
        double sagitta = stretch.Inner.Max(i => Math.Abs(stretch.Sagitta(i)));
        if (stretch.Count <= 3 && circles[stretch] is Conic circle && circle.Residual <= precision.Tolerance)
        {
            // Any three nodes lie on a circle, and so do any four that are symmetric. A mesher spaces them
            // evenly on a true one.
            bool isCorroborated = IsCorroborated(stretch, circle);
            if (
                !isCorroborated
                && mayBePolygon
                && Math.Abs(stretch.Chord(0).Length() / stretch.Chord(1).Length() - 1) > 0.01
            )
            {
                return null;
            }

            arcs++;
            double shareOfSagitta =
                mayBePolygon ? 1
                : stretch.Count == 2 ? 0.3
                : 0.1;
            return (circle.Arc, isCorroborated ? circle.Residual : sagitta * shareOfSagitta);
        }

        if (stretch.Count == 2)
        {
            lines++;
            return (new Segment(stretch[0], stretch[2]), LineResidual(stretch));
        }

        (PiecewiseCurve spline, double error) = SmoothFit.Through(stretch, precision.Rounding);
        if (
            stretch.Count >= NodesToEstimateNoise
            && Exact(stretch, Math.Min(error, GreatestNoise * stretch.Chord(0).Length())) is { } noisy
        )
        {
            return noisy;
        }

        if (mayBePolygon && error > sagitta && IsJagged(stretch))
        {
            return null;
        }

        splines++;
        return (spline, error);
    }

    private (Curve, double)? Exact(Stretch stretch, double tolerance)
    {
        if (LineResidual(stretch) is double residual && residual <= tolerance)
        {
            lines++;
            return (new Segment(stretch[0], stretch.Nodes[^1]), residual);
        }

        if (stretch.Count >= 4 && circles[stretch] is Conic circle && circle.Residual <= tolerance)
        {
            arcs++;
            return (circle.Arc, circle.Residual);
        }

        if (stretch.Count >= 6 && Conic.Ellipse(stretch) is Conic ellipse && ellipse.Residual <= tolerance)
        {
            ellipses++;
            return (ellipse.Arc, ellipse.Residual);
        }

        return null;
    }

    // A short arc is believed if it runs into a line at a tangent, or its centre is a vertex or the
    // centre of another arc.
    private bool IsCorroborated(Stretch stretch, Conic circle)
    {
        double reach = AngleError(stretch) * (stretch[0] - circle.Centre).Length() / Math.Abs(stretch.Turn(1));
        Complex[] points = landmarks.Value;
        int first = ~Array.BinarySearch(
            points,
            circle.Centre - reach,
            Comparer<Complex>.Create((a, b) => a.Real < b.Real ? -1 : 1)
        );
        return MeetsLineAtTangent(stretch, circle)
            || points
                .Skip(first)
                .TakeWhile(point => point.Real <= circle.Centre.Real + reach)
                .Count(point => (point - circle.Centre).Length() <= reach) > 1;
    }

    // A mesher puts nodes on a circle to rounding, but spaces them by a numerical integral, to some ten digits. A
    // polygon's corners are as exact along the circle as across it.
    private bool WasSpacedByMesher(Stretch stretch, Conic circle)
    {
        double[] changes =
        [
            .. stretch.Inner.Select(i => Math.Abs(stretch.Chord(i).Length() - stretch.Chord(i - 1).Length())).Order(),
        ];
        double typical = changes[changes.Length / 2];
        return typical > 30 * (circle.Residual + precision.Rounding) && typical < 1e-7 * stretch.Chord(0).Length();
    }

    private double AngleError(Stretch stretch) => 10 * precision.Tolerance / stretch.Chord(0).Length();

    private bool MeetsLineAtTangent(Stretch stretch, Conic circle) =>
        new[] { stretch[0], stretch.Nodes[^1] }.Any(end =>
            directionsAtEnds
                .Value[end]
                .Any(direction => Math.Abs(direction.Dot((end - circle.Centre).Unit())) <= AngleError(stretch))
        );

    private sealed class FittedCurve(Curve curve, double uncertainty, double slack, bool isLoop) : Curve
    {
        public override IReadOnlyList<double> Knots => curve.Knots;

        public override bool IsLoop => isLoop;

        public override (Complex Point, Complex Velocity, Complex Acceleration) Evaluate(double t) => curve.Evaluate(t);

        public override double Uncertainty(double t) => Math.Max(uncertainty, curve.Uncertainty(t));

        public override double Slack(double t) => slack;
    }
}
