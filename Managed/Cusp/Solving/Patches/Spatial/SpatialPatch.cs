using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial.Panels;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>A patch in space, known by its surface.</summary>
internal sealed class SpatialPatch : Patch
{
    /// <summary>Other axes replace the parent's if they shrink the frame's volume to less than this share.</summary>
    private const double ClearlyTighter = 0.75;

    /// <summary>A patch with more multipoles than this many whole balls' costs more than its halves together.</summary>
    private const double MostLoad = 3.5;

    /// <summary>A frame follows the grain unless that makes its volume this many times larger.</summary>
    private const double MostSlackForGrain = 5;

    /// <summary>Below this share of its piece's size a patch is divided only if its residuals ask for it.</summary>
    private const double Negligible = 1e-4;

    /// <summary>The most ordinary cuts, one within another, that are made to part the sides of a slit.</summary>
    private const int MostUnfoldings = 8;

    private readonly Geometry geometry;
    private readonly double rootRadius;
    private readonly Vector3D? grain;
    private readonly SpatialPatch? parent;
    private readonly List<SpatialFacet> facets = [];
    private readonly Lazy<Gap[]> gaps;
    private readonly SingularEdge[] candidates;
    private readonly Lazy<PatchEdges> edges;

    /// <summary>The rows of the integral of normal normal^T over its surface.</summary>
    private readonly Vector3D[] facing = new Vector3D[3];

    /// <param name="geometry">The geometry.</param>
    /// <param name="piece">The piece.</param>
    /// <param name="parent">The patch that it is cut from, if any.</param>
    /// <param name="shells">Its outside and its cavities.</param>
    /// <param name="singular">The singular edges of its piece, if it has no parent.</param>
    /// <param name="grain">A unit vector that it and its parts take as an axis if they can.</param>
    public SpatialPatch(
        Geometry geometry,
        int piece,
        SpatialPatch? parent,
        Shell[] shells,
        SingularEdge[]? singular = null,
        Vector3D? grain = null
    )
        : base(piece)
    {
        (this.geometry, this.parent, Shells) = (geometry, parent, shells);
        Measure = shells.Sum(shell => shell.Moments.Volume);
        FacetPoint[] rule = [.. shells.SelectMany(shell => shell.Reference)];
        foreach (FacetPoint point in rule)
        {
            for (int k = 0; k < 3; k++)
            {
                facing[k] += point.Weight * point.Normal[k] * point.Normal;
            }
        }

        Vector3D[] outside = [.. shells.Where(shell => !shell.IsCavity).SelectMany(shell => shell.Samples)];
        (Frame, this.grain) = AlongGrain(outside, TightFrame(outside, rule), grain ?? parent?.grain);
        Hole = Array.FindAll(shells, shell => shell.IsCavity) is [Shell cavity] ? cavity.Hole : null;
        rootRadius = parent?.rootRadius ?? Frame.Radius;
        candidates = parent is null ? singular ?? [] : PatchEdges.Near(Frame, parent.candidates);
        edges = new Lazy<PatchEdges>(() => new PatchEdges(this, candidates));
        gaps = new Lazy<Gap[]>(() =>
            [
                .. shells
                    .SelectMany(shell => Gap.In(shell, [.. NearbyHoles.Cast<Ball>()]))
                    .Where(gap =>
                        !Array.Exists(Edges, edge =>
                            gap.IsInNotchOf(edge, Vertices.Length > 0 || !PatchEdges.HasRoom(edge.Wedge))
                        )
                    ),
            ]
        );
    }

    public override PatchFrame Frame { get; }

    public override double Measure { get; }

    public override IEnumerable<Facet> Facets => facets;

    public override Hole? Hole { get; }

    public override IEnumerable<Hole> RoundHoles => TouchingBalls.Of(this);

    public override NearbyEdge[] Edges => edges.Value.Edges;

    public override Pole[] Poles => edges.Value.Poles;

    public override Vector3D[] Vertices => edges.Value.Vertices;

    public override double Thickness =>
        2
        * Measure
        / Bounds
            .Where(bound => bound.Face is not null)
            .SelectMany(bound => bound.Region.Reference)
            .Sum(point => point.Weight);

    public override bool IsSimple =>
        NearbyHoles.Cast<Ball>().Sum(ball => ball.Load(Frame)) <= MostLoad
        && !Array.Exists(Edges, IsSpot)
        && (Folded.Length == 0 || Unfoldings == MostUnfoldings)
        && (
            Frame.Radius < Negligible * rootRadius
            || (Gaps.Length == 0 && !edges.Value.Encircles && !(IsRough && edges.Value.HasDistantVertices))
        );

    /// <summary>
    /// Some of the places where it bends round too far, other than at its edges and the hollows that its balls fill.
    /// </summary>
    public Gap[] Gaps => gaps.Value;

    /// <inheritdoc cref="SlitCuts.Of"/>
    public (Cut Cut, double Blur)[] AlongSlits => field ??= [.. SlitCuts.Of(this, Folded)];

    /// <summary>Its surface as it was made. Its facets may since have been divided by cuts in its neighbours.</summary>
    public Shell[] Shells { get; }

    /// <summary>The list behind <see cref="Facets"/>, which the partition keeps up to date.</summary>
    public List<SpatialFacet> Surface => facets;

    /// <summary>A length that is negligible beside the patch, or lost in the rounding.</summary>
    public double Tolerance => 1e-9 * Frame.HalfWidths[^1] + 1e-11 * Frame.Radius + 1e-14 * Frame.Centre.Length;

    public IEnumerable<Bound> Bounds => Shells.SelectMany(shell => shell.Bounds);

    private Bound[] Folded => field ??= SlitCuts.Folded(this);

    private int Unfoldings =>
        parent is not { Folded: [_, ..] } ? 0
        : Array.Exists(parent.AlongSlits, along => along.Cut == parent.Division!.Cut) ? parent.Unfoldings
        : Math.Min(MostUnfoldings, parent.Unfoldings + 1);

    public override double Depth(Vector3D direction) =>
        2 * Measure / direction.Dot(direction.X * facing[0] + direction.Y * facing[1] + direction.Z * facing[2]);

    public override InteriorRule Interior(int order) => ChordRule.Of(this, order);

    public override InteriorRule ForTraining(InteriorRule rule, int degree) => PoleRule.AddTo(rule, this, degree);

    public override Outline Outline() => SpatialOutline.Of(Bounds);

    /// <summary>Whether each point lies in the patch.</summary>
    public bool[] Holds(Vector3D[] points)
    {
        bool[] holds = Array.ConvertAll(points, point => Frame.Reach(point) < 1.1 && IsInCell(point));
        if (Bounds.Any(bound => bound.Face is not null))
        {
            int[] asked = [.. Enumerable.Range(0, points.Length).Where(i => holds[i])],
                pieces = new int[asked.Length];
            geometry.Locate(Vector3D.Pack(Array.ConvertAll(asked, i => points[i])), pieces);
            for (int i = 0; i < asked.Length; i++)
            {
                holds[asked[i]] = pieces[i] == Piece;
            }
        }

        return holds;
    }

    /// <summary>
    /// The frame, and the grain that it follows. A plate keeps its thin axis, and it and all its parts follow only the
    /// part of the grain that lies in it.
    /// </summary>
    private static (PatchFrame, Vector3D?) AlongGrain(Vector3D[] points, PatchFrame tight, Vector3D? grain)
    {
        Vector3D[] choices = grain is Vector3D given ? [given, given - given.Dot(tight.Axes[2]) * tight.Axes[2]] : [];
        foreach (Vector3D axis in choices.Where(choice => choice.Length > 1e-3).Select(choice => choice.Unit))
        {
            Vector3D across = tight.Axes.Select(own => own.Cross(axis)).MaxBy(side => side.Length).Unit;
            var frame = PatchFrame.Around(points, [axis, across, axis.Cross(across)]);
            if (frame.Measure < MostSlackForGrain * tight.Measure)
            {
                return (frame, axis);
            }
        }

        return (tight, null);
    }

    /// <summary>Whether an edge is the rim of a spot on its faces that is too small for any of its units.</summary>
    private bool IsSpot(NearbyEdge edge) =>
        edge is { Touches: true, Edge.Path.IsClosed: true }
        && Math.Abs(edge.Wedge.Opening - Math.PI) < 0.1
        && edge.Edge.Path.Length < Frame.Radius;

    private bool IsInCell(Vector3D point)
    {
        for (SpatialPatch patch = this; patch.parent?.Division is Division division; patch = patch.parent)
        {
            Part[] side = division.Cut.Height(point) < 0 ? division.Below : division.Above;
            int nearest =
                side.Length > 1
                    ? Cells.Outline.Nearest(Array.ConvertAll(side, part => part.Outline), geometry.ClearOfSlits(point))
                    : 0;
            if (side[nearest].Patch != patch)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Along the parent's axes, those of the largest flat side, or the principal ones.</summary>
    private PatchFrame TightFrame(Vector3D[] points, FacetPoint[] rule)
    {
        var best = PatchFrame.Around(
            points,
            parent?.Frame.Axes ?? [Vector3D.Axis(0), Vector3D.Axis(1), Vector3D.Axis(2)]
        );
        void Try(Vector3D[] axes, double share)
        {
            var frame = PatchFrame.Around(points, axes);
            best = frame.Measure < share * best.Measure ? frame : best;
        }

        Region? largest = Bounds
            .Select(bound => bound.Region)
            .Where(region => region.Surface.IsFlat)
            .MaxBy(region => region.Reference.Sum(point => point.Weight));
        if (largest is not null)
        {
            Vector3D normal = largest.Surface.Normal,
                across =
                    largest
                        .Rim.Where(side => side.Edge.Track!.IsStraight)
                        .Select(side => side.Chord.Cross(normal))
                        .DefaultIfEmpty(normal.Perpendicular)
                        .MaxBy(side => side.Length)
                        .Unit;

            // The axes of the coordinates have no claim on a part that is turned, however slightly.
            Try([normal.Cross(across), across, normal], parent is null ? 1 - 1e-6 : ClearlyTighter);
        }

        if (Measure < ClearlyTighter * best.Measure)
        {
            Try(Ellipsoid.Of(rule).Axes, ClearlyTighter);
        }

        return best;
    }
}
