using System.Numerics;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Planar;

/// <summary>The patches of a 2D geometry.</summary>
internal sealed class PlanarPartition : Partition
{
    /// <summary>A patch is not cut where it is narrower than this many roundings of its coordinates.</summary>
    private const double Narrowest = 1e6;

    /// <summary>Either axis may be cut across when the shorter is at least this share of the longer.</summary>
    private const double NearlySquare = 0.6;

    /// <summary>A rim that turns by less at a node, in radians, leaves no sliver when it is cut there.</summary>
    private const double SlightTurn = 0.1;

    private const int CutsTried = 4;

    private readonly double narrowest;

    private PlanarPartition(Patch[] roots)
    {
        Roots = roots;
        narrowest = Narrowest * PlaneVectors.Epsilon * roots.Max(root => root.Frame.Centre.Length + root.Frame.Radius);
    }

    public override Patch[] Roots { get; }

    /// <summary>Each piece as one patch; null if the curves of some piece do not close round it.</summary>
    /// <param name="geometry">The geometry.</param>
    /// <param name="corners">How u may behave at each of its vertices.</param>
    /// <param name="breaks">The rising arc lengths at which a curve's data has a jump or a kink.</param>
    public static PlanarPartition? Of(
        Geometry geometry,
        IReadOnlyList<Apex> corners,
        Func<PlaneCurve, IEnumerable<(double At, Apex Corner)>> breaks
    )
    {
        Node[] vertices = [.. geometry.Vertices.Select((position, i) => new Node(position, corners[i]))];
        List<Side>[] sides = [.. geometry.Pieces.Select(_ => new List<Side>())];
        foreach (PlaneCurve curve in geometry.Curves)
        {
            var track = new FaceTrack(curve);
            Node start = curve.IsLoop ? new Node(curve.Start) : vertices[curve.StartVertex];
            (double At, Node Node)[] stops =
            [
                (0, start),
                .. breaks(curve).Select(stop => (stop.At, new Node(curve.At(stop.At).Position, stop.Corner))),
                (curve.Measure, curve.IsLoop ? start : vertices[curve.EndVertex]),
            ];
            if (curve.IsLoop && stops is [_, (0, Node first), ..])
            {
                stops = [.. stops[1..^1], (curve.Measure, first)];
            }

            foreach ((var from, var to) in stops.Zip(stops.Skip(1)))
            {
                var facet = new PlanarFacet(new Stretch(track, from.At, to.At), from.Node, to.Node);
                sides[curve.Minus].Add(new Side(facet, true));
                if (curve.Plus != Geometry.Outside)
                {
                    sides[curve.Plus].Add(new Side(facet, false));
                }
            }
        }

        var components = Array.ConvertAll(sides, PlanarClipping.Components);
        return Array.TrueForAll(components, parts => parts is [_])
            ? new PlanarPartition([.. components.Select((parts, piece) => new PlanarPatch(piece, parts![0], 1))])
            : null;
    }

    protected override (Patch[] Below, Patch[] Above)? Clip(Patch patch, Cut cut) =>
        new PlanarClipping((PlanarPatch)patch, cut).Run();

    protected override IEnumerable<Cut> Cuts(Patch patch, int? axis, bool sparesHoles)
    {
        PatchFrame frame = patch.Frame;
        int[] axes =
            axis is int given ? [given]
            : frame.HalfWidths[1] >= NearlySquare * frame.Radius ? [0, 1]
            : [0];
        IEnumerable<(Cut Cut, double Score)> cuts =
            from k in axes
            where frame.HalfWidths[k] > narrowest
            from candidate in Candidates((PlanarPatch)patch, k, sparesHoles)
            let origin = frame.Centre + candidate.Place * frame.HalfWidths[k] * frame.Axes[k]
            select (new Cut(origin, frame.Axes[k]), candidate.Score * frame.HalfWidths[k]);

        // A cut across the tip of a slit leaves parts that each have room for the branch cut of its units.
        Cut[] throughTip = ((PlanarPatch)patch).Tip is Side tip
            ? [new Cut(tip.Start.Position.InSpace(), tip.Heading.InSpace())]
            : [];
        return throughTip.Concat(cuts.OrderByDescending(cut => cut.Score).Take(CutsTried).Select(cut => cut.Cut));
    }

    private static IEnumerable<(double Place, double Score)> Candidates(PlanarPatch patch, int axis, bool sparesHoles)
    {
        PatchFrame frame = patch.Frame;
        Complex direction = frame.Axes[axis].InPlane();
        double Place(Complex point) => frame.Coordinate(point.InSpace(), axis);
        List<double> obstacles = [];
        List<(double, double)> holes = [];
        foreach (List<Side> loop in patch.Rim)
        {
            if (sparesHoles && loop != patch.Rim[0] && PlanarPatch.RoundHole(loop) is not null)
            {
                double[] places = [.. loop.SelectMany(side => side.Polygon).Select(Place)];
                holes.Add((places.Min(), places.Max()));
                continue;
            }

            foreach ((Side before, Side side) in loop.Prepend(loop[^1]).Zip(loop))
            {
                bool isCorner = Math.Abs((-before.Reversed.Heading).AngleTo(side.Heading)) > SlightTurn;
                bool grazes = Math.Abs(side.Heading.Dot(direction)) < SlightTurn;
                if (isCorner || grazes || side.Start.Singularity is not null)
                {
                    obstacles.Add(Place(side.Start.Position));
                }

                Stretch stretch = side.Stretch;
                obstacles.AddRange(stretch.TurningPoints(direction).Select(t => Place(stretch.Track.At(t).Position)));
            }
        }

        return CutPlacement.Candidates(obstacles, holes);
    }
}
