using Cusp.Expressions;
using Cusp.Numerics;

namespace Cusp.Problems;

/// <summary>The conditions of one interface entry. With no data it is a perfect contact.</summary>
internal sealed class Contact(InterfaceEntry entry, FieldBinder binder)
{
    private readonly BoundField? jump = binder.BindData(entry.Jump, "jump", entry.Title, hasNormal: true);
    private readonly BoundField? fluxJump = binder.BindData(entry.FluxJump, "flux_jump", entry.Title, hasNormal: true);
    private readonly BoundField? conductance = entry.Conductance is null
        ? null
        : binder.Bind(entry.Conductance, "conductance", entry.Title, hasNormal: true).Positive();

    public InterfaceEntry Entry => entry;

    public BoundField?[] Given => [jump, fluxJump, conductance];

    /// <summary>Whether its data is the same whichever side is called minus.</summary>
    public bool IsSymmetric =>
        jump is null or { Expression.Constant: 0 }
        && fluxJump is null or { Expression.UsesNormal: false }
        && conductance is null or { Expression.UsesNormal: false };

    /// <summary>
    /// The data in the face's own orientation, which is <paramref name="reversed"/> if the entry has the sides the
    /// other way round. <paramref name="branch"/> gives each field as it is on that face. Across a periodic cell the
    /// plus side is at the points <paramref name="beyond"/>.
    /// </summary>
    public InterfaceData Evaluate(
        Points points,
        Points faceNormals,
        Material minus,
        Material plus,
        bool reversed,
        Func<BoundField?, BoundField?> branch,
        Points? beyond = null
    )
    {
        // Swapping the sides turns the normal and negates [u]. In [beta du/dn] the two changes cancel.
        Points normals = reversed ? faceNormals.Scaled(-1) : faceNormals;
        double[] jumps = branch(jump)?.Evaluate(points, 0, normals).Values ?? new double[points.Count];
        var data = new InterfaceData(
            minus.Beta.Across(points, faceNormals),
            plus.Beta.Across(beyond ?? points, faceNormals),
            reversed && jump is not null ? Negated(jumps) : jumps,
            branch(fluxJump)?.Evaluate(points, 0, normals).Values ?? new double[points.Count],
            conductance is null
                ? new double[points.Count]
                : Array.ConvertAll(branch(conductance)!.EvaluatePositive(points, 0, normals).Values, h => 1 / h)
        );
        if (beyond is null && minus.Exact is not null && plus.Exact is not null && (jump is null || fluxJump is null))
        {
            Derive(data, minus.ExactTrace(points, faceNormals), plus.ExactTrace(points, faceNormals));
        }

        return data;
    }

    private static double[] Negated(double[] values) => Array.ConvertAll(values, value => -value);

    // What is only the rounding of two equal sides is zero, so that a continuous solution is seen to have no jump.
    private static double Difference(double a, double b) =>
        Math.Abs(a - b) <= 1e-15 * (Math.Abs(a) + Math.Abs(b)) ? 0 : a - b;

    private void Derive(
        InterfaceData data,
        (double[] Values, double[] Slopes) minus,
        (double[] Values, double[] Slopes) plus
    )
    {
        for (int i = 0; i < data.Jump.Length; i++)
        {
            double flux = data.BetaMinus[i] * minus.Slopes[i];
            data.Jump[i] = jump is null
                ? Difference(plus.Values[i], minus.Values[i] + data.Resistance[i] * flux)
                : data.Jump[i];
            data.FluxJump[i] = fluxJump is null
                ? Difference(data.BetaPlus[i] * plus.Slopes[i], flux)
                : data.FluxJump[i];
        }
    }
}
