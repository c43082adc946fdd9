using Cusp.Geometries.Primitives;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>What a user asks of a cutaway. Whatever is left out is chosen.</summary>
internal sealed record Viewpoint
{
    /// <summary>The direction from the part to the viewer.</summary>
    public Vector3D? Towards { get; init; }

    /// <summary>The coordinates of planes across x, y and z to cut along; none leaves the part whole.</summary>
    public IReadOnlyDictionary<int, double>? Planes { get; init; }

    /// <summary>In place of planes, the tip of a corner to cut away along the part's own axes.</summary>
    public Vector3D? Corner { get; init; }

    /// <summary>The pieces to leave out.</summary>
    public IReadOnlySet<int> Hidden { get; init; } = new HashSet<int>();
}
