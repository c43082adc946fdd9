using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Geometries.Polygons;
using Cusp.Networks;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving.Surveying;

/// <summary>What a first sample shows of one piece.</summary>
/// <param name="Frame">Coordinates in which the piece is of unit size.</param>
/// <param name="Points">The sample, spread evenly.</param>
/// <param name="Beta">The geometric mean of beta.</param>
/// <param name="Alpha">The mean of alpha.</param>
/// <param name="IsLaplace">
/// Whether the operator is a multiple of the Laplacian, which point sources outside the piece satisfy.
/// </param>
/// <param name="HasEvenSource">Whether f is constant.</param>
/// <param name="UsesCusp">Whether |phi| is smooth throughout, so that it can be an input.</param>
internal sealed record PieceProperties(
    Frame Frame,
    Points Points,
    double Beta,
    double Alpha,
    bool IsLaplace,
    bool HasEvenSource,
    bool UsesCusp
)
{
    /// <summary>Whether u is a harmonic function plus a multiple of |x|^2.</summary>
    public bool IsHarmonic => IsLaplace && HasEvenSource;

    /// <summary>Whether u itself is harmonic, in some coordinates.</summary>
    public bool IsSourceFree => (IsHarmonic && Source == 0) || IsUndriven;

    /// <summary>Whether beta is known to be constant, and alpha and f to be zero.</summary>
    public bool IsUndriven { private get; init; }

    /// <summary>f at one point.</summary>
    public double Source { get; init; }
}

/// <summary>
/// What the automatic method learns of a problem before its first stage. It only steers; fresh residuals decide.
/// </summary>
internal sealed class Survey
{
    private const int PointsPerPiece = 200;
    private const int PointsOnEdges = 2000;

    private readonly Lazy<(PolygonNet? Net, SingularEdge[] Edges)> polygons;

    public Survey(Setup setup, double tolerance, RandomStream random, double featureSize = 0)
    {
        Setup = setup;
        PieceProperties[] sampled =
        [
            .. Enumerable.Range(0, Geometry.Pieces.Length).Select(piece => Examine(piece, random)),
        ];
        NarrowFeatures = new NarrowFeatures(setup, sampled, tolerance, featureSize);
        Pieces = [.. sampled.Select(NarrowFeatures.Amend)];
        Measure = Geometry.Pieces.Sum(piece => piece.Measure);
        ILookup<int, int> faces = Geometry
            .Faces.Index()
            .SelectMany(face => new[] { (Piece: face.Item.Minus, face.Index), (Piece: face.Item.Plus, face.Index) })
            .ToLookup(side => side.Piece, side => side.Index);
        FacesOf = [.. Pieces.Select((_, piece) => faces[piece].ToArray())];
        Corners = CornerFinder.Find(setup);
        polygons = new(() =>
            Geometry.ToPolygons() is PolygonNet net ? (net, EdgeFinder.Find(setup, Pieces, net)) : (null, [])
        );
        EdgePoints = new NearestPoints(
            Geometry is { HasEdges: true, Dimension: 3 }
                ? Geometry.SampleEdges(PointsOnEdges, random)
                : Points.None(Dimension)
        );
        Grounding = new Grounding(this, random);
    }

    public Setup Setup { get; }

    public Geometry Geometry => Setup.Geometry;

    public int Dimension => Geometry.Dimension;

    public PieceProperties[] Pieces { get; }

    /// <summary>The indices of the faces that bound each piece.</summary>
    public int[][] FacesOf { get; }

    public NarrowFeatures NarrowFeatures { get; }

    public Corner[] Corners { get; }

    /// <summary>Points along the sharp edges of a 3D geometry.</summary>
    public NearestPoints EdgePoints { get; }

    /// <summary>The faces of a 3D geometry, for one partition to divide; null if it cannot give them.</summary>
    public PolygonNet? Polygons => polygons.Value.Net;

    /// <summary>The edges of those polygons along which u may be singular.</summary>
    public SingularEdge[] Edges => polygons.Value.Edges;

    /// <summary>Whether the gradient is unbounded along an edge, for general data.</summary>
    public bool HasSevereEdges => Array.Exists(Edges, edge => edge.IsSevere);

    /// <summary>
    /// Whether there is a severe edge, or a mild one whose data is too plain to have been made to fit it.
    /// </summary>
    public bool HasRoughEdges => Array.Exists(Edges, edge => edge.IsSevere || edge.HasConstantData);

    public Grounding Grounding { get; }

    /// <summary>That of the whole domain.</summary>
    public double Measure { get; }

    /// <summary>Whether a formula may have a jump or a kink within the geometry's box.</summary>
    public bool HasKinks
    {
        get
        {
            Interval[] box = [.. Geometry.Lower.Zip(Geometry.Upper, (low, high) => new Interval(low, high))];
            IEnumerable<BoundField?> fields = Enumerable
                .Range(0, Pieces.Length)
                .SelectMany(piece => Setup.GivenIn(piece).All)
                .Concat(Geometry.Faces.SelectMany(Setup.GivenOn));
            return fields.Any(given => Switches.Of(given?.Expression)?.Within(box).Count > 0);
        }
    }

    private PieceProperties Examine(int piece, RandomStream random)
    {
        Piece shape = Geometry.Pieces[piece];
        Points points = new InteriorSampler(Geometry, piece, random).AddEven(PointsPerPiece).Points;
        points = points.Count > 0 ? points : Points.Of(shape.InsidePoint);
        EquationData data = Setup.Equation(piece, points);
        var frame = new Frame(
            [.. shape.Lower.Zip(shape.Upper, (low, high) => (low + high) / 2)],
            Vectors.Distance(shape.Lower, shape.Upper) / 2
        );
        return new PieceProperties(
            frame,
            points,
            Math.Exp(data.Beta.Average(Math.Log)),
            data.Alpha.Average(),
            IsLaplace: data.Beta.Max() == data.Beta.Min()
                && Setup.GivenIn(piece).Beta.Length == 1
                && Vectors.MaxAbs(data.Alpha) == 0,
            HasEvenSource: data.F.Max() - data.F.Min() <= 1e-13 * Vectors.MaxAbs(data.F),
            UsesCusp: CuspInput.IsSmoothIn(Geometry, piece, points, random)
        )
        {
            Source = data.F[0],
            IsUndriven = Setup.IsPoisson(piece) && data.F[0] == 0,
        };
    }
}
