using Cusp.Expressions;
using Cusp.Foundation;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Implicit;

/// <summary>
/// Reads the level sets of a 3D shape as trees of smooth branches. An inequality is carried down through monotone
/// operations, where min, max and abs become unions and intersections, and a product is parted into its factors. Any
/// other kink is taken out by Shannon's expansion: a choice between the formulas on its two sides.
/// </summary>
internal sealed class CsgReader
{
    /// <summary>Beyond this many inequalities, what is left is taken to be smooth.</summary>
    private const int MostInequalities = 50_000;

    private const int None = int.MaxValue;

    private readonly ExpressionGraph graph = new();
    private readonly Vector3D centre;
    private readonly Interval[] whole;
    private readonly List<int> firstKinks = [];
    private readonly List<Branch> branches = [];
    private readonly Dictionary<int, List<(double Level, Branch Branch)>> curved = [];
    private int inequalities;

    public CsgReader(Shape shape)
    {
        var box = new Box3D(Vector3D.Of(shape.Box.Lower), Vector3D.Of(shape.Box.Upper));
        (centre, Tolerance) = (box.Centre, 1e-11 * box.Diagonal + 4 * box.Rounding);
        whole = [.. shape.Box.Lower.Zip(shape.Box.Upper, (low, high) => new Interval(low, high))];
        Tree = new RegionTree(Read(shape.Domain) ?? Csg.Everything, Read(shape.Interface) ?? Csg.Nothing);
    }

    public RegionTree Tree { get; }

    /// <summary>A length that is lost in the rounding.</summary>
    public double Tolerance { get; }

    /// <summary>Those that have been reached so far.</summary>
    public IReadOnlyList<Branch> Branches => branches;

    /// <summary>The level sets that have several branches.</summary>
    public List<LevelSet> Branched { get; } = [];

    /// <summary>Whether some formula has a kink, and not merely several factors.</summary>
    public bool HasKinks { get; private set; }

    private static string? Function(Node node) =>
        node.Operation == Operation.Call ? ScalarFunction.All[node.Datum].Name : null;

    private static bool IsKink(Node node) =>
        node.Operation is Operation.Abs or Operation.Min or Operation.Max or Operation.Less or Operation.LessOrEqual
        || Function(node) == "sign";

    private static bool IsSquare(Node node) => node.Operation == Operation.Multiply && node.A == node.B;

    private Csg? Read(LevelSet? levelSet)
    {
        if (levelSet is null)
        {
            return null;
        }

        // A staircase has too many branches, and mostly serves to repeat a smooth shape.
        if (
            levelSet.Expression?.CopyTo(graph) is Formula formula
            && !graph
                .Needed([formula])
                .Where((_, i) => Function(graph[i]) is "floor" or "ceil" or "round")
                .Contains(true)
        )
        {
            Csg set = Below(formula, 0, 1).Given(branch => branch.SignIn(whole), whole);
            HasKinks |= FirstKink(formula) != None;
            if (FirstKink(formula) != None || set.HasChoices || set.Branches.Count() > 1)
            {
                Branched.Add(levelSet);
                return set;
            }

            if (set.Branches.All(branch => branch.Surface.IsFlat))
            {
                return set;
            }
        }

        return Csg.Side(NewBranch(Surface.Zeros(levelSet.Evaluate, 1, levelSet.Uncertainty), null), -1);
    }

    /// <summary>The points where a formula is below a level, or above it if the sign is -1.</summary>
    private Csg Below(Formula formula, double level, int sign)
    {
        while (Inverted(formula, level) is (Formula operand, double inner, int slope))
        {
            (formula, level, sign) = (operand, inner, sign * slope);
        }

        Node node = graph[formula.Index];
        Formula a = new(graph, node.A);
        if (formula.Constant is double constant)
        {
            return sign * (constant - level) < 0 ? Csg.Everything : Csg.Nothing;
        }

        if (++inequalities > MostInequalities || graph.Count > Limits.ExpressionOperations / 2)
        {
            return Side(formula, level, -sign);
        }

        if (node.Operation is Operation.Sqrt or Operation.Abs || IsSquare(node))
        {
            double reach = IsSquare(node) ? Math.Sqrt(level) : level;
            return level < 0 || (level == 0 && sign > 0) ? (sign > 0 ? Csg.Nothing : Csg.Everything)
                : node.Operation == Operation.Sqrt ? Below(a, 0, sign)
                : Csg.Combine(sign < 0, [Below(a, reach, sign), Below(a, -reach, -sign)]);
        }

        if (node.Operation == Operation.Multiply && level == 0)
        {
            Lazy<Csg> Second(int first) => new(() => Below(new Formula(graph, node.B), 0, first * sign));
            return Csg.Choose(Below(a, 0, 1), Second(-1), Second(1), _ => null);
        }

        return node.Operation is Operation.Min or Operation.Max
                ? Csg.Combine(
                    node.Operation == Operation.Min == sign > 0,
                    Arguments(formula).Select(argument => Below(argument, level, sign))
                )
            : FirstKink(formula) == None ? Side(formula, level, -sign)
            : Expansion(formula, level, sign);
    }

    /// <summary>Undoes a monotone operation on one operand: its level, and whether the result rises with it.</summary>
    private (Formula Operand, double Level, int Slope)? Inverted(Formula formula, double level)
    {
        Node node = graph[formula.Index];
        (Formula a, Formula b) = (new(graph, node.A), new(graph, node.B));
        return (node.Operation, node.A < 0 ? null : a.Constant, node.B < 0 ? null : b.Constant) switch
        {
            (Operation.Negate, _, _) => (a, -level, -1),
            (Operation.Add, double c, _) => (b, level - c, 1),
            (Operation.Add, _, double c) => (a, level - c, 1),
            (Operation.Subtract, double c, _) => (b, c - level, -1),
            (Operation.Subtract, _, double c) => (a, level + c, 1),
            (Operation.Multiply, double c, _) => (b, level / c, c < 0 ? -1 : 1),
            (Operation.Multiply, _, double c) => (a, level / c, c < 0 ? -1 : 1),
            (Operation.Divide, _, double c) => (a, level * c, c < 0 ? -1 : 1),
            (Operation.Sqrt, _, _) when level > 0 => (a, level * level, 1),
            _ => null,
        };
    }

    /// <summary>Of a min or a max and all those of its kind that it is made of, in order.</summary>
    private IEnumerable<Formula> Arguments(Formula formula)
    {
        Stack<int> open = new([formula.Index]);
        HashSet<int> seen = [];
        while (open.TryPop(out int index))
        {
            if (!seen.Add(index))
            {
                continue;
            }

            if (graph[index].Operation == graph[formula.Index].Operation)
            {
                open.Push(graph[index].B);
                open.Push(graph[index].A);
            }
            else
            {
                yield return new Formula(graph, index);
            }
        }
    }

    private Csg Expansion(Formula formula, double level, int sign)
    {
        int kink = FirstKink(formula);
        Node node = graph[kink];
        (Formula a, Formula b) = (new(graph, node.A), new(graph, node.B));
        (Formula test, Formula negative, Formula positive) = node.Operation switch
        {
            Operation.Abs => (a, -a, a),
            Operation.Min => (a - b, a, b),
            Operation.Max => (a - b, b, a),
            Operation.Call => (a, graph.Constant(-1), graph.Constant(1)),
            _ => (a - b, graph.Constant(1), graph.Constant(0)),
        };
        Lazy<Csg> With(Formula value) => new(() => Below(graph.Copy(formula, (kink, value)), level, sign));
        var parts = new Subformulas(formula, 3);
        return Csg.Choose(Below(test, 0, 1), With(negative), With(positive), box =>
            parts.Bounds(parts.Whole, box)[^1] is var (low, high) && (high < level || low > level)
                ? (high < level == sign > 0 ? Csg.Everything : Csg.Nothing)
                : null
        );
    }

    /// <summary>The node of its first kink, whose operands are smooth.</summary>
    private int FirstKink(Formula formula)
    {
        int Of(int operand) => operand < 0 ? None : firstKinks[operand];
        for (int i = firstKinks.Count; i <= formula.Index; i++)
        {
            Node node = graph[i];
            firstKinks.Add(Math.Min(Math.Min(Of(node.A), Of(node.B)), Math.Min(Of(node.C), IsKink(node) ? i : None)));
        }

        return firstKinks[formula.Index];
    }

    /// <summary>Where a smooth formula less a level has a sign. A surface that recurs is one branch.</summary>
    private Csg Side(Formula formula, double level, int sign)
    {
        List<(double Level, Branch Branch)> levels = curved.GetValueOrDefault(formula.Index) ?? [];
        if (levels.Find(known => Math.Abs(known.Level - level) <= 1e-14 * Math.Abs(level)).Branch is Branch same)
        {
            return Csg.Side(same, sign);
        }

        var function = Expression.Of(-level + formula, 3);
        if (!function.IsAffine)
        {
            var surface = Surface.Zeros((points, order) => function.Evaluate(points, order), 1, 0);
            curved[formula.Index] = [.. levels, (level, NewBranch(surface, function))];
            return Csg.Side(branches[^1], sign);
        }

        Jet jet = function.Evaluate(Vector3D.Pack([centre]), 1);
        Vector3D gradient = Vector3D.Of(jet.Gradients),
            foot = centre - jet.Values[0] / gradient.Length * gradient.Unit;
        if (!double.IsFinite(foot.Length))
        {
            return sign * jet.Values[0] > 0 ? Csg.Everything : Csg.Nothing;
        }

        Branch plane = branches.Find(known =>
            known.Surface.IsFlat
            && known.Surface.Normal.Cross(gradient.Unit).Length < 1e-12
            && Math.Abs(known.Surface.Evaluate([foot])[0].Value) <= Tolerance
        ) ?? NewBranch(Surface.Plane(foot, gradient.Unit), function);
        return Csg.Side(plane, sign * Math.Sign(plane.Surface.Normal.Dot(gradient)));
    }

    private Branch NewBranch(Surface surface, Expression? function)
    {
        branches.Add(new Branch(surface, branches.Count, Tolerance, function?.Parts()));
        return branches[^1];
    }
}
