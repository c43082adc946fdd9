using Cusp.Foundation;
using Cusp.Geometries.LevelSets;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// The connected, smooth parts of a shape's surfaces, each known by its seeds. Seeds are compared by place and normal
/// together: the two sides of a thin layer or a narrow gap face opposite ways, so however close they are far apart.
/// </summary>
internal sealed class Sheets
{
    private const int Neighbours = 9,
        FewestSeeds = 4;

    private readonly Shape shape;
    private readonly double spacing;
    private readonly (int[] Members, Lazy<NearestPoints> Tree, bool HasOneSheet)[] byKind;

    private Sheets(Shape shape, double spacing, Zeros seeds, int[] sheetOfSeed)
    {
        (this.shape, this.spacing, Seeds, SheetOfSeed) = (shape, spacing, seeds, sheetOfSeed);
        Count = sheetOfSeed.DefaultIfEmpty(-1).Max() + 1;
        byKind =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(kind =>
                {
                    int[] members = seeds.Indices(i => (int)seeds.Kinds[i] == kind);
                    var tree = new Lazy<NearestPoints>(() =>
                        new NearestPoints(Points.Of(2 * shape.Dimension, members.Select(i => Features(seeds, i))))
                    );
                    return (members, tree, members.DistinctBy(i => sheetOfSeed[i]).Count() == 1);
                }),
        ];
    }

    public Zeros Seeds { get; }

    public int[] SheetOfSeed { get; }

    public int Count { get; }

    public static Sheets Of(Shape shape, ShapeSurvey survey)
    {
        Zeros seeds = survey.Seeds;
        var apart = new Sheets(shape, survey.Spacing, seeds, new int[seeds.Count]);
        var sets = new DisjointSets(seeds.Count);
        foreach (ZeroKind kind in seeds.Kinds.Distinct())
        {
            (int From, int To)[] links =
            [
                .. apart
                    .byKind[(int)kind]
                    .Members.SelectMany(i =>
                        apart.Nearest(seeds, i, Neighbours).Where(j => Continues(seeds, i, j)).Select(j => (i, j))
                    ),
            ];
            bool[] cut = survey.Edges.Count == 0 ? new bool[links.Length] : apart.AreCut(kind, seeds, links);
            foreach ((int from, int to) in links.Where((_, i) => !cut[i]))
            {
                sets.Unite(from, to);
            }
        }

        // Strays lie on creases and tips. Without them, their places go to the sheets beside them.
        int[][] groups = [.. Enumerable.Range(0, seeds.Count).GroupBy(sets.Find).Select(group => group.ToArray())];
        groups =
        [
            .. groups
                .Where(group =>
                    group.Length >= FewestSeeds
                    || !groups.Any(other =>
                        other.Length >= FewestSeeds && seeds.Kinds[other[0]] == seeds.Kinds[group[0]]
                    )
                )
                .OrderBy(group => seeds.Kinds[group[0]]),
        ];
        return new Sheets(
            shape,
            survey.Spacing,
            seeds.Pick([.. groups.SelectMany(group => group)]),
            [.. groups.SelectMany((group, sheet) => group.Select(_ => sheet))]
        );
    }

    /// <summary>Sheets that are known, with some seeds on each.</summary>
    public static Sheets Of(Shape shape, double spacing, Zeros[] seeds) =>
        new(
            shape,
            spacing,
            Zeros.Join(shape.Dimension, seeds),
            [.. seeds.SelectMany((own, sheet) => Enumerable.Repeat(sheet, own.Count))]
        );

    public static Sheets Read(ArchiveReader reader, Shape shape)
    {
        (double spacing, int[] sheetOfSeed, int[] kinds) = (reader.ReadDouble(), reader.ReadInts(), reader.ReadInts());
        long length = (long)kinds.Length * shape.Dimension;
        var seeds = new Zeros(
            new Points(shape.Dimension, reader.ReadDoubles(length)),
            new Points(shape.Dimension, reader.ReadDoubles(length)),
            Array.ConvertAll(kinds, kind => (ZeroKind)kind)
        );
        reader.Require(
            spacing > 0 && double.IsFinite(spacing) && kinds.Length == sheetOfSeed.Length,
            "a surface's points do not match"
        );
        for (int i = 0; i < kinds.Length; i++)
        {
            bool continues = i > 0 && sheetOfSeed[i] == sheetOfSeed[i - 1] && kinds[i] == kinds[i - 1];
            reader.Require(
                continues || sheetOfSeed[i] == (i == 0 ? 0 : sheetOfSeed[i - 1] + 1),
                "a surface's points are out of order"
            );
            reader.Require(
                kinds[i] is >= 0 and < 3 && shape.LevelSetOf(seeds.Kinds[i]) is not null,
                "a surface has no level set"
            );
        }

        return new Sheets(shape, spacing, seeds, sheetOfSeed);
    }

    public ZeroKind KindOf(int sheet) => Seeds.Kinds[Array.BinarySearch(SheetOfSeed, sheet)];

    /// <summary>A box round the seeds of each sheet that has enough to show its size.</summary>
    public IEnumerable<Box> Boxes() =>
        Enumerable
            .Range(0, Seeds.Count)
            .GroupBy(i => SheetOfSeed[i])
            .Where(own => own.Count() >= FewestSeeds)
            .Select(own => Box.Around(Seeds.Points.Pick([.. own])));

    /// <summary>The sheet that holds each zero; -1 for one outside the domain.</summary>
    public int[] Identify(Zeros zeros)
    {
        var sheets = new int[zeros.Count];
        List<(int From, int To)> contested = [];
        for (int i = 0; i < sheets.Length; i++)
        {
            int kind = (int)zeros.Kinds[i];
            if (kind < 0 || byKind[kind].Members.Length == 0 || byKind[kind].HasOneSheet)
            {
                sheets[i] = kind < 0 || byKind[kind].Members.Length == 0 ? -1 : SheetOfSeed[byKind[kind].Members[0]];
                continue;
            }

            int[] near = LevelWith(zeros, i, Nearest(zeros, i, Neighbours));
            sheets[i] = SheetOfSeed[near[0]];
            if (near.Any(j => SheetOfSeed[j] != SheetOfSeed[near[0]]))
            {
                contested.AddRange(near.Reverse().Select(j => (i, j)));
            }
        }

        // Where a thin layer cuts a surface, the nearest seed may be beyond it. The nearest one in
        // plain sight comes last.
        foreach (IGrouping<ZeroKind, (int From, int To)> group in contested.GroupBy(link => zeros.Kinds[link.From]))
        {
            bool[] cut = AreCut(group.Key, zeros, [.. group]);
            foreach ((int from, int to) in group.Where((_, i) => !cut[i]))
            {
                sheets[from] = SheetOfSeed[to];
            }
        }

        return sheets;
    }

    public void Write(ArchiveWriter writer)
    {
        // One seed is enough to name a sheet that has no rival.
        int[] kept = Seeds.Indices(i => Count > 1 || i == 0);
        Zeros seeds = Seeds.Pick(kept);
        writer.Write(spacing);
        writer.Write(Array.ConvertAll(kept, i => SheetOfSeed[i]));
        writer.Write(Array.ConvertAll(seeds.Kinds, kind => (int)kind));
        writer.Write(seeds.Points.Coordinates);
        writer.Write(seeds.Normals.Coordinates);
    }

    /// <summary>Whether two seeds face the same way, with the chord between them along the surface.</summary>
    private static bool Continues(Zeros seeds, int i, int j) =>
        Vectors.Dot(seeds.Normal(i), seeds.Normal(j)) > 0.5
        && Lift(seeds, i, seeds, j) < 0.25 * Vectors.Distance(seeds.Point(i), seeds.Point(j));

    /// <summary>How far the chord between two zeros rises along their mean normal. On one sphere it is zero.</summary>
    private static double Lift(Zeros from, int i, Zeros to, int j)
    {
        double lift = 0;
        for (int k = 0; k < from.Dimension; k++)
        {
            lift += (to.Point(j)[k] - from.Point(i)[k]) * (from.Normal(i)[k] + to.Normal(j)[k]) / 2;
        }

        return Math.Abs(lift);
    }

    /// <summary>
    /// Of the seeds near a zero, those that are level with it. Between two thin layers, sheets that face the same way
    /// may be closer than their seeds, so the nearest seed may be a step above or below.
    /// </summary>
    private int[] LevelWith(Zeros zeros, int i, int[] near)
    {
        if (Array.TrueForAll(near, j => SheetOfSeed[j] == SheetOfSeed[near[0]]))
        {
            return near;
        }

        // Within one sheet the lift is of third order, so it is small beside the chord times the normal's turn.
        double Bend(int j) =>
            Vectors.Distance(zeros.Point(i), Seeds.Point(j)) * Vectors.Distance(zeros.Normal(i), Seeds.Normal(j));
        double least = near.Where(j => Vectors.Dot(zeros.Normal(i), Seeds.Normal(j)) > 0.9)
            .Select(j => Lift(zeros, i, Seeds, j))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        return Array.FindAll(near, j => !(Lift(zeros, i, Seeds, j) > 10 * least + 0.1 * Bend(j) + shape.SurfaceOffset));
    }

    private Point Features(Zeros zeros, int i)
    {
        double[] features = [.. zeros.Point(i).Coordinates, .. zeros.Normal(i).Coordinates];
        for (int k = zeros.Dimension; k < features.Length; k++)
        {
            features[k] *= 2 * spacing;
        }

        return features;
    }

    private int[] Nearest(Zeros zeros, int i, int count)
    {
        (int[] members, Lazy<NearestPoints> tree, _) = byKind[(int)zeros.Kinds[i]];
        return Array.ConvertAll(tree.Value.Nearest(Features(zeros, i), count), j => members[j]);
    }

    /// <summary>Whether the other level set crosses each chord from one of the zeros to a seed.</summary>
    private bool[] AreCut(ZeroKind kind, Zeros zeros, (int From, int To)[] links)
    {
        var cut = new bool[links.Length];
        if (shape.OtherThan(shape.LevelSetOf(kind)) is LevelSet other)
        {
            var chords = new Segments(
                zeros.Points.Pick([.. links.Select(link => link.From)]),
                Seeds.Points.Pick([.. links.Select(link => link.To)])
            );
            chords.Crossings(other.Evaluate, 2, shape.Size).ForEach(crossing => cut[crossing.Segment] = true);
        }

        return cut;
    }
}
