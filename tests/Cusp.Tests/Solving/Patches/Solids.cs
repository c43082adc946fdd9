using Cusp.Geometries.Primitives;
using Cusp.Tests.Meshes;
using static Cusp.Tests.Implicit.Shapes;
using static Cusp.Tests.Meshes.TestMesh;

namespace Cusp.Tests.Patches;

/// <summary>A 3D geometry whose pieces' volumes are known.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Make">Makes it.</param>
/// <param name="Volumes">Of its pieces, in any order.</param>
/// <param name="Tolerance">The relative error to which its surfaces are known.</param>
internal sealed record Solid(string Name, Func<Geometry> Make, double[] Volumes, double Tolerance = 1e-8)
{
    public override string ToString() => Name;
}

/// <summary>The geometries on which the 3D partition is tested.</summary>
internal static class Solids
{
    public const string Torus = "(sqrt(x^2 + y^2) - 0.6)^2 + z^2 - 0.04";

    private const double Pi = Math.PI,
        UnitBall = 4 * Pi / 3;

    public static readonly Solid[] All =
    [
        new("sphere", () => InBox(3, $"{Square} - 0.25"), WithRestOfCube(UnitBall / 8)),
        new(
            "ellipsoid",
            () => InBox(3, "(x + y)^2 / 1.28 + (x - y)^2 / 0.32 + z^2 / 0.09 - 1"),
            WithRestOfCube(0.096 * UnitBall)
        ),
        new("torus", () => InBox(3, Torus), WithRestOfCube(0.048 * Pi * Pi)),
        new("wavy layer", () => InBox(3, "(z - 0.15 * sin(4 * x) * cos(3 * y))^2 - 0.04"), [3.2, 1.6, 3.2]),
        new(
            "ball domain",
            () => InBox(3, $"{Square} - 0.16", $"{Square} - 0.81"),
            [0.064 * UnitBall, 0.665 * UnitBall]
        ),
        new(
            "ball with a curved floor",
            () => InBox(3, "z - 0.5 * x * y", $"{Square} - 0.25"),
            [UnitBall / 16, UnitBall / 16]
        ),
        new(
            "sphere through a side",
            () => InBox(3, "x^2 + y^2 + (z - 0.8)^2 - 0.25"),
            WithRestOfCube(UnitBall / 8 - 0.036 * Pi)
        ),
        new("corner cut off", () => InBox(3, "x + y + z - 2"), WithRestOfCube(1 / 6.0)),
        new(
            "overlapping spheres",
            () => InBox(3, "min(hypot(x, y, z - 0.3), hypot(x, y, z + 0.3)) - 0.4"),
            WithRestOfCube(0.49 * Pi / 3)
        ),
        new("cylinder", () => InBox(3, "max(hypot(x, y) - 0.3, abs(z) - 0.4)"), WithRestOfCube(0.072 * Pi)),
        new("sphere on a grid", SphereOnGrid, WithRestOfCube(0.216 * UnitBall), 1e-6),
        new("meshed sphere in a cube", () => SphereInCube(14), WithRestOfCube(UnitBall / 8)),
        new(
            "meshed coating",
            () => Sphere(1).Tagged(1).And(Sphere(1.01).Tagged(2)).Build(weld: true),
            [UnitBall, 0.030301 * UnitBall]
        ),
        new(
            "meshed capsule",
            () =>
                Revolved(16, [.. Meridian(1, 0, -90, 0, 6), (1, 0.5), .. Meridian(1, 1, 0, 90, 6)])
                    .Moved(Turned)
                    .Build(weld: true),
            [7 * Pi / 3],
            1e-7
        ),
        new(
            "meshed disc",
            () => Revolved(16, (0, 0), (1, 0), (1, 0.02), (0, 0.02)).Moved(Turned).Build(weld: true),
            [0.02 * Pi]
        ),
        new("turned cube in a cube", () => InCube(Cube(0.4).Moved(Turned)), WithRestOfCube(0.512)),
        new(
            "blocks that touch along edges",
            () => Grid(3, 2, (i, j, k) => k > 0 && i == j ? 1 : 2).Moved(Turned).Build(),
            [1, 1, 6]
        ),
    ];

    public static Vector3D Turned(Vector3D point) =>
        (point.X * new Vector3D(2, 1, 2) + point.Y * new Vector3D(1, 2, -2) + point.Z * new Vector3D(-2, 2, 1)) / 3;

    public static Geometry SphereInCube(int segments) => InCube(Sphere(0.5, segments));

    public static Geometry InCube(TestMesh inclusion) => inclusion.Tagged(1).And(Cube(1).Tagged(2)).Build(weld: true);

    /// <summary>Spheres of radius 0.3 at the centres of the unit cubes of a box of 5 x 2 x 1.</summary>
    public static Geometry TenSpheres()
    {
        IEnumerable<string> distances = Enumerable
            .Range(0, 10)
            .Select(i => $"sqrt((x - {i / 2}.5)^2 + (y - {i % 2}.5)^2 + (z - 0.5)^2)");
        return Geometry.FromLevelSet([0, 0, 0], [5, 2, 1], $"min({string.Join(", ", distances)}) - 0.3");
    }

    private static double[] WithRestOfCube(double volume) => [volume, 8 - volume];

    private static TestMesh Cube(double half) =>
        Revolved(4, (0, -1), (1, -1), (1, 1), (0, 1)).Moved(p => half * new Vector3D(p.X - p.Y, p.X + p.Y, p.Z));

    private static Geometry SphereOnGrid()
    {
        const int Count = 24;
        double[] nodes = [.. Enumerable.Range(0, Count).Select(i => 2.0 * i / (Count - 1) - 1)];
        return Geometry.FromLevelSetGrid(
            Corner(3, -1),
            Corner(3, 1),
            [Count, Count, Count],
            [.. from z in nodes from y in nodes from x in nodes select new Vector3D(x, y, z).Length - 0.6]
        );
    }
}
