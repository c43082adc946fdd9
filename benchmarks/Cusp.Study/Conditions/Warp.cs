namespace Cusp.Study;

/// <summary>
/// A map that keeps volumes: a ripple in x, and then a stretch. With Jacobian J it takes a solution for beta to one for
/// the tensor J beta J', with the same fluxes, means and energy.
/// </summary>
/// <param name="Columns">The images of the three axes under the stretch.</param>
/// <param name="Ratio">Of its longest axis to its shortest.</param>
/// <param name="Ripple">x moves by this times sin(pi y).</param>
internal sealed record Warp(Triple[] Columns, double Ratio, double Ripple)
{
    /// <summary>The tensor's values differ by up to 1000 in the plane and 100 in space.</summary>
    public static Warp Draw(RandomProblem problem, bool isUpright, bool mayRipple)
    {
        Dice dice = problem.Dice;
        double ratio = dice.Chance(0.7) ? dice.Decades(0.05, 0.5) : dice.Decades(0.5, problem.Dimension == 2 ? 1.5 : 1),
            x = Math.Pow(ratio, dice.OneOf(-1, 1)),
            z = Math.Pow(x, dice.Uniform());

        // A solid of revolution is stretched alike along x and z.
        Triple sizes =
            problem.Space == 2 ? new(Math.Sqrt(x), 1 / Math.Sqrt(x), 1)
            : problem.Dimension == 2 ? 1 / Math.Cbrt(x * x) * new Triple(x, 1, x)
            : 1 / Math.Cbrt(x * z) * new Triple(x, 1, z);
        Triple[] frame = Matrices.Frame(dice, isUpright ? 0 : problem.Dimension);
        double ripple = mayRipple && dice.Chance(0.6) ? dice.Signed(0.02, 0.09) : 0;
        problem.Traits.Add($"{(ripple == 0 ? "" : "varying ")}tensor of ratio {ratio * ratio:G2}");
        return new Warp(
            [.. frame.Select(axis => new Triple(sizes.X * axis.X, sizes.Y * axis.Y, sizes.Z * axis.Z))],
            ratio,
            ripple
        );
    }

    public Triple Stretch(Triple v) => v.X * Columns[0] + v.Y * Columns[1] + v.Z * Columns[2];

    public Triple Apply(Triple at) => Stretch(at with { X = at.X + Ripple * double.SinPi(at.Y) });

    /// <summary>The ripple's slope.</summary>
    public Formula Shear(Formula[] axes) => Ripple * Math.PI * Formula.Cos(Math.PI * axes[1]);

    /// <summary>The coordinates before the map, from those after it.</summary>
    public Formula[] Undo(Formula[] after)
    {
        Formula[] before = [.. after.Select((_, k) => Formula.Dot(InverseRow(k).Coordinates(after.Length), after))];
        return [before[0] - Ripple * Formula.Sin(Math.PI * before[1]), .. before[1..]];
    }

    /// <summary>What an element of area becomes, by Nanson's formula.</summary>
    public double Area(Triple at, Triple normal)
    {
        double y = normal.Y - Ripple * Math.PI * double.CosPi(at.Y) * normal.X;
        return (normal.X * InverseRow(0) + y * InverseRow(1) + normal.Z * InverseRow(2)).Length;
    }

    private Triple InverseRow(int k) => Columns[(k + 1) % 3].Cross(Columns[(k + 2) % 3]);
}
