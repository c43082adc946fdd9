using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>Tensors, solids of revolution, electrodes, point sources, open space and periodic cells.</summary>
internal sealed partial class RandomProblem
{
    /// <summary>The dimension of the solid.</summary>
    public int Space => Family.IsAxisymmetric ? 3 : Dimension;

    /// <summary>Gives each material's <see cref="Material.Tensor"/> as it is added.</summary>
    public Func<int, Formula[][]?>? TensorOf { get; set; }

    /// <summary>The low corner of the box, whose high corner is at 1. Null until <see cref="Arrange"/>.</summary>
    public double[]? Low { get; private set; }

    /// <summary>The potentials and entries, which no integral gives.</summary>
    public Totals Stated { get; } = new();

    /// <summary>Null if any entries are those of the effective tensor.</summary>
    public string[]? Terminals { get; private set; }

    /// <summary>Picks a source of geometry, and places the problem afresh; so it comes before all else.</summary>
    /// <param name="source">It is a level set in 3D, unless the family makes a mesh.</param>
    /// <param name="isUpright">Whether the family's axes must lie along the file's.</param>
    /// <param name="warpChance">That of a <see cref="Warp"/>.</param>
    /// <param name="mayRipple">Whether the warp of a level set that is not upright may vary.</param>
    public void Arrange(Source source, bool isUpright, double warpChance = 0.35, bool mayRipple = false)
    {
        isUpright |= Family.IsAxisymmetric;
        Source = source == Source.Drawing && Dimension == 3 ? Source.LevelSet : source;
        Traits.Add(Source == Source.LevelSet ? "level set" : Source.ToString().ToLowerInvariant());
        double length = Dice.Decades(-4, 3);
        double[] origin = Dice.Point(Dimension, FarthestShift * length);
        Shape.Goal = Dimension == 3 ? 1e-9 : Shape.Goal;
        Low = [.. origin.Select(_ => -1.0)];
        if (Family.IsAxisymmetric)
        {
            (origin[0], Low[0], Shape.Girth) = (0, 0, at => Math.Tau * at.X);
        }

        Placement = new Placement(length, origin, isUpright || Dimension == 3 ? 0 : Dice.Angle())
        {
            Frame = isUpright || Dimension == 2 ? null : Dice.Frame(),
            Warp = Dice.Chance(warpChance)
                ? Warp.Draw(this, isUpright, mayRipple && !isUpright && Source == Source.LevelSet)
                : null,
        };
        Sketch = Source == Source.Mesh ? new Mesh(Placement) : new Drawing(Placement);
    }

    /// <summary>Places the whole square beside the axis of a solid of revolution, in place of all else.</summary>
    public void ArrangeOffAxis()
    {
        double radius = 1 + Dice.Decades(-2, 1);
        Placement = Placement with { Origin = [radius * Length, Placement.Origin[1]] };
        (Sketch, Shape.Girth) = (new Drawing(Placement), at => Math.Tau * (radius + at.X));
        Traits.Add($"{radius - 1:G2} off the axis");
    }

    /// <summary>Makes the shape the section of a prism along z.</summary>
    public void Extrude(double depth) => Shape = new Shape(2) { Girth = _ => depth };

    /// <summary>The place of a material, from a point with z = 0.</summary>
    public Place PlaceAt(string name, Complex point) =>
        Dimension == 2 ? new Place(name, point) : new Place(name) { PointsInSpace = [((Triple)point).Coordinates(3)] };

    /// <summary>A condition whose transfer is that of convection.</summary>
    public void Given(Condition condition, string part)
    {
        if (condition.Kind != "robin")
        {
            Given(condition.IsDirichlet, condition.Value, part);
            return;
        }

        string ambient = Quote(Units.Offset + Units.U * condition.Value);
        AddBoundary(part, "convection", $"{{ h = {Transfer(condition.Transfer)}, ambient = {ambient} }}");
    }

    /// <summary>An electrode that is given only its flux. The condition has its true value, and its contact.</summary>
    public void Floating(Condition truth, double flux, string part)
    {
        string contact = truth.IsDirichlet ? "" : $"\nconductance = {Transfer(truth.Transfer)}";
        AddBoundary(part, "total_flux", Spell(FluxUnit * flux) + contact);
        Stated.Add(FigureKind.Potential, part, new Total(truth.Value.At([]), 0, 0));
        Traits.Add($"{part} floats{(truth.IsDirichlet ? "" : " behind a contact")}");
    }

    public void Open(Formula far, params string[] parts)
    {
        Traits.Add("open");
        System.Array.ForEach(parts, part => AddBoundary(part, "open", Quote(Units.Offset + Units.U * far)));
    }

    /// <summary>Along the axes for which the mean gradient is given. The problem is upright.</summary>
    public void Periodic(params double?[] gradient)
    {
        Formula[][] jacobian = Placement.Jacobian();
        IEnumerable<string> axes = gradient
            .Index()
            .Where(axis => axis.Item is not null)
            .Select(axis => $"\"{"xyz"[axis.Index]}\"");
        double[] slopes = [.. gradient.Select((slope, k) => (slope ?? 0) * Units.U / Length / jacobian[k][k].At([]))];
        tables.Add($"\n[periodic]\naxes = [{string.Join(", ", axes)}]\ngradient = {Array(slopes)}\n");
    }

    /// <summary>A source in a material, with its own term, and probes within about a distance of it.</summary>
    public void AddSource(int material, Pole pole, double distance)
    {
        Material own = materials[material];
        own.Sources.Add((pole, pole.Field(this, own.Beta.At([]), own.Alpha?.At([]) ?? 0)));
        Triple dipole = FluxUnit * Length * Matrices.Times(Placement.Jacobian(), pole.At, pole.Dipole);
        tables.Add(
            $"\n[[source]]\nat = {Array(Placement.InFileUnits(pole.At.Coordinates(Dimension)))}\n"
                + (pole.Strength == 0 ? "" : $"strength = {Spell(FluxUnit * pole.Strength)}\n")
                + (pole.Dipole == default ? "" : $"dipole = {Array(dipole.Coordinates(Dimension))}\n")
        );
        string kind =
            pole.Dipole != default ? "dipole"
            : Family.IsAxisymmetric && pole.At.X > 0 ? "ring"
            : "source";
        Traits.Add($"{kind} {distance:G2} from a face");
        Shape.Detail = Math.Min(Shape.Detail, distance);
        Interiors.AddRange(
            Enumerable.Repeat<Func<Dice, double[]>>(
                dice =>
                    (pole.At + Triple.Of(dice.Vector(Dimension, distance * dice.Decades(-1.5, 1)))).Coordinates(
                        Dimension
                    ),
                5
            )
        );
    }

    /// <summary>The own terms of the sources in the material at a point, in the file's units.</summary>
    public double SingularTermAt(double[] point) =>
        materials.Exists(material => material.Sources.Count > 0)
            ? Units.U * materials[MaterialAt(point)].Sources.Sum(source => source.Field.At(point))
            : 0;

    /// <summary>Asks for the matrix of some terminals, and gives its true entries.</summary>
    public void Matrix(string[] terminals, Func<int, int, double> entry)
    {
        Terminals = terminals;
        AddEntries("matrix", terminals, entry);
    }

    /// <summary>Asks for the effective tensor, and gives the true one in the family's coordinates.</summary>
    public void Effective(Func<int, int, double> entry)
    {
        Formula[][] tensor = Matrices.Congruent(Placement.Jacobian(), Matrices.Of(Dimension, (i, j) => entry(i, j)));
        AddEntries("effective", [.. tensor.Select((_, k) => $"{"xyz"[k]}")], (i, j) => tensor[i][j].At([]));
    }

    private double FluxUnit => Units.Beta * Units.U * Math.Pow(Length, Space - 2);

    private void AddEntries(string trait, string[] names, Func<int, int, double> entry)
    {
        Traits.Add(trait);
        double gross = names.Select((_, i) => entry(i, i)).Max();
        foreach ((int i, int j) in names.SelectMany((_, i) => names.Select((_, j) => (i, j))))
        {
            Stated.Add(FigureKind.Entry, Figure.Pair(names[i], names[j]), new Total(entry(i, j), 1e-14 * gross, gross));
        }
    }

    /// <summary>The bounds of the box along one of the file's axes, once it has been arranged.</summary>
    private double[]? Extent(int axis)
    {
        double[]? corners = Low
            ?.Aggregate<double, IEnumerable<double[]>>(
                [
                    [],
                ],
                (starts, low) =>
                    starts.SelectMany(start =>
                        (double[][])
                            [
                                [.. start, low],
                                [.. start, 1],
                            ]
                    )
            )
            .Select(corner => Placement.InFileUnits(corner)[axis])
            .ToArray();
        return corners is null ? null : [corners.Min(), corners.Max()];
    }

    /// <summary>The family's area for each unit of the file's, in terms of the file's normal.</summary>
    private Formula Density()
    {
        Formula[][] jacobian = Placement.Jacobian();
        Formula[] normal = [.. jacobian.Select((_, k) => new Formula($"n{"xyz"[k]}", _ => 0))];
        return Placement.Warp is null
            ? 1
            : Sqrt(SquaredNorm([.. normal.Select((_, k) => Dot([.. jacobian.Select(row => row[k])], normal))]));
    }

    private string Transfer(double h) =>
        Placement.Warp is null ? Spell(h * Units.Beta / Length) : Quote(h * Units.Beta / Length * Density());

    private string BetaKey(Material material)
    {
        Formula size = Units.Beta * material.Beta;
        if (material.Tensor is null && Placement.Warp is null)
        {
            return Key("beta", size);
        }

        Formula[][] tensor = Matrices.Congruent(Placement.Jacobian(), material.Tensor ?? Matrices.Identity(Dimension));
        string List(IEnumerable<Formula> entries) =>
            $"[{string.Join(", ", entries.Select(entry => Quote(size * entry)))}]";
        bool isDiagonal = tensor
            .Index()
            .All(row => row.Item.Index().All(entry => entry.Index == row.Index || entry.Item.Text == "0"));
        return isDiagonal
            ? $"beta = {List(tensor.Select((row, k) => row[k]))}\n"
            : $"beta = [{string.Join(", ", tensor.Select(List))}]\n";
    }
}
