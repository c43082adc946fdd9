using Cusp.Expressions;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// Tetrahedra so small that the branches of a shape are nearly linear in each: in space, on one another's surfaces, and
/// along the curves where two meet. Surfaces that keep apart need nothing more, however thin the layer between them.
/// </summary>
internal sealed class ResolvedGrid
{
    private const int MostTetrahedra = 600_000;

    /// <summary>More than this in a tetrahedron would cut it into too many cells.</summary>
    private const int MostBranches = 30;

    /// <summary>
    /// The shares of the box's size down to which these are followed: a bend of one surface, and surfaces that touch at
    /// a point or along a curve.
    /// </summary>
    private const double FinestAtBends = 1e-7,
        FinestAtPoints = 2e-5,
        FinestAlongCurves = 2e-3;

    /// <summary>More small tetrahedra than this that are too coarse must lie along a curve.</summary>
    private const int MostAtPoints = 1000;

    private readonly double size;
    private readonly Box3D[] sheets;
    private readonly BoxTree<Box3D> tree;
    private readonly List<int> found = [];
    private readonly HashSet<Tetrahedron> bent = [],
        touching = [];

    private ResolvedGrid(Shape shape, CsgReader reader, Box3D[] sheets)
    {
        (size, this.sheets, tree) = (shape.Size, sheets, new BoxTree<Box3D>(sheets, TreeSplit.Midpoint));
        Grid = new TetrahedralGrid(shape.Box, reader.Tree);
        Surface Side(int side) =>
            Surface.Plane(
                Vector3D.Of(side % 2 == 0 ? shape.Box.Lower : shape.Box.Upper),
                (2 * (side % 2) - 1) * Vector3D.Axis(side / 2)
            );
        BoxSides = [.. Enumerable.Range(0, 6).Select(side => new Branch(Side(side), -1, reader.Tolerance))];
    }

    public TetrahedralGrid Grid { get; }

    /// <summary>In the order of <see cref="Shape.Side"/>, and positive outside.</summary>
    public Branch[] BoxSides { get; }

    /// <summary>Null if no grid of a fair size resolves the shape.</summary>
    /// <param name="shape">The shape.</param>
    /// <param name="reader">Its branches.</param>
    /// <param name="sheets">A box round each sheet, so that none is too small to be seen.</param>
    public static ResolvedGrid? Of(Shape shape, CsgReader reader, Box3D[] sheets)
    {
        var resolved = new ResolvedGrid(shape, reader, sheets);
        for (List<Tetrahedron> fresh = [.. resolved.Grid.Tetrahedra]; fresh.Count > 0; )
        {
            fresh = resolved.Grid.Refine(resolved.TooCoarse(fresh));
            if (resolved.Grid.Count > MostTetrahedra)
            {
                return null;
            }
        }

        return resolved;
    }

    /// <summary>Whether a branch is near and far from linear on a cell's surfaces, or where they meet.</summary>
    private static bool IsBentOnFacets(ComplexCell cell, Branch branch)
    {
        // A plane is linear on planes. They come last, so that each edge of a curved facet is seen from that facet.
        bool IsLinearOn(ComplexFacet facet) => branch.Surface.IsFlat && facet.Branch!.Surface.IsFlat;
        ComplexFacet[] facets = [.. cell.Facets.Where(facet => facet.Branch is not null).OrderBy(IsLinearOn)];
        foreach ((int index, ComplexFacet facet) in facets.TakeWhile(facet => !IsLinearOn(facet)).Index())
        {
            Vector3D Normal(Vertex at) => facet.Branch!.At(at).Gradient.Unit;
            if (
                branch.Examine(facet.Corners, (at, slope) => slope - slope.Dot(Normal(at)) * Normal(at)) is (true, true)
            )
            {
                return true;
            }

            foreach (ComplexFacet other in facets.Skip(index + 1).Where(other => other.Branch != facet.Branch))
            {
                Vector3D Along(Vertex at, Vector3D slope) =>
                    Normal(at).Cross(other.Branch!.At(at).Gradient).Unit is var tangent
                        ? slope.Dot(tangent) * tangent
                        : default;
                if (
                    Array.Exists(facet.Sides, side =>
                        Array.Exists(other.Sides, shared => shared.Edge == side.Edge)
                        && branch.Examine([side.From, side.To], Along) is (true, true)
                    )
                )
                {
                    return true;
                }
            }
        }

        return false;
    }

    private Tetrahedron[] TooCoarse(List<Tetrahedron> fresh)
    {
        bent.Clear();
        touching.Clear();
        foreach (Tetrahedron cell in fresh.Where(cell => cell.Heritage.Branches.Length > 0))
        {
            Interval[] box = Grid.Intervals(cell);
            cell.Tree = cell.Heritage = cell.Heritage.Given(branch => branch.SignIn(box), box);
        }

        fresh = fresh.FindAll(cell => cell.Tree.Branches.Length > 0);
        foreach (
            IGrouping<Branch, Tetrahedron> group in fresh
                .SelectMany(cell => cell.Tree.Branches, (cell, branch) => (cell, branch))
                .GroupBy(pair => pair.branch, pair => pair.cell)
        )
        {
            group.Key.Read(group.SelectMany(Grid.Corners));
        }

        // One smooth surface in the open has nothing to meet, and planes meet exactly.
        bool MayHoldMeeting(Tetrahedron cell) =>
            cell.Tree.Branches.Length > 0
            && (
                cell.Tree.HasChoices
                || (
                    Array.Exists(cell.Tree.Branches, branch => !branch.Surface.IsFlat)
                    && (cell.Tree.Branches.Length > 1 || Grid.TouchesSides(cell))
                )
            );
        touching.UnionWith(
            new CellComplex(Grid, BoxSides, fresh.Where(IsFineAtNodes).Where(MayHoldMeeting), Examine).Ambiguous
        );

        double Share(Tetrahedron cell) => Grid.Bounds(cell).Diagonal / size;
        double finest =
            touching.Count(cell => Share(cell) <= FinestAlongCurves) > MostAtPoints
                ? FinestAlongCurves
                : FinestAtPoints;
        return [.. bent.Where(cell => Share(cell) > FinestAtBends), .. touching.Where(cell => Share(cell) > finest)];
    }

    /// <summary>Drops the branches that are far from a tetrahedron, and judges the rest.</summary>
    private bool IsFineAtNodes(Tetrahedron cell)
    {
        Vertex[] corners = Grid.Corners(cell);
        cell.Tree = cell.Heritage.Given(
            branch => branch.Examine(corners, null).IsNear ? 0 : branch.SignAt(corners[0]),
            Grid.Intervals(cell)
        );

        Box3D box = Grid.Bounds(cell);
        tree.Find(box, found);
        bool mayHideSheet =
            Array.Exists(cell.Heritage.Branches, branch => !branch.Surface.IsFlat)
            && found.Exists(sheet => sheets[sheet].Diagonal < 2 * box.Diagonal);
        if (mayHideSheet || Array.Exists(cell.Tree.Branches, branch => branch.Examine(corners, null).IsBent))
        {
            bent.Add(cell);
            return false;
        }

        return cell.Tree.Branches.Length <= MostBranches || !touching.Add(cell);
    }

    private void Examine(ComplexCell cell, Branch branch)
    {
        if (
            !branch.Surface.IsFlat
            && !cell.Tetrahedron.Tree.Branches.Contains(branch)
            && branch.Examine([.. cell.Corners.Distinct()], null) is (true, true)
        )
        {
            bent.Add(cell.Tetrahedron);
        }
        else if (!touching.Contains(cell.Tetrahedron) && IsBentOnFacets(cell, branch))
        {
            touching.Add(cell.Tetrahedron);
        }
    }
}
