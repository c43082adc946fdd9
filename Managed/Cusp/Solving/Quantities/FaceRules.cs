using Cusp.Geometries;

namespace Cusp.Solving;

/// <summary>
/// Ever finer quadrature rules for each face, made when first wanted. On a fine mesh, making one costs more than using
/// it.
/// </summary>
/// <param name="geometry">The geometry.</param>
/// <param name="accuracy">The relative error to aim at.</param>
internal sealed class FaceRules(Geometry geometry, double accuracy)
{
    /// <summary>Once a face has two rules, none is asked for with more points than this.</summary>
    public const int MostPoints = 50_000;

    private readonly Dictionary<Face, List<SurfacePoints>> rules = [];
    private readonly int fewest = Math.Clamp((accuracy < 1e-5 ? 2000 : 1300) / geometry.Faces.Length, 100, 1000);

    public double Accuracy => accuracy;

    /// <summary>Its coarsest.</summary>
    public SurfacePoints this[Face face] => Of(face).First();

    /// <summary>At least two, from the coarsest on. The last two are the same if the face has no finer one.</summary>
    public IEnumerable<SurfacePoints> Of(Face face)
    {
        List<SurfacePoints> made = rules.TryGetValue(face, out var known)
            ? known
            : rules[face] = [face.Quadrature(fewest)];
        for (int level = 0; ; level++)
        {
            yield return made[level];
            int count = 2 * Math.Max(fewest, made[level].Count);
            if (level > 0 && (count > MostPoints || made[level].Count == made[level - 1].Count))
            {
                yield break;
            }

            made.AddRange(made.Count == level + 1 ? [face.Quadrature(count)] : []);
        }
    }
}
