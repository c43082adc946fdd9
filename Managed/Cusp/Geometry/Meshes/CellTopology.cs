using Cusp.Foundation;

namespace Cusp.Geometries.Meshes;

/// <summary>
/// Finds the pieces of a mesh and the facets between them from which cells are neighbours, whatever is tagged.
/// </summary>
internal sealed class CellTopology
{
    private readonly Mesh mesh;
    private readonly MeshFrame frame;
    private readonly MeshNames names;
    private readonly ElementBlock[] cells;
    private readonly ElementBlock[] tagged;
    private readonly string[][] materials;
    private readonly string[][] labels;
    private readonly FacetMatcher matcher;
    private readonly Func<string[], int, bool> parts;

    // Neighbours are oriented alike by the order of their nodes alone, which even a cell of no volume cannot upset.
    private readonly OrientedSets sets;
    private readonly List<(FacetUse First, FacetUse? Second, int TaggedBlock)> exposed = [];
    private readonly List<(FacetUse First, FacetUse? Second, int TaggedBlock)> buried = [];
    private readonly SortedSet<string> loose = new(StringComparer.Ordinal);

    private CellTopology(Mesh mesh, MeshFrame frame, MeshNames names, Func<string[], int, bool> parts)
    {
        (this.mesh, this.frame, this.names, this.parts) = (mesh, frame, names, parts);
        int dimension = frame.Dimension;
        cells =
        [
            .. mesh.BlocksOf(dimension).OrderBy(block => (block.Groups.FirstOrDefault(int.MaxValue), block.Entity)),
        ];
        tagged = [.. mesh.BlocksOf(dimension - 1)];
        materials = Array.ConvertAll(cells, block => names.OfRegion(dimension, block.Entity, block.Groups));
        labels = Array.ConvertAll(tagged, block => names.OfFacet(dimension - 1, block.Entity, block.Groups));
        matcher = new FacetMatcher(cells, tagged);
        sets = new OrientedSets(cells.Sum(block => block.Count));
    }

    /// <param name="mesh">The mesh.</param>
    /// <param name="frame">Its coordinates.</param>
    /// <param name="names">Its names.</param>
    /// <param name="parts">Whether a facet with some names parts a cell from its neighbour in the same region.</param>
    /// <param name="notes">Sentences for the report.</param>
    public static Skeleton Of(
        Mesh mesh,
        MeshFrame frame,
        MeshNames names,
        Func<string[], int, bool> parts,
        List<string> notes
    )
    {
        var topology = new CellTopology(mesh, frame, names, parts);
        topology.matcher.Match(mesh.NodeCount, topology.Visit);
        SortedSet<string> idle = new(
            topology
                .buried.Select(side => side.TaggedBlock)
                .Distinct()
                .Where(block => topology.tagged[block].Groups.Length > 0)
                .SelectMany(block => topology.labels[block]),
            StringComparer.Ordinal
        );
        if (idle.Count > 0)
        {
            notes.Add(
                "These groups run through the inside of a region, where they have no effect without a condition: "
                    + $"{Names.List(idle)}. "
                    + "If one is an interface, give its sides different groups, or set entities = true."
            );
        }

        if (topology.loose.Count > 0)
        {
            notes.Add(
                "These groups hold elements that are not a side of any cell, which were left out: "
                    + $"{Names.List(topology.loose)}."
            );
        }

        return topology.Assemble();
    }

    private void Visit(ReadOnlySpan<FacetUse> uses)
    {
        int count = 0;
        while (count < uses.Length && uses[count].Local != FacetMatcher.Itself)
        {
            count++;
        }

        int tag = count < uses.Length ? matcher.Place(uses[count].Element).Block - cells.Length : -1;
        bool inside =
            count == 2
            && materials[matcher.Place(uses[0].Element).Block] == materials[matcher.Place(uses[1].Element).Block]
            && !(tag >= 0 && parts(labels[tag], uses[0].Element));
        if (
            count > 2
            || (inside && !sets.Join(uses[0].Element, uses[1].Element, opposite: uses[0].IsOdd == uses[1].IsOdd))
        )
        {
            throw mesh.Fault(
                $"the cells {string.Join(", ", uses[..Math.Min(count, 3)].ToArray().Select(TagOf))} overlap at "
                    + "their common side near "
                    + $"{PlaceOf(uses[0])}. Mesh each part of the domain once; in Gmsh, "
                    + "BooleanFragments cuts overlapping shapes apart."
            );
        }

        if (count > 0 && !inside)
        {
            exposed.Add((uses[0], count == 2 ? uses[1] : null, tag));
        }
        else if (tag >= 0 && inside && labels[tag].Length > 0)
        {
            buried.Add((uses[0], uses[1], tag));
        }
        else if (tag >= 0 && tagged[tag].Groups.Length > 0)
        {
            loose.UnionWith(labels[tag]);
        }
    }

    private long TagOf(FacetUse use)
    {
        (int block, int index) = matcher.Place(use.Element);
        return cells[block].Tags[index];
    }

    private string PlaceOf(FacetUse use) => mesh.Place(matcher.Nodes(use).Nodes[0]);

    private Skeleton Assemble()
    {
        var pieces = new int[cells.Sum(block => block.Count)];
        var roots = new List<int>();
        for (int cell = 0; cell < pieces.Length; cell++)
        {
            int root = sets.Root(cell);
            pieces[cell] = root == cell ? roots.Count : pieces[root];
            if (root == cell)
            {
                roots.Add(cell);
            }
        }

        Limits.Require(
            roots.Count,
            Limits.Pieces,
            $"{mesh.Source}: the number of separate pieces (if cells do not share their nodes, set weld = true)"
        );
        double[] measures = SignedMeasures(pieces, roots);
        string[] unnamed = names.OfFacet(frame.Dimension - 1, 0, []);
        Facet FacetOf((FacetUse First, FacetUse? Second, int TaggedBlock) side)
        {
            (ElementType type, int[] nodes) = matcher.Nodes(side.First);
            int own = pieces[side.First.Element],
                other = side.Second is FacetUse second ? pieces[second.Element] : Geometry.Outside;
            (int behind, int ahead) = IsFlipped(side.First) == measures[own] < 0 ? (own, other) : (other, own);
            int entity = side.TaggedBlock < 0 ? 0 : tagged[side.TaggedBlock].Entity;
            return new Facet(
                type,
                nodes,
                entity != 0 ? entity : EntityOf(nodes),
                side.TaggedBlock < 0 ? unnamed : labels[side.TaggedBlock],
                behind,
                ahead
            );
        }

        var filled = new List<ElementBlock>();
        for (int b = 0, first = 0; b < cells.Length; first += cells[b++].Count)
        {
            filled.Add(cells[b] with { Pieces = pieces[first..(first + cells[b].Count)] });
        }

        return new Skeleton(
            mesh with
            {
                Blocks = [.. mesh.Blocks.Where(block => block.Type.Dimension < frame.Dimension), .. filled],
            },
            frame.Dimension,
            frame.Points,
            [.. exposed.Select(FacetOf)],
            [.. roots.Select(root => materials[matcher.Place(root).Block])],
            Array.ConvertAll(measures, Math.Abs)
        )
        {
            Buried = [.. buried.Select(FacetOf)],
        };
    }

    // Whether the facet's normal points into its cell, if the first cell of the piece is positively oriented.
    private bool IsFlipped(FacetUse use) => sets.Find(use.Element).IsFlipped ^ (frame.Dimension == 1 && use.Local == 0);

    private double[] SignedMeasures(int[] pieces, List<int> roots)
    {
        int[] apexes = [.. roots.Select(matcher.Place).Select(place => cells[place.Block][place.Index][0])];
        var measures = new double[roots.Count];
        var magnitudes = new double[roots.Count];
        foreach (
            FacetUse use in exposed
                .Select(side => side.First)
                .Concat(exposed.Select(side => side.Second).OfType<FacetUse>())
        )
        {
            (ElementType type, int[] nodes) = matcher.Nodes(use);
            int piece = pieces[use.Element];
            double cone = FacetShapes.Cone(
                new Facet(type, nodes, 0, [], 0, 0),
                frame.Points,
                frame.Points[apexes[piece]]
            );
            measures[piece] += IsFlipped(use) ? -cone : cone;
            magnitudes[piece] += Math.Abs(cone);
        }

        for (int piece = 0; piece < measures.Length; piece++)
        {
            if (!(Math.Abs(measures[piece]) > 1e-12 * magnitudes[piece]))
            {
                (int block, int index) = matcher.Place(roots[piece]);
                throw mesh.Fault(
                    $"the part of \"{materials[block][0]}\" that holds cell {cells[block].Tags[index]}, "
                        + $"near {mesh.Place(apexes[piece])}, "
                        + "encloses nothing: its cells are flat or folded over. "
                        + "Check the order of their nodes, or mesh it again."
                );
            }
        }

        return measures;
    }

    // An untagged facet lies on the entity of any of its nodes that is not on that entity's rim.
    private int EntityOf(int[] nodes) =>
        mesh.NodeEntities is { } entities
            ? nodes.Select(node => entities[node]).FirstOrDefault(entity => entity.Dimension == frame.Dimension - 1).Tag
            : 0;
}
