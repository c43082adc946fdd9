using Cusp.Expressions;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving.Surveying;

/// <summary>
/// The features of a problem's data that could hide between sample points. Formulas are searched, and callbacks are
/// scanned if the caller has said how narrow their features are.
/// </summary>
internal sealed class NarrowFeatures
{
    /// <summary>No model is accepted before the equation has been tried at about this many points.</summary>
    public const int CheckedPoints = 8000;

    /// <summary>The operations for the search of one formula in one place, and for all of them.</summary>
    private const long MostWork = 2_000_000,
        MostWorkInAll = 40_000_000;

    /// <summary>Spots finer than this share of their piece are lost in rounding.</summary>
    private const double Finest = 1e-7;

    private readonly List<Feature> features = [];

    public NarrowFeatures(Setup setup, PieceProperties[] pieces, double tolerance, double featureSize)
    {
        Geometry geometry = setup.Geometry;

        List<(int Index, bool OnFace, DataRole Role, BoundField Field)> searches = [];
        void Add(int index, bool onFace, DataRole role, BoundField? field) =>
            searches.AddRange(
                field is not null && field.Expression?.Constant is null ? [(index, onFace, role, field)] : []
            );
        for (int piece = 0; piece < pieces.Length; piece++)
        {
            (BoundField[] beta, BoundField[] offDiagonal, BoundField alpha, BoundField? f) = setup.GivenIn(piece);
            Array.ForEach([.. beta, .. offDiagonal], entry => Add(piece, false, DataRole.Beta, entry));
            Add(piece, false, DataRole.Alpha, alpha);
            Add(piece, false, DataRole.Source, f);
        }

        for (int face = 0; face < geometry.Faces.Length && geometry.Dimension > 1; face++)
        {
            foreach (BoundField? field in setup.GivenOn(geometry.Faces[face]))
            {
                Add(face, true, DataRole.Condition, field);
            }
        }

        foreach ((int index, bool onFace, DataRole role, BoundField field) in searches)
        {
            SearchArea area = onFace
                ? new(geometry, geometry.Faces[index])
                : new(geometry, index, pieces[index].Points);
            int power = role is DataRole.Source or DataRole.Alpha ? 2 : 1;
            List<Peak> peaks = field.Expression is Expression formula
                ? new PeakSearch(
                    formula.Parts(),
                    area,
                    power,
                    tolerance,
                    Math.Min(MostWork, MostWorkInAll / searches.Count)
                ).Run()
                : Scan(field, area, featureSize, scan =>
                    onFace ? scan.OnFace(geometry.Faces[index]) : scan.InPiece(geometry, index)
                );
            features.AddRange(
                peaks.Select(peak => new Feature(index, role, peak, Math.Max(peak.Width / 2, Finest * area.Size)))
            );
        }
    }

    private enum DataRole
    {
        Beta,
        Alpha,
        Source,
        Condition,
    }

    /// <summary>The width of the narrowest feature that is met in every callback; null if there is none.</summary>
    public double? ResolvedSize { get; private set; }

    public bool IsEmpty => features.Count == 0;

    /// <summary>A peak that is too narrow to be resolved within the rounding, if there is one.</summary>
    public Peak? TooNarrow => features.Find(feature => feature.Spot > feature.Peak.Width)?.Peak;

    /// <summary>
    /// How far apart the points on the faces may be, if they are to meet what the search passes over.
    /// </summary>
    public static double CheckedSpacingOnFaces(Geometry geometry) =>
        Math.Pow(6 * geometry.Faces.Sum(face => face.Measure) / CheckedPoints, 1.0 / (geometry.Dimension - 1));

    /// <summary>The features in each piece and on its faces, none narrower than can be resolved.</summary>
    public ILookup<int, Peak> ByPiece(Geometry geometry)
    {
        int[] PiecesOf(Feature feature) =>
            feature.Role == DataRole.Condition
                ? [geometry.Faces[feature.Index].Minus, geometry.Faces[feature.Index].Plus]
                : [feature.Index];
        return features
            .SelectMany(PiecesOf, (feature, piece) =>
                (Piece: piece, Peak: feature.Peak with { Width = 2 * feature.Spot })
            )
            .ToLookup(pair => pair.Piece, pair => pair.Peak);
    }

    /// <summary>Corrects what the sample seemed to show of a piece.</summary>
    public PieceProperties Amend(PieceProperties properties, int piece) =>
        properties with
        {
            IsLaplace =
                properties.IsLaplace
                && !features.Exists(feature =>
                    feature.Index == piece && feature.Role is DataRole.Beta or DataRole.Alpha
                ),
            HasEvenSource =
                properties.HasEvenSource
                && !features.Exists(feature => feature.Index == piece && feature.Role == DataRole.Source),
        };

    /// <summary>The centre of each feature and its finest length, with its piece, or null if it is on a face.</summary>
    public IEnumerable<(int? Piece, double[] Center, double Finest)> Spots() =>
        features.Select(feature =>
            (feature.Role == DataRole.Condition ? null : (int?)feature.Index, feature.Peak.Center, feature.Spot)
        );

    /// <summary>The centre and finest length of each feature inside a piece.</summary>
    public (Point Centre, double Width)[] Within(int piece) =>
        [.. Spots().Where(spot => spot.Piece == piece).Select(spot => (new Point(spot.Center), spot.Finest))];

    /// <summary>The finest length of any feature on a face; infinite if it has none.</summary>
    public double FinestOn(int face) =>
        features
            .Where(feature => feature.Role == DataRole.Condition && feature.Index == face)
            .Aggregate(double.PositiveInfinity, (finest, feature) => Math.Min(finest, feature.Spot));

    /// <summary>
    /// A feature whose error the residuals at some sites do not show. Either no point is on it, or it has a sharp rim,
    /// which points place too roughly to fix its strength.
    /// </summary>
    /// <param name="inside">Where the residuals were taken in a piece.</param>
    /// <param name="onFaces">And on each face.</param>
    /// <param name="largest">max|u|.</param>
    /// <param name="matters">Whether f times an area, in a piece, could move u by more than the tolerance.</param>
    public Peak? Unseen(Func<int, Points> inside, Points[] onFaces, double largest, Func<int, double, bool> matters) =>
        features
            .Find(feature =>
                feature switch
                {
                    { Role: DataRole.Beta or DataRole.Condition, Peak.Jumps: true } => true,
                    { Peak: { Jumps: true } peak } => matters(
                        feature.Index,
                        peak.Height * peak.Width * peak.Length * (feature.Role == DataRole.Alpha ? largest : 1)
                    ),
                    { Role: DataRole.Condition } => !Array.Exists(onFaces, points => Meets(feature.Peak, points)),
                    _ => !Meets(feature.Peak, inside(feature.Index)),
                }
            )
            ?.Peak;

    private static bool Meets(Peak peak, Points points) =>
        points.Any(point => point.DistanceTo(peak.Center) < 2 * peak.Width);

    private List<Peak> Scan(BoundField field, SearchArea area, double size, Func<CallbackScan, List<Peak>?> scan)
    {
        List<Peak>? peaks = size > 0 && size < area.Reach ? scan(new CallbackScan(field, area, size)) : null;
        ResolvedSize = Math.Max(ResolvedSize ?? 0, peaks is null ? area.Reach : size);
        return peaks ?? [];
    }

    /// <summary>A peak, the index of its piece or face, and the length of its smallest spot.</summary>
    private sealed record Feature(int Index, DataRole Role, Peak Peak, double Spot);
}
