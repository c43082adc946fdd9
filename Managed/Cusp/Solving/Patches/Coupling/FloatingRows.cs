using Cusp.Numerics;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>
/// The equation of each floating electrode: the numerical fluxes of its facets add up to what was given. Its unknown is
/// its value, scaled so that its diagonal entry is 1, as the patches' are.
/// </summary>
internal sealed class FloatingRows
{
    private readonly FacetRule[][] facets;
    private readonly int first;

    /// <param name="skeleton">The stage. The electrodes' blocks come after those of its rims.</param>
    public FloatingRows(Skeleton skeleton)
    {
        ILookup<int, FacetRule> byElectrode = skeleton.Facets.ToLookup(facet => facet.Electrode);
        facets =
        [
            .. skeleton.Extensions.Electrodes.Floating.Select((_, electrode) => byElectrode[electrode].ToArray()),
        ];
        first = skeleton.Rims.Length;
        Scales = Array.ConvertAll(facets, own =>
            1 / Math.Sqrt(own.Sum(facet => facet.Points.Sum(point => point.At.Weight * Conductance(point))))
        );
    }

    /// <summary>The value that a unit of each unknown stands for.</summary>
    public double[] Scales { get; }

    public IEnumerable<(int Patch, int Block)> Couplings =>
        facets.SelectMany((own, electrode) => own.Select(facet => (facet.Minus, first + electrode)));

    /// <summary>The block of the electrode that a facet lies on, if that floats; otherwise -1.</summary>
    public int BlockOf(FacetRule facet) =>
        facet.Electrode >= 0 && facet.Electrode < facets.Length ? first + facet.Electrode : -1;

    /// <summary>Fills in one electrode's row.</summary>
    /// <param name="electrode">The electrode.</param>
    /// <param name="matrix">The matrix.</param>
    /// <param name="traces">The basis of each patch.</param>
    /// <param name="startOf">Where a facet's points start among those of its patch.</param>
    public void Assemble(int electrode, BlockSparseMatrix matrix, Traces[] traces, Func<FacetRule, int> startOf)
    {
        (int block, double scale) = (first + electrode, Scales[electrode]);
        foreach (FacetRule facet in facets[electrode])
        {
            (Traces own, int i) = (traces[facet.Minus], startOf(facet));
            Span<double> row = matrix[block, facet.Minus].Row(0);
            foreach (ref readonly RimPoint point in facet.Points.AsSpan())
            {
                double weight = scale * point.At.FluxWeight;
                LongVectors.AddScaled(-weight * Conductance(point), own.Values(i), row);
                LongVectors.AddScaled(weight * point.Factors(true).Value, own.Outflows(i++), row);
                matrix[block, block][0, 0] += weight * scale * Conductance(point);
            }
        }
    }

    /// <summary>That of the solution which was last imposed.</summary>
    public double Residual(int electrode, double totalFlux) =>
        Scales[electrode]
        * (
            facets[electrode]
                .Sum(facet =>
                    facet.Points.Sum(point =>
                        point.At.FluxWeight * point.NumericalOutflow(true) + point.At.Weight * point.Minus.Known.Outflow
                    )
                ) - totalFlux
        );

    /// <summary>The numerical flux for each unit by which the electrode's value exceeds the patch's.</summary>
    private static double Conductance(in RimPoint point) => point.Minus.Impedance * point.Factors(true).Value;
}
