using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>
/// Halves the sides of a face's polygons until they look curved. Whether a side is halved depends on that side alone,
/// so no cracks open, either within a face or between faces.
/// </summary>
internal sealed class Tessellation
{
    /// <summary>How far a side may be from the surface, as a share of the whole: about a third of a pixel.</summary>
    private const double Flatness = 2e-4;

    /// <summary>The angle through which a side may turn, so that small round things are round too.</summary>
    private const double GreatestTurn = 0.3;

    private const int MostRounds = 7;
    private const int NewtonSteps = 3;

    private readonly Surface surface;
    private readonly double tolerance;
    private readonly List<Vector3D> points = [];
    private readonly List<Vector3D> normals = [];
    private readonly Dictionary<(int, int), Track> tracks = [];
    private List<(int A, int B, int C)> triangles = [];

    private Tessellation(FacePart part, double tolerance)
    {
        (surface, this.tolerance) = (part.Surface, tolerance);
        Dictionary<Vertex, int> indices = [];
        int IndexOf(Vertex vertex)
        {
            if (indices.TryAdd(vertex, points.Count))
            {
                points.Add(vertex.Position);
            }

            return indices[vertex];
        }

        foreach (Polygon polygon in part.Polygons)
        {
            int apex = IndexOf(polygon.Sides[0].From);
            foreach (HalfEdge side in polygon.Sides)
            {
                (int from, int to) = (IndexOf(side.From), IndexOf(side.To));
                if (from != apex && to != apex)
                {
                    triangles.Add((apex, from, to));
                }

                if (side.Edge.Track is Track track)
                {
                    tracks[Side(from, to)] = track;
                }
            }
        }

        AddNormals();
    }

    public static SurfaceMesh[] Of(FacePart[] parts)
    {
        Box3D box = Box3D.Around(
            parts
                .SelectMany(part => part.Polygons)
                .SelectMany(polygon => polygon.Sides, (_, side) => side.From.Position)
        );
        var meshes = new SurfaceMesh[parts.Length];
        new Workers().Run(parts.Length, i =>
        {
            var mesh = new Tessellation(parts[i], Flatness * box.Diagonal);
            mesh.Refine();
            meshes[i] = new SurfaceMesh(
                parts[i].Face.Minus,
                parts[i].Face.Plus,
                parts[i].Face.IsBoundary ? parts[i].Face.Names.FirstOrDefault() : null,
                [.. mesh.points],
                [.. mesh.normals],
                [.. mesh.triangles]
            );
        });
        return meshes;
    }

    private static (int, int) Side(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    private static void Split(int a, int b, int c, Dictionary<(int, int), int> middles, List<(int, int, int)> parts)
    {
        int Middle(int from, int to) => middles.GetValueOrDefault(Side(from, to), -1);
        (int ab, int bc, int ca) = (Middle(a, b), Middle(b, c), Middle(c, a));
        while (ab < 0 ? bc >= 0 || ca >= 0 : bc < 0 && ca >= 0)
        {
            (a, b, c, ab, bc, ca) = (b, c, a, bc, ca, ab);
        }

        parts.AddRange(
            ab < 0 ? [(a, b, c)]
            : bc < 0 ? [(a, ab, c), (ab, b, c)]
            : ca < 0 ? [(a, ab, c), (ab, bc, c), (ab, b, bc)]
            : (ReadOnlySpan<(int, int, int)>)[(a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca)]
        );
    }

    private void Refine()
    {
        for (int round = 0; round < MostRounds; round++)
        {
            Dictionary<(int, int), int> middles = [];
            HalveRim(middles);
            HalveInside(middles);
            if (middles.Count == 0)
            {
                return;
            }

            AddNormals();
            List<(int, int, int)> parts = [];
            triangles.ForEach(triangle => Split(triangle.A, triangle.B, triangle.C, middles, parts));
            triangles = parts;
        }
    }

    private void HalveRim(Dictionary<(int, int), int> middles)
    {
        foreach (((int a, int b), Track track) in tracks.Where(side => !side.Value.IsStraight).ToArray())
        {
            // The ends are put in an order that every face on this curve agrees on.
            (Vector3D p, Vector3D q) = (points[a], points[b]);
            (p, q) = (p.X, p.Y, p.Z).CompareTo((q.X, q.Y, q.Z)) < 0 ? (p, q) : (q, p);
            Vector3D middle = track.Over(p, q, 0.5)[0];
            (double sagitta, double length) = ((middle - 0.5 * (p + q)).Length, (q - p).Length);
            if (sagitta < length && IsCoarse(length, sagitta, 8 * sagitta / length))
            {
                tracks[(a, points.Count)] = tracks[(b, points.Count)] = track;
                tracks.Remove((a, b));
                middles[(a, b)] = points.Count;
                points.Add(middle);
            }
        }
    }

    private void HalveInside(Dictionary<(int, int), int> middles)
    {
        List<Vector3D> starts = [];
        List<double> reaches = [];
        foreach ((int a, int b, int c) in surface.IsFlat ? [] : triangles)
        {
            foreach ((int from, int to) in (ReadOnlySpan<(int, int)>)[Side(a, b), Side(b, c), Side(c, a)])
            {
                (Vector3D chord, Vector3D turn) = (points[to] - points[from], normals[to] - normals[from]);
                if (
                    IsCoarse(chord.Length, Math.Abs(chord.Dot(turn)) / 8, turn.Length)
                    && !tracks.ContainsKey((from, to))
                    && middles.TryAdd((from, to), points.Count + starts.Count)
                )
                {
                    starts.Add(points[from] + 0.5 * chord);
                    reaches.Add(chord.Length / 2);
                }
            }
        }

        Vector3D[] feet = [.. starts];
        for (int step = 0; step < NewtonSteps && feet.Length > 0; step++)
        {
            foreach ((int i, (double value, Vector3D gradient)) in surface.Evaluate(feet).Index())
            {
                feet[i] -= value / gradient.Dot(gradient) * gradient;
            }
        }

        points.AddRange(feet.Select((foot, i) => (foot - starts[i]).Length < reaches[i] ? foot : starts[i]));
    }

    private bool IsCoarse(double length, double sagitta, double turn) =>
        sagitta > tolerance || (turn > GreatestTurn && length > 20 * tolerance);

    private void AddNormals() =>
        normals.AddRange(surface.Evaluate([.. points.Skip(normals.Count)]).Select(slope => slope.Gradient.Unit));
}
