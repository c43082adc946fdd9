using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Bases;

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
    /// <summary>
    /// Those of a patch. Data that varies may be as singular as u, so that its value there is not known.
    /// </summary>
    public static CornerTie[] Of(LocalNetwork network, List<RimPart> rim, LocalNetwork[] networks)
    {
        if (
            network.Patch.Apex
            is not { DataJumps: false, Exponents: [< Surveying.Corner.SevereExponent and var exponent, ..] } apex
        )
        {
            return [];
        }

        return
        [
            .. from part in rim
            where part.Neighbour < 0 || networks[part.Neighbour].Patch.Apex?.Position == apex.Position
            from tail in part.Points
            where tail.At.IsTail && (tail.At.Position - apex.Position).Length <= tail.At.Weight
            where (tail.IsBoundary ? tail.B : tail.Resistance) == 0
            where Array.TrueForAll(part.Points, point => point.Jump == tail.Jump)
            select new CornerTie(
                apex.Position,
                part.Facet.Minus,
                part.Facet.Plus,
                tail.IsBoundary ? -tail.Jump / tail.A : tail.Jump,
                (tail.IsBoundary ? tail.Minus.Beta : Math.Min(tail.Minus.Beta, tail.Plus.Beta)) / exponent
            ),
        ];
    }

    /// <summary>By how much the rise is missed, given u at the corner on each patch.</summary>
    public double Misfit(Func<int, double> valueOn) => (Plus < 0 ? 0 : valueOn(Plus)) - valueOn(Minus) - Rise;

    public double Misfit(PatchExpansion[] expansions) => Misfit(patch => expansions[patch].At(Corner, 0).Value);
}
