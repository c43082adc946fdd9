using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Expressions;

/// <summary>A formula in the coordinates, with exact derivatives. Safe to evaluate from many threads.</summary>
internal sealed class Expression
{
    private readonly string text;
    private readonly Formula root;
    private readonly Tape?[] tapes = new Tape?[3];
    private readonly Lock compiling = new();

    private Expression(string text, Formula root, int dimension, Scope scope)
    {
        (this.text, this.root) = (text, root);
        Dimension = dimension;
        Constant = root.Constant;
        Constants = scope.Used;
        UsesNormal = scope.UsedNormal;
    }

    public int Dimension { get; }

    /// <summary>Its value if that is the same everywhere.</summary>
    public double? Constant { get; }

    /// <summary>The named constants that it uses.</summary>
    public IReadOnlyDictionary<string, double> Constants { get; }

    public bool UsesNormal { get; }

    /// <summary>Whether its gradient is plainly the same everywhere.</summary>
    public bool IsAffine
    {
        get
        {
            lock (compiling)
            {
                return Enumerable
                    .Range(0, Dimension)
                    .All(axis => root.Graph.Differentiate([root], axis)[0].Constant is not null);
            }
        }
    }

    /// <summary>Reads a formula. A mistake is a <see cref="CuspException"/> that gives its column.</summary>
    public static Expression Parse(
        string text,
        int dimension,
        IReadOnlyDictionary<string, double>? constants = null,
        bool hasNormal = false
    )
    {
        var scope = new Scope(dimension, constants, hasNormal);
        return new(text, ExpressionParser.Parse(text, new ExpressionGraph(), scope), dimension, scope);
    }

    /// <summary>A formula in the coordinates that was derived from others. It has no text to be saved by.</summary>
    public static Expression Of(Formula formula, int dimension) =>
        new("", new ExpressionGraph().Copy(formula), dimension, new Scope(dimension, null, false));

    public static Expression Read(ArchiveReader reader, int dimension)
    {
        string text = reader.ReadString();
        var constants = reader
            .ReadList(() => (Name: reader.ReadString(), Value: reader.ReadDouble()))
            .DistinctBy(pair => pair.Name)
            .ToDictionary();
        Expression? expression;
        try
        {
            expression = Parse(text, dimension, constants);
        }
        catch (CuspException)
        {
            expression = null;
        }

        reader.Require(expression is not null, "a formula cannot be read");
        return expression;
    }

    public void Write(ArchiveWriter writer)
    {
        writer.Write(text);
        writer.WriteList(Constants, constant =>
        {
            writer.Write(constant.Key);
            writer.Write(constant.Value);
        });
    }

    /// <summary>Values and derivatives. They may be NaN.</summary>
    public Jet Evaluate(Points points, int order, Points normals = default)
    {
        var jet = new Jet(points.Count, Dimension, order);
        if (Constant is double constant)
        {
            Array.Fill(jet.Values, constant);
            return jet;
        }

        Tape tape = Volatile.Read(ref tapes[order]) ?? Compile(order);
        tape.Evaluate(points, normals, jet);
        if (!Vectors.AllFinite(jet.Gradients) || !Vectors.AllFinite(jet.Hessians))
        {
            TakeLimits(tape, points, normals, jet);
        }

        return jet;
    }

    /// <summary>Its parts, for a search.</summary>
    public Subformulas Parts()
    {
        lock (compiling)
        {
            return new Subformulas(root, Dimension);
        }
    }

    public Formula CopyTo(ExpressionGraph graph)
    {
        lock (compiling)
        {
            return graph.Copy(root);
        }
    }

    // The chain rule gives 0 x infinity at the very centre of r^3 or cos(r). The derivatives just beside it
    // are their limits.
    private void TakeLimits(Tape tape, Points points, Points normals, Jet jet)
    {
        var moved = new PointArray(points);
        for (int i = 0; i < moved.Count; i++)
        {
            Span<double> point = moved[i];
            for (int k = 0; k < point.Length; k++)
            {
                point[k] += (Math.Abs(point[k]) * 1e-14 + 1e-40) * Math.Sqrt(2 + k);
            }
        }

        var near = new Jet(jet.Count, Dimension, jet.Order);
        tape.Evaluate(moved.AsPoints(), normals, near);
        Replace(jet.Gradients, near.Gradients);
        Replace(jet.Hessians, near.Hessians);

        void Replace(double[] target, double[] source)
        {
            for (int i = 0; i < target.Length; i++)
            {
                if (double.IsNaN(target[i]) && double.IsFinite(jet.Values[i / (target.Length / jet.Count)]))
                {
                    target[i] = source[i];
                }
            }
        }
    }

    private Tape Compile(int order)
    {
        lock (compiling)
        {
            ExpressionGraph graph = root.Graph;
            Formula[] gradient =
                order < 1
                    ? []
                    : [.. Enumerable.Range(0, Dimension).Select(axis => graph.Differentiate([root], axis)[0])];
            var hessian = new Formula[order < 2 ? 0 : Dimension * Dimension];
            for (int row = 0; row < Dimension && order >= 2; row++)
            {
                Formula[] entries = graph.Differentiate(gradient[..(row + 1)], row);
                for (int column = 0; column <= row; column++)
                {
                    hessian[row * Dimension + column] = hessian[column * Dimension + row] = entries[column];
                }
            }

            var tape = new Tape(Dimension, [root, .. gradient, .. hessian]);
            Volatile.Write(ref tapes[order], tape);
            return tape;
        }
    }
}
