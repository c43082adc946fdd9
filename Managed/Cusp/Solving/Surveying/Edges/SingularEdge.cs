using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Surveying;

/// <summary>
/// A smooth curve of a 3D geometry along which u may be singular: faces meet at an angle there, or a condition changes.
/// It runs from vertex to vertex, or is closed.
/// </summary>
internal sealed class SingularEdge
{
    /// <summary>Below this exponent polynomials alone converge too slowly.</summary>
    public const double SevereExponent = 0.95;

    /// <summary>Exponents that differ by more than this along an edge count as varying.</summary>
    private const double LeastVariation = 2e-3;

    private readonly (CrossSection Section, EdgeWedge[] Wedges)[] stations;

    /// <param name="chain">Its seams, in order.</param>
    /// <param name="sections">Cross-sections along it.</param>
    public SingularEdge(HalfEdge[] chain, CrossSection[] sections)
    {
        (Seams, Path) = ([.. chain.Select(side => side.Edge)], new EdgePath(chain));
        Ends = Path.IsClosed ? [] : [chain[0].From, chain[^1].To];
        Exponent = sections.Min(section => section.Exponent);
        double[] least =
        [
            .. sections.Select(section => section.Fans.SelectMany(fan => fan.Exponents).DefaultIfEmpty().Min()),
        ];
        bool varies = least.Max() - least.Min() > LeastVariation;
        stations = Array.ConvertAll(sections, section => (section, section.Wedges(varies)));
        HasConstantData = sections.All(section => section.HasConstantData);
        Layer = sections.Min(section => section.Layer);
        Pieces = [.. stations[0].Wedges.Select(wedge => wedge.Piece).Distinct()];
    }

    public HashSet<Edge> Seams { get; }

    public EdgePath Path { get; }

    /// <summary>Its first and last vertex; none if it is closed.</summary>
    public Vertex[] Ends { get; }

    /// <summary>The pieces that meet there.</summary>
    public int[] Pieces { get; }

    /// <summary>The least power of the distance with which u is not smooth; 0 where the data jumps.</summary>
    public double Exponent { get; }

    /// <inheritdoc cref="CrossSection.Layer"/>
    public double Layer { get; }

    /// <inheritdoc cref="CrossSection.HasConstantData"/>
    public bool HasConstantData { get; }

    /// <summary>Whether the gradient is unbounded there, or steep within a thin layer.</summary>
    public bool IsSevere => Exponent < SevereExponent || Layer < Path.Length / 4;

    /// <summary>
    /// Whether it will slow polynomials down. A straight, mild edge may not, if the data was made to fit it.
    /// </summary>
    public bool IsSlowing => IsSevere || (Exponent < 1.5 && (HasConstantData || !Path.IsStraight));

    /// <summary>Those of its cross-sections.</summary>
    public IEnumerable<Step> Steps =>
        stations.SelectMany(station => Fan.StepsOf(station.Section.Fans, Vector3D.Pack([station.Section.Position])[0]));

    /// <summary>The wedges at a point of it, turned from the nearest cross-section to the tangent there.</summary>
    public IEnumerable<EdgeWedge> WedgesAt(Vector3D point, Vector3D tangent)
    {
        (CrossSection section, EdgeWedge[] wedges) = stations.MinBy(station =>
            (station.Section.Position - point).Length
        );
        Vector3D between = (section.Tangent + tangent).Unit;
        return wedges.Select(wedge => wedge with { Middle = wedge.Middle - 2 * wedge.Middle.Dot(between) * between });
    }
}
