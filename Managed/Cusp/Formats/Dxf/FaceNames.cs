using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Formats;

/// <summary>Names each face of a drawing after a layer.</summary>
internal static class FaceNames
{
    /// <summary>
    /// A face takes the layer whose curves alone enclose it most tightly. Curves that enclose nothing alone, such as
    /// an arc that stands on an edge, win a face that they cut off if they make up more of its outline.
    /// </summary>
    /// <param name="edges">The outlines, each with its layers as its names.</param>
    /// <param name="areas">The area of each face.</param>
    public static string[] ByLayer(CurveEdge[] edges, double[] areas)
    {
        var tightest = new Enclosure?[areas.Length];
        HashSet<(CurveEdge, string)> enclosing = [];
        foreach (string layer in edges.SelectMany(edge => edge.Names).Distinct())
        {
            // Faces are numbered from 1 here, so that 0 is the outside.
            var merged = new DisjointSets(areas.Length + 1);
            ILookup<bool, CurveEdge> byOwnership = edges.ToLookup(edge => edge.Names.Contains(layer));
            byOwnership[false].ToList().ForEach(edge => merged.Unite(edge.Minus + 1, edge.Plus + 1));
            enclosing.UnionWith(byOwnership[true].Where(edge => merged.Find(edge.Minus + 1) != merged.Find(edge.Plus + 1)).Select(edge => (edge, layer)));
            foreach (IGrouping<int, int> faces in Enumerable.Range(0, areas.Length).GroupBy(face => merged.Find(face + 1)).Where(faces => faces.Key != 0))
            {
                var enclosure = new Enclosure(layer, faces.Sum(face => areas[face]), faces.MaxBy(face => areas[face]));
                foreach (int face in faces.Where(face => !(tightest[face]?.Area <= enclosure.Area)))
                {
                    tightest[face] = enclosure;
                }
            }
        }

        ILookup<int, CurveEdge> outlines = edges.SelectMany(edge => new[] { edge.Minus, edge.Plus }, (edge, face) => (edge, face)).ToLookup(side => side.face, side => side.edge);
        string Longest(int face, string? holder) => outlines[face]
            .SelectMany(edge => edge.Names, (edge, layer) => (edge, layer))
            .Where(share => holder is null || share.layer == holder || !enclosing.Contains(share))
            .GroupBy(share => share.layer, share => Bow.Along([share.edge.Curve]).Sum(bow => bow.Length))
            .MaxBy(lengths => lengths.Sum())?.Key ?? holder!;
        return [.. tightest.Select((enclosure, face) => enclosure?.LargestFace == face ? enclosure.Layer : Longest(face, enclosure?.Layer))];
    }

    private sealed record Enclosure(string Layer, double Area, int LargestFace);
}
