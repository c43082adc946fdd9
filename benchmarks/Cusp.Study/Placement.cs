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

    /// <summary>It comes before the turn. Null if the family's shapes are kept.</summary>
    public Warp? Warp { get; init; }

    /// <summary>The share of its size by which the file's coordinates may be rounded.</summary>
    public double Rounding => 2.3e-16 * (2 + Triple.Of(Origin).Length / Length);

    /// <summary>The family's coordinates. Their text is in the file's x, y and z.</summary>
    public Formula[] Axes()
    {
        Formula[] scaled = [.. Origin.Select((start, k) => 1 / Length * (new Formula($"{"xyz"[k]}", _ => 0) - start))];
        Formula[] turned =
            Frame is not null ? [.. Frame.Select(axis => Formula.Dot(axis, scaled))]
            : Turn == 0 ? scaled
            : Formula.Turned(scaled, Turn);
        return [.. (Warp?.Undo(turned) ?? turned).Select((axis, k) => Formula.Coordinate(axis.Text, k))];
    }

    /// <summary>The derivatives of the file's coordinates, over the unit of length, as [file's][family's].</summary>
    public Formula[][] Jacobian()
    {
        Formula[] axes = Axes();
        Triple Image(int axis) => Turned(Warp?.Stretch(Triple.Unit(axis)) ?? Triple.Unit(axis));
        Formula Entry(int i, int k) =>
            Image(k)[i] + (k == 1 && Warp is not null ? Image(0)[i] * Warp.Shear(axes) : (Formula)0);
        return [.. axes.Select((_, i) => axes.Select((_, k) => Entry(i, k)).ToArray())];
    }

    public double[] InFileUnits(double[] point)
    {
        Triple image = Turned(Warped(Triple.Of(point)));
        return Turn == 0
            ? [.. Origin.Select((start, k) => start + Length * image[k])]
            : InFileUnits(ComplexPlane.Point(point));
    }

    public double[] InFileUnits(Complex point) => ComplexPlane.Coordinates(ComplexPlane.Point(Origin) + Step(point));

    /// <summary>A difference of two points, in the file's coordinates.</summary>
    public Complex Step(Complex step) =>
        Length * ComplexPlane.Point(Warped(step).Coordinates(2)) * ComplexPlane.Direction(Turn);

    private Triple Warped(Triple point) => Warp?.Apply(point) ?? point;

    private Triple Turned(Triple v) =>
        Frame is not null
            ? v.X * Triple.Of(Frame[0]) + v.Y * Triple.Of(Frame[1]) + v.Z * Triple.Of(Frame[2])
            : (Triple)(new Complex(v.X, v.Y) * ComplexPlane.Direction(Turn)) with
            {
                Z = v.Z,
            };
}
