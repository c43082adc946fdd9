using Cusp.Expressions;
using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>
/// The condition of one boundary entry, as a u + b du/dn = g. With none it is insulation, or the
/// exact solution's values.
/// </summary>
internal sealed class BoundaryCondition
{
    private readonly BoundField? a,
        b,
        g;

    public BoundaryCondition(BoundaryEntry entry, FieldBinder binder)
    {
        Entry = entry;
        a = entry.Robin is null ? null : binder.Bind(entry.Robin.A, "robin a", entry.Title, hasNormal: true);
        b = entry.Robin is null ? null : binder.Bind(entry.Robin.B, "robin b", entry.Title, hasNormal: true);
        (string key, Field? data) = entry.Fields.FirstOrDefault(pair =>
            pair.Field is not null && pair.Key is not ("robin a" or "robin b" or "where")
        );
        g = binder.BindData(data, key, entry.Title, hasNormal: true);
        Where = entry.Where is null ? null : binder.Bind(entry.Where, "where", entry.Title, hasNormal: true);
    }

    public BoundaryEntry Entry { get; }

    public BoundField? Where { get; }

    public BoundField?[] Given => [a, b, g];

    /// <summary>Refuses a condition that needs an exact solution which the region behind it lacks.</summary>
    public void Check(Material material)
    {
        FieldBinder.RequireExact(Entry.Fields, Entry.Title, material);
        if (Entry.Conditions == 0 && material.Exact is null)
        {
            throw new CuspException(
                $"{Words.At(Entry.Place)}{Entry.Title} has no condition. "
                    + "Give it one of dirichlet, neumann, flux and robin."
            );
        }
    }

    /// <summary>The condition at points of a face, on which <paramref name="branch"/> gives its fields.</summary>
    public (double[] A, double[] B, double[] G) Evaluate(
        Points points,
        Points normals,
        double[] beta,
        Material material,
        Func<BoundField?, BoundField?> branch
    )
    {
        int count = points.Count;
        bool fixesValue = Entry.Dirichlet is not null || (Entry.Conditions == 0 && material.Exact is not null);
        double[] ofValue = branch(a)?.Evaluate(points, 0, normals).Values ?? Filled(count, fixesValue ? 1 : 0);
        double[] ofSlope = branch(b)?.Evaluate(points, 0, normals).Values
            ?? (Entry.Flux is not null ? beta : Filled(count, fixesValue ? 0 : 1));
        double[] right = branch(g)?.Evaluate(points, 0, normals).Values ?? new double[count];
        for (int i = 0; i < count; i++)
        {
            if (ofValue[i] == 0 && ofSlope[i] == 0)
            {
                throw new CuspException(
                    $"{a!.Label} and b are both 0 at {Words.Point(points[i])}, so the problem has no unique solution. "
                        + "Make one of them nonzero."
                );
            }
        }

        if (g is null && material.Exact is not null)
        {
            (double[] u, double[] slopes) = fixesValue
                ? (material.Exact.Evaluate(points, 0).Values, new double[count])
                : material.ExactTrace(points, normals);
            for (int i = 0; i < count; i++)
            {
                right[i] = ofValue[i] * u[i] + ofSlope[i] * slopes[i];
            }
        }

        return (ofValue, ofSlope, right);
    }

    private static double[] Filled(int count, double value) => [.. Enumerable.Repeat(value, count)];
}
