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
            problem.Shape.Dimension,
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
        bool isByGreen = material.IsHarmonic || material.Sources.Count > 0;
        Cell[] cells = [.. shape.Cells.Where(cell => cell.Material == index)];
        Integral bulk = shape.ClosedForms?.Invoke(index)
            ?? Sum(
                cells.Length > 0
                    ? cells
                        .SelectMany(cell => shape.Creases.Cut(cell.From, cell.To))
                        .Select(cut => OverCell(material, cut[0], cut[1], samples))
                : isByGreen
                    ? sides.Select(side => side.Sign * ByGreen(material, side.Border)).Append(OfSources(material))
                : sides
                    .Where(side => side.Border.Foot is not null)
                    .Select(side => side.Sign * OverCell(material, side.Border.Foot!, side.Border.Sheet, samples))
            );
        if (!isByGreen)
        {
            extremes.Inside(samples, at => problem.MaterialAt(at.Coordinates(dimension)) == index);
        }

        // With no alpha, the energy has no terms that cancel, though those of its integral may.
        Total energy = material.Alpha is null ? bulk[2] with { Gross = bulk[2].Value } : bulk[2];
        Total Extreme(int sign, double found) =>
            material.Sources.Any(source => source.Pole.Reaches(sign))
                ? new Total(sign * double.PositiveInfinity, 0, 0)
                : Found(found);
        totals.AddMaterial(
            material.Name,
            bulk[0],
            bulk[1],
            material.Sources.Count > 0 ? new Total(double.PositiveInfinity, 0, 0) : energy,
            Extreme(-1, extremes.Minimum),
            Extreme(1, extremes.Maximum)
        );
    }

    private static Integral Sum(IEnumerable<Integral> terms) => terms.Aggregate((a, b) => a + b);

    private Triple Normal(SheetPoint point) => shape.Girth(point.At) * point.Normal(dimension);

    private Total Found(double extreme) => new(extreme, 10 * rounding * (1 + Math.Abs(extreme)), 0);

    /// <summary>The measure and the flux along the normal. The rule's points serve to find the extremes too.</summary>
    private Integral OverBorder(Material material, Border border, Sheet sheet, TrueExtremes extremes)
    {
        bool hasFlux = border.Flux is null && (border.Part is null || border.Part != shape.SteppedPart);
        List<Sample> samples = [];
        Integral At(double s, double t, double _)
        {
            SheetPoint point = sheet(s, t);
            (Triple normal, Dual u) = (Normal(point), material.Exact!.Jet(point.At));
            samples.Add(new Sample(new Triple(s, t, 0), u.Value));
            Triple flow = material.Flow(point.At, u.Gradient);
            double area = problem.Placement.Warp?.Area(point.At, normal) ?? normal.Length,
                flux = flow.Dot(normal);
            Total across = new(
                flux,
                rounding * Math.Abs(flux) + Rounding * flow.Length * normal.Length,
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
                    conducted = shape.SteppedPart is null ? material.Flow(point.At, u.Gradient).Dot(u.Gradient) : 0,
                    absorbed = (material.Alpha?.Jet(point.At).Value ?? 0) * level * level;
                Total energy = Density((conducted + absorbed) / 2, (conducted + Math.Abs(absorbed)) / 2);
                return Normal(point).Dot(b.At - a.At)
                    * Integral.Of(Density(1, 1), Density(u.Value, 1 + Math.Abs(u.Value)), energy);
            }

            return Quadrature.Over(At, goal, shape.Creases.Along(a.At, b.At));
        }

        return Quadrature.OverSheet(dimension, Along, shape.Goal);
    }

    /// <summary>A border's share of the same three, by Green's identities. The coefficients are constant.</summary>
    private Integral ByGreen(Material material, Border border)
    {
        Integral At(double s, double t, double _)
        {
            SheetPoint point = border.Sheet(s, t);
            (Triple normal, Dual u, Dual w) = (Normal(point), material.Exact!.Jet(point.At), Bowl(material, point.At));
            (Triple flowU, Triple flowW) = (material.Flow(point.At, u.Gradient), material.Flow(point.At, w.Gradient));
            (double du, double dw) = (flowU.Dot(normal), flowW.Dot(normal));
            (double mostDu, double mostDw) = (flowU.Length * normal.Length, flowW.Length * normal.Length);
            Total integral = material.Alpha?.At([]) is double alpha
                ? 1 / alpha * (Density(du, mostDu) + -material.F!.At([]) * Density(dw, mostDw))
                : Density(u.Value * dw - w.Value * du, Math.Abs(u.Value) * mostDw + w.Value * mostDu);
            return double.IsFinite(du)
                ? Integral.Of(
                    Density(dw, mostDw),
                    integral,
                    border.Flux is null ? Density(u.Value * du / 2, Math.Abs(u.Value) * mostDu / 2) : default
                )
                : default;
        }

        return Quadrature.OverSheet(dimension, At, shape.Goal);
    }

    /// <summary>The point sources' share.</summary>
    private Integral OfSources(Material material)
    {
        double Share(Pole pole) =>
            material.Alpha is not null
                ? pole.Strength / material.Alpha.At([])
                : -pole.Strength * Bowl(material, pole.At).Value - pole.Dipole.Dot(Bowl(material, pole.At).Gradient);
        double[] shares = [.. material.Sources.Select(source => Share(source.Pole))];
        return Integral.Of(default, Density(shares.Sum(), shares.Sum(Math.Abs)));
    }

    /// <summary>A w with div(beta grad w) = 1.</summary>
    private Dual Bowl(Material material, Triple at)
    {
        bool isRevolved = problem.Family.IsAxisymmetric;
        Triple arm = isRevolved ? new(at.X, 0, 0) : (at - shape.Pole) with { Z = 0 };
        double Beta(int axis) => material.Flow(at, Triple.Unit(axis))[axis];
        double trace = Beta(0) + Beta(isRevolved ? 0 : 1);
        return new Dual(arm.Dot(arm) / (2 * trace), 1 / trace * arm);
    }
}
