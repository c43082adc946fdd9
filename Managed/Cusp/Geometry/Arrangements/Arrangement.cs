using System.Numerics;
using Cusp.Geometries.Curves;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Arrangements;

/// <summary>A curve with the faces on its two sides. Either may be <see cref="Geometry.Outside"/>.</summary>
/// <param name="Curve">The shape.</param>
/// <param name="Sources">The input curves that run along it.</param>
/// <param name="Left">The face on its left.</param>
/// <param name="Right">The face on its right.</param>
internal sealed record ArrangedEdge(Curve Curve, int[] Sources, int Left, int Right);

/// <summary>
/// The faces that a set of curves divides the plane into. The curves may cross, touch, overlap and leave gaps.
/// </summary>
/// <param name="Edges">The outlines of the faces. Their ends meet to within rounding.</param>
/// <param name="Areas">The area of each face, less the faces inside it.</param>
/// <param name="Bounds">The tightest rectangle round all the curves.</param>
internal sealed record Arrangement(ArrangedEdge[] Edges, double[] Areas, Rectangle Bounds)
{
    // As shares of the figure's diagonal. Drawings often hold only six or seven digits.
    private const double SamePoint = 2e-6;
    private const double UsualGap = 1e-4;
    private const double WidestReportedGap = 0.05;

    private const int MostDescribed = 200;
    private const int JoinRounds = 3;

    /// <summary>The number of ends that are still loose.</summary>
    public int LooseCount { get; private init; }

    /// <summary>The loose ends, narrowest gap first; only some of them if there are hundreds.</summary>
    public LooseEnd[] LooseEnds { get; private init; } = [];

    /// <summary>The ends that were moved to close a gap.</summary>
    public LooseEnd[] Joined { get; private init; } = [];

    /// <summary>The parts of curves that have the same face on both sides.</summary>
    public ArrangedEdge[] Unused { get; private init; } = [];

    /// <summary>Those of them that have a loose end.</summary>
    public ArrangedEdge[] Loose { get; private init; } = [];

    /// <param name="curves">At least one smooth curve.</param>
    /// <param name="gap">
    /// A loose end this near another curve is joined to it; null to choose a width from the figure's size.
    /// </param>
    public static Arrangement Of(IReadOnlyList<Curve> curves, double? gap = null)
    {
        Rectangle bounds = CurveArc.Along(curves).Select(arc => arc.TightBox()).Aggregate((all, box) => all.With(box));
        double size = bounds.Diagonal,
            rounding = Math.Max(bounds.Rounding, 1e-120);
        double tolerance = Math.Max(Math.Min(SamePoint * size, gap ?? size), 1000 * rounding);
        (List<Complex> vertices, List<Link> links) = CurveCutter.Cut(curves, curve => [curve], tolerance, rounding);
        List<LooseEnd> joined = [];
        for (int round = 0; ; round++)
        {
            (int[] faces, double[] areas) = new FaceTracer(vertices, links).Trace();
            var loose = new LooseEnds(vertices, links, faces, size);
            Dictionary<int, Complex> moves = round < JoinRounds ? loose.Moves(gap ?? UsualGap * size) : [];
            if (moves.Count == 0)
            {
                ArrangedEdge EdgeOf(Link link, int i) =>
                    new(link.Curve, [.. link.Sources.Distinct()], faces[2 * i], faces[2 * i + 1]);
                LooseEnd Describe(int vertex) => loose.Describe(vertex, WidestReportedGap * size);
                ILookup<bool, ArrangedEdge> byDividing = links.Select(EdgeOf).ToLookup(edge => edge.Left != edge.Right);
                return new Arrangement([.. byDividing[true]], areas, bounds)
                {
                    LooseCount = loose.Vertices.Length,
                    LooseEnds = [.. loose.Vertices.Take(MostDescribed).Select(Describe).OrderBy(end => end.Gap)],
                    Joined = [.. joined],
                    Unused = [.. byDividing[false]],
                    Loose = [.. loose.Vertices.Select(loose.LinkAt).Select(i => EdgeOf(links[i], i))],
                };
            }

            // Only the last link of a curve is bent, so the junctions along the rest of it stay where they are.
            joined.AddRange(moves.Select(move => loose.Describe(move.Key, 0) with { Nearest = move.Value }));
            Complex Moved(int vertex) => moves.GetValueOrDefault(vertex, vertices[vertex]);
            Link[] before = [.. links];
            Curve[] bent =
            [
                .. before.Select(link =>
                    CurvePart.Between(link.Curve, 0, 1, Moved(link.Start), Moved(link.End), rounding)
                ),
            ];
            (vertices, links) = CurveCutter.Cut(bent, link => before[link].Sources, tolerance, rounding);
        }
    }
}
