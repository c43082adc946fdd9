using System.Numerics;
using Cusp.Geometries.Primitives;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>A straight line that is seen.</summary>
/// <param name="Ends">Its ends, in pixels.</param>
/// <param name="IsInterface">Whether it only parts two materials, where the surface does not bend.</param>
/// <param name="Section">The face that the cut meets along it, if any.</param>
internal sealed record Line(Complex[] Ends, bool IsInterface = false, SurfaceMesh? Section = null);

/// <summary>The lines of a cutaway, less what is hidden. All is in a camera's coordinates.</summary>
internal sealed class Linework(SurfaceMesh[] meshes, Notch notch, DepthBuffer buffer)
{
    /// <summary>Faces that meet at a smaller angle than this are drawn as one.</summary>
    private const double LeastCrease = 0.3;

    /// <summary>In pixels. A line is tested this far off its surface, so that the surface does not hide it.</summary>
    private const double Clearance = 1;

    public Line[] All() => [.. Sections(), .. Corners(), .. Seams(), .. Silhouettes()];

    private static Complex[] Flat(Vector3D from, Vector3D to) => [new(from.X, from.Y), new(to.X, to.Y)];

    /// <summary>In each triangle where a function of the points changes sign, the segment where it is zero.</summary>
    private static IEnumerable<(Vector3D From, Vector3D To, Vector3D Normal)> Zeros(SurfaceMesh mesh, double[] values)
    {
        Vector3D Root(Vector3D[] field, int i, int j) =>
            field[i] + values[i] / (values[i] - values[j]) * (field[j] - field[i]);
        foreach ((int a, int b, int c) in mesh.Triangles)
        {
            (bool p, bool q, bool r) = (values[a] < 0, values[b] < 0, values[c] < 0);
            if (p != q || q != r)
            {
                (int lone, int one, int other) =
                    q == r ? (a, b, c)
                    : p == r ? (b, c, a)
                    : (c, a, b);
                yield return (
                    Root(mesh.Points, lone, one),
                    Root(mesh.Points, lone, other),
                    Root(mesh.Normals, lone, one)
                );
            }
        }
    }

    /// <summary>The stretches of a segment along which a condition holds, to within half a pixel.</summary>
    private static IEnumerable<Complex[]> Where(Vector3D from, Vector3D to, Func<Vector3D, bool> holds)
    {
        int steps = 1 + (int)(2 * double.Hypot(to.X - from.X, to.Y - from.Y));
        Vector3D At(double step) => from + step / steps * (to - from);
        for (int step = 0, start = 0; step <= steps; step++)
        {
            if (step == steps || !holds(At(step + 0.5)))
            {
                if (step > start)
                {
                    yield return Flat(At(start), At(step));
                }

                start = step + 1;
            }
        }
    }

    /// <summary>Where the walls of the notch meet faces. Nothing can hide these.</summary>
    private IEnumerable<Line> Sections() =>
        from wall in notch.Walls.Index()
        where wall.Item.Normal.Z > 1e-9
        from mesh in meshes
        from segment in Zeros(mesh, Array.ConvertAll(mesh.Points, wall.Item.HeightOf))
        let kept = notch.Clip(segment.From, segment.To, wall.Index)
        where kept is not null
        select new Line(Flat(kept.Value.From, kept.Value.To), !mesh.IsExposed, mesh);

    /// <summary>Where two walls meet within the material.</summary>
    private IEnumerable<Line> Corners()
    {
        bool IsOnCut(Vector3D point) =>
            buffer.PixelAt(point.X, point.Y) is var pixel
            && buffer.Pieces[pixel] != Geometry.Outside
            && buffer.Meshes[pixel] == DepthBuffer.OnCut;
        Box3D box = PartFrame.World.BoxOf(meshes);
        return from first in notch.Walls.Index()
            from second in notch.Walls.Index().Take(first.Index)
            let along = first.Item.Normal.Cross(second.Item.Normal)
            let middle = box.Centre
                - (
                    first.Item.HeightOf(box.Centre) * second.Item.Normal.Cross(along)
                    + second.Item.HeightOf(box.Centre) * along.Cross(first.Item.Normal)
                ) / along.Dot(along)
            let half = box.Diagonal / 2 * along.Unit
            let kept = notch.Clip(middle - half, middle + half, first.Index, second.Index)
            where kept is not null
            from ends in Where(kept.Value.From, kept.Value.To, IsOnCut)
            select new Line(ends);
    }

    /// <summary>Where the outer surface bends sharply or turns away, or its material or its name changes.</summary>
    private IEnumerable<Line> Seams()
    {
        var seams =
            from mesh in meshes
            where mesh.IsExposed
            from side in mesh.Rim()
            let ends = (P: mesh.Points[side.From], Q: mesh.Points[side.To])
            group (Mesh: mesh, Normal: (mesh.Normals[side.From] + mesh.Normals[side.To]).Unit) by (
                (ends.P.X, ends.P.Y, ends.P.Z).CompareTo((ends.Q.X, ends.Q.Y, ends.Q.Z)) < 0
                    ? ends
                    : (P: ends.Q, Q: ends.P)
            );
        return from seam in seams
            where seam.Any(side => side.Normal.Z > 0)
            let one = seam.First()
            let isEdge = seam.Any(side => side.Normal.Z <= 0 || side.Normal.AngleTo(one.Normal) > LeastCrease)
            let isInterface = seam.Any(side => side.Mesh.Minus != one.Mesh.Minus)
            where isEdge || isInterface || seam.Any(side => side.Mesh.Boundary != one.Mesh.Boundary)
            from ends in Visible(seam.Key.P, seam.Key.Q, Vector3D.Mean([.. seam.Select(side => side.Normal)]))
            select new Line(ends, isInterface && !isEdge);
    }

    /// <summary>
    /// Where a curved surface turns away: the zeros of the interpolated normal's z (Hertzmann and Zorin, 2000).
    /// </summary>
    private IEnumerable<Line> Silhouettes() =>
        from mesh in meshes
        where mesh.IsExposed
        from segment in Zeros(mesh, Array.ConvertAll(mesh.Normals, normal => normal.Z - 1e-6))
        from ends in Visible(segment.From, segment.To, segment.Normal)
        select new Line(ends);

    private IEnumerable<Complex[]> Visible(Vector3D from, Vector3D to, Vector3D normal)
    {
        Vector3D lift = Clearance * (normal.Unit + Vector3D.Axis(2));
        return Where(from, to, point => notch.DepthOf(point) <= 0 && buffer.Shows(point + lift));
    }
}
