using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// Harmonic functions that depend only on the direction from a vertex, as u does where a step in its given values ends.
/// By Donkin's formula they are the parts of s^k, with s the stereographic coordinate about an axis through the patch.
/// </summary>
/// <param name="vertex">The vertex.</param>
/// <param name="axis">The axis.</param>
/// <param name="highest">The highest k.</param>
/// <param name="stepWidth">The distance within which a point counts as at the vertex.</param>
internal sealed class ConeUnits(Vector3D vertex, Vector3D axis, int highest, double stepWidth) : DualUnits
{
    public const string Tag = "cone";

    /// <summary>So many widths of a step along the axis, a point is clear of the edges too.</summary>
    private const double Clear = 30;

    private readonly Vector3D first = axis.Perpendicular;

    public override int Count => 2 * highest;

    /// <summary>For a patch that holds the vertex of a pole, or is close by.</summary>
    public static ConeUnits For(Patch patch, Pole pole, int degree)
    {
        Vector3D axis = patch.HasStepAtVertex ? pole.Vertex - pole.Centre : patch.Frame.Centre - pole.Vertex;
        double width = patch.HasStepAtVertex ? Clear * patch.Edges.Max(edge => edge.StepWidth) : 0;
        return new ConeUnits(pole.Vertex, axis.Unit, 2 * degree, width);
    }

    public static ConeUnits ReadBody(ArchiveReader reader)
    {
        Vector3D[] vectors = Vector3D.Unpack(new Points(3, reader.ReadDoubles(6)));
        return new ConeUnits(vectors[0], vectors[1], reader.ReadInt(1, 2 * HighestDegree), reader.ReadDouble());
    }

    public override Vector3D OffStep(Vector3D point) =>
        (point - vertex).Length < stepWidth ? vertex + stepWidth * axis : point;

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.Write(Vector3D.Pack([vertex, axis]).Coordinates);
        writer.Write(highest);
        writer.Write(stepWidth);
    }

    protected override void Evaluate<T>(Vector3D point, Span<T> units)
    {
        T Along(Vector3D way) => T.Of((point - vertex).Dot(way), way);
        (T x, T y, T z) = (Along(first), Along(axis.Cross(first)), Along(axis));
        T inverse = Duals.Inverse(Duals.Sqrt(x * x + y * y + z * z) + z);
        ComplexDual<T> s = new(inverse * x, inverse * y),
            power = s;
        for (int k = 0; k < highest; k++, power *= s)
        {
            (units[2 * k], units[2 * k + 1]) = (power.Real, power.Imaginary);
        }
    }
}
