namespace Cusp.Solving.Auto;

internal static class AutoMethod
{
    public static Outcome Solve(SolveContext context) => throw new NotImplementedException();
}
