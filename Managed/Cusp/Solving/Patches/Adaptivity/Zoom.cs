using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial;

namespace Cusp.Solving.Patches.Adaptivity;

/// <summary>
/// Cuts slabs off 3D patches, so that cells shrink geometrically towards a vertex, and only across an edge that runs
/// close to another. These are the anisotropic meshes of hp methods on polyhedra (Schötzau, Schwab and Wihler, 2013).
/// </summary>
internal sealed class Zoom(Partition partition)
{
    /// <summary>Of the sizes of successive cells.</summary>
    private const double Ratio = 3;

    /// <summary>A slab is cut off only where the patch reaches this many times as far as the cut.</summary>
    private const double LeastReach = 1.7;

    /// <summary>
    /// A cut is placed within this share of its distance each way, so as to keep clear of other features.
    /// </summary>
    private const double Leeway = 0.8;

    /// <summary>Above this rate no singularity is worth aiming a cut at.</summary>
    private const double SmoothRate = 0.4;

    /// <summary>Cuts lie at this length over powers of the ratio, so that those of two pieces tend to meet.</summary>
    private readonly double unit = partition.Roots.Max(root => root.Frame.Radius);

    /// <summary>
    /// Cuts a slab off each side of a patch, so that what holds a vertex is smaller by about the ratio.
    /// </summary>
    public List<Patch> Towards(Patch patch, Vector3D vertex)
    {
        const int MostSlabs = 12;
        double size = Rung(patch.Frame.Furthest(vertex).Reach);
        List<Patch> slabs = [];
        while (
            slabs.Count < MostSlabs
            && patch.Frame.Furthest(vertex) is var (way, reach)
            && reach > 0.999 * LeastReach * size
            && Peel(patch, vertex, way, size) is [_, ..] halves
        )
        {
            patch = halves.MinBy(half => half.Frame.Distance(vertex) + 1e-9 * (half.Frame.Centre - vertex).Length)!;
            slabs.AddRange(halves.Except([patch]));
        }

        return [.. slabs, patch];
    }

    /// <summary>The parts on each side of the cut that most raises a patch's rate; none if it cannot be cut.</summary>
    public Patch[] Ease(Patch patch)
    {
        if (SingularRates.Roughest(patch) is not (< SmoothRate, Vector3D focus, Vector3D axis, double gap))
        {
            return partition.Bisect(patch, null, sparesHoles: false);
        }

        double centre = (patch.Frame.Centre - focus).Dot(axis),
            half = patch.Frame.HalfExtent(axis),
            distance = Rung(Math.Abs(centre) + half);
        bool isBeside = distance > 1.3 * (Math.Abs(centre) - half) && distance > gap / 2;
        return isBeside
            ? Peel(patch, focus, centre < 0 ? -axis : axis, distance)
            : Peel(patch, patch.Frame.Centre - half * axis, axis, half);
    }

    /// <summary>The greatest distance of a cut that leaves enough of a patch with this reach beyond it.</summary>
    private double Rung(double reach) => unit * Math.Pow(Ratio, Math.Floor(Math.Log(reach / LeastReach / unit, Ratio)));

    private Patch[] Peel(Patch patch, Vector3D focus, Vector3D way, double distance) =>
        SpatialCuts
            .Near((SpatialPatch)patch, new Cut(focus + distance * way, way), Leeway * distance)
            .Select(cut => partition.Divide(patch, cut))
            .FirstOrDefault(parts => parts.Length > 0, []);
}
