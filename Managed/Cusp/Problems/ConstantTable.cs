using Cusp.Expressions;
using Cusp.Foundation;

namespace Cusp.Problems;

/// <summary>
/// A problem's named numbers. One may be a formula in those before it, and then follows them when they change.
/// </summary>
internal sealed class ConstantTable
{
    private readonly OrderedDictionary<string, Field> definitions = [];
    private readonly Dictionary<string, double> builtIn = [];

    public void Set(string name, Field value, int dimension)
    {
        if (!Tokenizer.IsIdentifier(name) || Scope.IsReserved(name, dimension))
        {
            string cause = Tokenizer.IsIdentifier(name)
                ? "Expressions already give it a meaning."
                : "A name has letters, digits and underscores, and starts with a letter.";
            throw new CuspException($"{Words.At(value.Place)}a constant cannot be called {Words.Quote(name)}. {cause}");
        }

        value.CheckSyntax($"constant {name}");
        definitions[name] = value;
    }

    /// <summary>Records values that have been built into a problem, and that therefore cannot change.</summary>
    public void BuildIn(IReadOnlyDictionary<string, double> used)
    {
        foreach ((string name, double value) in used)
        {
            builtIn[name] = value;
        }
    }

    public Dictionary<string, double> Evaluate(int dimension)
    {
        var values = new Dictionary<string, double>();
        foreach ((string name, Field definition) in definitions)
        {
            double value = definition.Evaluate($"constant {name}", dimension, values);
            values[name] =
                builtIn.GetValueOrDefault(name, value) == value
                    ? value
                    : throw new CuspException(
                        $"the geometry, or a source or gradient, was built with "
                            + $"{name} = {Words.Number(builtIn[name])}, "
                            + "so this constant cannot change. Change it in the problem file."
                    );
        }

        return values;
    }
}
