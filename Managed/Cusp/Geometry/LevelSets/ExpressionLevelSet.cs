using Cusp.Expressions;
using Cusp.Foundation;
using Cusp.Numerics;

namespace Cusp.Geometries.LevelSets;

/// <summary>
/// A level set given by a formula. Formulas in polar coordinates are often 0/0 at a centre or on an axis, so a point
/// with no finite value or derivative takes those of a point very near it.
/// </summary>
/// <param name="expression">The formula.</param>
/// <param name="label">What messages call it.</param>
/// <param name="lower">The low corner of the box that it is used in.</param>
/// <param name="upper">The high corner of that box.</param>
/// <param name="uncertainty">How far off the true surface may be, if the formula was fitted.</param>
internal sealed class ExpressionLevelSet(
    Expression expression,
    string label,
    double[] lower,
    double[] upper,
    double uncertainty = 0
) : LevelSet
{
    public const string Tag = "expression";

    public override int Dimension => lower.Length;

    public override double Uncertainty => uncertainty;

    public override Expression Expression => expression;

    public static ExpressionLevelSet ReadBody(ArchiveReader reader, int dimension) =>
        new(
            Expression.Read(reader, dimension),
            reader.ReadString(),
            reader.ReadDoubles(dimension),
            reader.ReadDoubles(dimension),
            reader.ReadDoubles(1)[0]
        );

    /// <summary>
    /// A point of the box, a little way from the given one in a direction that follows no axis or diagonal.
    /// </summary>
    public static Point Nudge(ReadOnlySpan<double> point, double[] lower, double[] upper)
    {
        double[] near = point.ToArray();
        for (int k = 0; k < near.Length; k++)
        {
            double step = 1e-9 * (upper[k] - lower[k]) / Math.Sqrt(k + 1);
            near[k] = Math.Max(lower[k], Math.Min(upper[k], near[k]));
            near[k] += near[k] + step <= upper[k] ? step : -step;
        }

        return near;
    }

    public override Jet Evaluate(Points points, int order)
    {
        Jet jet = expression.Evaluate(points, order);
        if (
            Vectors.AllFinite(jet.Values)
            && Vectors.AllFinite(jet.Gradients)
            && Vectors.AllFinite(jet.Hessians)
            && (order == 0 || !jet.Values.Contains(0))
        )
        {
            return jet;
        }

        for (int i = 0; i < jet.Count; i++)
        {
            ReadOnlySpan<double> point = points[i];

            // Where min or max switches on the surface itself, a tie may give both sides' flat branches.
            bool isFlatZero = order > 0 && jet.Values[i] == 0 && Vectors.MaxAbs(jet.Gradient(i)) == 0;
            if ((IsFinite(jet, i) && !isFlatZero) || !Vectors.AllFinite(point))
            {
                continue;
            }

            Jet near = expression.Evaluate(Nudge(point, lower, upper).AsPoints(), order);
            if (!double.IsFinite(near.Values[0]))
            {
                throw new CuspException(
                    $"{label} is {Words.Number(near.Values[0])} at {Words.Point(point)}. "
                        + "A level set must be finite in the whole box."
                );
            }

            // A formula such as sqrt(x + abs(x)) is flat over a whole area, where the chain rule gives 0/0.
            if (!IsFinite(near, 0))
            {
                Array.Clear(near.Gradients);
                Array.Clear(near.Hessians);
            }

            jet.Values[i] = double.IsFinite(jet.Values[i]) ? jet.Values[i] : near.Values[0];
            near.Gradients.CopyTo(order >= 1 ? jet.Gradient(i) : []);
            near.Hessians.CopyTo(order >= 2 ? jet.Hessian(i) : []);
        }

        return jet;
    }

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        expression.Write(writer);
        writer.Write(label);
        writer.Write(lower);
        writer.Write(upper);
        writer.Write([uncertainty]);
    }

    private static bool IsFinite(Jet jet, int i) =>
        double.IsFinite(jet.Values[i])
        && (jet.Order < 1 || Vectors.AllFinite(jet.Gradient(i)))
        && (jet.Order < 2 || Vectors.AllFinite(jet.Hessian(i)));
}
