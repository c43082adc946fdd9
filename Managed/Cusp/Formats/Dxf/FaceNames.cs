using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Formats;

/// <summary>Names each face of a drawing after a layer.</summary>
internal static class FaceNames
{
    /// <summary>
    /// A face takes the layer whose curves alone enclose it most tightly. If no layer encloses it unaided, it takes
    /// the one that has the longest share of its outline.
    /// </summary>
    /// <param name="edges">The outlines, each with its layers as its names.</param>
    /// <param name="areas">The area of each face.</param>
    public static string[] ByLayer(CurveEdge[] edges, double[] areas)
    {
        var names = new string?[areas.Length];
        double[] tightest = [.. areas.Select(_ => double.PositiveInfinity)];
        foreach (string layer in edges.SelectMany(edge => edge.Names).Distinct())
        {
            // Faces are numbered from 1 here, so that 0 is the outside.
            var merged = new DisjointSets(areas.Length + 1);
            foreach (CurveEdge edge in edges.Where(edge => !edge.Names.Contains(layer)))
            {
                merged.Unite(edge.Minus + 1, edge.Plus + 1);
            }

            ILookup<int, int> enclosures = Enumerable.Range(0, areas.Length).ToLookup(face => merged.Find(face + 1));
            foreach (IGrouping<int, int> faces in enclosures.Where(faces => faces.Key != merged.Find(0)))
            {
                double area = faces.Sum(face => areas[face]);
                foreach (int face in faces.Where(face => area < tightest[face]))
                {
                    (names[face], tightest[face]) = (layer, area);
                }
            }
        }

        ILookup<int, CurveEdge> outlines = edges.SelectMany(edge => new[] { edge.Minus, edge.Plus }, (edge, face) => (edge, face)).ToLookup(side => side.face, side => side.edge);
        string Longest(int face) => outlines[face]
            .SelectMany(edge => edge.Names, (edge, layer) => (layer, Length: Bow.Along([edge.Curve]).Sum(bow => bow.Length)))
            .GroupBy(share => share.layer, share => share.Length).MaxBy(shares => shares.Sum())!.Key;
        return [.. names.Select((name, face) => name ?? Longest(face))];
    }
}
