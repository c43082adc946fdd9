using Cusp.Geometries;
using Cusp.Problems;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Links;

/// <summary>
/// As much of a side of a periodic cell as has one patch behind it and one behind its image. It is a facet of the
/// first, and its twin is the second's. Their rules have the same points in the same order, a period apart.
/// </summary>
internal sealed class SeamFacet : Facet
{
    private readonly Facet shape;

    /// <summary>The one on the high side.</summary>
    /// <param name="shape">It, with the image of the other patch as its plus side.</param>
    /// <param name="side">The high side.</param>
    /// <param name="opposite">A facet of the low side that holds its image.</param>
    public SeamFacet(Facet shape, CellSide side, Facet opposite)
        : this(shape, shape.Face!, shape.Minus, side) =>
        Twin = new SeamFacet(shape, opposite.Face!, opposite.Minus, side with { Sign = -1, Shift = -side.Shift })
        {
            Twin = this,
        };

    private SeamFacet(Facet shape, Face face, Patch patch, CellSide side)
        : base(face) => (this.shape, Minus, Side) = (shape, patch, side);

    public CellSide Side { get; }

    public SeamFacet Twin { get; private init; } = null!;

    public override FacetPoint[] Rule(RuleOrder order) =>
        Side.Sign > 0
            ? shape.Rule(order)
            : Array.ConvertAll(shape.Rule(order), at =>
                at with
                {
                    Position = at.Position - Side.Shift,
                    Normal = -at.Normal,
                }
            );
}
