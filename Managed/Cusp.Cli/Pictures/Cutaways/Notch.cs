using Cusp.Geometries.Primitives;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>A plane of a cut, whose unit normal points into what is taken away.</summary>
internal readonly record struct Wall(Vector3D Normal, double Offset)
{
    public double HeightOf(Vector3D point) => Normal.Dot(point) - Offset;
}

/// <summary>
/// What a cut takes away, in a camera's coordinates. It opens towards the viewer, so a line of sight starts in it and
/// leaves it once.
/// </summary>
internal sealed class Notch(Cut cut, Camera camera)
{
    /// <summary>In pixels. A cut along a face goes this much deeper, and so shows what is behind that face.</summary>
    private const double Overcut = 2e-3;

    private const double EdgeOn = 1e-12;

    public Wall[] Walls { get; } =
    [
        .. cut.Planes.Select(plane =>
        {
            Vector3D axis = cut.Frame[plane.Key],
                normal = camera.ProjectNormal(axis);
            normal = normal.Z < -EdgeOn ? -normal : normal;
            return new Wall(normal, normal.Dot(camera.Project(plane.Value * axis)) - Overcut);
        }),
    ];

    /// <summary>Positive in the notch, and zero on its walls.</summary>
    public double DepthOf(Vector3D point)
    {
        double least = Walls.Length > 0 ? double.PositiveInfinity : double.NegativeInfinity;
        foreach (Wall wall in Walls)
        {
            least = Math.Min(least, wall.HeightOf(point));
        }

        return least;
    }

    /// <summary>Where a line of sight leaves the notch, and through which wall.</summary>
    public (double Z, int Wall) Floor(double x, double y)
    {
        (double top, int which) = (Walls.Length > 0 ? double.NegativeInfinity : double.PositiveInfinity, 0);
        for (int i = 0; i < Walls.Length; i++)
        {
            double z = -Walls[i].HeightOf(new Vector3D(x, y, 0)) / Math.Max(Walls[i].Normal.Z, EdgeOn);
            (top, which) = z > top ? (z, i) : (top, which);
        }

        return (top, which);
    }

    /// <summary>The part of a segment in the plane of one wall that is on that wall, if any.</summary>
    public (Vector3D From, Vector3D To)? Clip(Vector3D from, Vector3D to, params ReadOnlySpan<int> within)
    {
        for (int i = 0; i < Walls.Length; i++)
        {
            (double a, double b) = within.Contains(i) ? (0, 0) : (Walls[i].HeightOf(from), Walls[i].HeightOf(to));
            if (a < 0 && b < 0)
            {
                return null;
            }

            Vector3D crossing = from + a / (a - b) * (to - from);
            (from, to) = (a < 0 ? crossing : from, b < 0 ? crossing : to);
        }

        return (from, to);
    }
}
