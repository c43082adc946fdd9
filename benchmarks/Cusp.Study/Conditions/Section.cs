using System.Numerics;

namespace Cusp.Study;

/// <summary>
/// Lines and circles that divide the plane z = 0 into materials. In 3D they are turned about the y axis, unless the
/// shape is a prism. Each is cut where it meets the others, and the pieces between materials are drawn as borders.
/// </summary>
internal sealed class Section(RandomProblem problem)
{
    private const double Rounding = 1e-9;

    private readonly List<Stroke> strokes = [];

    private bool IsRevolved => problem.Shape.Dimension == 3;

    public void Line(string layer, Complex from, Complex to) =>
        strokes.Add(new Stroke(layer, Sheets.Line(from, to), point => ((point - from) / (to - from)).Imaginary, null));

    public void Circle(string layer, Disc disc) =>
        strokes.Add(new Stroke(layer, Sheets.Circle(disc), disc.Distance, disc));

    /// <summary>Gives the problem its borders and its materials' places, inside the box and any rim.</summary>
    /// <param name="materialAt">Of a point of the plane; -1 in a hole.</param>
    /// <param name="levelSet">The interfaces and the holes' rims, if the problem has level sets.</param>
    /// <param name="rim">The radius of the part "domain" about the origin, if there is one.</param>
    /// <returns>The parts of the boundary.</returns>
    public string[] Finish(Func<Complex, int> materialAt, Formula? levelSet, double? rim)
    {
        Complex low = new(IsRevolved ? 0 : problem.Low![0], problem.Low![1]);
        Complex[] box = ComplexPlane.Rectangle(low.Real, low.Imaginary, 1, 1);
        for (int side = 0; side < 4; side++)
        {
            Line(Layout.BoxSides[side], box[side], box[(side + 1) % 4]);
        }

        if (rim is double radius)
        {
            Circle("domain", new Disc(0, radius));
        }

        if (problem.Source == Source.LevelSet)
        {
            problem.LevelSets(levelSet, rim is null ? null : Formula.SquaredNorm(problem.Axes) - rim * rim);
        }

        int Inside(Complex point) =>
            point.Real < (IsRevolved ? -1 : low.Real)
            || point.Imaginary < low.Imaginary
            || point.Real > 1
            || point.Imaginary > 1
            || point.Magnitude > rim
                ? -1
                : materialAt(point);
        problem.MaterialAt = x => Inside(new Complex(IsRevolved ? double.Hypot(x[0], x[2]) : x[0], x[1]));
        foreach (Stroke stroke in strokes)
        {
            double[] cuts = Cuts(stroke);
            foreach ((double from, double to) in cuts.Zip(cuts[1..]))
            {
                SheetPoint middle = stroke.Sheet((from + to) / 2, 0);
                Triple step = Rounding / middle.AlongS.Length * middle.Normal(2);
                (int behind, int ahead) = (
                    problem.MaterialAt((middle.At - step).Coordinates(3)),
                    problem.MaterialAt((middle.At + step).Coordinates(3))
                );
                if (behind != ahead && !(IsRevolved && middle.At.X < 0))
                {
                    Add(stroke, from, to, behind, ahead);
                }
            }
        }

        return [.. problem.Shape.Borders.Select(border => border.Part).OfType<string>().Distinct()];
    }

    private static Complex At(Sheet sheet, double s) => ComplexPlane.Point(sheet(s, 0).At.Coordinates(2));

    private double[] Cuts(Stroke stroke)
    {
        double[] crossings =
        [
            .. strokes
                .Select(other => (Func<double, double>)(s => other.Side(At(stroke.Sheet, s))))
                .Where(side => Math.Abs(side(0.3)) + Math.Abs(side(0.6)) > Rounding)
                .SelectMany(side => Roots.Between(side, 0, 1, 1.003e-3))
                .Where(s => s is > Rounding and < 1 - Rounding)
                .Order(),
        ];
        return [0, .. crossings.Where((s, i) => i == 0 || s - crossings[i - 1] > Rounding), 1];
    }

    private void Add(Stroke stroke, double from, double to, int behind, int ahead)
    {
        string? part = Math.Min(behind, ahead) < 0 ? stroke.Layer : null;
        Sheet piece = Sheets.Part(stroke.Sheet, from, to);
        problem.Shape.Borders.Add(
            new Border(Sheets.Eased(IsRevolved ? Sheets.AboutY(piece) : piece), behind, ahead, part)
        );
        if (problem.Dimension == 3)
        {
            return;
        }

        problem.Corners.Add(ComplexPlane.Coordinates(At(piece, 0)));
        problem.Details.Add(dice =>
            At(piece, dice.Uniform()) + dice.Decades(-8, -2) * ComplexPlane.Direction(dice.Angle())
        );
        if (stroke.Disc is Disc disc)
        {
            ((Drawing)problem.Sketch).Arc(part ?? "inner", disc, Math.Tau * from, Math.Tau * to);
        }
        else
        {
            problem.Sketch.Line(part ?? "inner", At(piece, 0), At(piece, 1));
        }
    }

    /// <param name="Layer">Its name where it is boundary.</param>
    /// <param name="Sheet">The curve.</param>
    /// <param name="Side">Changes sign across it.</param>
    /// <param name="Disc">Null for a line.</param>
    private sealed record Stroke(string Layer, Sheet Sheet, Func<Complex, double> Side, Disc? Disc);
}
