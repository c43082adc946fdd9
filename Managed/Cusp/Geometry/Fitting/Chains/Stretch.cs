using System.Numerics;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Fitting.Chains;

/// <summary>Nodes in order along a curve.</summary>
/// <param name="Nodes">On a loop, the last is the first again.</param>
/// <param name="IsLoop">Whether the curve runs on through its first node.</param>
internal sealed record Stretch(Complex[] Nodes, bool IsLoop)
{
    /// <summary>
    /// Whether the file says that the nodes lie on curves of its model, so that they are not a polygon's corners.
    /// </summary>
    public bool IsOnModelCurve { get; init; }

    /// <summary>Whether nothing at all speaks against the nodes being a polygon's corners.</summary>
    public bool IsUnvouched { get; init; }

    /// <summary>The number of intervals between nodes.</summary>
    public int Count => Nodes.Length - 1;

    /// <summary>A loop takes any index.</summary>
    public Complex this[int i] => Nodes[IsLoop ? (i % Count + Count) % Count : i];

    /// <summary>The nodes that have a neighbour on each side.</summary>
    public IEnumerable<int> Inner => IsLoop ? Enumerable.Range(0, Count) : Enumerable.Range(1, Count - 1);

    public bool IsInner(int i) => IsLoop || (i > 0 && i < Count);

    /// <summary>The vector from a node to the next.</summary>
    public Complex Chord(int i) => this[i + 1] - this[i];

    /// <summary>The angle turned to the left at an inner node.</summary>
    public double Turn(int i) => Chord(i - 1).AngleTo(Chord(i));

    /// <summary>That of the circle through an inner node and its neighbours.</summary>
    public double Curvature(int i) =>
        2 * Chord(i - 1).Unit().Cross(Chord(i).Unit()) / (this[i + 1] - this[i - 1]).Length();

    /// <summary>About how far a smooth curve lies to the right of the chords at an inner node.</summary>
    public double Sagitta(int i) => Turn(i) * Math.Max(Chord(i - 1).Length(), Chord(i).Length()) / 8;

    public Stretch Between(int first, int last) =>
        new([.. Enumerable.Range(first, last - first + 1).Select(i => this[i])], false);
}
