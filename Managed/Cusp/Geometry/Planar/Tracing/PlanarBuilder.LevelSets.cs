using System.Numerics;
using Cusp.Numerics;

namespace Cusp.Geometries;

internal static partial class PlanarBuilder
{
    private static readonly string[] SideNames = ["ymin", "xmax", "ymax", "xmin"];

    /// <summary>The part of a box where <paramref name="domain"/> is negative, divided by the zeros of <paramref name="levelSet"/>.</summary>
    public static PlanarGeometry FromLevelSet(double[] lower, double[] upper, LevelSet? levelSet, LevelSet? domain)
    {
        var box = new Rectangle(lower[0], lower[1], upper[0], upper[1]);
        Complex[] corners = [new(box.Left, box.Bottom), new(box.Right, box.Bottom), new(box.Right, box.Top), new(box.Left, box.Top)];
        List<Curve> curves = [.. corners.Select((corner, i) => new Segment(corner, corners[(i + 1) % 4]))];
        ZeroSeeds? AddZeros(LevelSet? function, string name)
        {
            if (function is null)
            {
                return null;
            }

            var zeros = new ZeroSet(function, box, name);
            var grid = new ZeroSeeds(zeros);
            curves.AddRange(ZeroTracer.Trace(zeros, grid));
            return grid;
        }

        ZeroSeeds? domainGrid = AddZeros(domain, "domain");
        int boundaryCount = curves.Count;
        ZeroSeeds? levelGrid = AddZeros(levelSet, "level_set");

        PlanarGeometry faces = Divided(
            curves, 1e-9 * box.Diagonal, source => source < 4 ? [SideNames[source]] : source < boundaryCount ? ["domain"] : []);
        double[] inside = [.. faces.Pieces.SelectMany(piece => piece.InsidePoint)];
        (double[]? depths, double[]? levels) = (domain?.Evaluate(inside, 0).Values, levelSet?.Evaluate(inside, 0).Values);
        string?[] regions = [.. faces.Pieces.Select((_, i) => depths?[i] >= 0 ? null : levels?[i] < 0 ? "minus" : "plus")];
        if (regions.All(region => region is null))
        {
            throw new CuspException("domain is not negative anywhere in the box. It must be negative inside the domain, and the box must hold the domain.");
        }

        double blur = 1e-5 * box.Diagonal + 10 * Math.Max(levelSet?.Uncertainty ?? 0, domain?.Uncertainty ?? 0);
        RequireSigns(domainGrid, "domain", blur, point => faces.Locate(point) is int piece and not Geometry.Outside ? regions[piece] is not null : null);
        RequireSigns(levelGrid, "level_set", blur, point => faces.Locate(point) is int piece and not Geometry.Outside && regions[piece] is string region ? region == "minus" : null);
        if (levelSet is not null && !(regions.Contains("minus") && regions.Contains("plus")))
        {
            throw new CuspException(
                $"level_set is {(regions.Contains("plus") ? "never negative" : "negative everywhere")} in the domain, so there is no interface. "
                + "It must be negative on one side of the interface and positive on the other.");
        }

        return faces.Renamed(regions, levelSet, []);
    }

    // The faces that some curves divide the plane into, as yet unnamed. Of curves that overlap, the first gives the names.
    private static PlanarGeometry Divided(List<Curve> curves, double gap, Func<int, string[]> names)
    {
        var arrangement = Arrangement.Of(curves, gap);
        CurveEdge[] edges = [.. arrangement.Edges.Select(edge => new CurveEdge(edge.Curve, edge.Left, edge.Right, names(edge.Sources.Min())))];
        return Assemble(edges, [.. arrangement.Areas.Select(_ => new[] { "plus" })], 0, []);
    }

    // A curve that was missed or left open would otherwise give the wrong shape without a word.
    private static void RequireSigns(ZeroSeeds? grid, string name, double blur, Func<Complex, bool?> isNegative)
    {
        for (int i = 0; grid is not null && i < grid.Nodes.Length; i++)
        {
            Jet jet = grid.Values;
            if (Math.Abs(jet.Values[i]) > blur * ZeroSet.Gradient(jet, i).Length() && isNegative(grid.Nodes[i]) == jet.Values[i] >= 0)
            {
                throw new CuspException(
                    $"The zeros of {name} could not be traced round {grid.Nodes[i].InWords()}. They must be curves that close or reach the box, "
                    + "with a gradient that is not zero along them. Use a function more like a signed distance, or a mesh.");
            }
        }
    }
}
