using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Adaptivity;

/// <summary>
/// The residuals of one patch, each scaled to about the error in u that it causes. The coupling has made them
/// orthogonal to the patch's functions, so they oscillate at the scale of its degree, and their effect is local.
/// </summary>
internal sealed class PatchResiduals
{
    /// <summary>
    /// The least share of a facet's residual that is laid to each side. Beside an edge the poor conductor's residuals
    /// fall slowly, and a tenth of them would have the good one refined for nothing.
    /// </summary>
    private const double LeastBlame = 0.1,
        LeastBlameAtEdges = 0.01;

    /// <summary>
    /// At a vertex both sides of a face err alike, so that u is off by up to this many times the misfit.
    /// </summary>
    private const double VertexWeight = 2;

    /// <summary>u is read at one in this many of the points inside.</summary>
    private const int Stride = 7;

    private readonly double leastBlame;

    public PatchResiduals(Skeleton skeleton, int patch, PatchExpansion[] expansions)
    {
        (LocalNetwork network, List<RimPart> rim, PatchExpansion expansion) = (
            skeleton.Networks[patch],
            skeleton.Rims[patch],
            expansions[patch]
        );
        leastBlame = network.Patch.Edges.Length > 0 ? LeastBlameAtEdges : LeastBlame;
        double onFaces =
            network.Patch.Vertices.Length > 0 && Array.Exists(network.Patch.Edges, edge => edge.Edge.IsSevere)
                ? VertexWeight
                : 1;
        foreach (RimPart part in rim)
        {
            double blamed = 0;
            foreach (ref readonly RimPoint point in part.Points.AsSpan())
            {
                blamed = Math.Max(blamed, AddOnRim(point, part.IsMinus, part.Facet.Face is null ? 1 : onFaces));
            }

            Blames.Add((blamed, part.Facet.Face is null ? part.Neighbour : -1));
        }

        foreach (CornerTie tie in skeleton.TiesOf(patch))
        {
            double gap = Math.Abs(tie.Misfit(expansions));
            LargestOfValues = Math.Max(LargestOfValues, tie.Plus < 0 ? gap : gap / 2);
            Blames.Add((Add(tie.Corner, gap, gap), -1));
        }

        if (network.Sample is InteriorSample sample)
        {
            InteriorResiduals inside = network.ResidualsOf(expansion);
            Blames.Add((Add(inside.WorstPlace, inside.Largest, inside.Largest), -1));
            (SumOfSquares, Count) = (SumOfSquares + inside.SumOfSquares, Count + sample.F.Length);
            Inside =
            [
                .. sample
                    .Rule.Positions.Where((_, i) => i % Stride == 0)
                    .Select(point => (point, expansion.At(point, 0).Value)),
            ];
            Array.ForEach(Inside, probe => AddValue(probe.Value));
        }
        else if (network.Source != 0)
        {
            Array.ForEach(network.Patch.Interior(3).Positions, point => AddValue(expansion.At(point, 0).Value));
        }
    }

    /// <summary>
    /// The largest of them that this patch is to blame for, on each facet and inside, with the patch behind a wall or
    /// -1.
    /// </summary>
    public List<(double Size, int BehindWall)> Blames { get; } = [];

    public double Largest { get; private set; }

    public Vector3D WorstPlace { get; private set; }

    /// <summary>The largest misfit of a given value or jump of u.</summary>
    public double LargestOfValues { get; private set; }

    /// <summary>About the largest value or jump of u that the data gives.</summary>
    public double LargestGiven { get; private set; }

    public double SumOfSquares { get; private set; }

    public int Count { get; private set; }

    /// <summary>Their root mean square.</summary>
    public double Typical => Math.Sqrt(SumOfSquares / Count);

    public double Lowest { get; private set; } = double.PositiveInfinity;

    public double Highest { get; private set; } = double.NegativeInfinity;

    /// <summary>u at some of the points that the patch was trained on.</summary>
    public (Vector3D Place, double Value)[] Inside { get; private set; } = [];

    /// <summary>The two residuals of a point as errors in u, and how nearly the first is itself one.</summary>
    public static (double OfValue, double OfFlux, double ValueShare) Scaled(in RimPoint point)
    {
        (double minus, double plus) = (point.Minus.Admittance, point.Plus.Admittance);
        if (point.IsBoundary)
        {
            double size = Math.Abs(point.A) + Math.Abs(point.B) * minus / point.Minus.Beta;
            return (point.ValueResidual / size, 0, Math.Abs(point.A) / size);
        }

        double share = 1 / (1 + point.Resistance * minus * plus / (minus + plus));
        return (share * point.ValueResidual, point.FluxResidual / (minus + plus), share);
    }

    /// <returns>What this patch is to blame for.</returns>
    private double AddOnRim(in RimPoint point, bool isMinus, double weight)
    {
        (double ofValue, double ofFlux, double valueShare) = Scaled(point);
        (ofValue, ofFlux) = (Math.Abs(ofValue), Math.Abs(ofFlux));

        // The side of the smaller impedance follows the other's values, and the other matches its flux.
        double stiff = point.Side(isMinus).Impedance / (point.Minus.Impedance + point.Plus.Impedance);
        double Blame(double share) => Math.Clamp(2 * share, leastBlame, 1);
        double blamed = point.IsBoundary
                ? (1 + (weight - 1) * valueShare) * ofValue
                : Math.Max(weight * Blame(1 - stiff) * ofValue, Blame(stiff) * ofFlux),
            misfit = Math.Abs(point.Misfit(isMinus));
        blamed = Math.Max(weight * misfit, blamed);
        LargestOfValues = Math.Max(LargestOfValues, valueShare * ofValue / (point.IsBoundary ? 1 : 2));
        double given = point.IsBoundary && point.A != 0 ? point.Jump / point.A + point.Level : point.Jump;
        LargestGiven = Math.Max(LargestGiven, valueShare * valueShare * Math.Abs(given));
        AddValue(point.Side(isMinus).Value);
        return Add(point.At.Position, Math.Max(blamed, Math.Max(ofValue, ofFlux)), blamed);
    }

    private double Add(Vector3D place, double size, double blamed)
    {
        (size, blamed) = double.IsNaN(size) ? (double.PositiveInfinity, double.PositiveInfinity) : (size, blamed);
        (Largest, WorstPlace) = size > Largest ? (size, place) : (Largest, WorstPlace);
        (SumOfSquares, Count) = (SumOfSquares + size * size, Count + 1);
        return blamed;
    }

    private void AddValue(double value) => (Lowest, Highest) = (Math.Min(Lowest, value), Math.Max(Highest, value));
}
