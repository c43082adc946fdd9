using System.Numerics;
using Cusp.Geometries.Curves;
using Cusp.Geometries.Fitting.Chains;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Sources;

/// <summary>Makes a 2D geometry by fitting curves through point clouds.</summary>
internal static class PlanarClouds
{
    /// <summary>
    /// Curves through unordered points. A cloud's source names it in messages. The domain is what an odd
    /// number of boundaries enclose, and "minus" is what an odd number of interfaces enclose.
    /// </summary>
    public static PlanarGeometry Build(
        IReadOnlyList<(string Source, Points Points)> interfaces,
        IReadOnlyList<(string Source, Points Points)> boundaries
    )
    {
        (string Source, Complex[] Nodes)[] rims = Ordered(boundaries),
            inner = Ordered(interfaces);
        if (rims.Concat(inner).FirstOrDefault(chain => chain.Nodes[0] != chain.Nodes[^1]) is ({ } source, { } open))
        {
            throw new CuspException(
                $"{source}: the points do not close into a loop; "
                    + $"there is a gap from {open[^1].InWords()} to {open[0].InWords()}. "
                    + "If the cloud is too sparse there, add points. "
                    + "An interface that ends on the boundary needs a mesh, a drawing or a level set."
            );
        }

        IEnumerable<Complex[]> loops = rims.Concat(inner).Select(chain => WithCorners(chain.Nodes));
        var fitter = new ChainFitter(
            [.. loops.Select(nodes => new Chain(0, 0, [], nodes, 1, new int[nodes.Length - 1], null))],
            hasEdges: false
        );
        List<Curve> curves = [.. Enumerable.Range(0, rims.Length).SelectMany(fitter.Fit)];
        int boundaryCount = curves.Count;
        curves.AddRange(Enumerable.Range(rims.Length, inner.Length).SelectMany(fitter.Fit));

        // The names only tell the two kinds of curve apart until the pieces are known.
        Rectangle box = Rectangle.Around(rims.SelectMany(chain => chain.Nodes));
        PlanarGeometry faces = ArrangedCurves.Unnamed(
            ArrangedCurves.Edges(curves, box, source => source < boundaryCount ? ["boundary"] : [])
        );
        string?[] regions = RegionsByNesting(faces);
        if (inner.Length > 0 && !(regions.Contains("minus") && regions.Contains("plus")))
        {
            throw new CuspException(
                $"{inner[0].Source}: the interface does not lie inside the boundary. "
                    + "Check that all clouds use the same units and columns."
            );
        }

        return faces.Renamed(
            regions,
            null,
            [$"Curves were fitted through the points: {fitter.Summary}.", .. fitter.Doubts],
            keepCurveNames: false
        );
    }

    // The clouds are pooled, since one curve may be spread over several files. Each chain is named by
    // its first node's file.
    private static (string, Complex[])[] Ordered(IReadOnlyList<(string Source, Points Points)> clouds)
    {
        if (clouds.Count == 0)
        {
            return [];
        }

        static bool Holds(Points points, Complex node) => points.Any(point => PlaneVectors.Of(point) == node);
        string sources = string.Join(", ", clouds.Select(cloud => cloud.Source));
        List<Complex[]> chains = CloudChains.Of(sources, Points.Join(2, clouds.Select(cloud => cloud.Points)));
        return [.. chains.Select(nodes => (clouds.First(cloud => Holds(cloud.Points, nodes[0])).Source, nodes))];
    }

    // Unlike a mesh, a cloud seldom has a point at each corner. Where one link joins two straight sides, they
    // are extended to meet.
    private static Complex[] WithCorners(Complex[] nodes)
    {
        var loop = new Stretch(nodes, true);
        List<Complex> completed = [];
        for (int i = 0; i < loop.Count; i++)
        {
            completed.Add(loop[i]);
            (double before, double after) = (loop.Turn(i), loop.Turn(i + 1));
            double bend = new[] { i - 2, i - 1, i + 2, i + 3 }.Max(j => Math.Abs(loop.Turn(j)));
            if (
                before * after > 0
                && Math.Min(Math.Abs(before), Math.Abs(after)) > 1e-6 + 100 * bend
                && Math.Abs(before + after) < 0.95 * Math.PI
            )
            {
                (Complex arriving, Complex leaving) = (loop.Chord(i - 1), loop.Chord(i + 1));
                completed.Add(loop[i] + arriving * (loop.Chord(i).Cross(leaving) / arriving.Cross(leaving)));
            }
        }

        return [.. completed, nodes[0]];
    }

    private static string?[] RegionsByNesting(PlanarGeometry faces)
    {
        ILookup<int, CurveFace> around = faces
            .Curves.SelectMany(curve => new[] { curve.Minus, curve.Plus }, (curve, piece) => (curve, piece))
            .ToLookup(pair => pair.piece, pair => pair.curve);
        Dictionary<int, (bool InDomain, bool IsMinus)> states = new() { [Geometry.Outside] = (false, false) };
        for (Queue<int> pending = new([Geometry.Outside]); pending.TryDequeue(out int piece); )
        {
            foreach (CurveFace curve in around[piece])
            {
                (int other, bool isBoundary) = (curve.Minus + curve.Plus - piece, curve.Names.Length > 0);
                if (states.TryAdd(other, (states[piece].InDomain != isBoundary, states[piece].IsMinus == isBoundary)))
                {
                    pending.Enqueue(other);
                }
            }
        }

        return
        [
            .. faces.Pieces.Select(
                (_, piece) =>
                    !states[piece].InDomain ? null
                    : states[piece].IsMinus ? "minus"
                    : "plus"
            ),
        ];
    }
}
