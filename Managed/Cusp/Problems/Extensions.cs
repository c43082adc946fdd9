using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>
/// What a problem has beyond a scalar beta and conditions that hold point by point. Only patches can solve for these.
/// </summary>
internal sealed record Extensions
{
    public const string AxisRole = "the axis";

    public required bool IsAxisymmetric { get; init; }

    /// <summary>The faces on the axis of symmetry.</summary>
    public required HashSet<Face> Axis { get; init; }

    public required bool HasTensors { get; init; }

    public required Source[] Sources { get; init; }

    public required Electrodes Electrodes { get; init; }

    public required OpenSpace? Open { get; init; }

    public required PeriodicCell? Periodic { get; init; }

    /// <summary>The rise of u over a periodic cell, along each of its axes.</summary>
    public double[] Drops
    {
        get => field ?? Periodic?.Drops ?? [];
        private init;
    }

    public bool IsEmpty => !InWords().Any();

    /// <summary>The measure of the solid for each unit of the geometry's own, at a distance from the y axis.</summary>
    public double Girth(double radius) => IsAxisymmetric ? Math.Tau * Math.Max(0, radius) : 1;

    /// <summary>
    /// Whether u goes on beyond a face of the boundary: into open space, or at the far side of a cell.
    /// </summary>
    public bool GoesOnBeyond(Face face) => Open?.Faces.Contains(face) == true || Periodic?.SideOf(face) is not null;

    /// <summary>The same with nothing that drives u.</summary>
    public Extensions Unloaded() =>
        this with
        {
            Sources = [],
            Electrodes = Electrodes.Unloaded(),
            Open = Open is null ? null : Open with { Level = 0, Gradient = default },
            Drops = Vectors.Scale(0, Drops),
        };

    /// <summary>Refuses them by name.</summary>
    /// <param name="solver">What cannot solve for them.</param>
    /// <param name="remedy">A sentence on the way out.</param>
    public void Refuse(string solver, string remedy)
    {
        if (!IsEmpty)
        {
            throw new CuspException($"{solver} does not support {Names.List(InWords())}. {remedy}");
        }
    }

    private IEnumerable<string> InWords() =>
        new (bool IsUsed, string Words)[]
        {
            (IsAxisymmetric, "axisymmetric problems"),
            (HasTensors, "a tensor beta"),
            (Sources.Length > 0, "point sources"),
            (Electrodes.Floating.Length > 0, "total_flux"),
            (Electrodes.Terminals.Length > 0, "a matrix of terminals"),
            (Open is not null, "open boundaries"),
            (Periodic is not null, "periodic cells"),
        }
            .Where(each => each.IsUsed)
            .Select(each => each.Words);
}
