using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Links;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>
/// The condition on u at a singular 2D corner itself, for one facet that ends there. With a small exponent u has still
/// far to go from the nearest point of any rule. Over the range of those points, sums of the corner's units can even
/// pass for negative powers, which only their values at the corner give away.
/// </summary>
/// <param name="Corner">The place.</param>
/// <param name="Minus">The patch behind the facet.</param>
/// <param name="Plus">The one in front; -1 on the boundary, where the value in front counts as zero.</param>
/// <param name="Rise">The given u in front less that behind.</param>
/// <param name="Stiffness">The flux that counts as much as a unit of its misfit.</param>
internal sealed record CornerTie(Vector3D Corner, int Minus, int Plus, double Rise, double Stiffness)
{
    /// <summary>The place as the patch in front has it, which across a seam is a period away.</summary>
    public required Vector3D Beyond { get; init; }

    /// <summary>
    /// Those of a patch. Data that varies may be as singular as u, so that its value there is not known.
    /// </summary>
    public static CornerTie[] Of(Skeleton skeleton, int patch)
    {
        if (
            skeleton.Networks[patch].Patch.Apex
            is not { DataJumps: false, Exponents: [< Surveying.Corner.SevereExponent and var exponent, ..] } apex
        )
        {
            return [];
        }

        return
        [
            .. from part in skeleton.Rims[patch]
            let beyond = part.Neighbour < 0 ? apex : skeleton.NetworkOf(part.Neighbour)!.Patch.Apex
            let shift = (part.Facet.Facet as SeamFacet)?.Side.Shift ?? default
            where (beyond?.Position - apex.Position - shift)?.Length <= 1e-7 * shift.Length
            where skeleton.Extensions.Electrodes.Floating.ElementAtOrDefault(part.Facet.Electrode) is null
            from tail in part.Points
            where tail.At.IsTail && (tail.At.Position - apex.Position).Length <= tail.At.Weight
            where (tail.IsBoundary ? tail.B : tail.Resistance) == 0
            where Array.TrueForAll(part.Points, point => point.Jump == tail.Jump)
            select new CornerTie(
                apex.Position,
                part.Facet.Minus,
                part.Facet.Beyond,
                (tail.IsBoundary ? -tail.Jump / tail.A : tail.Jump) - tail.Level,
                (tail.IsBoundary ? tail.Minus.Beta : Math.Min(tail.Minus.Beta, tail.Plus.Beta)) / exponent
            )
            {
                Beyond = beyond.Position,
            },
        ];
    }

    /// <summary>By how much the rise is missed, given u at the corner on each patch.</summary>
    public double Misfit(Func<int, double> valueOn) => (Plus < 0 ? 0 : valueOn(Plus)) - valueOn(Minus) - Rise;

    public double Misfit(PatchExpansion[] expansions) =>
        Misfit(patch => expansions[patch].At(patch == Plus ? Beyond : Corner, 0).Value);
}
