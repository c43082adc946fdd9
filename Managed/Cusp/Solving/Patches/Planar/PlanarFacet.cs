using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Planar;

/// <summary>Where facets meet. Nodes are told apart by identity, never by position.</summary>
/// <param name="position">The place.</param>
/// <param name="singularity">How u may behave here, at a vertex of the geometry or a break of the data.</param>
internal sealed class Node(Complex position, Apex? singularity = null)
{
    public Complex Position => position;

    public Apex? Singularity => singularity;
}

/// <summary>A stretch between two nodes, with its minus patch on the left.</summary>
internal sealed class PlanarFacet(Stretch stretch, Node start, Node end) : Facet(stretch.Track.Curve)
{
    public Stretch Stretch => stretch;

    public Node Start => start;

    public Node End => end;

    public override FacetPoint[] Rule(RuleOrder order) => new CurveRule(this, order).Points();

    /// <summary>
    /// Takes its place in both its patches with shorter facets, which meet at some rising parameters.
    /// </summary>
    public void Subdivide(IReadOnlyList<double> places)
    {
        double[] stops = [stretch.From, .. places, stretch.To];
        Node[] nodes = [start, .. places.Select(t => new Node(stretch.Track.At(t).Position)), end];
        PlanarFacet[] parts = new PlanarFacet[places.Count + 1];
        for (int i = 0; i < parts.Length; i++)
        {
            var part = new Stretch(stretch.Track, stops[i], stops[i + 1]);
            parts[i] = new PlanarFacet(part, nodes[i], nodes[i + 1]) { Minus = Minus, Plus = Plus };
        }

        ((PlanarPatch)Minus).Replace(new Side(this, true), [.. parts.Select(part => new Side(part, true))]);
        (Plus as PlanarPatch)?.Replace(
            new Side(this, false),
            [.. Enumerable.Reverse(parts).Select(part => new Side(part, false))]
        );
    }
}

/// <summary>A facet as one of its patches runs along it, with the patch on the left.</summary>
internal readonly record struct Side(PlanarFacet Facet, bool IsForward)
{
    public Stretch Stretch => Facet.Stretch;

    public Node Start => IsForward ? Facet.Start : Facet.End;

    public Node End => IsForward ? Facet.End : Facet.Start;

    public Side Reversed => new(Facet, !IsForward);

    public int Sign => IsForward ? 1 : -1;

    public bool IsSlit => Stretch.Track.Curve is { IsSlit: true };

    /// <summary>How far it turns away from the patch.</summary>
    public double Concavity => IsForward ? Stretch.RightTurn : Stretch.LeftTurn;

    /// <summary>Its stations, from its start.</summary>
    public IEnumerable<Complex> Polygon =>
        (IsForward ? Stretch.Points : Enumerable.Reverse(Stretch.Points)).Select(point => point.Position);

    /// <summary>Its direction at its start.</summary>
    public Complex Heading => (IsForward ? Stretch.Points[0].Velocity : -Stretch.Points[^1].Velocity).Unit();

    /// <summary>Whether it goes back along the other side of the slit by which another has arrived.</summary>
    public bool Retraces(Side arriving) =>
        IsSlit
        && arriving.IsSlit
        && Math.Min(Stretch.Length, arriving.Stretch.Length) / 2 is double way
        && (Chord(way) - arriving.Reversed.Chord(way)).Length() < 1e-6 * way;

    /// <summary>From its start to the place about a given distance along it.</summary>
    public Complex Chord(double distance) =>
        Stretch.Track.At(IsForward ? Stretch.From + distance : Stretch.To - distance).Position - Start.Position;
}
