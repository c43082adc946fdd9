using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>The pieces of a 3D shape, and the smooth parts of their surfaces as polygons.</summary>
/// <param name="Parts">Those that are not on the box come first, in the order of their kinds.</param>
/// <param name="RegionOfPiece">In rising order.</param>
/// <param name="Seams">Where the parts meet. Each has a track.</param>
internal sealed record ShapeParts(ShapePart[] Parts, int[] RegionOfPiece, Seam[] Seams)
{
    /// <summary>Surfaces that cross at less than this sine are taken to be tangent.</summary>
    private const double LeastSine = 1e-3;

    /// <summary>A part with no more than this may be a sliver that is turned over, where surfaces touch.</summary>
    private const int FewPolygons = 50;

    public ShapePart[] Sheets => Array.FindAll(Parts, part => part.Side < 0);

    /// <summary>Null if the shape is too intricate, or not smooth where it should be.</summary>
    /// <param name="shape">The shape.</param>
    /// <param name="reader">Its branches.</param>
    /// <param name="sheets">Boxes round sheets that must not be missed.</param>
    public static ShapeParts? Of(Shape shape, CsgReader reader, IEnumerable<Box> sheets)
    {
        Box3D[] boxes = [.. sheets.Select(box => new Box3D(Vector3D.Of(box.Lower), Vector3D.Of(box.Upper)))];
        if (ResolvedGrid.Of(shape, reader, boxes) is not ResolvedGrid resolved)
        {
            return null;
        }

        TetrahedralGrid grid = resolved.Grid;
        ILookup<bool, Tetrahedron> mayHoldFacets = grid
            .Tetrahedra.Where(cell => cell.Tree.Region != Geometry.Outside)
            .ToLookup(cell => cell.Tree.Branches.Length > 0 || grid.TouchesSides(cell));
        List<ComplexCell> cells = new CellComplex(grid, resolved.BoxSides, mayHoldFacets[true]).Cells;
        (Dictionary<ComplexCell, int> pieceOf, int[] regions) = Pieces(cells, mayHoldFacets[false], grid.Nodes.Count);
        int PieceOf(ComplexCell? cell) => cell is null ? Geometry.Outside : pieceOf[cell];
        ComplexFacet[] facets =
        [
            .. cells.SelectMany(cell =>
                cell.Facets.Where(facet =>
                    facet.Behind == cell
                    && PieceOf(cell) != PieceOf(facet.Ahead)
                    && (facet.Ahead is not null || facet.Branch is not null)
                    && facet.Sides.Length > 2
                )
            ),
        ];
        if (!Array.TrueForAll(facets, facet => CarrierOf(facet) is not null))
        {
            return null;
        }

        // Pieces are numbered by region, and the outside is in front of all.
        (Label Label, Vertex[] Loop) Oriented(ComplexFacet facet)
        {
            (int behind, int ahead) = (PieceOf(facet.Behind), PieceOf(facet.Ahead));
            Branch branch = CarrierOf(facet)!;
            int sign = facet.Branch is null ? -facet.Behind.SignOf(branch) : 1;
            return (uint)behind < (uint)ahead
                ? (new Label(branch, sign, behind, ahead), facet.Corners)
                : (new Label(branch, -sign, ahead, behind), [.. Enumerable.Reverse(facet.Corners)]);
        }

        (Label Label, Vertex[] Loop)[][] groups = Connectivity.Components([.. facets.Select(Oriented)], polygon =>
            polygon.Loop.Select(
                (from, i) => (polygon.Label, new Ends(from, polygon.Loop[(i + 1) % polygon.Loop.Length]))
            )
        );
        Vertex[][][] loops = EdgeCollapse.Of(
            Array.ConvertAll(groups, group => Array.ConvertAll(group, polygon => polygon.Loop)),
            Strays(facets)
        );
        ShapePart[] parts = PartsOf([.. groups.Select(group => group[0].Label).Zip(loops)], resolved.BoxSides, regions);
        var whole = new ShapeParts(parts, regions, Seam.Between(parts.Select(part => part.Polygons)));
        bool HasArea(ShapePart part) => part.Polygons.Length > FewPolygons || part.Rule(3).Weights.Sum() > 0;
        return whole.LayTracks(reader.Branches) && Array.TrueForAll(parts, HasArea) ? whole : null;
    }

    /// <summary>Points along the sharp seams, other than the edges of the box.</summary>
    public Points Edges() =>
        Vector3D.Pack([
            .. Seams
                .Where(seam => seam.Parts.Any(part => Parts[part].Side < 0) && Steepest(seam).Sine > LeastSine)
                .Select(seam => seam.Edge)
                .SelectMany(edge => edge.Track!.Over(edge.Start.Position, edge.End.Position, 0, 0.5))
                .Where(point => double.IsFinite(point.X)),
        ]);

    /// <summary>The piece of each cell, and the region of each piece.</summary>
    /// <param name="cells">The cells of some tetrahedra.</param>
    /// <param name="whole">The others in the domain, which no surface touches.</param>
    /// <param name="nodes">The number of nodes.</param>
    private static (Dictionary<ComplexCell, int>, int[]) Pieces(
        List<ComplexCell> cells,
        IEnumerable<Tetrahedron> whole,
        int nodes
    )
    {
        Dictionary<ComplexCell, int> numbers = cells
            .Index()
            .ToDictionary(cell => cell.Item, cell => nodes + cell.Index);
        var sets = new DisjointSets(nodes + cells.Count);
        foreach (Tetrahedron tetrahedron in whole)
        {
            Array.ForEach(tetrahedron.Nodes, node => sets.Unite(node, tetrahedron.Nodes[0]));
        }

        List<ComplexCell> inside = cells.FindAll(cell => cell.Tree.Region != Geometry.Outside);
        foreach (ComplexFacet facet in inside.SelectMany(cell => cell.Facets.Where(facet => facet.Behind == cell)))
        {
            if (facet.Ahead is null ? facet.Branch is null : facet.Ahead.Tree.Region == facet.Behind.Tree.Region)
            {
                sets.Unite(numbers[facet.Behind], facet.Ahead is null ? facet.Node : numbers[facet.Ahead]);
            }
        }

        IGrouping<int, ComplexCell>[] pieces =
        [
            .. inside.GroupBy(cell => sets.Find(numbers[cell])).OrderBy(piece => piece.First().Tree.Region),
        ];
        Dictionary<int, int> pieceOfSet = pieces.Index().ToDictionary(piece => piece.Item.Key, piece => piece.Index);
        return (
            cells.ToDictionary(
                cell => cell,
                cell => pieceOfSet.GetValueOrDefault(sets.Find(numbers[cell]), Geometry.Outside)
            ),
            Array.ConvertAll(pieces, piece => piece.First().Tree.Region)
        );
    }

    /// <summary>A side of a tetrahedron may happen to lie on a branch.</summary>
    private static Branch? CarrierOf(ComplexFacet facet) =>
        facet.Branch
        ?? Array
            .Find(facet.Behind.Signs, known =>
                facet.Ahead!.SignOf(known.Branch) == -known.Sign && facet.Corners.All(known.Branch.IsKnownToVanishAt)
            )
            .Branch;

    /// <summary>
    /// A surface can bulge across an edge whose ends are both on one side of it. A vertex that a later cut puts in that
    /// bulge is on the wrong side.
    /// </summary>
    private static HashSet<Vertex> Strays(ComplexFacet[] facets)
    {
        HashSet<Vertex> strays = [];
        foreach (
            IGrouping<(Branch Branch, int Sign), ComplexFacet> group in facets
                .SelectMany(
                    facet => facet.Behind.Signs.Union(facet.Ahead?.Signs ?? []),
                    (facet, known) => (facet, known)
                )
                .GroupBy(pair => pair.known, pair => pair.facet)
        )
        {
            (Branch branch, int sign) = group.Key;
            Vertex[] corners = [.. group.SelectMany(facet => facet.Corners)];
            branch.Read(corners);
            strays.UnionWith(
                corners.Where(corner =>
                    -sign * branch.At(corner).Value > branch.Surface.Uncertainty * branch.At(corner).Gradient.Length
                )
            );
        }

        return strays;
    }

    private static ShapePart[] PartsOf((Label Label, Vertex[][] Loops)[] groups, Branch[] boxSides, int[] regions)
    {
        Dictionary<Branch, Surface> simplified = groups
            .GroupBy(group => group.Label.Branch, group => group.Loops.SelectMany(loop => loop))
            .ToDictionary(
                group => group.Key,
                group =>
                    group.Key.Surface.IsFlat
                        ? group.Key.Surface
                        : group.Key.Surface.SimplifiedOver([
                            .. group.SelectMany(all => all).Distinct().Select(at => at.Position),
                        ])
            );
        var net = new PolygonNet();
        ShapePart PartOf(Label label, Vertex[][] loops)
        {
            Surface surface = label.Sign > 0 ? simplified[label.Branch] : simplified[label.Branch].Reversed;
            ZeroKind kind =
                label.Plus != Geometry.Outside ? ZeroKind.Interface
                : regions[label.Minus] == Shape.Minus ? ZeroKind.BoundaryOfMinus
                : ZeroKind.BoundaryOfPlus;
            return new(Array.IndexOf(boxSides, label.Branch), kind, label.Minus, label.Plus, net.Join(surface, loops));
        }

        return
        [
            .. groups
                .Where(group => group.Loops.Length > 0)
                .Select(group => PartOf(group.Label, group.Loops))
                .OrderBy(part => (part.Side, part.Kind)),
        ];
    }

    private (Surface First, Surface Second, double Sine) Steepest(Seam seam) =>
        Track.Steepest(Array.ConvertAll(seam.Parts, part => Parts[part].Surface), seam.Edge.Start.Position);

    /// <summary>
    /// Of the surfaces that meet in a seam, the two that cross most steeply fix its course. If they are tangent, the
    /// branch that chose between them does.
    /// </summary>
    private bool LayTracks(IReadOnlyList<Branch> branches)
    {
        foreach (Seam[] kind in Seams.GroupBy(seam => seam.Kind).Select(group => group.ToArray()))
        {
            if (kind[0].Parts.Length < 2)
            {
                return false;
            }

            (Surface first, Surface second, double sine) = EvenSpread
                .Indices(kind.Length, 3)
                .Select(i => Steepest(kind[i]))
                .MaxBy(pair => pair.Sine);
            Surface own = kind[0].Parts.Select(part => Parts[part].Surface).MaxBy(surface => surface.IsFlat)!;
            Branch? Switch(Edge edge) =>
                branches.FirstOrDefault(branch =>
                    branch.IsKnownToVanishAt(edge.Start)
                    && branch.IsKnownToVanishAt(edge.End)
                    && branch.At(edge.Start).Gradient.Unit.Cross(own.NormalAt(edge.Start.Position)).Length > LeastSine
                );
            foreach (IGrouping<Branch?, Seam> run in kind.GroupBy(seam => sine > LeastSine ? null : Switch(seam.Edge)))
            {
                Track track = run.Key is null ? Track.Between(first, second) : Track.Between(own, run.Key.Surface);
                foreach (Seam seam in run)
                {
                    seam.Edge.Track = track;
                }
            }
        }

        return true;
    }

    /// <summary>What a polygon lies on, the sign of that branch in front of it, and the pieces beside it.</summary>
    private readonly record struct Label(Branch Branch, int Sign, int Minus, int Plus);

    /// <summary>Of an edge, in either order.</summary>
    private readonly record struct Ends(Vertex First, Vertex Second)
    {
        public bool Equals(Ends other) =>
            (First, Second) == (other.First, other.Second) || (First, Second) == (other.Second, other.First);

        public override int GetHashCode() => First.GetHashCode() ^ Second.GetHashCode();
    }
}
