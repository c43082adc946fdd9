using Cusp.Solving.Estimation;
using Cusp.Solving.Patches.Adaptivity;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Totals;

/// <summary>All that a stage's figures and their bars are taken from.</summary>
/// <param name="Skeleton">Its patches and points, with its own u at them.</param>
/// <param name="Data">The problem's data.</param>
/// <param name="Solution">Its solution.</param>
/// <param name="Model">u as one model.</param>
/// <param name="Residuals">Those of each patch.</param>
/// <param name="Norms">Their sizes.</param>
/// <param name="Values">The sizes of u.</param>
/// <param name="Sums">Its integrals.</param>
/// <param name="SumsBefore">Those of the stage before, if there was one.</param>
internal sealed record StageEvidence(
    Skeleton Skeleton,
    PatchData Data,
    StageSolution Solution,
    Model Model,
    PatchResiduals[] Residuals,
    ResidualNorms Norms,
    ValueNorms Values,
    StageSums Sums,
    StageSums? SumsBefore
)
{
    public PatchExpansion[] Expansions => Solution.Expansions;
}
