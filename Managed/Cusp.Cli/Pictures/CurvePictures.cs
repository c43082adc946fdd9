using Cusp.Foundation;
using Cusp.Numerics;
using Cusp.Problems;
using ScottPlot;
using SkiaSharp;

namespace Cusp.Cli.Pictures;

/// <summary>Graphs: of a solution along a line, and of the course of a solve.</summary>
internal static class CurvePictures
{
    private const float Width = 620;
    private const float Gap = 14;

    /// <summary>u above its slope, where a cusp shows as a step.</summary>
    public static Figure Section(Solution solution, Section section)
    {
        double[] Values(int piece, Points points) => solution.Model.Evaluate(piece, points, 0).Values;
        double[] Slopes(int piece, Points points)
        {
            Jet u = solution.Model.Evaluate(piece, points, 1);
            return [.. Enumerable.Range(0, u.Count).Select(i => Vectors.Dot(u.Gradient(i), section.Direction))];
        }

        var spikes = Spikes.Of(solution.Report);
        return Along(
            solution,
            section,
            "Section",
            [new("solution u", 300, Values, spikes), new($"slope du/d{section.AxisName}", 170, Slopes, spikes.BothWays)]
        );
    }

    public static Figure Error(Solution solution, Setup setup, Section section) =>
        Along(
            solution,
            section,
            "True error",
            [new("u − exact", 360, (piece, points) => Misfit.Error(solution, setup, piece, points))]
        );

    public static Figure Residual(Solution solution, Setup setup, Section section) =>
        Along(
            solution,
            section,
            "Residual of the equation",
            [new("relative residual", 360, (piece, points) => Misfit.OfEquation(solution, setup, piece, points))]
        );

    public static Figure History(Report report)
    {
        (string Name, Color Colour, Progress[] Steps, Func<Progress, double> Value)[] series =
        [
            (
                "estimated error",
                Key.LineColour(0),
                [.. report.History.Where(step => step.EstimatedError is > 0 and < double.MaxValue)],
                step => step.EstimatedError
            ),
            (
                "loss",
                Key.LineColour(1),
                [.. report.History.Where(step => step.Loss is > 0 and < double.MaxValue)],
                step => step.Loss
            ),
        ];
        series = Array.FindAll(series, line => line.Steps.Length > 0);
        var key = new Key();
        key.Add("", Swatch.Line, [.. series.Select(line => (line.Name, line.Colour)), ("tolerance", Figure.Faint)]);
        double[] powers =
        [
            .. series
                .SelectMany(line => line.Steps.Select(line.Value))
                .Append(report.Tolerance)
                .Where(value => value > 0)
                .Select(Math.Log10)
                .DefaultIfEmpty(),
        ];
        var up = new Scale("", Math.Floor(powers.Min() - 0.2), Math.Ceiling(powers.Max() + 0.2), IsLogarithmic: true);
        var area = SKRect.Create(up.Room(400), Figure.TitleBand, Width, 400);
        key.Place = new SKPoint(area.Right + 20, area.Top);
        string caption =
            $"{FieldPictures.Status(report)} {report.Steps} "
            + $"{(report.Method == Method.Auto ? "stage" : "step")}{(report.Steps == 1 ? "" : "s")}, "
            + $"{report.Parameters} parameters.";
        var figure = new Figure(area.Right + 20 + key.Width, area.Bottom + Figure.AxisBand, "Training history", caption)
        {
            Key = key,
        };
        Plot plot = figure.Add(
            area,
            Scale.Around("seconds", report.History.Select(step => 1.03 * step.Seconds).Append(0)),
            up
        );
        plot.Add.HorizontalLine(Math.Log10(report.Tolerance), 1.5f, Figure.Faint, LinePattern.Dashed);
        foreach ((_, Color colour, Progress[] steps, Func<Progress, double> value) in series)
        {
            var line = plot.Add.Scatter(
                Array.ConvertAll(steps, step => step.Seconds),
                Array.ConvertAll(steps, step => Math.Log10(value(step))),
                colour
            );
            (line.LineWidth, line.MarkerSize) = (2, steps.Length <= 60 ? 7 : 0);
        }

        return figure;
    }

    private static Figure Along(Solution solution, Section section, string title, Panel[] panels)
    {
        List<(int Piece, double[] Ts)> stretches = section.Stretches();
        if (stretches.Count == 0)
        {
            Geometry geometry = solution.Geometry;
            throw new CuspException(
                $"the line{section.Place} misses the domain, "
                    + $"which spans {Words.Point(geometry.Lower)} to {Words.Point(geometry.Upper)}."
            );
        }

        double[][][] values =
        [
            .. panels.Select(panel =>
                stretches.Select(stretch => panel.Function(stretch.Piece, section.At(stretch.Ts))).ToArray()
            ),
        ];
        (double[] Range, string Remark)[] shown =
        [
            .. panels.Zip(values, (panel, runs) => panel.Spikes.Trim(runs.SelectMany(run => run))),
        ];
        Scale[] scales = [.. panels.Zip(shown, (panel, own) => Scale.Around(panel.Name, own.Range, 0.06))];
        Scale across = Scale.Around(
            section.Axis >= 0 ? section.AxisName : "s, the distance along the line",
            [section.Abscissa(0), section.Abscissa(1)]
        );
        float left = scales.Zip(panels, (scale, panel) => scale.Room(panel.Height)).Max(),
            top = Figure.TitleBand;
        var key = new Key { Place = new SKPoint(left + Width + 20, top) };
        IEnumerable<int> regions = stretches.Select(stretch => solution.RegionOfPiece[stretch.Piece]).Distinct();
        key.Add(
            "Regions",
            Swatch.Area,
            [.. regions.Select(region => (solution.Regions[region], Key.AreaColour(region)))]
        );
        float bottom = top + panels.Sum(panel => panel.Height + Gap) - Gap;
        var figure = new Figure(
            key.Place.X + key.Width,
            bottom + Figure.AxisBand,
            title + section.Place,
            FieldPictures.Status(solution.Report) + string.Concat(shown.Select(own => own.Remark).Distinct())
        )
        {
            Key = key,
        };
        for (int i = 0; i < panels.Length; top += panels[i++].Height + Gap)
        {
            bool isLast = i == panels.Length - 1;
            Plot plot = figure.Add(
                SKRect.Create(left, top, Width, panels[i].Height),
                isLast ? across : across with { Title = "" },
                scales[i]
            );
            plot.Axes.Bottom.TickLabelStyle.IsVisible = isLast;
            plot.Axes.Left.MinimumSize = left - 12;
            foreach ((int piece, double[] ts) in stretches)
            {
                plot
                    .Add.HorizontalSpan(
                        section.Abscissa(ts[0]),
                        section.Abscissa(ts[^1]),
                        Key.AreaColour(solution.RegionOfPiece[piece]).WithAlpha(0.7)
                    )
                    .LineWidth = 0;
            }

            // A spike must leave the frame, but not by more pixels than can be counted.
            (double low, double high) = (scales[i].Low, scales[i].High);
            foreach (((_, double[] ts), double[] run) in stretches.Zip(values[i]))
            {
                double[] heights = Array.ConvertAll(run, value => Math.Clamp(value, 2 * low - high, 2 * high - low));
                plot.Add.ScatterLine(Array.ConvertAll(ts, section.Abscissa), heights, Figure.Ink).LineWidth = 2;
            }
        }

        return figure;
    }

    private sealed record Panel(
        string Name,
        float Height,
        Func<int, Points, double[]> Function,
        Spikes Spikes = default
    );
}
