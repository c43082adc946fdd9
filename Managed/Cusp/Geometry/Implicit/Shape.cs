using Cusp.Foundation;
using Cusp.Geometries.LevelSets;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>Which level set a point of a surface is on, and what lies beside it.</summary>
internal enum ZeroKind
{
    /// <summary>On the interface, but outside the domain.</summary>
    None = -1,
    Interface,
    BoundaryOfMinus,
    BoundaryOfPlus,
}

/// <summary>
/// A box with an interface and a domain, either of which may be missing. It knows signs, and nothing of pieces.
/// </summary>
/// <param name="Box">The box.</param>
/// <param name="Interface">Negative in the region "minus".</param>
/// <param name="Domain">Negative in the part of the box that is kept.</param>
internal sealed record Shape(Box Box, LevelSet? Interface, LevelSet? Domain)
{
    public const int Minus = 0,
        Plus = 1;

    /// <summary>The name of the boundary where the domain's level set is zero.</summary>
    public const string DomainName = "domain";

    public int Dimension => Box.Dimension;

    public double Size { get; } = Box.Diagonal;

    /// <summary>
    /// The box, very slightly shrunk. Its sides stand for the box's, so that a surface lying in one
    /// of those is not seen.
    /// </summary>
    public Box Inner { get; } =
        Box.Padded(
            -Math.Min(
                1e-11 * Box.Diagonal + 1e-15 * Vectors.MaxAbs([.. Box.Lower, .. Box.Upper]),
                0.01 * Box.Lower.Zip(Box.Upper, (low, high) => high - low).Min()
            )
        );

    public LevelSet[] LevelSets => [.. new[] { Interface, Domain }.OfType<LevelSet>()];

    /// <summary>A step that surely leaves a surface, and is too short to reach another.</summary>
    public double SurfaceOffset => 1e-6 * Size;

    public static string[] NamesOf(int region) => [region == Minus ? "minus" : "plus"];

    /// <summary>"xmin" for side 0, "xmax" for side 1, and so on; above three dimensions "x1min".</summary>
    public static string NameOfSide(int side, int dimension) =>
        Words.Axis(side / 2, dimension) + (side % 2 == 0 ? "min" : "max");

    public static Shape Read(ArchiveReader reader)
    {
        int dimension = reader.ReadInt(1, Limits.Dimension);
        LevelSet? Optional() => reader.ReadBool() ? LevelSetArchive.Read(reader, dimension) : null;
        var shape = new Shape(Box.Read(reader, dimension), Optional(), Optional());
        reader.Require(shape.Box.FreeAxes.Length == dimension, "the box is flat");
        return shape;
    }

    /// <summary>Dips are followed until they are narrower than <see cref="SurfaceOffset"/>.</summary>
    public List<Crossing> Crossings(LevelSet levelSet, Segments segments, int steps) =>
        segments.Crossings(
            levelSet.Evaluate,
            steps,
            1e-2 * Math.Min(levelSet.Uncertainty, SurfaceOffset),
            halvings: 20
        );

    public LevelSet LevelSetOf(ZeroKind kind) => (kind == ZeroKind.Interface ? Interface : Domain)!;

    /// <summary>The level set that trims the zeros of the given one.</summary>
    public LevelSet? OtherThan(LevelSet levelSet) => levelSet == Interface ? Domain : Interface;

    /// <summary>The side of <see cref="Inner"/> with this number: twice its axis, plus one for the high end.</summary>
    public Box Side(int side) => Inner.Flattened(side / 2, (side % 2 == 0 ? Inner.Lower : Inner.Upper)[side / 2]);

    /// <summary>
    /// <see cref="Minus"/>, <see cref="Plus"/> or <see cref="Geometry.Outside"/> for each point of the box.
    /// </summary>
    public int[] Regions(Points points)
    {
        double[]? phi = Interface?.Evaluate(points, 0).Values,
            psi = Domain?.Evaluate(points, 0).Values;
        var regions = new int[points.Count];
        for (int i = 0; i < regions.Length; i++)
        {
            regions[i] =
                psi?[i] >= 0 ? Geometry.Outside
                : phi?[i] < 0 ? Minus
                : Plus;
        }

        return regions;
    }

    /// <summary>The given zeros of one of the level sets, with their normals and kinds.</summary>
    public Zeros Describe(LevelSet levelSet, Points points)
    {
        double[]? other = OtherThan(levelSet)?.Evaluate(points, 0).Values;
        var kinds = new ZeroKind[points.Count];
        for (int i = 0; i < kinds.Length; i++)
        {
            kinds[i] =
                levelSet == Interface
                    ? other?[i] >= 0
                        ? ZeroKind.None
                        : ZeroKind.Interface
                    : other?[i] < 0
                        ? ZeroKind.BoundaryOfMinus
                        : ZeroKind.BoundaryOfPlus;
        }

        return new Zeros(points, levelSet.Evaluate(points, 1).NormaliseGradients(), kinds);
    }

    /// <summary>
    /// In three dimensions, those of about so many points along the box's twelve edges that lie on the domain.
    /// </summary>
    public Points OnBoxEdges(int count, RandomStream random)
    {
        var points = new PointsBuilder(Dimension);
        for (int edge = 0; edge < 12 && Dimension == 3; edge++)
        {
            int along = edge / 4;
            Box line = Side(2 * ((along + 1) % 3) + edge % 2).Within(Side(2 * ((along + 2) % 3) + edge / 2 % 2));
            double totalLength = 4 * (Box.Width(0) + Box.Width(1) + Box.Width(2));
            points.AddRange(line.Lattice(1 + (int)(count * Box.Width(along) / totalLength), random));
        }

        return InDomain(points.ToPoints());
    }

    /// <summary>Those points of the box that the domain holds.</summary>
    public Points InDomain(Points points)
    {
        int[] regions = Regions(points);
        return points.Pick(i => regions[i] != Geometry.Outside);
    }

    /// <summary>Refuses level sets that leave nothing, or that divide nothing.</summary>
    public void RequireParts(bool hasPieces, bool hasInterface, Point insidePoint)
    {
        if (!hasPieces)
        {
            throw new CuspException(
                "domain is nowhere negative in the box, so there is nothing to solve on. "
                    + "It must be negative inside the domain."
            );
        }

        if (Interface is not null && !hasInterface)
        {
            string sign = Regions(insidePoint.AsPoints())[0] == Minus ? "negative" : "positive";
            throw new CuspException(
                $"the level set is {sign} all over the domain, so there is no interface. "
                    + "It must be negative on one side of the interface "
                    + "and positive on the other; check it against the box and its units."
            );
        }
    }

    public void Write(ArchiveWriter writer)
    {
        writer.Write(Dimension);
        Box.Write(writer);
        foreach (LevelSet? levelSet in new[] { Interface, Domain })
        {
            writer.Write(levelSet is not null);
            levelSet?.Write(writer);
        }
    }
}
