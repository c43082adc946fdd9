using Cusp.Expressions;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>
/// Decides which condition holds at each point of the boundary: the first "where" that picks it, else the entry that
/// names its face, else the closest glob. In 2D and 3D, faces are cut so that each has one condition.
/// </summary>
internal sealed class BoundaryMap
{
    private const int FirstSurvey = 8000,
        ThoroughSurvey = 50_000,
        FinestSurvey = 2_000_000,
        LeastPointsPerFace = 200,
        NoPick = PickedFaces.NoPick;

    private readonly Material[] materials;
    private readonly Func<Face, string?> roleOf;
    private readonly BoundaryCondition unlisted,
        insulated;
    private readonly Selection[] named,
        picked;
    private readonly Dictionary<Face, FacePlan> plans = [];
    private readonly PickedFaces cut;

    /// <param name="geometry">The shape, less its holes.</param>
    /// <param name="materials">The coefficients of each piece.</param>
    /// <param name="entries">What the user said.</param>
    /// <param name="binder">Binds their fields.</param>
    /// <param name="featureSize">That of the smallest part that a callback picks, or 0.</param>
    /// <param name="roleOf">What a face is if it takes no condition, such as "the axis"; null for any other.</param>
    public BoundaryMap(
        Geometry geometry,
        Material[] materials,
        BoundaryEntry[] entries,
        FieldBinder binder,
        double featureSize,
        Func<Face, string?> roleOf
    )
    {
        (this.materials, this.roleOf) = (materials, roleOf);
        unlisted = new BoundaryCondition(new BoundaryEntry("*", null), binder);
        insulated = new BoundaryCondition(new BoundaryEntry("*", null) { Flux = 0 }, binder);
        NameIndex names = NameIndex.OfBoundaries(geometry);
        Selection[] selections =
        [
            .. entries.Select(entry => Selection.Of(new BoundaryCondition(entry, binder), names)),
        ];
        named = [.. selections.Where(selection => selection.Condition.Where is null)];
        picked = [.. selections.Where(selection => selection.Condition.Where is not null)];
        Array.ForEach(named, selection => RequireEffect(selection, geometry));
        BoundField[] wheres = Array.ConvertAll(picked, selection => selection.Condition.Where!);
        cut = new PickedFaces(geometry, wheres, (entry, face) => Covers(picked[entry], face));
        bool hasCallback = Array.Exists(wheres, where => where.Expression is null);
        double spacing = hasCallback && featureSize > 0 ? featureSize / 2 : double.PositiveInfinity;
        Expression[] formulas = [.. wheres.Select(where => where.Expression).OfType<Expression>()];
        Geometry = picked.Length > 0 ? cut.Geometry.SplitBoundary(new(Pick, formulas, spacing)) : geometry;
        Parts = [.. names.All.Union(picked.Select(selection => selection.Part))];

        Face[] faces = [.. Geometry.Faces.Where(face => face.IsBoundary)];
        double forFeatures = faces.Sum(face => face.Measure) / Math.Pow(spacing, geometry.Dimension - 1);
        int points = (int)Math.Clamp(forFeatures, FirstSurvey, FinestSurvey);
        BoundField? idle = Survey(faces, points) is null ? null : Survey(faces, Math.Max(points, ThoroughSurvey));
        UnresolvedRim = cut.Failure ?? faces.Select(face => plans[face].Rim).FirstOrDefault(rim => rim is not null);
        if (idle is not null && cut.Failure is null)
        {
            throw new CuspException(
                $"{idle.Label} picks no part of the boundary, or only what an earlier \"where\" has picked. "
                    + "The geometry runs from "
                    + $"{Words.Point(Geometry.Lower)} to {Words.Point(Geometry.Upper)}. "
                    + (
                        idle.Expression is null
                            ? "A callback is only sampled: if its part is small, set feature_size or give a formula."
                            : "Leave room for rounding: write x < 1e-9, not x == 0."
                    )
            );
        }

        Notes = [.. DescribeUnlisted(faces), .. DescribeRobins(faces)];
    }

    /// <summary>The geometry with its boundary faces cut.</summary>
    public Geometry Geometry { get; }

    public UnresolvedRim? UnresolvedRim { get; }

    public string[] Parts { get; }

    public string[] Notes { get; }

    public IEnumerable<BoundField?> Given(Face face) =>
        plans[face].Picks.SelectMany(pick => ConditionOf(face, plans[face], pick).Given);

    /// <summary>The conditions on a face, each with the name of the part that it holds there.</summary>
    public IEnumerable<(BoundaryCondition Condition, string Part)> ConditionsOn(Face face) =>
        from pick in plans[face].Picks
        let condition = ConditionOf(face, plans[face], pick)
        let name = condition.Entry.Name
        select (condition, pick == NoPick ? Names.Match(name, face.Names).FirstOrDefault(name) : picked[pick].Part);

    public BoundaryData Evaluate(Face face, SurfacePoints at, Func<BoundField?, BoundField?> branch)
    {
        FacePlan plan = plans[face];
        Material material = materials[face.Minus];
        (Points points, Points normals) = (at.Points, at.Normals);
        var data = new BoundaryData(
            new double[at.Count],
            new double[at.Count],
            new double[at.Count],
            material.Beta.Across(points, normals),
            new int[at.Count][]
        );
        int[] picks = plan.Picks is [int only] ? [.. Enumerable.Repeat(only, at.Count)] : Pick(face, at);
        foreach (int pick in picks.Distinct())
        {
            // Each condition sees only its own points, since its data may be NaN elsewhere.
            int[] rows = [.. Enumerable.Range(0, at.Count).Where(i => picks[i] == pick)];
            int[] parts = PartsOf(face, pick);
            BoundaryCondition condition = ConditionOf(face, plan, pick);
            (double[] a, double[] b, double[] g) =
                rows.Length == at.Count
                    ? condition.Evaluate(points, normals, data.Beta, material, branch)
                    : condition.Evaluate(
                        points.Pick(rows),
                        normals.Pick(rows),
                        Array.ConvertAll(rows, row => data.Beta[row]),
                        material,
                        branch
                    );
            for (int n = 0; n < rows.Length; n++)
            {
                (data.A[rows[n]], data.B[rows[n]], data.G[rows[n]], data.Parts[rows[n]]) = (a[n], b[n], g[n], parts);
            }
        }

        return data;
    }

    private static SurfacePoints Middle(PlaneCurve curve) => curve.Points([curve.Measure / 2], [curve.Measure]);

    private bool Covers(Selection selection, Face face) => selection.Covers(face) && roleOf(face) is null;

    /// <summary>An entry may take in such faces among others, but not ask something of them alone.</summary>
    private void RequireEffect(Selection selection, Geometry geometry)
    {
        Face[] faces = Array.FindAll(geometry.Faces, face => face.IsBoundary && selection.Covers(face));
        if (selection.Rank == NameIndex.PlainRank && Array.TrueForAll(faces, face => roleOf(face) is not null))
        {
            string role = roleOf(faces[0])!;
            if (role != Extensions.AxisRole || !selection.Condition.IsInsulation)
            {
                throw new CuspException(
                    $"{Words.At(selection.Entry.Place)}{selection.Entry.Title} is {role}, which takes no condition. "
                        + "Leave that entry out."
                );
            }
        }
    }

    private BoundaryCondition ConditionOf(Face face, FacePlan plan, int pick)
    {
        BoundaryCondition? listed = pick == NoPick ? plan.Named : picked[pick].Condition;
        listed?.Check(materials[face.Minus]);
        return listed ?? unlisted;
    }

    /// <summary>For each point, the first "where" entry that picks it.</summary>
    private int[] Pick(Face face, SurfacePoints at)
    {
        int[] picks = [.. Enumerable.Repeat(cut.PickOf(face), at.Count)];
        foreach (int entry in Undecided(face).Reverse())
        {
            double[] holds = picked[entry].Condition.Where!.Evaluate(at.Points, 0, at.Normals).Values;
            for (int i = 0; i < holds.Length; i++)
            {
                picks[i] = holds[i] != 0 ? entry : picks[i];
            }
        }

        return picks;
    }

    /// <summary>The "where" entries that may hold on a face, and by which it has not been cut.</summary>
    private IEnumerable<int> Undecided(Face face) =>
        Enumerable
            .Range(0, cut.PickOf(face) is not NoPick and int first ? first : picked.Length)
            .Where(entry => Covers(picked[entry], face) && !cut.Follows(entry));

    // A "where" that narrows a group also narrows the flux that is reported under the group's name.
    private int[] PartsOf(Face face, int pick)
    {
        IEnumerable<string> groups = face.Names.Where(name =>
            !Array.Exists(picked, selection => selection.Part == name)
        );
        return
        [
            .. (pick == NoPick ? groups : groups.Append(picked[pick].Part)).Select(name => Array.IndexOf(Parts, name)),
        ];
    }

    private FacePlan Plan(Face face, int points)
    {
        if (roleOf(face) is not null)
        {
            return new FacePlan(insulated, [NoPick], null);
        }

        Selection? best = named.Where(selection => selection.Covers(face)).MaxBy(selection => selection.Rank);
        bool Disagrees(Selection other) =>
            other.Rank == best!.Rank && other.Covers(face) && !other.Entry.Agrees(best.Entry);
        if (best is not null && Array.Find(named, Disagrees) is { Entry: var rival })
        {
            Point shared = face.Quadrature(1).Points[0];
            throw new CuspException(
                $"{Words.At(rival.Place)}{best.Entry.Title} and {rival.Title} both hold the point "
                    + $"{Words.Point(shared)}, with different conditions. "
                    + "Name the one that should win and give the rest as \"*\", or pick it with \"where\"."
            );
        }

        FacePlan plan =
            !Undecided(face).Any() ? new(best?.Condition, [cut.PickOf(face)], null)
            : face.Curve is { } curve ? new(best?.Condition, Pick(face, Middle(curve)), null)
            : Sampled(face, best?.Condition, face.Quadrature(Math.Max(LeastPointsPerFace, points)));
        Array.ForEach(plan.Picks, pick => ConditionOf(face, plan, pick));
        return plan;
    }

    private FacePlan Sampled(Face face, BoundaryCondition? condition, SurfacePoints at)
    {
        int[] picks = Pick(face, at),
            seen = [.. picks.Distinct()];
        if (seen.Length < 2)
        {
            return new FacePlan(condition, seen is [] ? [NoPick] : seen, null);
        }

        // Of the first entry's points, the one nearest to some other point is on its rim.
        int first = seen.Where(pick => pick != NoPick).Min(),
            outside = Array.FindIndex(picks, pick => pick != first),
            onRim = Enumerable
                .Range(0, at.Count)
                .Where(i => picks[i] == first)
                .MinBy(i => at.Points[i].DistanceTo(at.Points[outside]));
        return new FacePlan(condition, seen, new(picked[first].Condition.Where!, at.Points[onRim].ToArray()));
    }

    /// <summary>
    /// Plans every face from about so many points in all, and gives a "where" that picks none of them, if there is one.
    /// </summary>
    private BoundField? Survey(Face[] faces, int points)
    {
        double measure = faces.Sum(face => face.Measure);
        foreach (Face face in faces)
        {
            plans[face] = Plan(face, (int)(points * face.Measure / measure));
        }

        HashSet<int> seen = [.. plans.Values.SelectMany(plan => plan.Picks)];
        return picked.Where((_, index) => !seen.Contains(index)).FirstOrDefault()?.Condition.Where;
    }

    private IEnumerable<string> DescribeUnlisted(Face[] faces)
    {
        IEnumerable<Face> bare = faces.Where(face => plans[face].Named is null && plans[face].Picks.Contains(NoPick));
        foreach (IGrouping<bool, Face> group in bare.GroupBy(face => materials[face.Minus].Exact is not null))
        {
            HashSet<string> partlyGiven =
            [
                .. faces
                    .Where(face => plans[face] is not { Named: null, Picks: [NoPick] })
                    .SelectMany(face => face.Names.DefaultIfEmpty("")),
            ];
            IEnumerable<string> parts = group
                .SelectMany(face => face.Names.DefaultIfEmpty(""))
                .Distinct()
                .Select(name =>
                    (partlyGiven.Contains(name) ? "the rest of " : "") + (name == "" ? "the unnamed boundary" : name)
                );
            yield return $"{(group.Key ? "Set to the exact solution" : "Insulated")}, since no condition was given: "
                + $"{Names.List(parts)}.";
        }
    }

    private IEnumerable<string> DescribeRobins(Face[] faces) =>
        from face in faces
        from own in ConditionsOn(face)
        where own.Condition.HasConstantRobin && materials[face.Minus].Beta.IsConstant
        group materials[face.Minus].Beta.Sizes(face.Quadrature(1).Points)[0] by own.Condition into betas
        where betas.Min() < betas.Max()
        select $"The robin condition of {betas.Key.Entry.Title} is on du/dn, and spans betas from "
            + $"{Words.Number(betas.Min())} to {Words.Number(betas.Max())}. "
            + "For one transfer coefficient on them all, use convection.";

    /// <summary>An entry with the groups that it is confined to; null for the whole boundary.</summary>
    private sealed record Selection(BoundaryCondition Condition, HashSet<string>? Groups, int Rank, string Part)
    {
        public BoundaryEntry Entry => Condition.Entry;

        public static Selection Of(BoundaryCondition condition, NameIndex names)
        {
            string name = condition.Entry.Name;
            if (
                NameIndex.IsEverything(name)
                || (condition.Where is not null && !Names.IsGlob(name) && !names.Knows(name))
            )
            {
                return new Selection(condition, null, 0, name);
            }

            string[] groups = names.Pick(name, condition.Entry.Place);
            return new Selection(condition, [.. groups], names.Rank(name), Names.IsGlob(name) ? name : groups[0]);
        }

        public bool Covers(Face face) => Groups?.Overlaps(face.Names) ?? true;
    }

    /// <param name="Named">The condition where no "where" entry picks.</param>
    /// <param name="Picks">
    /// The "where" entries that were seen to pick some of the face, and <see cref="NoPick"/> if any is left.
    /// </param>
    /// <param name="Rim">Where the condition changes, if it has several.</param>
    private sealed record FacePlan(BoundaryCondition? Named, int[] Picks, UnresolvedRim? Rim);
}
