using Cusp.Geometries.Primitives;
using Cusp.Tests.Meshes;
using Cusp.Tests.Patches;

namespace Cusp.Tests.Solving;

/// <summary>3D parts made of blocks and turned off the axes, with their own coordinates as formulas.</summary>
internal static class Parts
{
    public const string X = "((2*x + y + 2*z) / 3)",
        Y = "((x + 2*y - 2*z) / 3)",
        Z = "((-2*x + 2*y + z) / 3)";

    /// <summary>The cells between the given planes. A cell whose tag is 0 is left out.</summary>
    public static Geometry Blocks(double[] xs, double[] ys, double[] zs, Func<int, int, int, int> tag) =>
        TestMesh
            .Grid(3, xs.Length - 1, tag)
            .Moved(node => Solids.Turned(new Vector3D(xs[(int)node.X], ys[(int)node.Y], zs[(int)node.Z])))
            .Build();

    /// <summary>A block of contrast 10 in the unit cube, between electrodes at X = 0 and X = 1.</summary>
    public static Problem CubeInCube() =>
        new Problem(
            Blocks([0, 0.3, 0.7, 1], [0, 0.25, 0.65, 1], [0, 0.35, 0.8, 1], (i, j, k) => (i, j, k) == (1, 1, 1) ? 2 : 1)
        )
            .Region("1", beta: 1)
            .Region("2", beta: 10)
            .Boundary("low", dirichlet: 0, where: $"{X} < 1e-9")
            .Boundary("high", dirichlet: 1, where: $"{X} > 1 - 1e-9");

    /// <summary>The coordinates in space of points that are given in the part's own.</summary>
    public static double[] At(params Vector3D[] points) =>
        [.. points.SelectMany(point => Solids.Turned(point).ToArray())];
}
