using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Solving.Surveying;

/// <summary>
/// The course of a smooth chain of seams, as a polyline whose chords know the true curve. A place on it is a length
/// along the chords. Thread-safe.
/// </summary>
internal sealed class EdgePath
{
    /// <summary>A curved path has about this many chords.</summary>
    private const int Chords = 32;

    private readonly Track[] tracks;
    private readonly double[] places;

    public EdgePath(HalfEdge[] chain)
    {
        double longest = chain.Sum(side => side.Chord.Length) / Chords;
        List<(Vector3D From, Vector3D To, Track Track)> runs = [];
        foreach (HalfEdge side in chain)
        {
            (Vector3D end, Track track) = (side.To.Position, side.Edge.Track!);
            bool continues =
                runs.Count > 0
                && (
                    track.IsStraight
                        ? runs[^1].Track.IsStraight
                        : runs[^1].Track == track && (end - runs[^1].From).Length < longest
                );
            if (!continues)
            {
                runs.Add((side.From.Position, end, track));
            }

            runs[^1] = runs[^1] with { To = end };
        }

        (List<Vector3D> nodes, List<Track> owners) = ([runs[0].From], []);
        foreach ((Vector3D from, Vector3D to, Track track) in runs)
        {
            int count = track.IsStraight ? 1 : Math.Max(1, (int)Math.Round((to - from).Length / longest));
            nodes.AddRange([
                .. Enumerable.Range(1, count - 1).Select(i => Over(track, from, to, (double)i / count)),
                to,
            ]);
            owners.AddRange(Enumerable.Repeat(track, count));
        }

        double sum = 0;
        (Nodes, tracks, IsClosed) = ([.. nodes], [.. owners], chain[0].From == chain[^1].To);
        places = [0, .. nodes.Zip(nodes.Skip(1), (from, to) => sum += (to - from).Length)];
        Uncertainty = tracks.Max(track => track.Uncertainty);
    }

    public Vector3D[] Nodes { get; }

    public bool IsClosed { get; }

    public bool IsStraight => tracks is [{ IsStraight: true }];

    public double Length => places[^1];

    /// <summary>How far the true edge may be from it.</summary>
    public double Uncertainty { get; }

    /// <summary>The point of a track over a fraction of a chord, or the chord's own point if that is lost.</summary>
    public static Vector3D Over(Track track, Vector3D from, Vector3D to, double fraction) =>
        track.Over(from, to, fraction)[0] is var point && double.IsFinite(point.X)
            ? point
            : from + fraction * (to - from);

    /// <summary>On the true curve. A closed path wraps round.</summary>
    public Vector3D At(double place)
    {
        place -= IsClosed ? Length * Math.Floor(place / Length) : 0;
        int chord = ChordAt(place);
        return Over(
            tracks[chord],
            Nodes[chord],
            Nodes[chord + 1],
            (place - places[chord]) / (places[chord + 1] - places[chord])
        );
    }

    /// <summary>The direction of the chord at a place.</summary>
    public Vector3D Direction(double place) => (Nodes[ChordAt(place) + 1] - Nodes[ChordAt(place)]).Unit;

    /// <summary>The place on the chords that is nearest to a point, and its distance.</summary>
    public (double Place, double Distance) Nearest(Vector3D point)
    {
        (double place, double least) = (0, double.PositiveInfinity);
        for (int i = 0; i < tracks.Length; i++)
        {
            Vector3D chord = Nodes[i + 1] - Nodes[i];
            double share = Math.Clamp((point - Nodes[i]).Dot(chord) / chord.Dot(chord), 0, 1),
                distance = (point - Nodes[i] - share * chord).Length;
            (place, least) =
                distance < least ? (double.Lerp(places[i], places[i + 1], share), distance) : (place, least);
        }

        return (place, least);
    }

    private int ChordAt(double place) => Math.Max(0, Bisection.LastAtMost(places.AsSpan(..^1), place));
}
