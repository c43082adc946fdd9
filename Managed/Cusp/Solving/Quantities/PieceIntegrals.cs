using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving;

/// <summary>
/// The solution and the data over one piece, and the totals that follow once the fluxes round it are known. Their bars
/// are those of the rules, unless a model to compare with is given.
/// </summary>
internal sealed class PieceIntegrals
{
    /// <summary>The integrands: u less a level, f + alpha u, alpha, and the energy's term inside.</summary>
    private const int Solution = 0,
        Source = 1,
        Alpha = 2,
        Work = 3;

    // The rules' own estimates of their error are, as a rule, far above it.
    private const double Caution = 10;

    /// <summary>The share of the bound on the energy's change that is taken to be reached.</summary>
    private const double Uncancelled = 0.15;

    /// <summary>Two models are compared at about so many points inside, and as many on each face.</summary>
    private const int ComparedPoints = 200;

    private readonly Setup setup;
    private readonly Model model;
    private readonly int piece;
    private readonly List<(Face Face, FluxPoint[] Points, double Error)> rim = [];
    private readonly VolumeRule rule;

    /// <summary>A value of u, which keeps a large offset out of the sums.</summary>
    private readonly double level;

    // The source that would change u by as much as it varies.
    private double sourceScale;
    private Figure? measure;

    public PieceIntegrals(
        Setup setup,
        Model model,
        int piece,
        Doubt doubt,
        (Point Centre, double Width)[] peaks,
        FaceRules faceRules,
        Workers workers
    )
    {
        (this.setup, this.model, this.piece) = (setup, model, piece);
        level = model.Evaluate(piece, Points.Of(Shape.InsidePoint), 0).Values[0];
        double LeastSize(int integrand) =>
            integrand switch
            {
                Source => sourceScale,
                Work => sourceScale * Variation,
                _ => 0,
            };
        rule = VolumeRule.Of(
            setup.Geometry,
            piece,
            Caution * doubt.Accuracy,
            Integrands,
            LeastSize,
            faceRules,
            workers,
            peaks
        );
        double[] allowed =
        [
            .. rule.Values.Select(
                (values, k) =>
                    k == Alpha
                        ? double.PositiveInfinity
                        : doubt.Tolerance * rule.Weights.Sum() * (values.Average(Math.Abs) + LeastSize(k))
            ),
        ];
        if (setup.Geometry.Dimension > 2 && !HasMeanOnRim)
        {
            rule = rule.Improved(setup.Geometry, piece, Integrands, allowed, peaks, faceRules, workers);
        }

        Values = Array.ConvertAll(rule.Values[Solution], value => level + value);
    }

    // From a point of the rim, u less the level and the outward flux on this piece's side, and the sign that turns
    // the normal outwards.
    private delegate double RimTerm(in FluxPoint at, double value, double outflow, double sign);

    /// <summary>The divergence theorem on the faces' own rules gives it a second time.</summary>
    public Figure Measure => MeasureByRules.Widened(rim.Sum(side => side.Points.Sum(at => at.Weight * at.Blur)));

    /// <summary>u at the rule's points.</summary>
    public double[] Values { get; }

    /// <summary>The integral of f + alpha u.</summary>
    public Figure TotalSource => Inside(Source);

    private Piece Shape => setup.Geometry.Pieces[piece];

    private Figure MeasureByRules => measure ??= MeasureTwice();

    private double Variation { get; set; }

    private bool HasMeanOnRim => setup.Geometry.Dimension > 2 && setup.IsPoisson(piece);

    /// <summary>The same, if u may be off by this much on average.</summary>
    public Figure SourceWithin(double error) => TotalSource.Widened(error * Inside(Alpha).Gross);

    public PieceSamples Samples()
    {
        IEnumerable<Point> onRim = rim.SelectMany(side => side.Points, (_, point) => point.Position);
        bool isGrounded =
            Vectors.MaxAbs(rule.Values[Alpha]) > 0
            || rim.Exists(side => side.Face.IsBoundary && side.Points.Any(point => point.Uncertainty > 0));
        int[] some = Thinned(rule.Weights.Length, 20_000);
        return new PieceSamples(
            rule.Points.Pick(some),
            Array.ConvertAll(some, i => rule.Weights[i] * rule.Weights.Length / some.Length),
            Points.Of(setup.Geometry.Dimension, onRim),
            isGrounded
        );
    }

    /// <summary>Takes a face's points, with the relative error of their rule.</summary>
    public void AddFace(Face face, FluxPoint[] points, double error) => rim.Add((face, points, error));

    /// <summary>The mean magnitude of the difference from another model.</summary>
    public double MeanChange(Model other)
    {
        int[] some = Thinned(Values.Length, ComparedPoints);
        double[] before = other.Evaluate(piece, rule.Points.Pick(some), 0).Values;
        return some.Zip(before, (i, value) => Math.Abs(rule.Weights[i] * (Values[i] - value))).Sum()
            / some.Sum(i => Math.Abs(rule.Weights[i]));
    }

    /// <summary>The mean of |u|, once a constant has been added.</summary>
    public double MeanMagnitude(double shift) =>
        Values.Zip(rule.Weights, (value, weight) => Math.Abs(weight * (value + shift))).Sum()
        / rule.Weights.Sum(Math.Abs);

    public Figure Mean()
    {
        Figure inside = Inside(Solution),
            integral = inside.Widened(inside.Gross * MeasureByRules.Error / MeasureByRules.Value);
        integral = HasMeanOnRim && IntegralFromRim() is var other && other.Error < integral.Error ? other : integral;
        return new Figure(level + integral.Value / MeasureByRules.Value, integral.Error / MeasureByRules.Value);
    }

    /// <summary>By Green's first identity, which needs no gradients inside, where they may be singular.</summary>
    /// <param name="mean">That of u, which a constant source is weighted with.</param>
    /// <param name="previous">The model of the stage before, if there was one.</param>
    /// <param name="share">The share of the change from it that is like the error.</param>
    public Figure Energy(Figure mean, Model? previous, double share)
    {
        double source = TotalSource.Value;
        Figure twice =
            OnRim(
                (in at, value, outflow, sign) =>
                    value * outflow + (sign > 0 ? at.MissingWork.Minus : -at.MissingWork.Plus)
            )
            + (HasMeanOnRim ? new Figure(-source * (mean.Value - level), Math.Abs(source) * mean.Error) : Inside(Work));
        double absorbed = Values.Select((u, i) => rule.Weights[i] * Math.Min(0, rule.Values[Alpha][i]) * u * u).Sum(),
            gross = Math.Abs(twice.Value - 2 * absorbed) / 2;

        // The change of the energy is at most twice the root of its product with the energy of the change.
        double trend = previous is null ? 0 : share * 2 * Math.Sqrt(gross * EnergyOfChange(previous));
        return new Figure(
            twice.Value / 2,
            twice.Error / 2
                + Figure.OfValues
                    * Math.Abs(level)
                    * (OnRim((in _, _, outflow, _) => outflow).Gross + TotalSource.Gross)
                + Uncancelled * trend,
            gross
        );
    }

    /// <summary>The samples that may be near the greatest (sign 1) or least (sign -1) u.</summary>
    public IEnumerable<Probe> NearExtreme(int sign)
    {
        double ValueOn(Face face, FluxPoint at) => face.Minus == piece ? at.Minus : at.Plus;
        double[] all = [.. Values.Concat(rim.SelectMany(side => side.Points, (side, at) => ValueOn(side.Face, at)))];
        double least = (sign > 0 ? all.Max() : -all.Min()) - ExtremeSearch.Hopeless * (all.Max() - all.Min()),
            reach = Vectors.Distance(Shape.Lower, Shape.Upper) * (setup.Geometry.Dimension <= 2 ? 0.08 : 0.15);
        return Enumerable
            .Range(0, Values.Length)
            .Where(i => !(sign * Values[i] < least))
            .Select(i => new Probe(Values[i], rule.Points[i], piece, reach))
            .Concat(
                from side in rim
                from at in side.Points
                where !(sign * ValueOn(side.Face, at) < least)
                select new Probe(ValueOn(side.Face, at), at.Position, piece, reach)
                {
                    Face = side.Face,
                    Outward = side.Face.Minus == piece ? at.Normal : Vectors.Scale(-1, at.Normal.ToArray()),
                }
            );
    }

    /// <summary>About so many indices, at steps that share no factor with the rules' own.</summary>
    private static int[] Thinned(int count, int wanted) =>
        count <= 2 * wanted
            ? [.. Enumerable.Range(0, count)]
            : [.. Enumerable.Range(0, wanted).Select(i => (int)(i * 0.6180339887498949 % 1 * count))];

    private double[][] Integrands(Points points)
    {
        (double[] u, EquationData data) = (model.Evaluate(piece, points, 0).Values, setup.Equation(piece, points));
        Variation = Math.Max(Variation, u.Max() - u.Min());
        sourceScale = Math.Max(
            sourceScale,
            data.Beta.Min() * Variation / Vectors.SquaredDistance(setup.Geometry.Lower, setup.Geometry.Upper)
        );
        return
        [
            Array.ConvertAll(u, value => value - level),
            [.. u.Select((value, i) => data.F[i] + data.Alpha[i] * value)],
            data.Alpha,
            [.. u.Select((value, i) => data.Alpha[i] * value * level - data.F[i] * (value - level))],
        ];
    }

    private Figure MeasureTwice()
    {
        Figure again = OnRim((in at, _, _, sign) => sign * at.Weight * SlopeOfBowl(at));
        double sum = rule.Weights.Sum();
        return new Figure(sum, 2 * Math.Abs(sum - again.Value) + Figure.Rounding * again.Gross, sum);
    }

    private Figure Inside(int integrand)
    {
        double gross = rule.Values[integrand].Zip(rule.Weights, (value, weight) => Math.Abs(value * weight)).Sum();
        return new Figure(rule.Integral(integrand), rule.Errors[integrand] + Figure.Rounding * gross, gross);
    }

    private Figure OnRim(RimTerm term)
    {
        Figure sum = default;
        foreach ((Face face, FluxPoint[] points, double error) in rim)
        {
            foreach (ref readonly FluxPoint at in points.AsSpan())
            {
                double value =
                    face.Minus == piece
                        ? term(at, at.Minus - level, at.Flux, 1)
                        : term(at, at.Plus - level, -at.Flux - at.FluxJump, -1);
                sum += new Figure(value, (error + Figure.Rounding) * Math.Abs(value), Math.Abs(value));
            }
        }

        return sum;
    }

    /// <summary>The normal slope of w = |x - c|^2 / 2d, whose Laplacian is 1.</summary>
    private double SlopeOfBowl(in FluxPoint at) =>
        Vectors.Dot(at.Position - new Point(Shape.Lower).Midway(Shape.Upper), at.Normal) / setup.Geometry.Dimension;

    /// <summary>
    /// The integral of u less the level, by Green's second identity with that w. Faces are integrated far better than
    /// volumes. The integral of w itself is that of w dw/dn, times d / (d + 2).
    /// </summary>
    private Figure IntegralFromRim()
    {
        (int d, Point centre) = (setup.Geometry.Dimension, new Point(Shape.Lower).Midway(Shape.Upper));
        EquationData data = setup.Equation(piece, Points.Of(Shape.InsidePoint));
        return OnRim(
            (in at, value, outflow, sign) =>
            {
                double w = at.Position.SquaredDistanceTo(centre) / (2 * d);
                return sign * at.Weight * SlopeOfBowl(at) * (value + data.F[0] / data.Beta[0] * w * d / (d + 2))
                    - w * outflow / data.Beta[0];
            }
        );
    }

    /// <summary>Half the integral of beta |grad v|^2 + |alpha| v^2, for the difference v from another model.</summary>
    private double EnergyOfChange(Model other)
    {
        int[] some = Thinned(Values.Length, ComparedPoints);
        Points points = rule.Points.Pick(some);
        (Jet now, Jet before, double[] beta) = (
            model.Evaluate(piece, points, 1),
            other.Evaluate(piece, points, 1),
            setup.Beta(piece, points)
        );
        double Density(int n) =>
            beta[n] * Vectors.SquaredDistance(now.Gradient(n), before.Gradient(n))
            + Math.Abs(rule.Values[Alpha][some[n]]) * Math.Pow(now.Values[n] - before.Values[n], 2);
        return some.Select((i, n) => Math.Abs(rule.Weights[i]) * Density(n)).Sum()
            / some.Sum(i => Math.Abs(rule.Weights[i]))
            * rule.Weights.Sum()
            / 2;
    }
}
