using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Problems;

/// <summary>
/// Cuts the faces of a 3D geometry along the jumps and kinks of the formulas that are given on them. A face on which
/// those cannot be followed stays whole, and its residuals show them.
/// </summary>
internal sealed class DataBranches
{
    private readonly Dictionary<Face, (Face Whole, Choice? Choice)> origins = [];

    /// <param name="geometry">A geometry with one condition on each face.</param>
    /// <param name="given">The data on a face.</param>
    public DataBranches(Geometry geometry, Func<Face, IEnumerable<BoundField?>> given)
    {
        Geometry = geometry;
        Interval[] box = [.. geometry.Lower.Zip(geometry.Upper, (low, high) => new Interval(low, high))];

        // An interface's formulas may see its normal either way round.
        IGrouping<BoundField, Face>[] rough =
        [
            .. from face in geometry.Dimension == 3 ? geometry.Faces : []
            from field in given(face).OfType<BoundField>()
            where face.IsBoundary || field.Expression is { UsesNormal: false }
            group face by field into faces
            where Switches.Of(faces.Key.Expression)?.Within(box).Count > 0
            select faces,
        ];
        if (rough.Length > 0 && CutGeometry.PartsOf(geometry) is { } whole)
        {
            (FacePart, Choice?)[] parts = [.. whole.Select(part => (part, (Choice?)null))];
            (Geometry, origins) = CutGeometry.Of(geometry, rough.Aggregate(parts, Cut));
        }
    }

    public Geometry Geometry { get; }

    /// <summary>The face of the given geometry that one of its own is cut from, or is.</summary>
    public Face WholeOf(Face face) => origins.TryGetValue(face, out var origin) ? origin.Whole : face;

    /// <summary>
    /// Gives a field as the number that it is on a face, if it is one. Any other stays as it was written, since a
    /// branch may have no value just beyond its rim.
    /// </summary>
    public Func<BoundField?, BoundField?> On(Face face) =>
        field => origins.GetValueOrDefault(face).Choice?.NumberFor(field) ?? field;

    private (FacePart, Choice?)[] Cut((FacePart Part, Choice? Choice)[] parts, IGrouping<BoundField, Face> faces)
    {
        Box3D bounds = CutGeometry.BoundsOf(Geometry);
        FacePart[] all = Array.ConvertAll(parts, each => each.Part);
        double allowance = BoundaryLabels.Gap * bounds.Diagonal;
        var cutter = new FormulaCutter(faces.Key.Expression!, isCondition: false, bounds, all, allowance);
        HashSet<Face> holders = [.. faces];
        Dictionary<(Formula, Choice?), Choice> choices = [];
        Choice Chosen(Formula branch, Choice? earlier) =>
            choices.TryGetValue((branch, earlier), out Choice? choice)
                ? choice
                : choices[(branch, earlier)] = new Choice(faces.Key, branch, earlier);
        IEnumerable<(FacePart, Choice?)> Divided(IGrouping<Face, (FacePart Part, Choice? Choice)> face)
        {
            List<(FacePart, Choice?)> result = [];
            foreach ((FacePart part, Choice? earlier) in face)
            {
                if (!holders.Contains(face.Key) || cutter.Cut(part) is not { } cut)
                {
                    return face;
                }

                result.AddRange(cut.Select(each => (each.Part, (Choice?)Chosen(each.Branch, earlier))));
            }

            return result;
        }

        return [.. parts.GroupBy(each => each.Part.Face).SelectMany(Divided)];
    }

    /// <summary>The branch that one field takes on a face, and those of the fields before it.</summary>
    private sealed class Choice(BoundField given, Formula branch, Choice? earlier)
    {
        private readonly BoundField? number =
            branch.Constant is double value && double.IsFinite(value)
                ? new BoundField(given.Label, Expression.Of(branch, 3))
                : null;

        public BoundField? NumberFor(BoundField? field) => field == given ? number : earlier?.NumberFor(field);
    }
}
