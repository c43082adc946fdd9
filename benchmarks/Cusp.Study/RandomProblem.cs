using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>How a 2D geometry is given.</summary>
internal enum Source
{
    Drawing,
    Mesh,
    LevelSet,
}

/// <summary>A region's name, with a point in each of its pieces unless the geometry has that name.</summary>
internal sealed record Place(string Name, params Complex[] Points)
{
    /// <summary>Those points, in 3D.</summary>
    public double[][] PointsInSpace { get; init; } = [];
}

/// <summary>A material: its name, its data and its exact solution, if known, before any change of units.</summary>
internal sealed record Material(string Name, Formula Beta, Formula? Alpha, Formula? F, Formula? Exact)
{
    /// <summary>What beta is multiplied by; null if the material is isotropic in the family's coordinates.</summary>
    public Formula[][]? Tensor { get; init; }

    /// <summary>Its point sources, each with its own singular term.</summary>
    public List<(Pole Pole, Formula Field)> Sources { get; } = [];

    /// <summary>Whether beta is constant, and there is no alpha and no source but at points.</summary>
    public bool IsHarmonic =>
        Alpha is null && F?.Text == "0" && Beta.IsNumber && (Tensor ?? []).All(row => row.All(entry => entry.IsNumber));

    /// <summary>beta times a gradient, at a point.</summary>
    public Triple Flow(Triple at, Triple gradient) =>
        Beta.Jet(at).Value * (Tensor is null ? gradient : Matrices.Times(Tensor, at, gradient));
}

/// <summary>
/// A problem file and its true answer. The families describe it in [-1, 1]^d with u and beta of order one, and it is
/// written out in random units and offsets.
/// </summary>
internal sealed partial class RandomProblem
{
    /// <summary>Any farther out, rounding would change the thinnest layers by more than the tolerance.</summary>
    private const double FarthestShift = 5;

    private readonly List<string> tables = [];
    private readonly List<Material> materials = [];
    private string? levelSets;
    private bool isGrounded;

    private RandomProblem(int seed, double tolerance)
    {
        var dice = new Dice(seed);
        (Seed, Dice, Family, Tolerance) = (seed, dice, Family.Of(seed), tolerance);
        double length = dice.Chance(0.3) ? dice.Decades(-7, 4) : 1;
        Placement = new Placement(
            length,
            dice.Chance(0.25) ? dice.Point(Dimension, length * dice.Decades(0, 3)) : new double[Dimension]
        );
        Sketch = new Drawing(Placement);
        Shape = new Shape(Dimension);
        (double betaUnit, double unit) = dice.Chance(0.3) ? (dice.Decades(-12, 6), dice.Decades(-6, 6)) : (1, 1);
        Units = new Units(betaUnit, unit, dice.Chance(0.12) ? dice.Between(-1, 1) * dice.Decades(1, 3) * unit : 0);
    }

    public int Seed { get; }

    public Dice Dice { get; }

    public Family Family { get; }

    public double Tolerance { get; }

    public Placement Placement { get; private set; }

    public Units Units { get; }

    public IReadOnlyList<Material> Materials => materials;

    /// <summary>The true geometry, over which the exact solutions are integrated.</summary>
    public Shape Shape { get; private set; }

    /// <summary>The geometry, unless it is given by <see cref="LevelSets"/>.</summary>
    public ISketch Sketch { get; private set; }

    /// <summary>The text of a 3D mesh, which takes the place of the <see cref="Sketch"/>.</summary>
    public string? SolidMesh { get; set; }

    /// <summary>What <see cref="Choose"/> chose.</summary>
    public Source Source { get; private set; }

    /// <summary>The coordinates that run from -1 to 1.</summary>
    public Formula[] Axes => Placement.Axes();

    public int Dimension => Family.Dimension;

    /// <summary>Words for what was drawn.</summary>
    public List<string> Traits { get; } = [];

    /// <summary>The number of the material at a point, or -1 outside.</summary>
    public Func<double[], int> MaterialAt { get; set; } = _ => 0;

    /// <summary>Points near which the error is likely to be largest.</summary>
    public List<double[]> Corners { get; } = [];

    /// <summary>Each gives random points in something that scattered points would miss, such as a thin layer.</summary>
    public List<Func<Dice, Complex>> Details { get; } = [];

    /// <summary>The same in 3D.</summary>
    public List<Func<Dice, double[]>> Interiors { get; } = [];

    /// <summary>The edges of a part, as curves from 0 to 1. Its vertices are among their ends.</summary>
    public List<Func<double, double[]>> Edges { get; } = [];

    /// <summary>Gives u before any change of units, in place of the materials' formulas.</summary>
    public Func<double[][], Answer>? Reference { get; set; }

    /// <summary>Whether nothing fixes the level of u.</summary>
    public bool IsFloating => !isGrounded;

    private double Length => Placement.Length;

    /// <summary>The problem of a seed. Its own tolerance is from 1e-2 to 1e-8, or to 1e-4 for costly 3D ones.</summary>
    public static RandomProblem Of(int seed, double? tolerance = null)
    {
        // The tolerance has its own dice, so that it has no bearing on the problem.
        double[] tolerances = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];
        bool isCostly = seed >= Family.FirstPartSeed && Family.Of(seed).Dimension == 3;
        double drawn = new Dice(int.MaxValue - seed).OneOf(isCostly ? tolerances[..3] : tolerances);
        var problem = new RandomProblem(seed, tolerance ?? drawn);
        problem.Family.Describe(problem);
        return problem;
    }

    /// <summary>
    /// Picks a source of geometry, and turns, shifts and scales the problem afresh; so it comes before all else.
    /// A level set's box cannot be turned, so the family turns what is in it.
    /// </summary>
    public void Choose(params Source[] sources)
    {
        Source = Dice.OneOf(sources.Length > 0 ? sources : Enum.GetValues<Source>());
        Traits.Add(Source == Source.LevelSet ? "level set" : Source.ToString().ToLowerInvariant());

        double length = Dice.Decades(-4, 3);
        Placement = new Placement(
            length,
            Dice.Point(2, FarthestShift * length),
            Source == Source.LevelSet ? 0 : Dice.Angle()
        );
        Sketch = Source == Source.Mesh ? new Mesh(Placement) : new Drawing(Placement);
    }

    /// <summary>Turns, shifts and scales a 3D problem afresh; so it comes before all else.</summary>
    public void PlaceInSpace()
    {
        double length = Dice.Decades(-4, 3);
        Placement = new Placement(length, Dice.Point(3, FarthestShift * length)) { Frame = Dice.Frame() };
    }

    /// <summary>The true u, in the file's units, at points of the domain.</summary>
    public Answer AnswerAt(double[][] points) => (Reference?.Invoke(points) ?? ByFormulas(points)).In(Units);

    public void LevelSets(Formula? levelSet, Formula? domain)
    {
        IEnumerable<string> sides = Placement.Origin.Select(
            (start, k) => Array(Extent(k) ?? [start - Length, start + Length])
        );
        levelSets = $"box = [{string.Join(", ", sides)}]\n" + Key("level_set", levelSet) + Key("domain", domain);
        MaterialAt = point =>
            domain?.At(point) >= 0 ? -1
            : levelSet?.At(point) >= 0 ? 1
            : 0;
    }

    /// <summary>Adds the next material, with its exact solution in the file. If f is null, it is derived.</summary>
    public void Region(Place place, Formula beta, Formula exact, Formula? f, Formula? alpha = null) =>
        AddMaterial(place, beta, exact, f, alpha, "exact");

    /// <summary>Adds the next material by its data alone. The file has any answer only as a comment.</summary>
    public void RegionFromData(Place place, Formula beta, Formula? answer, Formula f, Formula? alpha = null) =>
        AddMaterial(place, beta, answer, f, alpha, "# u");

    public void Hole(Place place) => tables.Add($"{Heading(place)}hole = true\n");

    /// <summary>A contact that is perfect or has a conductance. Other jumps follow from the exact solutions.</summary>
    public void Contact(int first, int second, double? conductance = null, double offset = 0) =>
        tables.Add(
            $"\n[[interface]]\nbetween = [\"{materials[first].Name}\", \"{materials[second].Name}\"]\n"
                + (
                    conductance is double h
                        ? $"conductance = {Transfer(h)}\n" + (offset == 0 ? "" : $"jump = {Spell(Units.U * offset)}\n")
                        : $"jump = {Spell(Units.U * offset)}\nflux_jump = 0\n"
                )
        );

    /// <summary>Gives the parts random kinds of condition, with data from the exact solution.</summary>
    public void Boundaries(params string[] parts)
    {
        string style = Dice.OneOf(
            "dirichlet",
            "dirichlet",
            "dirichlet",
            "mixed",
            "mixed",
            "mixed",
            "mixed",
            "robin",
            "neumann"
        );
        Traits.Add(style);
        foreach (string part in parts)
        {
            Boundary(part, style == "mixed" ? Dice.OneOf("dirichlet", "dirichlet", "neumann", "flux", "robin") : style);
        }
    }

    /// <summary>A condition of this kind, with data from the exact solution.</summary>
    public void Boundary(string part, string kind)
    {
        // With a tensor, du/dn is not a multiple of the flux.
        kind =
            !Family.HasConditions ? kind
            : kind == "robin" ? "convection"
            : kind == "neumann" ? "flux"
            : kind;
        AddBoundary(
            part,
            kind,
            kind switch
            {
                "robin" => $"{{ a = {Spell(Dice.Decades(-1, 2) / Length)}, b = 1 }}",
                "convection" => $"{{ h = {Transfer(Dice.Decades(-1, 2))}, ambient = \"exact\" }}",
                _ => "\"exact\"",
            }
        );
    }

    /// <summary>Gives u on the parts if they are fixed, and otherwise the flux.</summary>
    public void Given(bool isFixed, Formula value, params string[] parts)
    {
        string text = Quote(
            isFixed ? Units.Offset + Units.U * value : Units.Beta * Units.U / Length * value * Density()
        );
        foreach (string part in parts)
        {
            AddBoundary(part, isFixed ? "dirichlet" : "flux", text);
        }
    }

    /// <summary>A condition on a part that lies in a material with this beta.</summary>
    public void Given(Condition condition, double beta, string part)
    {
        if (condition.Kind != "robin" || Family.HasConditions)
        {
            Given(condition, part);
            return;
        }

        double h = condition.Transfer * Units.Beta / Length;
        string g = Quote(h * (Units.Offset + Units.U * condition.Value));
        AddBoundary(part, "robin", $"{{ a = {Spell(h)}, b = {Spell(beta * Units.Beta)}, g = {g} }}");
    }

    public void Dirichlet(Formula value, params string[] parts) => Given(true, value, parts);

    public void Insulate(params string[] parts) => Given(false, 0, parts);

    /// <summary>Writes the problem file, with its drawing or mesh if it has one, and returns its path.</summary>
    public string Save(string folder, double seconds)
    {
        string path = Path.Combine(folder, $"seed{Seed}.toml"),
            sketchName = $"seed{Seed}.{(SolidMesh is null ? Sketch.Extension : "msh")}";
        if (levelSets is null)
        {
            File.WriteAllText(Path.Combine(folder, sketchName), SolidMesh ?? Sketch.Text());
        }

        File.WriteAllText(
            path,
            $"# {Family}: {string.Join(", ", Traits)}\n[geometry]\n{levelSets ?? $"file = \"{sketchName}\"\n"}"
                + (Family.IsAxisymmetric ? "axisymmetric = true\n" : "")
                + string.Concat(tables)
                + $"\n[solver]\ntolerance = {Spell(Tolerance)}\nmax_seconds = {Spell(seconds)}\n"
        );
        return path;
    }

    private static string Array(double[] numbers) => $"[{string.Join(", ", numbers.Select(Spell))}]";

    private static string Quote(Formula value) => $"\"{value.Text}\"";

    private static string Key(string key, Formula? value) => value is null ? "" : $"{key} = {Quote(value)}\n";

    /// <summary>Beside a source, rounding a point's place in the file changes u by many last digits.</summary>
    private Answer ByFormulas(double[][] points)
    {
        Dual[] jets = [.. points.Select(point => materials[MaterialAt(point)].Exact!.Jet(Triple.Of(point)))];
        double blur = 4 * Placement.Rounding * (Placement.Warp?.Ratio ?? 1);
        return new Answer(
            [.. jets.Select(jet => jet.Value)],
            [.. jets.Select(jet => Family.HasConditions ? blur * jet.Gradient.Length : 0)]
        );
    }

    private void AddMaterial(Place place, Formula beta, Formula? exact, Formula? f, Formula? alpha, string exactKey)
    {
        double alphaUnit = Units.Beta / (Length * Length);
        materials.Add(new Material(place.Name, beta, alpha, f, exact) { Tensor = TensorOf?.Invoke(materials.Count) });
        tables.Add(
            Heading(place)
                + BetaKey(materials[^1])
                + Key("alpha", alpha is null ? null : alphaUnit * alpha)
                + Key("f", f is null ? null : alphaUnit * (Units.U * f - Units.Offset * (alpha ?? 0)))
                + Key(exactKey, exact is null ? null : Units.Offset + Units.U * exact)
        );
        isGrounded |= alpha is not null;
    }

    private void AddBoundary(string part, string kind, string value)
    {
        tables.Add($"\n[boundary.{part}]\n{kind} = {value}\n");
        isGrounded |= kind is "dirichlet" or "robin" or "convection" or "open";
    }

    private string Heading(Place place)
    {
        double[][] points =
        [
            .. place.Points.Select(Placement.InFileUnits),
            .. place.PointsInSpace.Select(Placement.InFileUnits),
        ];
        return $"\n[region.{place.Name}]\n"
            + (points.Length == 0 ? "" : $"at = [{string.Join(", ", points.Select(Array))}]\n");
    }
}
