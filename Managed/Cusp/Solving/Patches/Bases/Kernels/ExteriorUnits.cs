using Cusp.Foundation;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Bases;

/// <summary>A plane across an axis, in which u - g is even (sign 1) or odd (sign -1).</summary>
internal sealed record Mirror(int Axis, double Position, int Sign)
{
    public Vector3D Reflect(Vector3D point) => point + 2 * (Position - point[Axis]) * Vector3D.Axis(Axis);
}

/// <summary>
/// Functions of the space outside a domain: sources inside it, with their images in its planes of symmetry. This is the
/// method of fundamental solutions (Kupradze and Aleksidze, 1964). In the plane, a u that stays bounded has no net
/// source; so there the first source is taken from each of the others, and a constant has its place.
/// </summary>
internal sealed class ExteriorUnits(FundamentalSolution kernel, Vector3D[] sources, Mirror[] mirrors) : DualUnits
{
    private readonly (Vector3D Place, int Sign)[][] images = Array.ConvertAll(sources, source =>
        mirrors.Aggregate<Mirror, (Vector3D Place, int Sign)[]>([(source, 1)], (all, mirror) =>
            [.. all, .. all.Select(own => (mirror.Reflect(own.Place), mirror.Sign * own.Sign))]
        )
    );

    public override int Count => sources.Length;

    public bool HasConstant { get; } =
        kernel is { Space: Space.Plane, Screening: 0 } && Array.TrueForAll(mirrors, mirror => mirror.Sign > 0);

    /// <summary>A solution is kept only for the domain.</summary>
    public override void Write(ArchiveWriter writer) => throw new NotSupportedException();

    protected override void Evaluate<T>(Vector3D point, Span<T> units)
    {
        for (int i = 0; i < sources.Length; i++)
        {
            units[i] = HasConstant && i > 0 ? -1 * units[0] : default;
            foreach ((Vector3D place, int sign) in images[i])
            {
                units[i] += kernel.At<T>(point, place, sign);
            }
        }

        units[0] = HasConstant ? T.Of(1, default) : units[0];
    }
}
