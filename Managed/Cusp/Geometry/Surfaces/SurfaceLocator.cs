using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Surfaces;

/// <summary>
/// Finds the piece that holds a point. The flat triangles close up exactly, so counting those that a ray crosses
/// is right everywhere but in the slivers between them and the smooth faces. There the nearest smooth face
/// decides. A point on a face, an edge or a vertex gets one of the pieces round it, or the outside. Thread-safe.
/// </summary>
internal sealed class SurfaceLocator
{
    // Of the geometry's size.
    private const double Leniency = 1e-6;

    private readonly TriangleFace[] faces;
    private readonly Item[] items;
    private readonly bool[][] rims;
    private readonly BoxTree<Box3D> tree;
    private readonly Box3D bounds;
    private readonly double rounding;
    private readonly double slack;
    private readonly int pieceCount;

    public SurfaceLocator(TriangleFace[] faces, int pieceCount)
    {
        (this.faces, this.pieceCount) = (faces, pieceCount);
        items = [.. faces.SelectMany(ItemsOf)];
        rims = Array.ConvertAll(faces, face => face.Bulges.ContainsAnyExcept(0) ? face.Triangles.Rim() : []);
        Box3D[] boxes = Array.ConvertAll(items, item =>
            new Box3D(item.A, item.A).With(item.B).With(item.C).Widened(item.Bulge)
        );
        bounds = boxes.Aggregate(Box3D.Empty, (all, box) => all.With(box));
        rounding = 4 * bounds.Rounding;
        slack = Leniency * bounds.Diagonal + rounding;
        bounds = bounds.Widened(slack);
        tree = new BoxTree<Box3D>(boxes, TreeSplit.Midpoint);
    }

    /// <param name="point">Any point, even one that is not finite.</param>
    /// <param name="found">Working space.</param>
    public int Locate(Vector3D point, List<int> found)
    {
        if (!bounds.Meets(new Box3D(point, point)))
        {
            return Geometry.Outside;
        }

        if (InSliver(point, found) is int piece)
        {
            return piece;
        }

        if (NearestRim(point, found) is not (int index, Vector3D offset, double reach))
        {
            return ByRay(point, found);
        }

        if (reach <= rounding)
        {
            return faces[items[index].Face].Minus;
        }

        // In the wide wedge at a curved rim a point is over no face. Going straight away from the rim keeps it in that
        // wedge.
        Vector3D away = point + (1.5 * items[index].Bulge - offset.Length) * offset.Unit;
        return Within(point, found, reach) ?? InSliver(away, found) ?? ByRay(away, found);
    }

    /// <summary>
    /// The piece behind the nearest face, if the point is on that face or within the bulge of a boundary triangle.
    /// </summary>
    public int BehindNearestFace(Vector3D point, List<int> found)
    {
        tree.Find(Box3D.Around(point, slack), found);
        (int piece, double least) = (Geometry.Outside, double.PositiveInfinity);
        foreach (int index in found)
        {
            Item item = items[index];
            TriangleFace face = faces[item.Face];
            if (
                item.DistanceTo(point) <= item.Bulge + slack
                && DistanceToFace(item, point) is double distance
                && distance < least
                && (face.IsBoundary || distance <= slack)
            )
            {
                (piece, least) = (face.Minus, distance);
            }
        }

        return piece;
    }

    /// <inheritdoc cref="Geometry.DoubtOnSlit"/>
    public double? DoubtOnSlit(Vector3D node) =>
        SlitsNear(node, slack)
            .Select(item => (Distance: DistanceToFace(item, node), Margin: slack + 4 * faces[item.Face].Uncertainty))
            .Where(near => near.Distance <= near.Margin)
            .Min(double? (near) => near.Distance + 1e-5 * slack + rounding);

    /// <summary>Moves a point that is just behind a side of a slit further behind it.</summary>
    public Vector3D ClearOfSlits(Vector3D point, double clearance)
    {
        (double nearest, Vector3D moved) = (clearance, point);
        foreach (Item item in SlitsNear(point, clearance))
        {
            double? height = faces[item.Face].Map.DistanceOver(item.Triangle, point, 1.5 * (item.Bulge + clearance));
            if (-height is double depth and >= 0 && depth < nearest)
            {
                (nearest, moved) = (depth, point - (clearance - depth) * (item.B - item.A).Cross(item.C - item.A).Unit);
            }
        }

        return moved;
    }

    private IEnumerable<Item> SlitsNear(Vector3D point, double reach)
    {
        List<int> found = [];
        tree.Find(Box3D.Around(point, reach), found);
        return found.Select(index => items[index]).Where(item => faces[item.Face].IsSlit);
    }

    // To the part of the smooth face that a triangle stands for.
    private double DistanceToFace(Item item, Vector3D point)
    {
        TriangleFace face = faces[item.Face];
        return item.Bulge == 0 ? item.DistanceTo(point)
            : face.Map.DistanceOver(item.Triangle, point, double.PositiveInfinity) is double over and >= double.MinValue
                ? Math.Abs(over)
            : Enumerable.Range(3 * item.Triangle, 3).Min(side => FromSide(face, side, point).Distance);
    }

    private int ByRay(Vector3D point, List<int> found)
    {
        tree.Find(RayCrossing.Ray(point), found);
        int piece = Geometry.Outside;
        foreach (int index in found)
        {
            ref readonly Item item = ref items[index];
            TriangleFace face = faces[item.Face];

            // Rounding decides which of the triangles that meet at the point are crossed, and need not be consistent.
            if (item.IsWithin(rounding, point))
            {
                return face.Minus;
            }

            piece += RayCrossing.Of(point, item.A, item.B, item.C) * (face.Minus - face.Plus);
        }

        // Only a damaged file gives a sum that is no piece.
        return piece >= 0 && piece < pieceCount ? piece : Geometry.Outside;
    }

    // Leaves the triangles around the point in the list when it finds no sliver.
    private int? InSliver(Vector3D point, List<int> found)
    {
        tree.Find(new Box3D(point, point), found);
        return Nearest(point, found, 0) is (int piece, double distance)
            ? Within(point, found, distance + rounding) ?? piece
            : null;
    }

    private int? Within(Vector3D point, List<int> found, double reach)
    {
        tree.Find(Box3D.Around(point, reach), found);
        return Nearest(point, found, reach)?.Piece;
    }

    // Among the faces that the point lies over, within their bulge and the reach.
    private (int Piece, double Distance)? Nearest(Vector3D point, List<int> candidates, double reach)
    {
        // What is in front of one side of a slit is just as far behind the other.
        double Rank(int piece, double distance) => distance + (piece == Geometry.Outside ? 1e-5 * slack + rounding : 0);
        (int Piece, double Distance)? nearest = null;
        foreach (int index in candidates)
        {
            ref readonly Item item = ref items[index];
            TriangleFace face = faces[item.Face];
            double limit = item.Bulge + reach;
            if (
                limit > 0
                && item.HeightOf(point) <= limit
                && face.Map.DistanceOver(item.Triangle, point, 1.5 * limit) is double distance
                && (distance > 0 ? face.Plus : face.Minus) is int piece
                && Rank(piece, Math.Abs(distance))
                    < (nearest is var (other, least) ? Rank(other, least) : double.PositiveInfinity)
            )
            {
                nearest = (piece, Math.Abs(distance));
            }
        }

        return nearest;
    }

    // Among the rims of the triangles whose bulge reaches the point.
    private (int Item, Vector3D Offset, double Distance)? NearestRim(Vector3D point, List<int> candidates)
    {
        (int Item, Vector3D Offset, double Distance)? nearest = null;
        foreach (int index in candidates)
        {
            Item item = items[index];
            for (int side = 3 * item.Triangle; item.Bulge > 0 && side < 3 * item.Triangle + 3; side++)
            {
                if (
                    rims[item.Face][side]
                    && FromSide(faces[item.Face], side, point) is (Vector3D offset, double distance)
                    && distance < Math.Min(nearest?.Distance ?? double.PositiveInfinity, item.Bulge)
                )
                {
                    nearest = (index, offset, distance);
                }
            }
        }

        return nearest;
    }

    // The way to a point from a triangle's curved side, square to its chord, and the distance from that side.
    private static (Vector3D Offset, double Distance) FromSide(TriangleFace face, int side, Vector3D point)
    {
        const int MostIterations = 12;
        Vector3D foot = face.Triangles.OnSide(side, 0),
            chord = face.Triangles.OnSide(side, 1) - foot;
        double t = 0,
            step = 1;
        for (int iteration = 0; iteration < MostIterations && Math.Abs(step) > 1e-15; iteration++)
        {
            step = Math.Clamp((point - foot).Dot(chord) / chord.Dot(chord), -t, 1 - t);
            foot = face.Triangles.OnSide(side, t += step);
        }

        return (point - foot - (point - foot).Dot(chord.Unit) * chord.Unit, (point - foot).Length);
    }

    private static IEnumerable<Item> ItemsOf(TriangleFace face, int index)
    {
        Triangulation flat = face.Triangles;
        for (int t = 0; t < flat.Count; t++)
        {
            yield return new Item(index, t, flat.Corner(t, 0), flat.Corner(t, 1), flat.Corner(t, 2), face.Bulges[t]);
        }
    }

    private static double Fraction(Vector3D offset, Vector3D chord) =>
        Math.Clamp(offset.Dot(chord) / chord.Dot(chord), 0, 1);

    private readonly record struct Item(int Face, int Triangle, Vector3D A, Vector3D B, Vector3D C, double Bulge)
    {
        public double HeightOf(Vector3D point) => Math.Abs((point - A).Dot((B - A).Cross(C - A).Unit));

        public bool IsWithin(double distance, Vector3D point) =>
            Math.Min(A.X, Math.Min(B.X, C.X)) <= point.X + distance && DistanceTo(point) <= distance;

        public double DistanceTo(Vector3D point)
        {
            Vector3D normal = (B - A).Cross(C - A);
            bool Inside(Vector3D from, Vector3D to) => (to - from).Cross(point - from).Dot(normal) > 0;
            double ToSide(Vector3D from, Vector3D to) =>
                (point - from - Fraction(point - from, to - from) * (to - from)).Length;
            return Inside(A, B) && Inside(B, C) && Inside(C, A)
                ? HeightOf(point)
                : Math.Min(ToSide(A, B), Math.Min(ToSide(B, C), ToSide(C, A)));
        }
    }
}
