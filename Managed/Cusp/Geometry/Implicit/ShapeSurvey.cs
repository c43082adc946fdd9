using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// A first look at a <see cref="Shape"/>: seeds on all its surfaces, and the lines where surfaces meet.
/// </summary>
internal sealed class ShapeSurvey
{
    private const int Lines = 1200,
        Steps = 20,
        Starts = 1000;

    private readonly Shape shape;
    private readonly PointsBuilder edges;

    public ShapeSurvey(Shape shape, RandomStream random)
    {
        this.shape = shape;
        int d = shape.Dimension;
        edges = new PointsBuilder(d);
        var search = new ZeroSearch(shape, random);
        Spacing = ZeroSearch.Spacing(shape.Box, Lines);
        List<Zeros> seeds = [];
        foreach (LevelSet levelSet in shape.LevelSets)
        {
            Points zeros = search.In(levelSet, shape.Inner, Lines, Steps, Starts);
            Points nearBends = search.NearTightBends(levelSet, zeros, Spacing);
            seeds.Add(Thinned(shape.Describe(levelSet, Points.Join(d, zeros, nearBends))));
        }

        if (shape is { Interface: not null, Domain: not null })
        {
            seeds.AddRange(BesideMeetings(Zeros.Join(d, seeds)));
        }

        for (int side = 0; side < 2 * d; side++)
        {
            (Zeros rim, Points probes) = SearchSide(search, side, random);
            seeds.Add(rim);
            SideProbes.Add(probes);
            IsWhole.Add(rim.Count == 0);
        }

        (Seeds, Edges) = (Thinned(Zeros.Join(d, seeds)), edges.ToPoints());
    }

    /// <summary>About the largest distance from a point of a surface to a seed.</summary>
    public double Spacing { get; }

    public Zeros Seeds { get; }

    /// <summary>
    /// For each side of the box, points of the domain in every part into which the surfaces divide it.
    /// </summary>
    public List<Points> SideProbes { get; } = [];

    /// <summary>For each side of the box, whether no surface divides it.</summary>
    public List<bool> IsWhole { get; } = [];

    /// <summary>Points where a surface meets the other or the box.</summary>
    public Points Edges { get; }

    /// <summary>
    /// Drops seeds outside the domain, and those that are all but the same as another in place and direction.
    /// </summary>
    public Zeros Thinned(Zeros seeds)
    {
        HashSet<long> taken = [];
        return seeds.Where(i =>
        {
            long cell = (long)seeds.Kinds[i];
            for (int k = 0; k < seeds.Dimension; k++)
            {
                cell = cell * 1_000_003 + (long)Math.Floor((seeds.Point(i)[k] - shape.Box.Lower[k]) / (0.4 * Spacing));
                cell = cell * 31 + (long)Math.Round(3 * seeds.Normal(i)[k]);
            }

            return seeds.Kinds[i] != ZeroKind.None && Vectors.Norm(seeds.Normal(i)) > 0.5 && taken.Add(cell);
        });
    }

    /// <summary>The part of a unit vector that is square to another.</summary>
    private static Point Across(Point vector, Point other) => vector.Moved(-Vectors.Dot(vector, other), other);

    private (Zeros Rim, Points Probes) SearchSide(ZeroSearch search, int side, RandomStream random)
    {
        int d = shape.Dimension;
        Box box = shape.Side(side);
        Zeros rim = Zeros.Join(
            d,
            [.. shape.LevelSets.Select(levelSet => shape.Describe(levelSet, search.In(levelSet, box, 80, Steps, 40)))]
        );

        // A surface that only touches the side does not divide it.
        rim = rim.Where(i => rim.Kinds[i] != ZeroKind.None && Math.Abs(rim.Normal(i)[side / 2]) < 1 - 1e-6);
        edges.AddRange(rim.Points);
        var probes = new PointsBuilder(d);
        probes.AddRange(box.Lattice(32, random));
        for (int i = 0; i < rim.Count; i++)
        {
            probes.Add(rim.Beside(i, 100 * shape.SurfaceOffset));
            probes.Add(rim.Beside(i, -100 * shape.SurfaceOffset));
        }

        return (rim, shape.InDomain(box.Clamp(probes.ToPoints())));
    }

    /// <summary>
    /// Seeds on both sides of where the interface meets the domain's boundary, so that narrow faces there have some.
    /// </summary>
    private Zeros[] BesideMeetings(Zeros seeds)
    {
        int d = shape.Dimension;
        (LevelSet first, LevelSet second) = (shape.Interface!, shape.Domain!);
        Points points = seeds.Points.Pick(EvenSpread.Indices(seeds.Count, 600));
        PointsBuilder onFirst = new(d),
            onSecond = new(d);
        for (int step = 0; step < 14 && points.Count > 0; step++)
        {
            Jet f = first.Evaluate(points, 1),
                g = second.Evaluate(points, 1);
            Points firstNormals = f.GradientVectors.Normalised(),
                secondNormals = g.GradientVectors.Normalised();
            var next = new PointsBuilder(d);
            for (int i = 0; i < f.Count; i++)
            {
                double a = f.Values[i] / Vectors.Norm(f.Gradient(i)),
                    b = g.Values[i] / Vectors.Norm(g.Gradient(i));
                Point alongSecond = Across(firstNormals[i], secondNormals[i]),
                    alongFirst = Across(secondNormals[i], firstNormals[i]);
                double sineSquared = Vectors.Dot(alongFirst, alongFirst),
                    aside = 100 * shape.SurfaceOffset / Math.Sqrt(sineSquared);
                Point moved = points[i].Moved(-a / sineSquared, alongSecond).Moved(-b / sineSquared, alongFirst);
                if (!(sineSquared > 1e-5 && shape.Box.Holds(moved, Spacing)))
                {
                    continue;
                }

                if (Math.Abs(a) + Math.Abs(b) > shape.SurfaceOffset)
                {
                    next.Add(moved);
                }
                else if (shape.Inner.Holds(moved, -200 * shape.SurfaceOffset))
                {
                    edges.Add(moved);
                    onFirst.AddMoved(moved, -aside, alongFirst);
                    onSecond.AddMoved(moved, aside, alongSecond);
                    onSecond.AddMoved(moved, -aside, alongSecond);
                }
            }

            points = shape.Inner.Clamp(next.ToPoints());
        }

        return [Projected(first, onFirst.ToPoints()), Projected(second, onSecond.ToPoints())];
    }

    private Zeros Projected(LevelSet levelSet, Points points) =>
        shape.Describe(levelSet, levelSet.Project(points).Points);
}
