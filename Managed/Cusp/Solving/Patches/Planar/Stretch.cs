using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Solving.Patches.Planar;

/// <summary>The part of a track between two rising parameters, with a polygon that outlines it. Immutable.</summary>
internal sealed class Stretch
{
    private const int MostNewtonSteps = 60;
    private static readonly GaussLegendre Rule = new(5);

    public Stretch(Track track, double from, double to)
    {
        (Track, From, To) = (track, from, to);
        Stations = track.Stations(from, to);
        Points = Array.ConvertAll(Stations, track.At);
        Box = Rectangle.Empty.With(Points[0].Position);
        double longest = 0;
        for (int i = 1; i < Points.Length; i++)
        {
            double turn = Points[i - 1].Velocity.AngleTo(Points[i].Velocity);
            (LeftTurn, RightTurn) = (LeftTurn + Math.Max(turn, 0), RightTurn - Math.Min(turn, 0));
            Box = Box.With(Points[i].Position);
            longest = Math.Max(longest, Stations[i] - Stations[i - 1]);
            Integrate(Stations[i - 1], Stations[i]);
        }

        Box = Box.Widened(IsStraight ? 0 : longest / 8);
    }

    public Track Track { get; }

    public double From { get; }

    public double To { get; }

    public double[] Stations { get; }

    /// <summary>At the stations.</summary>
    public TrackPoint[] Points { get; }

    /// <summary>A box that holds it, a little loosely.</summary>
    public Rectangle Box { get; }

    public bool IsStraight => Stations.Length == 2;

    /// <summary>The angle by which it turns to the left, in all.</summary>
    public double LeftTurn { get; }

    public double RightTurn { get; }

    public double Length { get; private set; }

    /// <summary>The area between it and its chord, positive where it lies to the right of that.</summary>
    public double SegmentArea { get; private set; }

    /// <summary>The integral of the square of its unit tangent, as a complex number.</summary>
    public Complex SquaredTangent { get; private set; }

    /// <summary>
    /// The rising parameters at which a function of its points changes sign, as seen at the stations.
    /// </summary>
    public IEnumerable<double> Roots(Func<TrackPoint, double> function, double noise)
    {
        (double before, double valueBefore) = (From, 0);
        for (int i = 0; i < Points.Length; i++)
        {
            double value = function(Points[i]);
            if (Math.Abs(value) <= noise)
            {
                continue;
            }

            if (value * valueBefore < 0)
            {
                yield return Bisection.Root(t => function(Track.At(t)), before, Stations[i], valueBefore);
            }

            (before, valueBefore) = (Stations[i], value);
        }
    }

    /// <summary>The parameters at which it runs at right angles to a unit vector and turns back.</summary>
    public IEnumerable<double> TurningPoints(Complex direction) =>
        IsStraight ? [] : Roots(point => point.Velocity.Dot(direction), 1e-11);

    /// <summary>
    /// The distance to a point. A slit counts as a hair's breadth wide, so that a point is nearer its own side.
    /// </summary>
    public double Distance(Complex point)
    {
        double hair = Track.Curve is { IsSlit: true } curve ? 1e-8 * curve.Measure + 1e3 * Box.Rounding : 0;
        double From(TrackPoint at) => (point - at.Position - hair * at.Velocity.Left()).Length();
        double least = double.PositiveInfinity;
        for (int i = 1; i < Points.Length; i++)
        {
            (double low, double high) = (Stations[i - 1], Stations[i]);
            double before = From(Points[i - 1]);
            least = Math.Min(least, Math.Min(before, From(Points[i])));
            double t = low;
            for (int step = 0; step < (IsStraight ? 1 : 6) && before - 2 * (high - low) < least; step++)
            {
                TrackPoint at = Track.At(t);
                t = Math.Clamp(t + (point - at.Position).Dot(at.Velocity) / at.Velocity.Dot(at.Velocity), low, high);
            }

            least = t == low ? least : Math.Min(least, From(Track.At(t)));
        }

        return least;
    }

    /// <summary>
    /// The parameter at which it has gone a given way along a unit vector from an origin, by Newton's method within a
    /// bracket. It must advance along that vector all the way from <paramref name="behind"/> to
    /// <paramref name="ahead"/>.
    /// </summary>
    public double Reaching(Complex origin, Complex direction, double way, double behind, double ahead)
    {
        double t = (behind + ahead) / 2,
            enough = 1e-9 * Math.Abs(ahead - behind);
        for (int iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            TrackPoint at = Track.At(t);
            double left = way - (at.Position - origin).Dot(direction),
                step = left / at.Velocity.Dot(direction);
            if (Math.Abs(step) <= enough)
            {
                return t + step;
            }

            (behind, ahead) = left > 0 ? (t, ahead) : (behind, t);
            t = (t + step - behind) * (t + step - ahead) <= 0 ? t + step : (behind + ahead) / 2;
        }

        return t;
    }

    private void Integrate(double low, double high)
    {
        for (int j = 0; j < (IsStraight ? 1 : Rule.Nodes.Length); j++)
        {
            TrackPoint at = IsStraight ? Points[0] : Track.At(double.Lerp(low, high, Rule.Nodes[j]));
            double weight = (high - low) * (IsStraight ? 1 : Rule.Weights[j]),
                speed = at.Velocity.Length();
            Length += weight * speed;
            SegmentArea += weight * (at.Position - Points[0].Position).Cross(at.Velocity) / 2;
            SquaredTangent += weight / speed * at.Velocity * at.Velocity;
        }
    }
}
