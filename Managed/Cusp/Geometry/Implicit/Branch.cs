using Cusp.Expressions;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// One of the smooth functions that a level set is made of. It is read once at each vertex, so all the cells round
/// that vertex agree on its sign. For one thread.
/// </summary>
/// <param name="surface">Its zeros.</param>
/// <param name="number">Its own among those of a shape.</param>
/// <param name="tolerance">A vertex that is nearer than this to the zeros lies on them.</param>
/// <param name="formula">Its parts, if it is a formula.</param>
internal sealed class Branch(Surface surface, int number, double tolerance, Subformulas? formula = null)
{
    private readonly Dictionary<Vertex, (double Value, Vector3D Gradient)> slopes = [];

    public Surface Surface => surface;

    public double Tolerance => tolerance;

    /// <summary>Its place in the order of cutting. Planes come first, since they cut exactly.</summary>
    public long Rank => (surface.IsFlat ? 0 : (long)int.MaxValue) + number;

    /// <summary>The sign that interval arithmetic shows it to have in a box, or 0.</summary>
    public int SignIn(Interval[] box) =>
        formula?.Bounds(formula.Whole, box)[^1] switch
        {
            { Low: >= 0 } => 1,
            { High: <= 0 } => -1,
            _ => 0,
        };

    /// <summary>Reads it at many vertices at once, which is faster than at one after another.</summary>
    public void Read(IEnumerable<Vertex> vertices)
    {
        Vertex[] unread = [.. vertices.Where(vertex => slopes.TryAdd(vertex, default))];
        if (unread.Length == 0)
        {
            return;
        }

        (double Value, Vector3D Gradient)[] read = surface.Evaluate(Array.ConvertAll(unread, at => at.Position));
        foreach ((Vertex vertex, (double value, Vector3D slope)) in unread.Zip(read))
        {
            // A branch need not be finite where the formula takes another.
            Vector3D gradient = double.IsFinite(slope.Length) ? slope : default;
            slopes[vertex] = !double.IsFinite(value)
                ? (1, default)
                : (Math.Abs(value) <= tolerance * gradient.Length ? 0 : value, gradient);
        }
    }

    /// <summary>Takes some vertices to lie on its zeros, whatever the noise in its values.</summary>
    public void Pin(IReadOnlyList<Vertex> roots)
    {
        Read(roots);
        foreach (Vertex root in roots)
        {
            slopes[root] = (0, slopes[root].Gradient);
        }
    }

    public (double Value, Vector3D Gradient) At(Vertex vertex)
    {
        if (slopes.TryGetValue(vertex, out (double, Vector3D) slope))
        {
            return slope;
        }

        Read([vertex]);
        return slopes[vertex];
    }

    public int SignAt(Vertex vertex) => Math.Sign(At(vertex).Value);

    public bool IsKnownToVanishAt(Vertex vertex) =>
        slopes.TryGetValue(vertex, out (double Value, Vector3D) slope) && slope.Value == 0;

    /// <summary>
    /// Whether it may vanish between some vertices, and whether it is far from linear there. This is the test of
    /// S. Plantinga and G. Vegter, Symp. Geometry Processing (2004) 245, on samples in place of intervals.
    /// </summary>
    /// <param name="vertices">The corners of a cell, of a polygon or of an edge.</param>
    /// <param name="along">The part of a gradient that is along the polygon or edge; null in a cell.</param>
    public (bool IsNear, bool IsBent) Examine(ReadOnlySpan<Vertex> vertices, Func<Vertex, Vector3D, Vector3D>? along)
    {
        const double LeastCosine = 0.7,
            Parallel = 1e-7;
        Span<(double Value, Vector3D Gradient)> read = new (double, Vector3D)[vertices.Length];
        (bool isNear, bool isBent) = (false, false);
        for (int i = 0; i < read.Length; i++)
        {
            (double f, Vector3D whole) = At(vertices[i]);
            Vector3D a = along?.Invoke(vertices[i], whole) ?? whole;
            read[i] = (f, a = a.Length > Parallel * whole.Length ? a : default);
            for (int j = 0; j < i; j++)
            {
                (double g, Vector3D b) = read[j];
                Vector3D step = vertices[j].Position - vertices[i].Position;
                double rise = (a.Length + b.Length) / 2 * (step.Length + 100 * tolerance);
                isNear |= Math.Sign(f) * g <= 0 || f < 0 != f + a.Dot(step) < 0 || g < 0 != g - b.Dot(step) < 0;
                isBent |=
                    a.Dot(b) < LeastCosine * a.Length * b.Length
                    || (along is null && Math.Abs(g - f - (a + b).Dot(step) / 2) > 0.1 * rise);
            }
        }

        return (isNear, isBent);
    }
}
