namespace Cusp.Study;

/// <summary>Solids of revolution, whose edges are circles.</summary>
internal static class CurvedEdges
{
    public static void Describe(RandomProblem problem)
    {
        problem.PlaceInSpace();
        Action<RandomProblem> describe = problem.Dice.Chance(0.6) ? Cylinders.Describe : TwoSpheres.Describe;
        describe(problem);
    }
}
