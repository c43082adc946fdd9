using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Links;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>A facet's points in one stage, with the indices of its patches. Plus is -1 on the boundary.</summary>
internal sealed record FacetRule(Facet Facet, RuleOrder Order, int Minus, int Plus, RimPoint[] Points)
{
    public Face? Face => Facet.Face;

    /// <summary>
    /// What has the other side's values: the plus patch, the patch behind a seam's twin, or the exterior. Otherwise -1.
    /// </summary>
    public required int Beyond { get; init; }

    /// <summary>The number of the electrode that it lies on, or -1.</summary>
    public required int Electrode { get; init; }

    /// <summary>Some point of it, with the value and outflow of u on each side.</summary>
    public RimPoint Imposed(RimPoint point, PatchExpansion[] expansions)
    {
        point.Impose(isMinus: true, expansions[Minus]);
        if (Plus >= 0)
        {
            point.Impose(isMinus: false, expansions[Plus]);
        }

        return point;
    }
}

/// <summary>A facet as one of its patches sees it.</summary>
internal readonly record struct RimPart(FacetRule Facet, bool IsMinus)
{
    public RimPoint[] Points => Facet.Points;

    /// <summary>The patch on the other side, or -1.</summary>
    public int Neighbour => IsMinus ? Facet.Beyond : Facet.Minus;
}

/// <summary>All that a stage solves for, with the values that it was given.</summary>
/// <param name="Expansions">u on each patch, less the singular terms of point sources.</param>
/// <param name="Exterior">u less its far value, beyond an open boundary.</param>
/// <param name="Levels">The value of each electrode.</param>
/// <param name="Drops">The rise of u over a periodic cell along each axis.</param>
internal sealed record StageSolution(
    PatchExpansion[] Expansions,
    PatchExpansion? Exterior,
    double[] Levels,
    double[] Drops
);

/// <summary>The patches of one stage, and the quadrature points of all the facets between and around them.</summary>
internal sealed class Skeleton
{
    /// <summary>The points of each facet, with the networks on its sides that they were made for.</summary>
    private readonly Dictionary<Facet, (LocalNetwork Minus, LocalNetwork? Plus, FacetRule Rule)> known = [];

    private readonly FacetRule[] linked;

    /// <param name="networks">One for each patch.</param>
    /// <param name="exterior">That beyond an open boundary, which is numbered after them.</param>
    /// <param name="facets">All of theirs.</param>
    /// <param name="extensions">The problem's.</param>
    /// <param name="previous">The stage before, whose points serve again where nothing beside them has changed.</param>
    /// <param name="orderOf">What the rule of a facet must resolve, given the higher of the degrees beside it.</param>
    /// <param name="workers">The threads.</param>
    public Skeleton(
        LocalNetwork[] networks,
        LocalNetwork? exterior,
        Facet[] facets,
        Extensions extensions,
        Skeleton? previous,
        Func<Facet, int, RuleOrder> orderOf,
        Workers workers
    )
    {
        (Networks, Exterior, Extensions) = (networks, exterior, extensions);
        Dictionary<Patch, int> indexOf = networks.Index().ToDictionary(pair => pair.Item.Patch, pair => pair.Index);
        Facets = new FacetRule[facets.Length];
        var isFresh = new bool[facets.Length];
        workers.Run(facets.Length, i =>
        {
            Facet facet = facets[i];
            (int minus, int plus) = (indexOf[facet.Minus], facet.Plus is null ? -1 : indexOf[facet.Plus]);
            int beyond =
                facet is SeamFacet seam ? indexOf[seam.Twin.Minus]
                : facet.Face is not null && extensions.GoesOnBeyond(facet.Face) ? networks.Length
                : plus;
            var before = previous?.known.GetValueOrDefault(facet) ?? default;
            isFresh[i] =
                !ReferenceEquals(before.Minus, networks[minus]) || !ReferenceEquals(before.Plus, NetworkOf(beyond));
            RuleOrder order = isFresh[i]
                ? orderOf(
                    facet is SeamFacet { Side.Sign: < 0 } low ? low.Twin : facet,
                    Math.Max(networks[minus].RuleDegree, networks.ElementAtOrDefault(beyond)?.RuleDegree ?? 0)
                )
                : before.Rule.Order;
            RimPoint[] points = isFresh[i]
                ? Array.ConvertAll(facet.Rule(order), at => new RimPoint { At = at })
                : before.Rule.Points;
            Facets[i] = new FacetRule(facet, order, minus, plus, points)
            {
                Beyond = beyond,
                Electrode = extensions.Electrodes.On(facet.Face),
            };
        });
        Fresh = [.. Facets.Where((_, i) => isFresh[i])];
        linked = Array.FindAll(Facets, facet => facet.Electrode >= 0 || facet.Facet is SeamFacet);
        Rims = [.. Enumerable.Range(0, networks.Length + (exterior is null ? 0 : 1)).Select(_ => new List<RimPart>())];
        foreach (FacetRule facet in Facets)
        {
            known[facet.Facet] = (networks[facet.Minus], NetworkOf(facet.Beyond), facet);
            Rims[facet.Minus].Add(new RimPart(facet, true));
            if (facet is { Beyond: >= 0, Facet: not SeamFacet })
            {
                Rims[facet.Beyond].Add(new RimPart(facet, false));
            }
        }
    }

    public LocalNetwork[] Networks { get; }

    public LocalNetwork? Exterior { get; }

    public Extensions Extensions { get; }

    public FacetRule[] Facets { get; }

    /// <summary>The facets round each patch, and last those of any exterior.</summary>
    public List<RimPart>[] Rims { get; }

    /// <summary>The facets whose conditions and impedances are still to be filled in.</summary>
    public FacetRule[] Fresh { get; }

    public LocalNetwork? NetworkOf(int index) =>
        index == Networks.Length ? Exterior : Networks.ElementAtOrDefault(index);

    /// <summary>The same facet as the patch on its other side sees it.</summary>
    public RimPart Opposite(RimPart part) =>
        part.Facet.Facet is SeamFacet seam
            ? new RimPart(known[seam.Twin].Rule, true)
            : part with
            {
                IsMinus = !part.IsMinus,
            };

    /// <summary>Those at a patch's corner, once the conditions have been read.</summary>
    public CornerTie[] TiesOf(int patch) => patch < Networks.Length ? CornerTie.Of(this, patch) : [];

    /// <summary>Gives every point the values and outflows of a solution.</summary>
    public void Impose(StageSolution solution, Workers workers)
    {
        workers.Run(Rims.Length, patch =>
        {
            foreach (RimPart part in Rims[patch])
            {
                foreach (ref RimPoint point in part.Points.AsSpan())
                {
                    point.Impose(part.IsMinus, solution.Expansions.ElementAtOrDefault(patch) ?? solution.Exterior!);
                }
            }
        });
        Link(solution.Levels, solution.Drops);
    }

    /// <summary>
    /// Once the patches have left their values, passes on those of the electrodes and across the seams.
    /// </summary>
    public void Link(double[] levels, double[] drops)
    {
        foreach (FacetRule facet in linked)
        {
            RimPoint[]? twins = facet.Facet is SeamFacet ? Opposite(new RimPart(facet, true)).Points : null;
            double level = facet.Facet is SeamFacet { Side: var side }
                ? side.Sign * drops[side.Index]
                : levels[facet.Electrode];
            for (int i = 0; i < facet.Points.Length; i++)
            {
                ref RimPoint point = ref facet.Points[i];
                point.Level = level;
                if (twins is not null)
                {
                    (point.Plus.Value, point.Plus.Outflow) = (twins[i].Minus.Value + level, twins[i].Minus.Outflow);
                }
            }
        }
    }

    /// <summary>Sets the impedances and admittances of a facet's points, whose conditions have been read.</summary>
    public void Weigh(FacetRule facet)
    {
        // The exterior takes those of the patch within.
        LocalNetwork? beyond = facet.Beyond == Networks.Length ? Networks[facet.Minus] : NetworkOf(facet.Beyond);
        var shift = (facet.Facet as SeamFacet)?.Side.Shift ?? default;
        foreach (ref RimPoint point in facet.Points.AsSpan())
        {
            Networks[facet.Minus].Weigh(ref point.Minus, point.At, facet.Face is null);
            beyond?.Weigh(ref point.Plus, point.At with { Position = point.At.Position + shift }, facet.Face is null);

            // A Robin condition that feeds u must not cancel the impedance.
            if (point.A * point.B < 0)
            {
                point.Minus.Impedance = Math.Max(point.Minus.Impedance, -2 * point.Minus.Beta * point.A / point.B);
            }
        }
    }
}
