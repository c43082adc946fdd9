using Cusp.Networks;

namespace Cusp.Training;

/// <summary>Weighted rows in terms of networks. A row's residual is the sum over the sites (one or two) minus its target.</summary>
internal sealed record NetworkRows(Site[] Sites, double[] Targets)
{
    public int Count => Targets.Length;
}
