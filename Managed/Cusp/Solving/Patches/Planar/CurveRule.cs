using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Planar;

/// <summary>Makes the quadrature rule of a facet in 2D.</summary>
internal sealed class CurveRule(PlanarFacet facet, RuleOrder order)
{
    /// <summary>The angle of an arc that needs as many points as a whole side of a patch.</summary>
    private const double FullTurn = 0.55 * Math.PI;

    /// <summary>The share of a facet beside a corner that is graded.</summary>
    private const double GradedShare = 0.3;

    /// <summary>A checked point lies this share of the facet from its end, where the data may be undefined.</summary>
    private const double Inset = 1e-4;

    /// <summary>One Gauss rule is no longer than this many times its distance from the centre of a multipole.</summary>
    private const double LongestBesidePole = 3;

    /// <summary>
    /// A checked point lies at this share of the nearest one's distance from a corner, if rounding allows.
    /// </summary>
    private const double FurtherIn = 1e-2;

    private const int MostPointsAtOnce = 40;

    private readonly Stretch stretch = facet.Stretch;
    private readonly List<FacetPoint> points = [];

    public FacetPoint[] Points()
    {
        double length = stretch.To - stretch.From;
        double from = stretch.From + AddEnd(facet.Start, stretch.From, length),
            to = stretch.To + AddEnd(facet.End, stretch.To, -length);

        // Each Gauss rule ends before its length times its greatest curvature is too much for it.
        (double start, double curvature) = (from, 0);
        for (int i = 1; i < stretch.Stations.Length && stretch.Stations[i - 1] < to; i++)
        {
            (double before, double here) = (stretch.Stations[i - 1], stretch.Stations[i]);
            double turn = Math.Abs(stretch.Points[i - 1].Velocity.AngleTo(stretch.Points[i].Velocity));
            double local = here > before ? turn / (here - before) : 0;
            if (before > start && Math.Max(curvature, local) * (here - start) > FullTurn)
            {
                AddSmooth(start, before, curvature);
                (start, curvature) = (before, 0);
            }

            curvature = here > from ? Math.Max(curvature, local) : 0;
        }

        AddSmooth(start, to, curvature);
        return [.. points];
    }

    /// <summary>
    /// With multipoles a patch's units span rational functions. However small each unit is, some sum of them ripples as
    /// fast as the angle from the pole turns, times the order. A rule needs a point for each radian of that phase, or
    /// the coupling is unstable.
    /// </summary>
    private (double Ripples, double Nearest) Poles(Patch? patch, Stretch part)
    {
        (double ripples, double nearest) = (0, double.PositiveInfinity);
        foreach (Hole hole in patch?.NearbyHoles ?? [])
        {
            Complex centre = hole.Centre.InPlane();
            double distance = part.Distance(centre),
                angle = Math.Abs((part.Points[0].Position - centre).AngleTo(part.Points[^1].Position - centre));

            // The rule on the rim of the patch's own hole sees all its multipoles, so on walls only their sizes count.
            bool isOwn = hole.Centre == patch!.Hole?.Centre,
                isOnRim = distance < PlanarPatch.MostHoleAspect * hole.Radius && facet.Face is not null;
            double strength =
                !isOwn ? 1
                : isOnRim ? 0
                : hole.Radius / distance;
            ripples += strength * hole.Orders(patch.Frame, order.Degree) * angle;
            nearest = Math.Min(nearest, distance);
        }

        return (ripples, nearest);
    }

    private void AddSmooth(double from, double to, double curvature)
    {
        double ripples = 0;
        if (facet.Minus.NearbyHoles.Length + (facet.Plus?.NearbyHoles.Length ?? 0) > 0)
        {
            var part = new Stretch(stretch.Track, from, to);
            (var minus, var plus) = (Poles(facet.Minus, part), Poles(facet.Plus, part));
            if (to - from > LongestBesidePole * Math.Min(minus.Nearest, plus.Nearest))
            {
                AddSmooth(from, (from + to) / 2, curvature);
                AddSmooth((from + to) / 2, to, curvature);
                return;
            }

            ripples = Math.Max(minus.Ripples, plus.Ripples);
        }

        // Polynomials oscillate fastest near the ends of a patch, so a part of a side needs more than its share of
        // points.
        Vector3D heading = stretch.Track.At((from + to) / 2).Velocity.Unit().InSpace();
        double side =
            2 * Math.Min(facet.Minus.Frame.HalfExtent(heading), facet.Plus?.Frame.HalfExtent(heading) ?? 1e300);
        double share = Math.Min(1, (to - from) * Math.Max(1 / side, curvature / FullTurn));
        double wanted = Math.Max(2 + (order.Degree + 1) * Math.Sqrt(share) + ripples, (to - from) / order.Spacing);
        int parts = (int)Math.Ceiling(wanted / MostPointsAtOnce);
        GaussLegendre rule = GaussLegendre.Of((int)Math.Ceiling(wanted / parts));
        for (int i = 0; i < parts; i++)
        {
            for (int j = 0; j < rule.Nodes.Length; j++)
            {
                Add(double.Lerp(from, to, (i + rule.Nodes[j]) / parts), (to - from) * rule.Weights[j] / parts);
            }
        }
    }

    /// <summary>
    /// Adds the points beside one end, and returns the signed length that they cover. At a corner, r^lambda is a
    /// decaying exponential of y = -log r, so Gauss rules on intervals of y that double in length suit every power at
    /// once. What is left gets one point, placed to be exact for a constant and for the flux of the leading power,
    /// r^(lambda - 1), or where that is bounded for a linear function.
    /// </summary>
    private double AddEnd(Node node, double end, double length)
    {
        if (node.Singularity is not Apex corner)
        {
            Add(end + Inset * length, 0);
            return 0;
        }

        double reach = GradedShare * length,
            exponent = Math.Min(0.999, corner.Exponents.FirstOrDefault(1)),
            tail = exponent < 0.999 ? Math.Pow(exponent, 1 / (1 - exponent)) : 0.5;

        // Rounding moves a point off its curve, which changes r^lambda by the rounding times r^(lambda - 1).
        double size = node.Position.Length() + (stretch.Track.Curve?.Measure ?? 0),
            noise = Math.Min(100 * PlaneVectors.Epsilon / order.Tolerance, 1e-5);
        double nearest =
            size * Math.Max(1e4 * PlaneVectors.Epsilon, Math.Pow(noise, corner.DataJumps ? 1 : 1 / (1 - exponent)));
        double deepest = Math.Min(Math.Log(tail * Math.Abs(reach) / nearest), Math.Log(1 / order.Tolerance) / exponent);
        deepest = Math.Max(deepest, 3);
        GaussLegendre rule = GaussLegendre.Of(4 + order.Degree / 3);
        for (double low = 0, high; low < deepest; low = high)
        {
            high = Math.Min(deepest, Math.Max(1.5, 2.5 * low));
            for (int j = 0; j < rule.Nodes.Length; j++)
            {
                double offset = reach * Math.Exp(-double.Lerp(low, high, rule.Nodes[j]));
                Add(end + offset, Math.Abs(offset) * (high - low) * rule.Weights[j]);
            }
        }

        double last = reach * Math.Exp(-deepest);
        Add(end + tail * last, Math.Abs(last), isTail: true);

        // Sums of units that are small on all those points may still be large further in.
        double further = Math.Max(FurtherIn, nearest / Math.Abs(tail * last));
        if (further < 0.5)
        {
            Add(end + further * tail * last, 0);
        }

        return reach;
    }

    private void Add(double t, double weight, bool isTail = false)
    {
        TrackPoint at = stretch.Track.At(t);
        double speed = at.Velocity.Length();
        Complex normal = -at.Velocity.Left() / speed;
        points.Add(new FacetPoint(at.Position.InSpace(), normal.InSpace(), weight * speed, at.Uncertainty, isTail));
    }
}
