using Cusp.Networks;
using Cusp.Numerics;

namespace Cusp.Solving.Auto;

/// <summary>
/// Clusters of softened point sources inside a piece, for detail too small for neurons that span the whole of it.
/// Their Laplacians are bumps, and their far fields are those of the net source that a bump in f has.
/// </summary>
internal static class LocalUnits
{
    public static int PerSpot(int dimension) => dimension == 1 ? 5 : 10 * (dimension - 1) * dimension;

    public static RadialUnits Place(Frame frame, SpotField spots, RandomStream random)
    {
        int dimension = frame.Center.Length, each = PerSpot(dimension);
        var table = new double[spots.Count * each * (dimension + 1)];
        for (int unit = 0; unit < spots.Count * each; unit++)
        {
            int spot = unit / each;
            double radius = 2.5 * spots.Length(spot) * Math.Pow((double)(unit % each) / each, 1.0 / dimension);
            double[] direction = random.Direction(dimension);
            table[unit * (dimension + 1) + dimension] = Tune.Get("soft", 3) * spots.Length(spot) * random.Uniform(0.7, 1.4);
            for (int k = 0; k < dimension; k++)
            {
                table[unit * (dimension + 1) + k] = spots.Center(spot)[k] + radius * direction[k];
            }
        }

        return new RadialUnits(frame, table, 0);
    }
}
