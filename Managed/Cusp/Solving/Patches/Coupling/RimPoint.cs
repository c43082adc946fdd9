using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>A part of u that is known, and so is left out of what one side of a point solves for.</summary>
/// <param name="Value">Its value.</param>
/// <param name="Outflow">Its flux out of that side.</param>
/// <param name="Content">What the point adds to its integral over the piece.</param>
internal readonly record struct KnownTerm(double Value, double Outflow, double Content);

/// <summary>What one of its two patches has at a point of a facet.</summary>
internal struct RimSide
{
    /// <summary>n . beta n; 0 beyond a boundary where u ends.</summary>
    public double Beta;

    /// <summary>beta n, with the facet's normal.</summary>
    public Vector3D Conormal;

    public KnownTerm Known;

    /// <summary>
    /// k, the flux that counts as much as a unit of u in the coupling: about beta p over the patch's depth.
    /// </summary>
    public double Impedance;

    /// <summary>That of the finest ripple along the facet that the patch can follow.</summary>
    public double Wavenumber;

    /// <summary>The flux that it takes to make such a ripple of unit height.</summary>
    public double Admittance;

    public double Value;

    /// <summary>beta du/dn, with n out of this side's patch.</summary>
    public double Outflow;
}

/// <summary>
/// A quadrature point of a facet, with the condition there. On an interface or a wall that is
/// [u] - resistance beta du/dn(minus) = jump and [beta du/dn] = flux jump. On the boundary it is a u + b du/dn = jump.
/// </summary>
/// <remarks>
/// The numerical traces are the values and fluxes that meet the condition exactly, and leave each side's
/// outflow - k u as it was. A side's misfit is its u less its trace, so its outflow exceeds its numerical flux by k
/// times that. The exact solution has no misfit.
/// </remarks>
internal struct RimPoint
{
    public FacetPoint At;
    public RimSide Minus;
    public RimSide Plus;
    public double Jump;
    public double FluxJump;
    public double Resistance;
    public double A;
    public double B;

    /// <summary>
    /// The value of an electrode, from which u is measured; or on a seam, the rise of u over the cell.
    /// </summary>
    public double Level;

    /// <summary>The boundary parts that hold it; null unless it is on the boundary.</summary>
    public int[]? Parts;

    /// <summary>Whether it has one side only. Seams and open faces have two.</summary>
    public readonly bool IsBoundary => Plus.Beta == 0;

    /// <summary>
    /// Whether its flux is read on the minus side. That of the smaller impedance is taken, since the impedance
    /// multiplies the rounding of the misfit.
    /// </summary>
    public readonly bool IsReadOnMinus => IsBoundary || Minus.Impedance <= Plus.Impedance;

    /// <summary>By how much the condition on u, or the boundary condition, is missed.</summary>
    public readonly double ValueResidual =>
        IsBoundary
            ? A * (Minus.Value - Level) - Jump + B * Minus.Outflow / Minus.Beta
            : Plus.Value - Minus.Value - Jump - Resistance * SoftFlux;

    public readonly double FluxResidual => IsBoundary ? 0 : -Plus.Outflow - Minus.Outflow - FluxJump;

    /// <summary>The minus side's flux, as read on the side where it is better known.</summary>
    private readonly double SoftFlux => IsReadOnMinus ? Minus.Outflow : -Plus.Outflow - FluxJump;

    public readonly RimSide Side(bool isMinus) => isMinus ? Minus : Plus;

    /// <summary>Gives one side the value and outflow of an expansion.</summary>
    public void Impose(bool isMinus, PatchExpansion expansion)
    {
        Derivatives u = expansion.At(At.Position, 1);
        ref RimSide side = ref isMinus ? ref Minus : ref Plus;
        (side.Value, side.Outflow) = (u.Value, (isMinus ? 1 : -1) * u.Gradient.Dot(side.Conormal));
    }

    /// <summary>Turns the condition on u into that on u less its known terms.</summary>
    public void SubtractKnownTerms()
    {
        (KnownTerm minus, KnownTerm plus) = (Minus.Known, Plus.Known);
        Jump -= IsBoundary
            ? A * minus.Value + B * minus.Outflow / Minus.Beta
            : plus.Value - minus.Value - Resistance * minus.Outflow;
        FluxJump += IsBoundary ? 0 : minus.Outflow + plus.Outflow;
    }

    /// <summary>
    /// The derivatives of a side's misfit in its own value and outflow, and in those of the other side.
    /// </summary>
    public readonly (double Value, double Outflow, double OtherValue, double OtherOutflow) Factors(bool isMinus)
    {
        if (IsBoundary)
        {
            double size = A + B * Minus.Impedance / Minus.Beta;
            return (A / size, B / Minus.Beta / size, 0, 0);
        }

        double other = Side(!isMinus).Impedance,
            inverse = 1 / (Minus.Impedance + Plus.Impedance + Resistance * Minus.Impedance * Plus.Impedance);
        return (other * inverse, (1 + Resistance * other) * inverse, -other * inverse, inverse);
    }

    /// <summary>The values are subtracted first, so that a large offset of u does not leak flux by rounding.</summary>
    public readonly double Misfit(bool isMinus)
    {
        if (IsBoundary)
        {
            return ValueResidual / (A + B * Minus.Impedance / Minus.Beta);
        }

        (double ofValue, double ofOwn, _, double ofOther) = Factors(isMinus);
        (double rise, double beyond) = (Plus.Value - Minus.Value - Jump, Plus.Outflow + FluxJump);
        return isMinus
            ? -ofValue * rise + ofOwn * Minus.Outflow + ofOther * beyond
            : ofValue * rise + ofOwn * beyond + ofOther * Minus.Outflow;
    }

    /// <summary>The flux out of a side that the coupling conserves.</summary>
    public readonly double NumericalOutflow(bool isMinus)
    {
        bool onMinus = IsReadOnMinus;
        double flux =
            IsBoundary && A == 0
                ? Minus.Beta * Jump / B
                : Side(onMinus).Outflow - Side(onMinus).Impedance * Misfit(onMinus);
        return isMinus == onMinus ? flux : -flux - FluxJump;
    }
}
