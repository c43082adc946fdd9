using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>The <see cref="Setup"/> of a user's problem.</summary>
internal sealed class ProblemSetup : Setup
{
    private readonly Material[] materials;
    private readonly InterfaceMap interfaceMap;
    private readonly BoundaryMap boundaryMap;
    private readonly DataBranches branches;

    public ProblemSetup(Statement problem, double featureSize)
    {
        Claim[] claims = RegionMap.Resolve(problem.Geometry, problem.Regions, problem.File);
        Opened opened = InnerParts.Open(problem.Geometry, problem.Boundaries, piece => claims[piece].Entry.IsHole);
        claims = Array.ConvertAll(opened.Origins, piece => claims[piece]);
        Dictionary<int, string> holes = claims
            .Index()
            .Where(piece => piece.Item.Entry.IsHole)
            .ToDictionary(piece => piece.Index, piece => piece.Item.Name);
        Geometry solid = holes.Count > 0 ? opened.Geometry.Without(holes) : opened.Geometry;
        claims = [.. claims.Where(claim => !claim.Entry.IsHole)];

        var binder = new FieldBinder(problem.Geometry, problem.Constants);
        Dictionary<RegionEntry, Material> ofEntry = claims
            .Select(claim => claim.Entry)
            .Distinct()
            .ToDictionary(entry => entry, entry => new Material(entry, binder, problem.Axis is not null));
        materials = [.. claims.Select(claim => ofEntry[claim.Entry])];
        Regions = [.. claims.Select(claim => claim.Name).Distinct()];
        Dictionary<string, int> indexOf = Regions.Index().ToDictionary(region => region.Item, region => region.Index);
        RegionOfPiece = [.. claims.Select(claim => indexOf[claim.Name])];
        PeriodicCell? cell = problem.Periodic is null
            ? null
            : new PeriodicCell(solid, problem.Periodic, problem.Axis is not null);
        bool IsAxis(Face face) => problem.Axis is not null && AxisymmetricSetup.IsAxis(solid, face);
        string? RoleOf(Face face) =>
            cell?.SideOf(face) is not null ? "a side of the periodic cell"
            : IsAxis(face) ? Extensions.AxisRole
            : null;
        interfaceMap = new InterfaceMap(solid, claims, materials, problem.Interfaces, binder, cell?.Neighbours ?? []);
        boundaryMap = new BoundaryMap(solid, materials, problem.Boundaries, binder, featureSize, RoleOf);
        branches = new DataBranches(boundaryMap.Geometry, GivenOnWhole);

        (Face Face, BoundaryCondition Condition, string Part)[] linked =
        [
            .. from face in Geometry.Faces
            where face.IsBoundary
            from own in boundaryMap.ConditionsOn(branches.WholeOf(face))
            where own.Condition.IsLinked
            select (face, own.Condition, own.Part),
        ];
        Extensions = new Extensions
        {
            IsAxisymmetric = problem.Axis is not null,
            Axis = [.. Geometry.Faces.Where(IsAxis)],
            HasTensors = Array.Exists(materials, material => material.Beta.IsTensor),
            Sources =
            [
                .. problem.Sources.Select(entry =>
                    Source.Of(entry, Geometry, materials, binder, problem.Axis is not null)
                ),
            ],
            Electrodes = new Electrodes(linked, problem.Boundaries),
            Open = OpenSpace.Of(linked, Geometry, materials, cell is not null),
            Periodic = cell,
        };
    }

    public override Geometry Geometry => branches.Geometry;

    public override UnresolvedRim? UnresolvedRim => boundaryMap.UnresolvedRim;

    public override string[] Regions { get; }

    public override int[] RegionOfPiece { get; }

    public override string[] Parts => boundaryMap.Parts;

    public override string[] Notes =>
        [.. boundaryMap.Notes, .. Extensions.Periodic?.Notes ?? [], .. Extensions.Open?.Notes ?? []];

    public override Extensions Extensions { get; }

    public override bool HasExact => Array.TrueForAll(materials, material => material.Exact is not null);

    public override bool HasConstantBeta(int piece) => materials[piece].Beta.IsConstant;

    public override bool IsPoisson(int piece) => materials[piece].IsPoisson;

    public override bool IsUniformOn(Face face) =>
        materials[face.Minus].Exact is null
        && GivenOn(face).All(field => field is null || field.Expression?.Constant is not null);

    public override double[] Beta(int piece, Points points) => materials[piece].Beta.Sizes(points);

    public override Tensor[]? Shapes(int piece, Points points) => materials[piece].Beta.Shapes(points);

    public override EquationData Equation(int piece, Points points) => materials[piece].Equation(points);

    public override BoundaryData Boundary(Face face, SurfacePoints points) =>
        boundaryMap.Evaluate(branches.WholeOf(face), points, branches.On(face));

    public override InterfaceData Interface(Face face, SurfacePoints points) =>
        interfaceMap.Evaluate(face, points, branches.On(face));

    public override InterfaceData AcrossSide(Face side, int beyond, SurfacePoints points) =>
        interfaceMap.Evaluate((side.Minus, beyond), points, Extensions.Periodic!.Images(side, points.Points));

    public override GivenData GivenIn(int piece) => materials[piece].Given;

    public override IEnumerable<BoundField?> GivenOn(Face face) =>
        GivenOnWhole(branches.WholeOf(face)).Select(branches.On(face));

    public override Jet Exact(int piece, Points points, int order) => materials[piece].Exact!.Evaluate(points, order);

    private IEnumerable<BoundField?> GivenOnWhole(Face face) =>
        face.IsBoundary ? boundaryMap.Given(face) : interfaceMap.Given(face);
}
