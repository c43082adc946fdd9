using System.Numerics;
using Cusp.Expressions;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// Tetrahedra, cut by one branch after another until each part lies in one region: the arrangement of X. Du, Q. Zhou,
/// N. Carr and T. Ju, ACM Trans. Graph. 41 (2022) 41, with every vertex on the true surfaces. All decisions rest on the
/// signs at vertices, which neighbours share, so the parts meet edge to edge even where many surfaces meet or coincide.
/// </summary>
internal sealed class CellComplex
{
    private static readonly Track Straight = new StraightTrack(0);

    private readonly TetrahedralGrid grid;
    private readonly Branch[] boxSides;
    private readonly Action<ComplexCell, Branch>? beforeCut;
    private readonly Dictionary<(int, int), Edge> edges = [];
    private readonly Dictionary<(int, int, int), ComplexFacet> triangles = [];

    /// <param name="grid">The grid.</param>
    /// <param name="boxSides">The sides of its box, positive outside.</param>
    /// <param name="tetrahedra">Some of its tetrahedra.</param>
    /// <param name="beforeCut">Is shown each cell and the branch that is about to cut it.</param>
    public CellComplex(
        TetrahedralGrid grid,
        Branch[] boxSides,
        IEnumerable<Tetrahedron> tetrahedra,
        Action<ComplexCell, Branch>? beforeCut = null
    )
    {
        (this.grid, this.boxSides, this.beforeCut) = (grid, boxSides, beforeCut);
        Cells = [.. tetrahedra.Select(CellOf)];

        // Neighbours take the branches in one order, so each sees the vertices that the other sees.
        PriorityQueue<(ComplexCell Cell, Branch Next), long> waiting = new();
        for (List<ComplexCell> cut = Cells; ; )
        {
            foreach (ComplexCell cell in cut)
            {
                if (cell.Tree.Branches.MinBy(branch => branch.Rank) is Branch next)
                {
                    waiting.Enqueue((cell, next), next.Rank);
                }
            }

            if (!waiting.TryPeek(out (ComplexCell, Branch Next) first, out long rank))
            {
                break;
            }

            for (cut = []; waiting.TryPeek(out _, out long other) && other == rank; )
            {
                cut.Add(waiting.Dequeue().Cell);
            }

            cut = Cut(cut, first.Next);
        }
    }

    public List<ComplexCell> Cells { get; }

    /// <summary>Those in which a cut could have gone another way.</summary>
    public HashSet<Tetrahedron> Ambiguous { get; } = [];

    /// <summary>Puts a vertex where the branch changes sign along each edge, on the true course of that edge.</summary>
    private static void Split(Edge[] crossed, Branch branch)
    {
        Edge[] straight = Array.FindAll(crossed, edge => edge.Track!.IsStraight);
        Dictionary<Edge, double> fractions = [];
        foreach (
            (int index, double fraction) in branch.Surface.Crossings(
                Array.ConvertAll(straight, edge => edge.Start.Position),
                Array.ConvertAll(straight, edge => edge.End.Position)
            )
        )
        {
            fractions[straight[index]] = fraction;
        }

        double accuracy = 1e-3 * (branch.Tolerance + branch.Surface.Uncertainty);
        Vector3D Root(Edge edge) =>
            fractions.TryGetValue(edge, out double fraction)
                ? edge.Start.Position + fraction * (edge.End.Position - edge.Start.Position)
                : edge.Track!.Root(
                    edge.Start.Position,
                    edge.End.Position,
                    point => branch.Surface.Evaluate([point])[0].Value,
                    accuracy * branch.At(edge.Start).Gradient.Length
                );
        branch.Pin(Array.ConvertAll(crossed, edge => edge.Split(Root(edge)).First.End));
    }

    /// <summary>Takes a loop out of some sides, of which as many leave each vertex as arrive there.</summary>
    private static HalfEdge[] TakeLoop(List<HalfEdge> sides)
    {
        List<HalfEdge> loop = [];
        for (int next = 0; next >= 0; )
        {
            loop.Add(sides[next]);
            sides.RemoveAt(next);
            next = loop[^1].To == loop[0].From ? -1 : sides.FindIndex(side => side.From == loop[^1].To);
        }

        return [.. loop];
    }

    private ComplexCell CellOf(Tetrahedron tetrahedron)
    {
        var cell = new ComplexCell(tetrahedron, tetrahedron.Tree);
        int[] nodes = [.. tetrahedron.Nodes];
        Array.Sort(nodes);
        for (int apex = 0; apex < 4; apex++)
        {
            (int a, int b, int c) = (nodes[apex == 0 ? 1 : 0], nodes[apex <= 1 ? 2 : 1], nodes[apex <= 2 ? 3 : 2]);
            if (triangles.Remove((a, b, c), out ComplexFacet? facet))
            {
                facet.Ahead = cell;
            }
            else
            {
                HalfEdge[] loop = [new(EdgeOf(a, b), 1), new(EdgeOf(b, c), 1), new(EdgeOf(a, c), -1)];
                Vector3D inward = grid.Nodes[nodes[apex]].Position - grid.Nodes[a].Position;
                int sides = grid.SidesAt(a) & grid.SidesAt(b) & grid.SidesAt(c);
                triangles[(a, b, c)] = facet = new ComplexFacet(
                    loop[0].Chord.Cross(loop[1].Chord).Dot(inward) < 0
                        ? loop
                        : [loop[2].Reversed, loop[1].Reversed, loop[0].Reversed],
                    sides == 0 ? null : boxSides[BitOperations.TrailingZeroCount(sides)],
                    a
                )
                {
                    Behind = cell,
                };
            }

            cell.Facets.Add(facet);
        }

        return cell;
    }

    private Edge EdgeOf(int a, int b) =>
        edges.TryGetValue((a, b), out Edge? edge)
            ? edge
            : edges[(a, b)] = new Edge(grid.Nodes[a], grid.Nodes[b], Straight);

    /// <summary>The parts of some cells on each side of a branch.</summary>
    private List<ComplexCell> Cut(List<ComplexCell> cells, Branch branch)
    {
        branch.Read(cells.SelectMany(cell => cell.Corners));
        cells.ForEach(cell => beforeCut?.Invoke(cell, branch));
        Split(
            [
                .. cells
                    .SelectMany(cell => cell.Facets)
                    .SelectMany(facet => facet.Sides, (_, side) => side.Edge)
                    .Where(edge => branch.SignAt(edge.Start) * branch.SignAt(edge.End) < 0)
                    .Distinct(),
            ],
            branch
        );

        Track section = branch.Surface.IsFlat ? Straight : new NormalSection(branch.Surface);
        List<ComplexCell> parts = [];
        foreach (ComplexCell cell in cells)
        {
            int signs = cell.Facets.ToArray().Aggregate(0, (found, facet) => found | Divide(facet, branch, section));
            if (signs == 3)
            {
                parts.Add(Learn(Detach(cell, branch), branch, 1));
            }

            // A cell may have all its corners on the branch.
            bool isNegative =
                signs == 0
                    ? branch.SignAt(new Vertex(Vector3D.Mean([.. cell.Corners.Select(corner => corner.Position)]))) < 0
                    : signs != 2;
            parts.Add(Learn(cell, branch, isNegative ? -1 : 1));
        }

        return parts;
    }

    private ComplexCell Learn(ComplexCell cell, Branch branch, int sign)
    {
        cell.Signs = [.. cell.Signs, (branch, sign)];
        Interval[] box = grid.Intervals(cell.Tetrahedron);
        Branch[] undecided = cell.Tree.Branches;
        cell.Tree = cell.Tree.Given(
            other =>
                cell.SignOf(other) is var known && (known != 0 || undecided.Contains(other))
                    ? known
                    : other.SignIn(box),
            box
        );
        return cell;
    }

    /// <summary>Cuts each run of negative corners off a facet that has positive ones too.</summary>
    /// <returns>1 if it has a negative corner, plus 2 if it has a positive one.</returns>
    private int Divide(ComplexFacet facet, Branch branch, Track section)
    {
        int[] signs = Array.ConvertAll(facet.Sides, side => branch.SignAt(side.From));
        int first = Array.IndexOf(signs, 1);
        if (first < 0 || !signs.Contains(-1))
        {
            return first >= 0 ? 2 : -signs.Min();
        }

        HalfEdge[] sides = [.. facet.Sides[first..], .. facet.Sides[..first]];
        signs = [.. signs[first..], .. signs[..first], 1];
        Track track = facet.Branch is null ? section : Track.Between(facet.Branch.Surface, branch.Surface);
        (List<HalfEdge[]> loops, List<HalfEdge> rest) = ([], []);
        for (int i = 0, end; i < sides.Length; i = end)
        {
            end = i + 1;
            for (int j = i + 1; signs[i + 1] < 0 && signs[j] <= 0; j++)
            {
                end = signs[j] < 0 ? j + 1 : end;
            }

            rest.Add(end == i + 1 ? sides[i] : new HalfEdge(new Edge(sides[i].From, sides[end - 1].To, track), 1));
            loops.AddRange(
                end == i + 1
                    ? []
                    :
                    [
                        [.. sides[i..end], rest[^1].Reversed],
                    ]
            );
        }

        if (loops.Count > 1)
        {
            Ambiguous.Add(facet.Behind.Tetrahedron);
        }

        facet.Divide([.. loops, [.. rest]]);
        return 3;
    }

    /// <summary>Hands the positive facets of a cell to a new one, and closes both with facets on the branch.</summary>
    private ComplexCell Detach(ComplexCell cell, Branch branch)
    {
        var above = new ComplexCell(cell.Tetrahedron, cell.Tree) { Signs = cell.Signs };
        above.Facets.AddRange(
            cell.Facets.Where(facet => Array.Exists(facet.Sides, side => branch.SignAt(side.From) > 0))
        );
        foreach (ComplexFacet facet in above.Facets)
        {
            cell.Facets.Remove(facet);
            (facet.Behind, facet.Ahead) = facet.Behind == cell ? (above, facet.Ahead) : (facet.Behind, above);
        }

        // The new facets close the cell below, and so have the rim of the facets above.
        List<HalfEdge> rim =
        [
            .. HalfEdge.Sum(
                above.Facets.SelectMany(
                    facet => facet.Sides,
                    (facet, side) => facet.Behind == above ? side : side.Reversed
                )
            ),
        ];
        while (rim.Count > 0)
        {
            var cap = new ComplexFacet(TakeLoop(rim), branch, cell.Tetrahedron.Nodes[0])
            {
                Behind = cell,
                Ahead = above,
            };
            cell.Facets.Add(cap);
            above.Facets.Add(cap);
            if (rim.Count > 0 || cap.Sides.Length < 3)
            {
                Ambiguous.Add(cell.Tetrahedron);
            }
        }

        Cells.Add(above);
        return above;
    }
}
