using Cusp.Foundation;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>
/// Up to three planes across the axes of a frame. What is on the viewer's side of them all is taken away: a half, a
/// quarter or a corner.
/// </summary>
/// <param name="Frame">The axes.</param>
/// <param name="Planes">The coordinate of the plane across each axis that has one.</param>
internal sealed record Cut(PartFrame Frame, IReadOnlyDictionary<int, double> Planes)
{
    /// <summary>The places tried along each axis.</summary>
    private const int MostPlaces = 6;

    /// <summary>What it costs to take away the whole part, as a share of the worth of a view.</summary>
    private const double CostOfRemoval = 0.6;

    /// <summary>Another view must be better by this factor to be taken in place of the first.</summary>
    private const double LeastGain = 1.03;

    /// <summary>", cut at x = 1, y = 2", or nothing if there are no planes.</summary>
    public string Place =>
        Planes.Count == 0 ? ""
        : Frame != PartFrame.World ? ", cut along the part's own axes"
        : ", cut at "
            + string.Join(
                ", ",
                Planes.OrderBy(plane => plane.Key).Select(at => $"{Words.Axis(at.Key, 3)} = {Words.Number(at.Value)}")
            );

    /// <summary>The quarter or corner that best opens the pieces and cavities, and the view that it is for.</summary>
    /// <param name="meshes">The faces.</param>
    /// <param name="frame">The axes to cut along.</param>
    /// <param name="views">Directions towards the viewer, the preferred one first.</param>
    public static (Cut Cut, Vector3D View) Choose(SurfaceMesh[] meshes, PartFrame frame, Vector3D[] views)
    {
        Box3D whole = frame.BoxOf(meshes);
        Box3D[] features =
        [
            .. meshes
                .SelectMany(mesh => new[] { mesh.Minus, mesh.Plus }, (mesh, piece) => (mesh, piece))
                .Where(side => side.piece != Geometry.Outside)
                .GroupBy(side => side.piece, side => side.mesh)
                .Select(frame.BoxOf)
                .Concat(
                    Connectivity
                        .Components(Array.FindAll(meshes, mesh => mesh.IsExposed), mesh => mesh.Points)
                        .Select(frame.BoxOf)
                )
                .Distinct(),
        ];
        double[][] places = [.. Enumerable.Range(0, 3).Select(axis => Places(whole, features, axis))];

        // A quarter is a corner whose third plane lies beyond the far side.
        (Vector3D corner, Vector3D view, double best) = (default, default, double.NegativeInfinity);
        foreach (Vector3D trial in views)
        {
            Vector3D towards = frame.ToLocal(trial);
            (Vector3D at, double worth) = (
                from z in places[2].Prepend(towards.Z < 0 ? double.PositiveInfinity : double.NegativeInfinity)
                from y in places[1]
                from x in places[0]
                let point = new Vector3D(x, y, z)
                select (point, Worth: Worth(point, towards, whole, features))
            ).MaxBy(candidate => candidate.Worth);
            (corner, view, best) = worth > LeastGain * best ? (at, trial, worth) : (corner, view, best);
        }

        IEnumerable<int> axes = Enumerable.Range(0, 3).Where(axis => double.IsFinite(corner[axis]));
        return (new Cut(frame, axes.ToDictionary(axis => axis, axis => corner[axis])), view);
    }

    /// <summary>The middle of the whole, and the middles of the features nearest to it, as round numbers.</summary>
    private static double[] Places(Box3D whole, Box3D[] features, int axis)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10((whole.Upper - whole.Lower)[axis])) - 2);
        return
        [
            .. features
                .Prepend(whole)
                .OrderBy(box => (box.Centre - whole.Centre).Length)
                .Select(box => unit * Math.Round(box.Centre[axis] / unit) + 0.0)
                .Distinct()
                .Take(MostPlaces),
        ];
    }

    /// <summary>Each feature counts most when two planes pass through the middle of its box.</summary>
    private static double Worth(Vector3D corner, Vector3D towards, Box3D whole, Box3D[] features)
    {
        Vector3D SharesRemoved(Box3D box)
        {
            double Share(int axis)
            {
                double below = Math.Clamp((corner - box.Lower)[axis] / (box.Upper - box.Lower)[axis], 0, 1);
                return towards[axis] < 0 ? below : 1 - below;
            }

            return new Vector3D(Share(0), Share(1), Share(2));
        }

        static double Section(double depth, double across, double up) =>
            4 * depth * (1 - depth) * Math.Min(1, 2 * across) * Math.Min(1, 2 * up);
        double sum = 0;
        foreach (Box3D box in features)
        {
            (double x, double y, double z) = SharesRemoved(box);
            (double a, double b, double c) = (Section(x, y, z), Section(y, z, x), Section(z, x, y));
            sum += Math.Sqrt(a + b + c - Math.Min(a, Math.Min(b, c)));
        }

        // The floor of a corner would be most of what is seen of a flat part, so there it saves nothing.
        (Vector3D removed, Vector3D size) = (SharesRemoved(whole), whole.Upper - whole.Lower);
        bool isFlat = size.Z < Math.Min(size.X, size.Y) / 2;
        return sum * (1 - CostOfRemoval * removed.X * removed.Y * (isFlat ? 1 : removed.Z));
    }
}
