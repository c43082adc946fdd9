using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Spatial.Panels;

/// <summary>A closed chain of edges in order, and the same as smooth arcs from corner to corner.</summary>
internal sealed record Loop(HalfEdge[] Edges, Arc[] Arcs)
{
    /// <summary>The loops of a rim; null if a curve of it cannot be followed.</summary>
    public static Loop[]? Of(HalfEdge[] rim, Vector3D front, double tolerance)
    {
        List<Loop> loops = [];
        foreach (HalfEdge[] chain in Polygon.Chains(rim, front))
        {
            List<Arc> arcs = [];
            foreach ((Track track, List<Vector3D> points) in Runs(chain, tolerance))
            {
                if (
                    (track.IsStraight ? Trace.Line(points[0], points[^1]) : Trace.Along(track, points, tolerance))
                    is not Trace trace
                )
                {
                    return null;
                }

                arcs.Add(new Arc(trace));
            }

            loops.Add(new Loop(chain, [.. arcs]));
        }

        return [.. loops];
    }

    /// <summary>Joins the edges that follow one curve, or lie in one line.</summary>
    private static List<(Track Track, List<Vector3D> Points)> Runs(HalfEdge[] chain, double tolerance)
    {
        List<(Track Track, List<Vector3D> Points)> runs = [];
        bool Continues(Track track, Vector3D end) =>
            runs[^1] is var (last, points) && last.IsStraight && track.IsStraight
                ? Distances.ToSegment(points[^1], points[0], end)
                    <= tolerance + 4 * Math.Max(last.Uncertainty, track.Uncertainty)
                : runs[^1].Track == track;

        foreach (HalfEdge side in chain)
        {
            if (runs.Count == 0 || !Continues(side.Edge.Track!, side.To.Position))
            {
                runs.Add((side.Edge.Track!, [side.From.Position]));
            }

            runs[^1].Points.Add(side.To.Position);
        }

        if (runs.Count > 1 && Continues(runs[0].Track, runs[0].Points[^1]))
        {
            runs[^1].Points.AddRange(runs[0].Points.Skip(1));
            runs.RemoveAt(0);
        }

        return runs;
    }
}
