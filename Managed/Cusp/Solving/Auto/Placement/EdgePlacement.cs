using Cusp.Networks;
using Cusp.Numerics;

namespace Cusp.Solving.Auto;

/// <summary>Rows of point sources that close in on a piece's singular edges from outside, each row nearer and denser than the last.</summary>
internal static class EdgePlacement
{
    private const int Probes = 48;

    private static readonly double[] Directions = [.. Enumerable.Range(0, Probes).SelectMany(i => SourcePlacement.EvenDirection(3, i, Probes))];

    public static RadialUnits Place(Survey survey, int piece, IEnumerable<(double[] Point, double Scale)> feet, RandomStream random)
    {
        Geometries.Piece box = survey.Geometry.Pieces[piece];
        List<double> table = [];
        foreach ((double[] foot, double scale) in feet.Where(at => at.Point.Index().All(x => x.Item > box.Lower[x.Index] - at.Scale && x.Item < box.Upper[x.Index] + at.Scale)))
        {
            int[] inside = Inside(survey.Geometry, piece, foot, 0.5 * scale);
            double[] away = [.. Enumerable.Range(0, 3).Select(k => -inside.Sum(probe => Directions[3 * probe + k]))];
            if (inside.Length == 0 || Vectors.Norm(away) < 1)
            {
                continue;
            }

            // A row in one plane would be even about that plane; a random tilt gives the odd part too.
            double[] tilt = random.Direction(3), direction = [.. away.Zip(tilt, (a, t) => a / Vectors.Norm(away) + Tune.Get("tilt", 0.35) * t)];
            double depth = Tune.Get("edepth", 0.8) * scale / Vectors.Norm(direction);
            double[] source = [.. foot.Zip(direction, (x, d) => x + depth * d)];
            if (Inside(survey.Geometry, piece, source, 0).Length + Inside(survey.Geometry, piece, source, 0.35 * scale).Length == 0)
            {
                table.AddRange([.. source, 0]);
            }
        }

        return new RadialUnits(survey.Pieces[piece].Frame, [.. table], 0);
    }

    /// <summary>The probes that lie in the piece, on a sphere about a centre.</summary>
    private static int[] Inside(Geometry geometry, int piece, double[] center, double radius)
    {
        var found = new int[radius > 0 ? Probes : 1];
        geometry.Locate([.. Directions.Take(3 * found.Length).Select((component, i) => center[i % 3] + radius * component)], found);
        return [.. Enumerable.Range(0, found.Length).Where(probe => found[probe] == piece)];
    }
}
