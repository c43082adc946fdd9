using System.Numerics;
using Cusp.Geometries.Curves;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Planar;

/// <summary>A curve with the pieces on its two sides. Either side may be <see cref="Geometry.Outside"/>.</summary>
/// <param name="Curve">The shape.</param>
/// <param name="Minus">The piece on the left.</param>
/// <param name="Plus">The piece on the right.</param>
/// <param name="Names">The groups that hold it.</param>
internal sealed record CurveEdge(Curve Curve, int Minus, int Plus, string[] Names)
{
    /// <summary>If it is boundary on both its sides, the groups that hold its right side.</summary>
    public string[]? Back { get; init; }
}

/// <summary>Assembles a <see cref="PlanarGeometry"/> from curves that meet only at their ends.</summary>
internal static class PlanarBuilder
{
    /// <summary>Edges that continue one another exactly, with the same pieces and names, become one face.</summary>
    /// <param name="edges">In any order and direction. Those that bound nothing are left out.</param>
    /// <param name="pieceNames">The names of each piece.</param>
    /// <param name="gap">Ends this near each other are one vertex, and the curves are bent to meet there.</param>
    /// <param name="notes">Sentences for the report.</param>
    /// <param name="measures">The area of each piece, or null for the area inside its curves.</param>
    public static PlanarGeometry FromEdges(
        IReadOnlyList<CurveEdge> edges,
        IReadOnlyList<string[]> pieceNames,
        double gap = 0,
        string[]? notes = null,
        IReadOnlyList<double>? measures = null
    )
    {
        CurveEdge[] dividing = [.. edges.Where(edge => edge.Minus != edge.Plus || edge.Back is not null)];
        Rectangle extent = Rectangle.Around(
            dividing.SelectMany(edge => Enumerable.Range(0, 4).Select(i => edge.Curve.Evaluate(i / 3.0).Point))
        );
        if (!(dividing.Length > 0 && extent.Diagonal is > 1e-100 and < 1e100))
        {
            throw new CuspException(
                "The geometry encloses no area, or its size is beyond 1e-100 to 1e100. "
                    + "Check its coordinates and its scale."
            );
        }

        gap = Math.Max(gap, 1e-12 * extent.Diagonal + 8 * extent.Rounding);
        var ends = new EdgeEnds(extent.Centre, gap);
        (int Start, int End)[] links =
        [
            .. dividing.Select(edge =>
                (ends.VertexAt(edge.Curve.Evaluate(0).Point), ends.VertexAt(edge.Curve.Evaluate(1).Point))
            ),
        ];
        ILookup<int, int> meeting = links.SelectMany(link => new[] { link.Start, link.End }).ToLookup(vertex => vertex);
        var network = new CurveNetwork(ends.Vertices);
        foreach ((CurveEdge edge, (int start, int end)) in dividing.Zip(links))
        {
            Complex vertex = ends.Vertices[start];
            if (
                start != end
                || Enumerable.Range(1, 6).Any(i => (edge.Curve.Evaluate(i / 7.0).Point - vertex).Length() > 2 * gap)
            )
            {
                Curve curve = EdgeEnds.Bent(edge.Curve, vertex, ends.Vertices[end], extent.Rounding);
                bool isLoop = edge.Curve.IsLoop && start == end && meeting[start].Count() == 2;
                Panel[] panels = ArcLength.Panels(curve, extent.Rounding) is [_, ..] and var found
                    ? [.. found]
                    : throw new CuspException(
                        $"The curve that starts at {vertex.InWords()} has no length that can be computed. "
                            + "Check it for coordinates, knots or weights of wildly different sizes."
                    );
                (int from, int to) = isLoop ? (-1, -1) : (start, end);
                network.Add(edge.Minus, edge.Back is null ? edge.Plus : Geometry.Outside, edge.Names, panels, from, to);
                if (edge.Back is not null)
                {
                    network.Add(Geometry.Outside, edge.Plus, edge.Back, panels, from, to);
                }
            }
        }

        (CurveFace[] curves, Complex[] vertices) = network.Finish(_ => true);
        if (curves.Length == 0)
        {
            throw new CuspException("Every curve is shorter than the gap that may be closed. Lower join_tolerance.");
        }

        var locator = new CurveLocator(curves, pieceNames.Count);
        return new PlanarGeometry(PlanarPieces.Describe(locator, pieceNames, measures), curves, vertices, locator)
        {
            Notes = notes ?? [],
        };
    }
}
