using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Solving.Patches.Cells;

/// <summary>
/// Coordinates in which a straight or circular edge is the z axis, and the middle of a wedge the positive x axis. A
/// circle is straightened by the Möbius map x' = (x - b |x|^2) / s, with s = 1 - 2 b . x + |b|^2 |x|^2. That keeps
/// angles, and by Kelvin's theorem H(x') / sqrt(s) is harmonic if H is.
/// </summary>
/// <param name="Origin">A point of the edge.</param>
/// <param name="Tangent">Its direction there.</param>
/// <param name="Middle">The unit vector that halves the wedge there.</param>
/// <param name="Bend">b: half the edge's curvature vector.</param>
internal sealed record EdgeChart(Vector3D Origin, Vector3D Tangent, Vector3D Middle, Vector3D Bend)
{
    public Vector3D Across { get; } = Tangent.Cross(Middle);

    public bool IsStraight => Bend == default;

    /// <summary>The tangent and the bend, at the second of three points, of the circle through them.</summary>
    public static (Vector3D Tangent, Vector3D Bend) Circle(Vector3D before, Vector3D origin, Vector3D after)
    {
        // Inversion in the origin takes the circle to a line.
        (Vector3D back, Vector3D ahead) = (before - origin, after - origin);
        (back, ahead) = (back / back.Dot(back), ahead / ahead.Dot(ahead));
        Vector3D tangent = (ahead - back).Unit;
        return (tangent, ahead - ahead.Dot(tangent) * tangent);
    }

    public static EdgeChart Read(ArchiveReader reader)
    {
        Vector3D[] vectors = Vector3D.Unpack(new Points(3, reader.ReadDoubles(12)));
        return new EdgeChart(vectors[0], vectors[1], vectors[2], vectors[3]);
    }

    /// <summary>A point's coordinates, and s, which is the length in space of a unit step in them.</summary>
    public (Vector3D Place, double Scale) Map(Vector3D point)
    {
        Vector3D x = point - Origin;
        double square = x.Dot(x),
            scale = 1 - 2 * Bend.Dot(x) + Bend.Dot(Bend) * square;
        return (1 / scale * Components(x - square * Bend), scale);
    }

    /// <summary>The point that has some coordinates.</summary>
    public Vector3D Unmap(Vector3D place)
    {
        Vector3D x = place.X * Middle + place.Y * Across + place.Z * Tangent;
        return Origin + (x + x.Dot(x) * Bend) / (1 + 2 * Bend.Dot(x) + Bend.Dot(Bend) * x.Dot(x));
    }

    /// <summary>The components of a vector along the axes at the origin.</summary>
    public Vector3D Components(Vector3D vector) => new(vector.Dot(Middle), vector.Dot(Across), vector.Dot(Tangent));

    /// <summary>From a point to the whole line or circle; exact when that is small beside the radius.</summary>
    public double Distance(Vector3D point)
    {
        (Vector3D place, double scale) = Map(point);
        return scale * Math.Sqrt(place.X * place.X + place.Y * place.Y);
    }

    public void Write(ArchiveWriter writer) => writer.Write(Vector3D.Pack([Origin, Tangent, Middle, Bend]).Coordinates);
}
