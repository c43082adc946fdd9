using Cusp.Cli.Terminal;
using Cusp.Formats;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Cli.Starters;

/// <summary>
/// Writes a commented problem file with a geometry's names. It solves as it stands, with placeholder values.
/// </summary>
internal static class StarterProblem
{
    private const int MostBoundariesTried = 12;

    private static readonly (string Example, string Meaning)[] Conditions =
    [
        ("dirichlet = 0", "u"),
        ("flux = 0", "beta du/dn; neumann is du/dn"),
        ("convection = {h = 10, ambient = 20}", "beta du/dn = h (ambient - u)"),
        ("robin = {a = 1, b = 1, g = 0}", "a u + b du/dn = g"),
        ("total_flux = 0", "a floating conductor, or an electrode that feeds in so much"),
        ("open = 0", "the material goes on for ever, and u tends to this"),
    ];

    /// <param name="geometry">The geometry.</param>
    /// <param name="file">Its file, as seen from the problem file.</param>
    /// <param name="options">How it was read.</param>
    public static string Text(Geometry geometry, string file, GeometryOptions options)
    {
        List<StarterRegion> regions = StarterRegion.Of(geometry);
        bool hasEdges = geometry is { Dimension: 3, HasEdges: true };
        string[] lines =
        [
            "# div(beta grad u) - alpha u = f in each region. The values below are placeholders: put in your own.",
            "# A value is a number, or an expression in quotes such as \"1 + "
                + $"{string.Join('*', Csv.Axes(geometry.Dimension))}^2\".",
            "",
            .. GeometryTable(geometry, file, options),
            "",
            "# [constants]",
            Remarked("# k = 2.5", "a name for use in expressions"),
            .. regions.SelectMany((region, i) => RegionTable(geometry, region, explain: i == 0)),
            .. InterfaceTable(geometry),
            .. BoundaryTables(geometry),
            .. SourceAndCell(geometry),
            "",
            "[solver]",
            .. hasEdges
                ? ["# The gradient can be infinite on this part's sharp edges, which makes more digits slow."]
                : Array.Empty<string>(),
            Remarked($"tolerance = {(hasEdges ? "1e-3" : "1e-4")}", "the largest error, as a share of the largest |u|"),
            "# max_seconds = 60",
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static string Quoted(string text) => '"' + string.Concat(text.EnumerateRunes().Select(Escaped)) + '"';

    private static string Escaped(System.Text.Rune letter) =>
        letter.Value is '"' or '\\' ? $"\\{letter}"
        : System.Text.Rune.IsControl(letter) ? $"\\u{letter.Value:X4}"
        : letter.ToString();

    private static string Key(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? name
            : Quoted(name);

    private static string Remarked(string line, string remark) => $"{line, -28}  # {remark}";

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    private static string Size(int dimension, double measure) =>
        $"{SummaryText.MeasureIn(dimension).ToLowerInvariant()} {Words.Number(measure)}";

    private static IEnumerable<string> GeometryTable(Geometry geometry, string file, GeometryOptions options) =>
        [
            Remarked(
                "[geometry]",
                $"{geometry.Dimension}D, from {Words.Point(geometry.Lower)} to {Words.Point(geometry.Upper)}"
            ),
            $"file = {Quoted(file)}",
            .. options.Entities ? ["entities = true"] : Array.Empty<string>(),
            .. options.Weld ? ["weld = true"] : Array.Empty<string>(),
            .. options.Layers is { } layers ? [$"layers = {List(layers.Select(Quoted))}"] : Array.Empty<string>(),
            .. options.JoinTolerance is double gap ? [$"join_tolerance = {Csv.Number(gap)}"] : Array.Empty<string>(),
            Remarked(
                "# scale = 0.001",
                "multiplies the file's coordinates; points and expressions here use the result"
            ),
            .. geometry.Dimension == 2 && geometry.Lower[0] >= -1e-9 * geometry.Upper[0]
                ? [Remarked("# axisymmetric = true", "the half section of a solid, with x the radius and y the axis")]
                : Array.Empty<string>(),
        ];

    private static IEnumerable<string> RegionTable(Geometry geometry, StarterRegion region, bool explain)
    {
        string[] points = region.NeedsPoints
            ? [.. region.Points(geometry).Select(point => List(point.Select(Csv.Number)))]
            : [];
        string Line(string line, string remark) => explain ? Remarked(line, remark) : line;
        double measure = region.Pieces.Sum(piece => geometry.Pieces[piece].Measure);
        yield return "";
        yield return Remarked($"[region.{Key(region.Name)}]", Size(geometry.Dimension, measure));
        if (points.Length > 0)
        {
            string at = points is [string only] ? only : List(points);
            yield return Line($"at = {at}", "a point that picks the region, so its name is yours to choose");
        }

        string[] diagonal = ["2", .. Enumerable.Repeat("1", geometry.Dimension - 1)];
        string tensor = geometry.Dimension > 1 ? $"; {List(diagonal)} differs along the axes" : "";
        yield return Line("beta = 1", $"conductivity, permittivity or diffusivity{tensor}");
        if (explain)
        {
            yield return "# alpha = 0";
            yield return Remarked("# f = 0", "a source of strength q is f = -q");
            yield return Remarked("# hole = true", "in place of beta, leaves the region out");
        }
    }

    private static IEnumerable<string> InterfaceTable(Geometry geometry)
    {
        string[] names = StarterRegion.NamesOfPieces(geometry);
        return
            geometry.Faces.FirstOrDefault(face => !face.IsBoundary && names[face.Minus] != names[face.Plus])
                is not Face example
            ? []
            :
            [
                "",
                "# Regions are in perfect contact unless a table like this one says otherwise. "
                    + "n points from the first to the second.",
                "# [[interface]]",
                $"# between = {List([Quoted(names[example.Minus]), Quoted(names[example.Plus])])}",
                Remarked("# jump = 0", "[u]"),
                Remarked("# flux_jump = 0", "[beta du/dn]"),
                Remarked("# conductance = 100", "h in beta du/dn = h ([u] - jump), for a contact resistance"),
            ];
    }

    private static IEnumerable<string> BoundaryTables(Geometry geometry)
    {
        var summary = new GeometrySummary(geometry);
        IReadOnlyList<BoundarySummary> parts = summary.Boundaries;
        string[] held = FarthestApart(geometry, parts);
        IEnumerable<string> Table(BoundarySummary part) =>
            Array.IndexOf(held, part.Name) is >= 0 and var value
                ?
                [
                    "",
                    Remarked($"[boundary.{Key(part.Name)}]", Size(geometry.Dimension - 1, part.Measure)),
                    $"dirichlet = {value}",
                ]
                :
                [
                    "",
                    Remarked($"# [boundary.{Key(part.Name)}]", Size(geometry.Dimension - 1, part.Measure)),
                    "# flux = 0",
                ];
        IEnumerable<string> Inner(BoundarySummary part) =>
            [
                "",
                Remarked(
                    $"# [boundary.{Key(part.Name)}]",
                    "inside the domain: a thin electrode, or with flux = 0 a wall"
                ),
                "# dirichlet = 0",
            ];
        double edge = double.Lerp(geometry.Lower[0], geometry.Upper[0], 1e-5);
        return
        [
            "",
            "# A boundary takes one of these, with n outward. A part that no table covers is insulated.",
            .. Conditions.Select(condition => $"#   {condition.Example, -38}{condition.Meaning}"),
            .. parts.SelectMany(Table),
            .. summary.InnerGroups.SelectMany(Inner),
            "",
            Remarked("# [boundary.my_part]", "a condition picks a part that has no name of its own"),
            $"# where = \"x < {edge.ToString("G8", null).Replace('E', 'e')}\"",
            "# dirichlet = 0",
            .. held.Length == 0
                ? ["", Remarked("[boundary.\"*\"]", "all the rest"), "dirichlet = \"x\""]
                : Array.Empty<string>(),
        ];
    }

    private static IEnumerable<string> SourceAndCell(Geometry geometry) =>
        geometry.Dimension is not (2 or 3)
            ? []
            :
            [
                "",
                Remarked("# [[source]]", "a point source; with dipole = [...] in place of strength, a dipole"),
                $"# at = {List(geometry.Pieces.MaxBy(piece => piece.Measure)!.InsidePoint.Select(Words.Number))}",
                "# strength = 1",
                "",
                Remarked("# [periodic]", "joins opposite sides, which then take no conditions"),
                $"# axes = {List(Csv.Axes(geometry.Dimension).Select(Quoted))}",
                $"# gradient = {List(["1", .. Enumerable.Repeat("0", geometry.Dimension - 1)])}",
            ];

    /// <summary>
    /// Two parts that can hold different values without a jump between them; none if every two touch.
    /// </summary>
    private static string[] FarthestApart(Geometry geometry, IReadOnlyList<BoundarySummary> parts)
    {
        var random = new RandomStream(1);
        Points Sample(BoundarySummary part)
        {
            Points On(Face face) => face.Sample(1 + (int)(2000 * face.Measure / part.Measure), random).Points;
            IEnumerable<Face> faces = geometry.Faces.Where(face => face.IsBoundary && face.Names.Contains(part.Name));
            return Points.Join(geometry.Dimension, faces.Select(On));
        }

        (string Name, Points Points)[] samples =
        [
            .. parts.Take(MostBoundariesTried).Select(part => (part.Name, Sample(part))),
        ];
        (string[] best, double widest) = (
            [],
            (geometry.Dimension == 3 ? 0.04 : 0.01) * Vectors.Distance(geometry.Lower, geometry.Upper)
        );
        for (int i = 0; i < samples.Length; i++)
        {
            var search = new NearestPoints(samples[i].Points);
            foreach ((string name, Points points) in samples.Skip(i + 1))
            {
                double gap = points.Min(point => search.Nearest(point, out double distance) >= 0 ? distance : 0);
                (best, widest) = gap > 1.01 * widest ? ([samples[i].Name, name], gap) : (best, widest);
            }
        }

        return best;
    }
}
