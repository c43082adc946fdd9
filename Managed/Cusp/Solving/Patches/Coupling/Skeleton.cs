using Cusp.Geometries;
using Cusp.Numerics;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Coupling;

/// <summary>A facet's points in one stage, with the indices of its patches. Plus is -1 on the boundary.</summary>
internal sealed record FacetRule(Facet Facet, RuleOrder Order, int Minus, int Plus, RimPoint[] Points)
{
    public Face? Face => Facet.Face;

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
    public int Neighbour => IsMinus ? Facet.Plus : Facet.Minus;
}

/// <summary>The patches of one stage, and the quadrature points of all the facets between and around them.</summary>
internal sealed class Skeleton
{
    /// <summary>The points of each facet, with the networks on its sides that they were made for.</summary>
    private readonly Dictionary<Facet, (LocalNetwork Minus, LocalNetwork? Plus, RimPoint[] Points)> known = [];

    /// <param name="networks">One for each patch.</param>
    /// <param name="previous">The stage before, whose points serve again where nothing beside them has changed.</param>
    /// <param name="orderOf">What the rule of a facet must resolve, given the higher of the degrees beside it.</param>
    /// <param name="workers">The threads.</param>
    public Skeleton(LocalNetwork[] networks, Skeleton? previous, Func<Facet, int, RuleOrder> orderOf, Workers workers)
    {
        Networks = networks;
        Dictionary<Patch, int> indexOf = networks.Index().ToDictionary(pair => pair.Item.Patch, pair => pair.Index);
        Facet[] facets = [.. networks.SelectMany(own => own.Patch.Facets.Where(facet => facet.Minus == own.Patch))];
        Facets = new FacetRule[facets.Length];
        var isFresh = new bool[facets.Length];
        workers.Run(facets.Length, i =>
        {
            Facet facet = facets[i];
            (int minus, int plus) = (indexOf[facet.Minus], facet.Plus is null ? -1 : indexOf[facet.Plus]);
            LocalNetwork? beyond = networks.ElementAtOrDefault(plus);
            var before = previous?.known.GetValueOrDefault(facet) ?? default;
            isFresh[i] = !ReferenceEquals(before.Minus, networks[minus]) || !ReferenceEquals(before.Plus, beyond);
            RuleOrder order = orderOf(facet, Math.Max(networks[minus].RuleDegree, beyond?.RuleDegree ?? 0));
            RimPoint[] points = isFresh[i]
                ? Array.ConvertAll(facet.Rule(order), at => new RimPoint { At = at })
                : before.Points;
            Facets[i] = new FacetRule(facet, order, minus, plus, points);
        });
        Fresh = [.. Facets.Where((_, i) => isFresh[i])];
        foreach ((Facet facet, FacetRule rule) in facets.Zip(Facets))
        {
            known[facet] = (networks[rule.Minus], networks.ElementAtOrDefault(rule.Plus), rule.Points);
        }

        Rims = [.. networks.Select(_ => new List<RimPart>())];
        foreach (FacetRule facet in Facets)
        {
            Rims[facet.Minus].Add(new RimPart(facet, true));
            if (facet.Plus >= 0)
            {
                Rims[facet.Plus].Add(new RimPart(facet, false));
            }
        }
    }

    public LocalNetwork[] Networks { get; }

    public FacetRule[] Facets { get; }

    /// <summary>The facets round each patch.</summary>
    public List<RimPart>[] Rims { get; }

    /// <summary>The facets whose conditions and impedances are still to be filled in.</summary>
    public FacetRule[] Fresh { get; }

    /// <summary>Those at a patch's corner, once the conditions have been read.</summary>
    public CornerTie[] TiesOf(int patch) => CornerTie.Of(Networks[patch], Rims[patch], Networks);

    /// <summary>Gives a patch's side of each point of its rim the value and outflow of an expansion.</summary>
    public void Impose(int patch, PatchExpansion expansion)
    {
        foreach (RimPart part in Rims[patch])
        {
            foreach (ref RimPoint point in part.Points.AsSpan())
            {
                point.Impose(part.IsMinus, expansion);
            }
        }
    }

    /// <summary>Sets the impedances and admittances of a facet's points, whose conditions have been read.</summary>
    public void Weigh(FacetRule facet)
    {
        foreach (ref RimPoint point in facet.Points.AsSpan())
        {
            point.Minus = Networks[facet.Minus].SideAt(point.At, point.Minus.Beta, facet.Face is null);
            point.Plus =
                facet.Plus < 0 ? default : Networks[facet.Plus].SideAt(point.At, point.Plus.Beta, facet.Face is null);

            // A Robin condition that feeds u must not cancel the impedance.
            if (point.A * point.B < 0)
            {
                point.Minus.Impedance = Math.Max(point.Minus.Impedance, -2 * point.Minus.Beta * point.A / point.B);
            }
        }
    }
}
