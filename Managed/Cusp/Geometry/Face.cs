using Cusp.Numerics;

namespace Cusp.Geometries;

/// <summary>
/// A smooth surface (a curve in 2D, a point in 1D) between two pieces, or between a piece and the outside.
/// </summary>
internal abstract class Face(int minus, int plus, string[] names)
{
    /// <summary>The piece behind the normal.</summary>
    public int Minus => minus;

    /// <summary>The piece in front of the normal, or <see cref="Geometry.Outside"/>.</summary>
    public int Plus => plus;

    public bool IsBoundary => plus == Geometry.Outside;

    /// <summary>
    /// Whether it is a side of a slit, a thin electrode or a wall: a boundary with the domain just in front of it too.
    /// Its geometry finds that out.
    /// </summary>
    public bool IsSlit { get; set; }

    /// <summary>The groups that hold this face; empty when it is untagged.</summary>
    public string[] Names => names;

    /// <summary>Its length or area; 1 for a point.</summary>
    public abstract double Measure { get; }

    /// <summary>The same face as a curve in 2D; null in other dimensions.</summary>
    public virtual PlaneCurve? Curve => null;

    /// <summary>Its names, and those of the rims of any holes among the pieces beside it.</summary>
    public string[] NamesBeside(IReadOnlyDictionary<int, string> holes) =>
        [.. names.Union(new[] { minus, plus }.Where(holes.ContainsKey).Select(piece => holes[piece]))];

    /// <summary>
    /// About <paramref name="count"/> points, spread evenly right up to the face's rim, and new at each call.
    /// </summary>
    public abstract SurfacePoints Sample(int count, RandomStream random);

    /// <summary>A high-order rule for smooth integrands, with at least about <paramref name="count"/> points.</summary>
    public abstract SurfacePoints Quadrature(int count);
}
