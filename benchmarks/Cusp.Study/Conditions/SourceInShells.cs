using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>
/// Concentric shells, whole or cut by planes of symmetry, with contacts, an electrode at the core and a source close to
/// a face. The rim is open, insulated, an electrode or under convection. The solver is given only the data.
/// </summary>
internal sealed class SourceInShells
{
    private const double RimRadius = 0.9,
        FarRadius = 2;

    private readonly RandomProblem problem;
    private readonly Dice dice;

    /// <summary>Of x = 0 and y = 0: 1 for an insulated plane, -1 for a grounded one, and 0 for none.</summary>
    private readonly int[] mirrors;
    private readonly string rim;
    private readonly bool hasCore,
        isCoreFloating,
        isBox;
    private readonly double coreTransfer,
        rimTransfer;
    private readonly ShellSeries series;

    private SourceInShells(RandomProblem problem)
    {
        (this.problem, dice) = (problem, problem.Dice);
        rim = dice.OneOf("open", "open", "open", "fixed", "flux", "floating");
        mirrors = dice.Chance(0.3) ? [problem.Space == 2 ? dice.Whole(0, 1) : 0, dice.OneOf(-1, 1)] : [0, 0];
        rim = IsOdd && rim == "floating" ? "fixed" : rim;
        (hasCore, isCoreFloating) = (!IsOdd && dice.Chance(0.5), dice.Chance(0.6));
        isBox = rim == "open" && problem.Dimension == 2 && dice.Chance(0.5);
        Source source = dice.OneOf(Source.Drawing, Source.LevelSet);
        problem.Arrange(source, mirrors[1] != 0 || (isBox && source == Source.LevelSet), mayRipple: rim != "open");
        foreach (int axis in Planes)
        {
            problem.Low![axis] = 0;
        }

        List<double> radii = [rim == "open" ? FarRadius : RimRadius];
        for (int count = dice.Whole(hasCore ? 1 : 2, problem.Dimension == 2 ? 4 : 3); radii.Count <= count; )
        {
            radii.Insert(
                0,
                radii.Count == count && !hasCore ? 0 : Math.Min(radii[0], RimRadius) * (1 - dice.Decades(-1.2, -0.3))
            );
        }

        double[] betas = Manufactured.Betas(problem, radii.Count - 1, decades: 3);
        double Film(double beta, double chance) =>
            dice.Chance(chance) ? beta * dice.Decades(-0.5, 2) : double.PositiveInfinity;
        (coreTransfer, rimTransfer) = (Film(betas[0], 0.5), Film(betas[^1], 0.5));
        double[] resistances = [.. betas.Zip(betas[1..], (a, b) => 1 / Film(Math.Min(a, b), 0.4))];
        series = new ShellSeries(problem.Space, [.. radii], betas, resistances, WallsOf);
    }

    private bool IsOdd => mirrors[1] < 0;

    private IEnumerable<int> Planes => Enumerable.Range(0, 2).Where(axis => mirrors[axis] != 0);

    /// <summary>Of the whole, that lies on this side of the planes.</summary>
    private double Share => Math.Pow(0.5, Planes.Count());

    /// <summary>Whether the rim and the planes allow an applied field.</summary>
    private bool HasField =>
        rim != "floating" && !(mirrors[1] > 0 && (mirrors[0] != 0 || problem.Family.IsAxisymmetric));

    private bool MustBalance => rim == "open" && problem.Space == 2;

    public static void Describe(RandomProblem problem) => new SourceInShells(problem).Describe();

    /// <summary>A rim that is given a flux gets a value at degree 0, and the flux follows from that.</summary>
    private (Wall? Core, Wall? Rim) WallsOf(int degree) =>
        (
            !hasCore ? null
            : isCoreFloating && degree == 0 ? new Wall(0, 1)
            : Wall.Behind(coreTransfer),
            rim switch
            {
                "open" => MustBalance && degree == 0 && hasCore && !isCoreFloating ? new Wall(0, 1) : null,
                "flux" => degree == 0 ? new Wall(1, 0) : new Wall(0, 1),
                _ => Wall.Behind(rimTransfer),
            }
        );

    private void Describe()
    {
        (double[] radii, double[] betas, int last) = (series.Radii, series.Betas, series.Betas.Length - 1);
        string[] outside = Draw();
        (Pole? pole, double gap) = dice.Chance(0.7) || !HasField ? DrawPole() : (null, 0);
        Pole[] poles = Planes.Aggregate<int, Pole[]>(pole is null ? [] : [pole], (some, axis) =>
            [.. some, .. some.Select(each => each.Image(axis, 0, mirrors[axis]))]
        );
        double charge = poles.Sum(each => each.Strength),
            level = IsOdd ? 0 : dice.Signed(0.2, 1),
            coreFlux = MustBalance ? -charge : dice.OneOf(0, 1, 1) * betas.Min() * dice.Signed(1, 5),
            coreValue = level + dice.Signed(0.5, 1);
        double[] offsets = [.. series.Resistances.Select(_ => !IsOdd && dice.Chance(0.5) ? dice.Signed(0.1, 1) : 0)];
        Triple field = HasField ? DrawField() : default;
        double[] means =

            [
                !hasCore ? 0
                : isCoreFloating ? coreFlux / Area(radii[0])
                : coreValue,
                .. offsets,
                WallsOf(0).Rim is { Value: 0 } ? 0 : level,
            ],
            tilts = [.. new double[last + 1], field.Length * (rim == "flux" ? betas[^1] : radii[^1])];
        ShellLoad[] loads =
        [
            new(field == default ? Triple.Unit(1) : 1 / field.Length * field) { Data = [means, tilts] },
            .. poles.Select(each =>
                problem.Family.IsAxisymmetric
                    ? new ShellLoad(Triple.Unit(1)) { Pole = each, IsRing = true }
                    : new ShellLoad(1 / each.At.Length * each.At) { Pole = each }
            ),
        ];
        Formula[][] responses = [.. loads.Select(series.Response)];
        int home = pole is null ? -1 : series.ShellAt(pole.At.Length);
        for (int i = 0; i <= last; i++)
        {
            Formula u = Sum([
                .. responses.Select(response => response[i]),
                .. (i == home ? poles : []).Select(each => each.Field(problem, betas[i])),
            ]);
            double middle = (radii[i] + Math.Min(radii[i + 1], RimRadius)) / 2;
            problem.RegionFromData(problem.PlaceAt($"shell{i}", middle * ComplexPlane.Direction(1)), betas[i], u, 0);
        }

        foreach ((int i, double resistance) in series.Resistances.Index())
        {
            problem.Contact(i, i + 1, resistance == 0 ? null : 1 / resistance, offsets[i]);
            problem.Traits.AddRange(resistance != 0 && offsets[i] != 0 ? ["offset contact"] : []);
        }

        if (pole is not null)
        {
            problem.AddSource(home, pole, gap);
        }

        if (hasCore)
        {
            (double flux, double mean) = AtCore(loads, poles);
            coreFlux = isCoreFloating ? coreFlux : flux;
            Electrode(
                "core",
                isCoreFloating,
                new Condition(
                    isCoreFloating ? mean + coreFlux / Area(radii[0]) / coreTransfer : coreValue,
                    coreTransfer
                ),
                coreFlux
            );
        }

        Close(
            outside,
            level,
            Dot(field.Coordinates(problem.Dimension), problem.Axes),
            -charge - (hasCore ? coreFlux : 0)
        );
        AskForMatrix();
    }

    private double Area(double radius) => series.Sphere * Math.Pow(radius, problem.Space - 1);

    /// <summary>Returns the parts of the boundary that are not the core, the axis or a plane.</summary>
    private string[] Draw()
    {
        double[] circles = series.Radii[(hasCore ? 0 : 1)..^1];
        var section = new Section(problem);
        Array.ForEach(circles, radius => section.Circle("core", new Disc(0, radius)));
        Formula levelSet = circles
            .Select(radius => SquaredNorm(problem.Axes) - radius * radius)
            .Aggregate((a, b) => a * b);
        string[] parts = section.Finish(point => series.ShellAt(point.Magnitude), levelSet, isBox ? null : RimRadius);
        if (
            hasCore
            && (problem.Source == Source.LevelSet || problem.Low!.Min() == problem.Low!.Max() && problem.Low![0] < 0)
        )
        {
            problem.Hole(problem.PlaceAt("core", series.Radii[0] / 2 * ComplexPlane.Direction(1)));
        }

        foreach (int axis in Planes)
        {
            problem.Given(mirrors[axis] < 0, 0, $"{"xy"[axis]}min");
            problem.Traits.Add(mirrors[axis] < 0 ? "grounded plane" : "insulated plane");
        }

        return
        [
            .. parts.Except([
                "core",
                .. Enumerable.Range(0, 2).Where(axis => problem.Low![axis] == 0).Select(axis => $"{"xy"[axis]}min"),
            ]),
        ];
    }

    /// <summary>In 3D it is on the y axis, where the rules for the figures are quickest.</summary>
    private (Pole? Pole, double Gap) DrawPole()
    {
        int shell = dice.Whole(0, series.Betas.Length - 1);
        (double inner, double outer) = (series.Radii[shell], Math.Min(series.Radii[shell + 1], RimRadius));
        double gap = Math.Min(outer * dice.Decades(problem.Dimension == 2 ? -2 : -1.5, -0.7), (outer - inner) / 2),
            radius = inner > 0 && dice.Chance(0.5) ? inner + gap : outer - gap;
        bool isOnAxis = problem.Dimension == 3 || (problem.Family.IsAxisymmetric && dice.Chance(0.6));
        Triple at = isOnAxis ? new Triple(0, radius, 0) : radius * ComplexPlane.Direction(dice.Between(0.3, 1.2));
        Pole pole = Pole.Draw(problem, at, series.Betas[shell], gap, problem.Placement.Warp is not { Ripple: not 0 });
        bool isNetCharge = MustBalance && !hasCore && !IsOdd && pole.Strength != 0;
        return isNetCharge ? DrawPole() : (pole, gap);
    }

    /// <summary>It has the planes' symmetry.</summary>
    private Triple DrawField()
    {
        Triple field = Triple.Of(dice.Vector(problem.Dimension, dice.Between(0.3, 1)));
        return mirrors[1] > 0 ? field with { Y = 0 }
            : IsOdd || problem.Family.IsAxisymmetric ? new Triple(0, field.Length, 0)
            : field;
    }

    /// <summary>The flux through the whole core, and the mean of u on it.</summary>
    private (double Flux, double Mean) AtCore(ShellLoad[] loads, Pole[] poles)
    {
        (double r, double beta) = (series.Radii[0], series.Betas[0]);
        double[][] weights = [.. loads.Select(load => series.Mode(0, load)[0])];
        (double a, double b) = (weights.Sum(each => each[0]), weights.Sum(each => each[1]));

        // A harmonic function's mean over a sphere is its value at the centre.
        double own = poles
            .Where(pole => series.ShellAt(pole.At.Length) == 0)
            .Sum(pole => pole.Field(problem, beta).At([]));
        return problem.Space == 2
            ? (-Math.Tau * beta * b, a + b * Math.Log(r) + own)
            : (Area(r) * beta * b / r, a + b + own);
    }

    private void Electrode(string part, bool isFloating, Condition truth, double flux)
    {
        if (isFloating)
        {
            problem.Floating(truth, Share * flux, part);
        }
        else
        {
            problem.Given(truth, part);
            problem.Traits.Add($"{part} {(truth.IsDirichlet ? "fixed" : "under convection")}");
        }
    }

    private void Close(string[] parts, double level, Formula field, double flux)
    {
        if (rim == "open")
        {
            problem.Open(level + field, parts);
        }
        else if (rim == "flux")
        {
            problem.Given(false, flux / Area(RimRadius) + series.Betas[^1] / RimRadius * field, parts);
            problem.Traits.Add("flux");
        }
        else
        {
            Electrode("domain", rim == "floating", new Condition(level + field, rimTransfer), flux);
        }
    }

    /// <summary>From the resistances in series between the core and the rim.</summary>
    private void AskForMatrix()
    {
        if (!hasCore || MustBalance || rim == "flux")
        {
            return;
        }

        double[] radii = [.. series.Radii[..^1], rim == "open" ? double.PositiveInfinity : RimRadius];
        double Reach(double r) => problem.Space == 2 ? Math.Log(r) : -1 / r;
        double[] films = [1 / coreTransfer, .. series.Resistances, 1 / rimTransfer];
        double resistance =
            series.Betas.Select((beta, i) => (Reach(radii[i + 1]) - Reach(radii[i])) / (series.Sphere * beta)).Sum()
            + films.Zip(radii, (film, r) => film / Area(r)).Sum();
        problem.Matrix(rim == "open" ? ["core"] : ["core", "domain"], (i, j) => (i == j ? Share : -Share) / resistance);
    }
}
