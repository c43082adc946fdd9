using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Problems;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Estimation;

/// <summary>
/// Bounds on u that come from the data alone (Protter and Weinberger, "Maximum principles in differential equations",
/// 1967). If alpha is not negative and nothing feeds u, it stays below the highest given value; likewise from below.
/// Only constant conditions are used, whose extremes cannot be missed.
/// </summary>
internal sealed class MaximumPrinciple
{
    private const int PointsPerFace = 16;

    private double lowest = double.PositiveInfinity,
        highest = double.NegativeInfinity;

    public MaximumPrinciple(Survey survey)
    {
        Setup setup = survey.Setup;
        bool isLinked = setup.Extensions is not { Sources: [], Electrodes.All: [], Open: null, Periodic: null };
        if (
            isLinked
            || survey.Grounding.Floating.Count > 0
            || !Array.TrueForAll(setup.Geometry.Faces, setup.IsUniformOn)
        )
        {
            Feed(new Interval(-1, 1));
        }

        for (int piece = 0; piece < survey.Pieces.Length && MayApply; piece++)
        {
            AddPiece(setup, piece, survey.Pieces[piece]);
        }

        foreach (Face face in setup.Geometry.Faces.TakeWhile(_ => MayApply))
        {
            AddFace(setup, face);
        }
    }

    private bool MayApply => highest < double.PositiveInfinity || lowest > double.NegativeInfinity;

    /// <summary>By how much the extremes that were found pass the bounds. The error of u is at least this.</summary>
    public double Violation(Quantities found) =>
        highest < lowest ? 0 : Math.Max(0, Math.Max(found.Highest - highest, lowest - found.Lowest));

    private void Hold(double value) => (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));

    /// <summary>A source that may be positive lifts the upper bound, and one that may be negative the lower.</summary>
    private void Feed(Interval source)
    {
        highest = source.High > 0 ? double.PositiveInfinity : highest;
        lowest = source.Low < 0 ? double.NegativeInfinity : lowest;
    }

    private void AddPiece(Setup setup, int piece, PieceProperties sampled)
    {
        Piece shape = setup.Geometry.Pieces[piece];
        Interval Bounds(BoundField field) =>
            field.Expression?.Parts() is Subformulas formula
                ? formula.Bounds(
                    formula.Whole,
                    [.. shape.Lower.Zip(shape.Upper, (low, high) => new Interval(low, high))]
                )[^1]
                : new Interval(-1, 1);
        (_, _, BoundField alpha, BoundField? given) = setup.GivenIn(piece);
        Interval absorption = Bounds(alpha),
            f = given is not null ? Bounds(given) : default;
        bool isDerived = given is null && Array.Exists(setup.Equation(piece, sampled.Points).F, value => value != 0);
        Feed(absorption.Low < 0 || isDerived ? new Interval(-1, 1) : new Interval(-f.High, -f.Low));
        if (absorption.High > 0)
        {
            Hold(0);
        }
    }

    private void AddFace(Setup setup, Face face)
    {
        SurfacePoints at = face.Quadrature(PointsPerFace);
        if (!face.IsBoundary)
        {
            InterfaceData contact = setup.Interface(face, at);
            bool isPlain = contact.Jump[0] == 0 && (contact.Resistance[0] == 0 || contact.FluxJump[0] == 0);
            Feed(isPlain ? new Interval(-contact.FluxJump[0], -contact.FluxJump[0]) : new Interval(-1, 1));
            return;
        }

        BoundaryData data = setup.Boundary(face, at);
        for (int i = 0; i < at.Count; i++)
        {
            double slope = data.A[i] == 0 ? data.G[i] / data.B[i] : 0;
            Feed(data.A[i] * data.B[i] < 0 ? new Interval(-1, 1) : new Interval(slope, slope));
            if (data.A[i] != 0)
            {
                Hold(data.G[i] / data.A[i]);
            }
        }
    }
}
