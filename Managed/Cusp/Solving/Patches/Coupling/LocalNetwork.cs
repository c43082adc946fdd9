using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>
/// A patch with its trained basis. It lasts from stage to stage until the patch is divided or its degree raised.
/// </summary>
/// <param name="Patch">The patch.</param>
/// <param name="Degree">Of its polynomials.</param>
/// <param name="Basis">The solutions of its equation.</param>
/// <param name="Sample">The data that it was trained on; null if its units solve the equation exactly.</param>
/// <param name="Source">f, where that is constant.</param>
internal sealed record LocalNetwork(Patch Patch, int Degree, LocalBasis Basis, InteriorSample? Sample, double Source)
{
    /// <summary>The factor on beta p / depth in the impedance. The method is stable for any.</summary>
    private const double Penalty = 3;

    /// <summary>The square of the rate at which alpha makes u die away.</summary>
    private readonly double absorption = Math.Max(0, Sample?.Alpha.Zip(Sample.Beta, (a, b) => a / b).Min() ?? 0);

    /// <summary>Whether it has units for an edge or a vertex.</summary>
    public bool HasEdgeUnits => Array.Exists(Patch.Edges, edge => edge.HasUnits) || Patch.Poles.Length > 0;

    /// <summary>
    /// The degree that its rules must resolve. Edge units count about half as much as polynomials would.
    /// </summary>
    public int RuleDegree =>
        HasEdgeUnits && Patch.NearbyHoles.Length == 0
            ? Degree + (int)(0.5 * (Math.Sqrt(Basis.Count) - 1 - Degree))
            : Degree;

    /// <summary>Where beta is a tensor, the patch in the coordinates that its units are written in.</summary>
    public MovedPatch? View { get; private init; }

    /// <summary>The patch in coordinates where beta is a scalar.</summary>
    private Patch Isotropic => View ?? Patch;

    /// <summary>The polynomial that stands for f / beta, where it needed no training but f varies.</summary>
    public PatchExpansion? FittedSource { get; private init; }

    /// <summary>
    /// Where the homogeneous solutions are exact, every solution has the residuals of the particular one.
    /// </summary>
    private InteriorResiduals? SharedResiduals { get; init; }

    /// <summary>For a tensor beta: it is trained in the coordinates that make a shape near its own a scalar.</summary>
    public static LocalNetwork Of(Patch patch, int degree, InteriorSample sample, Tensor shape)
    {
        var view = MovedPatch.Isotropic(patch, shape);
        LocalNetwork own = Of(view, degree, sample.In(view));
        LocalUnits[] families =
        [
            .. own.Basis.Families.Select(family => new StretchedUnits(family, view.Origin, view.Map, view.Frame)),
        ];
        return own with
        {
            Patch = patch,
            View = view,
            Basis = own.Basis with { Families = families },
            Sample = own.Sample is null ? null : sample,
            SharedResiduals = own.SharedResiduals is { } shared
                ? shared with
                {
                    WorstPlace = view.Back(shared.WorstPlace),
                }
                : null,
        };
    }

    /// <summary>Solves a patch's own equation, in the cheapest way that its data allows.</summary>
    public static LocalNetwork Of(Patch patch, int degree, InteriorSample sample)
    {
        if (sample.IsPoisson)
        {
            return new(
                patch,
                degree,
                LocalBasis.Harmonic(patch, degree, sample.F[0] / sample.Beta[0]),
                null,
                sample.F[0]
            );
        }

        if (!sample.IsLaplace)
        {
            return new(patch, degree, LocalTraining.Train(patch, degree, sample), sample, 0);
        }

        // Harmonic units need no fit, and in 2D add only two unknowns for each degree, so they go a quarter higher.
        int harmonic = degree + (patch.Frame.Dimension == 2 ? (degree + 2) / 4 : 0);
        PatchExpansion source = PolynomialSource.Fit(patch.Frame, degree - 2, sample);
        LocalBasis basis = PolynomialSource.AddTo(LocalBasis.Harmonic(patch, harmonic, 0), degree, source);
        var particular = new PatchExpansion(patch.Frame, basis.Families[^1..], basis.Particular[basis.Count..]);
        return new(patch, harmonic, basis, sample, 0)
        {
            FittedSource = source,
            SharedResiduals = InteriorResiduals.Of(patch, degree, sample, particular),
        };
    }

    /// <summary>Those of a sum of its functions, at the points of its <see cref="Sample"/>.</summary>
    public InteriorResiduals ResidualsOf(PatchExpansion expansion) =>
        SharedResiduals ?? InteriorResiduals.Of(Isotropic, Degree, Sample!, expansion);

    /// <summary>
    /// d . beta d for a unit vector d, where beta is constant, given one side of a point with its normal.
    /// </summary>
    public double BetaAlong(Vector3D direction, in RimSide side, Vector3D normal) =>
        View is null ? side.Beta : side.Beta * Math.Pow(View.Normal(direction).Area / View.Normal(normal).Area, 2);

    /// <summary>
    /// Gives its side of a point of one of its facets, whose beta has been read, its impedance and admittance.
    /// </summary>
    public void Weigh(ref RimSide side, FacetPoint at, bool isWall)
    {
        // A flux for each unit of area changes with the coordinates as the area does.
        (Vector3D normal, double area) = View?.Normal(at.Normal) ?? (at.Normal, 1);
        (at, double beta) = (
            at with
            {
                Position = View?.To(at.Position) ?? at.Position,
                Normal = normal,
            },
            side.Beta / area
        );
        double near = Nearness(at.Position),
            depth = Isotropic.Depth(at.Normal),
            markov = Markov(at),
            along = Math.Sqrt(markov) * Degree / HalfLength(at.Normal) + near,
            wavenumber = Math.Sqrt(along * along + absorption);

        // A layer that is thin beside the wavelength takes up less flux, unless more of the piece lies behind it.
        double filled = isWall ? 1 : Math.Min(1, wavenumber * depth);
        side.Impedance = beta * (Penalty * markov * Degree / depth + near + AtVertex(at.Position));
        (side.Wavenumber, side.Admittance) = (wavenumber / area, beta * wavenumber * filled);
    }

    /// <summary>
    /// Near a corner, an edge or a hole, u varies on the scale of the distance from it. This is one over that.
    /// </summary>
    private double Nearness(Vector3D point)
    {
        double near = Isotropic.Apex is Apex apex ? 1 / (point - apex.Position).Length : 0;
        foreach (Hole hole in Isotropic.NearbyHoles)
        {
            double distance = (point - hole.Centre).Length;
            near = Math.Max(near, Degree * hole.Radius / (distance * distance));
        }

        foreach (NearbyEdge edge in Isotropic.Edges)
        {
            near = edge is { HasUnits: true, Exponent: <= 1 } ? Math.Max(near, 1 / edge.DistanceTo(point)) : near;
        }

        return Isotropic.InnermostPole is Pole pole && (point - pole.Centre).Length is var gap
            ? Math.Max(near, 1 / gap)
            : near;
    }

    /// <summary>
    /// Round a vertex every scale should count in the coupling, though the small ones have little area.
    /// </summary>
    private double AtVertex(Vector3D point) =>
        Isotropic.InnermostPole is Pole pole && point - pole.Centre is var gap
            ? 0.2 * Isotropic.Frame.Radius / gap.Dot(gap)
            : 0;

    /// <summary>
    /// How much faster polynomials can vary towards the edges of a 3D patch than in the middle of a side, by the
    /// inequalities of Bernstein and Markov. As a weight it evens out the misfit, which would peak at the corners.
    /// </summary>
    private double Markov(in FacetPoint at)
    {
        (double product, double rim) = (1, 1.0 / (Degree * Degree));
        for (int k = 0; k < 3 && Isotropic.Frame.Dimension == 3; k++)
        {
            (double x, double facing) = (
                Isotropic.Frame.Coordinate(at.Position, k),
                Isotropic.Frame.Axes[k].Dot(at.Normal)
            );
            product *= (1 + rim) / (Math.Max(0, 1 - x * x * (1 - facing * facing)) + rim);
        }

        return Math.Sqrt(product);
    }

    /// <summary>Half the patch's greatest extent at right angles to a unit vector.</summary>
    private double HalfLength(Vector3D normal)
    {
        double greatest = 0;
        for (int k = 0; k < Isotropic.Frame.Dimension; k++)
        {
            greatest = Math.Max(greatest, Isotropic.Frame.HalfWidths[k] * Isotropic.Frame.Axes[k].Cross(normal).Length);
        }

        return greatest;
    }
}
