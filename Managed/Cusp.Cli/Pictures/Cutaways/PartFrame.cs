using Cusp.Geometries.Primitives;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>Right-handed unit axes along a part's flat sides, each named after the nearest of x, y and z.</summary>
internal sealed record PartFrame(Vector3D X, Vector3D Y, Vector3D Z)
{
    /// <summary>So many of the largest flat sides are tried as axes.</summary>
    private const int MostSides = 12;

    /// <summary>Other axes must fit this many times as much of the surface as x, y and z do.</summary>
    private const double LeastGain = 1.5;

    /// <summary>Flat sides that make less of the surface than this say nothing of how the part lies.</summary>
    private const double LeastShare = 0.002;

    private const double AngleTolerance = 1e-3;

    public static PartFrame World { get; } = new(Vector3D.Axis(0), Vector3D.Axis(1), Vector3D.Axis(2));

    public Vector3D this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public static PartFrame Of(SurfaceMesh[] meshes)
    {
        SurfaceMesh[] exposed = Array.FindAll(meshes, mesh => mesh.IsExposed);
        (Vector3D Normal, double Area)[] sides =
        [
            .. exposed
                .Where(mesh => mesh.IsFlat)
                .Select(mesh => (mesh.Normals[0], mesh.Area))
                .OrderByDescending(side => side.Area),
        ];
        double AreaAlong(PartFrame frame) =>
            sides
                .Where(side => Enumerable.Range(0, 3).Any(k => side.Normal.Cross(frame[k]).Length < AngleTolerance))
                .Sum(side => side.Area);
        Vector3D[] normals = [.. sides.Take(MostSides).Select(side => side.Normal)];
        PartFrame? best = normals
            .SelectMany(
                first =>
                    normals.Where(second => Math.Abs(first.Dot(second)) < AngleTolerance).Append(first.Perpendicular),
                Along
            )
            .MaxBy(AreaAlong);
        double least = Math.Max(LeastGain * AreaAlong(World), LeastShare * exposed.Sum(mesh => mesh.Area));
        return best is not null && AreaAlong(best) > least ? best : World;
    }

    public Vector3D ToLocal(Vector3D vector) => new(X.Dot(vector), Y.Dot(vector), Z.Dot(vector));

    public Vector3D ToWorld(Vector3D local) => local.X * X + local.Y * Y + local.Z * Z;

    /// <summary>The box round some meshes, in these axes.</summary>
    public Box3D BoxOf(IEnumerable<SurfaceMesh> meshes) =>
        Box3D.Around(meshes.SelectMany(mesh => mesh.Points).Select(ToLocal));

    private static PartFrame Along(Vector3D first, Vector3D second)
    {
        Vector3D third = first.Cross(second).Unit;
        Vector3D[] axes = [first, third.Cross(first), third, -first, first.Cross(third), -third];
        Vector3D z = axes.MaxBy(axis => axis.Z),
            x = axes.Where(axis => Math.Abs(axis.Dot(z)) < 0.5).MaxBy(axis => axis.X);
        return new PartFrame(x, z.Cross(x), z);
    }
}
