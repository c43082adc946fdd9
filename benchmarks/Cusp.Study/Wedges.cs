using System.Numerics;

namespace Cusp.Study;

/// <summary>
/// The modes of a <see cref="Wedge"/>, with no source and perfect contacts, so that the gradient is truly singular.
/// </summary>
internal static class Wedges
{
    public static void Describe(RandomProblem problem) =>
        Fill(problem, new Wedge(problem, mostDecades: 6), point => point, _ => problem.Axes);

    /// <param name="problem">The problem.</param>
    /// <param name="wedge">The corner.</param>
    /// <param name="moved">Where a point of the wedge is in the problem. The apex stays.</param>
    /// <param name="axesIn">The wedge's coordinates in a sector.</param>
    public static void Fill(
        RandomProblem problem,
        Wedge wedge,
        Func<Complex, Complex> moved,
        Func<int, Formula[]> axesIn
    )
    {
        Complex[][] outlines = [.. wedge.Outlines.Select(outline => outline.Select(moved).ToArray())];
        foreach ((int i, Complex[] outline) in outlines.Index())
        {
            for (int j = 2; j < outline.Length; j++)
            {
                problem.Sketch.Line("outer", outline[j - 1], outline[j]);
            }

            problem.Sketch.Line(i == 0 && !wedge.IsInside ? "first" : "inner", wedge.Apex, outline[1]);
            Formula exact = wedge.Mode(0, i, axesIn(i)) + wedge.Mode(1, i, axesIn(i));
            problem.Region(
                new Place($"sector{i}", moved(wedge.Apex + 0.2 * wedge.Bisector(i))),
                wedge.Betas[i],
                exact,
                f: 0
            );
        }

        if (!wedge.IsInside)
        {
            problem.Sketch.Line("last", outlines[^1][^1], wedge.Apex);
        }

        wedge.Outline(
            problem.Shape,
            (from, to) => Sheets.Line(moved(from), moved(to)),
            (_, _) => Integral.Of(new Total(1, 1e-14, 1))
        );
        wedge.Join(problem);
        problem.Boundaries("outer");
        problem.Corners.AddRange(
            Enumerable
                .Repeat(wedge.Apex, 3)
                .Concat(outlines.SelectMany(outline => outline))
                .Select(ComplexPlane.Coordinates)
        );
        problem.MaterialAt = point => Array.FindIndex(outlines, outline => Polygons.Holds(outline, point));
    }
}
