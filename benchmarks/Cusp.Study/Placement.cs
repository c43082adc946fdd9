using System.Numerics;

namespace Cusp.Study;

/// <summary>Where a family's coordinates, which run from -1 to 1, lie in the problem file.</summary>
/// <param name="Length">The file's unit of length.</param>
/// <param name="Origin">The centre, in the file's coordinates.</param>
/// <param name="Turn">The angle from the file's x axis to the family's, in 2D.</param>
internal sealed record Placement(double Length, double[] Origin, double Turn = 0)
{
    /// <summary>In 3D, the family's axes as unit vectors in the file; null if they are the file's.</summary>
    public double[][]? Frame { get; init; }

    /// <summary>The family's coordinates. Their text is in the file's x, y and z.</summary>
    public Formula[] Axes()
    {
        Formula[] scaled = [.. Origin.Select((start, k) => 1 / Length * (new Formula($"{"xyz"[k]}", _ => 0) - start))];
        Formula[] turned =
            Frame is not null ? [.. Frame.Select(axis => Formula.Dot(axis, scaled))]
            : Turn == 0 ? scaled
            : Formula.Turned(scaled, Turn);
        return [.. turned.Select((axis, k) => Formula.Coordinate(axis.Text, k))];
    }

    public double[] InFileUnits(double[] point) =>
        Frame is not null
            ? [.. Origin.Select((start, k) => start + Length * Frame.Zip(point, (axis, x) => axis[k] * x).Sum())]
        : Turn == 0 ? [.. point.Select((x, k) => Origin[k] + Length * x)]
        : InFileUnits(ComplexPlane.Point(point));

    public double[] InFileUnits(Complex point) => ComplexPlane.Coordinates(ComplexPlane.Point(Origin) + Step(point));

    /// <summary>A difference of two points, in the file's coordinates.</summary>
    public Complex Step(Complex step) => Length * step * ComplexPlane.Direction(Turn);
}
