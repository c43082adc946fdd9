using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Links;

/// <summary>
/// Finds the planes of symmetry on which an open boundary ends, such as the ground's surface over a half space. With
/// its images in them it must close round the domain.
/// </summary>
internal sealed class Mirrors
{
    /// <summary>The share of its measure by which the open boundary may fail to close.</summary>
    private const double MostLeak = 1e-5;

    private readonly Setup setup;
    private readonly OpenSpace space;
    private readonly double size;

    /// <param name="setup">A problem with an open boundary.</param>
    /// <param name="points">A rule on all of that boundary.</param>
    public Mirrors(Setup setup, FacetPoint[] points)
    {
        Geometry geometry = setup.Geometry;
        (this.setup, space, size) = (setup, setup.Extensions.Open!, Vectors.Distance(geometry.Lower, geometry.Upper));
        double measure = points.Sum(at => at.Weight),
            allowed = measure * (MostLeak + 20 * points.Max(at => at.Uncertainty) / size);
        Vector3D area = points.Aggregate(default(Vector3D), (sum, at) => sum + at.Weight * at.Normal),
            origin = points[0].Position;
        List<Mirror> found = [];
        foreach (int axis in Enumerable.Range(0, geometry.Dimension).Where(axis => Math.Abs(area[axis]) > allowed))
        {
            double position = (area[axis] > 0 ? geometry.Lower : geometry.Upper)[axis];
            origin += (position - origin[axis]) * Vector3D.Axis(axis);
            // In a solid of revolution a line of constant x is a cylinder, unless it is the axis.
            bool isAxis = axis == 0 && setup.Extensions.IsAxisymmetric;
            if (isAxis && !AxisymmetricSetup.IsOnAxis(geometry, position))
            {
                throw NotClosed();
            }

            found.AddRange(isAxis ? [] : [new Mirror(axis, position, SignOn(axis, position, points))]);
        }

        // By the divergence theorem, each coordinate gives the volume within a closed surface.
        double[] volumes =
        [
            .. Enumerable
                .Range(0, geometry.Dimension)
                .Select(axis => points.Sum(at => at.Weight * at.Normal[axis] * (at.Position - origin)[axis])),
        ];
        if (!(volumes.Min() > 0) || volumes.Max() - volumes.Min() > allowed * size)
        {
            throw NotClosed();
        }

        All = [.. found];
    }

    public Mirror[] All { get; }

    /// <summary>Those that lie in the planes and have their conditions, so that u is smooth across them.</summary>
    public HashSet<Face> Faces { get; } = [];

    private CuspException NotClosed() =>
        new(
            $"{space.Title}, but the open parts do not close round the domain. They must be its whole outer boundary, "
                + "or end on planes of symmetry that are sides of its bounding box."
        );

    /// <summary>1 for an insulated plane, and -1 for one that is held at g; as it is beside the open parts.</summary>
    private int SignOn(int axis, double position, FacetPoint[] open)
    {
        Face[] faces = Array.FindAll(setup.Geometry.Faces, face =>
            face.IsBoundary && FlatFaces.LiesIn(face, axis, position, 1e-7 * size)
        );
        if (faces.Length == 0 || Array.Exists(faces, space.Faces.Contains))
        {
            throw NotClosed();
        }

        SurfacePoints[] rules = Array.ConvertAll(faces, face => face.Quadrature(200));
        int[] signs = [.. faces.Zip(rules, (face, at) => SignOf(face, at, axis))];
        int Beside(FacetPoint at) =>
            signs[
                Enumerable
                    .Range(0, faces.Length)
                    .MinBy(i => rules[i].Points.Min(point => (point.InSpace() - at.Position).Length))
            ];
        int[] seen =
        [
            .. open.OrderBy(at => Math.Abs(at.Position[axis] - position))
                .Take(setup.Geometry.Dimension == 2 ? 2 : 40)
                .Select(Beside)
                .Distinct(),
        ];
        Tensor shape = space.Medium.Shape;
        if (seen is not [not 0 and int sign] || (shape * Vector3D.Axis(axis)).Cross(Vector3D.Axis(axis)) != default)
        {
            throw new CuspException(
                $"{space.Title}, and ends on the plane {Words.Axis(axis, 3)} = {Words.Number(position)}, "
                    + "which then goes on for ever too. "
                    + "Beside the open parts it must be a plane of symmetry: insulated with no far field across it, "
                    + "or held at the far value, and along the axes of any tensor."
            );
        }

        Faces.UnionWith(faces.Where((_, i) => signs[i] == sign));
        return sign;
    }

    /// <summary>0 if it is neither.</summary>
    private int SignOf(Face face, SurfacePoints at, int axis)
    {
        BoundaryData data = setup.Boundary(face, at);
        double allowed = 1e-9 * (Math.Abs(space.FarAt(at.Points[0].InSpace())) + space.Gradient.Length * size);
        IEnumerable<int> all = Enumerable.Range(0, at.Count);
        return setup.Extensions.Electrodes.On(face) >= 0 ? 0
            : Math.Abs(space.Gradient[axis]) * size <= allowed && all.All(i => data.A[i] == 0 && data.G[i] == 0) ? 1
            : all.All(i =>
                data.B[i] == 0 && Math.Abs(data.G[i] / data.A[i] - space.FarAt(at.Points[i].InSpace())) <= allowed
            )
                ? -1
            : 0;
    }
}
