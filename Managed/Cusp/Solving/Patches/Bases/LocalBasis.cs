using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>The equation's data at the points of a rule inside a patch.</summary>
internal sealed record InteriorSample(InteriorRule Rule, double[] Beta, Vector3D[] Drift, double[] Alpha, double[] F)
{
    /// <summary>Those of a tensor beta, whose size is <see cref="Beta"/>; null for a scalar.</summary>
    public Tensor[]? Shapes { get; init; }

    /// <summary>How the patch lies to the axis of a solid of revolution; null in other problems.</summary>
    public AxisView? Axis { get; init; }

    /// <summary>Whether beta is a constant scalar and alpha is zero.</summary>
    public bool IsLaplace => Shapes is null && Beta.Max() == Beta.Min() && Vectors.MaxAbs(Alpha) == 0;

    /// <summary>Whether beta and f are constant to rounding, and alpha is zero.</summary>
    public bool IsPoisson => IsLaplace && F.Max() - F.Min() <= 1e-13 * Vectors.MaxAbs(F);

    /// <summary>div(beta grad u) - alpha u - f at one of its points.</summary>
    public double ResidualAt(int point, in Derivatives u) =>
        Beta[point] * (Shapes is null ? u.Laplacian : Shapes[point].Contract(u.Hessian))
        + Drift[point].Dot(u.Gradient)
        - (Alpha[point] * u.Value + F[point]);

    /// <summary>
    /// The same equation in other coordinates. A constant tensor is taken to be the one that they are for.
    /// </summary>
    public InteriorSample In(MovedPatch view) =>
        this with
        {
            Rule = Rule with { Positions = Array.ConvertAll(Rule.Positions, view.To) },
            Drift = Array.ConvertAll(Drift, drift => view.Map * drift),
            Shapes = Array.TrueForAll(Shapes!, shape => shape == Shapes![0])
                ? null
                : Array.ConvertAll(Shapes!, view.Map.Around),
            Axis = Axis?.In(view),
        };
}

/// <summary>
/// The functions that solve a patch's equation, exactly or nearly: one particular solution, and a basis of homogeneous
/// ones whose first is the nearest to a constant. This is a Trefftz space.
/// </summary>
/// <param name="Families">The units that they are made of, the constant first.</param>
/// <param name="Combinations">[unit][function]; null if the functions are just the first units.</param>
/// <param name="Count">The number of homogeneous functions.</param>
/// <param name="Particular">The weights of the particular solution.</param>
internal sealed record LocalBasis(LocalUnits[] Families, Matrix? Combinations, int Count, double[] Particular)
{
    /// <summary>
    /// [row][unit, then f]: rows whose squares add up to about the energy of the error that a sum's residual causes.
    /// Null where every function's residual is small beside the function itself.
    /// </summary>
    public Matrix? Residuals { get; init; }

    /// <summary>For lap u = <paramref name="source"/>, whose homogeneous solutions are known.</summary>
    public static LocalBasis Harmonic(Patch patch, int degree, double source)
    {
        LocalUnits polynomials =
            patch.Frame.Dimension == 2
                ? new FaberPolynomials(patch.Frame, degree)
                : new SolidHarmonics(patch.Frame, degree);
        LocalUnits[] families = [polynomials, .. Singular(patch, degree)];
        int count = families.Sum(family => family.Count);
        return source == 0
            ? new LocalBasis(families, null, count, new double[count])
            : new LocalBasis([.. families, new Parabola(patch.Frame)], null, count, [.. new double[count], source]);
    }

    /// <summary>
    /// The units of a patch's holes and corner. They are harmonic, unless a sample tells 3D ones better.
    /// </summary>
    public static IEnumerable<LocalUnits> Singular(Patch patch, int degree, InteriorSample? sample = null)
    {
        foreach (Hole hole in patch.NearbyHoles)
        {
            int orders = hole.Orders(patch.Frame, degree);
            yield return patch.Frame.Dimension == 2 ? new LaurentUnits(hole, orders)
            : sample is null ? new Multipoles(hole, orders)
            : ScreenedMultipoles.Of(hole, orders, patch.Frame, sample);
        }

        foreach (NearbyEdge edge in patch.Edges.Where(edge => edge.HasUnits))
        {
            if (EdgeLadders.For(patch, edge, degree) is { Count: > 0 } units)
            {
                yield return units;
            }
        }

        if (patch.Poles is [.., { EndsStep: true } last])
        {
            yield return ConeUnits.For(patch, last, degree);
        }

        foreach (Pole pole in patch.Poles)
        {
            yield return new Multipoles(new Hole(pole.Centre, pole.Distance), Math.Min(pole.Orders, degree - 2));
        }

        foreach (LocalUnits family in sample?.Axis?.Units(patch, degree, sample.Rule) ?? [])
        {
            yield return family;
        }

        double size = 2 * patch.Frame.Radius;
        if (patch.Apex is { IsTip: false, Facing: Vector3D facing } apex)
        {
            if (
                Array.FindAll(apex.Spirals, exponent => exponent.Real <= 1 + degree / 3.0)
                is [Complex first, ..] spirals
            )
            {
                yield return TiltedUnits.Of(
                    new SpiralPowers(
                        apex.Position.InPlane(),
                        size * facing.InPlane(),
                        sample is null ? spirals : [.. spirals, first + 1]
                    ),
                    apex.Position,
                    sample
                );
            }

            // Where every exponent is whole the units are only logarithmic corrections, with mild residuals.
            var powers = CornerPowers.Of(apex, facing, size, degree);
            yield return powers.IsSingular ? TiltedUnits.Of(powers, apex.Position, sample) : powers;
        }
    }
}
