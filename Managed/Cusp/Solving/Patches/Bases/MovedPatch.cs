using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// A patch in the coordinates y = M (x - origin), where M is symmetric and keeps volumes: those in which a tensor beta
/// is a scalar, or those of the far side of a periodic cell. It has a frame and singular places, but no facets.
/// </summary>
internal sealed class MovedPatch : Patch
{
    /// <summary>The frame is taken from a few points, and widened by this factor to hold the rest.</summary>
    private const double Slack = 1.03;

    private static readonly RuleOrder FewPoints = new(3, double.PositiveInfinity, 0.1);

    private readonly Patch patch;
    private readonly Tensor inverse;

    private MovedPatch(Patch patch, Vector3D origin, Tensor map)
        : base(patch.Piece)
    {
        (this.patch, Origin, Map, inverse) = (patch, origin, map, map.Power(-1, patch.Frame.Dimension));
        bool isRigid = map == Tensor.Identity;
        Frame = isRigid ? patch.Frame with { Centre = To(patch.Frame.Centre) } : StretchedFrame();
        NearbyHoles = isRigid ? [.. patch.NearbyHoles.Select(hole => hole with { Centre = To(hole.Centre) })] : [];
        Apex = patch.Apex is Apex apex
            ? apex with
            {
                Position = To(apex.Position),
                Facing = apex.Facing is Vector3D way ? (map * way).Unit : null,
            }
            : null;
        Poles =
        [
            .. patch.Poles.Select(pole =>
                pole with
                {
                    Centre = To(pole.Centre),
                    Vertex = To(pole.Vertex),
                    Distance =
                        pole.Distance
                        * (pole.Centre == pole.Vertex ? 1 : (map * (pole.Centre - pole.Vertex).Unit).Length),
                }
            ),
        ];
        Edges =
        [
            .. patch.Edges.Select(edge =>
                isRigid ? edge with { Chart = edge.Chart with { Origin = To(edge.Chart.Origin) } } : Stretched(edge)
            ),
        ];
    }

    public Vector3D Origin { get; }

    public Tensor Map { get; }

    public override PatchFrame Frame { get; }

    public override Apex? Apex { get; }

    public override NearbyEdge[] Edges { get; }

    public override Pole[] Poles { get; }

    public override double Measure => patch.Measure;

    /// <summary>Its depth along the lines of the patch's own rules.</summary>
    public double LineDepth => Depth(Normal(patch.Frame.Axes[^1]).Normal);

    public override IEnumerable<Facet> Facets => [];

    public override IEnumerable<Hole> RoundHoles => [];

    public override Hole? Hole =>
        Map == Tensor.Identity && patch.Hole is Hole own ? own with { Centre = To(own.Centre) } : null;

    public override bool IsSimple => patch.IsSimple;

    public static MovedPatch Shifted(Patch patch, Vector3D shift) => new(patch, -shift, Tensor.Identity);

    /// <summary>In the coordinates that make a tensor's shape the identity.</summary>
    public static MovedPatch Isotropic(Patch patch, Tensor shape) =>
        new(patch, patch.Apex?.Position ?? patch.Frame.Centre, shape.Power(-0.5, patch.Frame.Dimension));

    public Vector3D To(Vector3D point) => Map * (point - Origin);

    public Vector3D Back(Vector3D place) => Origin + inverse * place;

    /// <summary>What becomes of a surface's unit normal, and of a unit of its area.</summary>
    public (Vector3D Normal, double Area) Normal(Vector3D normal) =>
        inverse * normal is var turned ? (turned.Unit, turned.Length) : default;

    public override double Depth(Vector3D direction) =>
        Map * direction is var own ? patch.Depth(own.Unit) * own.Length : 0;

    public override InteriorRule Interior(int order) =>
        patch.Interior(order) is var rule ? rule with { Positions = Array.ConvertAll(rule.Positions, To) } : rule;

    public override Outline Outline() => throw new NotSupportedException();

    /// <summary>Along the principal axes of its surface.</summary>
    private PatchFrame StretchedFrame()
    {
        FacetPoint[] rule = [.. patch.Facets.SelectMany(facet => facet.Rule(FewPoints))];
        Vector3D[] places = Array.ConvertAll(rule, point => To(point.Position));
        Vector3D middle = To(patch.Frame.Centre);
        Tensor spread = places
            .Zip(rule, (place, point) => Tensor.Outer(point.Weight, place - middle))
            .Aggregate((a, b) => a + b);
        var frame = PatchFrame.Around(places, [.. spread.Principal(patch.Frame.Dimension).Select(own => own.Axis)]);
        return frame with { HalfWidths = Array.ConvertAll(frame.HalfWidths, half => Slack * half) };
    }

    /// <summary>
    /// A straight edge keeps the plane of its branch cut. A circle becomes an ellipse, which has no units.
    /// </summary>
    private NearbyEdge Stretched(NearbyEdge edge)
    {
        (EdgeChart chart, (double sin, double cos)) = (edge.Chart, Math.SinCos(edge.Sweep));
        Vector3D tangent = (Map * chart.Tangent).Unit,
            middle = tangent.Cross(Map * chart.Middle).Cross(tangent).Unit;
        return edge with
        {
            Chart = new EdgeChart(To(chart.Origin), tangent, middle, default),
            HasUnits = edge.HasUnits && chart.IsStraight,
            Sweep = edge.IsHalfLine ? tangent.AngleTo(Map * (cos * chart.Tangent - sin * chart.Middle)) : Math.PI,
        };
    }
}
