using Cusp.Geometries;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Cells;

/// <summary>A point of a quadrature rule on a facet.</summary>
/// <param name="Position">On the true, smooth face.</param>
/// <param name="Normal">The unit vector from the facet's minus patch to its plus patch.</param>
/// <param name="Weight">The length or area that it stands for; 0 for a point that is only there to be checked.</param>
/// <param name="Uncertainty">How far the true surface may be from it.</param>
/// <param name="IsTail">Whether it stands for all that lies between a 2D corner and the other points.</param>
internal readonly record struct FacetPoint(
    Vector3D Position,
    Vector3D Normal,
    double Weight,
    double Uncertainty,
    bool IsTail = false
)
{
    /// <summary>What a very singular flux needs beyond its weight, beside a 3D edge. It may be negative.</summary>
    public double Spare { get; init; }

    /// <summary>Its weight in the report's integrals of the flux.</summary>
    public double FluxWeight => Weight + Spare;
}

/// <summary>What a rule on a facet must resolve.</summary>
/// <param name="Degree">Products of two functions of this degree on the patches beside it.</param>
/// <param name="Spacing">The data, for which points should be no further apart than about this.</param>
/// <param name="Tolerance">Singular functions, to about this relative error.</param>
internal readonly record struct RuleOrder(int Degree, double Spacing, double Tolerance);

/// <summary>
/// A smooth part of a patch's surface with one neighbour behind all of it. It lies on a face of the geometry, with that
/// face's sides, or on a wall between two cells of one piece.
/// </summary>
internal abstract class Facet(Face? face)
{
    /// <summary>Null on a wall.</summary>
    public Face? Face => face;

    public Patch Minus { get; set; } = null!;

    /// <summary>Null on the boundary.</summary>
    public Patch? Plus { get; set; }

    /// <summary>
    /// A Gauss rule, graded towards singular corners, with points of no weight close to the facet's ends, where
    /// residuals peak. Thread-safe.
    /// </summary>
    public abstract FacetPoint[] Rule(RuleOrder order);
}
