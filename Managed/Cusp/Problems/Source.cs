using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>Adds strength x delta - dipole . grad delta to -div(beta grad u).</summary>
/// <param name="Piece">The piece that holds it.</param>
/// <param name="Position">Its place. Off the axis of a solid of revolution it is a ring.</param>
/// <param name="Strength">What flows out of it.</param>
/// <param name="Dipole">Its moment.</param>
/// <param name="Medium">The coefficients there.</param>
internal sealed record Source(int Piece, Vector3D Position, double Strength, Vector3D Dipole, Medium Medium)
{
    /// <summary>A source that is within this share of the geometry's size of a face lies on it.</summary>
    private const double Closeness = 1e-9;

    private const int Directions = 64;

    /// <summary>Whether the coefficients are the same all over its piece.</summary>
    public required bool IsInUniformMedium { get; init; }

    /// <summary>About its distance from the nearest face.</summary>
    public required double Clearance { get; init; }

    public static void Check(Geometry geometry, SourceEntry entry)
    {
        int dimension = geometry.Dimension;
        bool Fits(double[] vector) => vector.Length == dimension && Vectors.AllFinite(vector);
        entry.Strength?.CheckSyntax($"strength of {entry.Title}");
        string? fault =
            dimension is not (2 or 3) ? "needs a geometry of two or three dimensions"
            : !Fits(entry.At) ? $"needs {dimension} finite coordinates"
            : entry is { Strength: null, Dipole: null } ? "needs a strength or a dipole"
            : entry.Dipole is double[] dipole && !Fits(dipole) ? $"needs {dimension} finite numbers for its dipole"
            : null;
        if (fault is not null)
        {
            throw new CuspException($"{Words.At(entry.Place)}{entry.Title} {fault}.");
        }
    }

    public static Source Of(
        SourceEntry entry,
        Geometry geometry,
        Material[] materials,
        FieldBinder binder,
        bool isAxisymmetric
    )
    {
        CuspException Fault(string what) => new($"{Words.At(entry.Place)}{entry.Title} {what}.");
        double size = Vectors.Distance(geometry.Lower, geometry.Upper);
        (Vector3D position, Vector3D dipole) = (
            new Point(entry.At).InSpace(),
            entry.Dipole is null ? default : new Point(entry.Dipole).InSpace()
        );
        bool isOnAxis = isAxisymmetric && Math.Abs(position.X) <= Closeness * size;
        position = isOnAxis ? position with { X = 0 } : position;
        int[] Around(double radius) => PiecesAround(geometry, position, radius, isAxisymmetric && position.X >= 0);
        int[] pieces = Around(Closeness * size);
        if (pieces is not [not Geometry.Outside and int piece])
        {
            string face = pieces.Contains(Geometry.Outside) ? "the boundary" : "an interface";
            throw Fault(
                pieces.Length > 1
                    ? $"lies on {face}. Move it a little way into a region"
                    : "is outside the domain, or in a hole. The geometry runs from "
                        + $"{Words.Point(geometry.Lower)} to {Words.Point(geometry.Upper)}"
            );
        }

        Material material = materials[piece];
        if (dipole != default && (!material.Beta.IsConstant || (isAxisymmetric && (!isOnAxis || dipole.X != 0))))
        {
            throw Fault(
                material.Beta.IsConstant
                    ? "is a dipole, which in an axisymmetric problem must lie on the axis and point along it"
                    : $"is a dipole, but beta of {material.Title} varies. Give it a small region of constant beta"
            );
        }

        // Rays can pass between small faces, which their own points then show.
        double clearance = geometry
            .Faces.Where(face =>
                (face.Minus == piece || face.Plus == piece)
                && !(isAxisymmetric && AxisymmetricSetup.IsAxis(geometry, face))
            )
            .SelectMany(face => face.Quadrature(16).Points)
            .Min(point => (point.InSpace() - position).Length);
        while (clearance > Closeness * size && Around(0.99 * clearance) is not [_])
        {
            clearance /= 1.5;
        }

        double strength = entry.Strength is null ? 0 : binder.Number(entry.Strength, "strength", entry.Title);
        return new Source(piece, position, strength, dipole, material.At(entry.At))
        {
            IsInUniformMedium = material.IsHomogeneous,
            Clearance = clearance,
        };
    }

    private static int[] PiecesAround(Geometry geometry, Vector3D centre, double radius, bool isReflected)
    {
        Vector3D At(int i) =>
            centre + radius * new Point(EvenSpread.Direction(geometry.Dimension, i, Directions)).InSpace() is var point
            && isReflected
                ? point with
                {
                    X = Math.Max(Math.Abs(point.X), radius / 10),
                }
                : point;
        var pieces = new int[Directions];
        geometry.Locate(Vector3D.Pack([.. Enumerable.Range(0, Directions).Select(At)], geometry.Dimension), pieces);
        return [.. pieces.Distinct()];
    }
}
