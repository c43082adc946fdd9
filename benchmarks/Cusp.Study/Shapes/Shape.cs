using System.Numerics;

namespace Cusp.Study;

/// <summary>A smooth piece of an interface or of the boundary.</summary>
/// <param name="Sheet">Where it is.</param>
/// <param name="Behind">The material behind its normal, or -1.</param>
/// <param name="Ahead">The material in front, or -1.</param>
/// <param name="Part">Its name, if it is boundary.</param>
/// <param name="Hub">The apex of a cone on it. The borders that close a surface have the same one.</param>
internal sealed record Border(Sheet Sheet, int Behind, int Ahead, string? Part = null, Triple Hub = default)
{
    /// <summary>What that cone starts from. Null if it would be flat.</summary>
    public Sheet? Foot { get; init; } = Sheets.Point(Hub);

    /// <summary>
    /// The flux along the normal, where it is too singular for a rule. The border is then a perfect contact, or a wall
    /// where u or the flux is zero, so that it adds nothing to the energy in Green's identity.
    /// </summary>
    public Func<Total>? Flux { get; init; }
}

/// <summary>What the straight lines between two sheets sweep out. It counts negative against their normals.</summary>
internal sealed record Cell(int Material, Sheet From, Sheet To);

/// <summary>
/// A problem's true geometry, in the family's coordinates. A material that has no cells is integrated by Green's
/// identities if u is harmonic there, and otherwise over cones on its borders, which may reach outside it.
/// </summary>
internal sealed class Shape(int dimension)
{
    /// <summary>It is 2 for a prism too, where u is the same all along it.</summary>
    public int Dimension => dimension;

    /// <summary>The measure of the solid for each unit of the shape's own, if that is only a section.</summary>
    public Func<Triple, double> Girth { get; set; } = _ => 1;

    /// <summary>The shortest length over which u changes much, other than across a cell.</summary>
    public double Detail { get; set; } = 1;

    /// <summary>Empty if the shape is not known.</summary>
    public List<Border> Borders { get; } = [];

    public List<Cell> Cells { get; } = [];

    public Creases Creases { get; } = new();

    /// <summary>Parts that are made of others.</summary>
    public Dictionary<string, List<string>> Unions { get; } = [];

    /// <summary>The relative error that integrals aim at.</summary>
    public double Goal { get; set; } = dimension == 2 ? 1e-13 : 1e-11;

    /// <summary>Green's second identity takes the distance from the upright line through this.</summary>
    public Complex Pole { get; set; }

    /// <summary>A part on which u steps. The energy is then infinite, and the part's flux a principal value.</summary>
    public string? SteppedPart { get; set; }

    /// <summary>A material's measure, integral of u and energy, where they have closed forms.</summary>
    public Func<int, Integral>? ClosedForms { get; set; }

    /// <summary>The width of the thinnest cell or detail.</summary>
    public double Thinnest =>
        Cells
            .Select(cell => (From: cell.From(0.5, 0.5), To: cell.To(0.5, 0.5)))
            .Select(middle => Math.Min((middle.To.At - middle.From.At).Length, middle.To.AlongS.Length))
            .Append(Detail)
            .Min();

    /// <summary>A closed surface with one material inside and another outside.</summary>
    public void Enclose(Sheet sheet, Triple centre, int inside, int outside) =>
        Borders.Add(new Border(sheet, inside, outside, Hub: centre));

    /// <summary>Balls about one centre, of materials 0, 1 and so on, in the next material.</summary>
    public void Concentric(Triple centre, double[] radii)
    {
        foreach ((int i, double radius) in radii.Index())
        {
            Sheet sphere = Sheets.Ball(dimension, centre, radius);
            Enclose(sphere, centre, i, i + 1);
            Cells.Add(new Cell(i, Sheets.Ball(dimension, centre, i == 0 ? 0 : radii[i - 1]), sphere));
        }
    }

    /// <summary>The boundary of [-1, 1]^d, all in one material.</summary>
    /// <param name="material">That material.</param>
    /// <param name="sides">The parts, anticlockwise from the side y = -1; and in 3D, then z = -1 and z = 1.</param>
    public void Box(int material, string[] sides) => Box(sides, [material], (low, high) => [low, high]);

    /// <summary>The same in layers along the last axis.</summary>
    /// <param name="sides">The parts.</param>
    /// <param name="materials">Of the layers, from the bottom up.</param>
    /// <param name="levels">The layers' bounds, on the lines between sheets at the bottom and the top.</param>
    public void Box(string[] sides, int[] materials, Func<Sheet, Sheet, Sheet[]> levels)
    {
        Triple up = Triple.Unit(dimension - 1);
        Complex[] feet = dimension == 2 ? [1, -1] : ComplexPlane.Rectangle(-1, -1, 1, 1);
        Sheet Edge(Triple from, Triple to, double height) => Sheets.Line(from + height * up, to + height * up);
        Sheet Floor(double height) =>
            dimension == 2
                ? Edge(feet[0], feet[1], height)
                : Sheets.Between(Edge(feet[0], feet[1], height), Edge(feet[3], feet[2], height));

        int[] stack = [-1, .. materials, -1];
        string[] ends = dimension == 2 ? [sides[0], sides[2]] : sides[4..];
        foreach ((int i, Sheet floor) in levels(Floor(-1), Floor(1)).Index())
        {
            string? part = i == 0 ? ends[0] : (i == materials.Length ? ends[1] : null);
            Borders.Add(new Border(floor, stack[i], stack[i + 1], part) { Foot = i == 0 ? null : Floor(-1) });
        }

        foreach ((int side, Complex foot) in feet.Index())
        {
            Complex next = dimension == 2 ? foot : feet[(side + 1) % 4];
            Sheet[] rails = levels(Edge(foot, next, -1), Edge(foot, next, 1));
            foreach ((int i, int material) in materials.Index())
            {
                (Triple low, Triple high) = (rails[i](0, 0).At, rails[i + 1](0, 0).At);
                (Sheet wall, string part) =
                    dimension == 3 ? (Sheets.Between(rails[i], rails[i + 1]), sides[side])
                    : side == 0 ? (Sheets.Line(low, high), sides[1])
                    : (Sheets.Line(high, low), sides[3]);
                Borders.Add(new Border(wall, material, -1, part) { Foot = null });
            }
        }
    }

    /// <summary>A cell of a grid, and those of its sides beyond which the material has a lower number.</summary>
    /// <param name="material">The cell's.</param>
    /// <param name="corners">Anticlockwise, from the lower left.</param>
    /// <param name="neighbours">The material beyond each side, or -1.</param>
    /// <param name="sides">The part that each side would be.</param>
    public void Quadrangle(int material, Complex[] corners, int[] neighbours, string[] sides)
    {
        Cells.Add(new Cell(material, Sheets.Line(corners[1], corners[0]), Sheets.Line(corners[2], corners[3])));
        Borders.AddRange(
            Sheets
                .Polygon(corners)
                .Select((line, i) => new Border(line, material, neighbours[i], neighbours[i] < 0 ? sides[i] : null))
                .Where(border => border.Ahead < material)
        );
    }
}
