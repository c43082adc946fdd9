using System.Numerics;

namespace Cusp.Study;

/// <summary>
/// The modes of a <see cref="Wedge"/>, with no source and perfect contacts, so that the gradient is truly singular.
/// </summary>
internal static class Wedges
{
    public static void Describe(RandomProblem problem)
    {
        var wedge = new Wedge(problem, mostDecades: 6);
        foreach ((int i, Complex[] outline) in wedge.Outlines.Index())
        {
            for (int j = 2; j < outline.Length; j++)
            {
                problem.Sketch.Line("outer", outline[j - 1], outline[j]);
            }

            problem.Sketch.Line(i == 0 && !wedge.IsInside ? "first" : "inner", wedge.Apex, outline[1]);
            Formula exact = wedge.Mode(0, i, problem.Axes) + wedge.Mode(1, i, problem.Axes);
            problem.Region(new Place($"sector{i}", wedge.Apex + 0.2 * wedge.Bisector(i)), wedge.Betas[i], exact, f: 0);
        }

        if (!wedge.IsInside)
        {
            problem.Sketch.Line("last", wedge.Outlines[^1][^1], wedge.Apex);
        }

        wedge.Outline(
            problem.Shape,
            (from, to) => Sheets.Line(from, to),
            (_, _) => Integral.Of(new Total(1, 1e-14, 1))
        );
        wedge.Join(problem);
        problem.Boundaries("outer");
        problem.Corners.AddRange(
            Enumerable
                .Repeat(wedge.Apex, 3)
                .Concat(wedge.Outlines.SelectMany(outline => outline))
                .Select(ComplexPlane.Coordinates)
        );
        problem.MaterialAt = wedge.SectorAt;
    }
}
