using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>
/// Reads a problem's data at the points of patches and facets, in few batches and on the calling thread.
/// </summary>
internal sealed class PatchData(Setup setup)
{
    /// <summary>
    /// A wall may lie on a jump of beta, so each side's is read this share of its patch's depth away.
    /// </summary>
    private const double WallOffset = 1e-6;

    /// <summary>Two such readings that differ by less than this share are of one continuous beta.</summary>
    private const double LeastJump = 1e-4;

    private readonly int dimension = setup.Geometry.Dimension;

    public Points Pack(IEnumerable<Vector3D> points) => Vector3D.Pack([.. points], dimension);

    /// <summary>The equation at the points of some rules in one piece.</summary>
    public InteriorSample[] Inside(int piece, InteriorRule[] rules)
    {
        EquationData data = setup.Equation(piece, Pack(rules.SelectMany(rule => rule.Positions)));
        var samples = new InteriorSample[rules.Length];
        for (int i = 0, start = 0; i < rules.Length; start += rules[i++].Weights.Length)
        {
            Range own = start..(start + rules[i].Weights.Length);
            Vector3D[] drift = [.. data.BetaGradient[own].Select(PlanePoints.InSpace)];
            samples[i] = new InteriorSample(rules[i], data.Beta[own], drift, data.Alpha[own], data.F[own]);
        }

        return samples;
    }

    public void ReadConditions(Skeleton skeleton)
    {
        foreach (var onFace in skeleton.Fresh.Where(facet => facet.Face is not null).GroupBy(facet => facet.Face!))
        {
            ReadConditions(onFace.Key, [.. onFace.Select(facet => facet.Points)]);
        }

        IEnumerable<FacetRule> walls = skeleton.Fresh.Where(facet => facet.Face is null);
        foreach (var inPiece in walls.GroupBy(wall => skeleton.Networks[wall.Minus].Patch.Piece))
        {
            ReadWalls(inPiece.Key, [.. inPiece], skeleton);
        }
    }

    /// <summary>Fills in the condition at some lists of points on one face.</summary>
    public void ReadConditions(Face face, RimPoint[][] lists)
    {
        FacetPoint[] all = [.. lists.SelectMany(points => points, (_, point) => point.At)];
        var at = new SurfacePoints(
            Vector3D.Pack(Array.ConvertAll(all, point => point.Position), dimension),
            Vector3D.Pack(Array.ConvertAll(all, point => point.Normal), dimension),
            Array.ConvertAll(all, point => point.Weight),
            Array.ConvertAll(all, point => point.Uncertainty)
        );
        BoundaryData? given = face.IsBoundary ? setup.Boundary(face, at) : null;
        InterfaceData? contact = face.IsBoundary ? null : setup.Interface(face, at);
        int i = 0;
        foreach (RimPoint[] points in lists)
        {
            foreach (ref RimPoint point in points.AsSpan())
            {
                if (given is not null)
                {
                    (point.A, point.B, point.Jump) = (given.A[i], given.B[i], given.G[i]);
                    (point.Minus.Beta, point.Parts) = (given.Beta[i], given.Parts[i]);
                }
                else
                {
                    (point.Minus.Beta, point.Plus.Beta) = (contact!.BetaMinus[i], contact.BetaPlus[i]);
                    (point.Jump, point.FluxJump) = (contact.Jump[i], contact.FluxJump[i]);
                    point.Resistance = contact.Resistance[i];
                }

                i++;
            }
        }
    }

    private void ReadWalls(int piece, FacetRule[] walls, Skeleton skeleton)
    {
        Vector3D Beside(FacetRule wall, FacetPoint at, int side) =>
            at.Position
            + side
                * WallOffset
                * skeleton.Networks[side < 0 ? wall.Minus : wall.Plus].Patch.Depth(at.Normal)
                * at.Normal;
        double[] BetasOn(int side) =>
            setup.Beta(
                piece,
                Pack(walls.SelectMany(wall => wall.Points, (wall, point) => Beside(wall, point.At, side)))
            );

        bool isUniform = setup.HasConstantBeta(piece);
        double[] on = isUniform ? setup.Beta(piece, Points.Of(setup.Geometry.Pieces[piece].InsidePoint)) : BetasOn(0);
        bool mayJump =
            !isUniform
            && setup.GivenIn(piece) is var given
            && given.Beta.Concat(given.OffDiagonal).Any(entry => Expressions.Switches.Of(entry.Expression) is not null);
        (double[] behind, double[] ahead) = mayJump ? (BetasOn(-1), BetasOn(1)) : (on, on);
        int i = 0;
        foreach (FacetRule wall in walls)
        {
            foreach (ref RimPoint point in wall.Points.AsSpan())
            {
                bool jumps = Math.Abs(behind[i] - ahead[i]) > LeastJump * on[i];
                (point.Minus.Beta, point.Plus.Beta) = jumps ? (behind[i], ahead[i]) : (on[i], on[i]);
                i += isUniform ? 0 : 1;
            }
        }
    }
}
