using System.Numerics;
using Cusp.Geometries.Meshes;
using Cusp.Geometries.Planar;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Display;

/// <summary>Triangles whose edges follow every curve of a 2D geometry, with a node at every corner.</summary>
internal static class PlanarTiling
{
    private const double GreatestTurn = 0.15;

    // Curves that touch tangentially could be halved for ever, so the last of such a sliver is left to its centroids.
    private const int MostHalvings = 8;

    public static Tiling Of(PlanarGeometry geometry, int resolution)
    {
        var bounds = new Rectangle(geometry.Lower[0], geometry.Lower[1], geometry.Upper[0], geometry.Upper[1]);
        double spacing = Math.Max(
            Math.Sqrt(bounds.Width * bounds.Height) / resolution,
            bounds.Diagonal / resolution / resolution
        );
        var delaunay = new Delaunay(bounds);
        InsertLattice(delaunay, geometry, bounds, spacing);
        Dictionary<(int, int), int> pieceLeftOf = [];
        foreach (Chord chord in Conform(delaunay, geometry, spacing))
        {
            pieceLeftOf[(chord.From, chord.To)] = chord.Curve.Minus;
            if (!chord.Curve.IsSlit)
            {
                pieceLeftOf[(chord.To, chord.From)] = chord.Curve.Plus;
            }
        }

        var tiling = new Tiling(2);
        ElementType triangle = ElementType.Of(CellShape.Triangle, 1);
        foreach ((int a, int b, int c) in delaunay.Triangles)
        {
            if (
                !pieceLeftOf.TryGetValue((a, b), out int piece)
                && !pieceLeftOf.TryGetValue((b, c), out piece)
                && !pieceLeftOf.TryGetValue((c, a), out piece)
            )
            {
                piece = geometry.Locate((delaunay.Points[a] + delaunay.Points[b] + delaunay.Points[c]) / 3);
            }

            // Rounding to the lattice can open a sliver along a straight curve.
            (Complex side, Complex other) = (
                delaunay.Points[b] - delaunay.Points[a],
                delaunay.Points[c] - delaunay.Points[a]
            );
            if (piece != Geometry.Outside && side.Cross(other) > 1e-10 * side.Length() * other.Length())
            {
                int Node(int site) =>
                    tiling.Node(site, piece, [delaunay.Points[site].Real, delaunay.Points[site].Imaginary]);
                tiling.AddCell(triangle, piece, [Node(a), Node(b), Node(c)]);
            }
        }

        return tiling;
    }

    private static void InsertLattice(Delaunay delaunay, PlanarGeometry geometry, Rectangle bounds, double spacing)
    {
        double rise = spacing * Math.Sqrt(3) / 2;
        int columns = (int)(bounds.Width / spacing) + 1;
        for (int row = 1; row < bounds.Height / rise; row++)
        {
            for (int i = 0; i < columns; i++)
            {
                var point = new Complex(
                    bounds.Left + spacing * (row % 2 == 0 ? i : columns - i - 0.5),
                    bounds.Bottom + row * rise
                );
                if (geometry.Locate(point) != Geometry.Outside && geometry.Nearest(point).Distance > 0.55 * spacing)
                {
                    delaunay.Insert(point);
                }
            }
        }
    }

    /// <summary>
    /// Puts points along the curves, and halves the chords between them until each is an edge of the triangulation.
    /// </summary>
    private static List<Chord> Conform(Delaunay delaunay, PlanarGeometry geometry, double spacing)
    {
        int Insert(CurveFace curve, double at) => delaunay.Insert(curve.At(at).Position);
        List<Chord> chords = [];
        foreach (CurveFace curve in geometry.Curves)
        {
            int count = Math.Max((int)Math.Ceiling(curve.Measure / spacing), 3);
            double Stop(int i) => i == count ? curve.Measure : curve.Measure * i / count;
            for (int i = 0; i < count; i++)
            {
                chords.Add(new Chord(curve, Stop(i), Stop(i + 1), Insert(curve, Stop(i)), Insert(curve, Stop(i + 1))));
            }
        }

        bool IsGood(Chord chord) =>
            chord.From == chord.To
            || (
                delaunay.HasEdge(chord.From, chord.To)
                && Math.Abs(chord.Curve.At(chord.Start).Tangent.AngleTo(chord.Curve.At(chord.End).Tangent))
                    < GreatestTurn
            );
        IEnumerable<Chord> Halves(Chord chord)
        {
            double middle = (chord.Start + chord.End) / 2;
            int site = Insert(chord.Curve, middle);
            return [chord with { End = middle, To = site }, chord with { Start = middle, From = site }];
        }

        for (int round = 0; round < MostHalvings && !chords.TrueForAll(IsGood); round++)
        {
            chords = [.. chords.SelectMany(chord => IsGood(chord) ? [chord] : Halves(chord))];
        }

        return chords;
    }

    private sealed record Chord(CurveFace Curve, double Start, double End, int From, int To);
}
