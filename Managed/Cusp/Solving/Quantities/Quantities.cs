using Cusp.Problems;

namespace Cusp.Solving;

/// <summary>The integral of beta du/dn on each side of the faces between two regions, with n from minus to plus.</summary>
/// <param name="Minus">Index into <see cref="Setup.Regions"/>; never above <paramref name="Plus"/>.</param>
/// <param name="Plus">Index into <see cref="Setup.Regions"/>.</param>
/// <param name="MinusFlux">From the minus side.</param>
/// <param name="PlusFlux">From the plus side; it differs by the integral of the flux jump.</param>
/// <param name="Measure">The length or area of the faces.</param>
internal sealed record InterfaceTotals(int Minus, int Plus, double MinusFlux, double PlusFlux, double Measure);

/// <summary>A region's size, the mean and extremes of u there, and half the integral of beta |grad u|^2 + alpha u^2.</summary>
internal sealed record RegionTotals(double Measure, double Mean, double Minimum, double[] MinimumAt, double Maximum, double[] MaximumAt, double Energy);

/// <summary>Relative differences from the exact solution: of u in the maximum and L2 norms, and of its gradient in the maximum norm.</summary>
internal sealed record ExactErrors(double Maximum, double L2, double Gradient);

/// <summary>What engineers read off a solution.</summary>
/// <param name="PartFluxes">The integral of beta du/dn over each of <see cref="Setup.Parts"/>.</param>
/// <param name="Interfaces">One for each pair of regions that touch.</param>
/// <param name="Regions">One for each of <see cref="Setup.Regions"/>.</param>
/// <param name="Errors">Null without an exact solution.</param>
/// <param name="Notes">Sentences for the report, on figures that are less accurate than the solution.</param>
internal sealed record Quantities(double[] PartFluxes, InterfaceTotals[] Interfaces, RegionTotals[] Regions, ExactErrors? Errors, string[] Notes)
{
    public double Energy => Regions.Sum(region => region.Energy);

    /// <summary>Integrates to about the solution's own relative error, <paramref name="accuracy"/>.</summary>
    public static Quantities Of(Setup setup, Model model, double accuracy) => throw new NotImplementedException();
}
