using System.Numerics;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Planar;

/// <summary>Finds the piece that holds a point, and the nearest curve. Thread-safe.</summary>
internal sealed class CurveLocator
{
    // More than the depth of a tree that is split at medians.
    private const int MostPending = 40;

    private readonly PanelArc[] arcs;
    private readonly BoxTree<Rectangle> tree;
    private readonly double rounding;
    private readonly double greatestSlack;
    private readonly int pieceCount;

    public CurveLocator(IEnumerable<CurveFace> curves, int pieceCount)
    {
        arcs = [.. curves.SelectMany(PanelArc.Of)];
        this.pieceCount = pieceCount;
        rounding = 2 * arcs.Aggregate(Rectangle.Empty, (box, arc) => box.With(arc.Box)).Rounding;
        greatestSlack = arcs.Where(arc => arc.Curve.IsBoundary).Select(arc => arc.Slack).DefaultIfEmpty().Max();
        tree = new BoxTree<Rectangle>(Array.ConvertAll(arcs, arc => arc.Box), TreeSplit.Median, rounding);
    }

    /// <summary>In an order in which neighbours are near in space.</summary>
    public IEnumerable<PanelArc> Arcs => tree.Order().Select(index => arcs[index]);

    /// <summary>
    /// The crossing-number test: follows a ray to the right through the polygons of chords, adding up the changes of
    /// piece, and corrects for the slivers between the chords and the curves. A point on a curve is in its minus piece.
    /// </summary>
    public int Locate(Complex point)
    {
        int piece = Geometry.Outside;
        ReadOnlySpan<BoxTree<Rectangle>.Node> nodes = tree.Nodes;

        // The walk of BoxTree.Meeting, written out for a ray, since the solver spends much time here.
        for (int i = 0; i < nodes.Length; )
        {
            ref readonly BoxTree<Rectangle>.Node node = ref nodes[i];
            if (
                !(point.Imaginary >= node.Box.Bottom && point.Imaginary <= node.Box.Top && point.Real <= node.Box.Right)
            )
            {
                i = node.Next;
                continue;
            }

            i++;
            if (!node.IsLeaf)
            {
                continue;
            }

            // A point exactly on a chord counts as moved a little to the right and far less upwards, here and below.
            PanelArc arc = arcs[node.Item];
            Complex chord = arc.Chord;
            double cross = chord.Cross(point - arc.From);
            bool left = cross != 0 ? cross > 0 : chord.Imaginary < 0 || (chord.Imaginary == 0 && chord.Real > 0);
            bool straddles = (arc.From.Imaginary > point.Imaginary) != (arc.To.Imaginary > point.Imaginary);
            int change = arc.Curve.Minus - arc.Curve.Plus;
            if (straddles && left == chord.Imaginary > 0)
            {
                piece += left ? change : -change;
            }

            if (point.Real < node.Box.Left)
            {
                continue;
            }

            double length = chord.Length(),
                along = chord.Dot(point - arc.From) / length,
                offset = cross / length;
            if (Math.Abs(offset) <= arc.Bulge + rounding && along >= -rounding && along <= length + rounding)
            {
                double gap = arc.Bulge > 0 ? offset - arc.Height(along / length) : offset;
                if (Math.Abs(gap) <= rounding)
                {
                    return arc.Curve.Minus;
                }

                piece +=
                    left == gap > 0 ? 0
                    : left ? -change
                    : change;
            }
        }

        // The sum can stray only between curves that cross one another, as badly drawn ones may very slightly.
        return piece >= Geometry.Outside && piece < pieceCount ? piece : Nearest(point).Curve.Minus;
    }

    /// <summary>By branch and bound, taking the nearer child of each node first.</summary>
    public CurveFoot Nearest(Complex point)
    {
        ReadOnlySpan<BoxTree<Rectangle>.Node> nodes = tree.Nodes;
        var best = new CurveFoot(arcs[0].Curve, 0, arcs[0].Curve.Start, double.PositiveInfinity);
        Span<int> pending = stackalloc int[MostPending];
        pending[0] = 0;
        for (int count = 1; count > 0; )
        {
            int i = pending[--count];
            if (!(nodes[i].Box.SquaredDistance(point) < best.Distance * best.Distance))
            {
                continue;
            }

            if (nodes[i].IsLeaf)
            {
                CurveFoot foot = arcs[nodes[i].Item].Nearest(point);
                best = foot.Distance < best.Distance ? foot : best;
                continue;
            }

            (int first, int second) = (i + 1, nodes[i + 1].Next);
            bool firstIsNearer = nodes[first].Box.SquaredDistance(point) <= nodes[second].Box.SquaredDistance(point);
            pending[count++] = firstIsNearer ? second : first;
            pending[count++] = firstIsNearer ? first : second;
        }

        return best;
    }

    /// <summary>The distance to the nearest slit, if that is within a margin.</summary>
    public double? DistanceToSlit(Complex point, double margin)
    {
        List<int> found = [];
        tree.Find(Rectangle.Around(point, margin), found);
        return found
            .Where(index => arcs[index].Curve.IsSlit)
            .Select(double? (index) => arcs[index].Nearest(point).Distance)
            .Where(distance => distance <= margin)
            .Min();
    }

    /// <summary>The piece behind the nearest boundary curve within a margin, plus its own slack, of a point.</summary>
    public int PieceNear(Complex point, double margin)
    {
        (int piece, double nearest) = (Geometry.Outside, double.PositiveInfinity);
        foreach (int index in tree.Meeting(Rectangle.Around(point, margin + greatestSlack)))
        {
            PanelArc arc = arcs[index];
            double distance = arc.Curve.IsBoundary ? arc.Nearest(point).Distance : double.PositiveInfinity;
            if (distance <= margin + arc.Slack && distance < nearest)
            {
                (piece, nearest) = (arc.Curve.Minus, distance);
            }
        }

        return piece;
    }
}
