using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving;

/// <summary>The solution and the data over one piece, and the totals that follow once the fluxes round it are known.</summary>
internal sealed class PieceIntegrals
{
    private const int Solution = 0, Source = 1, Alpha = 2;

    // The rules' own estimates of their error are, as a rule, far above it.
    private const double Caution = 10;

    private readonly Geometry geometry;
    private readonly Model model;
    private readonly int piece;
    private readonly List<(Face Face, FluxPoint[] Points)> rim = [];
    private Probe[]? corners;
    private double? uniformBeta;

    // The source that would change u by as much as it varies.
    private double sourceScale;

    public PieceIntegrals(Setup setup, Model model, int piece, double accuracy, FaceRules faceRules)
    {
        (geometry, this.model, this.piece) = (setup.Geometry, model, piece);
        double squaredSize = Vectors.SquaredDistance(geometry.Lower, geometry.Upper);
        double[][] Integrands(double[] points)
        {
            (double[] u, EquationData data) = (model.Evaluate(piece, points, 0).Values, setup.Equation(piece, points));
            uniformBeta = data.Beta.Min() == data.Beta.Max() ? data.Beta[0] : null;
            sourceScale = Math.Max(sourceScale, data.Beta.Min() * (u.Max() - u.Min()) / squaredSize);
            return [u, [.. u.Select((value, i) => data.F[i] + data.Alpha[i] * value)], data.Alpha];
        }

        Rule = VolumeRule.Of(geometry, piece, Caution * accuracy, Integrands, integrand => integrand == Source ? sourceScale : 0, faceRules);
        Measure = Rule.Weights.Sum();
        Mean = Values[0] + Rule.Weights.Select((weight, i) => weight * (Values[i] - Values[0])).Sum() / Measure;
    }

    public VolumeRule Rule { get; }

    public double Measure { get; }

    public double Mean { get; }

    /// <summary>u at the rule's points.</summary>
    public double[] Values => Rule.Values[Solution];

    /// <summary>The integral of f + alpha u, and its likely error.</summary>
    public (double Value, double Error) TotalSource => (Rule.Integral(Source), Rule.Errors[Source]);

    /// <summary>Whether alpha or a boundary condition fixes the level of u.</summary>
    public bool IsGrounded => Absorbs || rim.Exists(side => side.Face.IsBoundary && side.Points.Any(point => point.Doubt > 0));

    /// <summary>The points of its faces, with u and the outward flux on this piece's side, and the sign that turns the normal outwards.</summary>
    public IEnumerable<(FluxPoint At, double Value, double Outflow, double Sign)> Rim => rim.SelectMany(side => side.Points.Select(point =>
        side.Face.Minus == piece ? (point, point.Minus, point.Flux, 1.0) : (point, point.Plus, -point.Flux - point.FluxJump, -1.0)));

    private bool Absorbs => Rule.Values[Alpha].Any(alpha => alpha != 0);

    public void AddFace(Face face, FluxPoint[] points) => rim.Add((face, points));

    /// <summary>The totals, and the likely errors in the mean and the energy that come from integrating over the volume.</summary>
    /// <param name="tolerance">The error in u.</param>
    public (RegionTotals Totals, double MeanError, double EnergyError) Totals(double tolerance)
    {
        double mean = Mean, meanError = Rule.Errors[Solution] / Measure / (geometry.Dimension == 2 ? Caution : 1);

        // Green's identity needs no gradients inside, where they may be singular. Taking u from its mean keeps a large offset out of it.
        double energy = Rim.Sum(point => (point.Value - mean) * point.Outflow + (point.Sign > 0 ? point.At.MissingWork.Minus : -point.At.MissingWork.Plus));
        energy += Rule.Weights
            .Select((weight, i) => weight * (Rule.Values[Alpha][i] * Values[i] * Values[i] - Rule.Values[Source][i] * (Values[i] - mean))).Sum();
        if (geometry.Dimension > 2 && meanError > tolerance && uniformBeta is double beta && !Absorbs && Rule.Errors[Source] <= 1e-9 * (Math.Abs(TotalSource.Value) + sourceScale * Measure))
        {
            (mean, meanError) = (MeanFromRim(mean, beta), tolerance);
        }

        (Probe low, Probe high) = (Extreme(-1, tolerance), Extreme(1, tolerance));
        double energyError = geometry.Dimension > 2 ? TotalSource.Error * (high.Value - low.Value) / 4 : 0;
        return (new RegionTotals(Measure, mean, low.Value, low.Position, high.Value, high.Position, Math.Max(energy / 2, 0)), meanError, energyError);
    }

    // Green's second identity with w = |x - c|^2 / 2d, whose Laplacian is 1. Faces are integrated far better than volumes.
    private double MeanFromRim(double rough, double beta)
    {
        int d = geometry.Dimension;
        double[] centre = [.. geometry.Pieces[piece].Lower.Zip(geometry.Pieces[piece].Upper, (low, high) => (low + high) / 2)];
        double W(ReadOnlySpan<double> point) => Vectors.SquaredDistance(point, centre) / (2 * d);
        double Slope(FluxPoint at) => (Vectors.Dot(at.Position.Span, at.Normal.Span) - Vectors.Dot(centre, at.Normal.Span)) / d;
        double inside = Rule.Weights.Select((weight, i) => weight * W(Rule.Points.AsSpan(i * d, d)) * Rule.Values[Source][i]).Sum() / beta;
        double onRim = Rim.Sum(point => point.Sign * point.At.Weight * (point.Value - rough) * Slope(point.At) - W(point.At.Position.Span) * point.Outflow / beta);
        return rough + (inside + onRim) / Measure;
    }

    // The best sample on each face is a start of its own, since a search cannot turn from one face onto the next.
    private Probe Extreme(double sign, double tolerance)
    {
        int d = geometry.Dimension, inner = Enumerable.Range(0, Values.Length).MaxBy(i => sign * Values[i]);
        List<Probe> found = [.. corners ??= Corners()], starts = [];
        foreach ((Face face, FluxPoint[] points) in rim.Where(side => side.Points.Length > 0))
        {
            Func<FluxPoint, double> value = face.Minus == piece ? point => point.Minus : point => point.Plus;
            FluxPoint best = points.MaxBy(point => sign * value(point));
            var probe = new Probe(value(best), best.Position.ToArray(), [.. best.Normal.ToArray().Select(part => face.Minus == piece ? part : -part)]);
            found.Add(probe);
            if (d > 1 && !(face is CurveFace curve && corners.Any(corner => RisesTo(corner, probe, curve, sign))))
            {
                starts.Add(probe);
            }
        }

        double onRim = found.Select(probe => sign * probe.Value).DefaultIfEmpty(double.NegativeInfinity).Max();
        if (!(sign * Values[inner] < onRim))
        {
            starts.Add(new Probe(Values[inner], Rule.Points[(inner * d)..((inner + 1) * d)], null));
        }

        var search = new Extremes(geometry, model, piece, tolerance);
        double hopeless = onRim - 0.05 * (Values.Max() - Values.Min());
        return starts.Where(start => !(sign * start.Value < hopeless)).OrderByDescending(start => sign * start.Value).Take(2)
            .Select(start => search.Climb(start, sign)).Concat(found).MaxBy(probe => sign * probe.Value);
    }

    // Whether a curve's best sample is next to one of its ends, and that end is better still.
    private static bool RisesTo(Probe corner, Probe best, CurveFace curve, double sign) =>
        !curve.IsLoop && sign * corner.Value >= sign * best.Value && Vectors.Distance(corner.Position, best.Position) < 0.01 * curve.Measure;

    private Probe[] Corners()
    {
        double[] points = PlaneVectors.Coordinates([.. rim.Select(side => side.Face).OfType<CurveFace>().SelectMany(curve => new[] { curve.Start, curve.End }).Distinct()]);
        return points.Length == 0 ? [] : [.. model.Evaluate(piece, points, 0).Values
            .Select((value, i) => new Probe(value, points[(2 * i)..(2 * i + 2)], null)).Where(probe => double.IsFinite(probe.Value))];
    }
}
