using System.Numerics;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// Chooses the units of an edge that go with a patch's polynomials, which do well enough on the rest.
/// </summary>
internal static class EdgeLadders
{
    /// <summary>Only exponents below this matter away from an edge, or beside a vertex.</summary>
    private const double Leading = 1.5;

    public static EdgeUnits For(Patch patch, NearbyEdge edge, int degree)
    {
        IEnumerable<EdgeMode> leading = edge.Wedge.Modes.Where(mode => mode.Exponent < Leading);
        IEnumerable<Ladder> ladders =
            !edge.IsHalfLine
                ? edge
                    .Wedge.Modes.Where(mode => mode.Exponent <= (edge.Touches ? 1 + degree / 2.0 : Leading))
                    .Select(mode => new Ladder(
                        mode,
                        0,
                        (int)Math.Round(degree - mode.Exponent - (edge.Touches ? 0 : 1))
                    ))
            : edge.Touches
                ?
                [
                    .. patch.HasStepAtVertex || edge.IsStep ? AtStep(leading, degree) : [],
                    .. FromVertex(leading, edge.Exponent, degree),
                ]
            : leading.Select(mode => new Ladder(mode, degree < 3 ? 0 : -1, degree < 5 ? 1 : 2));
        return new EdgeUnits(edge.Chart, patch.Frame.Radius, edge.Sweep, [.. ladders.Where(ladder => ladder.Count > 0)])
        {
            StepWidth = edge.StepWidth,
        };
    }

    /// <summary>
    /// Rung 0 would give the vertex many values, so it is left to <see cref="AtStep"/>. The branch cut's far side
    /// spoils each mode one power higher, which the shadows of the first mend.
    /// </summary>
    private static IEnumerable<Ladder> FromVertex(IEnumerable<EdgeMode> modes, double least, int degree) =>
        [
            .. modes.Select(mode => new Ladder(mode, 1, Math.Min(degree - 1, EdgeUnits.HighestFromVertex))),
            .. BothPhases(least + 1)
                .Select(mode => new Ladder(mode, 1, least is > 0 and < Leading ? Math.Min(degree - 2, 2) : 0)),
        ];

    /// <summary>
    /// Rung 0, where a step in the data ends. Smaller cells gain nothing there, so each mode takes several shadows.
    /// </summary>
    private static IEnumerable<Ladder> AtStep(IEnumerable<EdgeMode> modes, int degree) =>
        modes
            .Concat(
                from mode in modes
                where !mode.WithLog
                from rise in Enumerable.Range(1, Math.Min(degree / 2, 3))
                from shadow in BothPhases(mode.Exponent + rise)
                select shadow
            )
            .Distinct()
            .Select(mode => new Ladder(mode, 0, 0));

    private static EdgeMode[] BothPhases(double exponent) =>
        [new(exponent, Complex.One, false), new(exponent, Complex.ImaginaryOne, false)];
}
