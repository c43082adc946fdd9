using Cusp.Numerics;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>
/// The functions of a patch whose energy is small beside their size on its surface. A sweep over the patches hardly
/// damps them, so they make the coarse space (Nataf, Xiang, Dolean and Spillane, 2011). A thin patch has many.
/// </summary>
internal static class SteklovModes
{
    /// <summary>
    /// About the greatest energy of one that is taken. No function of unit norm has more than a quarter.
    /// </summary>
    private const double MostEnergy = 0.04;

    /// <summary>Energies below this count alike.</summary>
    private const double Shift = 0.01;

    /// <summary>
    /// [function][mode]: orthonormal columns that nearly span them. The first is the patch's first function.
    /// </summary>
    public static Matrix Of(Traces traces)
    {
        using var arena = Arena.Rent();
        int count = traces.Count;
        Matrix energy = traces.Energies(arena),
            filter = new(count, count, arena),
            filtered = new(count, count, arena);

        // The square of (E^2 + shift^2)^-1 is close to a projection on them, and a pivoted QR finds its range.
        MatrixProduct.Add(1, energy, energy, filter);
        for (int i = 0; i < count; i++)
        {
            filter[i, i] += Shift * Shift;
        }

        GaussJordan.Invert(filter);
        MatrixProduct.Add(Math.Pow(Shift, 4), filter, filter, filtered);
        filtered.Row(0).Clear();
        filtered[0, 0] = 1;
        var qr = new PivotedQr(filtered, Math.Pow(1 + Math.Pow(MostEnergy / Shift, 2), -2), leading: 1, arena);
        var rows = new Matrix(Math.Max(1, qr.Rank), count, arena);
        for (int k = 0; k < rows.Rows; k++)
        {
            rows[k, k] = 1;
        }

        qr.MultiplyByQ(rows);
        var modes = new Matrix(count, rows.Rows);
        for (int i = 0; i < count; i++)
        {
            for (int k = 0; k < rows.Rows; k++)
            {
                modes[i, k] = rows[k, i];
            }
        }

        return modes;
    }
}
