using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Problems;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Estimation;

/// <summary>
/// Deals with pieces where only fluxes are given: their data must balance, and their mean is set to zero.
/// </summary>
internal sealed class Gauge(Survey survey, double tolerance)
{
    private const int FewestPoints = 200,
        MostPoints = 20_000;

    /// <summary>A problem is refused only if it misses by this many times the integrals' errors.</summary>
    private const double Caution = 10;

    private readonly Geometry geometry = survey.Geometry;
    private readonly Extensions extensions = survey.Setup.Extensions;

    public IEnumerable<string> Notes =>
        survey.Grounding.Floating.Select(group =>
            $"No condition fixes the level of u in {NamesOf(group)}, so "
            + (IsOpen(group) ? "it is set to meet the open parts' value at infinity." : "its mean there is set to 0.")
        );

    /// <summary>
    /// Whether every rule on whole pieces and faces may miss a peak or a small patch of the data, and so agree with the
    /// others. The solver's own rules, which follow it, must then say whether it balances.
    /// </summary>
    public bool IsInDoubt { get; } =
        survey.Grounding.Floating.Count > 0
        && (
            !survey.NarrowFeatures.IsEmpty
            || survey.HasKinks
            || survey.Setup.Extensions.Periodic?.HasJumps(survey.Setup) == true
        );

    /// <summary>
    /// By the divergence theorem, the integral of f is the flux through the boundary less the flux jumps.
    /// </summary>
    public void RequireBalance()
    {
        foreach (int[] group in IsInDoubt ? [] : survey.Grounding.Floating)
        {
            Require(
                group,
                Figure.Sum(group.Select(SourceIn))
                    + Sum(
                        extensions
                            .Sources.Where(source => group.Contains(source.Piece))
                            .Select(source => -source.Strength)
                    ),
                Figure.Sum(
                    geometry
                        .Faces.Where(face => group.Contains(face.Minus) && extensions.Electrodes.On(face) < 0)
                        .Select(FluxOn)
                )
                    + Sum(
                        extensions
                            .Electrodes.Floating.Where(own => group.Contains(own.Faces[0].Minus))
                            .Select(own => own.Given)
                    )
            );
        }
    }

    /// <summary>The same, by the integrals of a solution.</summary>
    public void RequireBalance(Quantities found)
    {
        foreach (int[] group in survey.Grounding.Floating)
        {
            Require(
                group,
                Figure.Sum(group.Select(piece => found.Supplies[piece].Source)),
                Figure.Sum(group.Select(piece => found.Supplies[piece].Flux))
            );
        }
    }

    private static Figure Integral(IEnumerable<double> values, double[] weights) =>
        Figure.Sum(values.Zip(weights, (value, weight) => new Figure(value * weight, 0, Math.Abs(value * weight))));

    private static Figure Sum(IEnumerable<double> terms) =>
        Figure.Sum(terms.Select(term => new Figure(term, 0, Math.Abs(term))));

    private bool IsOpen(int[] group) => extensions.Open?.Faces.Any(face => group.Contains(face.Minus)) == true;

    private void Require(int[] group, Figure source, Figure flux)
    {
        Figure excess = source + -flux;
        if (Math.Abs(excess.Value) > Caution * excess.Error + Math.Max(tolerance, 1e-9) * excess.Gross)
        {
            throw new CuspException(
                IsOpen(group)
                    ? $"{extensions.Open!.Title}, but the sources and fluxes within it have a net charge of "
                        + $"{Words.Number(-excess.Value)}. In the plane u would then grow without bound. "
                        + "Balance them, or add a grounded conductor."
                    : $"the problem has no solution: only fluxes are given around {NamesOf(group)}, "
                        + "and they do not balance the source. "
                        + $"The integral of f is {Words.Number(source.Value)}, but that of beta du/dn over the "
                        + $"boundary, less any flux jumps, is {Words.Number(flux.Value)}. "
                        + "Make them equal, or give a dirichlet or robin condition on some part."
            );
        }
    }

    private string NamesOf(int[] group) =>
        string.Join(
            ", ",
            group.Select(piece => $"\"{survey.Setup.Regions[survey.Setup.RegionOfPiece[piece]]}\"").Distinct()
        );

    private Figure SourceIn(int piece)
    {
        Figure By(double accuracy)
        {
            VolumeRule rule = VolumeRule.Of(geometry, piece, accuracy, points =>
                [survey.Setup.Equation(piece, points).F]
            );
            return Integral(rule.Values[0], rule.Weights).Widened(rule.Errors[0]);
        }

        Figure fine = By(1e-10);
        return fine.Widened(Math.Abs(fine.Value - By(1e-4).Value));
    }

    /// <summary>Two rules may agree by chance, so the error is taken from three.</summary>
    private Figure FluxOn(Face face)
    {
        List<Figure> sums = [];
        double Error() => Math.Abs(sums[^1].Value - sums[^2].Value) + Math.Abs(sums[^2].Value - sums[^3].Value);
        double blur = 0;
        for (
            int count = FewestPoints;
            sums.Count < 3 || (count <= MostPoints && Error() > tolerance / Caution * sums[^1].Gross);
            count *= 3
        )
        {
            SurfacePoints at = face.Quadrature(count);
            count = Math.Max(count, Math.Min(at.Count, MostPoints));
            blur = at.Uncertainties.Max() / survey.Pieces[face.Minus].Frame.Scale;
            sums.Add(Integral(Inflow(face, at), at.Weights));
        }

        return sums[^1].Widened(Error() + blur * sums[^1].Gross);
    }

    private IEnumerable<double> Inflow(Face face, SurfacePoints at)
    {
        if (!face.IsBoundary)
        {
            return survey.Setup.Interface(face, at).FluxJump.Select(jump => -jump);
        }

        BoundaryData data = survey.Setup.Boundary(face, at);
        return data.G.Select((g, i) => data.Beta[i] * g / data.B[i]);
    }
}
