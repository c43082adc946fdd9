using Cusp.Geometries.Primitives;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Cells;

/// <summary>One wedge of a singular edge, as a 3D patch on or near it sees it.</summary>
/// <param name="Edge">The edge.</param>
/// <param name="Wedge">The wedge of the patch's piece.</param>
/// <param name="Chart">Along the line or circle that follows the edge there.</param>
/// <param name="Distance">From the patch; 0 only if the edge is part of its rim.</param>
internal sealed record NearbyEdge(SingularEdge Edge, EdgeWedge Wedge, EdgeChart Chart, double Distance)
{
    /// <summary>How far the edge strays from that line or circle.</summary>
    public double Blur { get; init; }

    /// <summary>Whether the patch takes the wedge's singular functions.</summary>
    public bool HasUnits { get; init; }

    /// <summary>
    /// The angle from the chart's z axis to the far side of the units' branch cut. It is a half turn if they are
    /// singular along the whole line, and less if they stop at a vertex, which is then the chart's origin.
    /// </summary>
    public double Sweep { get; init; } = Math.PI;

    /// <summary>Whether it is the free rim of a slit, and the patch goes all the way round it.</summary>
    public bool IsWrapped { get; init; }

    public bool IsHalfLine => Sweep < Math.PI;

    public bool Touches => Distance == 0;

    /// <summary>Whether the given values of u have a step along it, on the patch's rim.</summary>
    public bool IsStep => Touches && Exponent == 0;

    /// <summary>
    /// More than a point that is meant to be on a step can be from the chart's axis; 0 for other edges.
    /// </summary>
    public double StepWidth =>
        IsStep ? 3 * (Blur + Edge.Path.Uncertainty) + 1e-11 * Edge.Path.Length + 1e-13 * Chart.Origin.Length : 0;

    /// <summary>The least exponent of its units.</summary>
    public double Exponent => Wedge.Modes[0].Exponent;

    /// <summary>The distance of a point from where its units are singular, as far as that is known.</summary>
    public double DistanceTo(Vector3D point) =>
        Blur
        + (
            IsHalfLine && (point - Chart.Origin).Dot(Chart.Tangent) < 0
                ? (point - Chart.Origin).Length
                : Chart.Distance(point)
        );
}

/// <summary>Multipoles outside a patch that stand for the singularity of a vertex.</summary>
/// <param name="Centre">Their centre.</param>
/// <param name="Distance">About its distance from the patch.</param>
/// <param name="Orders">The highest order; 0 for a monopole.</param>
/// <param name="Vertex">The vertex.</param>
internal sealed record Pole(Vector3D Centre, double Distance, int Orders, Vector3D Vertex)
{
    /// <summary>Whether a step in the given values of u ends at the vertex, so that u has many values there.</summary>
    public bool EndsStep { get; init; }
}
