using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving;

/// <summary>A quadrature point of a face, with u and the flux on each side.</summary>
/// <param name="Position">Its coordinates.</param>
/// <param name="Normal">From minus to plus.</param>
/// <param name="Weight">The length or area that it stands for.</param>
/// <param name="Minus">u on the minus side.</param>
/// <param name="Plus">u on the plus side; 0 on a boundary.</param>
/// <param name="Flux">The weight times beta du/dn on the minus side.</param>
/// <param name="FluxJump">The weight times the given jump in beta du/dn.</param>
/// <param name="Uncertainty">In proportion to the likely error of the flux, and 0 where that is given.</param>
/// <param name="Parts">The boundary parts that hold it.</param>
internal readonly record struct FluxPoint(
    Point Position,
    Point Normal,
    double Weight,
    double Minus,
    double Plus,
    double Flux,
    double FluxJump,
    double Uncertainty,
    int[] Parts
)
{
    /// <summary>
    /// Next to a singular vertex, what the point's u times its flux falls short of the integral that it stands for, on
    /// each side.
    /// </summary>
    public (double Minus, double Plus) MissingWork { get; init; }

    /// <summary>About the error of its flux that the misfit of its condition shows.</summary>
    public double Misfit { get; init; }

    /// <summary>How far the true surface may be from it, rounding included.</summary>
    public double Blur { get; init; }
}

/// <summary>
/// Reads the flux off a model. The conditions on a face give it in up to three ways, which are averaged with weights
/// that favour given data over values, values over slopes, and the slope where beta is small over the one where
/// it is large.
/// </summary>
internal sealed class FluxMeter(Setup setup, Model model, FaceRules rules)
{
    private readonly int dimension = setup.Geometry.Dimension;

    /// <summary>An error in u over this length is as bad as the error in its slope.</summary>
    public double ErrorLength { get; } = Vectors.Distance(setup.Geometry.Lower, setup.Geometry.Upper) / 30;

    /// <summary>
    /// Points that integrate the flux through a face, and the likely error relative to the flux's size.
    /// </summary>
    /// <param name="face">The face.</param>
    /// <param name="accuracy">The relative error to aim at.</param>
    /// <param name="range">How much u varies, which tells what flux is too small to matter.</param>
    /// <param name="finest">The width of the narrowest peak of the data on it.</param>
    public (FluxPoint[] Points, double Error) Over(Face face, double accuracy, double range, double finest)
    {
        double Size(IEnumerable<FluxPoint> points) =>
            points.Sum(point =>
                Math.Abs(point.Flux) + Math.Abs(point.FluxJump) + 1e-3 * point.Uncertainty * range / ErrorLength
            ) + double.Epsilon;
        if (face.Curve is { } curve)
        {
            return CurveFlux.Over(
                curve,
                at => At(face, at),
                Size,
                accuracy,
                range,
                Math.Min(10 * ErrorLength, 10 * finest)
            );
        }

        // Points that could all miss a peak give no digit of the flux.
        double needed = dimension > 1 ? face.Measure / Math.Pow(2 * finest, dimension - 1) : 0;
        (FluxPoint[]? coarse, double error, double before) = (null, 1, double.NaN);
        foreach (SurfacePoints rule in rules.Of(face).Where(rule => rule.Count >= needed))
        {
            FluxPoint[] fine = At(face, rule);
            if (coarse is not null)
            {
                // A flux may be right by symmetry alone, so the energy's term and the area are tried too.
                double Change(Func<FluxPoint, double> term) => Math.Abs(fine.Sum(term) - coarse.Sum(term));
                double work = Change(point => (point.Minus - fine[0].Minus) * point.Flux) / (range + double.Epsilon);
                double change = Math.Max(
                    (Change(point => point.Flux) + Change(point => point.FluxJump) + work) / Size(fine),
                    Change(point => point.Weight) / face.Measure
                );
                (error, before) = (change < before ? change * Math.Sqrt(change / before) : change, change);
            }

            coarse = fine;
            if (!(error > accuracy))
            {
                break;
            }
        }

        return (coarse ?? At(face, rules[face]), error);
    }

    /// <summary>
    /// The sum of the magnitudes of what this meter's model would change, from one in so many points.
    /// </summary>
    public double Change(Face face, FluxPoint[] points, int stride)
    {
        FluxPoint[] some = [.. points.Where((point, i) => i % stride == 0 && point.Uncertainty > 0)];
        var at = new SurfacePoints(
            Points.Of(dimension, some.Select(point => point.Position)),
            Points.Of(dimension, some.Select(point => point.Normal)),
            Array.ConvertAll(some, point => point.Weight),
            new double[some.Length]
        );
        return some.Length == 0
            ? 0
            : stride * At(face, at).Zip(some, (own, other) => Math.Abs(own.Flux - other.Flux)).Sum();
    }

    private FluxPoint[] At(Face face, SurfacePoints at)
    {
        (Points positions, Points normals) = (at.Points, at.Normals);
        var points = new FluxPoint[at.Count];
        if (face.IsBoundary)
        {
            BoundaryData given = setup.Boundary(face, at);
            Jet u = model.Evaluate(face.Minus, positions, given.A.Any(a => a != 0) ? 1 : 0);
            for (int i = 0; i < points.Length; i++)
            {
                (double a, double b, double trust) = (given.A[i], given.B[i], Math.Abs(given.A[i]) * ErrorLength);
                double slope = a == 0 ? 0 : Vectors.Dot(u.Gradient(i), normals[i]),
                    scale = at.Weights[i] * given.Beta[i] / (trust + Math.Abs(b));
                double flux = scale * (trust * slope + Math.Sign(b) * (given.G[i] - a * u.Values[i]));
                points[i] = new FluxPoint(
                    positions[i],
                    normals[i],
                    at.Weights[i],
                    u.Values[i],
                    0,
                    flux,
                    0,
                    scale * trust,
                    given.Parts[i]
                )
                {
                    Misfit = scale * Math.Abs(a * u.Values[i] + b * slope - given.G[i]) * trust / (trust + Math.Abs(b)),
                    Blur = at.Uncertainties[i] + FaceFlux.PlaceRounding * Vectors.Norm(positions[i]),
                };
            }

            return points;
        }

        InterfaceData data = setup.Interface(face, at);
        (Jet minus, Jet plus) = (model.Evaluate(face.Minus, positions, 1), model.Evaluate(face.Plus, positions, 1));
        for (int i = 0; i < points.Length; i++)
        {
            ReadOnlySpan<double> normal = normals[i];
            double weight = at.Weights[i],
                uncertainty = 1 / (1 / data.BetaMinus[i] + 1 / data.BetaPlus[i] + data.Resistance[i] / ErrorLength);
            (double behind, double ahead) = (
                Vectors.Dot(minus.Gradient(i), normal),
                Vectors.Dot(plus.Gradient(i), normal) - data.FluxJump[i] / data.BetaPlus[i]
            );
            double rise = plus.Values[i] - minus.Values[i] - data.Jump[i],
                flux = uncertainty * (behind + ahead + (data.Resistance[i] > 0 ? rise / ErrorLength : 0)),
                gap = data.BetaPlus[i] * ahead - data.BetaMinus[i] * behind;
            points[i] = new FluxPoint(
                positions[i],
                normals[i],
                weight,
                minus.Values[i],
                plus.Values[i],
                weight * flux,
                weight * data.FluxJump[i],
                weight * uncertainty,
                []
            )
            {
                Misfit =
                    weight
                    * uncertainty
                    * (
                        Math.Abs(rise - data.Resistance[i] * flux) / ErrorLength
                        + Math.Abs(gap) / Math.Max(data.BetaMinus[i], data.BetaPlus[i])
                    ),
                Blur = at.Uncertainties[i] + FaceFlux.PlaceRounding * Vectors.Norm(positions[i]),
            };
        }

        return points;
    }
}
