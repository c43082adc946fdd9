using System.Numerics;

namespace Cusp.Study;

/// <summary>The shapes of level sets that run out to the boundary.</summary>
internal static class LevelSetShapes
{
    /// <summary>The box, with material 0 below the zeros of a level set that rises along the last axis.</summary>
    public static void LayerInBox(Shape shape, Formula levelSet) =>
        shape.Box(Layout.BoxSides, [0, 1], (low, high) => [low, Sheets.Crossing(low, high, levelSet), high]);

    /// <summary>The same inside a closed curve. If they cross more than twice, the shape is left unknown.</summary>
    public static void LayerInCurve(Shape shape, Formula levelSet, Sheet rim)
    {
        const int Steps = 1000;
        bool[] isAbove =
        [
            .. Enumerable.Range(0, Steps + 1).Select(i => levelSet.Jet(rim((double)i / Steps, 0).At).Value >= 0),
        ];
        if (Enumerable.Range(0, Steps).Count(i => isAbove[i] != isAbove[i + 1]) != 2)
        {
            return;
        }

        // From the bottom to the top, each way round.
        double[] ends =
        [
            .. new[] { 0.75 - 1, 0.75 }.Select(bottom =>
                double.Lerp(bottom, 0.25, Sheets.ZeroOn(Sheets.Part(rim, bottom, 0.25), levelSet))
            ),
        ];
        Sheet At(double y) => Sheets.Line(rim(ends[0], 0).At with { Y = y }, rim(ends[1], 0).At with { Y = y });
        shape.Borders.AddRange(
            new Border(Sheets.Crossing(At(-1), At(1), levelSet), 0, 1),
            new Border(Sheets.Part(rim, ends[0], ends[1]), 1, -1, "domain"),
            new Border(Sheets.Part(rim, ends[1], ends[0] + 1), 0, -1, "domain")
        );
    }

    /// <summary>The same inside a sphere about the origin, each of whose meridians the zeros cross once.</summary>
    public static void LayerInBall(Shape shape, Formula levelSet, Sheet sphere)
    {
        // The sphere's s on the crossing, and its derivative by t.
        (double S, double Slope) Crossing(double t)
        {
            double s = 1 - Sheets.ZeroOn(Sheets.Part((s, _) => sphere(s, t), 1, 0), levelSet);
            SheetPoint point = sphere(s, t);
            Triple gradient = levelSet.Jet(point.At).Gradient;
            return (s, -gradient.Dot(point.AlongT) / gradient.Dot(point.AlongS));
        }

        Sheet Cap(double pole) =>
            (share, t) =>
            {
                (double s, double slope) = Crossing(t);
                (Triple at, Triple down, Triple round) = sphere(double.Lerp(pole, s, share), t);
                return new SheetPoint(at, (s - pole) * down, round + share * slope * down);
            };
        Sheet Shadow(double z) =>
            (share, t) =>
            {
                SheetPoint rim = Cap(0)(1, t);
                return new SheetPoint(
                    (share * rim.At) with
                    {
                        Z = z,
                    },
                    rim.At with
                    {
                        Z = 0,
                    },
                    (share * rim.AlongT) with
                    {
                        Z = 0,
                    }
                );
            };
        shape.Borders.AddRange(
            new Border(Sheets.Crossing(Shadow(-1), Shadow(1), levelSet), 0, 1),
            new Border(Cap(0), 1, -1, "domain"),
            new Border(Cap(1), -1, 0, "domain")
        );
    }

    /// <summary>The square in layers, of materials 0, 1 and so on, between the lines across . x = each level.</summary>
    public static void Slanted(Shape shape, Complex across, double[] levels)
    {
        Complex[] square = ComplexPlane.Rectangle(-1, -1, 1, 1);
        double Height(Complex point) => (point / across).Real;
        double[] bounds = [double.NegativeInfinity, .. levels, double.PositiveInfinity];
        for (int layer = 0; layer <= levels.Length; layer++)
        {
            List<(Complex From, Complex To, double Last, string Part)> sides = [];
            foreach ((int side, Complex from) in square.Index())
            {
                Complex step = square[(side + 1) % 4] - from;
                double[] shares =
                [
                    .. bounds[layer..(layer + 2)]
                        .Select(level => Math.Clamp((level - Height(from)) / Height(step), 0, 1))
                        .Order(),
                ];
                if (shares[0] < shares[1])
                {
                    sides.Add((from + shares[0] * step, from + shares[1] * step, shares[1], Layout.BoxSides[side]));
                }
            }

            // The layer is convex, so a fan from one of its corners stays inside it.
            Sheet hub = Sheets.Point(sides[0].From);
            foreach ((int i, (Complex from, Complex to, double last, string part)) in sides.Index())
            {
                Complex next = sides[(i + 1) % sides.Count].From;
                shape.Borders.Add(new Border(Sheets.Line(from, to), layer, -1, part));
                shape.Cells.AddRange(i > 0 ? [new Cell(layer, hub, Sheets.Line(from, to))] : []);
                shape.Cells.AddRange(
                    last < 1 && i < sides.Count - 1 ? [new Cell(layer, hub, Sheets.Line(to, next))] : []
                );
                if (last < 1 && ((next - to) / across).Imaginary > 0)
                {
                    shape.Borders.Add(new Border(Sheets.Line(to, next), layer, layer + 1));
                }
            }
        }
    }
}
