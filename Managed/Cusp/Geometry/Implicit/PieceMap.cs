using Cusp.Foundation;
using Cusp.Geometries.LevelSets;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// The connected pieces of a shape, known by the sheets that bound them. Two sheets bound the same piece when a
/// path runs from one to the other and crosses nothing, so no grid has to resolve a thin layer. A wrong join only
/// costs the solver some accuracy, but a wrong split would be a wrong problem, so every doubt is settled by joining.
/// </summary>
internal sealed class PieceMap
{
    private const int Steps = 60,
        Waypoints = 32;

    /// <summary>Enough to see both places where a chord passes through a thin shell.</summary>
    private const int WalkSteps = 12;

    private readonly int[] pieceOfSide;
    private readonly (int[] Pieces, int[] Seeds, Lazy<NearestPoints> Tree)[] byRegion;

    /// <param name="shape">The shape.</param>
    /// <param name="sheets">Its sheets.</param>
    /// <param name="pieceOfSide">The pieces behind and in front of each sheet.</param>
    /// <param name="regionOfPiece">The region of each piece.</param>
    public PieceMap(Shape shape, Sheets sheets, int[] pieceOfSide, int[] regionOfPiece)
    {
        (Shape, Sheets, this.pieceOfSide, RegionOfPiece) = (shape, sheets, pieceOfSide, regionOfPiece);
        byRegion =
        [
            .. new[] { Shape.Minus, Shape.Plus }.Select(region =>
            {
                int[] seeds = sheets.Seeds.Indices(i => SideFacing(sheets.Seeds.Kinds[i], region) >= 0);
                int[] pieces =
                [
                    .. Enumerable.Range(0, regionOfPiece.Length).Where(piece => regionOfPiece[piece] == region),
                ];
                return (
                    pieces,
                    seeds,
                    new Lazy<NearestPoints>(() => new NearestPoints(sheets.Seeds.Points.Pick(seeds)))
                );
            }),
        ];
    }

    public Shape Shape { get; }

    public Sheets Sheets { get; }

    public int[] RegionOfPiece { get; }

    public static PieceMap Of(Shape shape, Sheets sheets, Creases creases, RandomStream random)
    {
        if (sheets.Count == 0)
        {
            return new PieceMap(
                shape,
                sheets,
                [],
                [.. shape.Regions(shape.Box.Lattice(1, random)).Where(region => region != Geometry.Outside)]
            );
        }

        int[] regionOfSide =
        [
            .. Enumerable.Range(0, 2 * sheets.Count).Select(side => RegionBeside(sheets.KindOf(side / 2), side % 2)),
        ];
        Points waypoints = shape.Inner.Lattice(sheets.Count > 1 ? Waypoints : 0, random);
        int[] regions = [.. regionOfSide, .. shape.Regions(waypoints)];
        var sets = new DisjointSets(regions.Length);
        IEnumerable<(int From, int To)> joined = creases.Joins.SelectMany(join =>
            new[] { (2 * join.First, 2 * join.Second), (2 * join.First + 1, 2 * join.Second + 1) }
        );
        foreach (
            (int from, int to) in joined
                .Concat(VisiblePairs(shape, sheets, waypoints, random))
                .Where(pair => regions[pair.From] == regions[pair.To])
        )
        {
            sets.Unite(from, to);
        }

        List<int> roots =
        [
            .. Enumerable
                .Range(0, regionOfSide.Length)
                .Where(side => regionOfSide[side] != Geometry.Outside)
                .OrderBy(side => regionOfSide[side])
                .Select(sets.Find)
                .Distinct(),
        ];
        return new PieceMap(
            shape,
            sheets,
            [.. regionOfSide.Select((_, side) => roots.IndexOf(sets.Find(side)))],
            [.. roots.Select(root => regions[root])]
        );
    }

    public static PieceMap Read(ArchiveReader reader)
    {
        var shape = Shape.Read(reader);
        var sheets = Sheets.Read(reader, shape);
        (int[] pieceOfSide, int[] regions) = (reader.ReadInts(), reader.ReadInts());
        reader.Require(
            pieceOfSide.Length == 2 * sheets.Count && regions.All(region => region is Shape.Minus or Shape.Plus),
            "its regions do not match its surfaces"
        );
        for (int side = 0; side < pieceOfSide.Length; side++)
        {
            int piece = pieceOfSide[side],
                region = RegionBeside(sheets.KindOf(side / 2), side % 2);
            reader.Require(
                piece >= 0 && piece < regions.Length ? regions[piece] == region : piece == region && piece < 0,
                "a surface has the wrong region"
            );
        }

        reader.Require(
            regions.Length == Math.Max(1, pieceOfSide.Where(piece => piece >= 0).Distinct().Count()),
            "a region has no surface"
        );
        return new PieceMap(shape, sheets, pieceOfSide, regions);
    }

    /// <summary>The piece behind a sheet's normal (side 0) or in front of it (side 1).</summary>
    public int PieceBeside(int sheet, int side) => pieceOfSide[2 * sheet + side];

    /// <summary>The piece that holds each point of the box.</summary>
    /// <param name="points">Points within the box.</param>
    /// <param name="bounds">
    /// A box round each piece, which settles most points at once; null if they are not known yet.
    /// </param>
    public int[] Locate(Points points, Box[]? bounds)
    {
        int[] regions = Shape.Regions(points),
            pieces = new int[regions.Length];
        List<int> unsettled = [];
        for (int i = 0; i < pieces.Length; i++)
        {
            int[] rivals = regions[i] == Geometry.Outside ? [] : byRegion[regions[i]].Pieces;
            pieces[i] = rivals.Length == 0 ? Geometry.Outside : rivals[0];
            int holders = 0;
            for (int j = 0; rivals.Length > 1 && bounds is not null && j < rivals.Length; j++)
            {
                (pieces[i], holders) = bounds[rivals[j]].Holds(points[i])
                    ? (rivals[j], holders + 1)
                    : (pieces[i], holders);
            }

            if (rivals.Length > 1 && holders != 1)
            {
                unsettled.Add(i);
            }
        }

        if (unsettled.Count > 0)
        {
            LocateByWalking(points, regions, [.. unsettled], pieces);
        }

        return pieces;
    }

    /// <summary>
    /// A point of a piece that is far from its surfaces: the best middle of the chords along their normals.
    /// </summary>
    public Point InsidePoint(int piece)
    {
        int d = Shape.Dimension,
            region = RegionOfPiece[piece];
        Zeros all = Sheets.Seeds;
        int[] own =
        [
            .. byRegion[region]
                .Seeds.Where(i => PieceBeside(Sheets.SheetOfSeed[i], SideFacing(all.Kinds[i], region)) == piece),
        ];
        Zeros seeds = all.Pick([.. EvenSpread.Indices(own.Length, 24).Select(i => own[i])]);
        PointsBuilder starts = new(d),
            ends = new(d);
        for (int i = 0; i < seeds.Count; i++)
        {
            double[] inward = Vectors.Scale(2 * SideFacing(seeds.Kinds[i], region) - 1, seeds.Normal(i).ToArray());
            starts.AddMoved(seeds.Point(i), Shape.SurfaceOffset, inward);
            ends.AddMoved(seeds.Point(i), Shape.Box.Reach(seeds.Point(i), inward), inward);
        }

        var chords = new Segments(Shape.Inner.Clamp(starts.ToPoints()), Shape.Inner.Clamp(ends.ToPoints()));
        ILookup<int, Hit> hits = Hits(Shape, Sheets, chords).ToLookup(hit => hit.At.Segment);
        Points middles = chords.PointsAt([
            .. Enumerable
                .Range(0, seeds.Count)
                .Select(i => new Crossing(i, hits[i].Select(hit => hit.At.Position).FirstOrDefault(1) / 2)),
        ]);
        double Clearance(Point point)
        {
            byRegion[region].Tree.Value.Nearest(point, out double distance);
            return point
                .Select((x, k) => Math.Min(x - Shape.Box.Lower[k], Shape.Box.Upper[k] - x))
                .Append(distance)
                .Min();
        }

        int[] found = Locate(middles, null);
        Points inside = middles.Pick(i => found[i] == piece);
        return inside.Count > 0 ? inside.MaxBy(Clearance) : Shape.Box.Centre;
    }

    public void Write(ArchiveWriter writer)
    {
        Shape.Write(writer);
        Sheets.Write(writer);
        writer.Write(pieceOfSide);
        writer.Write(RegionOfPiece);
    }

    private static int RegionBeside(ZeroKind kind, int side) =>
        kind == ZeroKind.Interface ? side
        : side == 1 ? Geometry.Outside
        : kind == ZeroKind.BoundaryOfMinus ? Shape.Minus
        : Shape.Plus;

    /// <summary>The side of a surface on which a region lies; -1 for neither.</summary>
    private static int SideFacing(ZeroKind kind, int region) =>
        RegionBeside(kind, 0) == region ? 0
        : RegionBeside(kind, 1) == region ? 1
        : -1;

    /// <summary>Where the segments cross sheets, in order.</summary>
    private static List<Hit> Hits(Shape shape, Sheets sheets, Segments segments, int steps = Steps)
    {
        List<Hit> hits = [];
        foreach (LevelSet levelSet in shape.LevelSets)
        {
            List<Crossing> crossings = shape.Crossings(levelSet, segments, steps);
            Zeros zeros = shape.Describe(levelSet, segments.PointsAt(crossings));
            int[] found = sheets.Identify(zeros);
            hits.AddRange(
                zeros
                    .Indices(i => found[i] >= 0)
                    .Select(i => new Hit(
                        crossings[i],
                        2 * found[i] + (segments.Climbs(crossings[i].Segment, zeros.Normal(i)) ? 0 : 1)
                    ))
            );
        }

        hits.Sort((a, b) => a.At.CompareTo(b.At));
        return hits;
    }

    /// <summary>
    /// Pairs of sheets' sides, or of waypoints numbered after them, that see each other along random segments.
    /// </summary>
    private static IEnumerable<(int From, int To)> VisiblePairs(
        Shape shape,
        Sheets sheets,
        Points waypoints,
        RandomStream random
    )
    {
        Zeros seeds = sheets.Seeds;
        Points places = Points.Join(shape.Dimension, seeds.Points, waypoints);
        int d = shape.Dimension,
            count = waypoints.Count;
        PointsBuilder starts = new(d),
            ends = new(d);
        List<(int From, int To)> sides = [];
        int Leave(int place, int towards, PointsBuilder points)
        {
            bool isSeed = place < seeds.Count;
            int side = isSeed && Vectors.Dot(places[towards] - places[place], seeds.Normal(place)) > 0 ? 1 : 0;
            points.Add(isSeed ? seeds.Beside(place, (2 * side - 1) * shape.SurfaceOffset) : places[place]);
            return isSeed ? 2 * sheets.SheetOfSeed[place] + side : 2 * sheets.Count + place - seeds.Count;
        }

        int[][] groups =
        [
            .. seeds.Indices(_ => true).GroupBy(i => sheets.SheetOfSeed[i]).Select(group => group.ToArray()),
            [.. Enumerable.Range(seeds.Count, count)],
        ];
        foreach (int[] group in count > 0 ? groups : [])
        {
            for (int i = 0; i < 32 + 600 / groups.Length || (group == groups[^1] && i < 10 * count); i++)
            {
                int[] target = i % 2 == 0 ? groups[^1] : groups[random.Index(groups.Length)];
                (int a, int b) = (group[random.Index(group.Length)], target[random.Index(target.Length)]);
                sides.Add((Leave(a, b, starts), Leave(b, a, ends)));
            }
        }

        var segments = new Segments(shape.Inner.Clamp(starts.ToPoints()), shape.Inner.Clamp(ends.ToPoints()));
        ILookup<int, Hit> hits = Hits(shape, sheets, segments).ToLookup(hit => hit.At.Segment);
        return sides.SelectMany(
            (pair, i) =>
                hits[i]
                    .Select(hit => hit.Side ^ 1)
                    .Prepend(pair.From)
                    .Zip(hits[i].Select(hit => hit.Side).Append(pair.To))
        );
    }

    /// <summary>
    /// Walks from each point towards the nearest seed of its region. The first sheet in the way names the piece.
    /// </summary>
    private void LocateByWalking(Points points, int[] regions, int[] which, int[] pieces)
    {
        var ends = new PointsBuilder(Shape.Dimension, which.Length);
        foreach (int i in which)
        {
            int seed = byRegion[regions[i]].Seeds[Math.Max(0, byRegion[regions[i]].Tree.Value.Nearest(points[i]))];
            int side = SideFacing(Sheets.Seeds.Kinds[seed], regions[i]);
            pieces[i] = PieceBeside(Sheets.SheetOfSeed[seed], side);
            ends.Add(Sheets.Seeds.Beside(seed, (2 * side - 1) * Shape.SurfaceOffset));
        }

        var walks = new Segments(points.Pick(which), Shape.Inner.Clamp(ends.ToPoints()));
        foreach (Hit hit in Hits(Shape, Sheets, walks, WalkSteps).DistinctBy(hit => hit.At.Segment))
        {
            (int i, int piece) = (which[hit.At.Segment], pieceOfSide[hit.Side]);
            pieces[i] = piece >= 0 && RegionOfPiece[piece] == regions[i] ? piece : pieces[i];
        }
    }

    /// <summary>
    /// A crossing, and the side that the segment arrives at: twice the sheet, plus one for its front.
    /// </summary>
    private readonly record struct Hit(Crossing At, int Side);
}
