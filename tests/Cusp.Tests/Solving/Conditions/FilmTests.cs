using static Cusp.Tests.Solving.Conditions.Cases;

namespace Cusp.Tests.Solving.Conditions;

/// <summary>Convection and contacts with an offset.</summary>
internal sealed class FilmTests
{
    /// <summary>With h in proportion to beta, two bars side by side have the same u.</summary>
    [Test]
    public void ConvectionSpansMaterials([Values(2, 3)] int dimension)
    {
        Problem problem = InBox(dimension, "y")
            .Region("minus", beta: 1)
            .Region("plus", beta: 50)
            .Boundary("xmin", dirichlet: 0)
            .Convection("xmax", "if(y < 0, 2, 100)", ambient: 5);
        AssertFlux(Solved(problem), "xmax", 2 * 51 * (dimension - 1));
    }

    [Test]
    public void ARobinConditionOverUnlikeBetasIsNoted()
    {
        Problem problem = InBox(2, "y")
            .Region("minus", beta: 1)
            .Region("plus", beta: 50)
            .Boundary("xmax", robin: new Robin(1, 2, 3));
        Assert.That(Solved(problem, 1e-3).Report.Notes, Has.Some.Contains("use convection"));
    }

    [Test]
    public void AContactsOffsetAddsToTheDrop([Values(2, 3)] int dimension)
    {
        Problem problem = InBox(dimension, "x")
            .Region("minus", beta: 1)
            .Region("plus", beta: 4)
            .Interface("plus", "minus", jump: 0.5, conductance: 2)
            .Boundary("xmin", dirichlet: 0)
            .Boundary("xmax", dirichlet: 1);
        AssertFlux(Solved(problem), "xmax", 1.5 / 1.75 * (dimension == 2 ? 2 : 4));
    }

    [Test]
    public void ANegativeFilmIsRefused() =>
        AssertRefused(InBox(2).Region("*", beta: 1).Convection("xmax", -1), "convection h", "below zero");
}
