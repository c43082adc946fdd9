using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving;

/// <summary>
/// Ranks that were given different problems would each fit a part of their own, and solve none of them.
/// </summary>
internal static class SameProblem
{
    private const int PointsPerFace = 4;

    // Callbacks and vector widths may round differently on different machines.
    private const double Rounding = 1e-6;

    /// <summary>Compares the shape and the data with rank 0's, at a few points of every face.</summary>
    public static Setup Check(Setup setup, Ranks ranks)
    {
        if (ranks.Size == 1)
        {
            return setup;
        }

        (string Name, double[] Values)[] samples =
        [
            .. setup.Geometry.Faces.SelectMany(face => Sample(setup, face)),
            .. Sample(setup.Extensions),
        ];
        double[] first = [.. samples.SelectMany(sample => sample.Values)];
        if (ranks.Rank != 0)
        {
            Array.Clear(first);
        }

        ranks.Sum(first);
        int next = 0;
        foreach ((string name, double[] values) in samples)
        {
            double[] expected = first[next..(next += values.Length)];
            double allowed = Rounding * Vectors.MaxAbs(expected) + Rounding * Rounding;
            if (values.Zip(expected).Any(pair => Math.Abs(pair.First - pair.Second) > allowed))
            {
                throw new CuspException(
                    $"{name} differs between rank {ranks.Rank} and rank 0. Every rank must solve the same problem."
                );
            }
        }

        return setup;
    }

    private static IEnumerable<(string Name, double[] Values)> Sample(Extensions own) =>
        [
            .. own.Sources.Select(source =>
                ("a source", (double[])[source.Strength, .. source.Position.ToArray(), .. source.Dipole.ToArray()])
            ),
            ("a total_flux", [.. own.Electrodes.All.Select(electrode => electrode.Given)]),
            ("an open part's value", own.Open is { } open ? [open.Level, .. open.Gradient.ToArray()] : []),
            ("the periodic gradient", own.Drops),
        ];

    private static IEnumerable<(string Name, double[] Values)> Sample(Setup setup, Face face)
    {
        SurfacePoints points = face.Sample(PointsPerFace, new RandomStream(0));
        yield return ("the geometry", points.Points.Coordinates.ToArray());
        if (face.IsBoundary)
        {
            BoundaryData data = setup.Boundary(face, points);
            yield return ("a boundary condition", [.. data.A, .. data.B]);
            yield return ("a boundary condition", data.G);
        }
        else
        {
            InterfaceData data = setup.Interface(face, points);
            yield return ("a jump", data.Jump);
            yield return ("a flux_jump", data.FluxJump);
            yield return ("a conductance", data.Resistance);
        }

        foreach (int piece in new[] { face.Minus, face.Plus }.Where(piece => piece != Geometry.Outside))
        {
            EquationData data = setup.Equation(piece, points.Points);
            string region = $" in region \"{setup.Regions[setup.RegionOfPiece[piece]]}\"";
            yield return ("beta" + region, data.Beta);
            yield return (
                "beta" + region,
                [.. (setup.Shapes(piece, points.Points) ?? []).SelectMany(shape => (shape.X + 2 * shape.Y).ToArray())]
            );
            yield return ("alpha" + region, data.Alpha);
            yield return ("f" + region, data.F);
        }
    }
}
