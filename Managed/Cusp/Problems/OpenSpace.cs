using Cusp.Expressions;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>The endless material beyond the open parts of the boundary, where u tends to a linear function g.</summary>
/// <param name="Faces">The open faces.</param>
/// <param name="Medium">The material.</param>
/// <param name="Level">g at the origin.</param>
/// <param name="Gradient">That of g.</param>
/// <param name="Title">How a message about it starts.</param>
internal sealed record OpenSpace(HashSet<Face> Faces, Medium Medium, double Level, Vector3D Gradient, string Title)
{
    private const int PointsPerFace = 30;

    /// <summary>g may miss a linear function by this share of its size, which is rounding.</summary>
    private const double Rounding = 1e-10;

    public string[] Notes { get; private init; } = [];

    /// <summary>Null if no face is open.</summary>
    public static OpenSpace? Of(
        (Face Face, BoundaryCondition Condition, string Part)[] linked,
        Geometry geometry,
        Material[] materials,
        bool isPeriodic
    )
    {
        if (Array.FindAll(linked, use => use.Condition.Far is not null) is not [var first, ..] open)
        {
            return null;
        }

        string title = $"{Words.At(first.Condition.Entry.Place)}{first.Condition.Entry.Title} is open";
        if (geometry.Dimension is not (2 or 3) || isPeriodic)
        {
            throw new CuspException(
                isPeriodic
                    ? $"{title}, which a periodic cell cannot be. "
                        + "Give that part the far field's flux, a few periods away."
                    : $"{title}, which needs a geometry of two or three dimensions."
            );
        }

        Material[] behind = [.. open.Select(use => materials[use.Face.Minus]).Distinct()];
        Point inside = geometry.Pieces[first.Face.Minus].InsidePoint;
        (double level, Vector3D gradient) = Linear(first.Condition.Far!, inside, geometry);
        var space = new OpenSpace(
            [.. open.Select(use => use.Face)],
            MediumOf(behind, inside, title),
            level,
            gradient,
            title
        );
        foreach ((Face face, BoundaryCondition condition, _) in open)
        {
            space.RequireFar(condition.Far!, face.Quadrature(PointsPerFace).Points, geometry);
        }

        return space with
        {
            Notes = Array.TrueForAll(behind, own => own.Given.F is null or { Expression.Constant: not null })
                ? []
                : ["Beyond the open boundary, the source f is taken to end."],
        };
    }

    public double FarAt(Vector3D point) => Level + Gradient.Dot(point);

    private static Medium MediumOf(Material[] behind, Point inside, string title)
    {
        Material? uneven = Array.Find(behind, material => !material.IsHomogeneous);
        Medium medium = behind[0].At(inside);
        Material? other = uneven is null ? Array.Find(behind, material => material.At(inside) != medium) : null,
            heated = Array.Find(behind, material =>
                medium.Alpha == 0 && material.Given.F?.Expression?.Constant is not (null or 0)
            );
        string? fault =
            uneven is not null ? $"beta or alpha of {uneven.Title} varies. Beyond an open part they must be constant"
            : other is not null
                ? $"both {behind[0].Title} and {other.Title} reach it. "
                    + "Only one material can go on for ever, so end the other inside the domain"
            : medium.Alpha < 0
                ? $"alpha of {behind[0].Title} is below zero. Waves that leave the domain would need a complex u"
            : heated is not null
                ? $"f of {heated.Title} is a constant that would go on for ever. Confine it to a region of its own"
            : null;
        return fault is null ? medium : throw new CuspException($"{title}, but {fault}.");
    }

    private static (double Level, Vector3D Gradient) Linear(BoundField far, Point inside, Geometry geometry)
    {
        double size = Vectors.Distance(geometry.Lower, geometry.Upper),
            here = far.Evaluate(inside.AsPoints(), 0).Values[0];
        double Slope(int axis) =>
            axis < geometry.Dimension
                ? (far.Evaluate(inside.AsPoints().MovedAlong(axis, size), 0).Values[0] - here) / size
                : 0;
        var gradient = new Vector3D(Slope(0), Slope(1), Slope(2));
        return (here - gradient.Dot(inside.InSpace()), gradient);
    }

    private void RequireFar(BoundField far, Points points, Geometry geometry)
    {
        double[] values = far.Evaluate(points, 0).Values;
        double allowed =
            Rounding * (Vectors.MaxAbs(values) + Gradient.Length * Vectors.Distance(geometry.Lower, geometry.Upper));
        if (values.Where((value, i) => Math.Abs(value - FarAt(points[i].InSpace())) > allowed).Any())
        {
            throw new CuspException(
                $"{far.Label} must be constant or linear in the coordinates, and the same on every open part."
            );
        }
    }
}
