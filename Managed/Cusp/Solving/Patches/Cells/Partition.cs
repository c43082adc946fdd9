using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Cells;

/// <summary>
/// Divides each piece into patches by a binary space partition of its own. Cuts can follow a thin layer or a kink, and
/// dividing one patch leaves all others as they were. The cells of two pieces need not match where they meet.
/// </summary>
internal abstract class Partition
{
    /// <summary>The most times that a part of a piece is divided.</summary>
    public const int MostGenerations = 400;

    /// <summary>For each piece, the patch that it was at first.</summary>
    public abstract Patch[] Roots { get; }

    /// <summary>The patches in use, piece by piece.</summary>
    public List<Patch> Patches() => PatchesOf(Roots);

    /// <summary>The patches in use that some have become.</summary>
    public static List<Patch> PatchesOf(Patch[] ancestors)
    {
        List<Patch> leaves = [];
        var pending = new Stack<Patch>(ancestors.Reverse());
        while (pending.TryPop(out Patch? patch))
        {
            if (patch.Division is null)
            {
                leaves.Add(patch);
                continue;
            }

            foreach (Part part in patch.Division.Above.Concat(patch.Division.Below))
            {
                pending.Push(part.Patch);
            }
        }

        return leaves;
    }

    /// <summary>The patch in use whose cell holds a point of a piece.</summary>
    public Patch Locate(int piece, Vector3D point)
    {
        Patch patch = Roots[piece];
        while (patch.Division is Division division)
        {
            Part[] side = division.Cut.Height(point) < 0 ? division.Below : division.Above;
            patch = side[Outline.Nearest(Array.ConvertAll(side, part => part.Outline), point)].Patch;
        }

        return patch;
    }

    /// <summary>
    /// The parts of a patch on both sides of a cut; none, with the patch still in use, if the cut misses it.
    /// </summary>
    public Patch[] Divide(Patch patch, Cut cut)
    {
        if (patch.Generation == MostGenerations || Clip(patch, cut) is not var (below, above))
        {
            return [];
        }

        static Part[] Parts(Patch[] side) =>
            Array.ConvertAll(side, patch => new Part(patch, side.Length > 1 ? patch.Outline() : null));
        patch.Division = new Division(cut, Parts(below), Parts(above));
        Patch[] parts = [.. below, .. above];
        foreach (Patch part in parts)
        {
            part.Generation = patch.Generation + 1;
            part.NearbyHoles = Array.FindAll(patch.NearbyHoles, hole => hole.IsNear(part.Frame));
        }

        return parts;
    }

    /// <summary>
    /// Divides a patch near its middle. It gives no parts if the patch is too small for the rounding.
    /// </summary>
    /// <param name="patch">The patch.</param>
    /// <param name="axis">
    /// The axis of its frame to cut across; null for any that is about as long as the longest.
    /// </param>
    /// <param name="sparesHoles">Whether to pass between round holes where that is possible.</param>
    public Patch[] Bisect(Patch patch, int? axis, bool sparesHoles) =>
        Cuts(patch, axis, sparesHoles).Select(cut => Divide(patch, cut)).FirstOrDefault(parts => parts.Length > 0, []);

    /// <summary>
    /// A few cuts for <see cref="Bisect"/>, best first, that keep clear of corners and graze no face.
    /// </summary>
    protected abstract IEnumerable<Cut> Cuts(Patch patch, int? axis, bool sparesHoles);

    /// <summary>
    /// Makes the patches on each side and the walls between them, and divides the neighbours' facets.
    /// </summary>
    protected abstract (Patch[] Below, Patch[] Above)? Clip(Patch patch, Cut cut);
}
