using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Coupling;
using Cusp.Solving.Patches.Links;

namespace Cusp.Solving.Patches.Totals;

/// <summary>
/// The last point of a rule towards a 2D corner stands for all that is nearer, where a small exponent may put most of
/// the flux. These are what that point misses of the integrals of the corner's units, in closed form.
/// </summary>
/// <param name="expansions">u on each patch.</param>
/// <param name="size">That of the geometry. Beside a step in u, flux is counted from this distance.</param>
internal sealed class CornerTails(PatchExpansion[] expansions, double size)
{
    /// <summary>Of a side's outflow. It is read on the side of the smaller impedance, as the rest of it is.</summary>
    public double Outflow(FacetRule facet, in RimPoint point, bool isMinus)
    {
        bool onMinus = point.IsReadOnMinus;
        return !FaceSums.IsGiven(point) && Of(facet, point, onMinus) is Tail tail
            ? (isMinus == onMinus ? 1 : -1) * tail.Terms.Sum(term => term.Outflow * tail.Missed(term.Exponent, size))
            : 0;
    }

    /// <summary>
    /// Of a side's outflow times its u less a level. The powers of both are read where the outflow is.
    /// </summary>
    public double Work(FacetRule facet, in RimPoint point, bool isMinus, double level)
    {
        bool onMinus = point.IsReadOnMinus;
        if (
            FaceSums.IsGiven(point)
            || Of(facet, point, isMinus) is not Tail own
            || Of(facet, point, onMinus) is not Tail read
        )
        {
            return 0;
        }

        // Across a contact resistance the two sides' values have nothing in common.
        (Tail values, double sign) = (point.Resistance > 0 ? own : read, isMinus == onMinus ? 1 : -1);
        double atCorner = point.Side(isMinus).Value - values.Terms.Sum(term => term.Value);
        return (atCorner - level) * Outflow(facet, point, isMinus)
            + sign
                * values.Terms.Sum(one =>
                    read.Terms.Sum(other =>
                        one.Value * other.Outflow * read.Missed(one.Exponent + other.Exponent, size)
                    )
                );
    }

    /// <summary>Of a side's u, and of its outflow times the offset from the point.</summary>
    public (double Value, Vector3D Moment) FirstMoments(FacetRule facet, in RimPoint point, bool isMinus) =>
        Of(facet, point, isMinus) is Tail tail
            ? (
                tail.Terms.Sum(term => term.Value * tail.Missed(term.Exponent + 1, size)),
                tail.Terms.Sum(term =>
                    term.Outflow * (tail.Missed(term.Exponent + 1, size) - tail.Missed(term.Exponent, size))
                ) * tail.Offset
            )
            : default;

    /// <summary>Null at any other point.</summary>
    private Tail? Of(FacetRule facet, in RimPoint point, bool isMinus)
    {
        if (!point.At.IsTail)
        {
            return null;
        }

        // Across a seam the other patch is a period away. The exterior has no corner.
        Vector3D position = point.At.Position + (!isMinus && facet.Facet is SeamFacet seam ? seam.Side.Shift : default);
        PatchExpansion? u = expansions.ElementAtOrDefault(isMinus ? facet.Minus : facet.Beyond);
        if (
            u?.Families.FirstOrDefault(family => family.Corner is not null) is not { Corner: Vector3D corner } powers
            || (position - corner).Length > point.At.Weight
        )
        {
            return null;
        }

        // What the powers leave is smooth, and so linear at this scale.
        (RimSide side, double atCorner) = (point.Side(isMinus), u.At(corner, 0).Value + (isMinus ? 0 : point.Level));
        List<(double Exponent, double Value, double Outflow)> terms = powers
            .Terms(position, side.Conormal, u.WeightsOf(powers))
            .ConvertAll(term => (term.Exponent, term.Value, (isMinus ? 1 : -1) * term.Slope));
        terms.Add(
            (1, side.Value - atCorner - terms.Sum(term => term.Value), side.Outflow - terms.Sum(term => term.Outflow))
        );
        return new Tail(position - corner, point.At.Weight, terms);
    }

    /// <param name="Offset">From the corner to the point.</param>
    /// <param name="Length">The length that it stands for.</param>
    /// <param name="Terms">u less its value at the corner, and its outflow, by powers of the distance.</param>
    private sealed record Tail(
        Vector3D Offset,
        double Length,
        List<(double Exponent, double Value, double Outflow)> Terms
    )
    {
        /// <summary>Of the integral of r^(power - 1), as a multiple of its value at the point.</summary>
        public double Missed(double power, double cutOff) =>
            Offset.Length * (power == 0 ? Math.Log(Length / cutOff) : Math.Pow(Length / Offset.Length, power) / power)
            - Length;
    }
}
