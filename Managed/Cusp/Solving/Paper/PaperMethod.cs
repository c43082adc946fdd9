namespace Cusp.Solving.Paper;

internal static class PaperMethod
{
    public static Outcome Solve(SolveContext context) => throw new NotImplementedException();
}
