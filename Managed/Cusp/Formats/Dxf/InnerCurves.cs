using Cusp.Geometries;
using Cusp.Geometries.Arrangements;
using Cusp.Geometries.Planar;

namespace Cusp.Formats;

/// <summary>
/// Decides which curves inside a drawing a condition on their layer holds on. A layer that outlines a part often runs
/// on between its neighbours, so one that has some of the boundary gives only its loose curves. Any other gives all.
/// </summary>
/// <param name="arrangement">The drawing's curves.</param>
/// <param name="edgeOf">Gives an edge its layers as names.</param>
internal sealed class InnerCurves(Arrangement arrangement, Func<ArrangedEdge, CurveEdge> edgeOf)
{
    private readonly HashSet<int> outlining = [.. arrangement.Edges.SelectMany(edge => edge.Sources)];
    private readonly HashSet<string> looseLayers = [.. arrangement.Loose.SelectMany(edge => edgeOf(edge).Names)];

    /// <summary>The length that a condition on each layer would hold on, if no face were a hole.</summary>
    public (string Name, double Measure)[] Measures() =>
        InnerGroups.Sum(
            from edge in WithLayers(_ => false)
            where edge.Layers.Length > 0
            select (edge.Layers, Length(edge.Edge))
        );

    /// <summary>Every edge, with those that some layers give made boundary on both their sides.</summary>
    public CurveEdge[] Opened(IReadOnlySet<string> named, Func<int, bool> isHole) =>
        [
            .. from each in WithLayers(isHole)
            let layers = Array.FindAll(each.Layers, named.Contains)
            select layers.Length > 0 ? each.Edge with { Names = layers, Back = layers } : each.Edge,
        ];

    private static double Length(CurveEdge edge) => CurveArc.Along([edge.Curve]).Sum(arc => arc.Length);

    /// <summary>Each edge, with the layers that would open it.</summary>
    private IEnumerable<(CurveEdge Edge, string[] Layers)> WithLayers(Func<int, bool> isHole)
    {
        bool IsSolid(int face) => face != Geometry.Outside && !isHole(face);
        HashSet<string> bounding =
        [
            .. arrangement
                .Edges.Where(edge => IsSolid(edge.Left) != IsSolid(edge.Right))
                .SelectMany(edge => edgeOf(edge).Names),
        ];
        foreach (ArrangedEdge arranged in arrangement.Edges.Concat(arrangement.Unused))
        {
            CurveEdge edge = edgeOf(arranged);
            bool isLoose = !arranged.Sources.Any(outlining.Contains),
                isSlip =
                    !isLoose && edge.Minus == edge.Plus && Length(edge) < LooseEnds.Slip * arrangement.Bounds.Diagonal;
            bool Opens(string layer) => !bounding.Contains(layer) || (isLoose && looseLayers.Contains(layer));
            yield return (
                edge,
                IsSolid(edge.Minus) && IsSolid(edge.Plus) && !isSlip ? Array.FindAll(edge.Names, Opens) : []
            );
        }
    }
}
