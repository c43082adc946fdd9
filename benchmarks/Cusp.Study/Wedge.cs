using System.Numerics;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>
/// Random polygonal sectors that meet at a point, inside the domain or between two walls, and the two lowest modes
/// r^k (a cos k t + b sin k t) of that corner.
/// </summary>
internal sealed class Wedge
{
    private readonly double[] angles,
        starts,
        scales;

    /// <param name="problem">The problem.</param>
    /// <param name="mostDecades">Of contrast. Walls, and junctions of over three sectors, have at most two.</param>
    public Wedge(RandomProblem problem, double mostDecades)
    {
        Dice dice = problem.Dice;
        (IsInside, IsFirstFixed, IsLastFixed) = (dice.Chance(0.5), dice.Chance(0.6), dice.Chance(0.6));
        int count = IsInside ? dice.Whole(2, 6) : dice.Whole(1, 3);
        double opening = IsInside
            ? 2 * Math.PI
            : Math.PI * (IsFirstFixed != IsLastFixed && dice.Chance(0.4) ? 1 : dice.Between(1.1, 1.9));
        double[] shares = [.. Enumerable.Range(0, count).Select(_ => dice.Between(0.25, 1))];
        angles = [.. shares.Select(share => opening * share / shares.Sum())];
        Betas = Manufactured.Betas(problem, count, IsInside && count <= 3 ? mostDecades : 2);

        // Between betas that are nearly equal, the exponents come in pairs too close to tell apart.
        while ((Exponents = [.. Roots.Of(Mismatch).Take(2)]).Length == 0)
        {
            Betas[0] *= 2;
        }

        problem.Traits.Add($"{(IsInside ? "junction" : "walls")}, exponent {Exponents[0]:F3}");
        scales = [.. Exponents.Select((k, mode) => dice.Between(0.5, 1) / (1 + mode) / Amplitude(k))];

        Apex = ComplexPlane.Point(dice.Point(2, 0.1));
        starts = new double[count];
        double from = dice.Between(0, 6);
        for (int i = 0; i < count; from += angles[i++])
        {
            starts[i] = from;
            Outlines.Add([Apex, .. Rim(dice, i)]);
        }
    }

    public bool IsInside { get; }

    /// <summary>Whether u is zero on the first wall. Otherwise the flux is.</summary>
    public bool IsFirstFixed { get; }

    public bool IsLastFixed { get; }

    public double[] Betas { get; }

    public double[] Exponents { get; }

    public Complex Apex { get; }

    /// <summary>Of each sector: the apex, and then its other corners, anticlockwise.</summary>
    public List<Complex[]> Outlines { get; } = [];

    public int Count => angles.Length;

    public Complex Bisector(int sector) => ComplexPlane.Direction(starts[sector] + angles[sector] / 2);

    /// <summary>The sector that holds a point, or -1.</summary>
    public int SectorAt(double[] point) => Outlines.FindIndex(outline => Polygons.Holds(outline, point));

    /// <summary>By angle alone, so that a point on an outline has one too.</summary>
    public int NearestSector(double[] point) =>
        Enumerable
            .Range(0, Count)
            .MinBy(i => Math.Abs(((ComplexPlane.Point(point) - Apex) / Bisector(i)).Phase) - angles[i] / 2);

    /// <summary>The first two coordinates, measured from the apex.</summary>
    public Formula[] FromApex(Formula[] axes) => Shift(axes, ComplexPlane.Coordinates(Apex));

    public Formula Mode(int mode, int sector, Formula[] axes)
    {
        // Measured from the bisector, so that the cut of atan2 lies far outside the sector.
        (double sin, double cos) = Math.SinCos(starts[sector] + angles[sector] / 2);
        Formula[] x = FromApex(axes);
        Formula t = Atan2(Dot([-sin, cos], x), Dot([cos, sin], x)) + angles[sector] / 2;
        (double k, double scale) = (Exponents[mode], scales[mode]);
        (double u, double v) = Turn(Start(k), k, sector);
        return Pow(SquaredNorm(x), k / 2) * (scale * u * Cos(k * t) + scale * v / Betas[sector] * Sin(k * t));
    }

    /// <summary>Gives the problem the perfect contacts, and the conditions on the walls "first" and "last".</summary>
    public void Join(RandomProblem problem)
    {
        for (int i = 0; i < (IsInside && Count > 2 ? Count : Count - 1); i++)
        {
            problem.Contact(i, (i + 1) % Count);
        }

        if (!IsInside)
        {
            problem.Given(IsFirstFixed, 0, "first");
            problem.Given(IsLastFixed, 0, "last");
        }
    }

    /// <summary>Gives the shape the sectors' sides, which in 3D stand upright.</summary>
    /// <param name="shape">The shape.</param>
    /// <param name="side">The sheet that stands on a line of the plane.</param>
    /// <param name="across">For a mode, the integral of its other factor up the side, at a point of the plane.</param>
    public void Outline(Shape shape, Func<Complex, Complex, Sheet> side, Func<int, Complex, Integral> across)
    {
        // A mode's flux density is k r^(k - 1) times the rest, so the rule is in r^k.
        Total Flux(int mode, int ray, Complex end)
        {
            double k = Exponents[mode],
                state = Turn(Start(k), k, ray).V,
                mismatch = IsInside ? Math.Abs(Turn(Start(k), k, Count).V - Start(k).V) : 0;
            Total rest = Quadrature.Over((s, _) => across(mode, Apex + Math.Pow(s, 1 / k) * (end - Apex)), shape.Goal)[
                0
            ];
            return -scales[mode]
                * Math.Pow((end - Apex).Magnitude, k)
                * (state * rest + new Total(0, mismatch * rest.Gross, 0));
        }

        void AddRay(int ray, Complex end, int left, int right, string? part) =>
            shape.Borders.Add(
                new Border(Sheets.Eased(side(Apex, end)), left, right, part)
                {
                    Flux = () => Flux(0, ray, end) + Flux(1, ray, end),
                }
            );

        shape.Pole = Apex;
        foreach ((int i, Complex[] outline) in Outlines.Index())
        {
            bool isWall = i == 0 && !IsInside;
            AddRay(i, outline[1], i, isWall ? -1 : (i + Count - 1) % Count, isWall ? "first" : null);
            shape.Borders.AddRange(
                outline[1..].Zip(outline[2..], (from, to) => new Border(side(from, to), i, -1, "outer"))
            );
        }

        if (!IsInside)
        {
            AddRay(Count, Outlines[^1][^1], -1, Count - 1, "last");
        }
    }

    /// <summary>Carries the state (u, beta du/dt / k) along a circle, through so many sectors.</summary>
    private (double U, double V) Turn((double U, double V) state, double k, int sectors) =>
        Enumerable
            .Range(0, sectors)
            .Aggregate(state, (s, i) =>
                (
                    s.U * Math.Cos(k * angles[i]) + s.V / Betas[i] * Math.Sin(k * angles[i]),
                    s.V * Math.Cos(k * angles[i]) - s.U * Betas[i] * Math.Sin(k * angles[i])
                )
            );

    private (double U, double V) Start(double k) =>
        IsInside ? (Turn((0, 1), k, Count).U, 1 - Turn((1, 0), k, Count).U)
        : IsFirstFixed ? (0, 1)
        : (1, 0);

    /// <summary>The state must come back to itself, or meet both walls' conditions.</summary>
    private double Mismatch(double k) =>
        IsInside ? Turn((1, 0), k, Count).U + Turn((0, 1), k, Count).V - 2
        : IsLastFixed ? Turn(Start(k), k, Count).U
        : Turn(Start(k), k, Count).V;

    private double Amplitude(double k) =>
        Enumerable.Range(0, Count).Max(i => double.Hypot(Turn(Start(k), k, i).U, Turn(Start(k), k, i).V / Betas[i]));

    /// <summary>The outer corners of the next sector. It shares its ends with its neighbours.</summary>
    private Complex[] Rim(Dice dice, int sector)
    {
        int edges = (int)(angles[sector] / 1.3) + 1;
        Complex[] rim =
        [
            .. Enumerable
                .Range(0, edges + 1)
                .Select(j => starts[sector] + angles[sector] * j / edges)
                .Select(angle => Apex + Complex.FromPolarCoordinates(dice.Between(0.6, 0.89), angle)),
        ];
        rim[0] = sector > 0 ? Outlines[^1][^1] : rim[0];
        rim[^1] = IsInside && sector == Count - 1 ? Outlines[0][1] : rim[^1];
        return rim;
    }
}
