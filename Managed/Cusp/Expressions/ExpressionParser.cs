using Cusp.Foundation;

namespace Cusp.Expressions;

/// <summary>Reads an expression by recursive descent. Each method is one level of precedence, from the loosest to the tightest.</summary>
internal sealed class ExpressionParser
{
    private readonly Tokenizer tokens;
    private readonly ExpressionGraph graph;
    private readonly Scope? scope;
    private int depth;

    private ExpressionParser(string text, ExpressionGraph graph, Scope? scope)
    {
        tokens = new Tokenizer(text);
        this.graph = graph;
        this.scope = scope;
    }

    /// <summary>Adds the expression to a graph. With no scope any name is taken, so that only the syntax is checked.</summary>
    public static Formula Parse(string text, ExpressionGraph graph, Scope? scope)
    {
        Limits.Require(text.Length, Limits.ExpressionLength, "the number of characters in the expression");
        var parser = new ExpressionParser(text, graph, scope);
        Formula result = parser.Disjunction();
        return parser.tokens.Token == "" ? result : throw parser.Unexpected();
    }

    private Formula Disjunction()
    {
        Formula result = Conjunction();
        while (tokens.Accept("or"))
        {
            result = (result.Not() * Conjunction().Not()).Not();
        }

        return result;
    }

    private Formula Conjunction()
    {
        Formula result = Negation();
        while (tokens.Accept("and"))
        {
            result = (result.Not() + Negation().Not()).Not();
        }

        return result;
    }

    private Formula Negation() => tokens.Accept("not") ? Nested(Negation).Not() : Comparison();

    // As in mathematics, 0 < x < 1 means that both comparisons hold.
    private Formula Comparison()
    {
        Formula left = Sum();
        Formula? all = null;
        while (tokens.Token is "<" or "<=" or ">" or ">=" or "==" or "!=")
        {
            string symbol = tokens.Token;
            tokens.Advance();
            Formula right = Sum();
            Formula holds = symbol switch
            {
                "<" => left.Apply(Operation.Less, right),
                "<=" => left.Apply(Operation.LessOrEqual, right),
                ">" => right.Apply(Operation.Less, left),
                ">=" => right.Apply(Operation.LessOrEqual, left),
                "==" => left.Apply(Operation.Equal, right),
                _ => left.Apply(Operation.Equal, right).Not(),
            };
            (all, left) = (all * holds ?? holds, right);
        }

        return all ?? left;
    }

    private Formula Sum()
    {
        Formula result = Product();
        while (tokens.Token is "+" or "-")
        {
            Operation operation = tokens.Token == "+" ? Operation.Add : Operation.Subtract;
            tokens.Advance();
            result = result.Apply(operation, Product());
        }

        return result;
    }

    private Formula Product()
    {
        Formula result = Signed();
        while (tokens.Token is "*" or "/")
        {
            Operation operation = tokens.Token == "*" ? Operation.Multiply : Operation.Divide;
            tokens.Advance();
            result = result.Apply(operation, Signed());
        }

        return result;
    }

    private Formula Signed() => tokens.Accept("-") ? -Nested(Signed) : tokens.Accept("+") ? Nested(Signed) : Power();

    private Formula Power()
    {
        Formula result = Value();
        return tokens.Accept("^") ? result.Power(Nested(Signed)) : result;
    }

    private Formula Value()
    {
        (string token, int start) = (tokens.Token, tokens.Start);
        if (tokens.Number is double number)
        {
            tokens.Advance();
            return graph.Constant(number);
        }

        if (tokens.Accept("("))
        {
            Formula inside = Nested(Disjunction);
            Close(start);
            return inside;
        }

        if (!tokens.IsName)
        {
            throw tokens.Fault(token == "" ? "the expression ends where a value should be" : $"a value should come before {Words.Quote(token)}", start);
        }

        tokens.Advance();
        if (tokens.Token == "(")
        {
            return Call(token, start);
        }

        return scope is null ? graph.Input(0) : scope.Find(token, graph) ?? throw tokens.Fault(scope.Explain(token), start);
    }

    private Formula Call(string name, int start)
    {
        Function function = Functions.Find(name) ?? throw tokens.Fault(
            $"there is no function {Words.Quote(name)}. For a product, write * before the bracket. The functions are: {string.Join(", ", Functions.Names)}", start);
        int open = tokens.Start;
        tokens.Advance();
        List<Formula> arguments = [Nested(Disjunction)];
        while (tokens.Accept(","))
        {
            arguments.Add(Nested(Disjunction));
        }

        Close(open);
        string wanted = $"{function.Least}{(function.Most > function.Least ? " or more" : "")} argument{(function.Least == 1 ? "" : "s")}";
        return arguments.Count >= function.Least && arguments.Count <= function.Most
            ? function.Build(arguments)
            : throw tokens.Fault($"{name} takes {wanted}, not {arguments.Count}", start);
    }

    private void Close(int open)
    {
        if (!tokens.Accept(")"))
        {
            throw tokens.Token == "" ? tokens.Fault("this bracket is never closed", open) : Unexpected();
        }
    }

    private Formula Nested(Func<Formula> parse)
    {
        if (++depth > Limits.ExpressionNesting)
        {
            throw tokens.Fault($"the expression is nested more than {Limits.ExpressionNesting} deep, which is the limit", tokens.Start);
        }

        Formula result = parse();
        depth--;
        return result;
    }

    private CuspException Unexpected() => tokens.Fault(
        tokens.Token switch
        {
            ")" => "this bracket closes nothing",
            "," => "a comma only separates a function's arguments. Write decimals with a point, as in 1.5",
            "=" => "write == to compare. An expression gives only the value, with no name before it",
            "&" or "|" or "!" or "~" => "write conditions with the words and, or and not",
            "." => "a point belongs in a number. Write sin(x), not np.sin(x), and x*y, not x.*y",
            "²" or "³" => "write powers with ^, as in x^2",
            _ when tokens.IsName || tokens.Number is not null || tokens.Token == "(" => $"an operator such as * should come before {Words.Quote(tokens.Token)}",
            _ => $"{Words.Quote(tokens.Token)} has no meaning here",
        },
        tokens.Start);
}
