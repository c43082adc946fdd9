using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>The <see cref="Setup"/> of a user's problem.</summary>
internal sealed class ProblemSetup : Setup
{
    private readonly Material[] materials;
    private readonly InterfaceMap interfaceMap;
    private readonly BoundaryMap boundaryMap;
    private readonly DataBranches branches;

    public ProblemSetup(
        Problem problem,
        double featureSize,
        RegionEntry[] regions,
        InterfaceEntry[] interfaces,
        BoundaryEntry[] boundaries,
        IReadOnlyDictionary<string, double> constants
    )
    {
        Claim[] claims = RegionMap.Resolve(problem.Geometry, regions, problem.Source);
        Dictionary<int, string> holes = claims
            .Index()
            .Where(piece => piece.Item.Entry.IsHole)
            .ToDictionary(piece => piece.Index, piece => piece.Item.Name);
        Geometry solid = holes.Count > 0 ? problem.Geometry.Without(holes) : problem.Geometry;
        claims = [.. claims.Where(claim => !claim.Entry.IsHole)];

        var binder = new FieldBinder(problem.Geometry, constants);
        Dictionary<RegionEntry, Material> ofEntry = claims
            .Select(claim => claim.Entry)
            .Distinct()
            .ToDictionary(entry => entry, entry => new Material(entry, binder));
        materials = [.. claims.Select(claim => ofEntry[claim.Entry])];
        Regions = [.. claims.Select(claim => claim.Name).Distinct()];
        Dictionary<string, int> indexOf = Regions.Index().ToDictionary(region => region.Item, region => region.Index);
        RegionOfPiece = [.. claims.Select(claim => indexOf[claim.Name])];
        interfaceMap = new InterfaceMap(solid, claims, materials, interfaces, binder);
        boundaryMap = new BoundaryMap(solid, materials, boundaries, binder, featureSize);
        branches = new DataBranches(boundaryMap.Geometry, GivenOnWhole);
    }

    public override Geometry Geometry => branches.Geometry;

    public override UnresolvedRim? UnresolvedRim => boundaryMap.UnresolvedRim;

    public override string[] Regions { get; }

    public override int[] RegionOfPiece { get; }

    public override string[] Parts => boundaryMap.Parts;

    public override string[] Notes => boundaryMap.Notes;

    public override bool HasExact => Array.TrueForAll(materials, material => material.Exact is not null);

    public override bool HasConstantBeta(int piece) => materials[piece].HasConstantBeta;

    public override bool IsPoisson(int piece) => materials[piece].IsPoisson;

    public override bool IsUniformOn(Face face) =>
        materials[face.Minus].Exact is null
        && GivenOn(face).All(field => field is null || field.Expression?.Constant is not null);

    public override double[] Beta(int piece, Points points) => materials[piece].Beta(points);

    public override EquationData Equation(int piece, Points points) => materials[piece].Equation(points);

    public override BoundaryData Boundary(Face face, SurfacePoints points) =>
        boundaryMap.Evaluate(branches.WholeOf(face), points, branches.On(face));

    public override InterfaceData Interface(Face face, SurfacePoints points) =>
        interfaceMap.Evaluate(face, points, branches.On(face));

    public override (BoundField Beta, BoundField Alpha, BoundField? F) GivenIn(int piece) => materials[piece].Given;

    public override IEnumerable<BoundField?> GivenOn(Face face) =>
        GivenOnWhole(branches.WholeOf(face)).Select(branches.On(face));

    public override Jet Exact(int piece, Points points, int order) => materials[piece].Exact!.Evaluate(points, order);

    private IEnumerable<BoundField?> GivenOnWhole(Face face) =>
        face.IsBoundary ? boundaryMap.Given(face) : interfaceMap.Given(face);
}
