using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving;
using Cusp.Training;

namespace Cusp.Cli.Pictures;

/// <summary>How far a solution is from its problem's exact solution, equation and conditions.</summary>
internal static class Misfit
{
    public static double Peak(Solution solution) => solution.Report.Peak is > 0 and var peak ? peak : 1;

    public static double[] Error(Solution solution, Setup setup, int piece, Points points) =>
        [
            .. solution
                .Model.Evaluate(piece, points, 0)
                .Values.Zip(setup.Exact(piece, points, 0).Values, (found, exact) => found - exact),
        ];

    public static double[] OfEquation(Solution solution, Setup setup, int piece, Points points) =>
        Relative(solution, setup, ConditionRows.Equation(piece, points, setup.Equation(piece, points)), 2);

    /// <summary>Points cannot check a tie to an electrode or to what is beyond, and an axis has no condition.</summary>
    public static bool HasOwnConditions(Setup setup, Face face) =>
        setup.Extensions.Electrodes.On(face) < 0
        && !setup.Extensions.GoesOnBeyond(face)
        && !setup.Extensions.Axis.Contains(face);

    /// <summary>On an interface, the larger misfit of its two conditions.</summary>
    public static double[] OfConditions(Solution solution, Setup setup, Face face, SurfacePoints at)
    {
        if (face.IsBoundary)
        {
            return Relative(solution, setup, ConditionRows.Boundary(face, at, setup.Boundary(face, at)), 1);
        }

        InterfaceData data = setup.Interface(face, at);
        return
        [
            .. Relative(solution, setup, ConditionRows.Jump(face, at, data), 1)
                .Zip(Relative(solution, setup, ConditionRows.FluxJump(face, at, data), 1), Math.Max),
        ];
    }

    /// <summary>What turns a multiple of the normal into the same multiple of a tensor's conormal.</summary>
    private static Vector3D BeyondNormal(Vector3D along, Tensor shape) =>
        along == default ? default : along.Dot(along) / shape.Along(along) * (shape * along) - along;

    /// <summary>
    /// Each residual over the size that its terms would have if u changed by its peak across half the domain.
    /// The rows are those of a scalar beta, so what a tensor adds is put in here.
    /// </summary>
    private static double[] Relative(Solution solution, Setup setup, RowBlock rows, int order)
    {
        double length = Vectors.Distance(solution.Geometry.Lower, solution.Geometry.Upper) / 2,
            peak = Peak(solution);
        double[] sums = [.. rows.Targets.Select(target => -target)],
            sizes = new double[rows.Count];
        foreach (Term term in rows.Terms)
        {
            Jet u = solution.Model.Evaluate(term.Piece, rows.Points, order);
            Tensor[]? shapes = setup.Shapes(term.Piece, rows.Points);
            for (int i = 0; i < rows.Count; i++)
            {
                ReadOnlySpan<double> factors = term.Coefficients.AsSpan(i * rows.Channels, rows.Channels);
                sums[i] += term.Apply(i, u);
                sums[i] +=
                    shapes is null ? 0
                    : order == 2 ? factors[^1] * (shapes[i].Contract(Tensor.Of(u.Hessian(i))) - u.Laplacian(i))
                    : BeyondNormal(Vector3D.Of([.. factors[1..^1], 0]), shapes[i]).Dot(u.GradientVectors[i].InSpace());
                sizes[i] +=
                    Math.Abs(factors[0])
                    + Vectors.Norm(factors[1..^1]) / length
                    + Math.Abs(factors[^1]) / (length * length);
            }
        }

        return [.. sums.Zip(sizes, (sum, size) => Math.Abs(sum) / (peak * size))];
    }
}
