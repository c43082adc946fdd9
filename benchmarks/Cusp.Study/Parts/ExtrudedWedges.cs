using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>
/// A <see cref="Wedge"/> drawn out along z, so that its apex is a straight edge. Each mode r^k g(t) is multiplied by a
/// function of r and z that keeps it harmonic, and so it still meets the conditions at the contacts and the walls.
/// </summary>
internal static class ExtrudedWedges
{
    /// <summary>Turning moves a point this far off the edge, where r^k is not yet negligible.</summary>
    private const double Rounding = 2e-15;

    private const double LeastExponent = 0.3;

    /// <summary>Enough for twelve digits at the highest wavenumber.</summary>
    private const int BesselTerms = 12;

    public static void Describe(RandomProblem problem)
    {
        problem.PlaceInSpace();
        InPlace(problem);
    }

    /// <summary>For a problem that has been placed.</summary>
    public static void InPlace(RandomProblem problem)
    {
        (Dice dice, int traits) = (problem.Dice, problem.Traits.Count);
        Wedge wedge;
        do
        {
            problem.Traits.RemoveRange(traits, problem.Traits.Count - traits);
            wedge = new Wedge(problem, mostDecades: 3);
        } while (wedge.Exponents[0] < LeastExponent);

        string style = dice.OneOf("extruded", "standing wave", "polynomial", "wave", "wave");
        bool isInsulated = style is "extruded" or "standing wave",
            isOblique = !isInsulated && dice.Chance(0.6);
        problem.Traits.Add(isOblique ? $"{style}, oblique ends" : style);
        double half = dice.Between(0.45, isOblique ? 0.55 : 0.95);
        Func<Complex, double> End(double height)
        {
            Complex slope = isOblique ? dice.Between(0.1, 0.45) * ComplexPlane.Direction(dice.Angle()) : 0;
            return point => height + (slope * (point - wedge.Apex)).Real;
        }

        (Func<Complex, double> bottom, Func<Complex, double> top) = (End(-half), End(half));
        Place[] places = Extrude(problem, wedge, bottom, top);
        (Formula[] exact, Formula[] factors) = Solution(problem, wedge, style, half);
        Outline(problem.Shape, wedge, factors, bottom, top);
        foreach ((int i, Place place) in places.Index())
        {
            problem.Region(place, wedge.Betas[i], exact[i], f: 0);
        }

        wedge.Join(problem);
        if (isInsulated)
        {
            problem.Insulate("bottom", "top");
        }
        else if (isOblique)
        {
            // The flux through an oblique end is unbounded.
            problem.Boundary("bottom", "dirichlet");
            problem.Boundary("top", "dirichlet");
        }

        problem.Boundaries(isInsulated || isOblique ? ["outer"] : ["outer", "bottom", "top"]);
        problem.Reference = points =>
            Answer.Within(
                Math.Pow(Rounding * (problem.Placement.Warp?.Ratio ?? 1), wedge.Exponents[0]),
                [.. points.Select(point => exact[wedge.NearestSector(point)].At(point))]
            );
    }

    private static Place[] Extrude(
        RandomProblem problem,
        Wedge wedge,
        Func<Complex, double> bottom,
        Func<Complex, double> top
    )
    {
        var mesh = new SolidMesh();
        foreach ((int sector, Complex[] outline) in wedge.Outlines.Index())
        {
            for (int j = 2; j < outline.Length; j++)
            {
                mesh.Prism(sector, [wedge.Apex, outline[j - 1], outline[j]], bottom, top);
            }
        }

        problem.MaterialAt = point =>
            bottom(ComplexPlane.Point(point)) < point[2] && point[2] < top(ComplexPlane.Point(point))
                ? wedge.SectorAt(point)
                : -1;

        // Of the many edges, the apex is the one that matters. It gets as many probes as a dozen others.
        (double low, double high) = (bottom(wedge.Apex), top(wedge.Apex));
        double[] OnApex(double share) => [.. ComplexPlane.Coordinates(wedge.Apex), double.Lerp(low, high, share)];
        problem.Edges.AddRange(Enumerable.Repeat(OnApex, 12));

        string PartOf(double[][] corners, int sector)
        {
            Complex[] feet = [.. corners.Select(ComplexPlane.Point).Distinct()];
            return feet.Length == 3 ? (corners[0][2] == top(feet[0]) ? "top" : "bottom")
                : !feet.Contains(wedge.Apex) ? "outer"
                : feet.Contains(wedge.Outlines[0][1]) ? "first"
                : "last";
        }

        return mesh.Finish(problem, PartOf).Places;
    }

    private static void Outline(
        Shape shape,
        Wedge wedge,
        Formula[] factors,
        Func<Complex, double> bottom,
        Func<Complex, double> top
    )
    {
        static Sheet Edge(Complex from, Complex to, Func<Complex, double> height) =>
            Sheets.Line(from + height(from) * Triple.Up, to + height(to) * Triple.Up);
        Integral Across(int mode, Complex foot) =>
            Quadrature.Over(
                (z, _) =>
                {
                    double factor = factors[mode].Jet(foot + z * Triple.Up).Value;
                    return Integral.Of(new Total(factor, 1e-15, Math.Abs(factor)));
                },
                shape.Goal,
                [bottom(foot), top(foot)]
            );

        shape.Goal = 1e-10;
        wedge.Outline(shape, (from, to) => Sheets.Between(Edge(from, to, bottom), Edge(from, to, top)), Across);
        foreach ((int sector, Complex[] outline) in wedge.Outlines.Index())
        {
            foreach ((Complex from, Complex to) in outline[1..].Zip(outline[2..]))
            {
                Sheet End(Func<Complex, double> height) =>
                    Sheets.Eased(Sheets.Between(Edge(wedge.Apex, from, height), Edge(wedge.Apex, to, height)));
                shape.Borders.AddRange(
                    new Border(End(bottom), -1, sector, "bottom"),
                    new Border(End(top), sector, -1, "top")
                );
            }
        }
    }

    /// <summary>
    /// In each sector, and what each mode is multiplied by. Unless a wall is fixed, 1 is a mode too, so u varies on the
    /// edge itself.
    /// </summary>
    private static (Formula[] Exact, Formula[] Factors) Solution(
        RandomProblem problem,
        Wedge wedge,
        string style,
        double half
    )
    {
        Dice dice = problem.Dice;
        (Formula z, Formula squaredRadius) = (problem.Axes[2], SquaredNorm(wedge.FromApex(problem.Axes)));
        Formula Factor(double k) =>
            style switch
            {
                "extruded" => 1,
                "standing wave" => Wave(k, squaredRadius, z, Math.PI / (2 * half), Math.PI / 2),
                "wave" => Wave(k, squaredRadius, z, dice.Between(1, 3.5), dice.Angle()),
                _ => Cubic(k, squaredRadius, z, dice),
            };
        Formula[] factors = [.. wedge.Exponents.Select(Factor)];
        bool isFree = wedge.IsInside || !(wedge.IsFirstFixed || wedge.IsLastFixed);
        Formula common = isFree ? dice.Signed(0.1, 0.4) * Factor(0) : 0;
        Formula InSector(int i) =>
            common + Sum(factors.Select((factor, mode) => factor * wedge.Mode(mode, i, problem.Axes)));
        return ([.. Enumerable.Range(0, wedge.Count).Select(InSector)], factors);
    }

    /// <summary>I_k(w r) cos(w z + phase) / r^k, scaled to 1 on the edge, by the Bessel function's series.</summary>
    private static Formula Wave(double k, Formula squaredRadius, Formula z, double wavenumber, double phase)
    {
        (Formula series, double coefficient) = (1, 1);
        for (int m = 1; m <= BesselTerms; m++)
        {
            coefficient *= wavenumber * wavenumber / (4 * m * (m + k));
            series += coefficient * Pow(squaredRadius, m);
        }

        return series * Cos(wavenumber * z + phase);
    }

    /// <summary>A random sum of R^n C_n^(k + 1/2)(z / R) up to n = 3, where C is Gegenbauer's polynomial.</summary>
    private static Formula Cubic(double k, Formula squaredRadius, Formula z, Dice dice)
    {
        Formula spread = 1 / (2 * (k + 1)) * squaredRadius;
        return dice.Between(0.5, 1) + Dot(dice.Point(3, 1), [z, z * z - spread, z * (z * z - 3 * spread)]);
    }
}
