using Cusp.Foundation;

namespace Cusp.Expressions;

/// <summary>
/// Formulas that share their common parts. A node comes after its operands, so every pass is a loop, and no length
/// of formula can overflow the stack.
/// </summary>
internal sealed class ExpressionGraph
{
    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> indices = [];

    public int Count => nodes.Count;

    public Node this[int index] => nodes[index];

    public Formula Constant(double value) =>
        Intern(new Node(Operation.Constant, Datum: BitConverter.DoubleToInt64Bits(value)));

    public Formula Input(int index) => Intern(new Node(Operation.Input, Datum: index));

    /// <summary>
    /// Adds an operation, folding constants and dropping the zeros and ones that differentiation leaves.
    /// </summary>
    public Formula Add(Node node)
    {
        Formula a = new(this, node.A),
            b = new(this, node.B);
        double? first = a.Constant,
            second = node.B < 0 ? 0 : b.Constant;
        return (node.Operation, first, second) switch
        {
            (Operation.If, not null, _) => first != 0 ? b : new Formula(this, node.C),
            (Operation.If, _, _) => node.B == node.C ? b : Intern(node),
            (_, double x, double y) => Constant(node.Apply(x, y)),
            (Operation.Negate, _, _) when nodes[node.A].Operation == Operation.Negate => new Formula(
                this,
                nodes[node.A].A
            ),
            (Operation.Add, 0, _) or (Operation.Multiply, 1, _) or (Operation.Multiply, _, 0) => b,
            (Operation.Add or Operation.Subtract, _, 0) or (Operation.Multiply or Operation.Divide, _, 1) => a,
            (Operation.Multiply or Operation.Divide, 0, _) => a,
            (Operation.Subtract, 0, _) => -b,
            (Operation.Add or Operation.Multiply, _, _) when node.A > node.B => Intern(
                node with
                {
                    A = node.B,
                    B = node.A,
                }
            ),
            _ => Intern(node),
        };
    }

    /// <summary>Adds a formula of any graph, with one of its nodes replaced if a change is given.</summary>
    public Formula Copy(Formula root, (int Node, Formula By)? change = null)
    {
        bool[] needed = root.Graph.Needed([root]);
        var copies = new int[needed.Length];
        int Of(int operand) => operand < 0 ? operand : copies[operand];
        for (int i = 0; i < needed.Length; i++)
        {
            if (needed[i])
            {
                Node node = root.Graph[i];
                copies[i] = (
                    i == change?.Node ? change.Value.By
                    : node.A < 0 ? Intern(node)
                    : Add(node with { A = Of(node.A), B = Of(node.B), C = Of(node.C) })
                ).Index;
            }
        }

        return new Formula(this, copies[^1]);
    }

    /// <summary>For each node up to the last root, whether some root depends on it.</summary>
    public bool[] Needed(IReadOnlyCollection<Formula> roots)
    {
        var needed = new bool[roots.Max(root => root.Index) + 1];
        foreach (Formula root in roots)
        {
            needed[root.Index] = true;
        }

        for (int i = needed.Length - 1; i >= 0; i--)
        {
            foreach (int operand in (ReadOnlySpan<int>)[nodes[i].A, nodes[i].B, nodes[i].C])
            {
                if (needed[i] && operand >= 0)
                {
                    needed[operand] = true;
                }
            }
        }

        return needed;
    }

    /// <summary>The derivative of each root along one axis.</summary>
    public Formula[] Differentiate(IReadOnlyCollection<Formula> roots, int axis)
    {
        bool[] needed = Needed(roots);
        var slopes = new Formula[needed.Length];
        var isClamped = new bool[needed.Length];
        bool IsClamped(int operand) => operand >= 0 && isClamped[operand];
        for (int i = 0; i < needed.Length; i++)
        {
            if (needed[i])
            {
                (Operation operation, int a, int b, _, _) = nodes[i];
                isClamped[i] =
                    IsClamped(a)
                    || IsClamped(b)
                    || (
                        operation is Operation.Min or Operation.Max
                        && (nodes[a].Operation == Operation.Constant || nodes[b].Operation == Operation.Constant)
                    );
                slopes[i] = Slope(i, axis, slopes);

                // A root such as sqrt(max(x, 0)^2) is flat over a whole area, where the chain rule gives 0/0.
                if (operation == Operation.Sqrt && isClamped[i])
                {
                    slopes[i] = new Formula(this, i).Choose(slopes[i], Constant(0));
                }
            }
        }

        return [.. roots.Select(root => slopes[root.Index])];
    }

    private Formula Slope(int index, int axis, Formula[] slopes)
    {
        Node node = nodes[index];
        Formula zero = Constant(0),
            self = new(this, index),
            a = new(this, node.A),
            b = new(this, node.B);
        Formula da = node.A < 0 ? zero : slopes[node.A],
            db = node.B < 0 ? zero : slopes[node.B];
        return node.Operation switch
        {
            Operation.Input => Constant(node.Datum == axis ? 1 : 0),
            Operation.If => a.Choose(db, slopes[node.C]),
            _ when da.Constant == 0 && db.Constant == 0 => zero,
            Operation.Negate => -da,
            Operation.Sqrt => 0.5 / self * da,
            Operation.Abs => a.Call("sign") * da,
            Operation.Exp => self * da,
            Operation.Log => da / a,
            Operation.Sin => a.Apply(Operation.Cos) * da,
            Operation.Cos => -a.Apply(Operation.Sin) * da,
            Operation.Call => ScalarFunction.All[node.Datum].Slope(a, self) * da,
            Operation.Add => da + db,
            Operation.Subtract => da - db,
            Operation.Multiply => da * b + a * db,
            Operation.Divide => (da - self * db) / b,
            Operation.Power => b * a.Power(-1 + b) * da
                + (db.Constant == 0 ? zero : self * a.Apply(Operation.Log) * db),
            Operation.Atan2 => (b * da - a * db) / (a * a + b * b),
            Operation.Min => a.Apply(Operation.Less, b).Choose(da, db),
            Operation.Max => a.Apply(Operation.Less, b).Choose(db, da),
            _ => zero,
        };
    }

    private Formula Intern(Node node)
    {
        if (!indices.TryGetValue(node, out int index))
        {
            Limits.Require(
                nodes.Count + 1,
                Limits.ExpressionOperations,
                "the number of operations in an expression and its derivatives"
            );
            indices.Add(node, index = nodes.Count);
            nodes.Add(node);
        }

        return new Formula(this, index);
    }
}
