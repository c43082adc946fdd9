using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Surfaces;

/// <summary>
/// Gives the triangles of a mesh's faces as polygons on their fitted surfaces, with their curved rims.
/// </summary>
internal sealed class MeshPolygons
{
    /// <summary>Arcs of a rim that meet at a smaller angle than this are one smooth curve.</summary>
    private const double SmoothTurn = 1e-3;

    /// <summary>Surfaces that meet at a smaller angle than this do not fix their common curve well.</summary>
    private const double LeastSine = 0.2;

    private readonly PolygonNet net = new();
    private readonly Dictionary<Vector3D, Vertex> vertices = [];
    private readonly Dictionary<Edge, Vector3D[]> arcs = [];
    private readonly double tolerance;

    /// <summary>The nodes that some face has besides the two sides of a slit.</summary>
    private readonly Lazy<HashSet<Vector3D>> junctions;

    private MeshPolygons(TriangleFace[] faces)
    {
        IEnumerable<Vector3D> nodes = faces.SelectMany(face => face.Triangles.Vertices);
        Box3D box = Box3D.Around(nodes);
        tolerance = 1e-11 * box.Diagonal + 4 * box.Rounding;
        junctions = new(() => [.. nodes.CountBy(node => node).Where(uses => uses.Value > 2).Select(uses => uses.Key)]);
    }

    public static PolygonNet Of(TriangleFace[] faces)
    {
        var builder = new MeshPolygons(faces);
        Array.ForEach(faces, builder.Add);
        if (Array.Exists(faces, face => face.IsSlit))
        {
            builder.MarkSlits();
        }

        builder.LayTracks();
        return builder.net;
    }

    /// <summary>The height above a curved triangle, along the normal of its corners.</summary>
    private static Jet HeightAbove(CurvedTriangle shape, Points points, int order)
    {
        const int Iterations = 6;
        Vector3D up = shape.AreaNormal.Unit;
        var jet = new Jet(points.Count, 3, order);
        for (int i = 0; i < jet.Count; i++)
        {
            (double u, double v, double height, Vector3D gradient) = (1.0 / 3, 1.0 / 3, 0, up);
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                (Vector3D at, Vector3D alongU, Vector3D alongV) = shape.Evaluate(u, v);
                Vector3D gap = Vector3D.At(points, i) - at;
                double area = alongU.Cross(alongV).Dot(up);
                if (!(area > 0))
                {
                    break;
                }

                gradient = alongU.Cross(alongV) / area;
                height = gap.Dot(gradient);
                u = Math.Clamp(u + gap.Cross(alongV).Dot(up) / area, -0.5, 1.5);
                v = Math.Clamp(v + alongU.Cross(gap).Dot(up) / area, -0.5, 1.5);
            }

            jet.Set(i, [height, gradient.X, gradient.Y, gradient.Z]);
        }

        return jet;
    }

    /// <summary>
    /// The mesh's own arcs only approximate where its surfaces cross, so they serve where that is ill defined.
    /// </summary>
    private static Track TrackOf(Vector3D[][] arcs, Surface[] surfaces)
    {
        Vector3D[] points =
        [
            .. arcs.SelectMany(arc =>
                new[] { arc[0], Lagrange.Along(arc, 0.06).Point, Lagrange.Along(arc, 0.5).Point }
            ),
        ];
        double miss = surfaces.Max(surface =>
                surface.Evaluate(points).Max(slope => Math.Abs(slope.Value) / slope.Gradient.Length)
            ),
            shortest = arcs.Min(arc => (arc[^1] - arc[0]).Length);
        (Surface first, Surface second, _) = Track.Steepest(surfaces, points[0]);
        bool isSteep = first
            .Evaluate(points)
            .Zip(second.Evaluate(points))
            .All(pair => pair.First.Gradient.Unit.Cross(pair.Second.Gradient.Unit).Length > LeastSine);
        return isSteep && miss < 1e-3 * shortest && !(first.IsFlat && second.IsFlat)
            ? Track.Between(first, second)
            : new PolynomialTrack(arcs, miss + surfaces.Max(surface => surface.Uncertainty));
    }

    private void Add(TriangleFace face)
    {
        Triangulation triangles = face.Triangles;
        Vertex[] own = face.IsSlit ? VerticesOfSlit(triangles) : Array.ConvertAll(triangles.Vertices, VertexAt);
        Vertex[][] loops = [.. triangles.Corners.Select(corner => own[corner]).Chunk(3)];
        foreach ((Surface surface, IEnumerable<int> members) in SmoothParts(face, loops))
        {
            net.Add(face, surface, members.Select(t => loops[t]));
        }

        for (int side = 0; side < triangles.Corners.Length; side++)
        {
            int order = triangles.Shapes[side / 3].Order;
            if (order > 1)
            {
                Vector3D[] nodes =
                [
                    .. Enumerable.Range(0, order + 1).Select(i => triangles.OnSide(side, (double)i / order)),
                ];
                Vector3D along = (nodes[^1] - nodes[0]).Unit;
                if (Array.Exists(nodes, node => (node - nodes[0]).Cross(along).Length > tolerance))
                {
                    HalfEdge half = net.Join(loops[side / 3][side % 3], loops[side / 3][(side + 1) % 3]);
                    arcs[half.Edge] = half.Sign > 0 ? nodes : [.. Enumerable.Reverse(nodes)];
                }
            }
        }
    }

    // Faces keep their own copies of the mesh's nodes, which agree to the last bit.
    private Vertex VertexAt(Vector3D position) =>
        vertices.TryGetValue(position, out Vertex? vertex) ? vertex : vertices[position] = new Vertex(position);

    /// <summary>The two sides of a slit are joined only along their rims, and where they meet other faces.</summary>
    private Vertex[] VerticesOfSlit(Triangulation triangles)
    {
        HashSet<int> rim =
        [
            .. triangles.Corners.Zip(triangles.Rim()).Where(side => side.Second).Select(side => side.First),
        ];
        return
        [
            .. triangles.Vertices.Select(
                (node, i) => rim.Contains(i) || junctions.Value.Contains(node) ? VertexAt(node) : new Vertex(node)
            ),
        ];
    }

    private void MarkSlits()
    {
        IEnumerable<IGrouping<Edge, Face>> uses =
            from part in net.Parts
            from polygon in part.Polygons
            from side in polygon.Sides
            group part.Face by side.Edge;
        foreach (IGrouping<Edge, Face> faces in uses)
        {
            faces.Key.BoundsSlit = faces.Any(face => face.IsSlit) && faces.Distinct().Count() > 2;
        }

        foreach (FacePart part in net.Parts.Where(part => part.Face.IsSlit))
        {
            Array.ForEach(Polygon.Rim(part.Polygons), side => side.Edge.BoundsSlit = true);
        }
    }

    /// <summary>
    /// A face with no fitted surface is smooth only on each curved triangle, and on each flat expanse.
    /// </summary>
    private IEnumerable<(Surface Surface, IEnumerable<int> Triangles)> SmoothParts(TriangleFace face, Vertex[][] loops)
    {
        CurvedTriangle[] shapes = face.Triangles.Shapes;
        IEnumerable<int> all = Enumerable.Range(0, shapes.Length);
        if (face.Map.Surface is LevelSet levelSet)
        {
            SurfacePoint point = face.Map.Carry([
                new TrianglePlace(all.MaxBy(t => shapes[t].AreaNormal.Length), 0.3, 0.3),
            ])[0];
            double facing = Vector3D
                .Of(levelSet.Evaluate(Vector3D.Pack([point.Position]), 1).Gradient(0))
                .Dot(point.Normal);
            var surface = Surface.Zeros(levelSet.Evaluate, double.CopySign(1, facing), face.Uncertainty);
            yield return (surface.SimplifiedOver(face.Triangles.Vertices), all);
            yield break;
        }

        ILookup<Vertex, int> around = all.SelectMany(t => loops[t], (t, vertex) => (t, vertex))
            .ToLookup(use => use.vertex, use => use.t);
        HashSet<int> taken = [];
        foreach (int seed in all.OrderByDescending(t => shapes[t].AreaNormal.Length).Where(taken.Add))
        {
            (Vector3D origin, Vector3D normal) = (shapes[seed].Corner(0), shapes[seed].AreaNormal.Unit);
            bool IsInPlane(int t) =>
                shapes[t].AreaNormal.Dot(normal) > 0
                && Array.TrueForAll(shapes[t].Nodes, node => Math.Abs((node - origin).Dot(normal)) <= tolerance);
            if (!IsInPlane(seed))
            {
                yield return (
                    Surface.Zeros((points, order) => HeightAbove(shapes[seed], points, order), 1, face.Uncertainty),
                    [seed]
                );
                continue;
            }

            List<int> members = [seed];
            for (int i = 0; i < members.Count; i++)
            {
                members.AddRange(
                    loops[members[i]]
                        .SelectMany(vertex => around[vertex])
                        .Where(t => !taken.Contains(t) && IsInPlane(t) && taken.Add(t))
                );
            }

            yield return (Surface.Plane(origin, normal, face.Uncertainty), members);
        }
    }

    private void LayTracks()
    {
        foreach (IGrouping<string, Seam> kind in net.Seams().GroupBy(seam => seam.Kind))
        {
            Surface[] surfaces = Array.ConvertAll(kind.First().Parts, part => net.Parts[part].Surface);
            Edge[] edges = [.. kind.Select(seam => seam.Edge)],
                curved = Array.FindAll(edges, arcs.ContainsKey);
            var straight = new StraightTrack(surfaces.Max(surface => surface.Uncertainty));
            Array.ForEach(edges, edge => edge.Track = straight);
            bool isOnSlit = Array.Exists(kind.First().Parts, part => net.Parts[part].Face.IsSlit);

            ILookup<Vertex, Vector3D> leaving = curved
                .SelectMany(edge =>
                    new[] { (Vertex: edge.Start, Way: Tangent(edge, 0)), (Vertex: edge.End, Way: -Tangent(edge, 1)) }
                )
                .ToLookup(end => end.Vertex, end => end.Way);
            bool IsSmooth(Vertex vertex) =>
                leaving[vertex].ToArray() is [var one, var other] && one.AngleTo(-other) < SmoothTurn;
            Vector3D[][] ArcsOf(Edge[] chain) => Array.ConvertAll(chain, edge => arcs[edge]);
            Track? Conic(Edge[] chain) =>
                isOnSlit ? ConicTrack.Through(ArcsOf(chain), tolerance, straight.Uncertainty) : null;

            // Coarse curved cells along one conic meet at slight angles.
            Edge[][] runs = Connectivity.Components(curved, edge => new[] { edge.Start, edge.End });
            HashSet<Edge> onConics = [.. runs.Where(run => Conic(run) is not null).SelectMany(run => run)];
            foreach (
                Edge[] chain in Connectivity.Components(curved, edge =>
                    new[] { edge.Start, edge.End }.Where(end => onConics.Contains(edge) || IsSmooth(end))
                )
            )
            {
                Track track = Conic(chain) ?? TrackOf(ArcsOf(chain), surfaces);
                Array.ForEach(chain, edge => edge.Track = track);
            }
        }
    }

    private Vector3D Tangent(Edge edge, double t) => Lagrange.Along(arcs[edge], t).Velocity;
}
