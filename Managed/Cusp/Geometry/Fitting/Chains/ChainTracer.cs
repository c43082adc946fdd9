using System.Numerics;
using Cusp.Geometries.Meshes;

namespace Cusp.Geometries.Fitting.Chains;

/// <summary>Strings the facets of a 2D mesh into chains.</summary>
internal static class ChainTracer
{
    public static List<Chain> Trace(Skeleton skeleton)
    {
        Facet[] facets = skeleton.Facets;
        int[][] lines = Array.ConvertAll(facets, facet =>
            facet.IsReversed ? [.. Enumerable.Reverse(facet.Side())] : facet.Side()
        );
        ILookup<int, int> atNode = Enumerable
            .Range(0, 2 * facets.Length)
            .ToLookup(end => lines[end / 2][end % 2 == 0 ? 0 : ^1], end => end / 2);
        (int, int, string[], string[]?, int) Kind(int f) =>
            (facets[f].Minus, facets[f].Plus, facets[f].Names, facets[f].Back, facets[f].Type.Order);
        int Next(int f) =>
            atNode[lines[f][^1]].Take(3).ToArray() is [int a, int b]
            && Kind(a) == Kind(b)
            && lines[a + b - f][0] == lines[f][^1]
                ? a + b - f
                : -1;

        int[] next = [.. Enumerable.Range(0, facets.Length).Select(Next)];
        HashSet<int> continuing = [.. next];
        (int Dimension, int Tag)[]? entities = ModelEntities(skeleton);
        NodeNumbering? numbering = entities is null ? NodeNumbering.Of(skeleton.Mesh) : null;
        var done = new bool[facets.Length];
        var chains = new List<Chain>();

        // Open chains first; what then remains is closed loops.
        foreach (int start in Enumerable.Range(0, facets.Length).OrderBy(continuing.Contains))
        {
            var run = new List<int>();
            for (int f = start; f >= 0 && !done[f]; f = next[f])
            {
                done[f] = true;
                run.Add(f);
            }

            if (run.Count > 0)
            {
                Facet first = facets[start];
                int[] nodes = [lines[start][0], .. run.SelectMany(f => lines[f].Skip(1))];
                Complex[] points = Array.ConvertAll(nodes, node => new Complex(
                    skeleton.Points[node].X,
                    skeleton.Points[node].Y
                ));
                int order = first.Type.Order;
                int[] edgeEntities = [.. run.Select(f => facets[f].Entity)];
                IEnumerable<int> edgeEnds = nodes.Where((_, i) => i % order == 0);
                bool[]? modelPoints = entities is null
                    ? null
                    : [.. edgeEnds.Select(node => entities[node].Dimension == 0)];
                var chain = new Chain(first.Minus, first.Plus, first.Names, points, order, edgeEntities, modelPoints)
                {
                    Back = first.Back,
                };
                bool isUnnamed = order == 1 && Array.TrueForAll(edgeEntities, entity => entity == 0);
                chains.Add(isUnnamed && numbering is not null ? Informed(chain, nodes, numbering) : chain);
            }
        }

        return chains;
    }

    private static Chain Informed(Chain chain, int[] nodes, NodeNumbering numbering)
    {
        bool[] corners = numbering.Corners(nodes);
        return chain with
        {
            ModelPoints = corners,
            HasInferredCorners = nodes.Length > 2 && corners.Contains(true),
            HasInnerNodes = numbering.HasInnerNodes(nodes),
        };
    }

    // They describe the model only if they put every node of the outline on one of its curves or points.
    private static (int Dimension, int Tag)[]? ModelEntities(Skeleton skeleton) =>
        skeleton.Mesh.NodeEntities is { } entities
        && skeleton.Facets.All(facet => facet.Nodes.All(node => entities[node].Dimension < 2))
            ? entities
            : null;
}
