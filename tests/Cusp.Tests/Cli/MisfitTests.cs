using Cusp.Cli.Pictures;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Tests;

internal sealed class MisfitTests
{
    [Test]
    public void AGoodSolutionHasASmallResidualWithATensorOrAnAxis([Values] bool hasTensor, [Values] bool hasAxis)
    {
        Problem problem = new Problem(Geometry.FromLevelSet([1, 0], [2, 1], "x - 1.5"))
            .Region("minus", beta: hasTensor ? Field.FromTensor("3 + y", 1, 1, 2) : 3, exact: "x^2 * y")
            .Region("plus", beta: 1, exact: "x + y^2")
            .Boundary("xmin", flux: Field.Exact);
        Setup setup = (hasAxis ? problem.Axisymmetric() : problem).Prepare();
        Solution solution = Solver.Solve(problem, new SolverOptions { Tolerance = 1e-7 });
        double[] misfits =
        [
            .. setup.Geometry.Pieces.SelectMany(
                (piece, i) => Misfit.OfEquation(solution, setup, i, Points.Of(piece.InsidePoint))
            ),
            .. setup.Geometry.Faces.SelectMany(face => Misfit.OfConditions(solution, setup, face, face.Quadrature(4))),
        ];
        Assert.That(misfits, Is.All.LessThan(1e-5));
    }
}
