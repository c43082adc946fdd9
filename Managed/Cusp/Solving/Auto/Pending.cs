namespace Cusp.Solving.Auto;

internal sealed record VolumeRule(double[] Points, double[] Weights)
{
    public static VolumeRule Of(Geometry geometry, int piece, double accuracy) => throw new NotImplementedException();
}
