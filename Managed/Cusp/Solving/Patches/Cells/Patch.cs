using System.Numerics;
using Cusp.Geometries.Primitives;

namespace Cusp.Solving.Patches.Cells;

/// <summary>A quadrature rule inside a patch, with positive weights.</summary>
/// <param name="Positions">All are inside the piece, where its data is defined.</param>
/// <param name="Weights">The area or volume that each stands for.</param>
/// <param name="LineLength">Each run of this many points is a Gauss rule across the patch, along its last axis.</param>
internal sealed record InteriorRule(Vector3D[] Positions, double[] Weights, int LineLength)
{
    /// <summary>The weights of the residuals in local training, if some points are there for that alone.</summary>
    public double[]? TrainingWeights { get; init; }
}

/// <summary>A nearly round hole in a piece. The ball of this radius lies within it.</summary>
internal record Hole(Vector3D Centre, double Radius)
{
    /// <summary>
    /// Polynomials suffice on a patch that is further from the centre than this share of its own radius.
    /// </summary>
    private const double Reach = 0.95;

    public virtual bool IsNear(PatchFrame frame) => frame.Distance(Centre) < Reach * frame.Radius;

    /// <summary>
    /// How many orders of its multipoles go with polynomials of some degree. They converge about twice as fast as the
    /// polynomials, and the higher ones die away sooner.
    /// </summary>
    public virtual int Orders(PatchFrame frame, int degree) =>
        (int)
            Math.Ceiling(
                Math.Min(degree, 3 + degree / 2.0) * Math.Sqrt(Radius / Math.Max(Radius, 1.5 * frame.Distance(Centre)))
            );
}

/// <summary>A vertex on the rim of a 2D patch, where u may be singular.</summary>
/// <param name="Position">The vertex.</param>
/// <param name="Exponents">The powers of the distance that the angles and coefficients admit, in rising order.</param>
/// <param name="DataJumps">Whether the given values of u disagree there, so that u depends on the angle.</param>
/// <param name="Facing">A unit vector such that the opposite ray misses the patch, or null if there is none.</param>
internal sealed record Apex(Vector3D Position, double[] Exponents, bool DataJumps, Vector3D? Facing)
{
    /// <summary>By how much they disagree, if it is one face's formula that steps there.</summary>
    public double StepWithinFace { get; init; }

    /// <summary>Any exponents that are complex. Their real parts are among the others.</summary>
    public Complex[] Spirals { get; init; } = [];

    /// <summary>
    /// Whether it is on the axis of a solid of revolution, so that its exponents are those of a cone.
    /// </summary>
    public bool IsTip { get; init; }
}

/// <summary>A connected part of a piece within one cell.</summary>
internal abstract class Patch(int piece)
{
    public int Piece => piece;

    public abstract PatchFrame Frame { get; }

    /// <summary>Its area or volume.</summary>
    public abstract double Measure { get; }

    /// <summary>Its whole surface. Dividing a neighbour divides these too.</summary>
    public abstract IEnumerable<Facet> Facets { get; }

    /// <summary>The holes in it that are round enough for multipoles at their centres.</summary>
    public abstract IEnumerable<Hole> RoundHoles { get; }

    /// <summary>Its only hole, if that is round enough for multipoles at its centre.</summary>
    public abstract Hole? Hole { get; }

    /// <summary>The round holes of its piece that are in it, cut by its walls or close by.</summary>
    public Hole[] NearbyHoles { get; set; } = [];

    /// <summary>Its only corner, if it has one.</summary>
    public virtual Apex? Apex => null;

    /// <summary>In 3D, the singular edges of its piece that are on its rim or close by.</summary>
    public virtual NearbyEdge[] Edges => [];

    /// <summary>
    /// Whether severe edges make u far from smooth in it. They do not in a whole, stout piece that they all shield,
    /// such as a block of metal in a plastic.
    /// </summary>
    public bool IsRough =>
        Array.Exists(Edges, edge => edge.Edge.IsSevere)
        && !(
            Generation == 0
            && NearbyHoles.Length == 0
            && Frame.Radius < 4 * Frame.HalfWidths[^1]
            && Edges.All(edge => edge.Wedge.IsShielded || !edge.Edge.IsSevere)
        );

    /// <summary>The centres of the multipoles that it takes for a vertex.</summary>
    public virtual Pole[] Poles => [];

    /// <summary>The nearest of the poles that crowd towards a vertex on it, if there are any.</summary>
    public Pole? InnermostPole => Poles is [.., Pole pole] && pole.Centre != pole.Vertex ? pole : null;

    /// <summary>Whether it holds a vertex where a step in the given values of u ends.</summary>
    public bool HasStepAtVertex => InnermostPole is { EndsStep: true };

    /// <summary>The ends of those edges that lie on it, those of severe ones first.</summary>
    public virtual Vector3D[] Vertices => [];

    /// <summary>
    /// Whether a small basis suits its shape: it is not far from convex, but for at most one <see cref="Hole"/> or
    /// <see cref="Apex"/>.
    /// </summary>
    public abstract bool IsSimple { get; }

    /// <summary>
    /// Twice its measure over that of its faces: the thickness of a layer, and large where it has few faces.
    /// </summary>
    public virtual double Thickness => double.PositiveInfinity;

    /// <summary>The number of cuts that made it.</summary>
    public int Generation { get; set; }

    /// <summary>How it was divided; null while it is in use.</summary>
    public Division? Division { get; set; }

    /// <summary>
    /// Its mean thickness along a unit vector n: twice its measure over the integral of (n . normal)^2 on its surface.
    /// </summary>
    public abstract double Depth(Vector3D direction);

    /// <summary>A rule with about <paramref name="order"/> points across the patch each way. Thread-safe.</summary>
    public abstract InteriorRule Interior(int order);

    /// <summary>A rule with any further points that training at a degree needs beside its multipoles.</summary>
    public virtual InteriorRule ForTraining(InteriorRule rule, int degree) => rule;

    /// <summary>The parts of the geometry's faces that bound it.</summary>
    public abstract Outline Outline();
}

/// <summary>The connected parts of a patch on each side of a cut.</summary>
internal sealed record Division(Cut Cut, Part[] Below, Part[] Above);

/// <summary>A patch, with the outline that tells it from others on its side of a cut, if there are any.</summary>
internal sealed record Part(Patch Patch, Outline? Outline);
