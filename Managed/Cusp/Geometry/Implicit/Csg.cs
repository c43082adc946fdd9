using Cusp.Expressions;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// A set of points as a tree of constructive solid geometry, whose leaves are the sides of smooth surfaces.
/// </summary>
internal abstract class Csg
{
    public static readonly Csg Everything = new Combination(false, []),
        Nothing = new Combination(true, []);

    /// <summary>Those whose signs it waits for. More may follow once they are known.</summary>
    public abstract IEnumerable<Branch> Branches { get; }

    /// <summary>Whether more branches may follow.</summary>
    public virtual bool HasChoices => false;

    /// <summary>Where a branch has a sign.</summary>
    public static Csg Side(Branch branch, int sign) => new Leaf(branch, sign);

    /// <summary>The union or the intersection of some sets.</summary>
    public static Csg Combine(bool isUnion, IEnumerable<Csg> sets)
    {
        (Csg absorbing, Csg neutral) = isUnion ? (Everything, Nothing) : (Nothing, Everything);
        List<Csg> kept = [];
        foreach (Csg set in sets)
        {
            if (set == absorbing)
            {
                return set;
            }

            if (set != neutral)
            {
                kept.Add(set);
            }
        }

        return kept.Count > 1 ? new Combination(isUnion, [.. kept]) : kept.SingleOrDefault(neutral);
    }

    /// <summary>One set within a condition and another outside it. Each is made only if it is reached.</summary>
    /// <param name="condition">The condition.</param>
    /// <param name="within">The set within it.</param>
    /// <param name="without">The set outside it.</param>
    /// <param name="boundIn">Everything or nothing, if the whole is known to be that in a box.</param>
    public static Csg Choose(Csg condition, Lazy<Csg> within, Lazy<Csg> without, Func<Interval[], Csg?> boundIn) =>
        condition == Everything ? within.Value
        : condition == Nothing ? without.Value
        : new Choice(condition, within, without, boundIn);

    /// <summary>What is left of it in a part of a box where some branches have known signs, and the rest 0.</summary>
    public abstract Csg Given(Func<Branch, int> signOf, Interval[] box);

    private sealed class Leaf(Branch branch, int sign) : Csg
    {
        public override IEnumerable<Branch> Branches => [branch];

        public override Csg Given(Func<Branch, int> signOf, Interval[] box) =>
            (signOf(branch) * sign) switch
            {
                0 => this,
                > 0 => Everything,
                _ => Nothing,
            };
    }

    private sealed class Combination(bool isUnion, Csg[] sets) : Csg
    {
        public override IEnumerable<Branch> Branches => sets.SelectMany(set => set.Branches);

        public override bool HasChoices => Array.Exists(sets, set => set.HasChoices);

        public override Csg Given(Func<Branch, int> signOf, Interval[] box) =>
            sets.Length == 0 ? this : Combine(isUnion, sets.Select(set => set.Given(signOf, box)));
    }

    private sealed class Choice(Csg condition, Lazy<Csg> within, Lazy<Csg> without, Func<Interval[], Csg?> boundIn)
        : Csg
    {
        public override IEnumerable<Branch> Branches => condition.Branches;

        public override bool HasChoices => true;

        public override Csg Given(Func<Branch, int> signOf, Interval[] box)
        {
            if (boundIn(box) is Csg bound)
            {
                return bound;
            }

            Csg rest = condition.Given(signOf, box),
                chosen = Choose(rest, within, without, boundIn);
            return rest == Everything || rest == Nothing ? chosen.Given(signOf, box) : chosen;
        }
    }
}

/// <summary>The regions of a shape, or what is left to decide about them in a part of its box.</summary>
internal sealed class RegionTree(Csg domain, Csg minus)
{
    /// <summary>None once the region is decided.</summary>
    public Branch[] Branches { get; } = domain == Csg.Nothing ? [] : [.. domain.Branches.Union(minus.Branches)];

    public bool HasChoices => domain.HasChoices || minus.HasChoices;

    /// <summary>The region, once it is decided.</summary>
    public int Region =>
        domain == Csg.Nothing ? Geometry.Outside
        : minus == Csg.Everything ? Shape.Minus
        : Shape.Plus;

    public RegionTree Given(Func<Branch, int> signOf, Interval[] box) =>
        Branches.Length == 0 ? this : new(domain.Given(signOf, box), minus.Given(signOf, box));
}
