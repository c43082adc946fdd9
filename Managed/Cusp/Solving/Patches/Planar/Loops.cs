using System.Numerics;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Planar;

/// <summary>Closed chains of sides.</summary>
internal static class Loops
{
    /// <summary>Joins sides end to start; null if they do not close.</summary>
    public static List<List<Side>>? Trace(IReadOnlyCollection<Side> sides)
    {
        ILookup<Node, Side> leaving = sides.ToLookup(side => side.Start);
        HashSet<Side> used = [];
        List<List<Side>> loops = [];
        foreach (Side first in sides.Where(side => !used.Contains(side)))
        {
            List<Side> loop = [];
            for (Side side = first; loop.Count == 0 || side != first; side = Next(side, [.. leaving[side.End]]))
            {
                if (!used.Add(side) || !leaving.Contains(side.End))
                {
                    return null;
                }

                loop.Add(side);
            }

            loops.Add(loop);
        }

        return loops;
    }

    /// <summary>Positive for a loop round a patch, and negative for one round a hole.</summary>
    public static double Area(List<Side> loop)
    {
        Complex origin = loop[0].Start.Position;
        return loop.Sum(side =>
            (side.Start.Position - origin).Cross(side.End.Position - side.Start.Position) / 2
            + side.Sign * side.Stretch.SegmentArea
        );
    }

    /// <summary>Whether it runs round a patch. One round both sides of a slit has no area but for rounding.</summary>
    public static bool IsOuter(List<Side> loop) =>
        Area(loop)
        > (loop.TrueForAll(side => side.IsSlit) ? 1e-8 * Math.Pow(loop.Sum(side => side.Stretch.Length), 2) : 0);

    /// <summary>Where a patch touches itself, the side that closes the wedge which another has opened.</summary>
    private static Side Next(Side arriving, Side[] leaving)
    {
        if (leaving.Length == 1)
        {
            return leaving[0];
        }

        // Chords, unlike tangents, tell the two sides of a cusp apart.
        double near = 0.01 * leaving.Append(arriving).Min(side => side.Stretch.Length);
        Complex back = arriving.Reversed.Chord(near);
        return leaving.MinBy(side =>
            side.Retraces(arriving) ? Math.Tau
            : side.Chord(near).AngleTo(back) is var angle && angle > 0 ? angle
            : angle + Math.Tau
        );
    }
}
