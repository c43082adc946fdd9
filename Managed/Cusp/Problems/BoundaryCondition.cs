using Cusp.Expressions;
using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>
/// The condition of one boundary entry, as a u + b du/dn = g. With none it is insulation, or the
/// exact solution's values.
/// </summary>
internal sealed class BoundaryCondition
{
    /// <summary>A normal that is within this angle of its conormal lies along an axis of a tensor.</summary>
    private const double Aligned = 1e-7;

    private readonly BoundField? a,
        b,
        g;

    public BoundaryCondition(BoundaryEntry entry, FieldBinder binder)
    {
        Entry = entry;
        BoundField? Bound(Field? field, string key) =>
            field is null ? null : binder.Bind(field, key, entry.Title, hasNormal: true);
        a = Bound(entry.Robin?.A, "robin a")
            ?? Bound(entry.Convection?.H, "convection h")
            ?? Bound(entry.Conductance, "conductance")?.Positive();
        b = Bound(entry.Robin?.B, "robin b");
        (string key, Field? data) = entry.Fields.FirstOrDefault(pair =>
            pair is { Field: not null, Key: "dirichlet" or "neumann" or "flux" or "robin g" or "ambient" }
        );
        g = binder.BindData(data, key, entry.Title, hasNormal: true);
        Where = Bound(entry.Where, "where");
        TotalFlux = entry.TotalFlux is null ? null : binder.Number(entry.TotalFlux, "total_flux", entry.Title);
        Far = entry.Open is null ? null : binder.Bind(entry.Open, "open", entry.Title);
    }

    public BoundaryEntry Entry { get; }

    public BoundField? Where { get; }

    public double? TotalFlux { get; }

    /// <summary>What u tends to in open space.</summary>
    public BoundField? Far { get; }

    /// <summary>Whether it ties its points to something beyond them: an electrode, or open space.</summary>
    public bool IsLinked => TotalFlux is not null || Far is not null || Entry.Terminal is not null;

    public bool IsInsulation => (Entry.Flux ?? Entry.Neumann) is not null && g?.Expression?.Constant == 0;

    public bool HasConstantRobin => a?.Expression?.Constant is not null && b?.Expression?.Constant is not (null or 0);

    public BoundField?[] Given => [a, b, g];

    /// <summary>Refuses a condition that needs an exact solution which the region behind it lacks.</summary>
    public void Check(Material material)
    {
        FieldBinder.RequireExact(Entry.Fields, Entry.Title, material);
        if (Entry.Conditions == 0 && material.Exact is null)
        {
            throw new CuspException(
                $"{Words.At(Entry.Place)}{Entry.Title} has no condition. Give it one of {BoundaryEntry.Kinds}."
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
        bool isFilm = Entry.Convection is not null || Entry.Conductance is not null,
            fixesValue =
                !isFilm
                && (
                    (Entry.Dirichlet ?? Entry.TotalFlux) is not null
                    || (Entry.Conditions == 0 && material.Exact is not null)
                );
        double[] ofValue = branch(a)?.Evaluate(points, 0, normals).Values ?? Filled(count, fixesValue ? 1 : 0);
        double[] ofSlope = branch(b)?.Evaluate(points, 0, normals).Values
            ?? (Entry.Flux is not null || isFilm ? beta : Filled(count, fixesValue ? 0 : 1));
        double[] right = branch(g)?.Evaluate(points, 0, normals).Values ?? new double[count];
        for (int i = 0; i < count; i++)
        {
            RequireSense(ofValue[i], ofSlope[i], isFilm, points[i]);
            right[i] *= isFilm ? ofValue[i] : 1;
        }

        if (material.Beta.IsTensor && (Entry.Neumann is not null || Entry.Robin is not null))
        {
            RequireAlignment(points, normals, ofSlope, material);
        }

        if (g is null && material.Exact is not null && !IsLinked)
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

    private void RequireSense(double ofValue, double ofSlope, bool isFilm, Point place)
    {
        if (ofValue == 0 && ofSlope == 0)
        {
            throw new CuspException(
                $"{a!.Label} and b are both 0 at {Words.Point(place)}, so the problem has no unique solution. "
                    + "Make one of them nonzero."
            );
        }

        if (isFilm && ofValue < 0)
        {
            throw new CuspException(
                $"{a!.Label} is {Words.Number(ofValue)} at {Words.Point(place)}. It cannot be below zero."
            );
        }
    }

    /// <summary>Unless the normal is an axis of a tensor, du/dn is not a multiple of the flux.</summary>
    private void RequireAlignment(Points points, Points normals, double[] ofSlope, Material material)
    {
        Points conormals = material.Beta.Conormals(points, normals);
        for (int i = 0; i < points.Count; i++)
        {
            if (ofSlope[i] != 0 && (conormals[i].InSpace() - normals[i].InSpace()).Length > Aligned)
            {
                throw new CuspException(
                    $"{Words.At(Entry.Place)}{Entry.Title} is a condition on du/dn, but at {Words.Point(points[i])} "
                        + $"the normal is not an axis of the tensor beta of {material.Title}. "
                        + "Give it as flux or convection, which are on n . beta grad u."
                );
            }
        }
    }
}
