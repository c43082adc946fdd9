namespace Cusp.Study;

/// <summary>Integrates a problem's exact solutions over its <see cref="Shape"/>.</summary>
internal sealed class ShapeIntegrals
{
    private const double Rounding = 1e-15;

    private readonly RandomProblem problem;
    private readonly Shape shape;
    private readonly Totals totals = new();
    private readonly int dimension;

    /// <summary>The relative rounding of a density. A position in a thin layer has few digits across it.</summary>
    private readonly double rounding;

    private ShapeIntegrals(RandomProblem problem) =>
        (this.problem, shape, dimension, rounding) = (
            problem,
            problem.Shape,
            problem.Dimension,
            Rounding + 2e-16 / problem.Shape.Thinnest
        );

    /// <summary>Empty if the shape is not known.</summary>
    public static Totals Of(RandomProblem problem)
    {
        var integrals = new ShapeIntegrals(problem);
        for (int material = 0; material < problem.Materials.Count && problem.Shape.Borders.Count > 0; material++)
        {
            integrals.AddMaterial(material);
        }

        Totals totals = integrals.totals;
        foreach ((string union, List<string> parts) in problem.Shape.Unions)
        {
            parts.ForEach(each => totals.Add(FigureKind.Flux, union, totals.All[new Figure(FigureKind.Flux, each)]));
        }

        if (problem.Shape.SteppedPart is string part)
        {
            // Such a problem has no source, so what leaves there has come in elsewhere.
            Total others = totals.Of(FigureKind.Flux).Aggregate((a, b) => a + b);
            totals.Add(FigureKind.Flux, part, -1 * others with { IsPrincipalValue = true });
            totals.Add(FigureKind.Energy, "", new Total(double.PositiveInfinity, 0, 0));
        }

        return totals;
    }

    private Total Density(double value, double gross) => new(value, rounding * gross, gross);

    private void AddMaterial(int index)
    {
        Material material = problem.Materials[index];
        var extremes = new TrueExtremes(material.Exact!, dimension);
        (Border Border, int Sign)[] sides =
        [
            .. shape.Borders.Where(border => border.Behind == index).Select(border => (border, 1)),
            .. shape.Borders.Where(border => border.Ahead == index).Select(border => (border, -1)),
        ];
        foreach ((Border border, int sign) in sides)
        {
            Integral sum = Sum(
                shape.Creases.Cut(border.Sheet).Select(cut => OverBorder(material, border, cut[0], extremes))
            );
            string? other = border.Part is null
                ? problem.Materials[sign > 0 ? border.Ahead : border.Behind].Name
                : null;
            totals.AddSide(material.Name, other, border.Part, sign * (border.Flux?.Invoke() ?? sum[1]), sum[0]);
        }

        List<Sample> samples = [];
        Cell[] cells = [.. shape.Cells.Where(cell => cell.Material == index)];
        Integral bulk = shape.ClosedForms?.Invoke(index)
            ?? Sum(
                cells.Length > 0
                    ? cells
                        .SelectMany(cell => shape.Creases.Cut(cell.From, cell.To))
                        .Select(cut => OverCell(material, cut[0], cut[1], samples))
                : material.IsHarmonic ? sides.Select(side => side.Sign * ByGreen(material, side.Border))
                : sides
                    .Where(side => side.Border.Foot is not null)
                    .Select(side => side.Sign * OverCell(material, side.Border.Foot!, side.Border.Sheet, samples))
            );
        if (!material.IsHarmonic)
        {
            extremes.Inside(samples, at => problem.MaterialAt(at.Coordinates(dimension)) == index);
        }

        // With no alpha, the energy has no terms that cancel, though those of its integral may.
        Total energy = material.Alpha is null ? bulk[2] with { Gross = bulk[2].Value } : bulk[2];
        totals.AddMaterial(material.Name, bulk[0], bulk[1], energy, Found(extremes.Minimum), Found(extremes.Maximum));
    }

    private static Integral Sum(IEnumerable<Integral> terms) => terms.Aggregate((a, b) => a + b);

    private Total Found(double extreme) => new(extreme, 10 * rounding * (1 + Math.Abs(extreme)), 0);

    /// <summary>The measure and the flux along the normal. The rule's points serve to find the extremes too.</summary>
    private Integral OverBorder(Material material, Border border, Sheet sheet, TrueExtremes extremes)
    {
        bool hasFlux = border.Flux is null && (border.Part is null || border.Part != shape.SteppedPart);
        List<Sample> samples = [];
        Integral At(double s, double t, double _)
        {
            SheetPoint point = sheet(s, t);
            (Triple normal, Dual u) = (point.Normal(dimension), material.Exact!.Jet(point.At));
            samples.Add(new Sample(new Triple(s, t, 0), u.Value));
            double area = normal.Length,
                beta = material.Beta.Jet(point.At).Value,
                flux = beta * u.Gradient.Dot(normal);
            Total across = new(
                flux,
                rounding * Math.Abs(flux) + Rounding * beta * u.Gradient.Length * area,
                Math.Abs(flux)
            );
            return Integral.Of(
                new Total(area, Rounding * area, area),
                hasFlux && double.IsFinite(flux) ? across : default
            );
        }

        Integral sum = Quadrature.OverSheet(dimension, At, shape.Goal);
        extremes.On(sheet, samples);
        return sum;
    }

    /// <summary>The measure, the integral of u and the energy.</summary>
    private Integral OverCell(Material material, Sheet from, Sheet to, List<Sample> samples)
    {
        Integral Along(double s, double t, double goal)
        {
            (SheetPoint a, SheetPoint b) = (from(s, t), to(s, t));
            Integral At(double share, double _)
            {
                SheetPoint point = SheetPoint.Lerp(a, b, share);
                Dual u = material.Exact!.Jet(point.At);
                samples.Add(new Sample(point.At, u.Value));
                double level = u.Value + problem.Units.Level,
                    conducted = shape.SteppedPart is null
                        ? material.Beta.Jet(point.At).Value * u.Gradient.Dot(u.Gradient)
                        : 0,
                    absorbed = (material.Alpha?.Jet(point.At).Value ?? 0) * level * level;
                Total energy = Density((conducted + absorbed) / 2, (conducted + Math.Abs(absorbed)) / 2);
                return point.Normal(dimension).Dot(b.At - a.At)
                    * Integral.Of(Density(1, 1), Density(u.Value, 1 + Math.Abs(u.Value)), energy);
            }

            return Quadrature.Over(At, goal, shape.Creases.Along(a.At, b.At));
        }

        return Quadrature.OverSheet(dimension, Along, shape.Goal);
    }

    /// <summary>A border's share of the same three, by Green's identities with a w whose Laplacian is 1.</summary>
    private Integral ByGreen(Material material, Border border)
    {
        double beta = material.Beta.At([]);
        Integral At(double s, double t, double _)
        {
            SheetPoint point = border.Sheet(s, t);
            (Triple normal, Triple arm) = (point.Normal(dimension), (point.At - shape.Pole) with { Z = 0 });
            Dual u = material.Exact!.Jet(point.At),
                w = new(arm.Dot(arm) / 4, 0.5 * arm);
            (double du, double dw) = (u.Gradient.Dot(normal), w.Gradient.Dot(normal));
            (double mostDu, double mostDw) = (u.Gradient.Length * normal.Length, w.Gradient.Length * normal.Length);
            return double.IsFinite(du)
                ? Integral.Of(
                    Density(dw, mostDw),
                    Density(u.Value * dw - w.Value * du, Math.Abs(u.Value) * mostDw + w.Value * mostDu),
                    border.Flux is null
                        ? Density(beta * u.Value * du / 2, beta * Math.Abs(u.Value) * mostDu / 2)
                        : default
                )
                : default;
        }

        return Quadrature.OverSheet(dimension, At, shape.Goal);
    }
}
