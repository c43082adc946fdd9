namespace Cusp.Geometries;

/// <summary>A connected part of the domain that lies in one material. The solution is smooth inside it.</summary>
/// <param name="Names">The regions that hold it, most specific first. Never empty.</param>
/// <param name="Measure">Its length, area or volume; for a mesh, as meshed.</param>
/// <param name="Lower">The low corner of a box that holds it tightly.</param>
/// <param name="Upper">The high corner of that box.</param>
/// <param name="InsidePoint">A point well inside it.</param>
internal sealed record Piece(string[] Names, double Measure, double[] Lower, double[] Upper, double[] InsidePoint);
