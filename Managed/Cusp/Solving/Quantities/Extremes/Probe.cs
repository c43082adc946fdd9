using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Solving;

/// <summary>A place where u is known.</summary>
/// <param name="Value">u.</param>
/// <param name="Position">The place.</param>
/// <param name="Piece">The piece whose u it is.</param>
/// <param name="Reach">A length within which u is unlikely to have two peaks.</param>
internal readonly record struct Probe(double Value, Point Position, int Piece, double Reach)
{
    /// <summary>The face that it is on, if any.</summary>
    public Face? Face { get; init; }

    /// <summary>On a face, the normal that points out of the piece.</summary>
    public Point Outward { get; init; }
}
