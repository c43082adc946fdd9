using System.Globalization;
using Cusp.Expressions;
using Cusp.Foundation;

namespace Cusp;

/// <summary>Computes data at a batch of points. It is called only on the thread that called the library.</summary>
/// <param name="dimension">The number of coordinates of each point.</param>
/// <param name="points">[point][axis].</param>
/// <param name="normals">[point][axis] on an interface or boundary; empty elsewhere.</param>
/// <param name="results">To be filled: a value for each point, or [point][axis] for a gradient.</param>
public delegate void FieldCallback(
    int dimension,
    ReadOnlySpan<double> points,
    ReadOnlySpan<double> normals,
    Span<double> results
);

/// <summary>A coefficient, a condition's data or a level set: a number, an expression or a callback.</summary>
public sealed class Field
{
    private Field() { }

    /// <summary>
    /// Stands for the data that follows from the regions' exact solutions. The expression "exact" means the same.
    /// </summary>
    public static Field Exact { get; } = FromExpression("exact");

    internal double Number { get; private init; }

    internal string? Text { get; private init; }

    internal IReadOnlyDictionary<string, double>? Constants { get; private init; }

    internal FieldCallback? Values { get; private init; }

    internal FieldCallback? Gradients { get; private init; }

    /// <summary>Those of a tensor, row by row or along its diagonal; null for a scalar.</summary>
    internal Field[]? Entries { get; private init; }

    internal bool IsDiagonal { get; private init; }

    /// <summary>Where a file gave it, as "coax.toml:7".</summary>
    internal string? Place { get; private init; }

    internal bool IsExact => Text.AsSpan().Trim() is "exact";

    /// <summary>The same as <see cref="FromNumber"/>.</summary>
    public static implicit operator Field(double number) => FromNumber(number);

    /// <summary>The same as <see cref="FromExpression"/>.</summary>
    public static implicit operator Field(string expression) => FromExpression(expression);

    /// <summary>The same value everywhere.</summary>
    public static Field FromNumber(double number) => new() { Number = number };

    /// <summary>A formula in x, y and z, or x1 to xd.</summary>
    /// <param name="expression">The formula.</param>
    /// <param name="constants">Names that it may use, beside the constants of its problem.</param>
    public static Field FromExpression(string expression, IReadOnlyDictionary<string, double>? constants = null)
    {
        ArgumentNullException.ThrowIfNull(expression);
        return new Field { Text = expression, Constants = constants?.ToDictionary() };
    }

    /// <summary>The caller's own function.</summary>
    /// <param name="values">Gives its values.</param>
    /// <param name="gradients">Gives its gradients; null lets the library work them out from nearby values.</param>
    public static Field FromCallback(FieldCallback values, FieldCallback? gradients = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return new Field { Values = values, Gradients = gradients };
    }

    /// <summary>A beta that differs along the axes: one value for each.</summary>
    public static Field FromDiagonal(params Field[] entries) => new() { Entries = Scalars(entries), IsDiagonal = true };

    /// <summary>A beta that is a symmetric, positive definite tensor: its 4 or 9 entries, row by row.</summary>
    public static Field FromTensor(params Field[] entries) =>
        Scalars(entries) is { Length: 1 or 4 or 9 } rows
            ? new Field { Entries = rows }
            : throw new CuspException($"a tensor has 4 entries in 2D and 9 in 3D, but {entries.Length} were given.");

    /// <summary>Makes it ready to evaluate.</summary>
    /// <param name="label">What messages call it, such as "level_set".</param>
    /// <param name="lower">
    /// The low corner of the box that it is used in, which sets the steps of numerical derivatives.
    /// </param>
    /// <param name="upper">The high corner of that box.</param>
    /// <param name="constants">The problem's constants.</param>
    /// <param name="hasNormal">Whether it may use nx, ny and nz.</param>
    internal BoundField Bind(
        string label,
        double[] lower,
        double[] upper,
        IReadOnlyDictionary<string, double>? constants = null,
        bool hasNormal = false
    ) =>
        Values is not null
            ? new BoundField(Words.At(Place) + label, new CallbackFunction(Values, Gradients, lower, upper))
            : new BoundField(Words.At(Place) + label, Compile(label, lower.Length, constants, hasNormal));

    /// <summary>A copy that knows where a file gave it.</summary>
    internal Field From(string place) =>
        new()
        {
            Number = Number,
            Text = Text,
            Constants = Constants,
            Values = Values,
            Gradients = Gradients,
            Entries = Entries,
            IsDiagonal = IsDiagonal,
            Place = place,
        };

    internal static bool Same(Field? first, Field? second) =>
        (first?.Number, first?.Text, first?.Constants, first?.Values)
            == (second?.Number, second?.Text, second?.Constants, second?.Values)
        && first?.Entries?.Length == second?.Entries?.Length
        && (first?.Entries ?? []).Zip(second?.Entries ?? [], Same).All(isSame => isSame);

    /// <summary>Finds the mistakes that do not depend on constants, which may be named later.</summary>
    internal void CheckSyntax(string label)
    {
        Array.ForEach(Entries ?? [], entry => entry.CheckSyntax(label));
        if (Text is not null)
        {
            Labelled(label, () => ExpressionParser.Parse(Text, new ExpressionGraph(), scope: null));
        }
        else if (!double.IsFinite(Number))
        {
            throw new CuspException($"{Words.At(Place)}{label} is {Words.Number(Number)}. It must be a finite number.");
        }
    }

    /// <summary>The value of a number, or of a formula that must not depend on the point.</summary>
    internal double Evaluate(string label, int dimension, IReadOnlyDictionary<string, double> constants) =>
        new BoundField(Words.At(Place) + label, Compile(label, dimension, constants, hasNormal: false))
            .Expression
            ?.Constant
        ?? throw new CuspException(
            $"{Words.At(Place)}{label} depends on the coordinates. It must be the same everywhere."
        );

    internal Expression Compile(
        string label,
        int dimension,
        IReadOnlyDictionary<string, double>? constants,
        bool hasNormal
    )
    {
        if (Entries is not null || Values is not null)
        {
            throw new CuspException(
                Words.At(Place)
                    + label
                    + (Values is null ? " is a tensor. Only beta can be one." : " is a callback. It must be a number.")
            );
        }

        if (Text is null)
        {
            CheckSyntax(label);
            return Expression.Parse(Number.ToString("R", CultureInfo.InvariantCulture), dimension);
        }

        Dictionary<string, double>? merged = Constants
            ?.Concat(constants ?? Constants)
            .DistinctBy(pair => pair.Key)
            .ToDictionary();
        return Labelled(label, () => Expression.Parse(Text, dimension, merged ?? constants, hasNormal));
    }

    private static Field[] Scalars(Field[] entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        return entries.Length > 0 && Array.TrueForAll(entries, entry => entry is { Entries: null })
            ? [.. entries]
            : throw new CuspException("each entry of a tensor must be a number, an expression or a callback.");
    }

    private T Labelled<T>(string label, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (CuspException fault)
        {
            throw new CuspException($"{Words.At(Place)}{label}: {fault.Message}");
        }
    }
}
