using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Planar;

/// <summary>
/// Quadrature inside a 2D patch. Lines across it, through the corners and turning points of its rim, cut it into slabs
/// that each lie between a floor and a ceiling, and each slab gets a product of Gauss rules.
/// </summary>
internal sealed class SlabRule
{
    /// <summary>A slab below this share of the patch's length is rounding.</summary>
    private const double Thinnest = 1e-11;

    /// <summary>The digits of its area that a rule must give, for each point across it.</summary>
    private const double DigitsPerOrder = 0.5;

    private const int MostHalvings = 8;

    private readonly double measure;
    private readonly Complex origin;
    private readonly Complex along;
    private readonly double length;
    private readonly List<Graph> graphs = [];

    public SlabRule(PlanarPatch patch)
    {
        (origin, along, length) = (patch.Frame.Centre.InPlane(), patch.Frame.Axes[0].InPlane(), 2 * patch.Frame.Radius);
        measure = patch.Measure;
        foreach ((Stretch stretch, int sign) in patch.Rim.SelectMany(Merged))
        {
            double[] stops = [stretch.From, .. stretch.TurningPoints(along), stretch.To];
            foreach ((double from, double to) in stops.Zip(stops.Skip(1)))
            {
                (double first, double second) = (Local(stretch, from).Real, Local(stretch, to).Real);
                graphs.Add(
                    first < second
                        ? new Graph(stretch, from, to, first, second, IsFloor: sign > 0)
                        : new Graph(stretch, to, from, second, first, IsFloor: sign < 0)
                );
            }
        }
    }

    public InteriorRule Of(int order)
    {
        List<Vector3D> positions = [];
        List<double> weights = [];
        GaussLegendre across = GaussLegendre.Of(order);
        foreach ((double x, double floor, double ceiling, double width) in Lines(order))
        {
            for (int j = 0; j < order; j++)
            {
                positions.Add(
                    (origin + new Complex(x, double.Lerp(floor, ceiling, across.Nodes[j])) * along).InSpace()
                );
                weights.Add(width * (ceiling - floor) * across.Weights[j]);
            }
        }

        return new InteriorRule([.. positions], [.. weights], order);
    }

    /// <summary>Joins the facets that the neighbours' cuts have divided, so that they do not add slabs.</summary>
    private static IEnumerable<(Stretch Stretch, int Sign)> Merged(List<Side> loop)
    {
        static bool Continues(Stretch a, Stretch b) => a.Track == b.Track && a.To == b.From;
        IEnumerable<Side> sides = loop.GroupBy(side => (side.Stretch.Track, side.IsForward))
            .SelectMany(group => group.OrderBy(side => side.Stretch.From));
        foreach (List<Side> run in Runs(sides, (a, b) => a.IsForward == b.IsForward && Continues(a.Stretch, b.Stretch)))
        {
            Stretch first = run[0].Stretch;
            yield return (
                run.Count == 1 ? first : new Stretch(first.Track, first.From, run[^1].Stretch.To),
                run[0].Sign
            );
        }
    }

    private static List<List<Side>> Runs(IEnumerable<Side> sides, Func<Side, Side, bool> continues)
    {
        List<List<Side>> runs = [];
        foreach (Side side in sides)
        {
            if (runs.Count == 0 || !continues(runs[^1][^1], side))
            {
                runs.Add([]);
            }

            runs[^1].Add(side);
        }

        return runs;
    }

    private List<Line> Lines(int order)
    {
        List<Line> lines = [];
        double[] ends = [.. graphs.SelectMany(graph => new[] { graph.Left, graph.Right }).Order()];
        foreach (
            (double left, double right) in ends.Zip(ends.Skip(1)).Where(x => x.Second - x.First > Thinnest * length)
        )
        {
            // Off the centre, since that is where symmetric curves touch.
            double x = double.Lerp(left, right, 0.43);
            Graph[] upwards =
            [
                .. graphs.Where(g => g.Left < x && x < g.Right).OrderBy(graph => Height(graph, x) + Lift(graph)),
            ];
            foreach (
                (Graph floor, Graph ceiling) in upwards
                    .Zip(upwards.Skip(1))
                    .Where(pair => pair.First.IsFloor && !pair.Second.IsFloor)
            )
            {
                lines.AddRange(Slab(floor, ceiling, left, right, order, MostHalvings));
            }
        }

        return lines;
    }

    /// <summary>
    /// A slab is halved if its lines miss its area, as when its floor and ceiling both turn close by.
    /// </summary>
    private List<Line> Slab(Graph floor, Graph ceiling, double left, double right, int order, int halvings)
    {
        // Beside a turning point the height goes like a square root of x, but is smooth in the curve's length.
        Graph guide = Span(floor, left, right) > Span(ceiling, left, right) ? floor : ceiling;
        (double from, double to) = (Parameter(guide, left), Parameter(guide, right));

        // Under a steep side, lines that are close together still pass through much of the patch.
        double Rise(Graph graph) => Math.Abs(Height(graph, right) - Height(graph, left));
        double travel = Math.Max(
                Math.Max(right - left, Span(guide, left, right)),
                Math.Max(Rise(floor), Rise(ceiling))
            ),
            share = Math.Min(1, travel / length);
        GaussLegendre rule = GaussLegendre.Of(Math.Max(3, 1 + (int)(order * Math.Sqrt(share))));
        List<Line> lines = [];
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            TrackPoint at = guide.Stretch.Track.At(double.Lerp(from, to, rule.Nodes[i]));
            double here = (at.Position - origin).Dot(along);
            lines.Add(
                new Line(
                    here,
                    Height(floor, here),
                    Height(ceiling, here),
                    rule.Weights[i] * (to - from) * at.Velocity.Dot(along)
                )
            );
        }

        lines.RemoveAll(line => !(line.Ceiling > line.Floor && line.Width > 0));
        if (halvings == 0 || guide.Stretch.IsStraight)
        {
            return lines;
        }

        double area = AreaUnder(ceiling, left, right) - AreaUnder(floor, left, right),
            missed = Math.Abs(lines.Sum(line => line.Width * (line.Ceiling - line.Floor)) - area),
            middle = Local(guide.Stretch, (from + to) / 2).Real;
        return missed > Math.Max(Thinnest * length * length, Math.Pow(10, -DigitsPerOrder * order) * measure)
            ?
            [
                .. Slab(floor, ceiling, left, middle, order, halvings - 1),
                .. Slab(floor, ceiling, middle, right, order, halvings - 1),
            ]
            : lines;
    }

    private double AreaUnder(Graph graph, double left, double right)
    {
        (double from, double to, double area) = (Parameter(graph, left), Parameter(graph, right), 0);
        GaussLegendre rule = GaussLegendre.Of(graph.Stretch.IsStraight ? 1 : 24);
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            TrackPoint at = graph.Stretch.Track.At(double.Lerp(from, to, rule.Nodes[i]));
            area += rule.Weights[i] * (at.Position - origin).Dot(along.Left()) * at.Velocity.Dot(along);
        }

        return area * (to - from);
    }

    /// <summary>Puts the floor on a slit above the ceiling under it.</summary>
    private double Lift(Graph graph) =>
        graph is { IsFloor: true, Stretch.Track.Curve.IsSlit: true } ? 1e-9 * length : 0;

    private double Span(Graph graph, double left, double right) =>
        graph.Stretch.IsStraight ? 0 : Math.Abs(Parameter(graph, right) - Parameter(graph, left));

    private double Height(Graph graph, double x) => Local(graph.Stretch, Parameter(graph, x)).Imaginary;

    private double Parameter(Graph graph, double x) =>
        x <= graph.Left + Thinnest * length ? graph.LeftEnd
        : x >= graph.Right - Thinnest * length ? graph.RightEnd
        : graph.Stretch.Reaching(origin, along, x, graph.LeftEnd, graph.RightEnd);

    private Complex Local(Stretch stretch, double t) =>
        (stretch.Track.At(t).Position - origin) * Complex.Conjugate(along);

    /// <summary>A line across the patch, and the width that it stands for.</summary>
    private readonly record struct Line(double X, double Floor, double Ceiling, double Width);

    /// <summary>
    /// A part of the rim along which x only rises, from one parameter to another. Floors have the patch above.
    /// </summary>
    private sealed record Graph(
        Stretch Stretch,
        double LeftEnd,
        double RightEnd,
        double Left,
        double Right,
        bool IsFloor
    );
}
