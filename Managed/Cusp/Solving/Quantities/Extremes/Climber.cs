using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Surveying;

namespace Cusp.Solving;

/// <summary>
/// Climbs from a sample of u to the nearby maximum or minimum in its piece, by a compass search (Kolda, Lewis and
/// Torczon, SIAM Review 45, 2003): along a curve or an edge, over a face, or inside, where Newton's step is tried too.
/// </summary>
/// <param name="geometry">The geometry.</param>
/// <param name="model">u.</param>
/// <param name="sign">1 for a maximum, and -1 for a minimum.</param>
/// <param name="tolerance">A difference of u that does not matter.</param>
internal sealed class Climber(Geometry geometry, Model model, int sign, double tolerance)
{
    private const int MostRounds = 80,
        Bisections = 16;

    /// <summary>The first step and the last, as shares of a sample's reach.</summary>
    private const double FirstStep = 0.25,
        LastStep = 1e-8;

    private static readonly double[] StepsAlong = [-1, -0.5, -0.25, 0.25, 0.5, 1];

    private readonly int d = geometry.Dimension;

    public Probe Climb(Probe start, SingularEdge[] edges)
    {
        if (start.Face is null)
        {
            return Compass(start, Inside);
        }

        Probe top =
            d == 1 ? start
            : start.Face.Curve is { } curve ? AlongCurve(start, curve)
            : Compass(start, OverFace);
        foreach (SingularEdge edge in edges.Where(edge => edge.Pieces.Contains(start.Piece)))
        {
            (double place, double distance) = edge.Path.Nearest(Vector3D.Of(top.Position));
            Point At(double along) => Vector3D.Pack([edge.Path.At(along)])[0];
            top =
                distance < FirstStep * start.Reach
                    ? Higher(top, Along(top, place, edge.Path.IsClosed ? null : edge.Path.Length, At))
                    : top;
        }

        // The peak may lie a little way in.
        Point gradient = model.Evaluate(top.Piece, top.Position.AsPoints(), 1).GradientVectors[0];
        return -sign * Vectors.Dot(gradient, start.Outward) * start.Reach > tolerance ? Compass(top, Inside) : top;
    }

    private Probe Higher(Probe one, Probe other) => sign * other.Value > sign * one.Value ? other : one;

    private Probe AlongCurve(Probe start, PlaneCurve curve)
    {
        // On a slit itself, u would be taken from either side.
        double inset = curve.IsSlit ? LastStep * start.Reach : 0;
        Point Inset(CurvePoint on) => PlaneVectors.Coordinates([on.Position - inset * on.Normal])[0];
        Point At(double along) => Inset(curve.At(along));
        (PlaneCurve? nearest, double place) = geometry.NearestOnCurves(new(start.Position[0], start.Position[1]));
        if (nearest != curve)
        {
            // It is on a vertex, or was found on the other side of a slit.
            double[] places = [curve.Measure, 0, .. curve.IsSlit ? new[] { curve.Measure - place } : []];
            place = places.MinBy(along => At(along).DistanceTo(start.Position));
        }

        return Higher(start, Along(start, place, curve.IsLoop ? null : curve.Measure, At));
    }

    /// <param name="start">The sample.</param>
    /// <param name="place">Its place on the path.</param>
    /// <param name="length">That of the path; null if it is closed.</param>
    /// <param name="at">The point at a place.</param>
    private Probe Along(Probe start, double place, double? length, Func<double, Point> at)
    {
        double[] places = [place];
        Probe best = start with { Value = -sign * double.MaxValue };
        for (
            double step = FirstStep * start.Reach, round = 0;
            round < MostRounds && step > LastStep * start.Reach;
            round++
        )
        {
            (int top, bool isLevel) = Try(ref best, Points.Of(d, places.Select(at)));
            if (isLevel)
            {
                break;
            }

            place = top >= 0 ? places[top] : place;
            step /= round == 0 || top == 0 || top == StepsAlong.Length - 1 ? 1 : 4;
            places = Array.ConvertAll(StepsAlong, share =>
                length is double end ? Math.Clamp(place + share * step, 0, end) : place + share * step
            );
        }

        return best;
    }

    private Probe Compass(Probe best, Func<Probe, double, Points> trials)
    {
        for (
            double step = FirstStep * best.Reach, round = 0;
            round < MostRounds && step > LastStep * best.Reach;
            round++
        )
        {
            (int top, bool isLevel) = Try(ref best, trials(best, step));
            if (isLevel)
            {
                break;
            }

            step /= top >= 0 ? 1 : 4;
        }

        return best;
    }

    /// <summary>
    /// Moves to the best of some points. Gives its index or -1, and whether none differs from the start.
    /// </summary>
    private (int Top, bool IsLevel) Try(ref Probe best, Points trials)
    {
        double[] values = trials.Count > 0 ? model.Evaluate(best.Piece, trials, 0).Values : [];
        (int top, double before, double height) = (-1, best.Value, sign * best.Value + 0.01 * tolerance);
        for (int i = 0; i < values.Length; i++)
        {
            (top, height) = sign * values[i] > height ? (i, sign * values[i]) : (top, height);
        }

        best = top >= 0 ? best with { Value = values[top], Position = trials[top] } : best;
        return (top, top < 0 && values.Length > 0 && !values.Any(value => Math.Abs(value - before) > tolerance));
    }

    /// <summary>A step each way along each axis, and parts of Newton's, which follows a ridge at any angle.</summary>
    private Points Inside(Probe from, double step)
    {
        Jet u = model.Evaluate(from.Piece, from.Position.AsPoints(), 2);
        var inverse = new Matrix(d, d);
        for (int row = 0; row < d; row++)
        {
            u.Hessian(0).Slice(row * d, d).CopyTo(inverse.Row(row));
        }

        GaussJordan.Invert(inverse);
        double[] newton = [.. Enumerable.Range(0, d).Select(row => -Vectors.Dot(inverse.Row(row), u.Gradient(0)))];
        Points trials = Vectors.AllFinite(newton)
            ? Points.Join(
                d,
                Star(from, step, 0),
                Points.Of(d, [from.Position.Moved(1, newton), from.Position.Moved(0.2, newton)])
            )
            : Star(from, step, 0);
        bool[] isValid = AreIn(from.Piece, trials);
        return trials.Pick(trial => isValid[trial]);
    }

    /// <summary>
    /// A step each way along each axis, each then carried along the normal until it is on the rim again.
    /// </summary>
    private Points OverFace(Probe from, double step)
    {
        (Points inner, Points outer) = (Star(from, step, -2 * step), Star(from, step, 2 * step));
        (bool[] isValid, bool[] endsInside) = (AreIn(from.Piece, inner), AreIn(from.Piece, outer));
        Points Between(double[] shares)
        {
            var points = new PointsBuilder(d, shares.Length);
            for (int trial = 0; trial < shares.Length; trial++)
            {
                Span<double> point = points.Append();
                for (int axis = 0; axis < d; axis++)
                {
                    (double start, double end) = (inner[trial][axis], outer[trial][axis]);
                    point[axis] = endsInside[trial] ? end : start + shares[trial] * (end - start);
                }
            }

            return points.ToPoints();
        }

        double[] reached = Bisection.Brackets(shares => AreIn(from.Piece, Between(shares)), inner.Count, Bisections);
        return Between(reached).Pick(trial => isValid[trial] || reached[trial] > 0);
    }

    /// <summary>A step each way along each axis, lifted along the normal and kept within the piece's box.</summary>
    private Points Star(Probe from, double step, double lift)
    {
        (Piece shape, var star) = (geometry.Pieces[from.Piece], new PointsBuilder(d, 2 * d));
        for (int arm = 0; arm < 2 * d; arm++)
        {
            Span<double> point = star.Append();
            from.Position.Coordinates.CopyTo(point);
            point[arm / 2] += arm % 2 == 0 ? step : -step;
            for (int axis = 0; axis < d; axis++)
            {
                double lifted = lift == 0 ? point[axis] : point[axis] + lift * from.Outward[axis];
                point[axis] = Math.Clamp(lifted, shape.Lower[axis], shape.Upper[axis]);
            }
        }

        return star.ToPoints();
    }

    private bool[] AreIn(int piece, Points points)
    {
        var pieces = new int[points.Count];
        geometry.Locate(points, pieces);
        return Array.ConvertAll(pieces, found => found == piece);
    }
}
