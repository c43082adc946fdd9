using CsCheck;
using Cusp.Geometries.Primitives;

namespace Cusp.Tests;

/// <summary>A rotation about an axis, a change of unit and a shift, in that unit.</summary>
internal sealed record Similarity(Vector3D Axis, double Angle, double Unit, Vector3D Shift)
{
    private static readonly Gen<Vector3D> Vector = Gen.Int[-1000, 1000]
        .Array[3]
        .Select(v => new Vector3D(v[0], v[1], v[2] + 0.5));

    /// <summary>A turn about the x axis leaves faces that rays along it graze.</summary>
    public static Gen<Similarity> Any =>
        Gen.Select(
            Gen.Frequency((3, Vector), (1, Gen.Const(Vector3D.Axis(0)))),
            Gen.Int[0, 628],
            Gen.Int[-70, 50],
            Vector,
            Gen.Int[0, 2]
                .Select(i =>
                    i == 0 ? 0
                    : i == 1 ? 1e-3
                    : 1
                ),
            (axis, angle, unit, shift, far) =>
                new Similarity(axis.Unit, angle / 100.0, Math.Pow(10, unit / 10.0), far * shift)
        );

    public Vector3D Place(Vector3D point) => Unit * (Turn(point) + Shift);

    /// <summary>The geometry of level sets in X, Y and Z, in a cube that is not turned.</summary>
    public Geometry Build(double halfWidth, string? levelSet, string? domain)
    {
        string Along(int k)
        {
            (Vector3D axis, Vector3D origin) = (Turn(Vector3D.Axis(k)) / Unit, Place(default));
            return FormattableString.Invariant(
                $"({axis.X} * (x - {origin.X}) + {axis.Y} * (y - {origin.Y}) + {axis.Z} * (z - {origin.Z}))"
            );
        }

        Field? Placed(string? formula) =>
            formula is null
                ? null
                : (Field)formula.Replace("X", Along(0)).Replace("Y", Along(1)).Replace("Z", Along(2));
        Box3D box = Box3D.Around(Place(default), halfWidth * Unit);
        return Geometry.FromLevelSet(box.Lower.ToArray(), box.Upper.ToArray(), Placed(levelSet), Placed(domain));
    }

    private Vector3D Turn(Vector3D v) =>
        Math.Cos(Angle) * v + Math.Sin(Angle) * Axis.Cross(v) + (1 - Math.Cos(Angle)) * Axis.Dot(v) * Axis;
}
