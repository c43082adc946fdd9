using Cusp.Foundation;

namespace Cusp.Expressions;

/// <summary>
/// Narrows formulas down to their smooth branches, switch by switch. All are kept in one graph, so a branch or a switch
/// that is met twice is the same both times. For one thread.
/// </summary>
internal sealed class Branches(int dimension)
{
    /// <summary>The most steps of a staircase that are told apart.</summary>
    private const int MostSteps = 256;

    private readonly ExpressionGraph graph = new();
    private readonly Dictionary<Formula, Analysis> analyses = [];
    private readonly Dictionary<Formula, SwitchFunction> functions = [];

    /// <summary>Whether so many branches have been met that a search should give up.</summary>
    public bool IsFull => graph.Count > Limits.ExpressionOperations / 4;

    /// <summary>
    /// A formula for use within a box, with its signs, staircases and tests written as comparisons; null if that takes
    /// too many.
    /// </summary>
    public Formula? Of(Expression expression, ReadOnlySpan<Interval> box)
    {
        Formula whole = expression.CopyTo(graph);
        Subformulas parts = Analyse(whole).Parts;
        Interval[] bounds = [.. parts.Bounds(parts.Whole, box)];
        bool hasTooMany = false;
        Formula? Steps(Interval range, Func<double, Formula> reaches)
        {
            bool isTooLong = !(range.High - range.Low <= MostSteps);
            hasTooMany |= isTooLong;
            return Enumerable
                .Range(1, isTooLong ? 0 : (int)(range.High - range.Low))
                .Aggregate(graph.Constant(range.Low), (sum, step) => sum + reaches(range.Low + step));
        }

        Formula plain = Rebuild(whole, (i, node) =>
        {
            Formula a = new(graph, node.A);
            return node.Operation switch
            {
                Operation.If => a.Not().Choose(new Formula(graph, node.C), new Formula(graph, node.B)),
                Operation.Less or Operation.LessOrEqual => Compare(node.Operation, a, new Formula(graph, node.B)),
                Operation.Abs or Operation.Min or Operation.Max or Operation.Equal => WithCutAngles(graph.Add(node)),
                Operation.Call => ScalarFunction.All[node.Datum].Name switch
                {
                    "sign" => Sign(a),
                    "floor" => Steps(bounds[i], n => graph.Constant(n).Apply(Operation.LessOrEqual, a)),
                    "ceil" => Steps(bounds[i], n => graph.Constant(n - 1).Apply(Operation.Less, a)),
                    "round" => Steps(bounds[i], n =>
                        graph.Constant(n - 0.5).Apply(n > 0 ? Operation.LessOrEqual : Operation.Less, a)
                    ),
                    _ => null,
                },
                _ => null,
            };
        });
        return hasTooMany ? null : plain;
    }

    /// <summary>What is left of a formula in a box, without the switches that bounds decide there.</summary>
    public Formula Within(Formula formula, ReadOnlySpan<Interval> box)
    {
        Analysis analysis = Analyse(formula);
        if (analysis.Smooth.Count == 0)
        {
            return formula;
        }

        Interval[] bounds = [.. analysis.Parts.Bounds(analysis.Parts.Whole, box)];
        return Rebuild(formula, (i, node) =>
        {
            Node part = analysis.Parts.Nodes[i];
            (Interval a, Interval b) = (bounds[part.A], node.B < 0 ? default : bounds[part.B]);
            return !IsSwitch(node) ? null
                : a.Low > b.High ? Taken(node, 1)
                : a.High < b.Low ? Taken(node, -1)
                : null;
        });
    }

    /// <summary>The switches that depend on no other. A formula with none is smooth.</summary>
    public IEnumerable<SwitchFunction> SwitchesOf(Formula formula) => Analyse(formula).Smooth.Values.Distinct();

    /// <summary>What is left of a formula where one of its switches has a sign, which may be 0.</summary>
    public Formula Taking(Formula formula, SwitchFunction function, int sign)
    {
        Dictionary<int, SwitchFunction> smooth = Analyse(formula).Smooth;
        return Rebuild(formula, (i, node) => smooth.GetValueOrDefault(i) == function ? Taken(node, sign) : null);
    }

    private static bool IsSwitch(Node node) =>
        node.Operation is Operation.Abs or (>= Operation.Min and <= Operation.Equal);

    private Formula Taken(Node node, int sign) =>
        node.Operation switch
        {
            Operation.Abs => sign < 0 ? -new Formula(graph, node.A) : new Formula(graph, node.A),
            Operation.Min => new Formula(graph, sign < 0 ? node.A : node.B),
            Operation.Max => new Formula(graph, sign < 0 ? node.B : node.A),
            _ => graph.Constant(node.Apply(sign, 0)),
        };

    /// <summary>
    /// A product's zero set may cross itself, so its factors are tested apart. An angle has a jump of its own.
    /// </summary>
    private Formula Compare(Operation comparison, Formula a, Formula b)
    {
        Formula Side(Formula own, Formula other) =>
            other.Constant == 0 && graph[own.Index].Operation == Operation.Multiply ? Sign(own) : WithCutAngles(own);
        return Side(a, b).Apply(comparison, Side(b, a));
    }

    private Formula Sign(Formula a)
    {
        (Node node, Formula zero) = (graph[a.Index], graph.Constant(0));
        return node.Operation == Operation.Multiply
            ? Sign(new Formula(graph, node.A)) * Sign(new Formula(graph, node.B))
            : zero.Apply(Operation.Less, WithCutAngles(a)) - WithCutAngles(a).Apply(Operation.Less, zero);
    }

    /// <summary>With each atan2 as branches that are smooth across the negative x axis.</summary>
    private Formula WithCutAngles(Formula formula) => Rebuild(formula, (_, node) =>
        {
            if (node.Operation != Operation.Atan2)
            {
                return null;
            }

            (Formula y, Formula x) = (new(graph, node.A), new(graph, node.B));
            (Formula zero, Formula opposite) = (graph.Constant(0), (-y).Apply(Operation.Atan2, -x));
            Formula behind = y.Apply(Operation.Less, zero).Choose(-Math.PI + opposite, Math.PI + opposite);
            return x.Apply(Operation.Less, zero).Choose(behind, y.Apply(Operation.Atan2, x));
        });

    /// <summary>
    /// An angle has no gradient on its axis, so its test against a number is written as the side of a plane. Since
    /// <see cref="WithCutAngles"/>, every angle in a test is within a quarter turn of zero.
    /// </summary>
    private Formula Straightened(Formula test)
    {
        // The test is scale times a node, plus shift.
        (double scale, double shift, Node node) = (1, 0, graph[test.Index]);
        while (node.Operation != Operation.Atan2)
        {
            double? Number(int operand) => operand < 0 ? null : new Formula(graph, operand).Constant;
            (double Factor, double Term, int Operand)? inner = (node.Operation, Number(node.A), Number(node.B)) switch
            {
                (Operation.Negate, _, _) => (-1, 0, node.A),
                (Operation.Add, double a, _) => (1, a, node.B),
                (Operation.Add, _, double b) => (1, b, node.A),
                (Operation.Subtract, double a, _) => (-1, a, node.B),
                (Operation.Subtract, _, double b) => (1, -b, node.A),
                (Operation.Multiply, double a, _) => (a, 0, node.B),
                (Operation.Multiply, _, double b) => (b, 0, node.A),
                (Operation.Divide, _, double b) => (1 / b, 0, node.A),
                _ => null,
            };
            if (inner is not var (factor, term, operand))
            {
                return test;
            }

            (scale, shift, node) = (scale * factor, shift + scale * term, graph[operand]);
        }

        (double sin, double cos) = Math.SinCos(-shift / scale);
        return Math.Abs(shift / scale) > Math.PI / 2
            ? graph.Constant(shift)
            : scale * (cos * new Formula(graph, node.A) - sin * new Formula(graph, node.B));
    }

    /// <summary>Builds a formula again, asking what should stand for each part, given with its new operands.</summary>
    private Formula Rebuild(Formula formula, Func<int, Node, Formula?> replacement)
    {
        Analysis analysis = Analyse(formula);
        var copies = new Formula[analysis.Indices.Length];
        for (int i = 0; i < copies.Length; i++)
        {
            (Node node, Node own) = (analysis.Parts.Nodes[i], graph[analysis.Indices[i]]);
            Node copy = own with
            {
                A = own.A < 0 ? -1 : copies[node.A].Index,
                B = own.B < 0 ? -1 : copies[node.B].Index,
                C = own.C < 0 ? -1 : copies[node.C].Index,
            };
            copies[i] = (own.A < 0 ? null : replacement(i, copy))
                ?? (copy == own ? new Formula(graph, analysis.Indices[i]) : graph.Add(copy));
        }

        return copies[^1];
    }

    private Analysis Analyse(Formula formula)
    {
        if (analyses.TryGetValue(formula, out Analysis? known))
        {
            return known;
        }

        int[] indices = [.. graph.Needed([formula]).Index().Where(node => node.Item).Select(node => node.Index)];
        return analyses[formula] = new Analysis(new Subformulas(formula, dimension), indices, () => Smooth(indices));
    }

    private Dictionary<int, SwitchFunction> Smooth(int[] indices)
    {
        (Dictionary<int, SwitchFunction> smooth, HashSet<int> rough) = ([], []);
        foreach ((int position, int index) in indices.Index())
        {
            Node node = graph[index];
            bool isBehindSwitch = rough.Contains(node.A) || rough.Contains(node.B) || rough.Contains(node.C);
            if (isBehindSwitch || IsSwitch(node))
            {
                rough.Add(index);
            }

            if (!isBehindSwitch && IsSwitch(node))
            {
                Formula a = new(graph, node.A),
                    test = Straightened(node.Operation == Operation.Abs ? a : a - new Formula(graph, node.B));
                smooth[position] = functions.TryGetValue(test, out SwitchFunction? function)
                    ? function
                    : functions[test] = new SwitchFunction(test, dimension);
            }
        }

        return smooth;
    }

    /// <summary>A formula's parts, the node of each in the graph, and its smooth switches by part.</summary>
    private sealed class Analysis(Subformulas parts, int[] indices, Func<Dictionary<int, SwitchFunction>> smooth)
    {
        public Subformulas Parts => parts;

        public int[] Indices => indices;

        public Dictionary<int, SwitchFunction> Smooth => field ??= smooth();
    }
}
