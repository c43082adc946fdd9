using Cusp.Numerics;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>
/// Solves the equations of a weak form: by sparse LU, or where that would be dear, as it is among many 3D patches, by
/// an iteration with a coarse space. Every patch conserves flux to rounding either way.
/// </summary>
internal sealed class CoupledSolver
{
    private const int MostRefinements = 4,
        MostIterations = 80;

    /// <summary>
    /// The iteration takes about as long as this many operations of a factor for each byte of the matrix.
    /// </summary>
    private const double OperationsPerByte = 200;

    /// <summary>Its memory, as a multiple of the matrix's.</summary>
    private const double IterationMemory = 2;

    /// <summary>The relative error at which it stops, if it is not told what will do.</summary>
    private const double DefaultAccuracy = 1e-7;

    private const long ModestFactor = 1_500_000_000;

    private readonly WeakForm form;
    private readonly Workers workers;
    private readonly NestedDissection ordering;

    private SparseLu? factor;
    private TwoLevel? levels;

    /// <param name="form">The equations.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="loads">The further right-hand sides that it may be asked for, which favour a factor.</param>
    public CoupledSolver(WeakForm form, Workers workers, int loads = 0)
    {
        (this.form, this.workers, ordering) = (form, workers, new NestedDissection(form.Matrix));
        Iterates =
            ordering.Operations
            > OperationsPerByte * form.Matrix.Bytes * (ordering.PeakBytes < ModestFactor ? 1 + loads / 4.0 : 1);
    }

    public Skeleton Skeleton => form.Skeleton;

    /// <summary>Whether it will iterate. That is given up if it fails to converge, as it may among waves.</summary>
    public bool Iterates { get; private set; }

    /// <summary>About what it will cost, in the operations of a factor and in memory.</summary>
    public (double Operations, long Bytes) Cost =>
        Iterates
            ? (OperationsPerByte * form.Matrix.Bytes, (long)(IterationMemory * form.Matrix.Bytes))
            : (ordering.Operations, ordering.PeakBytes);

    /// <summary>
    /// u on each patch, which is also left at the skeleton's points; null if it was interrupted or gave up iterating.
    /// </summary>
    /// <param name="load">The values and fluxes of electrodes and periodic sides.</param>
    /// <param name="accuracy">An error of u that does not matter, or 0 if that is not known.</param>
    /// <param name="interrupted">Asked often.</param>
    public StageSolution? Solve(Load load, double accuracy, Func<bool> interrupted)
    {
        double[]? unknowns = Iterates ? Iterate(load, accuracy, interrupted) : Eliminate(load, interrupted);
        Iterates &= unknowns is not null;
        return unknowns is null ? null : form.Solution(unknowns, load);
    }

    /// <summary>
    /// Iterative refinement, with residuals taken from the misfits, wins back the digits that a high contrast or a thin
    /// layer costs the factor.
    /// </summary>
    private double[]? Eliminate(Load load, Func<bool> interrupted)
    {
        levels = null;
        factor ??= SparseLu.Factor(form.Matrix, ordering, workers, interrupted);
        if (factor is null)
        {
            return null;
        }

        (double[] unknowns, double first) = (new double[form.Matrix.Size], 0);
        form.Impose(unknowns, load);
        for (int pass = 0; pass <= MostRefinements; pass++)
        {
            double[] correction = form.Residual(unknowns, load);
            factor.Solve(correction);
            LongVectors.AddScaled(-1, correction, unknowns);
            form.Impose(unknowns, load);

            // Each pass gains the same factor, so this is what the next one would change.
            double size = Vectors.MaxAbs(correction);
            first = pass == 0 ? size : first;
            if (pass > 0 && !(Math.Pow(size / first, (pass + 1.0) / pass) > 1e-15))
            {
                break;
            }
        }

        return unknowns;
    }

    /// <summary>
    /// The same refinement checks the iteration, whose own residuals drift. It ends when a pass has no work.
    /// </summary>
    private double[]? Iterate(Load load, double accuracy, Func<bool> interrupted)
    {
        levels ??= TwoLevel.Of(form.Matrix, form.CoarseSpace(), workers, interrupted);
        if (levels is null)
        {
            return null;
        }

        (double[] unknowns, double[] scales, double peak) = (new double[form.Matrix.Size], form.Scales(), 0);
        double Allowed(double size) =>
            accuracy > 0
                ? Math.Max(accuracy, 1e-14 * (peak = Math.Max(peak, size)))
                : DefaultAccuracy * (peak = Math.Max(peak, size));
        form.Impose(unknowns, load);
        for (int pass = 0, made = 0; pass <= MostRefinements; pass++)
        {
            double slack = pass == 0 ? 1 : 3;
            bool MayGoOn(int count) => (made = count) < MostIterations && !interrupted();
            if (
                ConjugateResiduals.Solve(
                    levels.Apply,
                    form.Residual(unknowns, load),
                    scales,
                    size => slack * Allowed(size),
                    MayGoOn
                )
                is not double[] correction
            )
            {
                return null;
            }

            LongVectors.AddScaled(-1, correction, unknowns);
            form.Impose(unknowns, load);
            if (made == 0)
            {
                return unknowns;
            }
        }

        return null;
    }
}
