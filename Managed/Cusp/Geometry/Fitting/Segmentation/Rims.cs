using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Fitting.Segmentation;

/// <summary>
/// The curves along which clusters meet, so that a flat face with a round hole has the circle for its rim
/// and not the polygon.
/// </summary>
internal sealed class Rims
{
    /// <summary>The degree of a curved rim along one edge.</summary>
    public const int Order = 6;

    // Surfaces that meet at a smaller angle than this do not fix their common curve well.
    private const double LeastSine = 0.1;

    private static readonly double SharpTurn = double.DegreesToRadians(50),
        WidestTurn = double.DegreesToRadians(65);

    private readonly SurfaceMesh mesh;
    private readonly ClusterSurface[] surfaces;
    private readonly int[] clusterOf;
    private readonly ILookup<int, int> neighbours;
    private readonly Dictionary<int, Vector3D[]?> curves = [];

    public Rims(SurfaceMesh mesh, IReadOnlyList<(FacetCluster Cluster, ClusterSurface Surface)> clusters)
    {
        (this.mesh, surfaces, clusterOf) = (
            mesh,
            [.. clusters.Select(cluster => cluster.Surface)],
            new int[mesh.Triangles.Length]
        );
        foreach ((int index, (FacetCluster cluster, _)) in clusters.Index())
        {
            Array.ForEach(cluster.Triangles, t => clusterOf[t] = index);
        }

        neighbours = Enumerable
            .Range(0, 3 * clusterOf.Length)
            .Where(IsRim)
            .Select(mesh.Ends)
            .SelectMany(ends => new[] { ends, (From: ends.To, To: ends.From) })
            .Distinct()
            .ToLookup(ends => ends.From, ends => ends.To);
    }

    public bool IsRim(int side) =>
        mesh.Across(side) is var other && (other < 0 || clusterOf[other / 3] != clusterOf[side / 3]);

    /// <summary>
    /// Points along a side of a triangle, evenly spaced in its parameter; null if it is straight or no rim.
    /// </summary>
    public Vector3D[]? Along(int side)
    {
        if (!IsRim(side))
        {
            return null;
        }

        int first = mesh.Around(side).Min();
        if (!curves.TryGetValue(first, out Vector3D[]? curve))
        {
            curves[first] = curve = Trace(first);
        }

        return curve is null || mesh.Ends(first) == mesh.Ends(side) ? curve : [.. Enumerable.Reverse(curve)];
    }

    /// <summary>Whether a solution may be singular along a rim: at a junction, a change of name, or a crease.</summary>
    public bool IsSharp(int side)
    {
        int other = mesh.Across(side);
        if (other < 0)
        {
            return true;
        }

        (int from, int to) = mesh.Ends(side);
        double length = (mesh.Points[to] - mesh.Points[from]).Length;
        Vector3D middle = Along(side)?[Order / 2] ?? 0.5 * (mesh.Points[from] + mesh.Points[to]);
        Vector3D Normal(int at) =>
            SurfaceOf(at).LevelSet is LevelSet surface ? Slope(surface, middle).Gradient.Unit : mesh.NormalAt(at);
        return Normal(side).Cross(Normal(other)).Length
                > 1e-3 + 10 * (SurfaceOf(side).Uncertainty + SurfaceOf(other).Uncertainty) / length
            || mesh.Bend(side) > Math.PI / 2;
    }

    private static (double Value, Vector3D Gradient) Slope(LevelSet surface, Vector3D point)
    {
        Jet jet = surface.Evaluate(Vector3D.Pack([point]), 1);
        return (jet.Values[0], Vector3D.Of(jet.Gradients));
    }

    // Newton's method with the shortest steps, onto one surface or onto the curve where two meet.
    private static Vector3D Project(Vector3D point, LevelSet first, LevelSet? second)
    {
        for (int iteration = 0; iteration < 6; iteration++)
        {
            (double f, Vector3D a) = Slope(first, point);
            (double g, Vector3D b) = second is null ? (0, a.Perpendicular) : Slope(second, point);
            Vector3D tangent = a.Cross(b);
            point -= (f * b - g * a).Cross(tangent) / tangent.Dot(tangent);
        }

        return point;
    }

    private ClusterSurface SurfaceOf(int side) => surfaces[clusterOf[side / 3]];

    private Vector3D[]? Trace(int side)
    {
        (int from, int to) = mesh.Ends(side);
        (Vector3D start, Vector3D chord) = (mesh.Points[from], mesh.Points[to] - mesh.Points[from]);
        Vector3D[] straight = [.. Enumerable.Range(0, Order + 1).Select(i => start + (double)i / Order * chord)];
        Vector3D[] line = Array.ConvertAll(mesh.Triangles[side / 3].Line(side % 3), node => mesh.Points[node]);
        Vector3D[] curve = mesh.IsCurved
            ? [.. Enumerable.Range(0, Order + 1).Select(i => Lagrange.Along(line, (double)i / Order).Point)]
            : straight;

        // A cluster that is taken as meshed keeps its own rim.
        ClusterSurface[] meeting = [.. mesh.Around(side).Select(SurfaceOf).OrderBy(surface => surface.Kind)];
        if (meeting[^1].Kind != SurfaceKind.AsMeshed)
        {
            Vector3D middle = curve[Order / 2],
                normal = Slope(meeting[0].LevelSet!, middle).Gradient.Unit;
            ClusterSurface? crossing = meeting.FirstOrDefault(surface =>
                normal.Cross(Slope(surface.LevelSet!, middle).Gradient.Unit).Length > LeastSine
            );
            if (crossing?.Kind == SurfaceKind.Plane)
            {
                return null;
            }

            Vector3D[] guess = crossing is null && !mesh.IsCurved ? ThroughNeighbours(side, straight) : curve;
            Vector3D[] projected =
            [
                start,
                .. guess[1..^1].Select(point => Project(point, meeting[0].LevelSet!, crossing?.LevelSet)),
                mesh.Points[to],
            ];
            curve = projected.Zip(guess).All(pair => (pair.First - pair.Second).Length < 0.3 * chord.Length)
                ? projected
                : curve;
        }

        return curve.Zip(straight).Any(pair => (pair.First - pair.Second).Length > mesh.Tolerance) ? curve : null;
    }

    // A blend of the circles through the edge and the rim's node before it, and through the edge and the node after it.
    private Vector3D[] ThroughNeighbours(int side, Vector3D[] straight)
    {
        (int from, int to) = mesh.Ends(side);
        bool isOnSheet = mesh.Around(side).Any(each => mesh.Triangles[each / 3].Facet.Back is not null);
        (Vector3D[]? before, Vector3D[]? after) = (
            Arc(from, to, straight, isOnSheet),
            Arc(to, from, straight, isOnSheet)
        );
        if (before == straight || after == straight || (before ?? after) is not Vector3D[] either)
        {
            return straight;
        }

        (before, after) = (before ?? either, after ?? either);
        return [.. before.Select((point, i) => point + (double)i / Order * (after[i] - point))];
    }

    // Null where the rim does not run smoothly through the node.
    private Vector3D[]? Arc(int node, int other, Vector3D[] straight, bool isOnSheet)
    {
        if (
            neighbours[node].Where(next => next != other).ToArray() is not [int beyond]
            || mesh.NodeEntities?[node].Dimension == 0
        )
        {
            return null;
        }

        Vector3D at = mesh.Points[node],
            a = mesh.Points[other] - at,
            b = mesh.Points[beyond] - at,
            normal = a.Cross(b);
        if (normal.Length <= mesh.Tolerance * (a.Length + b.Length))
        {
            return straight;
        }

        Vector3D radial = (a.Dot(a) * b - b.Dot(b) * a).Cross(normal) / (2 * normal.Dot(normal));

        // A small disc in a large domain gets as few as seven edges, but nodes within a model's curve are no corners.
        bool isWithinCurve = isOnSheet && mesh.NodeEntities?[node].Dimension == 1;
        return a.AngleTo(-b) > (isWithinCurve ? WidestTurn : SharpTurn) || Math.Abs(Math.Log(a.Length / b.Length)) > 1
            ? null
            : Array.ConvertAll(straight, point => at + radial + radial.Length * (point - at - radial).Unit);
    }
}
