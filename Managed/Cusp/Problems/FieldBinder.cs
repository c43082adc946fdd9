using Cusp.Expressions;
using Cusp.Foundation;

namespace Cusp.Problems;

/// <summary>Makes a problem's fields ready to evaluate on its geometry, with its constants.</summary>
internal sealed class FieldBinder(Geometry geometry, IReadOnlyDictionary<string, double> constants)
{
    public int Dimension => geometry.Dimension;

    /// <summary>The value of a field that must be the same everywhere.</summary>
    public double Number(Field field, string key, string title) =>
        field.Evaluate($"{key} of {title}", Dimension, constants);

    public BoundField Bind(Field field, string key, string title, bool hasNormal = false) =>
        field.IsExact
            ? throw new CuspException(
                $"{Words.At(field.Place)}{key} of {title} cannot be derived from the exact solution. Give its value."
            )
            : field.Bind($"{key} of {title}", geometry.Lower, geometry.Upper, constants, hasNormal);

    /// <summary>A right-hand side; null when it is left out or is to be derived from the exact solution.</summary>
    public BoundField? BindData(Field? field, string key, string title, bool hasNormal) =>
        field is null || field.IsExact ? null : Bind(field, key, title, hasNormal);

    /// <summary>Refuses data given as "exact" where there is no exact solution to derive it from.</summary>
    public static void RequireExact(IEnumerable<(string Key, Field? Field)> fields, string title, Material material)
    {
        if (
            material.Exact is null
            && fields.FirstOrDefault(pair => pair.Field is { IsExact: true }) is (string key, Field field)
        )
        {
            throw new CuspException(
                $"{Words.At(field.Place)}{key} of {title} is \"exact\", but {material.Title} has no exact solution. "
                    + "Give it one, or give the value."
            );
        }
    }
}
