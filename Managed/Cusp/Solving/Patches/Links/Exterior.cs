using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Links;

/// <summary>
/// All the space beyond the open parts, as one more patch. Its units are sources a little way inside them. Those are
/// deep and few where the nearest thing that makes u rough is far, and the error falls by a fixed factor for each of
/// their spacings in that distance (Barnett and Betcke, J. Comput. Phys. 227, 2008).
/// </summary>
internal sealed class Exterior : Patch
{
    /// <summary>
    /// The depth of a source, as a share of the distance to the nearest roughness, or of the inradius.
    /// </summary>
    private const double DepthShare = 0.65;

    private const double DigitsPerSpacing = 1.5;

    /// <summary>The points of a rule for each spacing of the sources.</summary>
    private const double Oversampling = 1.5;

    /// <summary>Beyond this many times the density that the digits call for, it is the patches that lag.</summary>
    private const double MostRefinement = 2;

    private const int MostSources = 2500;

    private static readonly RuleOrder Fine = new(8, double.PositiveInfinity, 1e-6),
        Coarse = new(4, double.PositiveInfinity, 0.1);

    private readonly Setup setup;
    private readonly OpenSpace space;
    private readonly FundamentalSolution kernel;
    private readonly Mirrors mirrors;

    /// <summary>The other faces and the point sources. Here all lengths are those in which beta is a scalar.</summary>
    private readonly NearestPoints roughness;

    /// <summary>The least length in space of a unit of those.</summary>
    private readonly double shrink;
    private readonly double densest;
    private NearestPoints? sources;

    /// <summary>The spacings of the sources in their depth.</summary>
    private double density;

    /// <param name="setup">A problem with an open boundary.</param>
    /// <param name="facets">All those of its first patches.</param>
    /// <param name="digits">The digits that are wanted.</param>
    public Exterior(Setup setup, Facet[] facets, int digits)
        : base(Geometry.Outside)
    {
        (this.setup, space) = (setup, setup.Extensions.Open!);
        (kernel, density) = (FundamentalSolution.Of(space.Medium, setup), DepthShare * (digits + 1) / DigitsPerSpacing);
        densest = MostRefinement * density;
        if (setup.Extensions.IsAxisymmetric && !kernel.Map.IsDiagonal)
        {
            throw new CuspException(
                $"{space.Title}, but the tensor beta behind it is not along the radius and the axis."
            );
        }

        mirrors = new Mirrors(setup, [.. facets.Where(IsOpen).SelectMany(facet => facet.Rule(Fine))]);
        (Frame, shrink) = (facets[0].Minus.Frame, 1 / kernel.Map.Principal(Dimension)[^1].Value);
        IEnumerable<Vector3D> rough = facets
            .Where(facet =>
                facet.Face is { } face
                && !IsOpen(facet)
                && !mirrors.Faces.Contains(face)
                && !setup.Extensions.Axis.Contains(face)
            )
            .SelectMany(facet => facet.Rule(Coarse), (_, at) => at.Position)
            .Concat(setup.Extensions.Sources.Select(source => source.Position));
        roughness = new NearestPoints(Vector3D.Pack([.. rough.Select(point => kernel.Map * point)]));
    }

    /// <summary>Only its dimension means anything.</summary>
    public override PatchFrame Frame { get; }

    public override double Measure => double.PositiveInfinity;

    public override IEnumerable<Facet> Facets => [];

    public override IEnumerable<Hole> RoundHoles => [];

    public override Hole? Hole => null;

    public override bool IsSimple => true;

    private int Dimension => setup.Geometry.Dimension;

    public bool IsOpen(Facet facet) => facet.Face is not null && space.Faces.Contains(facet.Face);

    /// <summary>Asks for more digits of the next basis. False if it has all that it should ever need.</summary>
    public bool Refine(double digits)
    {
        double before = density;
        density = Math.Min(densest, density + Math.Min(DepthShare * digits / DigitsPerSpacing, density / Dimension));
        return density > before;
    }

    /// <summary>For the open facets, each with its patch's degree. No finer detail than theirs is of any use.</summary>
    public LocalBasis Basis((Facet Facet, int Degree)[] open)
    {
        (Vector3D Place, Vector3D Normal)[] rim = [.. open.SelectMany(own => own.Facet.Rule(Fine)).Select(Mapped)];
        double deepest =
            DepthShare * EvenSpread.Indices(rim.Length, 200).Max(i => Math.Min(Inradius(rim[i], rim), kernel.Size / 2));
        double DepthAt(Facet facet, int degree, Vector3D place)
        {
            bool isSourceFree = setup.GivenIn(facet.Minus.Piece).F is null or { Expression.Constant: not null };
            return Math.Min(
                deepest,
                Math.Max(
                    isSourceFree ? DepthShare * Distance(roughness, place) : 0,
                    density * facet.Minus.Frame.Radius / (degree + 1)
                )
            );
        }

        List<(Vector3D Place, double Depth)> candidates = [];
        foreach ((Facet facet, int degree) in open)
        {
            double least = facet.Rule(Coarse).Min(at => DepthAt(facet, degree, kernel.Map * at.Position));
            candidates.AddRange(
                from at in facet.Rule(Coarse with { Spacing = shrink * least / density / 2 }).Select(Mapped)
                let depth = DepthAt(facet, degree, at.Place)
                where Inradius(at, rim) > 0.9 * depth
                select (at.Place - depth * at.Normal, depth)
            );
        }

        // Sources beyond a plane of symmetry would repeat the images of others.
        Tensor back = kernel.Map.Power(-1, Dimension);
        (double[] lower, double[] upper) = (setup.Geometry.Lower, setup.Geometry.Upper);
        candidates.RemoveAll(own =>
            back * own.Place is var point
            && Enumerable.Range(0, Dimension).Any(k => point[k] <= lower[k] || point[k] >= upper[k])
        );
        List<Vector3D> kept = Thinned(candidates);
        for (; kept.Count > MostSources; kept = Thinned(candidates))
        {
            density *= 0.9;
        }

        sources = new NearestPoints(Vector3D.Pack([.. kept]));
        return new LocalBasis(
            [new ExteriorUnits(kernel, [.. kept.Select(place => back * place)], mirrors.All)],
            null,
            kept.Count,
            new double[kept.Count]
        );
    }

    /// <summary>That of the points which resolve the latest basis on an open facet.</summary>
    public double SpacingOn(Facet facet) =>
        shrink * facet.Rule(Coarse).Min(at => Distance(sources!, kernel.Map * at.Position)) / (Oversampling * density);

    public override double Depth(Vector3D direction) => double.PositiveInfinity;

    public override InteriorRule Interior(int order) => throw new NotSupportedException();

    public override Outline Outline() => throw new NotSupportedException();

    private static double Distance(NearestPoints points, Vector3D place) =>
        points.Nearest(place.ToArray(), out double distance) >= 0 ? distance : double.PositiveInfinity;

    /// <summary>The radius of the largest ball within the open boundary that touches it at a point.</summary>
    private static double Inradius((Vector3D Place, Vector3D Normal) at, (Vector3D Place, Vector3D Normal)[] rim)
    {
        double greatest = 0;
        foreach ((Vector3D place, _) in rim)
        {
            Vector3D chord = at.Place - place;
            double square = chord.Dot(chord),
                rise = chord.Dot(at.Normal);
            greatest = rise * rise > 0.01 * square && rise > greatest * square ? rise / square : greatest;
        }

        return 0.5 / greatest;
    }

    private (Vector3D Place, Vector3D Normal) Mapped(FacetPoint at) =>
        (kernel.Map * at.Position, (kernel.Map * (space.Medium.Shape * at.Normal)).Unit);

    /// <summary>The shallowest first, and then each that is not too near any before it.</summary>
    private List<Vector3D> Thinned(List<(Vector3D Place, double Depth)> candidates)
    {
        List<Vector3D> kept = [];
        foreach ((Vector3D place, double depth) in candidates.OrderBy(own => own.Depth))
        {
            double least = Math.Pow(DepthShare * depth / density, 2);
            kept.AddRange(kept.Exists(other => (other - place).Dot(other - place) < least) ? [] : [place]);
        }

        return kept;
    }
}
