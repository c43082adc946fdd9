using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Links;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>
/// Reads a problem's data at the points of patches and facets, in few batches and on the calling thread. It is that of
/// u less the singular terms of point sources, and beyond an open boundary of u less its far value.
/// </summary>
internal sealed class PatchData(Setup setup)
{
    /// <summary>
    /// A wall may lie on a jump of beta, so each side's is read this share of its patch's depth away.
    /// </summary>
    private const double WallOffset = 1e-6;

    /// <summary>Two such readings that differ by less than this share are of one continuous beta.</summary>
    private const double LeastJump = 1e-4;

    /// <summary>As a share of the spacing of a rule's points.</summary>
    private const double SourceClearance = 0.1;

    private readonly int dimension = setup.Geometry.Dimension;

    /// <summary>For each piece; null where it has no source.</summary>
    public SingularPart?[] Singular { get; } = SingularPart.Of(setup);

    public Points Pack(IEnumerable<Vector3D> points) => Vector3D.Pack([.. points], dimension);

    /// <summary>The equation at the points of some rules in one piece.</summary>
    public InteriorSample[] Inside(int piece, InteriorRule[] rules)
    {
        rules = Singular[piece] is null ? rules : Array.ConvertAll(rules, ClearOfSources);
        Points points = Pack(rules.SelectMany(rule => rule.Positions));
        (EquationData data, Tensor[]? shapes) = (setup.Equation(piece, points), setup.Shapes(piece, points));
        var samples = new InteriorSample[rules.Length];
        for (int i = 0, start = 0; i < rules.Length; start += rules[i++].Weights.Length)
        {
            Range own = start..(start + rules[i].Weights.Length);
            Vector3D[] drift = [.. data.BetaGradient[own].Select(PlanePoints.InSpace)];
            var sample = new InteriorSample(rules[i], data.Beta[own], drift, data.Alpha[own], data.F[own])
            {
                Shapes = shapes?[own],
            };
            samples[i] = Singular[piece] is { IsExact: false } part
                ? sample with
                {
                    F = [.. rules[i].Positions.Select((point, k) => -sample.ResidualAt(k, part.At(point, 2)))],
                }
                : sample;
        }

        return samples;
    }

    /// <summary>
    /// The shape of a tensor beta that a patch's units are made for: that at its corner or edge, where it matters most.
    /// </summary>
    public Tensor? ShapeFor(Patch patch, InteriorSample sample)
    {
        if (sample.Shapes is not Tensor[] shapes || setup.HasConstantBeta(patch.Piece))
        {
            return sample.Shapes?[0];
        }

        Vector3D? rough = patch.Apex?.Position ?? Array.Find(patch.Edges, edge => edge.Touches)?.Chart.Origin;
        Vector3D[] points = sample.Rule.Positions;
        int nearest = Enumerable.Range(0, points.Length).MinBy(i => (points[i] - (rough ?? patch.Frame.Centre)).Length);
        return rough is Vector3D place
            ? setup.Shapes(patch.Piece, Pack([place + WallOffset * (points[nearest] - place)]))![0]
            : shapes[nearest];
    }

    /// <summary>
    /// Where a source is at the middle of a patch, a point may fall right on it. That one steps aside.
    /// </summary>
    public InteriorRule ClearOfSources(InteriorRule rule)
    {
        Vector3D Clear(Vector3D point, double weight) =>
            SourceClearance * Math.Pow(weight, 1.0 / dimension) is var step
            && Array.Exists(setup.Extensions.Sources, source => (source.Position - point).Length < 1e-6 * step)
                ? point + step * Vector3D.Axis(0)
                : point;
        return rule with { Positions = [.. rule.Positions.Zip(rule.Weights, Clear)] };
    }

    public void ReadConditions(Skeleton skeleton)
    {
        foreach (var onFace in skeleton.Fresh.Where(facet => facet.Face is not null).GroupBy(facet => facet.Face!))
        {
            ReadConditions([.. onFace.Select(facet => facet.Facet)], [.. onFace.Select(facet => facet.Points)]);
        }

        IEnumerable<FacetRule> walls = skeleton.Fresh.Where(facet => facet.Face is null);
        foreach (var inPiece in walls.GroupBy(wall => skeleton.Networks[wall.Minus].Patch.Piece))
        {
            ReadWalls(inPiece.Key, [.. inPiece], skeleton);
        }
    }

    /// <summary>Fills in the condition at a list of points on each of some facets of one face.</summary>
    public void ReadConditions(Facet[] facets, RimPoint[][] lists)
    {
        Face face = facets[0].Face!;
        foreach (
            var share in facets
                .Zip(lists)
                .GroupBy(own => (own.First as SeamFacet)?.Twin.Minus.Piece ?? face.Plus, own => own.Second)
        )
        {
            ReadConditions(face, share.Key, (facets[0] as SeamFacet)?.Side.Shift ?? default, [.. share]);
        }
    }

    /// <summary>beta n, from n . beta n.</summary>
    private static Vector3D Conormal(double across, Tensor? shape, Vector3D normal) =>
        shape is Tensor own ? across / own.Along(normal) * (own * normal) : across * normal;

    private static KnownTerm TermOf(SingularPart? part, Vector3D point, Vector3D conormal, Vector3D area) =>
        part?.At(point, 1) is Derivatives s
            ? new KnownTerm(s.Value, s.Gradient.Dot(conormal), part.Antiderivative(point).Dot(area))
            : default;

    /// <param name="face">The face.</param>
    /// <param name="beyond">The piece on its other side, or <see cref="Geometry.Outside"/>.</param>
    /// <param name="shift">From its points to those of that side.</param>
    /// <param name="lists">The points.</param>
    private void ReadConditions(Face face, int beyond, Vector3D shift, RimPoint[][] lists)
    {
        FacetPoint[] all = [.. lists.SelectMany(points => points, (_, point) => point.At)];
        var at = new SurfacePoints(
            Vector3D.Pack(Array.ConvertAll(all, point => point.Position), dimension),
            Vector3D.Pack(Array.ConvertAll(all, point => point.Normal), dimension),
            Array.ConvertAll(all, point => point.Weight),
            Array.ConvertAll(all, point => point.Uncertainty)
        );
        BoundaryData? given = face.IsBoundary ? setup.Boundary(face, at) : null;
        InterfaceData? contact =
            !face.IsBoundary ? setup.Interface(face, at)
            : beyond == Geometry.Outside ? null
            : setup.AcrossSide(face, beyond, at);
        Tensor[]? behind = setup.Shapes(face.Minus, at.Points),
            ahead = contact is null || !setup.Extensions.HasTensors
                ? null
                : setup.Shapes(beyond, Pack(all.Select(point => point.Position + shift)));
        OpenSpace? open = setup.Extensions.Open?.Faces.Contains(face) == true ? setup.Extensions.Open : null;
        (bool isAxis, int i) = (setup.Extensions.Axis.Contains(face), 0);
        foreach (RimPoint[] points in lists)
        {
            foreach (ref RimPoint point in points.AsSpan())
            {
                (Vector3D position, Vector3D normal, Vector3D area) = (
                    point.At.Position,
                    point.At.Normal,
                    point.At.Weight * point.At.Normal
                );
                (point.Parts, point.Minus.Beta) = (given?.Parts[i], contact?.BetaMinus[i] ?? given!.Beta[i]);
                point.Minus.Conormal = Conormal(point.Minus.Beta, behind?[i], normal);
                (point.Jump, point.FluxJump) = (0, 0);
                if (contact is not null)
                {
                    (point.Jump, point.FluxJump, point.Resistance) = (
                        contact.Jump[i],
                        contact.FluxJump[i],
                        contact.Resistance[i]
                    );
                    (point.Plus.Beta, point.Plus.Conormal) = (
                        contact.BetaPlus[i],
                        Conormal(contact.BetaPlus[i], ahead?[i], normal)
                    );
                    point.Plus.Known = TermOf(Singular[beyond], position + shift, -point.Plus.Conormal, -area);
                }
                else if (open is not null)
                {
                    (point.Plus.Beta, point.Plus.Conormal) = (point.Minus.Beta, point.Minus.Conormal);
                    point.Plus.Known = new KnownTerm(open.FarAt(position), -open.Gradient.Dot(point.Plus.Conormal), 0);
                }
                else
                {
                    (point.A, point.B, point.Jump) = (given!.A[i], given.B[i], given.G[i]);
                }

                point.Minus.Known = TermOf(Singular[face.Minus], position, point.Minus.Conormal, area);
                if (isAxis)
                {
                    // Nothing crosses the axis, but it closes the section that a source's term is integrated over.
                    point.At = point.At with { Weight = 0, IsTail = false };
                    point.Minus.Known = new KnownTerm(0, 0, point.Minus.Known.Content);
                }

                point.SubtractKnownTerms();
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
        bool isUniform = setup.HasConstantBeta(piece);
        Func<int, Vector3D, Vector3D> ConormalsOn(int side)
        {
            Points points = isUniform
                ? Points.Of(setup.Geometry.Pieces[piece].InsidePoint)
                : Pack(walls.SelectMany(wall => wall.Points, (wall, point) => Beside(wall, point.At, side)));
            (double[] sizes, Tensor[]? shapes) = (setup.Beta(piece, points), setup.Shapes(piece, points));
            return (i, normal) => sizes[i] * (shapes is null ? normal : shapes[i] * normal);
        }

        GivenData given = setup.GivenIn(piece);
        bool mayJump =
            !isUniform && given.Beta.Concat(given.OffDiagonal).Any(entry => Switches.Of(entry.Expression) is not null);
        var on = ConormalsOn(0);
        var (behind, ahead) = mayJump ? (ConormalsOn(-1), ConormalsOn(1)) : (on, on);
        int index = 0;
        foreach (FacetRule wall in walls)
        {
            foreach (ref RimPoint point in wall.Points.AsSpan())
            {
                Vector3D normal = point.At.Normal,
                    own = on(index, normal);
                bool jumps = mayJump && (behind(index, normal) - ahead(index, normal)).Length > LeastJump * own.Length;
                (point.Minus.Conormal, point.Plus.Conormal) = jumps
                    ? (behind(index, normal), ahead(index, normal))
                    : (own, own);
                (point.Minus.Beta, point.Plus.Beta) = (
                    point.Minus.Conormal.Dot(normal),
                    point.Plus.Conormal.Dot(normal)
                );
                index += isUniform ? 0 : 1;
            }
        }
    }
}
