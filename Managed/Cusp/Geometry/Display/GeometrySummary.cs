using Cusp.Geometries;

namespace Cusp;

/// <summary>A region, under the name a problem uses.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Measure">Its length, area or volume; for a mesh, as meshed.</param>
/// <param name="InsidePoints">A point inside each of its connected pieces, the largest piece first.</param>
public sealed record RegionSummary(string Name, double Measure, IReadOnlyList<IReadOnlyList<double>> InsidePoints);

/// <summary>A named part of the boundary.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Measure">Its length or area.</param>
public sealed record BoundarySummary(string Name, double Measure);

/// <summary>Where two regions meet.</summary>
/// <param name="Between">The two regions.</param>
/// <param name="Measure">Its length or area.</param>
/// <param name="Names">The groups that tag it, if any.</param>
public sealed record InterfaceSummary(IReadOnlyList<string> Between, double Measure, IReadOnlyList<string> Names);

/// <summary>What a geometry holds, under the names that a problem uses.</summary>
public sealed partial class GeometrySummary
{
    /// <summary>Lists the parts of a geometry.</summary>
    public GeometrySummary(Geometry geometry)
    {
        ArgumentNullException.ThrowIfNull(geometry);
        Lower = [.. geometry.Lower];
        Upper = [.. geometry.Upper];
        Notes = [.. geometry.Notes];
        Regions = [.. ByName(geometry.Pieces, piece => piece.Names).Select(Summarise)];

        Face[] boundary = [.. geometry.Faces.Where(face => face.IsBoundary)];
        Boundaries =
        [
            .. ByName(boundary, face => face.Names)
                .Select(part => new BoundarySummary(part.Key, part.Sum(face => face.Measure))),
        ];
        InnerGroups =
        [
            .. geometry.InnerGroups.Measures.Select(group => new BoundarySummary(group.Name, group.Measure)),
        ];
        UnnamedBoundaryMeasure = boundary.Where(face => face.Names.Length == 0).Sum(face => face.Measure);

        Dictionary<string, int> rank = Regions.Select((region, index) => (region.Name, index)).ToDictionary();
        (string, string) Sides(Face face)
        {
            (string minus, string plus) = (geometry.Pieces[face.Minus].Names[0], geometry.Pieces[face.Plus].Names[0]);
            return rank[minus] <= rank[plus] ? (minus, plus) : (plus, minus);
        }

        Interfaces = [.. geometry.Faces.Where(face => !face.IsBoundary).GroupBy(Sides).Select(Summarise)];
    }

    /// <summary>
    /// What there is of a drawing that does not close: the box round all its curves, and the faces
    /// that do close, if any.
    /// </summary>
    internal GeometrySummary(double[] lower, double[] upper, string[] notes, string fault, GeometrySummary? closed)
    {
        (Lower, Upper, Notes, Fault) = (lower, upper, notes, fault);
        (Regions, Boundaries, Interfaces) = (closed?.Regions ?? [], closed?.Boundaries ?? [], closed?.Interfaces ?? []);
        InnerGroups = closed?.InnerGroups ?? [];
        UnnamedBoundaryMeasure = closed?.UnnamedBoundaryMeasure ?? 0;
    }

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension => Lower.Count;

    /// <summary>The low corner of the bounding box.</summary>
    public IReadOnlyList<double> Lower { get; }

    /// <summary>The high corner of the bounding box.</summary>
    public IReadOnlyList<double> Upper { get; }

    /// <summary>The regions. They overlap where a mesh puts cells in several groups.</summary>
    public IReadOnlyList<RegionSummary> Regions { get; }

    /// <summary>The named parts of the boundary.</summary>
    public IReadOnlyList<BoundarySummary> Boundaries { get; }

    /// <summary>
    /// The named curves or surfaces inside the domain, each measured on one side. A boundary condition makes one a thin
    /// electrode or wall.
    /// </summary>
    public IReadOnlyList<BoundarySummary> InnerGroups { get; }

    /// <summary>The length or area of the boundary that has no name.</summary>
    public double UnnamedBoundaryMeasure { get; }

    /// <summary>One entry for each pair of regions that meet.</summary>
    public IReadOnlyList<InterfaceSummary> Interfaces { get; }

    /// <summary>Sentences on how the input was understood.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Why it cannot be solved on as it stands, or null.</summary>
    internal string? Fault { get; }

    private static IEnumerable<IGrouping<string, T>> ByName<T>(IEnumerable<T> items, Func<T, string[]> names) =>
        items.SelectMany(names, (item, name) => (item, name)).GroupBy(pair => pair.name, pair => pair.item);

    // Pieces that the region does not share with a more specific one come first, since their points pick it out.
    private static RegionSummary Summarise(IGrouping<string, Piece> region) =>
        new(
            region.Key,
            region.Sum(piece => piece.Measure),
            [
                .. region
                    .OrderBy(piece => piece.Names[0] != region.Key)
                    .ThenByDescending(piece => piece.Measure)
                    .Select(piece => piece.InsidePoint.ToArray()),
            ]
        );

    private static InterfaceSummary Summarise(IGrouping<(string First, string Second), Face> faces) =>
        new(
            [faces.Key.First, faces.Key.Second],
            faces.Sum(face => face.Measure),
            [.. faces.SelectMany(face => face.Names).Distinct()]
        );
}
