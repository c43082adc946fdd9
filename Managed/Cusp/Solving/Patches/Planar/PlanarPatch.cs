using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Planar;

/// <summary>A patch in 2D: a loop of sides round it, and one round each of its holes.</summary>
internal sealed class PlanarPatch : Patch
{
    /// <summary>Polynomials converge slowly on a patch whose rim turns away from it by more.</summary>
    private const double MostConcavity = 0.7 * Math.PI;

    /// <summary>
    /// Multipoles converge slowly round a hole whose greatest radius is more than this times its least.
    /// </summary>
    public const double MostHoleAspect = 1.15;

    /// <summary>The parent's axes are kept unless others give a box of less than this share of the area.</summary>
    private const double ClearlyTighter = 0.85;

    private const int AxesTried = 4;

    private readonly List<List<Side>> loops;
    private readonly double perimeter;
    private readonly Complex squaredTangent;

    /// <param name="piece">Its piece.</param>
    /// <param name="loops">The outer loop first.</param>
    /// <param name="heading">An axis of the patch that it was cut from.</param>
    public PlanarPatch(int piece, List<List<Side>> loops, Complex heading)
        : base(piece)
    {
        this.loops = loops;
        foreach (Side side in Sides)
        {
            (perimeter, squaredTangent) = (
                perimeter + side.Stretch.Length,
                squaredTangent + side.Stretch.SquaredTangent
            );
            _ = side.IsForward ? side.Facet.Minus = this : side.Facet.Plus = this;
        }

        Measure = loops.Sum(Loops.Area);
        Frame = FrameOf(loops[0], heading);
        Hole = loops.Count == 2 ? RoundHole(loops[1]) : null;
        int corners = Sides.Count(side => side.Start.Singularity is not null);
        Apex = corners == 1 && loops.Count == 1 ? ApexOf(loops[0]) : null;
        bool isPlain = loops.Count == 1 ? corners <= 1 : Hole is not null && corners == 0;
        Tip = corners == 1 ? TipOf(loops[0]) : null;
        IsSimple = isPlain && Tip is null && loops[0].Sum(side => side.Concavity) <= MostConcavity;
    }

    public override PatchFrame Frame { get; }

    public override double Measure { get; }

    public override Hole? Hole { get; }

    public override IEnumerable<Hole> RoundHoles => loops.Skip(1).Select(RoundHole).OfType<Hole>();

    public override Apex? Apex { get; }

    public override bool IsSimple { get; }

    /// <summary>
    /// The side that leaves its only corner, if it wraps round the tip of a slit there. No ray from that misses it.
    /// </summary>
    public Side? Tip { get; }

    public IReadOnlyList<List<Side>> Rim => loops;

    public IEnumerable<Side> Sides => loops.SelectMany(loop => loop);

    public override IEnumerable<Facet> Facets => Sides.Select(side => side.Facet);

    /// <summary>The hole within an inner loop, if it is round and has no corner.</summary>
    public static Hole? RoundHole(List<Side> loop)
    {
        Complex[] polygon = [.. loop.SelectMany(side => side.Polygon)];
        (Complex moment, double area) = (0, 0);
        for (int i = 2; i < polygon.Length; i++)
        {
            (Complex a, Complex b) = (polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
            (moment, area) = (moment + a.Cross(b) * (a + b) / 3, area + a.Cross(b));
        }

        Complex centre = polygon[0] + moment / area;
        double least = polygon.Min(point => (point - centre).Length());
        bool isRound = polygon.Max(point => (point - centre).Length()) <= MostHoleAspect * least;
        return isRound && loop.TrueForAll(side => side.Start.Singularity is null)
            ? new Hole(centre.InSpace(), least)
            : null;
    }

    // (n . normal)^2 = (1 - Re(tangent^2 conj(n)^2)) / 2.
    public override double Depth(Vector3D direction)
    {
        Complex n = direction.InPlane();
        double facing = (perimeter - squaredTangent.Dot(n * n)) / 2;
        return Math.Min(2 * Measure / Math.Max(facing, double.Epsilon), 2 * Frame.HalfExtent(direction));
    }

    public override InteriorRule Interior(int order) => new SlabRule(this).Of(order);

    public override Outline Outline() => new PlanarOutline(Sides);

    public void Replace(Side side, Side[] parts)
    {
        foreach (List<Side> loop in loops)
        {
            if (loop.IndexOf(side) is >= 0 and int index)
            {
                loop.RemoveAt(index);
                loop.InsertRange(index, parts);
                return;
            }
        }
    }

    private static PatchFrame FrameOf(List<Side> loop, Complex heading)
    {
        Vector3D[] polygon = [.. loop.SelectMany(side => side.Polygon).Select(point => point.InSpace())];
        PatchFrame Along(Complex axis) => PatchFrame.Around(polygon, [axis.InSpace(), axis.Left().InSpace()]);
        static Complex Direction(Side side) =>
            side.Stretch.IsStraight ? side.Heading : side.End.Position - side.Start.Position;

        PatchFrame inherited = Along(heading);
        IEnumerable<Complex> axes = loop.OrderByDescending(side => side.Stretch.Length)
            .Take(AxesTried)
            .Select(Direction);
        PatchFrame? tightest = axes.Where(axis => axis != 0)
            .Select(axis => Along(axis.Unit()))
            .MinBy(box => box.Measure);
        return tightest?.Measure < ClearlyTighter * inherited.Measure ? tightest : inherited;
    }

    private static Side? TipOf(List<Side> loop) =>
        loop.Where((side, i) => side.Retraces(loop[(i + loop.Count - 1) % loop.Count])).Cast<Side?>().FirstOrDefault();

    /// <summary>Follows the angle at which the corner sees the rim, to find a ray that misses the patch.</summary>
    private static Apex ApexOf(List<Side> loop)
    {
        int first = loop.FindIndex(side => side.Start.Singularity is not null);
        Side[] sides = [.. loop[first..], .. loop[..first]];
        Complex corner = sides[0].Start.Position;
        IEnumerable<Complex> sights = sides
            .SelectMany(side => side.Polygon.Skip(1))
            .SkipLast(1)
            .Select(point => point - corner)
            .Append(sides[^1].Reversed.Heading);
        (Complex before, double angle, double least, double most) = (sides[0].Heading, 0, 0, 0);
        foreach (Complex sight in sights)
        {
            angle += before.AngleTo(sight);
            (before, least, most) = (sight, Math.Min(least, angle), Math.Max(most, angle));
        }

        // A traced cusp has tangents that agree only to a few digits.
        Complex facing = sides[0].Heading * Complex.FromPolarCoordinates(1, (least + most) / 2);
        return sides[0].Start.Singularity! with { Facing = most - least < Math.Tau + 1e-6 ? facing.InSpace() : null };
    }
}
