using System.Numerics;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;
using ScottPlot;

namespace Cusp.Cli.Pictures;

/// <summary>Pictures of a solution, or of what is wrong with it, over a slice or a part that is cut open.</summary>
internal static class FieldPictures
{
    public static string Status(Report report) =>
        $"{(report.Converged ? "Converged" : "Not converged")}, "
        + $"with an estimated error of {Words.Rough(report.EstimatedError)}.";

    public static Figure Field(Solution solution, IFieldView view)
    {
        double[] values = view.Sample(
            (piece, points) => solution.Model.Evaluate(piece, points, 0).Values,
            new Workers()
        );
        (double[] range, string remark) = Spikes.Of(solution.Report).Trim(values);
        var colours = new ColourScale(Scale.Around("", range).Rounded(), new ScottPlot.Colormaps.Viridis());

        // A level at an extreme would trace the noise on a boundary where u is constant.
        double margin = 0.005 * (colours.Scale.High - colours.Scale.Low);
        double[] levels =
        [
            .. colours
                .Scale.Ticks(30)
                .Select(tick => tick.Value)
                .Where(level => level > colours.Scale.Low + margin && level < colours.Scale.High - margin),
        ];
        return view.Draw(
            values,
            colours,
            ($"Solution u{view.Place}", Status(solution.Report) + remark),
            new FieldStyle(Colors.White, levels)
        ).Figure;
    }

    public static Figure Gradient(Solution solution, IFieldView view)
    {
        double[] Steepness(int piece, Points points)
        {
            Jet u = solution.Model.Evaluate(piece, points, 1);
            return [.. Enumerable.Range(0, u.Count).Select(i => Vectors.Norm(u.Gradient(i)))];
        }

        double[] values = view.Sample(Steepness, new Workers());

        // The few pixels at a singular corner would otherwise take the whole scale.
        double[] sorted = [.. values.Where(double.IsFinite).Order().DefaultIfEmpty()];
        double top = Math.Min(
            Spikes.Of(solution.Report).BothWays.Trim(sorted).Range[1],
            1.2 * sorted[(int)(0.999 * sorted.Length)]
        );
        var colours = new ColourScale(Scale.Around("", [0, top]), new ScottPlot.Colormaps.Inferno());
        string clipped = top < sorted[^1] ? " The highest values are off the scale." : "";
        return view.Draw(
            values,
            colours,
            ($"Gradient |grad u|{view.Place}", Status(solution.Report) + clipped),
            new FieldStyle(Colors.White, [])
        ).Figure;
    }

    public static Figure Error(Solution solution, Setup setup, IFieldView view)
    {
        double[] values = view.Sample((piece, points) => Misfit.Error(solution, setup, piece, points), Workers.Single);
        double largest = values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var colours = new ColourScale(Scale.Around("", [-largest, largest]), new ScottPlot.Colormaps.Balance());
        string caption =
            $"At most {Words.Rough(largest)} here, which is {Words.Rough(largest / Misfit.Peak(solution))} of max|u|. "
            + $"{Status(solution.Report)}";
        return view.Draw(
            values,
            colours,
            ($"True error u − exact{view.Place}", caption),
            new FieldStyle(Figure.Ink, [])
        ).Figure;
    }

    public static Figure Residual(Solution solution, Setup setup, IFieldView view)
    {
        double[] values = view.Sample(
            (piece, points) => Array.ConvertAll(Misfit.OfEquation(solution, setup, piece, points), Math.Log10),
            Workers.Single
        );
        (Complex Point, double Value)[] marks = [.. OnFaces(solution, setup, view).OrderBy(mark => mark.Value)];
        double top = Math.Ceiling(
            values.Concat(marks.Select(mark => mark.Value)).Where(double.IsFinite).Append(-16).Max()
        );
        var colours = new ColourScale(
            new Scale("", top - 6, top, IsLogarithmic: true),
            new ScottPlot.Colormaps.Matter()
        );
        Map map = view.Draw(
            values,
            colours,
            (
                $"Relative residual{view.Place}",
                "Of the equation in each region, and of the conditions along each curve."
            ),
            new FieldStyle(Figure.Ink, [], 7)
        );
        Array.ForEach(marks, mark => map.Dot(mark.Point, colours.ColourOf(mark.Value), 2.7f));
        return map.Figure;
    }

    private static IEnumerable<(Complex Point, double Value)> OnFaces(Solution solution, Setup setup, IFieldView view)
    {
        Geometry geometry = setup.Geometry;
        int dimension = geometry.Dimension;
        var random = new RandomStream(1);
        double whole = geometry.Faces.Sum(face => face.Measure);
        double diagonal = Vectors.Distance(geometry.Lower, geometry.Upper);
        foreach (Face face in geometry.Faces.Where(face => Misfit.HasOwnConditions(setup, face)))
        {
            SurfacePoints at = face.Sample(
                2 + (int)(dimension == 2 ? 500 * face.Measure / diagonal : 60_000 * face.Measure / whole),
                random
            );
            Points points = at.Points;
            double[] misfits = Misfit.OfConditions(solution, setup, face, at);
            foreach ((Point point, double misfit) in points.Zip(misfits))
            {
                if (view.Find(point) is Complex place)
                {
                    yield return (place, Math.Log10(misfit));
                }
            }
        }
    }
}
