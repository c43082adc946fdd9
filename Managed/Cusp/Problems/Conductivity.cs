using Cusp.Expressions;
using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>
/// A region's beta. A tensor is taken apart into its size, the geometric mean of its eigenvalues, and its shape, whose
/// determinant is 1.
/// </summary>
internal sealed class Conductivity
{
    /// <summary>Entries that mirror each other may differ by this share of the diagonal, which is rounding.</summary>
    private const double Asymmetry = 1e-12;

    private readonly string label;
    private readonly int dimension;

    /// <summary>[row][column]; null for a scalar.</summary>
    private readonly BoundField[]? entries;

    public Conductivity(Field beta, string title, FieldBinder binder)
    {
        (label, dimension) = ($"{Words.At(beta.Place)}beta of {title}", binder.Dimension);
        if (beta.Entries is not Field[] given)
        {
            Diagonal = [binder.Bind(beta, "beta", title).Positive()];
            return;
        }

        int rows = beta.IsDiagonal ? given.Length : (int)Math.Sqrt(given.Length);
        if (rows != dimension || dimension > 3)
        {
            throw new CuspException(
                dimension > 3
                    ? $"{label} is a tensor, which needs a geometry of two or three dimensions."
                    : $"{label} is a tensor of {rows} rows, but the geometry has {dimension} dimensions."
            );
        }

        BoundField Entry(int row, int column) =>
            binder.Bind(
                !beta.IsDiagonal ? given[row * rows + column]
                    : row == column ? given[row]
                    : 0,
                $"beta {Words.Axis(row, rows)}{Words.Axis(column, rows)}",
                title
            );
        entries = [.. Enumerable.Range(0, rows * rows).Select(i => Entry(i / rows, i % rows))];
        Diagonal = [.. entries.Where((_, i) => i % (rows + 1) == 0).Select(entry => entry.Positive())];
        OffDiagonal = [.. entries.Where((_, i) => i % rows > i / rows)];
        Tensor? constant = IsConstant ? Tensors(new Points(rows, new double[rows]), 0).Values[0] : null;
        if (
            rows == 1
            || (constant is { IsDiagonal: true } && Diagonal.DistinctBy(own => own.Expression!.Constant).Count() == 1)
        )
        {
            (entries, Diagonal, OffDiagonal) = (null, Diagonal[..1], []);
        }
    }

    /// <summary>The scalar, or the tensor's diagonal.</summary>
    public BoundField[] Diagonal { get; }

    public BoundField[] OffDiagonal { get; } = [];

    public bool IsTensor => entries is not null;

    public bool IsConstant => Array.TrueForAll(entries ?? Diagonal, entry => entry.Expression?.Constant is not null);

    public double[] Sizes(Points points) =>
        IsTensor ? Array.ConvertAll(Tensors(points, 0).Values, SizeOf) : Diagonal[0].EvaluatePositive(points, 0).Values;

    /// <summary>With the divergence of beta, which for a scalar is its gradient.</summary>
    public (double[] Sizes, Points Divergence) WithDivergence(Points points)
    {
        if (IsTensor)
        {
            (Tensor[] values, Points divergence) = Tensors(points, 1);
            return (Array.ConvertAll(values, SizeOf), divergence);
        }

        Jet scalar = Diagonal[0].EvaluatePositive(points, 1);
        return (scalar.Values, scalar.GradientVectors);
    }

    /// <summary>Null for a scalar.</summary>
    public Tensor[]? Shapes(Points points) => IsTensor ? Array.ConvertAll(Tensors(points, 0).Values, ShapeOf) : null;

    /// <summary>n . beta n.</summary>
    public double[] Across(Points points, Points normals) =>
        IsTensor ? [.. Tensors(points, 0).Values.Select((beta, i) => beta.Along(normals[i].InSpace()))] : Sizes(points);

    /// <summary>beta n over n . beta n. A flux is n . beta n times the slope along these.</summary>
    public Points Conormals(Points points, Points normals) =>
        IsTensor
            ? Vector3D.Pack(
                [
                    .. Tensors(points, 0)
                        .Values.Zip(normals.Select(n => n.InSpace()), (beta, n) => beta * n / beta.Along(n)),
                ],
                dimension
            )
            : normals;

    private double SizeOf(Tensor beta) => Math.Pow(beta.Determinant, 1.0 / dimension);

    private Tensor ShapeOf(Tensor beta) =>
        SizeOf(beta) is var size ? new(beta.X / size, beta.Y / size, dimension == 2 ? beta.Z : beta.Z / size) : default;

    private (Tensor[] Values, Points Divergence) Tensors(Points points, int order)
    {
        Jet[] jets = Array.ConvertAll(entries!, entry => entry.Evaluate(points, order));
        (var values, var divergence) = (new Tensor[points.Count], new double[order * points.Count * dimension]);
        for (int i = 0; i < values.Length; i++)
        {
            double At(int row, int column) =>
                Math.Max(row, column) < dimension ? jets[row * dimension + column].Values[i]
                : row == column ? 1
                : 0;
            double Mean(int row, int column) =>
                Math.Abs(At(row, column) - At(column, row)) <= Asymmetry * Math.Abs(At(row, row) + At(column, column))
                    ? (At(row, column) + At(column, row)) / 2
                    : throw Fault("not symmetric", points[i]);
            Vector3D Row(int row) => new(Mean(row, 0), Mean(row, 1), Mean(row, 2));
            values[i] = new Tensor(Row(0), Row(1), Row(2));
            if (!values[i].IsPositive)
            {
                throw Fault("not positive definite", points[i]);
            }

            for (int k = 0; k < jets.Length && order > 0; k++)
            {
                divergence[i * dimension + k / dimension] += jets[k].Gradient(i)[k % dimension];
            }
        }

        return (values, new Points(dimension, divergence));
    }

    private CuspException Fault(string what, Point place) =>
        new(
            $"{label} is {what}{(IsConstant ? "" : $" at {Words.Point(place)}")}. "
                + "A tensor must be symmetric, with every eigenvalue above zero."
        );
}
