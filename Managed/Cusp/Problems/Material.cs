using Cusp.Expressions;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>A piece's data as the user gave it.</summary>
/// <param name="Beta">The scalar, or the diagonal of a tensor.</param>
/// <param name="OffDiagonal">The rest of a tensor.</param>
/// <param name="Alpha">Alpha.</param>
/// <param name="F">Null if it was left out or comes from the exact solution.</param>
internal sealed record GivenData(BoundField[] Beta, BoundField[] OffDiagonal, BoundField Alpha, BoundField? F)
{
    public IEnumerable<BoundField?> All => [.. Beta, .. OffDiagonal, Alpha, F];
}

/// <summary>The coefficients of the pieces that one region entry holds.</summary>
internal sealed class Material
{
    private readonly BoundField alpha;
    private readonly BoundField? f;
    private readonly bool isAxisymmetric;

    public Material(RegionEntry entry, FieldBinder binder, bool isAxisymmetric)
    {
        (Title, this.isAxisymmetric) = (entry.Title, isAxisymmetric);
        Beta = new Conductivity(entry.Beta!, Title, binder);
        alpha = binder.Bind(entry.Alpha ?? 0, "alpha", Title);
        f = binder.BindData(entry.F, "f", Title, hasNormal: false);
        Exact = entry.Exact is null ? null : binder.Bind(entry.Exact, "exact", Title);
        FieldBinder.RequireExact(entry.Fields, Title, this);
    }

    public string Title { get; }

    public Conductivity Beta { get; }

    public GivenData Given => new(Beta.Diagonal, Beta.OffDiagonal, alpha, f);

    public BoundField? Exact { get; }

    /// <summary>Whether beta and alpha are known to be the same everywhere.</summary>
    public bool IsHomogeneous => Beta.IsConstant && alpha.Expression?.Constant is not null;

    public bool IsPoisson =>
        Beta.IsConstant
        && alpha.Expression?.Constant == 0
        && (f is null ? Exact is null : f.Expression?.Constant is not null);

    /// <summary>Its operator, with the coefficients frozen at a point.</summary>
    public Medium At(Point point)
    {
        Points only = point.AsPoints();
        (double[] sizes, Points divergence) = Beta.WithDivergence(only);
        Tensor shape = Beta.Shapes(only)?[0] ?? Tensor.Identity;
        return new Medium(sizes[0], shape, alpha.Evaluate(only, 0).Values[0]) { Drift = divergence[0].InSpace() };
    }

    public EquationData Equation(Points points)
    {
        (double[] b, Points drift) = Beta.WithDivergence(points);
        drift = isAxisymmetric ? InCylindricalCoordinates(points, b, drift) : drift;
        double[] a = alpha.Evaluate(points, 0).Values,
            right = f?.Evaluate(points, 0).Values ?? new double[b.Length];
        if (f is null && Exact is not null)
        {
            (Jet u, Tensor[]? shapes) = (Exact.Evaluate(points, 2), Beta.Shapes(points));
            for (int i = 0; i < right.Length; i++)
            {
                double bend = shapes is null ? u.Laplacian(i) : shapes[i].Contract(Tensor.Of(u.Hessian(i)));
                right[i] = b[i] * bend + Vectors.Dot(drift[i], u.Gradient(i)) - a[i] * u.Values[i];
            }
        }

        return new EquationData(b, drift, a, right);
    }

    /// <summary>The exact solution, and its flux over n . beta n.</summary>
    public (double[] Values, double[] Slopes) ExactTrace(Points points, Points normals)
    {
        (Jet u, Points conormals) = (Exact!.Evaluate(points, 1), Beta.Conormals(points, normals));
        var slopes = new double[u.Count];
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] = Vectors.Dot(u.Gradient(i), conormals[i]);
        }

        return (u.Values, slopes);
    }

    /// <summary>There the divergence of a flux also has its radial part over the radius.</summary>
    private Points InCylindricalCoordinates(Points points, double[] sizes, Points divergence)
    {
        Tensor[]? shapes = Beta.Shapes(points);
        Vector3D At(double size, int i) =>
            divergence[i].InSpace() + (points[i][0] > 0 ? size / points[i][0] : 0) * (shapes?[i] ?? Tensor.Identity).X;
        return Vector3D.Pack([.. sizes.Select(At)], 2);
    }
}
