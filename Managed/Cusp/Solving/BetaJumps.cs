using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving;

/// <summary>
/// Refuses a beta that jumps inside a region. The equation holds on both sides of such a jump without the kink that
/// u really has there, so no residual would show that the answer is wrong.
/// </summary>
internal sealed class BetaJumps(Setup setup, int piece)
{
    private const int Chords = 600;
    private const int FewestKept = 12;

    private readonly int dimension = setup.Geometry.Dimension;

    public static void Refuse(Setup setup)
    {
        for (int piece = 0; piece < setup.Geometry.Pieces.Length; piece++)
        {
            if (
                setup.GivenIn(piece) is var given
                && given.Beta.Concat(given.OffDiagonal).Any(entry => entry.Expression?.Constant is null)
            )
            {
                new BetaJumps(setup, piece).Search();
            }
        }
    }

    /// <summary>
    /// Halves random chords towards the largest second difference, which dies away unless beta jumps.
    /// </summary>
    private void Search()
    {
        var random = new RandomStream(piece);
        Points ends = new InteriorSampler(setup.Geometry, piece, random).AddEven(Chords).Points;
        Chord[] chords = [.. ends.Select(end => new Chord(end, ends[random.Index(ends.Count)], 0))];
        for (int halvings = 1; halvings <= 30 && chords.Length > 0; halvings++)
        {
            chords =
            [
                .. Halve(chords)
                    .Where(chord => chord.Bend > 1e-7)
                    .OrderByDescending(chord => chord.Bend)
                    .Take(Math.Max(FewestKept, chords.Length / 2)),
            ];

            // A large change over a very short distance is as invisible to the points as a true jump.
            double allowed =
                halvings == 30 ? 1e-6
                : halvings >= 17 ? 0.01
                : double.PositiveInfinity;
            if (chords is [var worst, ..] && worst.Bend > allowed)
            {
                throw new CuspException(
                    $"beta of region \"{setup.Regions[setup.RegionOfPiece[piece]]}\" jumps near "
                        + $"{Words.Point(worst.From)}, inside the region. "
                        + "Make that surface an interface, with a region on each side, "
                        + "so that the kink of u there can be captured."
                );
            }
        }
    }

    private IEnumerable<Chord> Halve(Chord[] chords)
    {
        const int Stops = 5;
        var along = new PointsBuilder(dimension, chords.Length * Stops);
        foreach (Chord chord in chords)
        {
            for (int stop = 0; stop < Stops; stop++)
            {
                along.AddBetween(chord.From, chord.To, stop / (Stops - 1.0));
            }
        }

        Points points = along.ToPoints();
        var pieces = new int[points.Count];
        setup.Geometry.Locate(points, pieces);
        bool IsInside(int chord) => !pieces.AsSpan(chord * Stops, Stops).ContainsAnyExcept(piece);
        Points[] inside =
        [
            .. Enumerable.Range(0, chords.Length).Where(IsInside).Select(chord => points.Slice(chord * Stops, Stops)),
        ];
        double[] betas = inside.Length > 0 ? Betas(Points.Join(dimension, inside)) : [];
        return inside.Zip(betas.Chunk(Stops), (stops, beta) =>
        {
            double Bend(int middle) => Math.Abs(beta[middle - 1] - 2 * beta[middle] + beta[middle + 1]) / beta.Max();
            int middle = Enumerable.Range(1, Stops - 2).MaxBy(Bend);
            return new Chord(stops[middle - 1], stops[middle + 1], Bend(middle));
        });
    }

    /// <summary>A tensor is read along a direction that has no special angle to the axes.</summary>
    private double[] Betas(Points points) =>
        setup.Beta(piece, points) is var sizes && setup.Shapes(piece, points) is Tensor[] shapes
            ?
            [
                .. sizes.Zip(shapes, (size, shape) =>
                    size * shape.Along(new Vector3D(1, 0.618, dimension == 3 ? 0.414 : 0))
                ),
            ]
            : sizes;

    private sealed record Chord(Point From, Point To, double Bend);
}
