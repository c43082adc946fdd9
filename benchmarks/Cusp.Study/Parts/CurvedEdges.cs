namespace Cusp.Study;

/// <summary>Solids of revolution, whose edges are circles.</summary>
internal static class CurvedEdges
{
    /// <summary>For the uncertainty of u. These references are cheap, and the bars need sharp figures.</summary>
    public const double Goal = 1e-6;

    public static void Describe(RandomProblem problem)
    {
        problem.PlaceInSpace();
        Action<RandomProblem> describe = problem.Dice.Chance(0.6) ? Cylinders.Describe : TwoSpheres.Describe;
        describe(problem);
    }
}
